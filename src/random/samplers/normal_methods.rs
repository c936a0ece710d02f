//! Seven ways to a standard normal behind one interface, with the uniforms that each spends.

use std::convert::Infallible;
use std::f64::consts::{E, PI};

use rand::TryRng;
use rand_distr::{Distribution, StandardNormal};

use super::{box_muller, numerical_inversion, polar, rational, rejection};
use crate::random::stream::{Stream, open_unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NormalMethod {
    Inversion,
    Rational,
    BoxMuller,
    Polar,
    Rejection,
    Ziggurat,
    /// Twelve uniforms less 6: the right mean and variance, and tails that are too light.
    Twelve,
}

impl NormalMethod {
    pub const ALL: [Self; 7] = [
        Self::Inversion,
        Self::Rational,
        Self::BoxMuller,
        Self::Polar,
        Self::Rejection,
        Self::Ziggurat,
        Self::Twelve,
    ];

    /// Two independent normals, so that the methods that make a pair waste nothing.
    #[inline]
    pub fn pair(self, source: &mut CountingStream) -> (f64, f64) {
        let twice =
            |source: &mut CountingStream, one: fn(&mut CountingStream) -> f64| (one(source), one(source));
        match self {
            Self::Inversion => {
                twice(source, |source| numerical_inversion::normal_quantile(source.uniform()).0)
            }
            Self::Rational => twice(source, |source| rational::quantile(source.uniform())),
            Self::BoxMuller => box_muller::transform(source.uniform(), source.uniform()),
            Self::Polar => loop {
                if let Some(pair) = polar::transform(source.uniform(), source.uniform()) {
                    break pair;
                }
            },
            Self::Rejection => twice(source, |source| rejection::normal(|| source.uniform())),
            Self::Ziggurat => twice(source, |source| StandardNormal.sample(source)),
            Self::Twelve => twice(source, |source| (0..12).map(|_| source.uniform()).sum::<f64>() - 6.0),
        }
    }

    /// The mean number of uniforms for one normal. The ziggurat's depends on the library's tables.
    pub fn uniforms_per_normal(self) -> Option<f64> {
        match self {
            Self::Inversion | Self::Rational | Self::BoxMuller => Some(1.0),
            Self::Polar => Some(4.0 / PI),
            Self::Rejection => Some(2.0 * (2.0 * E / PI).sqrt() + 1.0),
            Self::Ziggurat => None,
            Self::Twelve => Some(12.0),
        }
    }

    /// Whether its law is normal to rounding.
    pub fn is_exact(self) -> bool {
        !matches!(self, Self::Rational | Self::Twelve)
    }
}

/// Many pairs by one method, and what they cost.
pub struct Pairs {
    /// Pair after pair.
    pub normals: Vec<f64>,
    /// For each pair, the uniforms spent on one of its normals.
    pub spent: Vec<f64>,
    before_last: Option<CountingStream>,
}

impl Pairs {
    /// Apart from `fill`, so that timing a method leaves out the allocation.
    pub fn room_for(count: usize) -> Self {
        Self { normals: vec![0.0; 2 * count], spent: vec![0.0; count], before_last: None }
    }

    pub fn fill(&mut self, method: NormalMethod, stream: Stream) {
        let (mut source, count) = (CountingStream::new(stream), self.spent.len());
        for (k, (pair, spent)) in self.normals.chunks_exact_mut(2).zip(&mut self.spent).enumerate() {
            source.spent = 0;
            if k + 1 == count {
                self.before_last = Some(source.clone());
            }
            (pair[0], pair[1]) = method.pair(&mut source);
            *spent = source.spent as f64 / 2.0;
        }
    }

    pub fn get(&self, index: usize) -> (f64, f64) {
        (self.normals[2 * index], self.normals[2 * index + 1])
    }

    /// The uniforms that the last pair spent.
    pub fn last_uniforms(&self) -> Vec<f64> {
        let Some((mut source, spent)) = self.before_last.clone().zip(self.spent.last()) else {
            return Vec::new();
        };
        (0..(2.0 * spent) as usize).map(|_| source.uniform()).collect()
    }
}

/// A stream that counts what is taken from it.
#[derive(Clone)]
pub struct CountingStream {
    stream: Stream,
    pub spent: u64,
}

impl CountingStream {
    pub fn new(stream: Stream) -> Self {
        Self { stream, spent: 0 }
    }

    #[inline]
    pub fn uniform(&mut self) -> f64 {
        open_unit(self.bits())
    }

    #[inline]
    fn bits(&mut self) -> u64 {
        self.spent += 1;
        self.stream.bits()
    }
}

impl TryRng for CountingStream {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.bits() >> 32) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.bits())
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes.fill_with(|| (self.bits() >> 56) as u8);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::normal;
    use crate::stats::goodness::{assert_counts_follow, assert_follows};
    use crate::stats::{histogram::Histogram, moments::Moments};
    use crate::testing::assert_close;

    #[test]
    fn twelve_uniforms_follow_irwin_and_hall() {
        let mut source = CountingStream::new(Stream::new(1, 0));
        let sample: Vec<f64> = (0..50_000).map(|_| NormalMethod::Twelve.pair(&mut source).0).collect();
        let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
        let term = |sum: f64, k: i32| {
            (-1f64).powi(k) * (sum - f64::from(k)).powi(12) / factorial(k) / factorial(12 - k)
        };
        assert_follows(&sample, |z| (0..=(z + 6.0) as i32).map(|k| term(z + 6.0, k)).sum());
    }

    #[test]
    fn every_method_is_normal_in_the_body_and_the_tails_at_its_stated_cost() {
        for method in NormalMethod::ALL.into_iter().filter(|&method| method != NormalMethod::Twelve) {
            let mut source = CountingStream::new(Stream::new(1, method as u64));
            let (mut sample, mut costs) = (Vec::new(), Moments::default());
            for _ in 0..100_000 {
                source.spent = 0;
                sample.extend(<[f64; 2]>::from(method.pair(&mut source)));
                costs.add(source.spent as f64 / 2.0);
            }
            assert_follows(&sample, normal::cdf);

            // Kolmogorov-Smirnov is nearly blind in the tails, so they are counted too.
            let mut bins = Histogram::new(-7.0, 7.0, 28);
            bins.extend(&sample);
            let shares: Vec<f64> =
                (0..28).map(|bin| normal::cdf(bins.edge(bin + 1)) - normal::cdf(bins.edge(bin))).collect();
            assert_counts_follow(bins.counts(), &shares);

            let cost = costs.mean_estimate().unwrap();
            match method.uniforms_per_normal() {
                Some(exact) => assert_close(cost.value, exact, 4.0 * cost.se.unwrap_or(0.0)),
                None => assert!(cost.value > 1.0 && cost.value < 1.05),
            }
        }
    }
}
