//! Sobol's sequence, plain and scrambled.
//!
//! The direction numbers are the set new-joe-kuo-6 of S. Joe and F. Y. Kuo, "Constructing Sobol sequences
//! with better two-dimensional projections" (2008), copyright Frances Y. Kuo and Stephen Joe, under the
//! three-clause BSD licence. They are read from sobol_burley, which carries that licence in `licenses/JOE_KUO.txt`.

use sobol_burley::parts::{hash, sobol_rev};

use super::{MAX_DIMENSIONS, MAX_POINTS};
use crate::random::stream::open_unit;

/// Half of the finest cell. It keeps the first point, the origin, away from an infinite quantile;
/// dropping that point would spoil the balance of every block of 2^m points.
pub const OFFSET: f64 = 0.5 / MAX_POINTS as f64;

/// The exclusive or of the direction numbers that the bits of the point's Gray code select.
pub fn corner(point: u32, dimension: usize) -> f64 {
    let gray = point ^ (point >> 1);
    let digits = sobol_rev(gray.reverse_bits(), dimension as u32).reverse_bits();
    f64::from(digits) / (1u64 << 32) as f64
}

/// Owen's scrambling, by Burley's hash: each point is uniform, and the points keep their balance.
/// Each further set of `MAX_DIMENSIONS` is the same sequence, shuffled and scrambled afresh.
pub fn scrambled(point: u32, dimension: usize, key: u64) -> f64 {
    let (set, within) = ((dimension / MAX_DIMENSIONS) as u32, (dimension % MAX_DIMENSIONS) as u32);
    let seed = key as u32 ^ hash(set);
    // The library gives 23 bits, which would end a normal's tails at 5.3 deviations. Owen's scrambling
    // leaves the later bits uniform, so a hash supplies them.
    let leading = (sobol_burley::sample(point, within, seed) * (1 << 23) as f32) as u64;
    let trailing = hash(point ^ hash((key >> 32) as u32 ^ hash(dimension as u32)));
    open_unit(leading << 41 | u64::from(trailing) << 9)
}
