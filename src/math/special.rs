//! The gamma function and the laws built on it: gamma, beta, Poisson and Student's t.
//!
//! Each function takes any `x`, infinite or outside the law's support. Parameters must be positive (a Poisson
//! mean may be 0): the caller checks them, and one that is not gives NaN where statrs would panic.

use std::f64::consts::PI;

use statrs::function::{beta::checked_beta_reg, gamma};

/// This many times its mean out, a gamma tail has long underflowed, and statrs may loop on infinities.
const FAR: f64 = 1e3;

pub fn ln_gamma(x: f64) -> f64 {
    libm::lgamma(x)
}

pub fn ln_beta(a: f64, b: f64) -> f64 {
    ln_gamma(a) + ln_gamma(b) - ln_gamma(a + b)
}

/// The logarithm of `x` to the power `exponent`, with 0⁰ = 1.
fn ln_power(x: f64, exponent: f64) -> f64 {
    if exponent == 0.0 { 0.0 } else { exponent * x.ln() }
}

pub fn gamma_pdf(x: f64, shape: f64, scale: f64) -> f64 {
    let x = x / scale;
    if x < 0.0 || x == f64::INFINITY {
        return 0.0;
    }
    (ln_power(x, shape - 1.0) - x - ln_gamma(shape)).exp() / scale
}

pub fn gamma_cdf(x: f64, shape: f64, scale: f64) -> f64 {
    match x / scale {
        ..=0.0 => 0.0,
        x if x > FAR * (shape + 1.0) => 1.0,
        x => gamma::checked_gamma_lr(shape, x).unwrap_or(f64::NAN).clamp(0.0, 1.0),
    }
}

/// `1 - gamma_cdf`, accurate however small it is.
pub fn gamma_tail(x: f64, shape: f64, scale: f64) -> f64 {
    match x / scale {
        ..=0.0 => 1.0,
        x if x > FAR * (shape + 1.0) => 0.0,
        x => gamma::checked_gamma_ur(shape, x).unwrap_or(f64::NAN).clamp(0.0, 1.0),
    }
}

pub fn beta_pdf(x: f64, a: f64, b: f64) -> f64 {
    if !(0.0..=1.0).contains(&x) {
        return 0.0;
    }
    (ln_power(x, a - 1.0) + ln_power(1.0 - x, b - 1.0) - ln_beta(a, b)).exp()
}

/// Good to 1e-9 for `a` and `b` up to 10,000; far beyond, statrs's continued fraction stops too early.
pub fn beta_cdf(x: f64, a: f64, b: f64) -> f64 {
    checked_beta_reg(a, b, x.clamp(0.0, 1.0)).unwrap_or(f64::NAN).clamp(0.0, 1.0)
}

/// P(N = k), through its logarithm, since exp(-mean) alone underflows beyond a mean of 745.
pub fn poisson_pmf(k: u64, mean: f64) -> f64 {
    gamma_pdf(mean, k as f64 + 1.0, 1.0)
}

/// P(N ≤ k): arrival k + 1 of a unit-rate process comes after time `mean`.
pub fn poisson_cdf(k: u64, mean: f64) -> f64 {
    gamma_tail(mean, k as f64 + 1.0, 1.0)
}

pub fn student_pdf(x: f64, degrees: f64) -> f64 {
    let ln_peak = ln_gamma((degrees + 1.0) / 2.0) - ln_gamma(degrees / 2.0) - 0.5 * (PI * degrees).ln();
    (ln_peak - (degrees + 1.0) / 2.0 * (x * x / degrees).ln_1p()).exp()
}

