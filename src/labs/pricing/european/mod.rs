//! The simplest Monte Carlo price: draw final prices, average their payoffs, discount.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use super::pieces::{Batched, Priced, Pricer};
use crate::finance::contract::Kind;
use crate::finance::estimator::Control;
use crate::finance::exact_european::{self, law::ReturnLaw};
use crate::finance::exact_path;
use crate::finance::payoff::{European, Typed};
use crate::labs::{models, prelude::*};
use crate::process::path::even_times;

pub const LAB: Entry = Entry::of::<EuropeanLab>();

const MOST_RUNS: u64 = 100;
const BINS: usize = 44;

struct EuropeanLab {
    pricer: Pricer,
    /// With no trials in it yet.
    finals: Histogram,
    view: &'static str,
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

tally! {
    struct Tally {
        priced: Priced,
        finals: Histogram,
        paying: Batched,
        /// The first trials again, cut into small runs.
        runs: Vec<Moments>,
        latest: Latest<f64>,
    }
}

impl Lab for EuropeanLab {
    const SPEC: Spec = spec::SPEC;

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let option = market::contract(settings);
        let steps = if settings.choice("model") == "heston" { settings.count("steps") } else { 1 };
        let model = models::read(settings, option.maturity / steps as f64)?;
        let (times, stock) = (even_times(option.maturity, steps), || Control::final_price(option.forward()));
        let pricer = Pricer::new(settings, (option, model), times, &European(option), &stock)?;
        Ok(Self {
            run_samples: settings.count("run_size").div_ceil(pricer.batch()).max(2) as u64,
            finals: final_price_bins(&pricer),
            pricer,
            view: settings.view(),
            accuracy: settings.number("accuracy"),
            theory: OnceCell::new(),
        })
    }

    fn chunk_trials(&self) -> u64 {
        self.pricer.chunk_trials()
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let pricer = &self.pricer;
        let (mut finals, mut paying, mut latest) = (self.finals.clone(), pricer.batched(), Latest::default());
        let mut runs = vec![Moments::default(); MOST_RUNS as usize];
        let mut sample = chunk.first / pricer.batch() as u64;
        let priced = pricer.simulate(chunk, &European(pricer.option), &mut |chunk, block| {
            let prices = block.paths.final_prices();
            finals.extend(&prices[..block.count]);
            paying.add(block, &block.payoffs.map(|payoff| f64::from(payoff > 0.0)));
            latest.set(prices[block.count - 1]);
            let mut samples = block.samples;
            while !samples.is_empty() && sample < MOST_RUNS * self.run_samples {
                let room = (self.run_samples - sample % self.run_samples) as usize;
                let (now, rest) = samples.split_at(room.min(samples.len()));
                runs[(sample / self.run_samples) as usize].extend(now);
                (sample, samples) = (sample + now.len() as u64, rest);
            }
            if chunk.recording() {
                (0..block.count).for_each(|lane| pricer.record(chunk, block, lane, &[("S", prices[lane])]));
            }
        });
        Tally { priced, finals, paying, runs, latest }
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let (pricer, theory) = (&self.pricer, self.theory.get_or_init(|| self.work_out_theory()));
        let mut report = Report::new(Layout::MainAndSide);
        let convergence = pricer.convergence_figure(&tally.priced, Some(theory.price));
        report.figures = match self.view {
            "runs" => vec![self.runs_figure(tally, theory), self.runs_table(tally, theory), convergence],
            "accuracy" => vec![self.error_figure(tally, theory), self.accuracy_table(tally), convergence],
            _ => vec![self.finals_figure(tally, theory), pricer.payoff_figure(&tally.priced), convergence],
        };
        self.add_readouts(&mut report, tally, theory);
        if let Some(&last) = tally.latest.get() {
            self.narrate(&mut report, last);
            pricer.narrate(&mut report, &tally.priced);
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
    fn work_out_theory(&self) -> Theory {
        let Pricer { option, model, .. } = &self.pricer;
        let price = exact_european::price(option, model);
        let law = ReturnLaw::new(model, option.carry(), option.maturity);
        let square = if option.kind == Kind::Call { "max(S - K, 0)^2" } else { "max(K - S, 0)^2" };
        let square =
            Typed::new(square, option.spot, option.strike).ok().filter(|_| self.pricer.uses("plain"));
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
        needed.is_finite().then(|| Estimate::new(needed, needed * (spread / samples.count() as f64).sqrt()))
    }

    /// The small runs that have ended.
    fn finished_runs(&self, tally: &Tally) -> Vec<Estimate> {
        let finished = tally.runs.iter().filter(|run| run.count() == self.run_samples);
        finished.filter_map(Moments::mean_estimate).collect()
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
        let paying = Readout::estimate("chance_paid", "Paths that pay", tally.paying.estimate(1.0)).percent();
        let paying = paying.exact(theory.chance_paid).biased(!pricer.model.steps_exactly());
        report.readout(if self.view == "runs" { paying.minor() } else { paying });

        report.readout(pricer.deviation_readout(&tally.priced).exact(theory.deviation));

        let exact =
            theory.deviation.map(|deviation| (deviation / (self.accuracy * theory.price)).powi(2).ceil());
        let label = format!("Trials for {} error", format::percent(self.accuracy, 3));
        let needed = Readout::estimate("trials_needed", &label, self.trials_needed(tally, self.accuracy));
        report.readout(needed.exact(exact.filter(|exact| exact.is_finite())));

        if self.view == "runs" {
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
