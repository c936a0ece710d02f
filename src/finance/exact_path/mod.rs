//! Exact values of path-dependent options under geometric Brownian motion. Nothing here simulates.

mod average;
mod barrier;
mod dated;
mod lookback;
mod survivors;
#[cfg(test)]
mod tests;
mod typed;

pub use average::AverageLaw;
pub use barrier::{continuous_barrier, continuous_survival};
pub use dated::dated;
pub use lookback::{expected_high, expected_low};
pub use survivors::{DiscreteBarrier, discrete_barrier};
pub use typed::{expected_average, typed};

use super::contract::Contract;
use super::payoff::Average;

/// A normal law has about 1e-16 of its mass beyond this many deviations.
const REACH: f64 = 8.3;

/// A step whose log return deviates by less than this is as good as certain, and too fine for a grid.
const NO_NOISE: f64 = 1e-10;

/// The value of an option on the average of `steps` equally spaced prices.
pub fn asian(option: &Contract, vol: f64, steps: usize, average: Average) -> f64 {
    AverageLaw::new(option, vol, steps, average).price(option)
}

/// The mean and deviation of the risk-neutral log return over a period.
fn log_return(option: &Contract, vol: f64, period: f64) -> (f64, f64) {
    ((option.carry() - vol * vol / 2.0) * period, vol * period.sqrt())
}
