//! Cholesky's factor: the lower triangle L with L Lᵀ = Σ, found one entry at a time.

use super::{Matrix, dot};

/// A variable that keeps less than this share of its variance, once the earlier ones are known, is taken
/// to be a combination of them: the rest is rounding.
const LEAST_PIVOT: f64 = 1e-12;

/// Where the factorisation stopped: variable `row` has no variance left of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Breakdown {
    pub row: usize,
    /// What should have gone under the root: zero if Σ is singular, negative if it is impossible.
    pub pivot: f64,
    /// The entries found until then.
    pub partial: Matrix,
}

/// Reads only the lower triangle of the square matrix `sigma`.
pub fn factor(sigma: &Matrix) -> Result<Matrix, Breakdown> {
    let n = sigma.rows();
    let mut lower = Matrix::zeros(n, n);
    for i in 0..n {
        for j in 0..=i {
            // The part of this covariance that the first j normals do not explain.
            let rest = sigma[(i, j)] - dot(&lower.row(i)[..j], &lower.row(j)[..j]);
            lower[(i, j)] = if j < i {
                rest / lower[(j, j)]
            } else if rest > LEAST_PIVOT * sigma[(i, i)].abs() {
                rest.sqrt()
            } else {
                return Err(Breakdown { row: i, pivot: rest, partial: lower });
            };
        }
    }
    Ok(lower)
}

/// The same factor without roots, Σ = UᵀDU: the upper triangle U, with ones on its diagonal, and the diagonal
/// of D, which holds the variance of each variable given those before it.
pub fn unit_form(lower: &Matrix) -> (Matrix, Vec<f64>) {
    let n = lower.rows();
    let upper = Matrix::from_fn(n, n, |i, j| lower[(j, i)] / lower[(i, i)]);
    (upper, (0..n).map(|i| lower[(i, i)].powi(2)).collect())
}
