//! Marsaglia's polar method: a point of the unit disc brings its own sine and cosine.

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
