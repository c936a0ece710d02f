//! The same option, sold on every date of a series and hedged to expiry.

use crate::finance::contract::Contract;
use crate::finance::hedging::{Hedge, Ledger};
use crate::stats::{estimate::Estimate, moments::Moments};

/// Each window's prices are scaled to start here, so that a P&L is a percentage of the starting price.
pub const START: f64 = 100.0;

#[derive(Clone, Copy)]
pub enum Implied {
    Fixed(f64),
    /// The volatility of this many returns up to the sale.
    Trailing(usize),
}

impl Implied {
    /// The first row on which an option can be sold.
    pub fn first_row(self) -> usize {
        if let Self::Trailing(returns) = self { returns } else { 0 }
    }
}

pub struct Windows {
    pub prices: Vec<f64>,
    pub log_returns: Vec<f64>,
    pub periods_a_year: f64,
    /// From the sale to expiry, a row apart.
    pub times: Vec<f64>,
    pub option: Contract,
    pub implied: Implied,
}

impl Windows {
    pub fn steps(&self) -> usize {
        self.times.len() - 1
    }

    pub fn count(&self) -> usize {
        self.prices.len() - self.steps() - self.implied.first_row()
    }

    /// The rows of a window's sale and expiry.
    pub fn rows(&self, window: usize) -> (usize, usize) {
        let sale = window + self.implied.first_row();
        (sale, sale + self.steps())
    }

    /// The volatility between two rows; none for a single return.
    pub fn vol(&self, (from, to): (usize, usize)) -> Option<f64> {
        Moments::of(&self.log_returns[from..to])
            .deviation()
            .map(|deviation| deviation * self.periods_a_year.sqrt())
    }

    pub fn hedge(&self, window: usize) -> Hedge {
        let implied_vol = match self.implied {
            Implied::Fixed(vol) => vol,
            Implied::Trailing(returns) => self.vol((window, window + returns)).unwrap_or(0.0),
        };
        Hedge::new(self.option, implied_vol)
    }

    pub fn ledger(&self, window: usize) -> Ledger {
        let (sale, expiry) = self.rows(window);
        let scaled: Vec<f64> =
            self.prices[sale..=expiry].iter().map(|price| START * (price / self.prices[sale])).collect();
        self.hedge(window).ledger(&self.times, &scaled)
    }

    /// The mean of consecutive windows' P&L. Neighbours share returns, so the error comes from the spread of
    /// means over stretches three times as long as that overlap. It takes three such stretches.
    pub fn mean(&self, pnls: &[f64]) -> Option<Estimate> {
        let mean = Moments::of(pnls).mean()?;
        let length = 3 * (self.steps() + self.implied.first_row());
        if pnls.len() < 3 * length {
            return Some(Estimate::new(mean, 0.0));
        }
        let mut sum: f64 = pnls[..length].iter().map(|pnl| pnl - mean).sum();
        let mut squares = sum * sum;
        for (entering, leaving) in pnls[length..].iter().zip(pnls) {
            sum += entering - leaving;
            squares += sum * sum;
        }
        let others = (pnls.len() - length) as f64;
        let se = (squares / (length as f64 * (others + 1.0) * others)).sqrt();
        // Overlapping stretches are worth half as many degrees of freedom again as separate ones.
        Some(Estimate::new(mean, se).allowing_for(1.0 + 1.5 * others / length as f64, 1.0))
    }
}
