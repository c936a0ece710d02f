//! A price whose variance wanders, and what three ways of stepping it make of an option's value.

mod figures;
mod ladder;
mod readouts;
mod smile;
mod spec;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use super::pieces::{self, Trail};
use crate::finance::contract::Contract;
use crate::finance::exact_european::{self, law::ReturnLaw};
use crate::labs::{models, prelude::*};
use crate::math::lanes::{self, LANES, each_pair, pair, set_pair};
use crate::process::model::Model;
use crate::process::model::heston::Heston;
use crate::process::model::heston_paths::{HestonState, HestonStep};
use crate::random::block_stream::BlockStream;

pub const LAB: Entry = Entry::of::<HestonLab>();

const PATHS_SHOWN: usize = 20;

struct HestonLab {
    view: &'static str,
    model: Heston,
    option: Contract,
    steps: usize,
    trials: u64,
    step: HestonStep,
    law: ReturnLaw,
    exact: f64,
    /// None if the log return hardly varies.
    skewness: Option<f64>,
    price_range: (f64, f64),
    return_range: (f64, f64),
    /// Out-of-the-money options across the smile.
    quotes: Vec<Contract>,
    theory: OnceCell<figures::Theory>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Trial {
    prices: Vec<Point>,
    variances: Vec<Point>,
    /// The last step's draws, and the price and variance before and after it.
    normals: Point,
    uniform: f64,
    price: Point,
    variance: Point,
}

tally! {
    struct Tally {
        payoffs: Trace,
        prices: Moments,
        price_bins: Histogram,
        returns: Moments,
        return_bins: Histogram,
        /// What each return adds to the skewness, to first order: its mean has the skewness's error.
        influence: Moments,
        /// Each path's share of dates with no variance left.
        at_zero: Moments,
        quotes: Vec<Moments>,
        ladder: Option<ladder::Ladder>,
        shown: [First<Vec<Point>>; 2],
        latest: Latest<Trial>,
    }
}

impl Lab for HestonLab {
    const SPEC: Spec = spec::SPEC;

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (model, option, steps) =
            (models::heston(settings), market::contract(settings), settings.count("steps"));
        let (view, dt) = (settings.view(), option.maturity / steps as f64);
        let law =
            ReturnLaw::new(&models::checked(Model::Heston(model), dt)?, option.carry(), option.maturity);
        let [lowest, low, high, highest] = [0.001, 0.01, 0.99, 0.999].map(|p| law.quantile(p));
        let price = |log_return: f64| option.spot * log_return.exp();
        Ok(Self {
            view,
            model,
            option,
            steps,
            trials: settings.trials,
            step: HestonStep::new(model, option.carry(), dt),
            exact: exact_european::price_under(&option, &law),
            skewness: (law.deviation() > 1e-6).then(|| model.skewness(option.maturity, law.deviation())),
            price_range: pieces::padded(
                price(low.min(0.0)) * 0.97,
                price(highest.min(high + 0.3).max(0.0)) * 1.05,
            ),
            return_range: pieces::padded(
                lowest.max(low - 2.0 * law.deviation()),
                highest.max(law.mean() + 2.5 * law.deviation()),
            ),
            quotes: if view == "smile" {
                smile::quotes(&option, (low, high), smile::QUOTES)
            } else {
                Vec::new()
            },
            law,
            theory: OnceCell::new(),
        })
    }

