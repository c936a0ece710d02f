//! A block of paths, stepped to maturity.

use super::HestonLab;
use crate::labs::prelude::*;
use crate::process::{model::heston_paths::HestonState, trail::Trail};

pub struct Paths {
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
pub struct Path {
    pub prices: Vec<Point>,
    pub variances: Vec<Point>,
    /// The last step's draws, and the price and variance before and after it.
    pub normals: Point,
    pub uniform: f64,
    pub price: Point,
    pub variance: Point,
}

impl HestonLab {
    /// Only paths that `are_noted` can be drawn afterwards.
    pub(super) fn draw_paths(&self, draws: &mut dyn Draws, are_noted: bool) -> Paths {
        let (mut state, mut dates_at_zero) = (HestonState::new(1.0, self.model.v0), [0.0; LANES]);
        let mut trails = [(); 2].map(|()| Trail::new(self.option.maturity, self.steps, 260));
        let mut before_end = [state.log_price, state.variance];
        for date in 0..=self.steps {
            if date > 0 {
                self.step.advance(draws, &mut state);
                state.count_zero_variances(&mut dates_at_zero);
            }
            if are_noted {
                trails[0].note(date, &state.log_price);
                trails[1].note(date, &state.variance);
                if date + 1 == self.steps {
                    before_end = [state.log_price, state.variance];
                }
            }
        }
        let spot = self.option.spot;
        let prices = lanes::exp(&state.log_price).map(|growth| spot * growth);
        Paths { end: state, prices, dates_at_zero, spot, trails, before_end }
    }
}

impl Paths {
    pub fn path(&self, i: usize) -> Path {
        let price = |log_return: f64| self.spot * log_return.exp();
        Path {
            prices: self.trails[0].path(i, &price),
            variances: self.trails[1].path(i, &|v| v),
            normals: (self.end.z_variance[i], self.end.z_price[i]),
            uniform: self.end.uniform[i],
            price: (price(self.before_end[0][i]), self.prices[i]),
            variance: (self.before_end[1][i], self.end.variance[i]),
        }
    }
}
