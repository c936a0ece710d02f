//! Any payoff that a formula can state, under any model, by any estimator.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use super::pricer::{Batched, Contribution, EstimatorName, Priced, Pricer};
use crate::finance::estimator::ControlVariate;
use crate::finance::exact_path;
use crate::finance::payoff::{Payoff, Summary, Typed, VARIABLES};
use crate::labs::prelude::*;
use crate::process::path::PathBlock;

pub const LAB: Entry = Entry::of::<PayoffBuilder>(&SPEC);

/// How many of the values that a formula reads fit in the narration, or as labels on a path.
const MOST_NAMED: usize = 4;

struct PayoffBuilder {
    pricer: Pricer,
    typed: Typed,
    /// The even dates, which leave out any that the formula adds.
    steps: usize,
    view: View,
    exact: OnceCell<Option<f64>>,
    payoff_range: OnceCell<(f64, f64)>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Trial {
    final_price: f64,
    /// In the order of `Typed::names`.
    read: Vec<f64>,
    contribution: Contribution,
}

tally! {
    struct Tally(pricer: &Pricer, first: u64) {
        priced: Priced = Priced::empty(pricer, first),
        paying: Batched = pricer.batched(),
        /// Of the discounted payoff less a rough price, squared: the plain variance, whatever method runs.
        squares: Batched = pricer.batched(),
        fault: First<String> = First::new(1, 0),
    }
}

impl Lab for PayoffBuilder {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = Vec<Point>;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let Settings { spot, strike, rate, dividend, maturity, steps, .. } = *settings;
        // The formula alone says what is paid, so the kind plays no part.
        let option = Contract { kind: Kind::Call, spot, strike, rate, dividend, maturity };

        let (typed, times) =
            Typed::on_dates(settings.payoff.clone(), &option, steps).map_err(param::payoff.blame())?;
        let model = settings.models.on_dates(settings.model, settings.vol, &times, settings.substeps)?;
        let payoff = |paths: &PathBlock| Typed::without_faults(typed.pay(paths));
        let mut pricer = Pricer::new(
            (settings.method, settings.seed, settings.trials),
            (option, model),
            times,
            &payoff,
            &|| control(&typed, &option, steps),
        )?;
        if let Some(period) = shortest_period(&typed, maturity) {
            pricer.step_bias = pricer.step_bias.take().map(|bias| bias.also_over(period, 1.0));
        }
        let (exact, payoff_range) = (OnceCell::new(), OnceCell::new());
        Ok(Self { pricer, typed, steps, view: settings.view, exact, payoff_range })
    }

    fn chunk_trials(&self) -> u64 {
        self.pricer.chunk_trials()
    }

    fn trials_shown(&self) -> usize {
        1500
    }

    fn details_shown(&self) -> usize {
        self.pricer.paths_shown()
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (pricer, typed) = (&self.pricer, &self.typed);
        let (mut tally, mut pricing) = (Tally::empty(pricer, chunk.first), pricer.start(&mut chunk.stream));
        let (discount, rough) = (pricer.option.discount(), pricer.rough(None).0);
        for count in chunk.blocks() {
            let paid = typed.pay(pricing.draw());
            let block = pricing.value(Typed::without_faults(paid), count);
            if tally.fault.has_room()
                && let Some(message) = (0..count).find_map(|i| typed.fault(block.paths, i, paid[i]))
            {
                tally.fault.offer(|| message);
            }
            tally.priced.add(&block);
            tally.paying.add(&block, &block.payoffs.map(|payoff| f64::from(payoff != 0.0)));
            tally.squares.add(&block, &block.payoffs.map(|payoff| (discount * payoff - rough).powi(2)));

            let finals = LazyCell::new(|| block.paths.final_prices());
            let read = LazyCell::new(|| typed.read(block.paths));
            chunk.trials.offer_each(count, |i| Trial {
                final_price: finals[i],
                read: lanes::column(&read, i),
                contribution: block.contribution(i),
            });
            chunk.details.offer_each(count, |i| charts::path(pricer.times(), &block.paths.path(i)));
        }
        tally
    }

