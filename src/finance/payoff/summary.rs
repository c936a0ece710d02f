//! One number from each path of a block. Only the arithmetic mean needs an exponential on every date.

use crate::math::lanes::{self, LANES, Lanes};
use crate::process::path::PathBlock;

pub fn arithmetic_mean<'a>(log_prices: impl ExactSizeIterator<Item = &'a Lanes>) -> Lanes {
    let (dates, mut sums) = (log_prices.len() as f64, [0.0; LANES]);
    for row in log_prices {
        combine(&mut sums, &lanes::exp(row), |sum, price| sum + price);
    }
    sums.map(|sum| sum / dates)
}

pub fn geometric_mean<'a>(log_prices: impl ExactSizeIterator<Item = &'a Lanes>) -> Lanes {
    let (dates, mut sums) = (log_prices.len() as f64, [0.0; LANES]);
    for row in log_prices {
        combine(&mut sums, row, |sum, log_price| sum + log_price);
    }
    lanes::exp(&sums.map(|sum| sum / dates))
}

/// The highest price, that at time 0 included.
pub fn high(paths: &PathBlock) -> Lanes {
    extreme(paths, |best, next| if next > best { next } else { best })
}

/// The lowest price, that at time 0 included.
pub fn low(paths: &PathBlock) -> Lanes {
    extreme(paths, |best, next| if next < best { next } else { best })
}

/// `pick` is a plain comparison, which becomes one SIMD instruction where `f64::max` does not.
fn extreme(paths: &PathBlock, pick: impl Fn(f64, f64) -> f64) -> Lanes {
    let mut best = paths.log_prices()[0];
    for row in &paths.log_prices()[1..] {
        combine(&mut best, row, &pick);
    }
    lanes::exp(&best)
}

#[inline]
fn combine(totals: &mut Lanes, row: &Lanes, step: impl Fn(f64, f64) -> f64) {
    for (total, &value) in totals.iter_mut().zip(row) {
        *total = step(*total, value);
    }
}
