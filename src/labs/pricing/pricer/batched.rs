//! Means beside the price, with errors that respect the estimator.

use super::ValuedBlock;
use crate::labs::prelude::*;
use crate::stats::merge::Merge;

/// The mean of anything else that is read off the same paths. It is weighted and averaged over the
/// estimator's batches, as the price is, so its error is honest too.
#[derive(Clone, Serialize, Deserialize)]
pub struct Batched {
    samples: Moments,
    batch: usize,
    /// The count and the sum of the unfinished batch. Chunks hold whole batches, so it never has to merge.
    open: (usize, f64),
}

impl Batched {
    pub(super) fn new(batch: usize) -> Self {
        Self { samples: Moments::default(), batch, open: (0, 0.0) }
    }

    pub fn add(&mut self, block: &ValuedBlock, values: &Lanes) {
        self.add_weighted(block, &lanes::combine(values, block.weights, |value, weight| value * weight));
    }

    /// For values that carry their weights already.
    pub fn add_weighted(&mut self, block: &ValuedBlock, values: &Lanes) {
        if self.batch == 1 {
            return self.samples.extend(&values[..block.count]);
        }
        for value in &values[..block.count] {
            self.open = (self.open.0 + 1, self.open.1 + value);
            if self.open.0 == self.batch {
                self.samples.add(std::mem::take(&mut self.open).1 / self.batch as f64);
            }
        }
    }

    /// The mean times a factor, such as the discount.
    pub fn estimate(&self, factor: f64) -> Option<Estimate> {
        mean_of_samples(&self.samples, self.batch).map(|mean| mean.affine(0.0, factor))
    }
}

/// The mean of samples that are each the average of `batch` paths.
pub fn mean_of_samples(samples: &Moments, batch: usize) -> Option<Estimate> {
    if batch > 2 { samples.mean_of_batches() } else { samples.mean_estimate() }
}

impl Merge for Batched {
    fn merge(&mut self, later: &Self) {
        self.samples.merge(&later.samples);
    }
}
