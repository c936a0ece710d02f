//! The simplest Monte Carlo price: draw final prices, average their payoffs, discount.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use super::pricer::{Batched, Contribution, EstimatorName, Priced, Pricer};
use crate::finance::estimator::ControlVariate;
use crate::finance::exact_european::{self, law::ReturnLaw};
use crate::finance::exact_path;
use crate::finance::payoff::{European, Typed};
use crate::labs::{models::ModelName, prelude::*, step_bias::StepBias};
use crate::process::path::even_times;
use crate::stats::estimate::Basis;

pub const LAB: Entry = Entry::of::<EuropeanLab>(&SPEC);

const MOST_RUNS: u64 = 100;
const BINS: usize = 44;

struct EuropeanLab {
    pricer: Pricer,
    /// With no trials in it yet.
    finals: Histogram,
    view: View,
    /// The independent samples in one small run.
    run_samples: u64,
    /// The standard error that is wanted, as a share of the price.
    accuracy: f64,
    theory: OnceCell<Theory>,
}

struct Theory {
    price: f64,
    /// Of one discounted payoff, under GBM and the plain estimator.
    deviation: Option<f64>,
    chance_paid: f64,
    density: Vec<Point>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Trial {
    final_price: f64,
    contribution: Contribution,
}

tally! {
    struct Tally(lab: &EuropeanLab, first: u64) {
        priced: Priced = Priced::empty(&lab.pricer, first),
        finals: Histogram = lab.finals.clone(),
        paying: Batched = lab.pricer.batched(),
        /// The first trials again, cut into small runs.
        runs: Vec<Moments> = vec![Moments::default(); MOST_RUNS as usize],
    }
}

impl Lab for EuropeanLab {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let option = market::contract!(settings);
        let steps = if settings.model == ModelName::Heston { settings.steps } else { 1 };
        let model = settings.models.model(settings.model, settings.vol, option.maturity / steps as f64)?;
        let (times, stock) =
            (even_times(option.maturity, steps), || ControlVariate::final_price(option.forward()));
        let mut pricer = Pricer::new(
            (settings.method, settings.seed, settings.trials),
            (option, model),
            times,
            &European(option),
            &stock,
        )?;
        pricer.step_bias = pricer.step_bias.take().map(StepBias::of_final_price);
        Ok(Self {
            run_samples: settings.run_size.div_ceil(pricer.batch()).max(2) as u64,
            finals: final_price_bins(&pricer),
            pricer,
            view: settings.view,
            accuracy: settings.accuracy,
            theory: OnceCell::new(),
        })
    }

    fn chunk_trials(&self) -> u64 {
        self.pricer.chunk_trials()
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (pricer, mut tally) = (&self.pricer, Tally::empty(self, chunk.first));
        let (mut pricing, mut earlier_samples) =
            (pricer.start(&mut chunk.stream), chunk.first / pricer.batch() as u64);
        for count in chunk.blocks() {
            let prices = pricing.draw().final_prices();
            let block = pricing.value(pricer.option.payoffs(&prices), count);
            tally.priced.add(&block);
            tally.finals.extend(&prices[..count]);
            tally.paying.add(&block, &block.payoffs.map(|payoff| f64::from(payoff > 0.0)));
            self.deal_to_runs(&mut tally.runs, block.samples, &mut earlier_samples);
            chunk
                .trials
                .offer_each(count, |i| Trial { final_price: prices[i], contribution: block.contribution(i) });
        }
        tally
    }

    fn row(&self, trial: &Trial) -> Row {
        Row::of([("S", trial.final_price)]).and(trial.contribution.cells())
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let (pricer, theory) = (&self.pricer, self.theory.get_or_init(|| self.work_out_theory()));
        let (mut report, latest) = (Report::new(Layout::MainAndSide), kept.trials.latest());
        let convergence = pricer.convergence_figure(&tally.priced, Some(theory.price));
        report.figures = match self.view {
            View::Runs => vec![self.runs_figure(tally, theory), self.runs_table(tally, theory), convergence],
            View::Accuracy => vec![self.error_figure(tally, theory), self.accuracy_table(tally), convergence],
            View::Prices => vec![
                self.finals_figure(tally, kept, theory),
                pricer.payoff_figure(&tally.priced, latest.map(|trial| trial.contribution)),
                convergence,
            ],
        };
        self.add_readouts(&mut report, tally, theory);
        if let Some(trial) = latest {
            self.narrate(&mut report, trial.final_price);
            pricer.narrate(&mut report, &tally.priced, &trial.contribution);
        }
        Ok(report)
    }
}

/// One edge falls on the strike, so each bar either pays or does not.
fn final_price_bins(pricer: &Pricer) -> Histogram {
    let Pricer { option, model, .. } = pricer;
    let mut marks = vec![option.strike];
    if pricer.vol().is_none() {
        // Crashes reach further down than the deviation suggests.
        let law = ReturnLaw::new(model, option.carry(), option.maturity);
        marks.push(option.spot * law.quantile(0.002).exp());
    }
    let (low, high) = pricer.window(&marks);
    let width = (high - low) / BINS as f64;
    let shift = if option.strike < high { (option.strike - low).rem_euclid(width) } else { 0.0 };
    Histogram::new(low + shift, high + shift, BINS)
}

