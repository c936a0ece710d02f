//! A price whose variance wanders, and what three ways of stepping it make of an option's value.

mod figures;
mod ladder;
mod readouts;
mod smile;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use super::path_figures;
use crate::finance::exact_european::{self, law::ReturnLaw};
use crate::labs::{models, prelude::*, step_bias::StepBias};
use crate::process::model::Model;
use crate::process::model::heston::Heston;
use crate::process::model::heston_block::{HestonBlock, HestonPath};
use crate::process::model::heston_paths::HestonStep;
use crate::process::path::even_times;

pub const LAB: Entry = Entry::of::<HestonLab>(&SPEC);

struct HestonLab {
    view: View,
    model: Heston,
    option: Contract,
    steps: usize,
    trials: u64,
    step: HestonStep,
    step_bias: Option<StepBias>,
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

/// A path at maturity.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Trial {
    price: f64,
    variance: f64,
    payoff: f64,
}

tally! {
    struct Tally(lab: &HestonLab, first: u64) {
        payoffs: Trace = Trace::new(first),
        prices: Moments,
        price_bins: Histogram = Histogram::over(lab.price_range, 40),
        returns: Moments,
        return_bins: Histogram = Histogram::over(lab.return_range, 50),
        /// What each return adds to the skewness, to first order: its mean has the skewness's error.
        influence: Moments,
        /// Each path's share of dates with no variance left.
        at_zero: Moments,
        quotes: Vec<Moments> = vec![Moments::default(); lab.quotes.len()],
        ladder: Option<ladder::SchemeLadder> = (lab.view == View::Bias).then(Default::default),
    }
}

impl Lab for HestonLab {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = HestonPath;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let Settings { view, steps, v0, kappa, theta, xi, rho, scheme, .. } = *settings;
        let model = Heston { v0, kappa, theta, xi, rho, scheme, substeps: 1 };
        let option = market::contract!(settings);
        let (dt, times) = (option.maturity / steps as f64, even_times(option.maturity, steps));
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
            step_bias: StepBias::of_path(&Model::Heston(model), &times, market::MAX_STEPS as usize)
                .map(StepBias::of_final_price),
            exact: exact_european::price_under(&option, &law),
            skewness: (law.deviation() > 1e-6).then(|| model.skewness(option.maturity, law.deviation())),
            price_range: path_figures::padded(
                price(low.min(0.0)) * 0.97,
                price(highest.min(high + 0.3).max(0.0)) * 1.05,
            ),
            return_range: path_figures::padded(
                lowest.max(low - 2.0 * law.deviation()),
                highest.max(law.mean() + 2.5 * law.deviation()),
            ),
            quotes: if view == View::Smile {
                smile::quotes(&option, (low, high), smile::QUOTES)
            } else {
                Vec::new()
            },
            law,
            theory: OnceCell::new(),
        })
    }

    fn chunk_trials(&self) -> u64 {
        blocks_for_cost(2.0 * (self.steps as f64).max(64.0))
    }

    fn details_shown(&self) -> usize {
        20
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let mut tally = Tally::empty(self, chunk.first);
        let extent = (self.option.spot, self.option.maturity, self.steps);
        let [mut draws, mut ladder_draws] = [(); 2].map(|()| BlockStream::new(&mut chunk.stream));
        for count in chunk.blocks() {
            let paths = HestonBlock::draw(&self.step, extent, &mut draws, chunk.details.wants_any_of(count));
            let payoffs = self.option.discounted_payoffs(&paths.prices);
            self.add(&mut tally, &paths, &payoffs, count);
            if let Some(ladder) = &mut tally.ladder {
                ladder.add(self, &mut ladder_draws, ladder::STEPS.len(), count);
            }
            let (prices, variances) = (&paths.prices, &paths.end.variance);
            chunk.trials.offer_each(count, |i| Trial {
                price: prices[i],
                variance: variances[i],
                payoff: payoffs[i],
            });
            chunk.details.offer_each(count, |i| paths.path(i));
        }
        tally
    }

    fn row(&self, &Trial { price, variance, payoff }: &Trial) -> Row {
        Row::of([("final price", price), ("final variance", variance), ("discounted payoff", payoff)])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let mut report = self.figures(tally, kept);
        self.add_readouts(&mut report, tally);
        if let Some(trial) = kept.details.latest() {
            self.narrate(&mut report, trial);
        }
        Ok(report)
    }
}

impl HestonLab {
    fn add(&self, tally: &mut Tally, paths: &HestonBlock, payoffs: &Lanes, count: usize) {
        let (prices, returns) = (&paths.prices, &paths.end.log_price);
        tally.payoffs.extend(&payoffs[..count]);
        tally.prices.extend(&prices[..count]);
        tally.price_bins.extend(&prices[..count]);
        tally.returns.extend(&returns[..count]);
        tally.return_bins.extend(&returns[..count]);
        tally.at_zero.extend(&paths.dates_at_zero.map(|dates| dates / self.steps as f64)[..count]);
        if let Some(skewness) = self.skewness {
            let scores = returns.map(|x| (x - self.law.mean()) / self.law.deviation());
            tally.influence.extend(&scores.map(|z| z * (z * (z - 1.5 * skewness) - 3.0))[..count]);
        }
        for (payoffs, quote) in tally.quotes.iter_mut().zip(&self.quotes) {
            payoffs.extend(&quote.discounted_payoffs(prices)[..count]);
        }
    }
}
