//! Which matrices can be covariances, why the others cannot, and a factor for each that can.

use std::fmt;

use super::{Matrix, cholesky, nearest, spectral::Spectrum};
use crate::math::number::brief;

/// On the scale of correlations, a difference this small is rounding.
const ROUNDING: f64 = 1e-9;

/// Why a matrix is no covariance. Rows and columns count from 0 here and from 1 in the message.
#[derive(Clone, Debug, PartialEq)]
pub enum CovarianceFault {
    NotSquare {
        rows: usize,
        columns: usize,
    },
    NotFinite {
        row: usize,
        column: usize,
    },
    Asymmetric {
        row: usize,
        column: usize,
        entry: f64,
        mirror: f64,
    },
    NegativeVariance {
        row: usize,
        variance: f64,
    },
    DiagonalNotOne {
        row: usize,
        entry: f64,
    },
    /// A covariance larger than the product of the two deviations, `limit`.
    TooLarge {
        row: usize,
        column: usize,
        entry: f64,
        limit: f64,
    },
    /// Each pair is possible, but not all at once: the correlations have this negative eigenvalue.
    Impossible {
        eigenvalue: f64,
    },
    Unsettled,
}

impl fmt::Display for CovarianceFault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let cell = |row: usize, column: usize| format!("row {}, column {}", row + 1, column + 1);
        out.write_str(&match *self {
            Self::NotSquare { rows, columns } => {
                format!("The matrix is {rows} × {columns}, but it must have as many rows as columns.")
            }
            Self::NotFinite { row, column } => format!("The entry in {} is not finite.", cell(row, column)),
            Self::Asymmetric { row, column, entry, mirror } => format!(
                "The matrix is not symmetric: {} is {entry}, but {} is {mirror}.",
                cell(row, column),
                cell(column, row)
            ),
            Self::NegativeVariance { row, variance } => {
                format!("The entry in {} is {variance}, but a variance cannot be negative.", cell(row, row))
            }
            Self::DiagonalNotOne { row, entry } => format!(
                "The entry in {} is {entry}, but a variable's correlation with itself is 1.",
                cell(row, row)
            ),
            Self::TooLarge { row, column, entry, limit } => format!(
                "The entry in {} is {entry}, which is impossible: no correlation goes beyond ±1, so its size \
                 can be at most {}, the product of the two standard deviations.",
                cell(row, column),
                brief(limit)
            ),
            Self::Impossible { eigenvalue } => format!(
                "These correlations are impossible together: their matrix has the eigenvalue {}, so some mix of \
                 the variables would have a negative variance.",
                brief(format!("{eigenvalue:.1e}").parse().unwrap_or(eigenvalue))
            ),
            Self::Unsettled => "The eigenvalues of this matrix could not be found.".to_owned(),
        })
    }
}

/// A symmetric matrix with no negative eigenvalue. It may be singular.
#[derive(Clone, Debug)]
pub struct Covariance {
    matrix: Matrix,
    /// Of the correlations, so that no variable is judged by the units of another.
    spectrum: Spectrum,
}

impl Covariance {
    pub fn new(matrix: &Matrix) -> Result<Self, CovarianceFault> {
        let matrix = symmetric(matrix)?;
        for row in 0..matrix.rows {
            for column in row + 1..matrix.rows {
                let (entry, limit) = (matrix[(row, column)], scale(&matrix, row, column));
                if entry.abs() > limit * (1.0 + ROUNDING) {
                    return Err(CovarianceFault::TooLarge { row, column, entry, limit });
                }
            }
        }
        let spectrum = Spectrum::eigen(&correlations(&matrix)).ok_or(CovarianceFault::Unsettled)?;
        if spectrum.least() < -ROUNDING {
            return Err(CovarianceFault::Impossible { eigenvalue: spectrum.least() });
        }
        Ok(Self { matrix, spectrum })
    }

