//! Paths that die, or come alive, at a barrier: checked on dates, or always by way of the Brownian bridge.

mod figures;
mod readouts;
mod spec;
#[cfg(test)]
mod tests;

use std::cell::{Cell as Slot, OnceCell};

use super::pieces::{Batched, Priced, Pricer};
use crate::finance::estimator::Control;
use crate::finance::exact_european;
use crate::finance::exact_path::{self, DiscreteBarrier};
use crate::finance::payoff::{Barrier, Bridged, European, Payoff, Schedule, Style};
use crate::labs::{models, prelude::*};
use crate::math::lanes::{LANES, Lanes};
use crate::process::model::Model;
use crate::process::path::PathBlock;

pub const LAB: Entry = Entry::of::<BarrierLab>();

/// The schedules whose exact prices show the way to continuous monitoring.
const LADDER: [usize; 11] = [1, 2, 3, 4, 6, 9, 15, 25, 50, 100, 250];

struct BarrierLab {
    pricer: Pricer,
    barrier: Barrier,
    /// Present when the price is for continuous monitoring, or is compared with it.
    bridged: Option<Bridged>,
    continuous: bool,
    comparing: bool,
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

/// A path as far as it was needed.
#[derive(Clone, Serialize, Deserialize)]
struct Walk {
    points: Vec<Point>,
    steps: usize,
    hit: Option<Point>,
    /// The checked price that came nearest to the barrier, if any was checked.
    nearest: Option<f64>,
    /// The chance that it never reached the barrier, which is 0 or 1 on dates.
    clear: f64,
}

tally! {
    struct Tally {
        priced: Priced,
        /// The option that pays when this one does not.
        twin: Batched,
        vanilla: Batched,
        hits: Batched,
        steps: Batched,
        /// On the dates and always: the knock-out, then the knock-in.
        compared: [[Batched; 2]; 2],
        /// The date of each path's first hit; beyond the range if it has none.
        hit_dates: Histogram,
        shown: First<Walk>,
        latest: Latest<Walk>,
    }
}

impl Lab for BarrierLab {
    const SPEC: Spec = spec::SPEC;

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (option, monitoring) = (market::contract(settings), settings.choice("monitoring"));
        let schedule = match monitoring {
            "typed" if settings.list("dates").is_empty() => {
                return Err(Refusal::new("dates", "Type at least one date, in years, such as 0.25, 0.5."));
            }
            "typed" => {
                Schedule::typed(option.maturity, settings.list("dates")).map_err(Refusal::of("dates"))?
            }
            _ => {
                let watch_expiry = monitoring == "continuous" || settings.switch("watch_expiry");
                Schedule::even(option.maturity, settings.count("steps"), watch_expiry)
            }
        };
        let times = schedule.times().to_vec();
        let longest_step = times.windows(2).fold(0.0, |longest: f64, pair| longest.max(pair[1] - pair[0]));
        let model = models::read(settings, longest_step).map_err(|refusal| match refusal.field {
            "steps" if monitoring == "typed" => Refusal { field: "dates", ..refusal },
            _ => refusal,
        })?;
        let style = match settings.choice("style") {
            "up-in" => Style::UpIn,
            "down-out" => Style::DownOut,
            "down-in" => Style::DownIn,
            _ => Style::UpOut,
        };
        let barrier = Barrier { option, style, level: settings.number("barrier"), schedule };
        let (continuous, comparing) = (monitoring == "continuous", settings.view() == "monitoring");
        let bridged = match model {
            _ if !continuous && !comparing => None,
            Model::Gbm { vol } => Some(Bridged { barrier: barrier.clone(), vol }),
            _ => {
                let reason = "Continuous monitoring needs GBM: with jumps or a moving volatility, \
                              the price between two dates is no Brownian bridge.";
                return Err(Refusal::new(if continuous { "monitoring" } else { "model" }, reason)
                    .offer("Use GBM", vec![("model", "gbm".into())]));
            }
        };
        let payoff: &dyn Payoff = bridged.as_ref().filter(|_| continuous).map_or(&barrier, |bridged| bridged);
        let vanilla =
            || Control::new(European(option), exact_european::price(&option, &model) / option.discount());
        let pricer = Pricer::new(settings, (option, model), times, payoff, &vanilla)?;
        Ok(Self { pricer, barrier, bridged, continuous, comparing, theory: OnceCell::new() })
    }

