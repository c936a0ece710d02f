//! The interface between models, which make price paths, and whatever reads them.

use crate::math::lanes::{self, LANES, Lanes};
use crate::random::draws::Draws;

/// A model of a price on a fixed list of dates.
pub trait PathModel {
    /// Time 0, then every date, in years.
    fn times(&self) -> &[f64];

    /// Overwrites `paths` with a new block.
    fn fill(&self, draws: &mut dyn Draws, paths: &mut PathBlock);
}

/// `LANES` price paths, stored date by date as log prices. Row 0 is time 0.
#[derive(Clone, Debug, Default)]
pub struct PathBlock {
    spot: f64,
    log_prices: Vec<Lanes>,
}

impl PathBlock {
    /// For a model: sizes the block to `times`, starts every path at `spot`, and hands over the rows.
    pub fn start(&mut self, spot: f64, times: &[f64]) -> &mut [Lanes] {
        self.spot = spot;
        self.log_prices.resize(times.len(), [0.0; LANES]);
        self.log_prices[0] = [spot.ln(); LANES];
        &mut self.log_prices
    }

    pub fn log_prices(&self) -> &[Lanes] {
        &self.log_prices
    }

    pub fn prices(&self, date: usize) -> Lanes {
        lanes::exp(&self.log_prices[date])
    }

    pub fn final_prices(&self) -> Lanes {
        self.prices(self.log_prices.len() - 1)
    }

    /// The prices along one path, from exactly the spot at time 0.
    pub fn path(&self, lane: usize) -> Vec<f64> {
        [self.spot].into_iter().chain(self.log_prices[1..].iter().map(|row| row[lane].exp())).collect()
    }
}

/// Time 0 and `steps` equally spaced dates, the last of which is exactly `maturity`.
pub fn even_times(maturity: f64, steps: usize) -> Vec<f64> {
    (0..=steps).map(|i| maturity * (i as f64 / steps as f64)).collect()
}
