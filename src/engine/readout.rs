//! A number under the figures, with its error and its exact value.

use serde::Serialize;
use tsify::Tsify;

use crate::figure::{Role, format};
use crate::stats::estimate::{Estimate, Z_95};

#[derive(Clone, Debug, Serialize, Tsify)]
pub struct Readout {
    pub id: String,
    pub label: String,
    pub value: Option<f64>,
    /// One standard error.
    pub se: Option<f64>,
    /// What the value estimates, by an independent route.
    pub exact: Option<f64>,
    pub role: Option<Role>,
    /// Listed with the lesson instead of under the figures.
    pub minor: bool,
    /// Known to differ from `exact` by more than chance.
    pub biased: bool,
    /// Measured on this device, so no seed replays it.
    pub measured: bool,
    #[serde(skip)]
    note: String,
    #[serde(skip)]
    percent: bool,
    #[serde(skip)]
    digits: Option<usize>,
}

/// A readout as the page prints it, to as many digits as its error justifies.
#[derive(Debug, PartialEq, Serialize, Tsify)]
pub struct Printed {
    pub value: String,
    /// Half of the 95% interval.
    pub margin: String,
    pub footnote: String,
}

impl Readout {
    /// A simulated value; none while there are too few trials.
    #[inline(never)]
    pub fn estimate(id: &str, label: &str, estimate: Option<Estimate>) -> Self {
        let se = estimate.and_then(|estimate| estimate.se);
        Self {
            se: se.filter(|se| se.is_finite()),
            ..Self::maybe(id, label, estimate.map(|estimate| estimate.value))
        }
    }

    /// A value that has no sampling error.
    pub fn value(id: &str, label: &str, value: f64) -> Self {
        Self::maybe(id, label, Some(value))
    }

    #[inline(never)]
    pub fn maybe(id: &str, label: &str, value: Option<f64>) -> Self {
        debug_assert!(value.is_none_or(f64::is_finite), "readout {id} is {value:?}");
        let (id, label, value) = (id.into(), label.into(), value.filter(|value| value.is_finite()));
        Self {
            id,
            label,
            value,
            se: None,
            exact: None,
            role: None,
            minor: false,
            biased: false,
            measured: false,
            note: String::new(),
            percent: false,
            digits: None,
        }
    }

    pub fn exact(mut self, exact: impl Into<Option<f64>>) -> Self {
        let exact = exact.into();
        debug_assert!(exact.is_none_or(f64::is_finite), "the exact value of {} is {exact:?}", self.id);
        self.exact = exact.filter(|exact| exact.is_finite());
        self
    }

    /// A few words below the value, after the exact one.
    #[inline(never)]
    pub fn note(mut self, note: &str) -> Self {
        self.note = note.into();
        self
    }

    pub fn percent(mut self) -> Self {
        self.percent = true;
        self
    }

    /// The significant figures to print of a value that has no error to decide them.
    pub fn digits(mut self, digits: usize) -> Self {
        self.digits = Some(digits);
        self
    }

    pub fn role(mut self, role: Role) -> Self {
        self.role = Some(role);
        self
    }

    pub fn minor(mut self) -> Self {
        self.minor = true;
        self
    }

    pub fn biased(mut self, biased: bool) -> Self {
        self.biased = biased;
        self
    }

    pub fn measured(mut self) -> Self {
        self.measured = true;
        self
    }

    pub fn printed(&self) -> Printed {
        let (scale, unit) = if self.percent { (100.0, "%") } else { (1.0, "") };
        let margin = self.se.filter(|_| self.value.is_some()).map(|se| Z_95 * se * scale);
        // Two digits of the error set the last place shown.
        let decimals = margin
            .filter(|margin| (1e-8..1e9).contains(margin))
            .map(|margin| format::decimals_for(margin, 2));
        let text = |value: f64| match decimals {
            Some(decimals) => format::fixed(value * scale, decimals),
            None if margin.is_some() => format::number(value * scale, 6),
            None => {
                format::number(value * scale, self.digits.unwrap_or(if value.abs() < 1.0 { 4 } else { 5 }))
            }
        };
        let exact = self.exact.map(|exact| {
            let (scaled, brief) = (exact * scale, format::number(exact * scale, 4));
            let digits = match margin.zip(decimals) {
                Some((margin, _)) if scaled != 0.0 && scaled.abs() < margin / 1000.0 => text(exact),
                _ if brief == format::number(scaled, 9) => brief,
                Some((_, decimals)) if decimals < format::decimals_for(scaled, 3) => {
                    format::number(scaled, 3)
                }
                _ => text(exact),
            };
            format!("exact {digits}{unit}")
        });
        let notes = exact.into_iter().chain([self.note.clone()]).filter(|note| !note.is_empty());
        Printed {
            value: self.value.map_or(format::BLANK.into(), |value| text(value) + unit),
            margin: margin.map_or(String::new(), |margin| {
                format!(
                    "± {}",
                    decimals.map_or_else(
                        || format::number(margin, 2),
                        |decimals| format::fixed(margin, decimals)
                    )
                )
            }),
            footnote: notes.collect::<Vec<_>>().join(" · "),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(readout: Readout) -> [String; 3] {
        let Printed { value, margin, footnote } = readout.printed();
        [value, margin, footnote]
    }

    #[test]
    fn the_error_decides_the_digits() {
        let rate = Readout::estimate("", "", Estimate::proportion(397, 1200)).percent().exact(1.0 / 3.0);
        assert_eq!(printed(rate), ["33.1%", "± 2.7", "exact 33.3%"]);
        let throws = Readout::estimate("", "", Some(Estimate::new(3.0227, 0.124))).exact(3.0);
        assert_eq!(printed(throws), ["3.02", "± 0.24", "exact 3"]);
        let nearly_nothing = Readout::estimate("", "", Some(Estimate::new(0.0013, 0.002))).exact(-8.4e-7);
        assert_eq!(printed(nearly_nothing), ["0.0013", "± 0.0039", "exact 0.0000"]);
    }

    #[test]
    fn trials_that_all_agree_show_no_error_of_zero() {
        assert_eq!(printed(Readout::estimate("", "", Estimate::proportion(0, 50))), ["0", "", ""]);
        assert_eq!(
            printed(Readout::estimate("", "", None).note("no trial has paid")),
            ["–", "", "no trial has paid"]
        );
    }
}
