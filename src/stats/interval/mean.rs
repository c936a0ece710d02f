//! The interval of a mean.

use super::Spread;
use crate::stats::estimate::{Basis, Doubt, Estimate, FEWEST_SAMPLES};
use crate::stats::moments::Moments;

/// Hall's Edgeworth expansion asks for 1.08 γ² with the true skewness γ. The samples whose intervals miss are those
/// that understate γ, and the more so the heavier the tail. So the allowance is this many times |γ| √kurtosis.
const SKEWNESS_ALLOWANCE: f64 = 5.0;

/// Kurtosis over count is the sum of the samples' squared shares of the variance: 1/k if k of them carry it.
const DOMINATED_ABOVE: f64 = 0.1;

/// Samples that differ by less than this share of their mean differ by rounding.
const ROUNDING: f64 = 1e-14;

impl Moments {
    /// The mean with s/√n as it stands, for the labs that show when that fails.
    pub fn textbook_mean(&self) -> Option<Estimate> {
        let se = (self.variance().unwrap_or(0.0) / self.count() as f64).sqrt();
        Some(Estimate::new(self.mean()?, se))
    }

    pub fn mean_estimate(&self) -> Option<Estimate> {
        Some(self.mean_of_batches()?.withheld_if(self.count() < FEWEST_SAMPLES, Doubt::FewSamples))
    }

    /// For samples that are averages themselves. They are nearly normal, so two are enough.
    pub fn mean_of_batches(&self) -> Option<Estimate> {
        let (mean, count) = (self.textbook_mean()?, self.count() as f64);
        let varies = self.deviation() > Some(ROUNDING * mean.value.abs());
        let Some((skewness, kurtosis)) = self.skewness().zip(self.kurtosis()).filter(|_| varies) else {
            return Some(Estimate { se: None, basis: Basis::Agreed, ..mean });
        };
        // Fourth powers can overflow or underflow where squares do not.
        if !(skewness * kurtosis).is_finite() {
            return Some(mean.withheld(Doubt::HeavyTail));
        }
        let allowance = SKEWNESS_ALLOWANCE * skewness.abs() * kurtosis.sqrt();
        // With thousands of samples, the textbook interval covers until the allowance comes to a tenth.
        let is_needless = count >= 2000.0 && allowance < 0.1 * count;
        let mean = if is_needless { mean } else { mean.allowing_for(count, allowance) };
        Some(if kurtosis > DOMINATED_ABOVE * count {
            Estimate { basis: Basis::Dominated, ..mean }
        } else {
            mean
        })
    }

    /// For an estimate whose error is, to first order, that of a mean as skewed as this sample's.
    pub fn as_skewed(&self, estimate: Estimate) -> Estimate {
        let Some((mean, textbook)) = self.mean_estimate().zip(self.textbook_mean()) else { return estimate };
        let factor = mean.se.zip(textbook.se).map(|(widened, se)| widened / se);
        Estimate {
            se: estimate.se.zip(factor).map(|(se, factor)| se * factor),
            basis: mean.basis,
            ..estimate
        }
    }

    pub fn mean_given(&self, spread: Spread) -> Option<Estimate> {
        Some(self.held_to(self.mean_estimate()?, spread))
    }

    /// An estimate of this sample's mean, with an error no less than `spread` demands.
    pub fn held_to(&self, mean: Estimate, spread: Spread) -> Estimate {
        match spread {
            Spread::Untamed(doubt) => mean.withheld(doubt),
            Spread::AtLeast(deviation) if mean.understates(deviation / (self.count() as f64).sqrt()) => {
                let is_far_short = self.count() >= 100 && self.deviation() < Some(deviation / 3.0);
                let basis = if is_far_short { Basis::Theory } else { Basis::Widened };
                Estimate { se: Some(deviation / (self.count() as f64).sqrt()), basis, ..mean }
            }
            Spread::AtLeast(_) | Spread::Unknown => mean,
        }
    }
}