    /// As `new`, for a matrix that must also have ones on its diagonal.
    pub fn of_correlations(matrix: &Matrix) -> Result<Self, CovarianceFault> {
        match (0..matrix.rows.min(matrix.columns)).find(|&i| (matrix[(i, i)] - 1.0).abs() > ROUNDING) {
            Some(row) => Err(CovarianceFault::DiagonalNotOne { row, entry: matrix[(row, row)] }),
            None => Self::new(matrix),
        }
    }

    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// A matrix A with A Aᵀ = Σ: Cholesky's lower triangle, or the eigen factor if Σ is singular.
    pub fn factor(&self) -> Matrix {
        let lower = cholesky::factor(&self.matrix).ok();
        lower.filter(|lower| self.has_factor(lower)).unwrap_or_else(|| self.principal_factor(Spectrum::eigen))
    }

    /// V √Λ, from `Spectrum::eigen` or `Spectrum::singular`. Where the variances differ so much that the small
    /// ones drown in rounding, it is the factor of the correlations, scaled by the deviations.
    pub fn principal_factor(&self, decompose: fn(&Matrix) -> Option<Spectrum>) -> Matrix {
        let direct = decompose(&self.matrix).map(|spectrum| spectrum.factor());
        direct.filter(|factor| self.has_factor(factor)).unwrap_or_else(|| {
            let (n, unit) = (self.matrix.rows, self.spectrum.factor());
            Matrix::from_fn(n, n, |i, j| self.matrix[(i, i)].sqrt() * unit[(i, j)])
        })
    }

    fn has_factor(&self, factor: &Matrix) -> bool {
        let (product, sigma) = (factor.times_transpose(), &self.matrix);
        let agrees = |i, j| (product[(i, j)] - sigma[(i, j)]).abs() <= ROUNDING * scale(sigma, i, j);
        (0..sigma.rows).all(|i| (0..=i).all(|j| agrees(i, j)))
    }
}

/// The matrix with the same variances and the nearest possible correlations; none if its fault is another.
pub fn repaired(matrix: &Matrix) -> Option<Matrix> {
    let matrix = symmetric(matrix).ok()?;
    let nearest = nearest::correlation(&correlations(&matrix))?;
    let entry = |i, j| if i == j { matrix[(i, i)] } else { nearest[(i, j)] * scale(&matrix, i, j) };
    Some(Matrix::from_fn(matrix.rows, matrix.rows, entry))
}

/// Checks the shape and the diagonal, and removes any asymmetry that is only rounding.
fn symmetric(matrix: &Matrix) -> Result<Matrix, CovarianceFault> {
    let (n, columns) = (matrix.rows, matrix.columns);
    if n != columns || n == 0 {
        return Err(CovarianceFault::NotSquare { rows: n, columns });
    }
    if let Some(k) = matrix.entries.iter().position(|entry| !entry.is_finite()) {
        return Err(CovarianceFault::NotFinite { row: k / n, column: k % n });
    }
    if let Some(row) = (0..n).find(|&i| matrix[(i, i)] < 0.0) {
        return Err(CovarianceFault::NegativeVariance { row, variance: matrix[(row, row)] });
    }
    for row in 0..n {
        for column in row + 1..n {
            let (entry, mirror) = (matrix[(row, column)], matrix[(column, row)]);
            if (entry - mirror).abs() > ROUNDING * scale(matrix, row, column) {
                return Err(CovarianceFault::Asymmetric { row, column, entry, mirror });
            }
        }
    }
    Ok(Matrix::from_fn(n, n, |i, j| matrix[(i.max(j), i.min(j))]))
}

/// The product of two standard deviations.
fn scale(sigma: &Matrix, i: usize, j: usize) -> f64 {
    sigma[(i, i)].sqrt() * sigma[(j, j)].sqrt()
}

/// A constant counts as uncorrelated with everything.
fn correlations(sigma: &Matrix) -> Matrix {
    Matrix::from_fn(sigma.rows, sigma.rows, |i, j| match scale(sigma, i, j) {
        _ if i == j => 1.0,
        0.0 => 0.0,
        scale => sigma[(i, j)] / scale,
    })
}
