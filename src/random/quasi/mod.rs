//! Points that fill the unit cube more evenly than random ones, and a measure of that evenness.

pub mod discrepancy;
pub mod halton;
pub mod sobol;

use super::stream::Stream;

/// How many points of a sequence can be used.
pub const MAX_POINTS: u32 = 1 << 16;

/// How many dimensions the Halton and unscrambled Sobol sequences have.
pub const MAX_DIMENSIONS: usize = sobol_burley::NUM_DIMENSIONS as usize;

/// A sequence whose points can be read in any order. The number is the key to its randomness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sequence {
    Random(u64),
    Halton,
    Sobol,
    Scrambled(u64),
}

impl Sequence {
    /// One coordinate of a point, strictly between 0 and 1. Points and dimensions count from 0.
    pub fn coordinate(self, point: u32, dimension: usize) -> f64 {
        debug_assert!(point < MAX_POINTS);
        match self {
            Self::Random(key) => Stream::new(key, (dimension as u64) << 32 | u64::from(point)).uniform(),
            Self::Halton => halton::coordinate(point, dimension),
            Self::Sobol => sobol::corner(point, dimension) + sobol::OFFSET,
            Self::Scrambled(key) => sobol::scrambled(point, dimension, key),
        }
    }
}

#[cfg(test)]
mod tests;
