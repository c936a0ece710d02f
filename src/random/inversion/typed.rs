//! Typed laws invert numerically: a CDF by bisection, a density by Newton's method on its integral.

use super::Inversion;
use crate::math::typed_law::{TypedCdf, TypedDensity};

impl Inversion for TypedCdf {
    fn quantile(&self, u: f64) -> f64 {
        TypedCdf::quantile(self, u)
    }

    fn cdf(&self, x: f64) -> f64 {
        TypedCdf::cdf(self, x)
    }

    fn mean(&self) -> Option<f64> {
        TypedCdf::mean(self)
    }
}

impl Inversion for TypedDensity {
    fn quantile(&self, u: f64) -> f64 {
        TypedDensity::quantile(self, u)
    }

    fn cdf(&self, x: f64) -> f64 {
        TypedDensity::cdf(self, x)
    }

    fn mean(&self) -> Option<f64> {
        TypedDensity::mean(self).ok()
    }
}
