//! F(x) = (x - l)/(u - l), so X = l + (u - l)U.

use super::Inversion;
use crate::math::typed_law::check_range;

#[derive(Clone, Copy, Debug)]
pub struct Uniform {
    lower: f64,
    width: f64,
}

impl Uniform {
    pub fn new(lower: f64, upper: f64) -> Result<Self, String> {
        check_range(lower, upper)?;
        let width = upper - lower;
        if width.is_finite() {
            Ok(Self { lower, width })
        } else {
            Err("A uniform law needs finite ends.".into())
        }
    }
}

impl Inversion for Uniform {
    fn quantile(&self, u: f64) -> f64 {
        self.lower + self.width * u
    }

    fn cdf(&self, x: f64) -> f64 {
        ((x - self.lower) / self.width).clamp(0.0, 1.0)
    }

    fn mean(&self) -> Option<f64> {
        Some(self.quantile(0.5))
    }
}
