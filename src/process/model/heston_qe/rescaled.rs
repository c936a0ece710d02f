//! Andersen's step with no division by ξ or m where they may be 0. The letters are as in `mod.rs`. Since s² and a
//! shrink as ξ² and A grows as 1/ξ, a `scaled_` name stands for s²/ξ², a/ξ² or Aξ, which stay finite.

use num_complex::Complex64;

use super::{PSI_CRITICAL, tuned::TunedStep};
use crate::math::lanes::LANES;
use crate::process::model::{heston::Heston, heston_paths::HestonState};

#[derive(Clone, Debug)]
pub struct QeStep {
    pub(super) xi: f64,
    pub(super) growth: f64,
    /// Both are linear in the present variance: the constant term, then the slope.
    pub(super) m: [f64; 2],
    pub(super) scaled_s2: [f64; 2],
    pub(super) scaled_big_a: f64,
    pub(super) k3: f64,
    pub(super) tuned: Option<TunedStep>,
}

impl QeStep {
    pub fn new(model: Heston, drift: f64, dt: f64) -> Self {
        let Heston { kappa, theta, xi, rho, .. } = model;
        let (decay, decay_integral) = ((-kappa * dt).exp(), model.decay_integral(dt));
        let m_from_zero = theta * kappa * decay_integral;
        let plain = Self {
            xi,
            growth: drift * dt,
            m: [m_from_zero, decay],
            scaled_s2: [m_from_zero * decay_integral / 2.0, decay * decay_integral],
            scaled_big_a: rho * (1.0 + kappa * dt / 2.0) - xi * rho * rho * dt / 4.0,
            k3: (1.0 - rho * rho) * dt / 2.0,
            tuned: None,
        };
        Self { tuned: TunedStep::new(&plain, decay_integral, theta.max(model.v0)), ..plain }
    }

    /// From the variance `v`: m, s²/ξ², and whether ψ = s²/m² is above its critical value.
    fn moments(&self, v: f64) -> (f64, f64, bool) {
        let (m, scaled_s2) = (self.m[0] + self.m[1] * v, self.scaled_s2[0] + self.scaled_s2[1] * v);
        (m, scaled_s2, scaled_s2 * (self.xi * self.xi / PSI_CRITICAL) > m * m)
    }

    /// The same with s itself.
    pub fn matched(&self, v: f64) -> (f64, f64, bool) {
        let (m, scaled_s2, is_exponential) = self.moments(v);
        (m, self.xi * scaled_s2.sqrt(), is_exponential)
    }

    pub fn advance(&self, state: &mut HestonState) {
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

    /// E[exp(p × the move of the log price + d × the next variance)] from the variance `v`, if there is no drift.
    pub fn transform(&self, v: f64, p: Complex64, d: Complex64) -> Complex64 {
        let Self { xi, scaled_big_a, .. } = *self;
        let (m, scaled_s2, is_exponential) = self.moments(v);
        // The mean over the price's own normal leaves exp(own × (v + the next variance)).
        let own = p * (p - 1.0) * (self.k3 / 2.0);
        if is_exponential {
            let (big_a, mean) =
                (scaled_big_a / xi, (scaled_s2 * xi * xi / (m + f64::MIN_POSITIVE) + m) / 2.0);
            let generating = |w: Complex64| 1.0 + w * m / (1.0 - w * mean);
            let ln_big_m = generating(big_a.into()).re.ln();
            return generating(d + own + p * big_a) * (own * v - p * ln_big_m).exp();
        }
        let a_b2 = (m * m - scaled_s2 * xi * xi / 2.0).sqrt();
        let scaled_a = scaled_s2 / 2.0 / (m + a_b2 + f64::MIN_POSITIVE);
        // ln E[exp(w × shock)]
        let cumulant = |w: Complex64| {
            let divisor = 1.0 - w * (2.0 * xi * scaled_a);
            w * w * (2.0 * a_b2 * scaled_a) / divisor - divisor.ln() / 2.0
        };
        let correction = cumulant(scaled_big_a.into());
        (own * v + (d + own) * a_b2 + cumulant((d + own) * xi + p * scaled_big_a) - p * correction).exp()
    }

    /// The variance after `v`, and the move of the log price.
    pub(super) fn plain(&self, v: f64, [z_v, z, u]: [f64; 3]) -> (f64, f64) {
        let Self { xi, scaled_big_a, .. } = *self;
        let (m, scaled_s2, is_exponential) = self.moments(v);
        // `correlated` is A × the next variance - ln M: the part of the price's move that follows the variance.
        let (next, correlated) = if is_exponential {
            // The exponential's mean is 1/β, and 1 - p = mβ.
            let (big_a, mean) =
                (scaled_big_a / xi, (scaled_s2 * xi * xi / (m + f64::MIN_POSITIVE) + m) / 2.0);
            let next = if m > mean * (1.0 - u) { mean * (m / (mean * (1.0 - u))).ln() } else { 0.0 };
            (next, big_a * next - (big_a * m / (1.0 - big_a * mean)).ln_1p())
        } else {
            // a (b + Z)² = a b² + ξ × shock
            let a_b2 = (m * m - scaled_s2 * xi * xi / 2.0).sqrt();
            let scaled_a = scaled_s2 / 2.0 / (m + a_b2 + f64::MIN_POSITIVE);
            let shock = (2.0 * (a_b2 * scaled_a).sqrt() + xi * scaled_a * z_v) * z_v;
            // 2Aa
            let two_aa = 2.0 * scaled_big_a * xi * scaled_a;
            // ln M - A a b²
            let correction = 2.0 * scaled_big_a * scaled_big_a * a_b2 * scaled_a / (1.0 - two_aa)
                - (-two_aa).ln_1p() / 2.0;
            ((a_b2 + xi * shock).max(0.0), scaled_big_a * shock - correction)
        };
        let independent_variance = self.k3 * (v + next);
        (next, self.growth + correlated + independent_variance.sqrt() * z - independent_variance / 2.0)
    }
}
