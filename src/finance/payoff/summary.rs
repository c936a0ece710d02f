//! One number from each path of a block. Only the arithmetic mean needs an exponential on every date.

use wide::f64x2;

use crate::math::lanes::{self, LANES, Lanes, PAIRS, pair, set_pair};
use crate::process::path::{PathBlock, exp_exactly};

pub fn arithmetic_mean(paths: &PathBlock, stride: usize) -> Lanes {
    let rows = paths.log_prices();
    let dates = (rows.len() - 1) / stride;
    lanes::sum_exp(rows, stride).map(|sum| sum / dates as f64)
}

pub fn geometric_mean(paths: &PathBlock, stride: usize) -> Lanes {
    // So many sums at a time stay in registers.
    const STRIP: usize = 8;
    let rows = paths.log_prices();
    let (dates, mut means) = ((rows.len() - 1) / stride, [0.0; LANES]);
    for strip in 0..PAIRS / STRIP {
        let mut sums = [f64x2::ZERO; STRIP];
        for row in rows[stride..].iter().step_by(stride) {
            for (i, sum) in sums.iter_mut().enumerate() {
                *sum += pair(row, STRIP * strip + i);
            }
        }
        for (i, sum) in sums.into_iter().enumerate() {
            set_pair(&mut means, STRIP * strip + i, sum / dates as f64);
        }
    }
    lanes::exp(&means)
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
    // A path that nothing random moves has its extremes at its ends.
    match *paths.noiseless() {
        [first, .., last] => exp_exactly(&best, &[last, first]),
        _ => lanes::exp(&best),
    }
}

#[inline]
fn combine(totals: &mut Lanes, row: &Lanes, step: impl Fn(f64, f64) -> f64) {
    for (total, &value) in totals.iter_mut().zip(row) {
        *total = step(*total, value);
    }
}
