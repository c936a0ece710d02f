//! Arithmetic on a block of paths at once.
//!
//! The functions use only operations that IEEE 754 defines exactly, two lanes at a time, so they give the
//! same digits natively and as WebAssembly SIMD. Each is tested against its scalar counterpart.

mod elementary;
mod gaussian;
#[cfg(test)]
mod tests;

pub use elementary::{exp, ln, sin_cos_turns};
pub use gaussian::{CdfTable, normal_cdf, normal_quantile};
use wide::f64x2;

/// How many paths are simulated side by side.
pub const LANES: usize = 64;

/// One value for each path of a block.
pub type Lanes = [f64; LANES];

/// How many SIMD registers a block fills.
pub const PAIRS: usize = LANES / 2;

/// Adding this to a number below 2^51 rounds it, and leaves the whole number in the sum's lowest bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// Lanes `2 * index` and `2 * index + 1`.
#[inline(always)]
pub fn pair(lanes: &Lanes, index: usize) -> f64x2 {
    f64x2::new([lanes[2 * index], lanes[2 * index + 1]])
}

#[inline(always)]
pub fn set_pair(lanes: &mut Lanes, index: usize, value: f64x2) {
    [lanes[2 * index], lanes[2 * index + 1]] = value.to_array();
}

/// Horner's rule, with the highest power's coefficient first.
#[inline(always)]
fn polynomial<const N: usize>(x: f64x2, coefficients: [f64; N]) -> f64x2 {
    let mut sum = f64x2::splat(coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum * x + coefficient;
    }
    sum
}

/// Applies `fast` to every lane, then redoes with `rare` the few that are not `ordinary`.
#[inline(always)]
fn map(
    x: &Lanes,
    fast: impl Fn(f64x2) -> f64x2,
    ordinary: impl Fn(f64x2) -> f64x2,
    rare: fn(f64) -> f64,
) -> Lanes {
    let mut y = [0.0; LANES];
    let mut all_ordinary = !f64x2::ZERO;
    for i in 0..PAIRS {
        set_pair(&mut y, i, fast(pair(x, i)));
        all_ordinary &= ordinary(pair(x, i));
    }
    if !all_ordinary.all() {
        for (y, &x) in y.iter_mut().zip(x) {
            if !ordinary(f64x2::splat(x)).all() {
                *y = rare(x);
            }
        }
    }
    y
}
