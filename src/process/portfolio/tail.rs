//! A low quantile and the mean below it, with their errors, without keeping the sample.

use crate::stats::estimate::{Doubt, Estimate};
use crate::stats::{histogram::Histogram, merge::tally, moments::Moments};

/// Only the trials in the tail count, and their distances from the quantile are about as skewed as an exponential.
const TAIL_SKEWNESS_ALLOWANCE: f64 = 6.0;

tally! {
    /// Fine bins around the quantile, and the moments of whatever falls below them.
    pub struct Tail {
        bins: Histogram,
        beyond: Moments,
    }
}

impl Tail {
    /// Places the bins for the share `p`, from the sorted values of a pilot run.
    pub fn around(pilot: &[f64], p: f64) -> Self {
        let expected = p * pilot.len() as f64;
        // Wide enough to hold the quantile of a run of a few dozen trials too.
        let high = pilot[((3.0 * expected + 30.0) as usize).min(pilot.len() - 1)];
        // The loss on a short sale has no limit, and its far tail must not make the bins coarse.
        let quantile = pilot[expected as usize];
        let low = pilot[(expected / 50.0) as usize].max(quantile - 20.0 * (high - quantile));
        let margin = ((high - low) / 4.0).max(1e-9 * high.abs()).max(1e-200);
        Self { bins: Histogram::new(low - margin, high + margin, 1000), beyond: Moments::default() }
    }

    pub fn extend(&mut self, values: &[f64]) {
        self.bins.extend(values);
        let floor = self.bins.edge(0);
        values.iter().filter(|&&value| value < floor).for_each(|&value| self.beyond.add(value));
    }

    /// None until a trial is expected below it.
    pub fn quantile(&self, p: f64) -> Option<Estimate> {
        self.bins.quantile(p).filter(|_| p * self.bins.total() as f64 >= 1.0)
    }

    /// `q - E[max(q - X, 0)] / p` at the quantile q. To first order it does not depend on q, so its error
    /// is that of a mean.
    pub fn mean_below(&self, p: f64) -> Option<Estimate> {
        let quantile = self.quantile(p)?;
        let (level, trials) = (quantile.value, self.bins.total() as f64);
        let (beyond, gap) = (self.beyond.count() as f64, level - self.beyond.mean().unwrap_or(level));
        let spread = (beyond - 1.0) * self.beyond.variance().unwrap_or(0.0);
        let (mut gaps, mut squares) = (beyond * gap, beyond * gap * gap + spread);
        for (bin, &count) in self.bins.counts().iter().enumerate() {
            let gap = (level - self.bins.edge(bin) - self.bins.width() / 2.0).max(0.0);
            gaps += count as f64 * gap;
            squares += count as f64 * gap * gap;
        }
        let mean = gaps / trials;
        let se = ((squares / trials - mean * mean) / trials).sqrt() / p;
        // Where the bins are coarser than the tail itself, they are what limits the accuracy.
        let se = if mean / p < 10.0 * self.bins.width() { se.max(self.bins.width() / 2.0) } else { se };
        let mean_below =
            Estimate::new(level - mean / p, se).allowing_for(p * trials, TAIL_SKEWNESS_ALLOWANCE);
        Some(mean_below.withheld_if(quantile.se.is_none(), Doubt::FewInTail))
    }
}
