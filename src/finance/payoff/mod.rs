//! What a contract pays on a path. A payoff reads paths and knows nothing of the model that made them.

mod barrier;
pub mod summary;
#[cfg(test)]
mod tests;
mod typed;

pub use barrier::{Barrier, BarrierStyle, Bridged, Schedule};
pub use typed::{Summary, Typed, VARIABLES};

use super::contract::Contract;
use crate::math::lanes::{LANES, Lanes};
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
        let mut means = match self {
            Self::Arithmetic => summary::arithmetic_mean(paths, stride),
            Self::Geometric => summary::geometric_mean(paths, stride),
        };
        if !paths.noiseless().is_empty() {
            self.unround(&mut means, stride, paths);
        }
        means
    }

    /// Gives each path that nothing random has moved the average of its exact prices.
    #[cold]
    fn unround(self, means: &mut Lanes, stride: usize, paths: &PathBlock) {
        let (mut prices, mut is_unmoved) = (Vec::new(), [true; LANES]);
        for (row, &price) in paths.log_prices().iter().zip(paths.noiseless()).step_by(stride).skip(1) {
            let log = price.ln();
            is_unmoved.iter_mut().zip(row).for_each(|(is_unmoved, &own)| *is_unmoved &= own == log);
            prices.push(price);
        }
        let exact = self.running(&prices)[prices.len() - 1];
        means.iter_mut().zip(is_unmoved).filter(|lane| lane.1).for_each(|(mean, _)| *mean = exact);
    }

    /// The average of a path's first price, of its first two, and so on.
    pub fn running(self, prices: &[f64]) -> Vec<f64> {
        let (mut sum, geometric) = (0.0, self == Self::Geometric);
        // Relative to the first, so that the average of equal prices is exactly that price.
        let first = prices[0].max(f64::MIN_POSITIVE);
        let so_far = |(before, price): (usize, &f64)| {
            sum += if geometric { (price / first).ln() } else { price / first };
            let mean = sum / (before + 1) as f64;
            first * if geometric { mean.exp() } else { mean }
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
