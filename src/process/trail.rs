//! Notes on a block of paths that is too long to keep whole.

use crate::math::lanes::Lanes;

/// A block of paths as it stood at evenly spread dates, the first and last among them.
pub struct Trail {
    steps: usize,
    stride: usize,
    horizon: f64,
    rows: Vec<(f64, Lanes)>,
}

impl Trail {
    /// Keeps about `most` dates.
    pub fn new(horizon: f64, steps: usize, most: usize) -> Self {
        Self { steps, stride: steps.div_ceil(most), horizon, rows: Vec::new() }
    }

    /// The dates that it would keep, and their times.
    pub fn dates(horizon: f64, steps: usize, most: usize) -> impl Iterator<Item = (usize, f64)> {
        let dates = (0..steps).step_by(steps.div_ceil(most)).chain([steps]);
        dates.map(move |date| (date, horizon * (date as f64 / steps as f64)))
    }

    /// Offers each date in turn, from 0.
    #[inline]
    pub fn note(&mut self, date: usize, row: &Lanes) {
        if date.is_multiple_of(self.stride) || date == self.steps {
            self.rows.push((self.horizon * (date as f64 / self.steps as f64), *row));
        }
    }

    /// One path as times and `shown` values.
    pub fn path(&self, lane: usize, shown: &dyn Fn(f64) -> f64) -> Vec<(f64, f64)> {
        self.rows.iter().map(|(time, row)| (*time, shown(row[lane]))).collect()
    }
}
