//! One number from each path of a block. Only the arithmetic mean needs an exponential on every date.

use crate::math::lanes::{self, LANES, Lanes};
use crate::process::path::PathBlock;

pub fn arithmetic_mean(paths: &PathBlock, stride: usize) -> Lanes {
    let rows = paths.log_prices();
    let (dates, mut prices) = ((rows.len() - 1) / stride, paths.prices(stride));
    let mut sums = prices;
    for date in 1..dates {
        lanes::follow_exp(&mut prices, &rows[date * stride], &rows[(date + 1) * stride]);
        combine(&mut sums, &prices, |sum, price| sum + price);
    }
    sums.map(|sum| sum / dates as f64)
}

pub fn geometric_mean(paths: &PathBlock, stride: usize) -> Lanes {
    let rows = paths.log_prices();
    let (dates, mut sums) = ((rows.len() - 1) / stride, [0.0; LANES]);
    for date in 1..=dates {
        combine(&mut sums, &rows[date * stride], |sum, log_price| sum + log_price);
    }
    lanes::exp(&sums.map(|sum| sum / dates as f64))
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
