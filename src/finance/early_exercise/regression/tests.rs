use nalgebra::{DMatrix, DVector};

use super::*;
use crate::random::stream::Stream;
use crate::testing::assert_close;

const BASES: [Basis; 3] = [Basis::Powers, Basis::LogPowers, Basis::Laguerre];

/// The curve's degree and its values at the points, after checking those against the residuals.
fn fitted(basis: Basis, degree: usize, strike: f64, points: &[(f64, f64)]) -> (usize, Vec<f64>) {
    let (mut prices, mut values) = ([[f64::NAN; LANES]; 4], [[7.0; LANES]; 4]);
    for (i, &point) in points.iter().enumerate() {
        (prices.as_flattened_mut()[i], values.as_flattened_mut()[i]) = point;
    }
    let curve = Regression::new(basis, degree, strike).fit(&mut prices, &mut values, points.len()).unwrap();
    let found: Vec<f64> = points.iter().map(|&(price, _)| curve.at(&[price; LANES])[0]).collect();
    for ((found, point), residual) in found.iter().zip(points).zip(values.as_flattened()) {
        assert_close(found + residual, point.1, 1e-10 * strike);
    }
    (curve.degree(), found)
}

fn noisy_points(scale: f64) -> Vec<(f64, f64)> {
    let mut stream = Stream::new(1, 0);
    (0..150).map(|_| (scale * (0.5 + stream.uniform() / 2.0), scale * stream.uniform())).collect()
}

#[test]
fn every_basis_agrees_with_a_library_solution_in_its_textbook_functions() {
    let points = noisy_points(40.0);
    for basis in BASES {
        let design = DMatrix::from_fn(points.len(), 3, |row, k| {
            let (price, x) = (points[row].0, points[row].0 / 40.0);
            match basis {
                Basis::Powers => price.powi(k as i32),
                Basis::LogPowers => price.ln().powi(k as i32),
                Basis::Laguerre => (-x / 2.0).exp() * [1.0, 1.0 - x, 1.0 - 2.0 * x + x * x / 2.0][k],
            }
        });
        let q = design.qr().q();
        let projection = &q * q.tr_mul(&DVector::from_iterator(points.len(), points.iter().map(|p| p.1)));
        let (_, found) = fitted(basis, 2, 40.0, &points);
        found.iter().zip(&projection).for_each(|(&found, &expected)| assert_close(found, expected, 1e-9));
    }
}

#[test]
fn a_polynomial_of_degree_twenty_is_recovered_at_any_scale() {
    for scale in [1e-9, 1.0, 1e12] {
        let chebyshev = |price: f64| scale * (20.0 * (4.0 * price / scale - 3.0).acos()).cos();
        let points: Vec<_> =
            noisy_points(scale).iter().map(|&(price, _)| (price, chebyshev(price))).collect();
        let (degree, found) = fitted(Basis::Powers, 20, scale, &points);
        assert_eq!(degree, 20);
        found.iter().zip(&points).for_each(|(&found, point)| assert_close(found, point.1, 1e-9 * scale));
    }
}

#[test]
fn the_degree_stops_at_what_the_distinct_prices_can_tell() {
    for basis in BASES {
        assert!(Regression::new(basis, 3, 1.0).fit(&mut [[0.0; LANES]], &mut [[0.0; LANES]], 0).is_none());
        assert_eq!(fitted(basis, 5, 1.0, &[(0.9, 0.25)]), (0, vec![0.25]));
        assert_eq!(fitted(basis, 5, 1.0, &[(0.9, 0.25), (0.9, 0.75)]), (0, vec![0.5, 0.5]));
        let (degree, found) = fitted(basis, 5, 1.0, &[(0.7, 1.0), (0.7, 3.0), (0.9, 4.0), (0.9, 6.0)]);
        assert_eq!(degree, 1);
        found.iter().zip([2.0, 2.0, 5.0, 5.0]).for_each(|(&found, mean)| assert_close(found, mean, 1e-12));
    }
}
