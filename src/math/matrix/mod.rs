//! Small dense matrices: how they are read, checked and factored.

pub mod cholesky;
pub mod covariance;
pub mod nearest;
mod reader;
pub mod spectral;

use std::ops::{Index, IndexMut};

pub use reader::{read, read_r};

/// Indexed by `(row, column)`, from 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    entries: Vec<f64>,
}

impl Matrix {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, entries: vec![0.0; rows * columns] }
    }

    pub fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut matrix = Self::zeros(rows, columns);
        for (k, slot) in matrix.entries.iter_mut().enumerate() {
            *slot = entry(k / columns, k % columns);
        }
        matrix
    }

    /// The rows must be equally long.
    pub fn from_rows(rows: &[impl AsRef<[f64]>]) -> Self {
        let columns = rows.first().map_or(0, |row| row.as_ref().len());
        Self::from_fn(rows.len(), columns, |i, j| rows[i].as_ref()[j])
    }

    pub fn to_rows(&self) -> Vec<Vec<f64>> {
        (0..self.rows).map(|i| self.row(i).to_vec()).collect()
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline]
    pub fn row(&self, i: usize) -> &[f64] {
        &self.entries[i * self.columns..][..self.columns]
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)])
    }

    /// A Aᵀ: the covariance of A Z, for independent standard normals Z.
    pub fn times_transpose(&self) -> Self {
        Self::from_fn(self.rows, self.rows, |i, j| dot(self.row(i), self.row(j)))
    }

    /// The root of the summed squares of the differences: the Frobenius distance.
    pub fn distance(&self, other: &Self) -> f64 {
        self.entries.iter().zip(&other.entries).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
    }
}

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &f64 {
        &self.row(i)[j]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut f64 {
        &mut self.entries[i * self.columns..][..self.columns][j]
    }
}

#[cfg(test)]
mod tests;
