//! Andersen's quadratic-exponential step.
//!
//! The next variance v' comes from a law with the right mean and variance. The log price then moves by
//! `A v' - ln E[exp(A v')]`, its part that is correlated with the variance, and by an independent normal.
//! Both parts have exponentials of mean 1, so the price grows at exactly its drift. The terms are arranged
//! to hold as ξ goes to 0; the tests have them as Andersen writes them.

#[cfg(test)]
mod tests;
mod tuned;

use super::heston::Heston;
use super::heston_paths::HestonState;
use crate::math::lanes::LANES;
pub(super) use tuned::Scratch;
use tuned::TunedStep;

/// Above this ratio of the next variance's own variance to its squared mean, the law turns exponential.
const SWITCH: f64 = 1.5;

#[derive(Clone, Debug)]
pub(super) struct QeStep {
    xi: f64,
    growth: f64,
    /// From variance v, the next has mean `mean[0] + mean[1] v` and variance `xi² (spread[0] + spread[1] v)`.
    mean: [f64; 2],
    spread: [f64; 2],
    /// Andersen's A times ξ, which stays finite as ξ goes to 0.
    lean: f64,
    /// The variance of the price's own shock is this times v + v'.
    own: f64,
    tuned: Option<TunedStep>,
}

impl QeStep {
    pub(super) fn new(model: Heston, drift: f64, dt: f64) -> Self {
        let Heston { kappa, theta, xi, rho, .. } = model;
        let (kept, memory) = ((-kappa * dt).exp(), model.memory(dt));
        let pull = theta * kappa * memory;
        let plain = Self {
            xi,
            growth: drift * dt,
            mean: [pull, kept],
            spread: [pull * memory / 2.0, kept * memory],
            lean: rho * (1.0 + kappa * dt / 2.0) - xi * rho * rho * dt / 4.0,
            own: (1.0 - rho * rho) * dt / 2.0,
            tuned: None,
        };
        Self { tuned: TunedStep::new(&plain, memory, theta.max(model.v0)), ..plain }
    }

    pub(super) fn matched(&self, v: f64) -> (f64, f64, bool) {
        let (mean, spread) = (self.mean[0] + self.mean[1] * v, self.spread[0] + self.spread[1] * v);
        (mean, self.xi * spread.sqrt(), spread * (self.xi * self.xi / SWITCH) > mean * mean)
    }

    pub(super) fn advance(&self, state: &mut HestonState) {
        if let Some(tuned) = &self.tuned {
            return tuned.advance(state);
        }
        for lane in 0..LANES {
            let draws = [state.z_variance[lane], state.z_price[lane], state.uniform[lane]];
            let (next, moved) = self.plain(state.variance[lane], draws);
            state.variance[lane] = next;
            state.log_price[lane] += moved;
        }
    }

    /// The variance after `v`, and the move of the log price.
    fn plain(&self, v: f64, [z, z_price, u]: [f64; 3]) -> (f64, f64) {
        let Self { xi, lean, .. } = *self;
        let (mean, spread) = (self.mean[0] + self.mean[1] * v, self.spread[0] + self.spread[1] * v);
        let (next, correlated) = if spread * (xi * xi / SWITCH) > mean * mean {
            // v' is either 0 or exponential with mean `tail`.
            let (a, tail) = (lean / xi, (spread * xi * xi / (mean + f64::MIN_POSITIVE) + mean) / 2.0);
            let next = if mean > tail * (1.0 - u) { tail * (mean / (tail * (1.0 - u))).ln() } else { 0.0 };
            (next, a * next - (a * mean / (1.0 - a * tail)).ln_1p())
        } else {
            // v' = (√centre + ξ √scale Z)²
            let centre = (mean * mean - spread * xi * xi / 2.0).sqrt();
            let scale = spread / 2.0 / (mean + centre + f64::MIN_POSITIVE);
            let shock = (2.0 * (centre * scale).sqrt() + xi * scale * z) * z;
            let cut = 2.0 * lean * xi * scale;
            let correction = 2.0 * lean * lean * centre * scale / (1.0 - cut) - (-cut).ln_1p() / 2.0;
            ((centre + xi * shock).max(0.0), lean * shock - correction)
        };
        let own = self.own * (v + next);
        (next, self.growth + correlated + own.sqrt() * z_price - own / 2.0)
    }
}
