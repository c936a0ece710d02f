//! X = μ + σΦ⁻¹(U), and its exponential: an increasing function of a quantile is again a quantile.

use super::{Inversion, positive};
use crate::math::normal;

#[derive(Clone, Copy, Debug)]
pub struct Normal {
    mean: f64,
    deviation: f64,
}

impl Normal {
    pub fn new(mean: f64, deviation: f64) -> Result<Self, String> {
        let deviation = positive("standard deviation", deviation)?;
        if mean.is_finite() { Ok(Self { mean, deviation }) } else { Err("The mean must be finite.".into()) }
    }
}

impl Inversion for Normal {
    fn quantile(&self, u: f64) -> f64 {
        self.mean + self.deviation * normal::quantile(u)
    }

    fn cdf(&self, x: f64) -> f64 {
        normal::cdf((x - self.mean) / self.deviation)
    }

    fn mean(&self) -> Option<f64> {
        Some(self.mean)
    }
}

/// The law whose logarithm is this normal.
#[derive(Clone, Copy, Debug)]
pub struct Lognormal(pub Normal);

impl Inversion for Lognormal {
    fn quantile(&self, u: f64) -> f64 {
        self.0.quantile(u).exp()
    }

    fn cdf(&self, x: f64) -> f64 {
        if x > 0.0 { self.0.cdf(x.ln()) } else { 0.0 }
    }

    fn mean(&self) -> Option<f64> {
        Some((self.0.mean + self.0.deviation * self.0.deviation / 2.0).exp())
    }
}
