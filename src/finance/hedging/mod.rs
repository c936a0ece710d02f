//! Selling an option and hedging its Black-Scholes delta.

mod block;
mod ledger;
#[cfg(test)]
mod tests;
mod theory;

pub use block::BlockHedge;
pub use ledger::{Books, Ledger};

use super::{black_scholes, contract::Contract};

/// A short option and the rule that hedges it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hedge {
    pub option: Contract,
    /// The volatility at which the option is sold.
    pub implied_vol: f64,
    /// The volatility at which its delta is computed.
    pub hedge_vol: f64,
    /// The share of each trade's value that is lost, from the first purchase to the last rebalance.
    pub cost: f64,
}

impl Hedge {
    /// Sold and hedged at one volatility, with free trading.
    pub fn new(option: Contract, implied_vol: f64) -> Self {
        Self { option, implied_vol, hedge_vol: implied_vol, cost: 0.0 }
    }

    pub fn premium(&self) -> f64 {
        black_scholes::price(&self.option, self.implied_vol)
    }

    /// S²Γ/2 at the hedge's volatility: what one unit of squared return costs the seller.
    pub fn dollar_gamma(&self, time: f64, price: f64) -> f64 {
        black_scholes::gamma(&self.option_at(time, price), self.hedge_vol) * price * price / 2.0
    }

    /// The option as it stands `time` years after the sale, with the stock at `price`.
    fn option_at(&self, time: f64, price: f64) -> Contract {
        Contract { spot: price, maturity: (self.option.maturity - time).max(0.0), ..self.option }
    }
}
