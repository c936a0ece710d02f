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
    /// The prices along a path that nothing random moves, if such a path can occur. They are kept because exp(ln S)
    /// is S only up to rounding, which would decide whether that path is at a strike or below it.
    noiseless: Vec<f64>,
}

impl PathBlock {
    /// For a model: sizes the block to `times`, starts every path at `spot`, and hands over the rows.
    pub fn start(&mut self, spot: f64, times: &[f64]) -> &mut [Lanes] {
        self.spot = spot;
        self.noiseless.clear();
        self.rows.resize(times.len(), [f64x2::ZERO; PAIRS]);
        self.rows[0] = [f64x2::splat(spot.ln()); PAIRS];
        bytemuck::cast_slice_mut(&mut self.rows)
    }

    /// For a model with no randomness: every path grows at exactly `drift`.
    pub fn make_certain(&mut self, drift: f64, times: &[f64]) {
        self.noiseless = times.iter().map(|time| self.spot * (drift * time).exp()).collect();
        for (row, price) in self.rows.iter_mut().zip(&self.noiseless) {
            *row = [f64x2::splat(price.ln()); PAIRS];
        }
    }

    /// For a model under which a path may stay at the spot.
    pub fn allow_standstill(&mut self) {
        self.noiseless = vec![self.spot; self.rows.len()];
    }

    /// The prices along the path that nothing random moves; none if there is no such path.
    pub fn noiseless(&self) -> &[f64] {
        &self.noiseless
    }

    /// The same paths, seen on these dates alone.
    pub fn on_dates(&self, dates: &[usize]) -> Self {
        let noiseless = dates.iter().filter_map(|&date| self.noiseless.get(date).copied()).collect();
        Self { spot: self.spot, rows: dates.iter().map(|&date| self.rows[date]).collect(), noiseless }
    }

    pub fn log_prices(&self) -> &[Lanes] {
        bytemuck::cast_slice(&self.rows)
    }

    pub fn prices(&self, date: usize) -> Lanes {
        exp_exactly(&self.log_prices()[date], self.noiseless.get(date..=date).unwrap_or_default())
    }

    pub fn final_prices(&self) -> Lanes {
        self.prices(self.rows.len() - 1)
    }

    /// The prices along one path, from exactly the spot at time 0.
    pub fn path(&self, lane: usize) -> Vec<f64> {
        let price = |(date, row): (usize, &Lanes)| match self.noiseless.get(date) {
            Some(&price) if price.ln() == row[lane] => price,
            _ if date == 0 => self.spot,
            _ => row[lane].exp(),
        };
        self.log_prices().iter().enumerate().map(price).collect()
    }
}

/// The exponential of each lane, which is exactly one of the `known` prices where it is that price's logarithm.
#[inline]
pub fn exp_exactly(logs: &Lanes, known: &[f64]) -> Lanes {
    if known.is_empty() {
        return lanes::exp(logs);
    }
    let mut prices = lanes::exp(logs);
    for &price in known {
        let log = price.ln();
        prices = lanes::combine(logs, &prices, |own, rounded| if own == log { price } else { rounded });
    }
    prices
}

/// Time 0 and `steps` equally spaced dates, the last of which is exactly `maturity`.
pub fn even_times(maturity: f64, steps: usize) -> Vec<f64> {
    (0..=steps).map(|i| maturity * (i as f64 / steps as f64)).collect()
}
