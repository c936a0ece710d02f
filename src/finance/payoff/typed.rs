//! A payoff typed as a formula in the final price and other summaries of the path.

use super::{Average, Payoff, summary};
use crate::math::formula::{Formula, FormulaError};
use crate::math::lanes::{LANES, Lanes};
use crate::math::number::brief;
use crate::process::path::PathBlock;

/// The summaries in the order of [`Summary::ALL`], then the two constants.
pub const VARIABLES: [&str; 7] = ["S", "avg", "geo", "high", "low", "S0", "K"];

/// Beyond this, the fourth powers that a tally keeps would overflow.
const LARGEST: f64 = 1e60;

/// A number that a formula can read off a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summary {
    Final,
    Arithmetic,
    Geometric,
    High,
    Low,
}

impl Summary {
    pub const ALL: [Self; 5] = [Self::Final, Self::Arithmetic, Self::Geometric, Self::High, Self::Low];

    pub fn name(self) -> &'static str {
        VARIABLES[self as usize]
    }

    pub fn of(self, paths: &PathBlock) -> Lanes {
        match self {
            Self::Final => paths.final_prices(),
            Self::Arithmetic => Average::Arithmetic.of(paths),
            Self::Geometric => Average::Geometric.of(paths),
            Self::High => summary::high(paths),
            Self::Low => summary::low(paths),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Typed {
    formula: Formula,
    used: Vec<Summary>,
    spot: f64,
    strike: f64,
}

impl Typed {
    pub fn new(text: &str, spot: f64, strike: f64) -> Result<Self, FormulaError> {
        Ok(Self::of(Formula::parse(text, &VARIABLES)?, spot, strike))
    }

    /// For a formula in `VARIABLES`.
    pub fn of(formula: Formula, spot: f64, strike: f64) -> Self {
        let used = Summary::ALL.into_iter().filter(|&summary| formula.uses(summary as usize)).collect();
        Self { formula, used, spot, strike }
    }

    pub fn text(&self) -> &str {
        self.formula.text()
    }

    /// The summaries that the formula reads. No other is ever computed.
    pub fn used(&self) -> &[Summary] {
        &self.used
    }

    pub fn uses_strike(&self) -> bool {
        self.formula.uses(VARIABLES.len() - 1)
    }

    /// The payoff on a path with these summaries.
    pub fn at(&self, [last, avg, geo, high, low]: [f64; 5]) -> f64 {
        self.formula.at(&[last, avg, geo, high, low, self.spot, self.strike])
    }

    /// Why a lane of what `pay` returned cannot be counted, if it cannot.
    pub fn fault(&self, paths: &PathBlock, lane: usize, paid: f64) -> Option<String> {
        if paid.abs() <= LARGEST {
            return None;
        }
        let what = if paid.is_nan() { "undefined" } else { "infinite, or too large to count," };
        let value = |summary: &Summary| format!("{} = {}", summary.name(), brief(summary.of(paths)[lane]));
        let values: Vec<String> = self.used.iter().map(value).collect();
        let place = if values.is_empty() {
            "every path".into()
        } else {
            format!("a path with {}", values.join(", "))
        };
        Some(format!("The payoff is {what} on {place}."))
    }

    /// The payoffs with zero for each fault, so that pilot runs and tallies stay finite.
    pub fn without_faults(paid: Lanes) -> Lanes {
        paid.map(|paid| if paid.abs() <= LARGEST { paid } else { 0.0 })
    }
}

/// Whoever counts these payoffs must ask [`Typed::fault`] about each.
impl Payoff for Typed {
    fn pay(&self, paths: &PathBlock) -> Lanes {
        let mut columns = [[0.0; LANES]; 7];
        for &summary in &self.used {
            columns[summary as usize] = summary.of(paths);
        }
        [columns[5], columns[6]] = [[self.spot; LANES], [self.strike; LANES]];
        let mut paid = [0.0; LANES];
        self.formula.over(&columns.each_ref().map(|column| &column[..]), &mut paid);
        paid
    }
}
