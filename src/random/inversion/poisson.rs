//! The Poisson law, by a search of its cumulative probabilities.

use super::{Inversion, table};

#[derive(Clone, Debug)]
pub struct Poisson {
    mean: f64,
    /// The least count that a uniform can reach, and the CDF from there on.
    first: f64,
    cumulative: Vec<f64>,
}

impl Poisson {
    /// The table grows as the root of the mean.
    pub const MAX_MEAN: f64 = 1e7;

    pub fn new(mean: f64) -> Result<Self, String> {
        if !(0.0..=Self::MAX_MEAN).contains(&mean) {
            return Err("A Poisson mean must be from 0 to 10,000,000.".into());
        }
        // P(0) = exp(-mean) underflows beyond a mean of 745. So start where the probabilities begin to
        // matter, at any height, go on by P(k + 1) = P(k) mean/(k + 1), and divide by the total.
        let first = (mean - 9.0 * mean.sqrt()).floor().max(0.0);
        let (mut count, mut term, mut total, mut cumulative) = (first, 1.0, 0.0, Vec::new());
        while total + term > total {
            total += term;
            cumulative.push(total);
            count += 1.0;
            term *= mean / count;
        }
        cumulative.iter_mut().for_each(|entry| *entry /= total);
        Ok(Self { mean, first, cumulative })
    }
}

impl Inversion for Poisson {
    #[inline]
    fn quantile(&self, u: f64) -> f64 {
        self.first + table::binary_search(&self.cumulative, u).row as f64
    }

    fn cdf(&self, x: f64) -> f64 {
        if x < self.first { 0.0 } else { *self.cumulative.get((x - self.first) as usize).unwrap_or(&1.0) }
    }

    fn mean(&self) -> Option<f64> {
        Some(self.mean)
    }
}
