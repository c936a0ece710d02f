//! The four price models, and what a lab needs to know of each without simulating it.

pub mod discretisation;
pub mod heston;
pub mod heston_block;
mod heston_error;
pub mod heston_paths;
mod heston_qe;
pub mod merton;
#[cfg(test)]
pub mod tests;
pub mod variance_gamma;

use num_complex::Complex64;

use self::heston::{Heston, Scheme};
use self::heston_paths::HestonPaths;
use self::merton::{Jumps, MertonPaths};
use self::variance_gamma::{VarianceGamma, VarianceGammaPaths};
use super::{gbm::Gbm, path::PathModel};

/// How a price moves. Under every model `drift` is its expected growth rate: `E[S(t)] = S(0) exp(drift t)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Model {
    Gbm { vol: f64 },
    Merton { vol: f64, jumps: Jumps },
    Heston(Heston),
    VarianceGamma(VarianceGamma),
}

impl Model {
    /// Paths on `times`, which start at 0. The model must have passed `check` for them.
    pub fn paths(&self, spot: f64, drift: f64, times: Vec<f64>) -> Box<dyn PathModel> {
        match *self {
            _ if self.is_certain() => Box::new(Gbm::new(spot, drift, 0.0, times)),
            Self::Gbm { vol } => Box::new(Gbm::new(spot, drift, vol, times)),
            Self::Merton { vol, jumps } => Box::new(MertonPaths::new(spot, drift, vol, jumps, times)),
            Self::Heston(heston) => Box::new(HestonPaths::new(spot, drift, heston, times)),
            Self::VarianceGamma(model) => Box::new(VarianceGammaPaths::new(spot, drift, model, times)),
        }
    }

    /// Whether nothing random ever moves the price.
    fn is_certain(&self) -> bool {
        match *self {
            Self::Gbm { vol } => vol == 0.0,
            Self::Merton { vol, jumps } => vol == 0.0 && jumps.rate * jumps.mean.hypot(jumps.vol) == 0.0,
            Self::Heston(Heston { v0, kappa, theta, .. }) => v0 == 0.0 && kappa * theta == 0.0,
            Self::VarianceGamma(VarianceGamma { sigma, theta, .. }) => sigma == 0.0 && theta == 0.0,
        }
    }

    /// Says why the price would have no mean, if so, when no two dates are more than `longest_step` years apart.
    pub fn check(&self, longest_step: f64) -> Result<(), String> {
        match self {
            Self::Gbm { .. } | Self::Merton { .. } => Ok(()),
            Self::Heston(heston) => heston.check(longest_step),
            Self::VarianceGamma(model) => model.check(),
        }
    }

    /// Whether the prices on the dates have exactly the model's law, however few the dates are.
    pub fn steps_exactly(&self) -> bool {
        !matches!(self, Self::Heston(_)) || self.is_certain()
    }

    /// How many steps lead from one date to the next.
    pub fn substeps(&self) -> usize {
        if let Self::Heston(heston) = self { heston.substeps } else { 1 }
    }

    /// The rough cost of going from one date to the next, where that of GBM is 1.
    pub fn cost_per_step(&self) -> f64 {
        let each = match self {
            Self::Gbm { .. } => 1.0,
            Self::Heston(Heston { scheme: Scheme::Qe, .. }) => 6.0,
            Self::Merton { .. } | Self::Heston(_) => 3.0,
            Self::VarianceGamma(_) => 12.0,
        };
        each * self.substeps() as f64
    }

    /// The mean and deviation of `ln(S(horizon) / S(0))`.
    pub fn log_return(&self, drift: f64, horizon: f64) -> (f64, f64) {
        // At p = ih the cumulant function is ih mean - h² variance/2 + ..., so no difference is taken.
        const H: f64 = 1e-6;
        let near_zero = self.cumulant(Complex64::new(0.0, H), horizon);
        (drift * horizon + near_zero.im / H, (-2.0 * near_zero.re).max(0.0).sqrt() / H)
    }

    /// Without a finite variance, the standard error of a call's price means nothing.
    pub fn has_finite_variance(&self, horizon: f64) -> bool {
        match self {
            Self::Gbm { .. } | Self::Merton { .. } => true,
            Self::Heston(heston) => horizon < heston.variance_explodes_at(),
            Self::VarianceGamma(model) => model.has_moment(2.0),
        }
    }

    /// The variance of the final price over its squared mean; possibly infinite. A run needs many times
    /// this number of trials before it has met the rare paths that carry the mean.
    pub fn relative_variance(&self, horizon: f64) -> f64 {
        if !self.has_finite_variance(horizon) {
            return f64::INFINITY;
        }
        self.cumulant(Complex64::from(2.0), horizon).re.exp_m1().max(0.0)
    }

    /// `ln E[(S/F)^p]`, where `F` is the mean of the price `S` at `horizon`. At `p = iu` it is the logarithm
    /// of the characteristic function of the log price.
    pub fn cumulant(&self, p: Complex64, horizon: f64) -> Complex64 {
        let diffusion = |vol: f64| p * (p - 1.0) * (vol * vol * horizon / 2.0);
        match *self {
            Self::Gbm { vol } => diffusion(vol),
            Self::Merton { vol, jumps } => diffusion(vol) + jumps.cumulant(p, horizon),
            Self::Heston(heston) => heston.cumulant(p, horizon),
            Self::VarianceGamma(model) => model.cumulant(p, horizon),
        }
    }
}

/// The length of each step between `times`.
fn step_lengths(times: &[f64]) -> impl Iterator<Item = f64> {
    times.windows(2).map(|pair| pair[1] - pair[0])
}

/// `exp(z) - 1`, accurate near 0.
fn exp_m1(z: Complex64) -> Complex64 {
    let (size, (sin, cos)) = (z.re.exp_m1(), (z.im / 2.0).sin_cos());
    Complex64::new(size - 2.0 * sin * sin * (size + 1.0), 2.0 * sin * cos * (size + 1.0))
}

/// `ln(1 + z)`, accurate near 0.
fn ln_1p(z: Complex64) -> Complex64 {
    if z.norm_sqr() > 0.25 {
        return (1.0 + z).ln();
    }
    Complex64::new((2.0 * z.re + z.norm_sqr()).ln_1p() / 2.0, z.im.atan2(1.0 + z.re))
}
