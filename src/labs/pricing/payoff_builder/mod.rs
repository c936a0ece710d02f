//! Any payoff that a formula can state, under any model, by any estimator.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use std::cell::{Cell as Slot, OnceCell};

use super::pieces::{Batched, Priced, Pricer};
use crate::finance::contract::{Contract, Kind};
use crate::finance::estimator::Control;
use crate::finance::exact_path;
use crate::finance::payoff::{Payoff, Summary, Typed};
use crate::labs::{models, prelude::*};
use crate::math::lanes::LANES;
use crate::process::path::{PathBlock, even_times};

pub const LAB: Entry = Entry::of::<PayoffBuilder>();

const POINTS_SHOWN: usize = 1500;

struct PayoffBuilder {
    pricer: Pricer,
    typed: Typed,
    view: &'static str,
    exact: OnceCell<Option<f64>>,
    payoff_range: OnceCell<(f64, f64)>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Trial {
    path: Vec<Point>,
    /// In the order of `Typed::used`.
    summaries: Vec<f64>,
    payoff: f64,
}

tally! {
    struct Tally {
        priced: Priced,
        paying: Batched,
        /// Of the discounted payoff less a rough price, squared: the plain variance, whatever method runs.
        squares: Batched,
        fault: First<String>,
        paths: First<Vec<Point>>,
        /// Final price and payoff.
        points: First<Point>,
        latest: Latest<Trial>,
    }
}

impl Lab for PayoffBuilder {
    const SPEC: Spec = spec::SPEC;

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let [spot, strike, rate, dividend, maturity] =
            ["spot", "strike", "rate", "dividend", "maturity"].map(|id| settings.number(id));
        // The formula alone says what is paid, so the kind plays no part.
        let option = Contract { kind: Kind::Call, spot, strike, rate, dividend, maturity };
        let steps = settings.count("steps");
        let model = models::read(settings, maturity / steps as f64)?;
        let typed = Typed::new(settings.text("payoff"), spot, strike);
        let typed = typed.map_err(|error| Refusal::new("payoff", error.to_string()))?;
        let payoff = |paths: &PathBlock| Typed::without_faults(typed.pay(paths));
        let control = || match typed.used() {
            [Summary::Arithmetic | Summary::Geometric, ..] => {
                let average = |paths: &PathBlock| Summary::Arithmetic.of(paths);
                Control::new(average, exact_path::expected_average(&option, steps))
            }
            _ => Control::final_price(option.forward()),
        };
        let pricer = Pricer::new(settings, (option, model), even_times(maturity, steps), &payoff, &control)?;
        Ok(Self {
            pricer,
            typed,
            view: settings.view(),
            exact: OnceCell::new(),
            payoff_range: OnceCell::new(),
        })
    }

