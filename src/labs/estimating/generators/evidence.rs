//! What is kept of one generator's numbers, to look at and to test.

use crate::labs::prelude::*;
use crate::stats::goodness::{ChiSquare, chi_square};

const PAIRS_SHOWN: usize = 2048;
/// Cells along each side of the line, the square and the cube.
pub const SIDE: usize = 16;
pub const TUPLES: [&str; 3] = ["singles", "pairs", "triples"];

tally! {
    pub struct Evidence {
        /// Successive pairs whose first member lies in the zoomed strip.
        pub pairs: First<Point>,
        /// The last numbers, up to three, oldest first.
        pub latest: Latest<Vec<f64>>,
        /// Counts in the cells of the line, the square and the cube. Tuples do not overlap, as the test requires.
        pub cells: [Vec<u64>; 3],
    }
}

impl Evidence {
    /// `before` holds the numbers just before the chunk, where they are known.
    pub fn of(numbers: &[f64], before: &[f64], first: u64, zoom: f64) -> Self {
        let strip_is_full = first as f64 > 2.0 * zoom * PAIRS_SHOWN as f64;
        let recent = [before, &numbers[numbers.len().saturating_sub(3)..]].concat();
        let mut evidence = Self {
            pairs: First::new(if strip_is_full { 0 } else { PAIRS_SHOWN }, 0),
            latest: Latest((!numbers.is_empty()).then(|| recent[recent.len().saturating_sub(3)..].to_vec())),
            cells: [1, 2, 3].map(|size| vec![0; SIDE.pow(size)]),
        };
        for pair in numbers.windows(2).filter(|pair| !strip_is_full && pair[0] * zoom < 1.0) {
            evidence.pairs.offer(|| (pair[0], pair[1]));
        }
        for (cells, size) in evidence.cells.iter_mut().zip(1..) {
            for tuple in numbers.chunks_exact(size) {
                cells[tuple.iter().fold(0, |cell, u| cell * SIDE + (u * SIDE as f64) as usize)] += 1;
            }
        }
        evidence
    }

    /// The chi-square tests of singles, pairs and triples.
    pub fn tests(&self) -> [Option<ChiSquare>; 3] {
        self.cells.each_ref().map(|cells| chi_square(cells, &vec![1.0 / cells.len() as f64; cells.len()]))
    }
}

/// Counts that are too even are no more random than counts that are too lumpy.
pub fn verdict(p_value: Option<f64>) -> &'static str {
    match p_value {
        None => "too few numbers yet",
        Some(..0.001) => "fails",
        Some(0.999..) => "fails: too even",
        Some(_) => "passes",
    }
}
