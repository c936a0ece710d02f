//! Heston's model of a wandering variance, and what is known of it in closed form.
//!
//! Heston, "A closed-form solution for options with stochastic volatility", 1993.

use num_complex::Complex64;

use super::{exp_m1, ln_1p};

/// `dv = kappa (theta - v) dt + xi √v dW` from `v0`; the price has volatility `√v`, and its shocks have
/// correlation `rho` with `dW`. Every parameter but `rho` is at least 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Heston {
    pub v0: f64,
    pub kappa: f64,
    pub theta: f64,
    pub xi: f64,
    pub rho: f64,
    pub scheme: Scheme,
    /// The equal steps that the scheme takes from one date of a path to the next.
    pub substeps: usize,
}

/// How a step keeps the variance from going negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    /// Andersen's quadratic-exponential step, with his martingale correction.
    Qe,
    /// Euler's step; the state may stay negative, and only its uses are floored at zero (Lord, Koekkoek and
    /// van Dijk, "A comparison of biased simulation schemes for stochastic volatility models", 2010).
    FullTruncation,
    /// Euler's step with the state itself floored at zero, which keeps adding variance.
    Absorb,
}

impl Heston {
    /// The Feller condition is that this is at least 1: then the variance never touches zero.
    pub fn feller_ratio(&self) -> f64 {
        if self.xi == 0.0 { f64::INFINITY } else { 2.0 * self.kappa * self.theta / (self.xi * self.xi) }
    }

    /// `E[v(time)]`.
    pub fn expected_variance(&self, time: f64) -> f64 {
        self.v0 * (-self.kappa * time).exp() + self.theta * self.kappa * self.decay_integral(time)
    }

    /// The root of the mean variance up to `horizon`: the one volatility that the model has when `xi` is 0.
    pub fn mean_volatility(&self, horizon: f64) -> f64 {
        (self.theta + (self.v0 - self.theta) * self.decay_integral(horizon) / horizon).max(0.0).sqrt()
    }

    /// `(1 - exp(-kappa time)) / kappa`: for how much of `time` a shock to the variance lasts.
    pub(super) fn decay_integral(&self, time: f64) -> f64 {
        let decay = self.kappa * time;
        if decay < 1e-16 { time } else { -(-decay).exp_m1() / self.kappa }
    }

    /// QE's correction is the mean of an exponential of the next variance. That is finite, from any
    /// variance, while `rho xi dt` is below 6/5.
    pub fn fewest_substeps(&self, longest_step: f64) -> usize {
        let needed = if self.scheme == Scheme::Qe { self.rho * self.xi * longest_step } else { 0.0 };
        (needed - 1e-9).ceil().max(1.0) as usize
    }

    pub(super) fn check(&self, longest_step: f64) -> Result<(), String> {
        if self.substeps >= self.fewest_substeps(longest_step) {
            return Ok(());
        }
        Err(format!(
            "With a positive correlation, the QE scheme gives the price a mean only for steps of at most \
             1/(ρξ) = {:.3} years, and one here is {:.3}. Use more steps.",
            1.0 / (self.rho * self.xi),
            longest_step / self.substeps as f64
        ))
    }

    /// The time from which `E[S²]` is infinite (Andersen and Piterbarg's moment explosion).
    pub fn variance_explodes_at(&self) -> f64 {
        let beta = self.kappa - 2.0 * self.rho * self.xi;
        let discriminant = beta * beta - 2.0 * self.xi * self.xi;
        let root = discriminant.abs().sqrt();
        if (self.v0 == 0.0 && self.kappa * self.theta == 0.0) || (discriminant >= 0.0 && beta >= 0.0) {
            f64::INFINITY
        } else if discriminant < 0.0 {
            2.0 * root.atan2(-beta) / root
        } else if discriminant > 0.0 {
            2.0 * (root / -beta).atanh() / root
        } else {
            2.0 / -beta
        }
    }

    /// The skewness of the log return, whose `deviation` is positive. At `p = ih`, the imaginary part of the
    /// cumulant function is `h mean - h³ third/6 + ...`, so two small values of h give the third cumulant.
    pub fn skewness(&self, horizon: f64, deviation: f64) -> f64 {
        let h = 1e-3 / (deviation + self.xi * self.decay_integral(horizon));
        let slope = |h: f64| self.cumulant(Complex64::new(0.0, h), horizon).im / h;
        (slope(h) - slope(2.0 * h)) * 2.0 / (h * h * deviation.powi(3))
    }

    /// `v0 D + kappa theta ∫D dt`, where `D' = p(p-1)/2 - (kappa - rho xi p) D + xi² D²/2` from 0. It is written
    /// with `exp(-d t)`, which keeps the logarithm on its principal branch, and holds as `xi` or `kappa` goes to 0.
    pub(super) fn cumulant(&self, p: Complex64, horizon: f64) -> Complex64 {
        let Self { v0, kappa, theta, xi, rho, .. } = *self;
        let (a, beta) = (p * (p - 1.0), kappa - p * (rho * xi));
        // β² - ξ²a, multiplied out so that nothing cancels at a correlation of ±1.
        let d = (kappa * kappa + p * xi * (xi - 2.0 * kappa * rho - p * (xi * (1.0 - rho * rho)))).sqrt();
        let span = if d.l1_norm() < 1e-100 { horizon.into() } else { -exp_m1(-d * horizon) / d };
        // The level (β - d)/ξ² at which D settles, in whichever of its two forms does not cancel.
        let level = if (beta * d.conj()).re > 1e-200 {
            a / (beta + d)
        } else if xi > 1e-100 {
            (beta - d) / (xi * xi)
        } else {
            Complex64::ZERO
        };
        let y = level * span * (xi * xi / 2.0);
        let log_ratio = if y.l1_norm() < 1e-5 { 1.0 - y * (0.5 - y / 3.0) } else { ln_1p(y) / y };
        a * span / (1.0 + y) * (v0 / 2.0) + level * (horizon - span * log_ratio) * (kappa * theta)
    }
}