    fn chunk_trials(&self) -> u64 {
        self.pricer.chunk_trials()
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let (pricer, typed) = (&self.pricer, &self.typed);
        let (mut paying, mut squares, mut fault) = (pricer.batched(), pricer.batched(), First::new(1, 0));
        let (mut paths, mut points) = (pricer.shown(chunk), First::new(POINTS_SHOWN, chunk.first));
        let mut latest = Latest::default();
        let (discount, rough) = (pricer.option.discount(), pricer.rough(None).0);
        let raw = Slot::new([0.0; LANES]);
        let payoff = |paths: &PathBlock| {
            raw.set(typed.pay(paths));
            Typed::without_faults(raw.get())
        };
        let priced = pricer.simulate(chunk, &payoff, &mut |chunk, block| {
            if fault.has_room() {
                let mut counted = raw.get().into_iter().take(block.count).enumerate();
                if let Some(message) = counted.find_map(|(lane, paid)| typed.fault(block.paths, lane, paid)) {
                    fault.offer(|| message);
                }
            }
            paying.add(block, &block.payoffs.map(|payoff| f64::from(payoff != 0.0)));
            squares.add(block, &block.payoffs.map(|payoff| (discount * payoff - rough).powi(2)));
            if !(points.has_room() || chunk.recording() || block.is_last) {
                return;
            }
            let last = block.paths.final_prices();
            let columns: Vec<_> =
                typed.used().iter().map(|summary| (summary.name(), summary.of(block.paths))).collect();
            let path = |lane| charts::path(pricer.times(), &block.paths.path(lane));
            for lane in 0..block.count {
                paths.offer(|| path(lane));
                points.offer(|| (last[lane], block.payoffs[lane]));
                if chunk.recording() {
                    let own: Vec<_> = columns.iter().map(|(name, values)| (*name, values[lane])).collect();
                    pricer.record(chunk, block, lane, &own);
                }
            }
            let lane = block.count - 1;
            let summaries = columns.iter().map(|(_, values)| values[lane]).collect();
            latest.set(Trial { path: path(lane), summaries, payoff: block.payoffs[lane] });
        });
        Tally { priced, paying, squares, fault, paths, points, latest }
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        if let Some(fault) = tally.fault.items().first() {
            return Err(Refusal::new("payoff", fault));
        }
        let pricer = &self.pricer;
        let exact = *self
            .exact
            .get_or_init(|| exact_path::typed(&self.typed, &pricer.option, &pricer.model, pricer.steps()));
        let mut report = Report::new(Layout::MainAndSide);
        let (diagram, convergence) = (self.diagram(tally), pricer.convergence_figure(&tally.priced, exact));
        report.figures = match self.view {
            "payoffs" => vec![diagram, pricer.payoff_figure(&tally.priced), convergence],
            _ => vec![self.path_figure(tally), diagram, convergence],
        };
        self.add_readouts(&mut report, tally, exact);
        if let Some(trial) = tally.latest.get() {
            report.step("walk", format!("ends at {}", format::number(trial.path[trial.path.len() - 1].1, 4)));
            let read = self
                .typed
                .used()
                .iter()
                .zip(&trial.summaries)
                .filter(|(summary, _)| **summary != Summary::Final);
            let read: Vec<_> = read
                .map(|(summary, &value)| format!("{} {}", summary.name(), format::number(value, 4)))
                .collect();
            if !read.is_empty() {
                report.step("read", read.join(", "));
            }
            pricer.narrate(&mut report, &tally.priced);
        }
        Ok(report)
    }
}

impl PayoffBuilder {
    /// Whether the payoff keeps growing on a path that soars.
    fn is_unbounded(&self) -> bool {
        let spot = self.pricer.option.spot;
        let soaring = |last: f64| self.typed.at([last, last / 2.0, last / 3.0, last, spot]).abs();
        soaring(1e12 * spot) > 1e3 * soaring(1e6 * spot)
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally, exact: Option<f64>) {
        let pricer = &self.pricer;
        pricer.add_price(report, &tally.priced, "Price", exact, self.is_unbounded());
        report.readout(
            Readout::estimate("chance_paid", "Paths that pay", tally.paying.estimate(1.0)).percent(),
        );

        let deviation = pricer.deviation_readout(&tally.priced);
        let own = deviation.value.map(|value| Estimate { value, se: deviation.se });
        report.readout(deviation);
        if !pricer.uses("plain") {
            let ratio = own.and_then(|own| self.variance_ratio(tally, own));
            report.readout(
                Readout::estimate("variance_ratio", "Variance ratio", ratio).note("plain ÷ this, per path"),
            );
        }
    }

    /// The two variances tend to err together, so adding their errors as if independent is on the safe side.
    fn variance_ratio(&self, tally: &Tally, deviation: Estimate) -> Option<Estimate> {
        let square = tally.squares.estimate(1.0)?;
        let plain = square.value - (tally.priced.estimate()?.value - self.pricer.rough(None).0).powi(2);
        let ratio = plain / deviation.value.powi(2);
        let relative_error = (square.se? / plain).hypot(2.0 * deviation.se? / deviation.value);
        (1e-12..1e12).contains(&ratio).then(|| Estimate::new(ratio, ratio * relative_error))
    }
}
