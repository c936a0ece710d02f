//! Marsaglia's polar method: a point of the unit disc brings its own sine and cosine.
//!
//! Marsaglia and Bray, "A convenient method for generating normal variables", 1964.

use crate::math::lanes::{self, LANES, Lanes};

/// Two independent standard normals from two uniforms on (0, 1), or none if the point misses the disc,
/// as a share 1 - π/4 do.
#[inline]
pub fn transform(u1: f64, u2: f64) -> Option<(f64, f64)> {
    let (v1, v2) = (2.0 * u1 - 1.0, 2.0 * u2 - 1.0);
    let s = v1 * v1 + v2 * v2;
    (s > 0.0 && s < 1.0).then(|| {
        let stretch = (-2.0 * s.ln() / s).sqrt();
        (v1 * stretch, v2 * stretch)
    })
}

/// `transform` for a block of pairs. Outside the disc the logarithm is positive, so a miss is not a number.
#[inline]
pub fn transform_block(u1: &Lanes, u2: &Lanes) -> (Lanes, Lanes) {
    let (mut x, mut y) = (u1.map(|u| 2.0 * u - 1.0), u2.map(|u| 2.0 * u - 1.0));
    let s = lanes::combine(&x, &y, |v1, v2| v1 * v1 + v2 * v2);
    let ln = lanes::ln(&s);
    for lane in 0..LANES {
        let stretch = (-2.0 * ln[lane] / s[lane]).sqrt();
        (x[lane], y[lane]) = (stretch * x[lane], stretch * y[lane]);
    }
    (x, y)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::samplers::testing::assert_independent_normals;

    #[test]
    fn the_coordinates_are_independent_normals() {
        assert_independent_normals(transform);
    }

    #[test]
    fn the_centre_and_the_corners_are_rejected() {
        assert_eq!([transform(0.5, 0.5), transform(0.9, 0.9), transform(1.0, 0.5)], [None; 3]);
    }
}
