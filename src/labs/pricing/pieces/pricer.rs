//! Any payoff under any model by any estimator, tallied as a price.

use super::{Batched, payoff_bins, price_window};
use crate::finance::contract::Contract;
use crate::finance::estimator::{Control, Estimator, Method};
use crate::finance::payoff::Payoff;
use crate::labs::prelude::*;
use crate::math::lanes::{LANES, Lanes};
use crate::process::model::Model;
use crate::process::path::{PathBlock, PathModel};
use crate::random::stream::Stream;

pub const METHOD: Param = Param::choice(
    "method",
    "Estimator",
    &[
        ("plain", "Plain"),
        ("antithetic", "Antithetic pairs"),
        ("control", "Control variate"),
        ("stratified", "Stratified"),
        ("latin", "Latin hypercube"),
        ("importance", "Importance sampling"),
        ("sobol", "Scrambled Sobol"),
    ],
)
.help("A way to reduce the variance")
.more();

const STRATA: usize = 64;
const SOBOL_POINTS: usize = 256;

/// The most steps, over all paths, that an estimator may take to complete one sample.
const MOST_BATCH_COST: f64 = 2e6;

pub struct Pricer {
    pub option: Contract,
    pub model: Model,
    pub trials: u64,
    pub(super) method: &'static str,
    pub(super) estimator: Estimator,
    pub(super) scale: Scale,
    paths: Box<dyn PathModel>,
    control_mean: Option<f64>,
}

/// What a pilot run says of the discounted values. It sets axes only, so the run's own trials never move them.
#[derive(Default)]
pub(super) struct Scale {
    pub mean: f64,
    pub deviation: f64,
    pub range: (f64, f64),
    /// The share of the values in the fullest bin.
    pub peak: f64,
}

