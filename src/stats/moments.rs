//! The mean and central moments of a sample, without keeping the sample.

use serde::{Deserialize, Serialize};

use super::{merge::Merge, sums};

/// Sums of powers of deviations from the mean, merged by Pébay's formulas, so a large mean costs no accuracy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Moments {
    count: u64,
    mean: f64,
    m2: f64,
    m3: f64,
    m4: f64,
}

impl Moments {
    pub fn of(values: &[f64]) -> Self {
        let Some(mean) = sums::mean(values) else { return Self::default() };
        let [m2, m3, m4] = sums::of_deviations((values, values), (mean, mean), |d, _| {
            let square = d * d;
            [square, square * d, square * square]
        });
        Self { count: values.len() as u64, mean, m2, m3, m4 }
    }

    pub fn add(&mut self, value: f64) {
        self.merge(&Self { count: 1, mean: value, ..Self::default() });
    }

    /// Several times faster than adding the values one by one.
    pub fn extend(&mut self, values: &[f64]) {
        self.merge(&Self::of(values));
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn mean(&self) -> Option<f64> {
        (self.count > 0).then_some(self.mean)
    }

    /// The sample variance, with divisor n - 1.
    pub fn variance(&self) -> Option<f64> {
        (self.count > 1).then(|| self.m2 / (self.count - 1) as f64)
    }

    pub fn deviation(&self) -> Option<f64> {
        self.variance().map(f64::sqrt)
    }

    pub fn skewness(&self) -> Option<f64> {
        (self.m2 > 0.0).then(|| self.m3 / self.m2 * (self.count as f64 / self.m2).sqrt())
    }

    /// 3 for a normal distribution.
    pub fn kurtosis(&self) -> Option<f64> {
        (self.m2 > 0.0).then(|| self.count as f64 * (self.m4 / self.m2) / self.m2)
    }
}

impl Merge for Moments {
    #[inline]
    fn merge(&mut self, later: &Self) {
        if self.count == 0 {
            *self = *later;
            return;
        }
        let n = (self.count + later.count) as f64;
        let (p, q) = (self.count as f64 / n, later.count as f64 / n);
        let d = later.mean - self.mean;
        let between = n * p * q * d * d;
        self.m4 += later.m4
            + between * d * d * (1.0 - 3.0 * p * q)
            + 6.0 * d * d * (p * p * later.m2 + q * q * self.m2)
            + 4.0 * d * (p * later.m3 - q * self.m3);
        self.m3 += later.m3 + between * d * (p - q) + 3.0 * d * (p * later.m2 - q * self.m2);
        self.m2 += later.m2 + between;
        self.mean += q * d;
        self.count += later.count;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::stream::Stream;
    use crate::testing::{assert_close, assert_within_error};

    #[test]
    fn a_worked_sample_gives_the_same_moments_however_it_is_split() {
        let sample = [2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0, 9.0].map(|x| x + 1e6);
        for cut in 0..=sample.len() {
            let mut moments = Moments::of(&sample[..cut]);
            moments.extend(&sample[cut..]);
            assert_close(moments.mean().unwrap(), 1e6 + 5.0, 1e-9);
            assert_close(moments.variance().unwrap(), 32.0 / 7.0, 1e-9);
            assert_close(moments.skewness().unwrap(), 42.0 / 64.0, 1e-9);
            assert_close(moments.kurtosis().unwrap(), 356.0 / 128.0, 1e-9);
        }
    }

    #[test]
    fn equal_values_have_no_error_bar() {
        let mean = Moments::of(&[0.1; 100]).mean_estimate().unwrap();
        assert_eq!((mean.value, mean.interval()), (0.1, None));
        assert_eq!(Moments::default().mean_estimate(), None);
    }

    #[test]
    fn the_error_of_a_deviation_is_its_spread_over_repeats_for_a_skewed_law() {
        let mut stream = Stream::new(1, 0);
        let mut scores = Moments::default();
        for _ in 0..400 {
            let sample: Vec<f64> = (0..5000).map(|_| -stream.uniform().ln()).collect();
            let deviation = Moments::of(&sample).deviation_estimate().unwrap();
            scores.add((deviation.value - 1.0) / deviation.se.unwrap());
        }
        assert_within_error(scores.deviation_estimate(), 1.0);
    }
}
