//! A block of Heston paths, stepped to the horizon with no record of the dates between, unless one is asked for.

use serde::{Deserialize, Serialize};

use super::heston_paths::{HestonState, HestonStep};
use crate::math::lanes::{self, LANES, Lanes};
use crate::process::trail::Trail;
use crate::random::draws::Draws;

pub struct HestonBlock {
    /// Its prices are relative to the spot, so a log price is a log return.
    pub end: HestonState,
    pub prices: Lanes,
    pub dates_at_zero: Lanes,
    spot: f64,
    /// Of the log price, then of the variance.
    trails: [Trail; 2],
    before_end: [Lanes; 2],
}

#[derive(Clone, Serialize, Deserialize)]
pub struct HestonPath {
    pub prices: Vec<(f64, f64)>,
    pub variances: Vec<(f64, f64)>,
    /// The last step's draws, and the price and variance before and after it.
    pub normals: (f64, f64),
    pub uniform: f64,
    pub price: (f64, f64),
    pub variance: (f64, f64),
}

impl HestonBlock {
    /// Only paths that `are_noted` can be read singly afterwards.
    pub fn draw(
        step: &HestonStep,
        (spot, horizon, steps): (f64, f64, usize),
        draws: &mut dyn Draws,
        are_noted: bool,
    ) -> Self {
        let (mut state, mut dates_at_zero) = (HestonState::new(1.0, step.model.v0), [0.0; LANES]);
        let mut trails = [(); 2].map(|()| Trail::new(horizon, steps, 260));
        let mut before_end = [state.log_price, state.variance];
        for date in 0..=steps {
            if date > 0 {
                step.advance(draws, &mut state);
                state.count_zero_variances(&mut dates_at_zero);
            }
            if are_noted {
                trails[0].note(date, &state.log_price);
                trails[1].note(date, &state.variance);
                if date + 1 == steps {
                    before_end = [state.log_price, state.variance];
                }
            }
        }

        let prices = lanes::exp(&state.log_price).map(|growth| spot * growth);
        Self { end: state, prices, dates_at_zero, spot, trails, before_end }
    }

    pub fn path(&self, i: usize) -> HestonPath {
        let price = |log_return: f64| self.spot * log_return.exp();
        HestonPath {
            prices: self.trails[0].path(i, &price),
            variances: self.trails[1].path(i, &|v| v),
            normals: (self.end.z_variance[i], self.end.z_price[i]),
            uniform: self.end.uniform[i],
            price: (price(self.before_end[0][i]), self.prices[i]),
            variance: (self.before_end[1][i], self.end.variance[i]),
        }
    }
}