    fn row(&self, trial: &Trial) -> Row {
        Row::of(self.typed.names().into_iter().zip(trial.read.iter().copied()))
            .and(trial.contribution.cells())
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        if let Some(fault) = tally.fault.items().first() {
            return Err(param::payoff.refuse(fault));
        }
        let pricer = &self.pricer;
        let exact = *self
            .exact
            .get_or_init(|| exact_path::dated(&self.typed, &pricer.option, &pricer.model, self.steps));
        let (mut report, latest) = (Report::new(Layout::MainAndSide), kept.trials.latest());
        let (diagram, convergence) = (self.diagram(kept), pricer.convergence_figure(&tally.priced, exact));
        report.figures = match self.view {
            View::Payoffs => vec![
                diagram,
                pricer.payoff_figure(&tally.priced, latest.map(|trial| trial.contribution)),
                convergence,
            ],
            View::Paths => vec![self.path_figure(kept), diagram, convergence],
        };
        self.add_readouts(&mut report, tally, exact);
        report.notices.extend(self.added_date_notice());
        if let Some((trial, path)) = kept.latest() {
            report.step("walk", format!("ends at {}", format::number(path[path.len() - 1].1, 4)));
            let read = self
                .typed
                .names()
                .into_iter()
                .zip(&trial.read)
                .filter(|(name, _)| *name != Summary::Final.name());
            let mut read: Vec<_> =
                read.map(|(name, &value)| format!("{name} {}", format::number(value, 4))).collect();
            if read.len() > MOST_NAMED {
                read.splice(MOST_NAMED.., ["…".into()]);
            }
            if !read.is_empty() {
                report.step("read", read.join(", "));
            }
            pricer.narrate(&mut report, &tally.priced, &trial.contribution);
        }
        Ok(report)
    }
}

/// The average if the formula reads one and not `S`, else the last price that it reads.
fn control(typed: &Typed, option: &Contract, steps: usize) -> ControlVariate {
    match (typed.used(), typed.dates().iter().max_by_key(|price| price.date)) {
        ([Summary::Arithmetic | Summary::Geometric, ..], _) => {
            let typed = typed.clone();
            let average = move |paths: &PathBlock| Summary::Arithmetic.of(&typed.on_even_dates(paths));
            ControlVariate::new(average, exact_path::expected_average(option, steps))
        }
        ([], Some(last)) => {
            let (date, mean) = (last.date, Contract { maturity: last.time, ..*option }.forward());
            ControlVariate::new(move |paths: &PathBlock| paths.prices(date), mean)
        }
        _ => ControlVariate::final_price(option.forward()),
    }
}

/// The least time from 0, or from one price that the formula reads, to the next. None if it reads the whole path.
fn shortest_period(typed: &Typed, maturity: f64) -> Option<f64> {
    let times = typed.price_times()?;
    Some(
        times
            .iter()
            .zip([0.0].iter().chain(&times))
            .fold(maturity, |least, (end, start)| least.min(end - start)),
    )
}

impl PayoffBuilder {
    /// An average or an extreme leaves out a date that the formula adds, so `S(t)` can even exceed `high`.
    fn added_date_notice(&self) -> Option<Notice> {
        let added = self.typed.added_date().filter(|_| self.typed.reads_every_date())?;
        let text = format!(
            "{} is simulated on its own date, between the {} even dates. Averages and extremes do not count it.",
            added.name,
            format::count(self.steps as u64),
        );
        let holds_all = |&steps: &usize| {
            let mut places = self.typed.dates().iter().map(|price| price.time / self.pricer.option.maturity);
            places.all(|share| (share - (share * steps as f64).round() / steps as f64).abs() < 1e-12)
        };
        let most = (market::MAX_STEPS as usize / self.pricer.model.substeps()).min(self.steps + 400);
        let notice = Notice::info("added-date", text);
        Some(match (self.steps..=most).find(holds_all) {
            Some(steps) => {
                notice.offer(&format!("Use {} dates", format::count(steps as u64)), [param::steps.to(steps)])
            }
            None => notice,
        })
    }

    /// Whether the payoff keeps growing on a path that soars.
    fn is_unbounded(&self) -> bool {
        let spot = self.pricer.option.spot;
        // It has soared by each of the formula's dates, or only after them.
        [true, false].into_iter().any(|early| {
            let soaring = |last: f64| {
                let mut point = self.typed.point([last, last / 2.0, last / 3.0, last, spot]);
                point[VARIABLES.len()..].fill(if early { last } else { spot });
                self.typed.formula().at(&point).abs()
            };
            soaring(1e12 * spot) > 1e3 * soaring(1e6 * spot)
        })
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally, exact: Option<f64>) {
        let pricer = &self.pricer;
        pricer.add_price(report, &tally.priced, "Price", exact, self.is_unbounded());
        report.notices.extend(pricer.step_notice(&tally.priced));
        let paying = Readout::estimate("chance_paid", "Paths that pay", tally.paying.estimate(1.0));
        report.readout(paying.percent().biased(!pricer.model.steps_exactly()));

        let deviation = pricer.deviation_readout(&tally.priced);
        let own = deviation.as_estimate();
        report.readout(deviation);
        if !pricer.uses(EstimatorName::Plain) {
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
        let own = deviation.through(&|deviation| deviation * deviation, 2.0 * deviation.value);
        Estimate { value: plain, ..square }.over(own).filter(|ratio| (1e-12..1e12).contains(&ratio.value))
    }
}
