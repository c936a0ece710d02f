//! What a contract pays on a path. A payoff reads paths and knows nothing of the model that made them.

mod barrier;
pub mod summary;
#[cfg(test)]
mod tests;
mod typed;

pub use barrier::{Barrier, Bridged, Schedule, Style};
pub use typed::{Summary, Typed, VARIABLES};

use super::contract::Contract;
use crate::math::lanes::Lanes;
use crate::process::path::PathBlock;

pub trait Payoff {
    /// What each path pays at maturity, undiscounted.
    fn pay(&self, paths: &PathBlock) -> Lanes;
}

/// A call or put on the final price.
#[derive(Clone, Copy, Debug)]
pub struct European(pub Contract);

impl Payoff for European {
    fn pay(&self, paths: &PathBlock) -> Lanes {
        paths.final_prices().map(|price| self.0.payoff(price))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Average {
    Arithmetic,
    Geometric,
}

impl Average {
    /// Each path's average price over every date but time 0.
    pub fn of(self, paths: &PathBlock) -> Lanes {
        let dates = paths.log_prices()[1..].iter();
        match self {
            Self::Arithmetic => summary::arithmetic_mean(dates),
            Self::Geometric => summary::geometric_mean(dates),
        }
    }
}

/// A call or put on the average price.
#[derive(Clone, Copy, Debug)]
pub struct Asian {
    pub option: Contract,
    pub average: Average,
}

impl Payoff for Asian {
    fn pay(&self, paths: &PathBlock) -> Lanes {
        self.average.of(paths).map(|average| self.option.payoff(average))
    }
}
