//! The standard normal law, to full double precision.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2, TAU};

pub fn pdf(x: f64) -> f64 {
    (-0.5 * x * x).exp() / TAU.sqrt()
}

/// The density of `mean + deviation * Z`.
pub fn scaled_pdf(x: f64, mean: f64, deviation: f64) -> f64 {
    pdf((x - mean) / deviation) / deviation
}

pub fn cdf(x: f64) -> f64 {
    0.5 * libm::erfc(-x * FRAC_1_SQRT_2)
}

/// `ln Φ(z)`, by its asymptotic series where Φ would underflow.
pub fn ln_cdf(z: f64) -> f64 {
    if z > -37.0 {
        return cdf(z).ln();
    }
    let series = [9.0, 7.0, 5.0, 3.0, 1.0].iter().fold(1.0, |tail, odd| 1.0 - odd * tail / (z * z));
    (series / (-z * TAU.sqrt())).ln() - z * z / 2.0
}

/// The x with `cdf(x) = p`; infinite at 0 and 1.
pub fn quantile(p: f64) -> f64 {
    -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * p)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, reference};

    #[test]
    fn the_cdf_matches_the_reference_far_into_the_tail() {
        for case in reference("normal_cdf") {
            // One rounding of x moves the tail by x² roundings of its own size.
            let x = case.input("x");
            assert_close(cdf(x), case.value(), case.tolerance() + x * x * f64::EPSILON * case.value());
        }
    }

    #[test]
    fn the_quantile_matches_the_reference_far_into_the_tail() {
        for case in reference("normal_quantile") {
            let rounding = 4.0 * f64::EPSILON * case.value().abs();
            assert_close(quantile(case.input("p")), case.value(), case.tolerance() + rounding);
        }
        assert_eq!([0.0, 1.0].map(quantile), [f64::NEG_INFINITY, f64::INFINITY]);
    }

    #[test]
    fn the_quantile_undoes_the_cdf_and_the_density_is_its_slope() {
        for x in (-3700..=0).map(|i| f64::from(i) / 100.0) {
            assert_close(quantile(cdf(x)), x, 8.0 * f64::EPSILON * (1.0 - x));
            assert_close((cdf(x + 1e-6) - cdf(x - 1e-6)) / 2e-6 / pdf(x), 1.0, 1e-7);
        }
    }
}
