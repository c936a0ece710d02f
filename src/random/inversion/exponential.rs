//! F(x) = 1 - exp(-λx), so X = -ln(1 - U)/λ.

use super::{Inversion, positive};

#[derive(Clone, Copy, Debug)]
pub struct Exponential {
    rate: f64,
}

impl Exponential {
    pub fn new(rate: f64) -> Result<Self, String> {
        Ok(Self { rate: positive("rate", rate)? })
    }
}

impl Inversion for Exponential {
    #[inline]
    fn quantile(&self, u: f64) -> f64 {
        -(-u).ln_1p() / self.rate
    }

    fn cdf(&self, x: f64) -> f64 {
        -(-self.rate * x.max(0.0)).exp_m1()
    }

    fn mean(&self) -> Option<f64> {
        Some(1.0 / self.rate)
    }
}
