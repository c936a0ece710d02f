//! The interval of a variance or a standard deviation.

use super::Spread;
use crate::stats::estimate::{Basis, Doubt, Estimate, Z_95};
use crate::stats::moments::Moments;

/// Fewer samples say too little of their kurtosis, on which the error rests.
const FEWEST_SAMPLES: u64 = 30;

impl Moments {
    /// Its error uses the sample's own kurtosis, so the distribution need not be normal.
    pub fn variance_estimate(&self) -> Option<Estimate> {
        let (variance, n) = (self.variance()?, self.count() as f64);
        let relative = self.kurtosis().map_or(0.0, |kurtosis| (kurtosis - (n - 3.0) / (n - 1.0)) / n);
        Some(self.like_a_variance(Estimate::new(variance, variance * relative.sqrt())))
    }

    pub fn deviation_estimate(&self) -> Option<Estimate> {
        self.variance_estimate().map(Estimate::sqrt)
    }

    pub fn deviation_given(&self, spread: Spread) -> Option<Estimate> {
        Some(self.scaled_as(self.deviation_estimate()?, spread))
    }

    /// Takes the interval from an estimate that grows with this sample's variance, if `spread` shows that the
    /// sample has missed most of it.
    pub fn scaled_as(&self, estimate: Estimate, spread: Spread) -> Estimate {
        match spread {
            Spread::Untamed(doubt) => estimate.withheld(doubt),
            Spread::AtLeast(deviation) => estimate.withheld_if(
                estimate.interval().is_some() && self.deviation() < Some(deviation / 2.0),
                Doubt::UnseenOutcomes,
            ),
            Spread::Unknown => estimate,
        }
    }

    /// For a distribution whose second and fourth central moments are known, and with them the true error.
    pub fn variance_given(&self, second: f64, fourth: f64) -> Option<Estimate> {
        let (variance, se) =
            (self.variance_estimate()?, ((fourth - second * second) / self.count() as f64).sqrt());
        Some(if !variance.understates(se) {
            variance
        } else if Z_95 * se < variance.value {
            Estimate { se: Some(se), basis: Basis::Widened, ..variance }
        } else {
            variance.withheld(Doubt::UnseenOutcomes)
        })
    }

    /// Makes honest the large-sample error of a positive estimate that rests on this sample's squares.
    pub fn like_a_variance(&self, estimate: Estimate) -> Estimate {
        if self.count() < FEWEST_SAMPLES {
            return estimate.withheld(Doubt::FewSamples);
        }
        let Some(kurtosis) = self.kurtosis() else { return Estimate { basis: Basis::Agreed, ..estimate } };
        if 3.0 * kurtosis > self.count() as f64 {
            return estimate.withheld(Doubt::FewInTail);
        }
        // The skewness of the squares would take the sixth moment. It grows with the kurtosis, which stands in.
        let estimate = estimate.allowing_for(self.count() as f64, 3.0 * kurtosis * kurtosis.min(15.0));
        match estimate.interval() {
            Some((low, high)) if low <= 0.0 => {
                Estimate::between(estimate.value, estimate.value * (estimate.value / high), high)
            }
            _ => estimate,
        }
    }
}
