//! The interface between models, which make price paths, and whatever reads them.

use wide::{bytemuck, f64x2};

use crate::math::lanes::{self, Lanes, PAIRS};
use crate::random::draws::Draws;

/// A model of a price on a fixed list of dates.
pub trait PathModel {
    /// Time 0, then every date, in years.
    fn times(&self) -> &[f64];

    /// How many equal steps, each with draws of its own, lead from one date to the next.
    fn substeps(&self) -> usize {
        1
    }

    /// Time 0, then the end of every such step.
    fn step_times(&self) -> Vec<f64> {
        let (times, substeps) = (self.times(), self.substeps());
        let mut ends = vec![times[0]];
        for pair in times.windows(2) {
            ends.extend(
                (0..substeps).rev().map(|left| pair[1] - (pair[1] - pair[0]) * left as f64 / substeps as f64),
            );
        }
        ends
    }

    /// Overwrites `paths` with a new block.
    fn fill(&self, draws: &mut dyn Draws, paths: &mut PathBlock);
}

/// `LANES` price paths, stored date by date as log prices. Row 0 is time 0.
#[derive(Clone, Debug, Default)]
pub struct PathBlock {
    spot: f64,
    /// As pairs, so that no SIMD load straddles two cache lines.
    rows: Vec<[f64x2; PAIRS]>,
}

impl PathBlock {
    /// For a model: sizes the block to `times`, starts every path at `spot`, and hands over the rows.
    pub fn start(&mut self, spot: f64, times: &[f64]) -> &mut [Lanes] {
        self.spot = spot;
        self.rows.resize(times.len(), [f64x2::ZERO; PAIRS]);
        self.rows[0] = [f64x2::splat(spot.ln()); PAIRS];
        bytemuck::cast_slice_mut(&mut self.rows)
    }

    pub fn log_prices(&self) -> &[Lanes] {
        bytemuck::cast_slice(&self.rows)
    }

    pub fn prices(&self, date: usize) -> Lanes {
        lanes::exp(&self.log_prices()[date])
    }

    pub fn final_prices(&self) -> Lanes {
        self.prices(self.rows.len() - 1)
    }

    /// The prices along one path, from exactly the spot at time 0.
    pub fn path(&self, lane: usize) -> Vec<f64> {
        [self.spot].into_iter().chain(self.log_prices()[1..].iter().map(|row| row[lane].exp())).collect()
    }
}

/// Time 0 and `steps` equally spaced dates, the last of which is exactly `maturity`.
pub fn even_times(maturity: f64, steps: usize) -> Vec<f64> {
    (0..=steps).map(|i| maturity * (i as f64 / steps as f64)).collect()
}
