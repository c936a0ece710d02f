//! The interval of a quantile.

use crate::stats::estimate::{Doubt, Estimate, Z_95};
use crate::stats::histogram::Histogram;

/// From this binomial variance n p (1 - p) on, enough values lie near the quantile to measure the density there.
const DENSITY_KNOWN_FROM: f64 = 900.0;

impl Histogram {
    /// The value below which a share `p` lies, or none if that is outside the range. It is read linearly within a
    /// bin, so it needs fine bins, and its error is no less than the bin leaves open.
    pub fn quantile(&self, p: f64) -> Option<Estimate> {
        let (value, n) = (self.position(p)?, self.total() as f64);
        let step = (p * (1.0 - p) / n).sqrt();
        let Some((low, high)) = self.position(p - step).zip(self.position(p + step)) else {
            return Some(Estimate::new(value, 0.0).withheld(Doubt::FewInTail));
        };
        let binning = self.width() / if self.has_atom_at(value) { Z_95 } else { 12f64.sqrt() };
        // Half the gap between the quantiles one binomial standard deviation to either side.
        let se = ((high - low) / 2.0).hypot(binning);
        let estimate = Estimate::new(value, se);
        if n * p * (1.0 - p) >= DENSITY_KNOWN_FROM {
            return Some(estimate);
        }
        // Two order statistics enclose the quantile whatever the distribution. The interval must reach the farther.
        let reach = Z_95 * step + 0.5 / n;
        Some(match self.position(p - reach).zip(self.position(p + reach)) {
            Some((low, high)) => {
                estimate.widened(((high - value).max(value - low) / Z_95).hypot(binning) / se)
            }
            None => estimate.withheld(Doubt::FewInTail),
        })
    }

    fn position(&self, p: f64) -> Option<f64> {
        let mut rank = p * self.total() as f64 - self.below() as f64;
        for (bin, &count) in self.counts().iter().enumerate() {
            if rank > 0.0 && rank <= count as f64 {
                return Some(self.edge(bin) + self.width() * rank / count as f64);
            }
            rank -= count as f64;
        }
        None
    }

    /// Whether the bin of `value` towers over a neighbour. Its values may then all lie at one point, anywhere in it.
    fn has_atom_at(&self, value: f64) -> bool {
        let bin = ((value - self.edge(0)) / self.width()) as usize;
        let count = |bin: usize| self.counts().get(bin).copied().unwrap_or(0);
        count(bin) > 10 + 3 * count(bin + 1).min(count(bin.wrapping_sub(1)))
    }
}