tally! {
    pub struct Priced {
        pub paths: u64,
        pub paid: u64,
        /// Of the estimator's independent samples, discounted.
        pub samples: Trace,
        /// Of each path's discounted value.
        pub(super) values: Histogram,
        pub(super) latest: Latest<Outcome>,
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Outcome {
    pub payoff: f64,
    pub weight: f64,
    /// Weighted, corrected and discounted.
    pub value: f64,
}

/// A block of paths, of which the first `count` are trials. Only `samples` are discounted.
pub struct Counted<'a> {
    pub count: usize,
    /// Whether it holds the chunk's last trial.
    pub is_last: bool,
    pub paths: &'a PathBlock,
    pub payoffs: &'a Lanes,
    pub weights: &'a Lanes,
    /// The payoffs, weighted and corrected.
    pub values: &'a Lanes,
    /// The independent samples that these trials complete.
    pub samples: &'a [f64],
}

impl Pricer {
    /// For a lab that declares `METHOD`. `control` is asked for only if it is to be used.
    pub fn new(
        settings: &Settings,
        (option, model): (Contract, Model),
        times: Vec<f64>,
        payoff: &dyn Payoff,
        control: &dyn Fn() -> Control,
    ) -> Result<Self, Refusal> {
        let paths = model.paths(option.spot, option.carry(), times);
        let name = settings.choice("method");
        let method = match name {
            "antithetic" => Method::Antithetic,
            "control" => Method::Control { control: control(), beta: None },
            "stratified" => Method::Stratified { strata: STRATA },
            "latin" => Method::LatinHypercube { points: STRATA },
            "importance" => Method::Importance { shift: None },
            "sobol" => Method::Sobol { points: SOBOL_POINTS, bridge: true },
            _ => Method::Plain,
        };
        let refuse =
            |reason| Refusal::new("method", reason).offer("Use plain", vec![("method", "plain".into())]);
        let most_steps = (MOST_BATCH_COST / (SOBOL_POINTS as f64 * model.cost_per_step())) as usize;
        if !["plain", "antithetic"].contains(&name) && paths.times().len() - 1 > most_steps {
            let limit = format::count(most_steps as u64);
            return Err(refuse(format!("Under this model, this estimator takes at most {limit} dates.")));
        }
        let control_mean =
            if let Method::Control { control, .. } = &method { Some(control.mean()) } else { None };
        let estimator = Estimator::new(method, &*paths, payoff, settings.seed).map_err(refuse)?;
        let (trials, scale) = (settings.trials, Scale::default());
        let mut pricer = Self { option, model, trials, method: name, estimator, scale, paths, control_mean };
        pricer.scale = pricer.survey(payoff);
        Ok(pricer)
    }

    /// Paths apart from the run's. Their seed is fixed, so that a new seed moves the picture and not its frame.
    fn pilot(&self, payoff: &dyn Payoff, discounted: bool) -> Vec<f64> {
        let mut run = self.estimator.run(&*self.paths, payoff, &mut Stream::aside(0, 1));
        let (mut values, discount) = (Vec::new(), self.option.discount());
        for _ in 0..(1500.0 / self.path_cost()).clamp(1.0, 48.0) as usize {
            let block = run.next_block();
            values.extend(if discounted {
                block.values.map(|value| discount * value)
            } else {
                block.payoffs
            });
        }
        values
    }

    fn survey(&self, payoff: &dyn Payoff) -> Scale {
        let values = self.pilot(payoff, true);
        let (all, range) = (Moments::of(&values), self.bulk(&values));
        let mut histogram = payoff_bins(range);
        histogram.extend(&values);
        let peak = histogram.shares().into_iter().fold(0.0, f64::max);
        Scale { mean: all.mean().unwrap_or(0.0), deviation: all.deviation().unwrap_or(0.0), range, peak }
    }

    /// Where nearly all the payoffs lie, before any weight, control or discount.
    pub fn undiscounted_range(&self, payoff: &dyn Payoff) -> (f64, f64) {
        self.bulk(&self.pilot(payoff, false))
    }

    /// The range of the values, less any far tail of those that are not zero. It is never empty.
    fn bulk(&self, values: &[f64]) -> (f64, f64) {
        let (least, most) = values.iter().fold((f64::MAX, f64::MIN), |(a, b), &x| (a.min(x), b.max(x)));
        let paying = Moments::of(&values.iter().copied().filter(|&value| value != 0.0).collect::<Vec<_>>());
        let (centre, reach) = (paying.mean().unwrap_or(0.0), 4.0 * paying.deviation().unwrap_or(0.0));
        let low = if least == 0.0 { 0.0 } else { least.max(centre - reach) };
        let high = if most == 0.0 { 0.0 } else { most.min(centre + reach) };
        if high - low > 1e-9 * high.abs() {
            (low, high)
        } else if high == 0.0 {
            (0.0, self.option.spot / 10.0)
        } else {
            (2.0 * low.min(0.0), 2.0 * high.max(0.0))
        }
    }

    /// The undiscounted mean of the control, if there is one.
    pub fn control_mean(&self) -> Option<f64> {
        self.control_mean
    }

    pub fn times(&self) -> &[f64] {
        self.paths.times()
    }

    pub fn steps(&self) -> usize {
        self.times().len() - 1
    }

    /// The volatility, if the model is GBM, under which path-dependent options have exact values.
    pub fn vol(&self) -> Option<f64> {
        if let Model::Gbm { vol } = self.model { Some(vol) } else { None }
    }

    /// How many paths make one independent sample.
    pub fn batch(&self) -> usize {
        self.estimator.batch()
    }

    pub fn uses(&self, method: &str) -> bool {
        self.method == method
    }

    fn path_cost(&self) -> f64 {
        self.steps() as f64 * self.model.cost_per_step() + 8.0
    }

    pub fn chunk_trials(&self) -> u64 {
        // Long plain paths cost the least for each step, and their chunks would otherwise be too brief.
        let is_quick = self.uses("plain") && self.vol().is_some() && self.steps() > 128;
        let cost = self.path_cost() / if is_quick { 6.0 } else { 2.0 };
        trials_for_cost(cost).max(self.batch().max(LANES) as u64)
    }

    /// Where nearly all the final prices lie.
    pub fn window(&self, marks: &[f64]) -> (f64, f64) {
        self.scaled_window(1.0, marks)
    }

    /// A closer view, for a few dozen paths, which seldom reach the tails.
    pub fn path_window(&self, marks: &[f64]) -> (f64, f64) {
        self.scaled_window(0.75, marks)
    }

    fn scaled_window(&self, scale: f64, marks: &[f64]) -> (f64, f64) {
        let (mean, deviation) = self.model.log_return(self.option.carry(), self.option.maturity);
        price_window(self.option.spot, (mean + self.estimator.shift() * deviation, scale * deviation), marks)
    }

    /// Room for as many paths as a figure can show.
    pub fn shown<T>(&self, chunk: &Chunk) -> First<T> {
        First::new((7000 / self.times().len().min(400)).min(60), chunk.first)
    }

    pub fn batched(&self) -> Batched {
        Batched::new(self.batch())
    }

    /// Simulates a chunk, and shows each block to `each` for whatever else the lab tallies.
    pub fn simulate(
        &self,
        chunk: &mut Chunk,
        payoff: &dyn Payoff,
        each: &mut dyn FnMut(&mut Chunk, &Counted),
    ) -> Priced {
        let mut priced = Priced {
            paths: 0,
            paid: 0,
            samples: Trace::new(chunk.first / self.batch() as u64),
            values: payoff_bins(self.scale.range),
            latest: Latest::default(),
        };
        let mut run = self.estimator.run(&*self.paths, payoff, &mut chunk.stream).without_draws();
        let (discount, mut samples) = (self.option.discount(), Vec::new());
        for count in chunk.blocks(LANES) {
            let block = run.next_block();
            let (paths, payoffs, weights, values) =
                (&block.paths, &block.payoffs, &block.weights, &block.values);
            samples.clear();
            samples.extend(block.samples(count).iter().map(|sample| discount * sample));
            priced.paths += count as u64;
            priced.paid += payoffs[..count].iter().filter(|&&payoff| payoff != 0.0).count() as u64;
            priced.samples.extend(&samples);
            priced.values.extend(&values.map(|value| discount * value)[..count]);
            let last = count - 1;
            priced.latest.set(Outcome {
                payoff: payoffs[last],
                weight: weights[last],
                value: discount * values[last],
            });
            let is_last = priced.paths == chunk.count as u64;
            each(chunk, &Counted { count, is_last, paths, payoffs, weights, values, samples: &samples });
        }
        priced
    }

    /// Exports a trial: the lab's own columns, then its payoff and what it adds to the mean.
    pub fn record(&self, chunk: &mut Chunk, block: &Counted, lane: usize, own: &[(&str, f64)]) {
        let value = self.option.discount() * block.values[lane];
        let rest =
            [("payoff", block.payoffs[lane]), ("weight", block.weights[lane]), ("discounted value", value)];
        chunk.record(&[own, &rest].concat());
    }
}