impl EuropeanLab {
    /// Adds each sample to the small run that it falls in, and counts it among the `earlier`.
    fn deal_to_runs(&self, runs: &mut [Moments], mut samples: &[f64], earlier: &mut u64) {
        while !samples.is_empty() && *earlier < MOST_RUNS * self.run_samples {
            let room = (self.run_samples - *earlier % self.run_samples) as usize;
            let (now, rest) = samples.split_at(room.min(samples.len()));
            runs[(*earlier / self.run_samples) as usize].extend(now);
            (*earlier, samples) = (*earlier + now.len() as u64, rest);
        }
    }

    fn work_out_theory(&self) -> Theory {
        let Pricer { option, model, .. } = &self.pricer;
        let price = exact_european::price(option, model);
        let law = ReturnLaw::new(model, option.carry(), option.maturity);
        let square = if option.kind == Kind::Call { "max(S - K, 0)^2" } else { "max(K - S, 0)^2" };
        let square = Typed::new(square, option.spot, option.strike)
            .ok()
            .filter(|_| self.pricer.uses(EstimatorName::Plain));
        let square = square.and_then(|square| exact_path::typed(&square, option, model, 1));
        // Where the variance is lost in the rounding of the two moments, there is none to speak of.
        let variance = square.map(|square| option.discount() * square - price * price);
        let deviation = variance.filter(|&variance| variance > 1e-7 * price * price).map(f64::sqrt);
        let below = law.cdf((option.strike / option.spot).ln());
        let chance_paid = match option.kind {
            _ if price == 0.0 => 0.0,
            Kind::Call => 1.0 - below,
            Kind::Put => below,
        };
        let (low, high) = self.finals.range();
        Theory { price, deviation, chance_paid, density: law.price_density(option.spot, low, high, 3 * BINS) }
    }

    /// The trials that bring the standard error down to `accuracy` times the price: `(deviation / error)²`.
    fn trials_needed(&self, tally: &Tally, accuracy: f64) -> Option<Estimate> {
        let samples = tally.priced.samples.moments();
        let ratio =
            samples.deviation()? / samples.mean().filter(|&mean| mean > 0.0 && tally.priced.paid > 0)?;
        let needed = self.pricer.batch() as f64 * (ratio / accuracy).powi(2);
        // The delta method, on the logarithm of the variance over the squared mean.
        let spread = samples.kurtosis()? - 1.0 + 4.0 * ratio * (ratio - samples.skewness()?);
        let estimate = Estimate::new(needed, needed * (spread / samples.count() as f64).sqrt());
        needed.is_finite().then(|| self.pricer.of_squares(&tally.priced, samples.like_a_variance(estimate)))
    }

    /// The small runs that have ended, with the textbook interval, whose coverage is the lesson.
    fn finished_runs(&self, tally: &Tally) -> Vec<Estimate> {
        let finished = tally.runs.iter().filter(|run| run.count() == self.run_samples);
        finished.filter_map(Moments::textbook_mean).collect()
    }

    /// Independent paths of equal weight give a proportion, which has a better interval when the hits are few.
    fn share_paying(&self, tally: &Tally) -> Option<Estimate> {
        let (pricer, mean) = (&self.pricer, tally.paying.estimate(1.0)?);
        if pricer.uses(EstimatorName::Importance) {
            return Some(mean.withheld_if(pricer.misses_jumps(), Doubt::UnseenOutcomes));
        }
        let proportion = Estimate::proportion(tally.priced.paid, tally.priced.paths)?;
        let is_better = pricer.batch() == 1 && proportion.basis != Basis::Normal;
        Some(if is_better { Estimate { value: mean.value, ..proportion } } else { mean })
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally, theory: &Theory) {
        let pricer = &self.pricer;
        pricer.add_price(
            report,
            &tally.priced,
            "Price",
            Some(theory.price),
            pricer.option.kind == Kind::Call,
        );
        report.notices.extend(pricer.step_notice(&tally.priced));
        let paying = Readout::estimate("chance_paid", "Paths that pay", self.share_paying(tally)).percent();
        let paying = paying.exact(theory.chance_paid).biased(!pricer.model.steps_exactly());
        report.readout(if self.view == View::Runs { paying.minor() } else { paying });

        report.readout(pricer.deviation_readout(&tally.priced).exact(theory.deviation));

        let exact =
            theory.deviation.map(|deviation| (deviation / (self.accuracy * theory.price)).powi(2).ceil());
        let label = format!("Trials for {} error", format::percent(self.accuracy, 3));
        let needed = Readout::estimate("trials_needed", &label, self.trials_needed(tally, self.accuracy));
        report.readout(needed.exact(exact.filter(|exact| exact.is_finite())));

        if self.view == View::Runs {
            let runs = self.finished_runs(tally);
            let covering = runs.iter().filter(|run| run.covers(theory.price)).count();
            let share = Estimate::proportion(covering as u64, runs.len() as u64);
            let note = format!("{covering} of {}, against 95%", runs.len());
            report
                .readout(Readout::estimate("coverage", "Intervals that cover", share).percent().note(&note));
        }
    }

    fn narrate(&self, report: &mut Report, last: f64) {
        let Pricer { option, model, .. } = &self.pricer;
        let (mean, deviation) = model.log_return(option.carry(), option.maturity);
        if self.pricer.vol().is_some() && deviation > 1e-9 {
            report.step("normal", format::fixed(((last / option.spot).ln() - mean) / deviation, 3));
            report.step("lognormal", format::number(last, 4));
        } else {
            report.step("final", format::number(last, 4));
        }
    }
}
