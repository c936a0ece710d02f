//! The hedge along a block of paths at once: the tuned version of `ledger`.

use super::Hedge;
use crate::math::lanes::{self, LANES, Lanes, PAIRS, pair, set_pair};
use crate::process::path::PathBlock;

/// A hedge on fixed dates, with all that does not depend on the path worked out once.
#[derive(Clone, Debug)]
pub struct BlockHedge {
    hedge: Hedge,
    premium: f64,
    periods: Vec<Period>,
}

/// From one rebalance to the next. The delta is `scale * Φ(slope * (ln S - pivot))`.
#[derive(Clone, Copy, Debug)]
struct Period {
    start: usize,
    end: usize,
    scale: f64,
    slope: f64,
    pivot: f64,
    /// 1 + r dt.
    growth: f64,
    /// q dt.
    dividend: f64,
}

impl BlockHedge {
    /// For paths on `times`, rebalanced at time 0 and on every `every`-th date after it.
    pub fn new(hedge: Hedge, times: &[f64], every: usize) -> Self {
        let (option, last) = (hedge.option, times.len() - 1);
        let sign = option.kind.sign();
        let period = |start: usize| {
            let end = (start + every).min(last);
            let (dt, left) = (times[end] - times[start], option.maturity - times[start]);
            let deviation = hedge.hedge_vol * left.sqrt();
            Period {
                start,
                end,
                scale: sign * (-option.dividend * left).exp(),
                // With no volatility the delta is a step, which a vast but finite slope gives without a NaN.
                slope: sign / deviation.max(1e-150),
                pivot: option.strike.ln() - option.carry() * left - deviation * deviation / 2.0,
                growth: 1.0 + option.rate * dt,
                dividend: option.dividend * dt,
            }
        };
        Self { hedge, premium: hedge.premium(), periods: (0..last).step_by(every).map(period).collect() }
    }

    /// The final portfolio less the payoff, on each path. A delta is within 1e-10 of the ledger's.
    pub fn pnl(&self, paths: &PathBlock) -> Lanes {
        let (rows, cost) = (paths.log_prices(), self.hedge.cost);
        // The portfolio is cash + shares × price, so a move in the price needs no work.
        let (mut cash, mut prices) = ([self.premium; LANES], paths.prices(0));
        // The shares held are `held_scale × held`, and those wanted are `scale × wanted`.
        let (mut held, mut wanted, mut held_scale) = (&mut [0.0; LANES], &mut [0.0; LANES], 0.0);
        for &Period { start, end, scale, slope, pivot, growth, dividend } in &self.periods {
            lanes::normal_cdf_into(wanted, &rows[start], pivot, slope);
            if cost > 0.0 {
                for i in 0..PAIRS {
                    let traded = (scale * pair(wanted, i) - held_scale * pair(held, i)).abs();
                    let after_fee = pair(&cash, i) - cost * traded * pair(&prices, i);
                    set_pair(&mut cash, i, after_fee);
                }
            }
            // Sell the old shares and buy the new, then collect a period's interest and dividends.
            let (sold, bought) = (held_scale * growth, scale * (growth - dividend));
            lanes::follow_exp(&mut prices, &rows[start], &rows[end], |i, price| {
                let proceeds = (sold * pair(held, i) - bought * pair(wanted, i)) * price;
                let next_cash = pair(&cash, i) * growth + proceeds;
                set_pair(&mut cash, i, next_cash);
            });
            (held, wanted, held_scale) = (wanted, held, scale);
        }
        std::array::from_fn(|lane| {
            cash[lane] + held_scale * held[lane] * prices[lane] - self.hedge.option.payoff(prices[lane])
        })
    }
}
