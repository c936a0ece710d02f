//! The standard normal law, to full double precision.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2, TAU};

pub fn pdf(x: f64) -> f64 {
    (-0.5 * x * x).exp() / TAU.sqrt()
}

pub fn cdf(x: f64) -> f64 {
    0.5 * libm::erfc(-x * FRAC_1_SQRT_2)
}

/// The x with `cdf(x) = p`; infinite at 0 and 1.
pub fn quantile(p: f64) -> f64 {
    -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * p)
}
