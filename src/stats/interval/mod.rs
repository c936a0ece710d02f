//! A 95% interval for each kind of estimate. Each is the textbook's where that covers, and is otherwise widened,
//! asymmetric or withheld. docs/methods/intervals.md has the measured coverage.

mod mean;
mod proportion;
mod quantile;
mod ratio;
#[cfg(test)]
mod tests;
mod variance;

use super::estimate::{Doubt, Estimate};

/// What theory says of the spread of one sample. A sample cannot show the outcomes that it has missed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spread {
    Unknown,
    /// The standard deviation, or a lower bound on it.
    AtLeast(f64),
    /// No interval would be honest.
    Untamed(Doubt),
}

impl Spread {
    pub fn of(deviation: Option<f64>) -> Self {
        deviation.filter(|deviation| deviation.is_finite()).map_or(Self::Unknown, Self::AtLeast)
    }

    pub fn unless_heavy(self, is_heavy: bool) -> Self {
        if is_heavy { Self::Untamed(Doubt::HeavyTail) } else { self }
    }
}

/// Whether `count` samples are too few for the variance of a roughly lognormal price to have an interval, where
/// `relative_variance` is its variance over its squared mean. The skewness of its square grows as the sixth power.
pub fn squares_are_heavy(relative_variance: f64, count: u64) -> bool {
    relative_variance > 0.5 && 30.0 * (1.0 + relative_variance).powi(6) > count as f64
}

impl Estimate {
    /// Whether the interval's upper side is clearly shorter than a true standard error of `se` asks.
    fn understates(self, se: f64) -> bool {
        self.error_towards(f64::INFINITY).is_some_and(|own| own < 0.9 * se)
    }
}