pub fn student_cdf(x: f64, degrees: f64) -> f64 {
    let square = x * x;
    // Each form takes the argument that is far from 1, where no digits are lost.
    let tail = if square < degrees.min(1.0) {
        0.5 - 0.5 * beta_cdf(square / (degrees + square), 0.5, degrees / 2.0)
    } else {
        0.5 * beta_cdf(degrees / (degrees + square), degrees / 2.0, 0.5)
    };
    if x < 0.0 { tail } else { 1.0 - tail }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, reference};

    /// A few dozen roundings, in an exponent and a series.
    const ROUNDING: f64 = 1e-14;

    #[test]
    fn the_distribution_functions_match_the_reference() {
        for case in reference("beta_cdf") {
            let found = beta_cdf(case.input("x"), case.input("a"), case.input("b"));
            assert_close(found, case.value(), case.tolerance() + ROUNDING);
        }
        for case in reference("gamma_cdf") {
            let (x, shape, scale) = (case.input("x"), case.input("shape"), case.input("scale"));
            assert_close(gamma_cdf(x, shape, scale), case.value(), case.tolerance() + ROUNDING);
            assert_close(gamma_tail(x, shape, scale), 1.0 - case.value(), case.tolerance() + ROUNDING);
        }
        for case in reference("poisson_cdf") {
            let (k, mean) = (case.input("k") as u64, case.input("mean"));
            assert_close(poisson_cdf(k, mean), case.value(), case.tolerance() + ROUNDING);
            let summed = (0..=k).map(|j| poisson_pmf(j, mean)).sum();
            assert_close(summed, case.value(), case.tolerance() + ROUNDING);
        }
    }

    #[test]
    fn densities_match_their_closed_forms() {
        assert_close(ln_gamma(6.0), 120f64.ln(), ROUNDING);
        assert_close(ln_gamma(0.5), PI.sqrt().ln(), ROUNDING);
        assert_close(beta_pdf(0.6, 4.0, 3.0), 2.0736, ROUNDING);
        assert_close(gamma_pdf(3.0, 2.0, 2.0), 0.75 * (-1.5f64).exp(), ROUNDING);
        assert_close(student_pdf(2.0, 1.0), 1.0 / (5.0 * PI), ROUNDING);
    }

    #[test]
    fn students_t_matches_its_closed_forms_for_one_and_two_degrees() {
        for x in [-1e6, -3.0, -0.5, -1e-9, 0.0, 0.9, 1.0, 40.0f64] {
            assert_close(student_cdf(x, 1.0), 0.5 + x.atan() / PI, ROUNDING);
            assert_close(student_cdf(x, 2.0), 0.5 + x / (2.0 * (2.0 + x * x).sqrt()), ROUNDING);
        }
    }

    #[test]
    fn a_beta_with_large_parameters_matches_the_binomial_sum() {
        let (a, n) = (10_000, 19_999);
        for x in [0.49, 0.4999, 0.5, 0.503] {
            let term = |k| beta_pdf(x, f64::from(k + 1), f64::from(n - k + 1)) / f64::from(n + 1);
            assert_close(beta_cdf(x, 1e4, 1e4), (a..=n).map(term).sum(), 1e-9);
        }
    }

    #[test]
    fn a_poisson_law_whose_first_term_underflows_keeps_its_mass() {
        let below: f64 = (595_000..=604_800).map(|k| poisson_pmf(k, 604_800.0)).sum();
        // Ramanujan: P(N ≤ m) = 1/2 + (2/3) P(N = m), to within 1/m of the last term.
        let expected = 0.5 + 2.0 / 3.0 / (2.0 * PI * 604_800.0).sqrt();
        assert_close(below, expected, 1e-8);
        assert_close(poisson_cdf(604_800, 604_800.0), expected, 1e-8);
    }

    #[test]
    fn the_ends_of_the_support_give_limits() {
        for far in [1e30, 1e300, f64::INFINITY] {
            assert_eq!([-far, 0.0, far].map(|x| gamma_cdf(x, 2.5, 1.0)), [0.0, 0.0, 1.0]);
            assert_eq!([-far, 0.0, far].map(|x| gamma_tail(x, 2.5, 1.0)), [1.0, 1.0, 0.0]);
            assert_eq!([-far, 0.0, far].map(|x| gamma_pdf(x, 1.0, 0.5)), [0.0, 2.0, 0.0]);
            assert_eq!([-far, 0.0, 1.0, far].map(|x| beta_cdf(x, 0.5, 2.0)), [0.0, 0.0, 1.0, 1.0]);
            assert_eq!([-far, 0.0, 1.0, far].map(|x| beta_pdf(x, 1.0, 1.0)), [0.0, 1.0, 1.0, 0.0]);
            assert_eq!([-far, 0.0, far].map(|x| student_cdf(x, 30.0)), [0.0, 0.5, 1.0]);
        }
        assert_eq!((poisson_pmf(0, 0.0), poisson_pmf(1, 0.0), poisson_cdf(0, 0.0)), (1.0, 0.0, 1.0));
    }
}
