//! Hastings' rational approximation to the normal quantile: one logarithm, one root and one division.

/// No quantile is further than this from the true one, for any uniform that a stream can give.
pub const GREATEST_ERROR: f64 = 0.003;

/// √(-2 ln tail), which is most of the way to the quantile already.
#[inline]
pub fn first_guess(u: f64) -> f64 {
    (-2.0 * u.min(1.0 - u).ln()).sqrt()
}

#[inline]
pub fn quantile(u: f64) -> f64 {
    let t = first_guess(u);
    let z = t - (2.30753 + 0.27061 * t) / (1.0 + 0.99229 * t + 0.04481 * t * t);
    if u < 0.5 { -z } else { z }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::normal;

    #[test]
    fn the_error_comes_close_to_its_bound_and_stays_below() {
        let errors = (-8200..=7000).map(|i| normal::cdf(f64::from(i) / 1000.0));
        let worst = errors.map(|u| (quantile(u) - normal::quantile(u)).abs()).fold(0.0, f64::max);
        assert!((0.9 * GREATEST_ERROR..GREATEST_ERROR).contains(&worst), "{worst}");
    }
}
