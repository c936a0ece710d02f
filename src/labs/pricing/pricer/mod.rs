//! Any payoff under any model by any estimator, tallied as a price.

mod batched;
pub mod payoffs;
mod pricing;
#[cfg(test)]
mod tests;
mod views;

pub use self::batched::Batched;
use self::payoffs::{payoff_bins, price_window};
pub use self::pricing::{Contribution, Priced, ValuedBlock};
pub use self::views::estimate_cell;
use crate::finance::estimator::{ControlVariate, Estimator, Technique};
use crate::finance::payoff::Payoff;
use crate::labs::{prelude::*, step_bias::StepBias};
use crate::process::model::Model;
use crate::process::path::PathModel;

choice!(EstimatorName {
    Plain: ("plain", "Plain"),
    Antithetic: ("antithetic", "Antithetic pairs"),
    Control: ("control", "Control variate"),
    Stratified: ("stratified", "Stratified"),
    Latin: ("latin", "Latin hypercube"),
    Importance: ("importance", "Importance sampling"),
    Sobol: ("sobol", "Scrambled Sobol")
});

pub const METHOD: Setting<EstimatorName> =
    Setting::choice("Estimator").help("A way to reduce the variance").more().shared_as("method");

const STRATA: usize = 64;
const SOBOL_POINTS: usize = 256;

/// The most steps, over all paths, that an estimator may take to complete one sample.
const MOST_BATCH_COST: f64 = 2e6;

pub struct Pricer {
    pub option: Contract,
    pub model: Model,
    pub trials: u64,
    pub step_bias: Option<StepBias>,
    method: EstimatorName,
    estimator: Estimator,
    scale: PilotScale,
    paths: Box<dyn PathModel>,
    control_mean: Option<f64>,
}

/// What a pilot run says of the discounted values. It sets axes only, so the run's own trials never move them.
#[derive(Default)]
struct PilotScale {
    mean: f64,
    deviation: f64,
    range: (f64, f64),
    /// The share of the values in the fullest bin.
    peak: f64,
}

impl Pricer {
    /// `control` is asked for only if it is to be used.
    pub fn new(
        (method, seed, trials): (EstimatorName, u64, u64),
        (option, model): (Contract, Model),
        times: Vec<f64>,
        payoff: &dyn Payoff,
        control: &dyn Fn() -> ControlVariate,
    ) -> Result<Self, Refusal> {
        let paths = model.paths(option.spot, option.carry(), times);
        let technique = match method {
            EstimatorName::Plain => Technique::Plain,
            EstimatorName::Antithetic => Technique::Antithetic,
            EstimatorName::Control => Technique::Control { control: control(), beta: None },
            EstimatorName::Stratified => Technique::Stratified { strata: STRATA },
            EstimatorName::Latin => Technique::LatinHypercube { points: STRATA },
            EstimatorName::Importance => Technique::Importance { shift: None },
            EstimatorName::Sobol => Technique::Sobol { points: SOBOL_POINTS, bridge: true },
        };
        let refuse =
            |reason| METHOD.id().refuse(reason).offer("Use plain", [METHOD.id().to(EstimatorName::Plain)]);
        let (substeps, is_limited) =
            (model.substeps(), ![EstimatorName::Plain, EstimatorName::Antithetic].contains(&method));
        let most_steps = match is_limited {
            true => MOST_BATCH_COST / (SOBOL_POINTS as f64 * model.cost_per_step() / substeps as f64),
            false => market::MAX_STEPS,
        } as usize;
        if is_limited && (paths.times().len() - 1) * substeps > most_steps {
            let limit = format::count(most_steps as u64);
            let counted =
                if substeps == 1 { "dates" } else { "steps, which are the dates times the substeps" };
            return Err(refuse(format!("Under this model, this estimator takes at most {limit} {counted}.")));
        }
        let step_bias = StepBias::of_path(&model, paths.times(), most_steps);
        let control_mean =
            if let Technique::Control { control, .. } = &technique { Some(control.mean()) } else { None };
        let estimator = Estimator::new(technique, &*paths, payoff, seed).map_err(refuse)?;
        let scale = PilotScale::default();
        let mut pricer =
            Self { option, model, trials, step_bias, method, estimator, scale, paths, control_mean };
        pricer.scale = pricer.survey(payoff);
        Ok(pricer)
    }

    /// Paths apart from the run's. Their seed is fixed, so that a new seed moves the picture and not its frame.
    fn pilot(&self, payoff: &dyn Payoff, discounted: bool) -> Vec<f64> {
        let mut run = self.estimator.run(&*self.paths, &mut Stream::aside(0, 1));
        let (mut values, discount) = (Vec::new(), self.option.discount());
        for _ in 0..(1500.0 / self.path_cost()).clamp(1.0, 48.0) as usize {
            let block = run.next_block(payoff);
            values.extend(if discounted {
                block.values.map(|value| discount * value)
            } else {
                block.payoffs
            });
        }
        values
    }

    fn survey(&self, payoff: &dyn Payoff) -> PilotScale {
        let values = self.pilot(payoff, true);
        let (all, range) = (Moments::of(&values), self.bulk(&values));
        let mut histogram = payoff_bins(range);
        histogram.extend(&values);
        let peak = histogram.shares().into_iter().fold(0.0, f64::max);
        PilotScale { mean: all.mean().unwrap_or(0.0), deviation: all.deviation().unwrap_or(0.0), range, peak }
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

    /// Warns where a stepped model's bias would show beside the error bar that the run will end with.
    pub fn step_notice(&self, priced: &Priced) -> Option<Notice> {
        let (bias, samples) = (self.step_bias.as_ref()?, priced.samples.moments());
        // A batch's paths cancel each other's noise, but not the bias. Nor do weights, and a tail feels it more.
        let mut gain = 1.0 + self.estimator.shift().powi(2);
        if samples.count() >= 16 && priced.paid > 0 {
            let deviation = samples.deviation().filter(|&deviation| deviation > 0.0)?;
            if self.batch() > 1 {
                gain = gain.max(self.scale.deviation / (deviation * (self.batch() as f64).sqrt()));
            }
        }
        bias.notice(1.0 / (gain * (self.trials as f64).sqrt()))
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

    pub fn uses(&self, method: EstimatorName) -> bool {
        self.method == method
    }

    fn path_cost(&self) -> f64 {
        self.steps() as f64 * self.model.cost_per_step() + 8.0
    }

    pub fn chunk_trials(&self) -> u64 {
        // Long plain paths cost the least for each step, and their chunks would otherwise be too brief.
        let is_quick = self.uses(EstimatorName::Plain) && self.vol().is_some() && self.steps() > 128;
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

    /// As many paths as a figure can show.
    pub fn paths_shown(&self) -> usize {
        (7000 / self.times().len().min(400)).min(60)
    }

    pub fn batched(&self) -> Batched {
        Batched::new(self.batch())
    }
}
