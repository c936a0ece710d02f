//! Higham's nearest correlation matrix.
//!
//! Higham, "Computing the nearest correlation matrix: a problem from finance", 2002.

use super::{Matrix, spectral::Spectrum};

const MOST_ROUNDS: usize = 5000;

/// The correlation matrix at the least Frobenius distance from a symmetric matrix. None if the iteration does
/// not settle, which takes entries far outside [-1, 1].
///
/// It projects in turn on the matrices with no negative eigenvalue and on those with a unit diagonal.
/// Dykstra's correction takes back the previous first projection, without which the limit would be valid but
/// not nearest.
pub fn correlation(symmetric: &Matrix) -> Option<Matrix> {
    let n = symmetric.rows();
    let mut unit_diagonal = symmetric.clone();
    let mut correction = Matrix::zeros(n, n);
    for _ in 0..MOST_ROUNDS {
        let corrected = Matrix::from_fn(n, n, |i, j| unit_diagonal[(i, j)] - correction[(i, j)]);
        let valid = Spectrum::eigen(&corrected)?.factor().times_transpose();
        correction = Matrix::from_fn(n, n, |i, j| valid[(i, j)] - corrected[(i, j)]);
        unit_diagonal =
            Matrix::from_fn(n, n, |i, j| if i == j { 1.0 } else { valid[(i, j)].clamp(-1.0, 1.0) });
        if unit_diagonal.distance(&valid) < 1e-12 {
            return Some(unit_diagonal);
        }
    }
    None
}
