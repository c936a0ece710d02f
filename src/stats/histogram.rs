//! Counts in equal bins, and of what falls outside them.

use std::hint::black_box;

use serde::{Deserialize, Serialize};
use wide::{bytemuck, f64x2};

use super::merge::Merge;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Histogram {
    low: f64,
    width: f64,
    /// What fell below, then each bin, then what fell above.
    slots: Vec<u64>,
}

impl Histogram {
    pub fn new(low: f64, high: f64, bins: usize) -> Self {
        debug_assert!(high > low && (high - low).is_finite() && bins > 0, "bins on {low}..{high}");
        Self { low, width: (high - low) / bins as f64, slots: vec![0; bins + 2] }
    }

    /// One bin for each whole number from `first` to `last`, or for several if there are over `most` of them.
    pub fn of_integers(first: f64, last: f64, most: usize) -> Self {
        let width = ((last - first + 1.0) / most as f64).ceil();
        let bins = ((last - first + 1.0) / width).ceil() as usize;
        Self { low: first - 0.5, width, slots: vec![0; bins + 2] }
    }

    #[inline]
    pub fn add(&mut self, value: f64) {
        self.add_times(value, 1);
    }

    #[inline]
    pub fn add_times(&mut self, value: f64, times: u64) {
        // The cast saturates, so everything below the range lands in slot 0.
        let slot = (((value - self.low) / self.width + 1.0) as u32 as usize).min(self.slots.len() - 1);
        self.slots[slot] += times;
    }

    /// As `add`, two values at a time.
    #[inline(never)]
    pub fn extend(&mut self, values: &[f64]) {
        let (pairs, rest) = values.as_chunks();
        // Adding 2^52 leaves a whole number in the lowest bits, which is cheaper than a cast.
        let (last, shift) = ((self.slots.len() - 1) as f64, (1u64 << 52) as f64);
        let [low, width, one, last, shift] =
            black_box([self.low, self.width, 1.0, last, shift]).map(f64x2::splat);
        let slots = self.slots.as_mut_slice();
        // With all its slots known beforehand, one count need not wait to learn whether the last was in the same.
        let mut places = [f64x2::ZERO; 16];
        for pairs in pairs.chunks(places.len()) {
            for (slot, &pair) in places.iter_mut().zip(pairs) {
                let place = (f64x2::from_array(pair) - low) / width + one;
                *slot = (place & place.simd_gt(f64x2::ZERO)).fast_min(last).floor() + shift;
            }
            let places: &[[u32; 4]] = black_box(bytemuck::cast_slice(&places[..pairs.len()]));
            for &[even, _, odd, _] in places {
                slots[even as usize] += 1;
                slots[odd as usize] += 1;
            }
        }
        rest.iter().for_each(|&value| self.add(value));
    }

    pub fn over((low, high): (f64, f64), bins: usize) -> Self {
        Self::new(low, high, bins)
    }

    /// These bins and counts, with `values` added.
    pub fn with(&self, values: &[f64]) -> Self {
        let mut filled = self.clone();
        filled.extend(values);
        filled
    }

    pub fn counts(&self) -> &[u64] {
        &self.slots[1..self.slots.len() - 1]
    }

    pub fn below(&self) -> u64 {
        self.slots[0]
    }

    pub fn above(&self) -> u64 {
        self.slots[self.slots.len() - 1]
    }

    pub fn total(&self) -> u64 {
        self.slots.iter().sum()
    }

    pub fn width(&self) -> f64 {
        self.width
    }

    /// The left edge of a bin.
    pub fn edge(&self, bin: usize) -> f64 {
        self.low + self.width * bin as f64
    }

    pub fn range(&self) -> (f64, f64) {
        (self.low, self.edge(self.counts().len()))
    }

    /// The share of all values, those outside included, in each bin.
    pub fn shares(&self) -> Vec<f64> {
        let total = self.total().max(1) as f64;
        self.counts().iter().map(|&count| count as f64 / total).collect()
    }

    /// Bar heights that compare with a probability density.
    pub fn densities(&self) -> Vec<f64> {
        self.shares().into_iter().map(|share| share / self.width).collect()
    }

    /// The height of the density bar that `value` falls in; 0 outside the range.
    pub fn density_at(&self, value: f64) -> f64 {
        let bin = ((value - self.low) / self.width).floor();
        if bin < 0.0 { 0.0 } else { self.densities().get(bin as usize).copied().unwrap_or(0.0) }
    }

    /// The same counts with every `factor` bins joined; `factor` divides the number of bins.
    pub fn coarsened(&self, factor: usize) -> Self {
        debug_assert_eq!(self.counts().len() % factor, 0);
        let joined = self.counts().chunks(factor).map(|bins| bins.iter().sum());
        let slots = [self.below()].into_iter().chain(joined).chain([self.above()]).collect();
        Self { low: self.low, width: self.width * factor as f64, slots }
    }
}

impl Merge for Histogram {
    fn merge(&mut self, later: &Self) {
        self.slots.merge(&later.slots);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::normal;
    use crate::random::stream::Stream;
    use crate::testing::{assert_close, assert_within_error};

    #[test]
    fn what_falls_outside_is_counted_and_lowers_the_bars() {
        let mut histogram = Histogram::new(0.0, 1.0, 4);
        histogram.extend(&[-1e300, -0.01, 0.0, 0.3, 0.3, 0.99, 1.0, f64::INFINITY]);
        assert_eq!((histogram.below(), histogram.counts(), histogram.above()), (2, &[1, 2, 0, 1][..], 2));
        assert_eq!(histogram.coarsened(2).densities(), [0.75, 0.25]);
        assert_eq!(histogram.quantile(0.1), None);
    }

    #[test]
    fn values_land_in_the_same_bins_together_as_one_by_one() {
        let odd = [f64::NAN, f64::NEG_INFINITY, -0.0, 1e300, f64::INFINITY];
        let values: Vec<f64> = (-30..130).map(|i| f64::from(i) / 100.0).chain(odd).collect();
        let [mut together, mut singly] = [(); 2].map(|()| Histogram::new(0.0, 1.0, 10));
        together.extend(&values);
        values.iter().for_each(|&value| singly.add(value));
        assert_eq!(together, singly);
    }

    #[test]
    fn whole_numbers_never_straddle_an_edge() {
        let mut histogram = Histogram::of_integers(1.0, 9.0, 4);
        (1..=9).for_each(|k| histogram.add(f64::from(k)));
        assert_eq!(histogram.counts(), [3, 3, 3]);
    }

    #[test]
    fn a_quantile_has_the_textbook_error() {
        let mut stream = Stream::new(1, 0);
        let mut histogram = Histogram::new(-5.0, 5.0, 4000);
        (0..100_000).for_each(|_| histogram.add(stream.normal()));
        let (found, exact) = (histogram.quantile(0.05).unwrap(), normal::quantile(0.05));
        assert_within_error(found, exact);
        let textbook = (0.05 * 0.95 / 1e5f64).sqrt() / normal::pdf(exact);
        // The gap spans about 138 values, so it is itself uncertain by 1/√138.
        assert_close(found.se.unwrap() / textbook, 1.0, 4.0 / 138f64.sqrt());
    }
}
