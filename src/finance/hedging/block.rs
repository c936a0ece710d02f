//! The hedge along a block of paths at once: the tuned version of `ledger`.

use wide::f64x2;

use super::Hedge;
use crate::math::lanes::{self, CdfTable, LANES, Lanes, PAIRS, pair, set_pair};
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
    /// 1 + (r - q) dt: the factor by which the price must rise for a share to break even.
    break_even: f64,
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
                break_even: 1.0 + option.carry() * dt,
            }
        };
        Self { hedge, premium: hedge.premium(), periods: (0..last).step_by(every).map(period).collect() }
    }

    /// The final portfolio less the payoff, on each path. A delta is within 1e-10 of the ledger's.
    pub fn pnl(&self, paths: &PathBlock) -> Lanes {
        let (rows, cdf) = (paths.log_prices(), CdfTable::get());
        let mut portfolios = [self.premium; LANES];
        let mut prices = lanes::exp(&rows[0]);
        let (mut deltas, mut held) = ([0.0; LANES], [0.0; LANES]);
        for period in &self.periods {
            let (now, next) = (&rows[period.start], lanes::exp(&rows[period.end]));
            let [scale, slope, pivot, growth, break_even] =
                [period.scale, period.slope, period.pivot, period.growth, period.break_even]
                    .map(f64x2::splat);
            for i in 0..PAIRS {
                set_pair(&mut deltas, i, scale * cdf.at(slope * (pair(now, i) - pivot)));
            }
            if self.hedge.cost > 0.0 {
                for i in 0..PAIRS {
                    let fee = (pair(&deltas, i) - pair(&held, i)).abs() * pair(&prices, i) * self.hedge.cost;
                    let after = pair(&portfolios, i) - fee;
                    set_pair(&mut portfolios, i, after);
                }
                held = deltas;
            }
            for i in 0..PAIRS {
                let gain = pair(&deltas, i) * (pair(&next, i) - pair(&prices, i) * break_even);
                let after = pair(&portfolios, i) * growth + gain;
                set_pair(&mut portfolios, i, after);
                set_pair(&mut prices, i, pair(&next, i));
            }
        }
        std::array::from_fn(|lane| portfolios[lane] - self.hedge.option.payoff(prices[lane]))
    }
}
