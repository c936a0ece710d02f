//! What a contract pays on a path. A payoff reads paths and knows nothing of the model that made them.

mod barrier;
pub mod summary;
#[cfg(test)]
mod tests;
mod typed;

pub use barrier::{Barrier, BarrierStyle, Bridged, Schedule};
pub use typed::{Summary, Typed, VARIABLES};

use super::contract::Contract;
use crate::math::lanes::Lanes;
use crate::process::path::PathBlock;

pub trait Payoff {
    /// What each path pays at maturity, undiscounted.
    fn pay(&self, paths: &PathBlock) -> Lanes;
}

impl<F: Fn(&PathBlock) -> Lanes> Payoff for F {
    fn pay(&self, paths: &PathBlock) -> Lanes {
        self(paths)
    }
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
        self.of_every(1, paths)
    }

    /// The average over dates `stride`, `2 stride` and so on, so that one path serves several schedules.
    pub fn of_every(self, stride: usize, paths: &PathBlock) -> Lanes {
        match self {
            Self::Arithmetic => summary::arithmetic_mean(paths, stride),
            Self::Geometric => summary::geometric_mean(paths, stride),
        }
    }

    /// The average of a path's first price, of its first two, and so on.
    pub fn running(self, prices: &[f64]) -> Vec<f64> {
        let (mut sum, geometric) = (0.0, self == Self::Geometric);
        let so_far = |(before, price): (usize, &f64)| {
            sum += if geometric { price.ln() } else { *price };
            let mean = sum / (before + 1) as f64;
            if geometric { mean.exp() } else { mean }
        };
        prices.iter().enumerate().map(so_far).collect()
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
