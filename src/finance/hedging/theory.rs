//! What can be said of the P&L without simulating.

use std::f64::consts::PI;

use super::Hedge;
use crate::finance::black_scholes;
use crate::math::normal;

impl Hedge {
    /// The exact mean P&L before trading costs, on `times`, when the stock is a geometric Brownian motion.
    /// The recursion is linear, so it carries over to means, and the mean of delta × price is a normal integral.
    pub fn mean_pnl(&self, times: &[f64], drift: f64, vol: f64) -> f64 {
        let option = &self.option;
        let (sign, mean_price) = (option.kind.sign(), |time: f64| option.spot * (drift * time).exp());
        let mut portfolio = self.premium();
        for pair in times.windows(2) {
            let (time, dt, left) = (pair[0], pair[1] - pair[0], option.maturity - pair[0]);
            let variance = vol * vol * time + self.hedge_vol.powi(2) * left;
            let moneyness = (mean_price(time) / option.strike).ln() + option.carry() * left + variance / 2.0;
            let d = if moneyness == 0.0 { 0.0 } else { moneyness / variance.sqrt() };
            let in_shares = sign * (-option.dividend * left).exp() * mean_price(time) * normal::cdf(sign * d);
            portfolio +=
                portfolio * option.rate * dt + in_shares * ((drift * dt).exp_m1() - option.carry() * dt);
        }
        let deviation = vol * option.maturity.sqrt();
        portfolio - black_scholes::black(option, mean_price(option.maturity), deviation) / option.discount()
    }

    /// The exact mean P&L before trading costs under any model, if the stock has no drift and its dividend
    /// pays for its financing. Trading is then a fair game, which adds nothing to the mean.
    pub fn fair_game_pnl(&self, times: &[f64], mean_payoff: f64) -> f64 {
        let growth: f64 = times.windows(2).map(|pair| 1.0 + self.option.rate * (pair[1] - pair[0])).product();
        self.premium() * growth - mean_payoff
    }

    /// Kamal and Derman's rule for the deviation of the P&L, √(π / 4 steps) × vega × vol. It is for an
    /// option near the money, hedged at the stock's true volatility.
    pub fn deviation_rule(&self, vol: f64, steps: usize) -> f64 {
        (PI / (4.0 * steps as f64)).sqrt() * black_scholes::vega(&self.option, vol) * vol
    }
}
