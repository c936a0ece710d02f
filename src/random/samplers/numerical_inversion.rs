//! Inversion without a formula: Newton's method on the CDF, whose slope is the density.

use crate::math::normal;

/// The search stays where exp(y) is finite.
const REACH: f64 = 700.0;

/// The y at which an increasing function reaches `level`, and how many times it was evaluated.
/// `value_and_slope` gives the function and its derivative. A step that would leave the interval known to hold
/// the answer halves that interval instead.
pub fn solve(value_and_slope: &dyn Fn(f64) -> (f64, f64), level: f64, start: f64) -> (f64, u32) {
    const MOST_STEPS: u32 = 200;
    let (mut low, mut high, mut y) = (-REACH, REACH, start);
    for steps in 1..MOST_STEPS {
        let (value, slope) = value_and_slope(y);
        let next = y - (value - level) / slope;
        // Each step squares the error, so after one this small only rounding is left.
        if (next - y).abs() < 1e-9 {
            return (next, steps);
        }
        (low, high) = if value < level { (y, high) } else { (low, y) };
        if high - low < 1e-12 {
            return (y, steps);
        }
        y = if low < next && next < high { next } else { 0.5 * (low + high) };
    }
    (y, MOST_STEPS)
}

/// The normal quantile of `u`, and the number of Newton steps that it took from 0.
pub fn normal_quantile(u: f64) -> (f64, u32) {
    // The lower tail is the one in which a CDF keeps its digits.
    let (z, steps) = solve(&|z| (normal::cdf(z), normal::pdf(z)), u.min(1.0 - u), 0.0);
    (if u > 0.5 { -z } else { z }, steps)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::stream::open_unit;
    use crate::testing::{assert_close, reference};

    #[test]
    fn newton_reaches_the_reference_for_every_uniform_a_stream_can_give() {
        for case in reference("normal_quantile").iter().filter(|case| case.input("p") > 1e-30) {
            assert_close(normal_quantile(case.input("p")).0, case.value(), case.tolerance() + 4e-15);
        }
        for u in [open_unit(0), open_unit(u64::MAX)] {
            assert_close(normal_quantile(u).0, normal::quantile(u), 1e-14);
        }
    }
}