    fn chunk_trials(&self) -> u64 {
        pieces::blocks_for_cost(2.0 * (self.steps as f64).max(64.0))
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let mut tally = Tally {
            payoffs: Trace::new(chunk.first),
            prices: Moments::default(),
            price_bins: Histogram::new(self.price_range.0, self.price_range.1, 40),
            returns: Moments::default(),
            return_bins: Histogram::new(self.return_range.0, self.return_range.1, 50),
            influence: Moments::default(),
            at_zero: Moments::default(),
            quotes: vec![Moments::default(); self.quotes.len()],
            ladder: (self.view == "bias").then(ladder::Ladder::default),
            shown: [(); 2].map(|()| First::new(PATHS_SHOWN, chunk.first)),
            latest: Latest::default(),
        };
        let [mut draws, mut ladder_draws] = [(); 2].map(|()| BlockStream::new(&mut chunk.stream));
        let mut trails = [(); 2].map(|()| Trail::new(self.option.maturity, self.steps, 260));
        for count in chunk.blocks(LANES) {
            // Prices are relative to the spot, so the log price is the log return.
            let (mut state, mut zeros, last) =
                (HestonState::new(1.0, self.model.v0), [0.0; LANES], count - 1);
            let mut before = (0.0, 0.0);
            let is_shown =
                tally.shown[0].has_room() || tally.prices.count() + count as u64 == chunk.count as u64;
            let [zero, one] = lanes::constants(&[0.0, 1.0]);
            for date in 0..=self.steps {
                if date > 0 {
                    before = (state.log_price[last], state.variance[last]);
                    self.step.advance(&mut draws, &mut state);
                    each_pair(|i| {
                        let more = pair(&zeros, i) + (pair(&state.variance, i).simd_le(zero) & one);
                        set_pair(&mut zeros, i, more);
                    });
                }
                if is_shown {
                    trails[0].note(date, &state.log_price);
                    trails[1].note(date, &state.variance);
                }
            }
            let prices = lanes::exp(&state.log_price).map(|growth| self.option.spot * growth);
            let payoffs = discounted_payoffs(&self.option, &prices);
            tally.payoffs.extend(&payoffs[..count]);
            tally.at_zero.extend(&zeros.map(|zeros| zeros / self.steps as f64)[..count]);
            self.count(&mut tally, &state.log_price, &prices, count);
            if let Some(ladder) = &mut tally.ladder {
                ladder.add(self, &mut ladder_draws, ladder::STEPS.len(), count);
            }
            if is_shown {
                let price = |log_return: f64| self.option.spot * log_return.exp();
                for lane in 0..count {
                    tally.shown[0].offer(|| trails[0].path(lane, &price));
                    tally.shown[1].offer(|| trails[1].path(lane, &|v| v));
                }
                tally.latest.set(Trial {
                    prices: trails[0].path(last, &price),
                    variances: trails[1].path(last, &|v| v),
                    normals: (state.z_variance[last], state.z_price[last]),
                    uniform: state.uniform[last],
                    price: (price(before.0), prices[last]),
                    variance: (before.1, state.variance[last]),
                });
            }
            for lane in 0..if chunk.recording() { count } else { 0 } {
                chunk.record(&[
                    ("final price", prices[lane]),
                    ("final variance", state.variance[lane]),
                    ("discounted payoff", payoffs[lane]),
                ]);
            }
        }
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let mut report = self.figures(tally);
        self.add_readouts(&mut report, tally);
        if let Some(trial) = tally.latest.get() {
            self.narrate(&mut report, trial);
        }
        Ok(report)
    }
}

fn discounted_payoffs(option: &Contract, prices: &lanes::Lanes) -> lanes::Lanes {
    let discount = option.discount();
    prices.map(|price| discount * option.payoff(price))
}

impl HestonLab {
    fn count(&self, tally: &mut Tally, returns: &lanes::Lanes, prices: &lanes::Lanes, count: usize) {
        tally.prices.extend(&prices[..count]);
        tally.price_bins.extend(&prices[..count]);
        tally.returns.extend(&returns[..count]);
        tally.return_bins.extend(&returns[..count]);
        if let Some(skewness) = self.skewness {
            let scores = returns.map(|x| (x - self.law.mean()) / self.law.deviation());
            tally.influence.extend(&scores.map(|z| z * (z * (z - 1.5 * skewness) - 3.0))[..count]);
        }
        for (payoffs, quote) in tally.quotes.iter_mut().zip(&self.quotes) {
            payoffs.extend(&discounted_payoffs(quote, prices)[..count]);
        }
    }
}
