//! The principal axes of a symmetric matrix, by nalgebra's eigenvalue and singular value decompositions.

use nalgebra::{DMatrix, SVD, SymmetricEigen};

use super::Matrix;

/// A few passes per row are usual; the cap only rules out a hang.
const MOST_PASSES: usize = 10_000;

/// Values from the largest down, each with its unit vector in the same column of `vectors`.
#[derive(Clone, Debug)]
pub struct Spectrum {
    pub values: Vec<f64>,
    pub vectors: Matrix,
}

impl Spectrum {
    /// Σ = V Λ Vᵀ. None if the iteration does not settle.
    pub fn eigen(symmetric: &Matrix) -> Option<Self> {
        let found = SymmetricEigen::try_new(dense(symmetric)?, f64::EPSILON, MOST_PASSES)?;
        Some(Self::ordered(found.eigenvalues.as_slice(), &found.eigenvectors))
    }

    /// Σ = U S Vᵀ, keeping U and S. S holds the sizes of the eigenvalues, so it hides a negative one.
    pub fn singular(symmetric: &Matrix) -> Option<Self> {
        let found = SVD::try_new_unordered(dense(symmetric)?, true, false, 5.0 * f64::EPSILON, MOST_PASSES)?;
        Some(Self::ordered(found.singular_values.as_slice(), found.u.as_ref()?))
    }

    /// Fixes the order and signs that a solver is free to choose, so that a picture does not flip.
    fn ordered(values: &[f64], vectors: &DMatrix<f64>) -> Self {
        let n = values.len();
        let mut order: Vec<usize> = Vec::new();
        for k in 0..n {
            order.insert(order.partition_point(|&earlier| values[earlier] >= values[k]), k);
        }
        let sign = |k| (0..n).map(|i| vectors[(i, k)]).find(|v| v.abs() > 1e-8).map_or(1.0, f64::signum);
        Self {
            values: order.iter().map(|&k| values[k]).collect(),
            vectors: Matrix::from_fn(n, n, |i, j| sign(order[j]) * vectors[(i, order[j])]),
        }
    }

    pub fn least(&self) -> f64 {
        self.values.last().copied().unwrap_or(0.0)
    }

    /// V √Λ, with any negative value taken as zero.
    pub fn factor(&self) -> Matrix {
        let n = self.values.len();
        Matrix::from_fn(n, n, |i, j| self.vectors[(i, j)] * self.values[j].max(0.0).sqrt())
    }
}

fn dense(matrix: &Matrix) -> Option<DMatrix<f64>> {
    let usable = matrix.rows > 0 && matrix.entries.iter().all(|entry| entry.is_finite());
    usable.then(|| DMatrix::from_column_slice(matrix.rows, matrix.columns, &matrix.entries))
}
