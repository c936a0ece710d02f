//! The seeded generator behind every draw.
//!
//! Blackman and Vigna, "Scrambled linear pseudorandom number generators", 2021.

use rand::{Rng, SeedableRng};
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

/// One of many independent sequences of draws: Xoshiro256++, the same on every platform.
#[derive(Clone, Debug)]
pub struct Stream(Xoshiro256PlusPlus);

impl Stream {
    /// Stream number `index` of a seed. Chunks count up from 0.
    pub fn new(seed: u64, index: u64) -> Self {
        // Half of the state is a one-to-one image of the seed, and the rest then fixes the index,
        // so no two (seed, index) pairs share a state.
        let mut from_seed = SplitMix64::seed_from_u64(seed);
        let key = from_seed.next_u64();
        let mut from_index = SplitMix64::seed_from_u64(index ^ from_seed.next_u64());
        let words = [from_index.next_u64(), key, from_index.next_u64(), from_index.next_u64()];
        let mut state = [0; 32];
        for (bytes, word) in state.chunks_exact_mut(8).zip(words) {
            bytes.copy_from_slice(&word.to_le_bytes());
        }
        Self(Xoshiro256PlusPlus::from_seed(state))
    }

    /// A stream that no chunk uses, for pilot runs and fitting. These count down from the last index.
    pub fn aside(seed: u64, index: u64) -> Self {
        Self::new(seed, !index)
    }

    /// A new independent stream. What it draws leaves this one's later draws unchanged.
    pub fn fork(&mut self) -> Self {
        Self::new(self.bits(), self.bits())
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform on the open interval (0, 1), so a logarithm or quantile of it is always finite.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        open_unit(self.bits())
    }

    /// A standard normal, by rand_distr's ziggurat.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        self.sample(&StandardNormal)
    }

    /// A draw from one of rand_distr's laws.
    #[inline]
    pub fn sample<T>(&mut self, law: &impl Distribution<T>) -> T {
        law.sample(&mut self.0)
    }
}

/// The midpoint of one of 2^52 equal cells of (0, 1), chosen by the top bits. `1 - u` is exact.
#[inline]
pub fn open_unit(bits: u64) -> f64 {
    f64::from_bits(bits >> 12 | 1f64.to_bits()) - (1.0 - f64::EPSILON / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::{comoments::CoMoments, moments::Moments};
    use crate::testing::assert_within_error;

    #[test]
    fn the_extreme_bits_stay_inside_the_open_interval() {
        assert_eq!(open_unit(0), f64::EPSILON / 2.0);
        assert_eq!(open_unit(u64::MAX), 1.0 - f64::EPSILON / 2.0);
    }

    #[test]
    fn first_draws_of_neighbouring_streams_are_uniform_and_uncorrelated() {
        let first = |seed, index| Stream::new(seed, index).uniform();
        let (mut draws, mut by_index, mut by_seed) =
            (Moments::default(), CoMoments::default(), CoMoments::default());
        for i in 0..50_000 {
            draws.add(first(42, i));
            by_index.add(first(42, 2 * i), first(42, 2 * i + 1));
            by_seed.add(first(2 * i, 0), first(2 * i + 1, 0));
        }
        assert_within_error(draws.mean_estimate(), 0.5);
        assert_within_error(draws.variance_estimate(), 1.0 / 12.0);
        assert_within_error(by_index.correlation_estimate(), 0.0);
        assert_within_error(by_seed.correlation_estimate(), 0.0);
    }
}
