//! Box and Muller's method: two uniforms become a radius and an angle, whose coordinates are normal.
//!
//! Box and Muller, "A note on the generation of random normal deviates", 1958.

use std::f64::consts::TAU;

use crate::math::lanes::{self, LANES, Lanes};

/// Two independent standard normals from two uniforms on (0, 1).
#[inline]
pub fn transform(u1: f64, u2: f64) -> (f64, f64) {
    let radius = (-2.0 * u1.ln()).sqrt();
    let (sin, cos) = (TAU * u2).sin_cos();
    (radius * cos, radius * sin)
}

/// `transform` for a block of pairs.
#[inline]
pub fn transform_block(u1: &Lanes, u2: &Lanes) -> (Lanes, Lanes) {
    let (ln, (mut y, mut x)) = (lanes::ln(u1), lanes::sin_cos_turns(u2));
    for lane in 0..LANES {
        let radius = (-2.0 * ln[lane]).sqrt();
        (x[lane], y[lane]) = (radius * x[lane], radius * y[lane]);
    }
    (x, y)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::samplers::testing::assert_independent_normals;
    use crate::random::stream::open_unit;
    use crate::testing::assert_close;

    #[test]
    fn the_coordinates_are_independent_normals() {
        assert_independent_normals(|u1, u2| Some(transform(u1, u2)));
    }

    #[test]
    fn the_extreme_uniforms_give_finite_draws() {
        let (least, greatest) = (open_unit(0), open_unit(u64::MAX));
        assert_close(transform(least, greatest).0, (106.0 * 2f64.ln()).sqrt(), 1e-12);
        assert_close(transform(greatest, least).0, f64::EPSILON.sqrt(), 1e-20);
    }
}