    fn chunk_trials(&self) -> u64 {
        self.pricer.chunk_trials()
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let (pricer, barrier, watch) = (&self.pricer, &self.barrier, usize::from(self.continuous));
        let [mut twin, mut vanilla, mut hits, mut steps] = [(); 4].map(|()| pricer.batched());
        let mut compared = [(); 2].map(|()| [pricer.batched(), pricer.batched()]);
        let mut hit_dates = Histogram::of_integers(1.0, pricer.steps() as f64, 260);
        let (mut shown, mut latest) = (pricer.shown(chunk), Latest::default());

        // Reading the paths is most of the work, so the payoff leaves what it read for the other tallies.
        let kept = Slot::new([[0.0; LANES]; 4]);
        let payoff = |paths: &PathBlock| -> Lanes {
            let (plain, passed) = (European(pricer.option).pay(paths), barrier.checks_passed(paths));
            let on_dates = passed.map(|passed| f64::from(barrier.hit_date(passed).is_none()));
            let clear =
                [on_dates, self.bridged.as_ref().map_or(on_dates, |bridged| bridged.chance_clear(paths))];
            kept.set([plain, passed, clear[0], clear[1]]);
            std::array::from_fn(|lane| plain[lane] * barrier.style.share(clear[watch][lane]))
        };
        let priced = pricer.simulate(chunk, &payoff, &mut |chunk, block| {
            let [plain, passed, clear @ ..] = kept.get();
            // As its own control the vanilla is exact, so in and out still add up to it.
            let whole: Lanes = std::array::from_fn(|lane| {
                pricer.control_mean().unwrap_or(plain[lane] * block.weights[lane])
            });
            vanilla.add_weighted(block, &whole);
            twin.add_weighted(block, &std::array::from_fn(|lane| whole[lane] - block.values[lane]));
            hits.add(block, &clear[watch].map(|clear| 1.0 - clear));
            steps.add(block, &passed.map(|passed| barrier.steps_needed(passed) as f64));
            let dates =
                passed.map(|passed| barrier.hit_date(passed).map_or(f64::INFINITY, |date| date as f64));
            hit_dates.extend(&dates[..block.count]);
            if self.comparing {
                for ([out, knock_in], clear) in compared.iter_mut().zip(&clear) {
                    out.add(block, &std::array::from_fn(|lane| plain[lane] * clear[lane]));
                    knock_in.add(block, &std::array::from_fn(|lane| plain[lane] * (1.0 - clear[lane])));
                }
            }
            let walk = |lane: usize| self.walk(&block.paths.path(lane), passed[lane], clear[watch][lane]);
            if shown.has_room() || chunk.recording() {
                let last = block.paths.final_prices();
                for lane in 0..block.count {
                    shown.offer(|| walk(lane));
                    let hit_time =
                        barrier.hit_date(passed[lane]).map_or(f64::NAN, |date| pricer.times()[date]);
                    let own =
                        [("S", last[lane]), ("first hit", hit_time), ("chance clear", clear[watch][lane])];
                    pricer.record(chunk, block, lane, &own);
                }
            }
            if block.is_last {
                latest.set(walk(block.count - 1));
            }
        });
        Tally { priced, twin, vanilla, hits, steps, compared, hit_dates, shown, latest }
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let theory = self.theory.get_or_init(|| self.work_out_theory());
        let mut report = Report::new(Layout::MainAndSide);
        let survival = self.survival_figure(tally, theory);
        report.figures = if self.comparing {
            vec![self.monitoring_figure(tally, theory), self.parity_table(tally), survival]
        } else {
            vec![
                self.path_figure(tally),
                survival,
                self.pricer.convergence_figure(&tally.priced, self.exact(theory)),
            ]
        };
        self.add_readouts(&mut report, tally, theory);
        self.add_notices(&mut report, theory);
        if let Some(walk) = tally.latest.get() {
            self.narrate(&mut report, walk);
            self.pricer.narrate(&mut report, &tally.priced);
        }
        Ok(report)
    }
}

impl BarrierLab {
    fn walk(&self, prices: &[f64], passed: f64, clear: f64) -> Walk {
        let (barrier, times) = (&self.barrier, self.pricer.times());
        let (steps, side) = (barrier.steps_needed(passed), barrier.style.side());
        let checked = prices[1..=barrier.schedule.checks()].iter().copied();
        Walk {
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
            ladder: LADDER.iter().filter(|_| self.comparing).filter_map(rung).collect(),
        }
    }
}
