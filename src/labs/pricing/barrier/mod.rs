//! Paths that die, or come alive, at a barrier: checked on dates, or always by way of the Brownian bridge.

mod figures;
mod readouts;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use super::pricer::{Batched, Contribution, Priced, Pricer, ValuedBlock};
use crate::finance::estimator::ControlVariate;
use crate::finance::exact_european;
use crate::finance::exact_path::{self, DiscreteBarrier};
use crate::finance::payoff::{Barrier, Bridged, European, Payoff, Schedule};
use crate::labs::{models::ModelName, prelude::*};
use crate::process::model::Model;
use crate::process::path::PathBlock;

pub const LAB: Entry = Entry::of::<BarrierLab>(&SPEC);

/// The schedules whose exact prices show the way to continuous monitoring.
const LADDER: [usize; 11] = [1, 2, 3, 4, 6, 9, 15, 25, 50, 100, 250];

struct BarrierLab {
    pricer: Pricer,
    barrier: Barrier,
    /// Present when the price is for continuous monitoring, or is compared with it.
    bridged: Option<Bridged>,
    continuous: bool,
    view: View,
    theory: OnceCell<Theory>,
}

/// All but the vanilla are known under GBM alone.
struct Theory {
    vanilla: f64,
    discrete: Option<DiscreteBarrier>,
    continuous: Option<f64>,
    continuous_survival: Vec<Point>,
    ladder: Vec<Point>,
}

/// What the barrier makes of a block of paths.
struct Watch {
    vanilla: Lanes,
    /// How many checks each path got through.
    passed: Lanes,
    /// The probability that it never reached the barrier: on the dates, where it is 0 or 1, and at any time.
    clear: [Lanes; 2],
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Trial {
    final_price: f64,
    hit_date: Option<usize>,
    clear: f64,
    contribution: Contribution,
}

/// A path as far as it was needed.
#[derive(Clone, Serialize, Deserialize)]
struct WatchedPath {
    points: Vec<Point>,
    steps: usize,
    hit: Option<Point>,
    /// The checked price that came nearest to the barrier, if any was checked.
    nearest: Option<f64>,
    /// The chance that it never reached the barrier, which is 0 or 1 on dates.
    clear: f64,
}

tally! {
    struct Tally(pricer: &Pricer, first: u64) {
        priced: Priced = Priced::empty(pricer, first),
        /// The option that pays when this one does not.
        twin: Batched = pricer.batched(),
        vanilla: Batched = pricer.batched(),
        hits: Batched = pricer.batched(),
        steps: Batched = pricer.batched(),
        /// On the dates and always: the knock-out, then the knock-in.
        compared: [[Batched; 2]; 2] = [(); 2].map(|()| [pricer.batched(), pricer.batched()]),
        /// The date of each path's first hit; beyond the range if it has none.
        hit_dates: Histogram = Histogram::of_integers(1.0, pricer.steps() as f64, 260),
    }
}

impl Lab for BarrierLab {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = WatchedPath;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (option, monitoring) = (market::contract!(settings), settings.monitoring);
        let schedule = match monitoring {
            Monitoring::Even => Schedule::even(option.maturity, settings.steps, settings.watch_expiry),
            Monitoring::Continuous => Schedule::even(option.maturity, settings.steps, true),
            Monitoring::Typed if settings.dates.is_empty() => {
                return Err(param::dates.refuse("Type at least one date, in years, such as 0.25, 0.5."));
            }
            Monitoring::Typed => {
                Schedule::typed(option.maturity, &settings.dates).map_err(param::dates.blame())?
            }
        };
        let times = schedule.times().to_vec();
        let dates =
            if monitoring == Monitoring::Typed { param::dates.untyped() } else { param::steps.untyped() };
        let model = settings
            .models
            .on_dates(settings.model, settings.vol, &times, settings.substeps)
            .map_err(|refusal| refusal.moved(param::steps, dates))?;
        let barrier = Barrier { option, style: settings.style, level: settings.barrier, schedule };
        let (continuous, comparing) =
            (monitoring == Monitoring::Continuous, settings.view == View::Monitoring);
        let bridged = match model {
            _ if !continuous && !comparing => None,
            Model::Gbm { vol } => Some(Bridged { barrier: barrier.clone(), vol }),
            Model::Merton { .. } | Model::Heston(_) | Model::VarianceGamma(_) => {
                let reason = "Continuous monitoring needs GBM: with jumps or a moving volatility, \
                              the price between two dates is no Brownian bridge.";
                let field = if continuous { param::monitoring.untyped() } else { param::model.untyped() };
                return Err(field.refuse(reason).offer("Use GBM", [param::model.to(ModelName::Gbm)]));
            }
        };
        let payoff: &dyn Payoff = bridged.as_ref().filter(|_| continuous).map_or(&barrier, |bridged| bridged);
        let vanilla = || {
            ControlVariate::new(European(option), exact_european::price(&option, &model) / option.discount())
        };
        let pricer = Pricer::new(
            (settings.method, settings.seed, settings.trials),
            (option, model),
            times,
            payoff,
            &vanilla,
        )?;
        Ok(Self { pricer, barrier, bridged, continuous, view: settings.view, theory: OnceCell::new() })
    }

    fn chunk_trials(&self) -> u64 {
        self.pricer.chunk_trials()
    }

