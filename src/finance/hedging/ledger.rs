//! The hedge along one path, written plainly and with its accounts kept.

use serde::{Deserialize, Serialize};

use super::Hedge;
use crate::finance::black_scholes;

/// The seller's books on one date, after that date's trade.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Books {
    pub time: f64,
    pub price: f64,
    /// The shares held. Nothing is traded at expiry.
    pub delta: f64,
    pub cash: f64,
    /// Cash and shares together.
    pub portfolio: f64,
    /// What the seller owes: the value at the implied volatility, and at expiry the payoff.
    pub option_value: f64,
    /// The sum so far of dollar gamma times (hedge_vol² dt - return²), with interest.
    pub gamma_sum: f64,
    /// The trading costs so far, with interest.
    pub costs: f64,
    /// The P&L that gamma accounts for: `gamma_sum` less `costs`, and what the gap between the implied and
    /// the hedge's volatility has earned. The P&L converges to it as the steps shrink.
    pub explained: f64,
}

impl Books {
    pub fn pnl(&self) -> f64 {
        self.portfolio - self.option_value
    }
}

/// One entry for each date, from the sale to expiry.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ledger {
    pub entries: Vec<Books>,
}

impl Ledger {
    pub fn at_expiry(&self) -> &Books {
        &self.entries[self.entries.len() - 1]
    }

    /// The final portfolio less the payoff.
    pub fn pnl(&self) -> f64 {
        self.at_expiry().pnl()
    }
}

impl Hedge {
    /// Hedges along one path. `times` rise from 0 to the option's maturity, not necessarily evenly,
    /// and `prices` start at its spot.
    pub fn ledger(&self, times: &[f64], prices: &[f64]) -> Ledger {
        debug_assert!(times.len() == prices.len() && times.len() > 1);
        let (r, q) = (self.option.rate, self.option.dividend);
        let mut entries = Vec::with_capacity(times.len());
        let mut portfolio = self.premium();
        let mut markup = portfolio - black_scholes::price(&self.option, self.hedge_vol);
        let (mut delta, mut gamma_sum, mut costs) = (0.0, 0.0, 0.0);

        for (date, (&time, &price)) in times.iter().zip(prices).enumerate() {
            let expired = date + 1 == times.len();
            let option = self.option_at(if expired { self.option.maturity } else { time }, price);
            if !expired {
                let wanted = black_scholes::delta(&option, self.hedge_vol);
                let fee = self.cost * (wanted - delta).abs() * price;
                (delta, portfolio, costs) = (wanted, portfolio - fee, costs + fee);
            }
            let cash = portfolio - delta * price;
            let option_value = black_scholes::price(&option, self.implied_vol);
            let unearned = option_value - black_scholes::price(&option, self.hedge_vol);
            entries.push(Books {
                time,
                price,
                delta,
                cash,
                portfolio,
                option_value,
                gamma_sum,
                costs,
                explained: markup - unearned + gamma_sum - costs,
            });
            if expired {
                break;
            }

            let (dt, change) = (times[date + 1] - time, prices[date + 1] - price);
            portfolio += cash * r * dt + delta * (change + q * price * dt);

            let growth = 1.0 + r * dt;
            let spare_variance = self.hedge_vol.powi(2) * dt - (change / price).powi(2);
            gamma_sum = gamma_sum * growth + self.dollar_gamma(time, price) * spare_variance;
            costs *= growth;
            markup *= growth;
        }
        Ledger { entries }
    }
}
