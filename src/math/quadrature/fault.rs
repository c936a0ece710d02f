//! Why there is no integral, and where.

use crate::math::{formula::analysis::Expression, number::brief, roots};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Undefined(f64),
    TooLarge(f64),
    Divergent(f64),
    /// It may diverge.
    Unsettled(f64),
    /// The proof would take too long.
    Unproved(f64),
}

impl Fault {
    pub fn place(self) -> f64 {
        let (Self::Undefined(x)
        | Self::TooLarge(x)
        | Self::Divergent(x)
        | Self::Unsettled(x)
        | Self::Unproved(x)) = self;
        x
    }

    /// Whether the integral may exist after all.
    pub fn is_doubt(self) -> bool {
        matches!(self, Self::Unsettled(_) | Self::Unproved(_))
    }

    /// A sentence about `subject`, such as "The density", a function of `variable`.
    pub fn describe(self, subject: &str, variable: &str) -> String {
        let (what, preposition) = match self {
            Self::Undefined(_) => ("is undefined", "at"),
            Self::TooLarge(_) => ("is infinite, or too large to compute,", "at"),
            Self::Divergent(_) => ("is not integrable: its integral diverges", "near"),
            Self::Unsettled(_) => ("may not be integrable: its integral does not settle", "near"),
            Self::Unproved(_) => {
                ("cannot be integrated with a proved error bound: its formula changes too often", "near")
            }
        };
        let x = self.place();
        let (preposition, sign) = if x.is_finite() { (preposition, '=') } else { ("as", '→') };
        format!("{subject} {what} {preposition} {variable} {sign} {}.", brief(x))
    }

    /// Of all the places where `f` is undefined, a round number is the easiest to check by hand.
    pub(super) fn rounded(self, f: &Expression, lower: f64, upper: f64) -> Self {
        let Self::Undefined(found) = self else { return self };
        let inside = roots::survey(lower, upper, 4).into_iter().filter(|&x| lower < x && x < upper);
        let undefined = inside.filter(|&x| f.at(&[x]).is_nan() && f.at(&[x.next_up()]).is_nan());
        Self::Undefined(undefined.rev().chain([found]).min_by_key(|&x| brief(x).len()).unwrap_or(found))
    }

    pub(super) fn of_value(x: f64, value: f64) -> Self {
        if value.is_nan() { Self::Undefined(x) } else { Self::TooLarge(x) }
    }
}