    fn details_shown(&self) -> usize {
        self.pricer.paths_shown()
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (mut tally, mut pricing) =
            (Tally::empty(&self.pricer, chunk.first), self.pricer.start(&mut chunk.stream));
        for count in chunk.blocks() {
            let watch = self.watch(pricing.draw());
            let (passed, clear) = (&watch.passed, &watch.clear[usize::from(self.continuous)]);
            let payoffs = lanes::combine(&watch.vanilla, clear, |vanilla, clear| {
                vanilla * self.barrier.style.share(clear)
            });
            let block = pricing.value(payoffs, count);
            self.add(&mut tally, &block, &watch);
            let finals = LazyCell::new(|| block.paths.final_prices());
            chunk.trials.offer_each(count, |i| Trial {
                final_price: finals[i],
                hit_date: self.barrier.hit_date(passed[i]),
                clear: clear[i],
                contribution: block.contribution(i),
            });
            chunk.details.offer_each(count, |i| self.walk(&block.paths.path(i), passed[i], clear[i]));
        }
        tally
    }

    fn row(&self, trial: &Trial) -> Row {
        let hit_time = trial.hit_date.map_or(f64::NAN, |date| self.pricer.times()[date]);
        Row::of([("S", trial.final_price), ("first hit", hit_time), ("chance clear", trial.clear)])
            .and(trial.contribution.cells())
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let theory = self.theory.get_or_init(|| self.work_out_theory());
        let mut report = Report::new(Layout::MainAndSide);
        let survival = self.survival_figure(tally, theory);
        report.figures = match self.view {
            View::Monitoring => {
                vec![self.monitoring_figure(tally, theory), self.parity_table(tally), survival]
            }
            View::Paths => vec![
                self.path_figure(kept),
                survival,
                self.pricer.convergence_figure(&tally.priced, self.exact(theory)),
            ],
        };
        self.add_readouts(&mut report, tally, theory);
        self.add_notices(&mut report, theory);
        report.notices.extend(self.pricer.step_notice(&tally.priced));
        if let Some((trial, walk)) = kept.latest() {
            self.narrate(&mut report, walk);
            self.pricer.narrate(&mut report, &tally.priced, &trial.contribution);
        }
        Ok(report)
    }
}

impl BarrierLab {
    fn watch(&self, paths: &PathBlock) -> Watch {
        let (vanilla, passed) = (European(self.pricer.option).pay(paths), self.barrier.checks_passed(paths));
        let on_dates = passed.map(|passed| f64::from(self.barrier.hit_date(passed).is_none()));
        let always = self.bridged.as_ref().map_or(on_dates, |bridged| bridged.chance_clear(paths));
        Watch { vanilla, passed, clear: [on_dates, always] }
    }

    fn add(&self, tally: &mut Tally, block: &ValuedBlock, Watch { vanilla, passed, clear }: &Watch) {
        let (barrier, control_mean) = (&self.barrier, self.pricer.control_mean());
        // As its own control the vanilla is exact, so in and out still add up to it.
        let whole = lanes::combine(vanilla, block.weights, |vanilla, weight| {
            control_mean.unwrap_or(vanilla * weight)
        });
        tally.priced.add(block);
        tally.vanilla.add_weighted(block, &whole);
        tally.twin.add_weighted(block, &lanes::combine(&whole, block.values, |whole, value| whole - value));
        tally.hits.add(block, &clear[usize::from(self.continuous)].map(|clear| 1.0 - clear));
        tally.steps.add(block, &passed.map(|passed| barrier.steps_needed(passed) as f64));
        let dates = passed.map(|passed| barrier.hit_date(passed).map_or(f64::INFINITY, |date| date as f64));
        tally.hit_dates.extend(&dates[..block.count]);
        for ([out, knock_in], clear) in
            tally.compared.iter_mut().zip(clear).filter(|_| self.view == View::Monitoring)
        {
            out.add(block, &lanes::combine(vanilla, clear, |vanilla, clear| vanilla * clear));
            knock_in.add(block, &lanes::combine(vanilla, clear, |vanilla, clear| vanilla * (1.0 - clear)));
        }
    }

    fn walk(&self, prices: &[f64], passed: f64, clear: f64) -> WatchedPath {
        let (barrier, times) = (&self.barrier, self.pricer.times());
        let (steps, side) = (barrier.steps_needed(passed), barrier.style.side());
        let checked = prices[1..=barrier.schedule.checks()].iter().copied();
        WatchedPath {
            points: charts::path(times, &prices[..=steps]),
            steps,
            hit: barrier.hit_date(passed).map(|date| (times[date], prices[date])),
            nearest: checked
                .reduce(|nearest, price| if side * (price - nearest) > 0.0 { price } else { nearest }),
            clear,
        }
    }

    fn exact(&self, theory: &Theory) -> Option<f64> {
        if self.continuous {
            theory.continuous
        } else {
            theory.discrete.as_ref().map(|discrete| discrete.price)
        }
    }

    fn work_out_theory(&self) -> Theory {
        let (barrier, vol, maturity) = (&self.barrier, self.pricer.vol(), self.pricer.option.maturity);
        let survival = |vol| {
            let times = (0..=100).map(|i| maturity * (f64::from(i) / 100.0).powi(2));
            times.map(|time| (time, exact_path::continuous_survival(barrier, vol, time))).collect()
        };
        let watch_expiry = barrier.schedule.checks() == barrier.schedule.steps();
        let rung = |steps: &usize| {
            let schedule = Schedule::even(maturity, *steps, watch_expiry);
            let exact = exact_path::discrete_barrier(&Barrier { schedule, ..*barrier }, vol?)?;
            Some((*steps as f64, exact.price))
        };
        Theory {
            vanilla: exact_european::price(&barrier.option, &self.pricer.model),
            discrete: vol.and_then(|vol| exact_path::discrete_barrier(barrier, vol)),
            continuous: vol.map(|vol| exact_path::continuous_barrier(barrier, vol)),
            continuous_survival: vol.map_or(Vec::new(), survival),
            ladder: LADDER.iter().filter(|_| self.view == View::Monitoring).filter_map(rung).collect(),
        }
    }
}
