//! The exact law of a sum of two lognormal holdings: given the first stock's normal, the second is lognormal.

use std::f64::consts::PI;

use super::Holding;
use crate::math::{normal, roots};

/// A normal lies beyond this with a chance of 1e-19.
const FAR: f64 = 9.0;

/// Holding i ends at `median[i] exp(deviation[i] Z_i)`, where the two normals have correlation `rho`.
#[derive(Clone, Copy, Debug)]
pub struct PairLaw {
    median: [f64; 2],
    deviation: [f64; 2],
    rho: f64,
}

impl PairLaw {
    pub(super) fn new(holdings: [Holding; 2], rho: f64, time: f64) -> Self {
        Self {
            median: holdings.map(|holding| holding.value * holding.log_return(time, 0.0).exp()),
            deviation: holdings.map(|holding| holding.vol * time.sqrt()),
            rho,
        }
    }

    /// The chance that the total ends below `level`.
    pub fn below(&self, level: f64) -> f64 {
        let own = self.deviation[1] * (1.0 - self.rho * self.rho).max(0.0).sqrt();
        let first = |z: f64| self.median[0] * (self.deviation[0] * z).exp();
        let second = |z: f64| self.median[1] * (self.deviation[1] * self.rho * z).exp();
        let given = |z: f64| {
            let (room, typical) = (level - first(z), second(z));
            if own > 0.0 && room * typical > 0.0 {
                normal::cdf(typical.signum() * (room / typical).ln() / own)
            } else if own > 0.0 && typical != 0.0 {
                f64::from(typical < 0.0)
            } else {
                f64::from(typical < room)
            }
        };
        // `given` is steep, or jumps, only where the typical total or the first holding alone crosses the level.
        // The total turns at most once, so it crosses at most once on each side of that turn.
        let slopes = [self.deviation[0], self.deviation[1] * self.rho];
        let turn =
            (-self.median[1] * slopes[1] / (self.median[0] * slopes[0])).ln() / (slopes[0] - slopes[1]);
        let turn = if turn.abs() < FAR { turn } else { 0.0 };
        let excess = |z: f64| first(z) + second(z) - level;
        let alone = (level / self.median[0]).ln() / self.deviation[0];
        let crossings = [roots::root(excess, -FAR, turn), roots::root(excess, turn, FAR), Some(alone)];
        let mut cuts = vec![-FAR, turn, FAR];
        for z in crossings.into_iter().flatten().filter(|z| z.abs() < FAR) {
            cuts.insert(cuts.partition_point(|&cut| cut < z), z);
        }
        let piece = |ends: &[f64]| tanh_sinh(&|z| normal::pdf(z) * given(z), ends[0], ends[1]);
        cuts.windows(2).map(piece).sum::<f64>().clamp(0.0, 1.0)
    }

    /// The probability that it ends above `level`. Taking `below` from 1 would leave noise in place of a small one.
    pub fn above(&self, level: f64) -> f64 {
        Self { median: self.median.map(|median| -median), ..*self }.below(-level)
    }

    /// The total below which a share `p` of outcomes lies.
    pub fn quantile(&self, p: f64) -> f64 {
        // The total is below the sum of two levels only if a holding is below its own, which brackets it.
        let sum_at = |z: f64| -> f64 {
            (0..2).map(|i| self.median[i] * (self.median[i].signum() * self.deviation[i] * z).exp()).sum()
        };
        let (low, high) = (sum_at(normal::quantile(p / 3.0)), sum_at(-normal::quantile((1.0 - p) / 3.0)));
        roots::root(|level| self.below(level) - p, low, high).unwrap_or(low)
    }

    /// The quantile at `p`, and the mean of the totals below it.
    pub fn tail(&self, p: f64) -> (f64, f64) {
        let level = self.quantile(p);
        // Weighting outcomes by one holding's value only shifts the two normals, by their covariances with it.
        let part = |i: usize| {
            let shift =
                |j: usize| self.deviation[i] * self.deviation[j] * if i == j { 1.0 } else { self.rho };
            let weighted = Self { median: [0, 1].map(|j| self.median[j] * shift(j).exp()), ..*self };
            self.median[i] * (shift(i) / 2.0).exp() * weighted.below(level)
        };
        let mean_gap = (level * self.below(level) - part(0) - part(1)).max(0.0);
        (level, level - mean_gap / p)
    }
}

/// An integral whose only trouble is at its ends, where these nodes crowd. A figure needs hundreds of them for
/// each move of a slider, which the searching, adaptive rule of `math::quadrature` is too slow to give.
fn tanh_sinh(f: &dyn Fn(f64) -> f64, low: f64, high: f64) -> f64 {
    const SPACING: f64 = 1.0 / 16.0;
    let mirrored_nodes = |index: i32| {
        let grown = ((f64::from(index) + 0.5) * SPACING).exp();
        let share = 1.0 / (1.0 + (PI / 2.0 * (grown - 1.0 / grown)).exp());
        let inset = (high - low) * share;
        (f(low + inset) + f(high - inset)) * inset * (1.0 - share) * PI / 2.0 * (grown + 1.0 / grown)
    };
    SPACING * (0..46).map(mirrored_nodes).sum::<f64>()
}
