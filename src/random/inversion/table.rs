//! A discrete law: find the first row whose cumulative probability reaches U.

use super::Inversion;
use crate::math::typed_law::ProbabilityTable;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Found {
    pub row: usize,
    pub comparisons: usize,
}

/// Row by row from the top. The last row needs no comparison, since nothing else is left.
pub fn linear_search(cumulative: &[f64], u: f64) -> Found {
    let last = cumulative.len() - 1;
    let row = cumulative[..last].iter().position(|&entry| u <= entry).unwrap_or(last);
    Found { row, comparisons: last.min(row + 1) }
}

/// Each comparison halves the rows that remain.
#[inline]
pub fn binary_search(cumulative: &[f64], u: f64) -> Found {
    let (mut low, mut high, mut comparisons) = (0, cumulative.len() - 1, 0);
    while low < high {
        let middle = (low + high) / 2;
        if u <= cumulative[middle] {
            high = middle
        } else {
            low = middle + 1
        }
        comparisons += 1;
    }
    Found { row: low, comparisons }
}

impl Inversion for ProbabilityTable {
    fn quantile(&self, u: f64) -> f64 {
        self.values()[binary_search(self.cumulative(), u).row]
    }

    fn cdf(&self, x: f64) -> f64 {
        ProbabilityTable::cdf(self, x)
    }

    fn mean(&self) -> Option<f64> {
        Some(self.expectation(|row| self.values()[row]))
    }
}
