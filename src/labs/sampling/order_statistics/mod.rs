//! The i-th smallest of n draws by three routes: one histogram, three costs.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use super::{comparison, notation};
use crate::labs::prelude::*;
use crate::random::samplers::law::{self, Law};
use crate::random::samplers::order_statistic::{Draw, OrderStatistic, Route};

pub const LAB: Entry = Entry::of::<OrderStatistics>(&SPEC);

const ROUTES: [Route; 3] = [Route::SortDraws, Route::SortUniforms, Route::Beta];
/// Below this, the squares in a tally would underflow.
const SMALLEST_SCALE: f64 = 1e-75;

struct OrderStatistics {
    statistic: OrderStatistic,
    /// Every trial takes all three routes; this one is drawn and narrated.
    route: Route,
    empty: Histogram,
    mean: OnceCell<Option<f64>>,
    second_reading: Option<Notice>,
}

/// The latest trial of one route.
struct RouteTrial<'a> {
    sorted: &'a [f64],
    value: f64,
    comparisons: u64,
}

tally! {
    struct RouteTally(lab: &OrderStatistics) {
        values: Moments,
        levels: Moments,
        comparisons: Moments,
        histogram: Histogram = lab.empty.clone(),
    }
}

type Tally = [RouteTally; 3];

impl Lab for OrderStatistics {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = [Draw; 3];
    /// What each route put in order.
    type Detail = [Vec<f64>; 3];

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let law = Law::read(&settings.law).map_err(param::law.blame())?;
        let (rank, size) = (settings.rank, settings.size);
        if rank > size {
            let message = format!("There is no rank {rank} among {size}. It must be from 1 to {size}.");
            return Err(param::rank.refuse(message).offer("Take the largest", [param::rank.to(size)]));
        }
        let statistic = OrderStatistic { law, rank, size };
        let (low, high) = (statistic.quantile(0.25), statistic.quantile(0.75));
        if high - low < 1e-11 * high.abs() || high.abs().max(low.abs()) < SMALLEST_SCALE {
            let near = format::number(if high.abs() < SMALLEST_SCALE { 0.0 } else { high }, 6);
            let message = format!(
                "Rank {rank} of {size} is always so near {near} that rounding would hide its distribution."
            );
            return Err(param::law.refuse(message));
        }
        let range = law::visible_range(&|u| statistic.quantile(u), law.support(), 0.0005);
        let empty = comparison::bins(range, 36);
        let second_reading = notation::second_reading(param::law, &settings.law);
        Ok(Self { statistic, route: settings.method, empty, mean: OnceCell::new(), second_reading })
    }

    fn chunk_trials(&self) -> u64 {
        let solved = matches!(self.statistic.law, Law::Gamma { .. } | Law::Beta { .. } | Law::Student { .. });
        trials_for_cost((self.statistic.size + 3) as f64 * if solved { 150.0 } else { 12.0 })
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (mut tally, mut sorted) = (ROUTES.map(|_| RouteTally::empty(self)), ROUTES.map(|_| Vec::new()));
        for _ in 0..chunk.count {
            let draws = ROUTES
                .map(|route| self.statistic.sample(route, &mut chunk.stream, &mut sorted[route as usize]));
            for (tally, draw) in tally.iter_mut().zip(draws) {
                tally.values.add(draw.value);
                tally.levels.add(self.statistic.law.cdf(draw.value));
                tally.comparisons.add(draw.comparisons as f64);
                tally.histogram.add(draw.value);
            }
            chunk.trials.offer(|| draws);
            chunk.details.offer(|| sorted.clone());
        }
        tally
    }

    fn row(&self, draws: &[Draw; 3]) -> Row {
        Row::of(ROUTES.map(|route| (route.label(), draws[route as usize].value)))
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let (statistic, chosen) = (&self.statistic, &tally[self.route as usize]);
        let latest = kept.latest().map(|(draws, sorted)| {
            let Draw { value, comparisons } = draws[self.route as usize];
            RouteTrial { sorted: &sorted[self.route as usize], value, comparisons }
        });
        let mut report = Report::new(Layout::MainAndSide);
        report.figure(self.route_figure(latest.as_ref()));
        report.figure(self.histogram_figure(tally, latest.as_ref()));
        report.figure(self.cost_table(tally));

        let mean = *self.mean.get_or_init(|| statistic.mean());
        report.readout(comparison::moment(1, &chosen.values, mean, statistic.tail_index()));
        let level = Readout::estimate("level", "Mean of F(X)", chosen.levels.mean_estimate());
        let rounded = self.share_rounded();
        report.readout(level.exact(statistic.level().mean()).biased(rounded > 0.01));
        if rounded > 0.01 {
            let text = format!(
                "About {} of the draws lie so near an end of the support that they round to it. This biases the mean of F(X).",
                format::percent(rounded, 2)
            );
            report.notice(Notice::warning("rounding", text));
        }
        report.notices.extend(self.second_reading.clone());
        let exact = if self.route == Route::Beta { 0.0 } else { statistic.mean_comparisons() };
        report.readout(
            Readout::estimate("comparisons", "Comparisons", chosen.comparisons.mean_estimate()).exact(exact),
        );
        report
            .readout(Readout::value("inversions", "Inversions", self.inversions(self.route) as f64).minor());
        report.readout(comparison::fit(&chosen.histogram, &|x| statistic.cdf(x)));
        if let Some(trial) = latest.as_ref() {
            self.narrate(&mut report, trial);
        }
        Ok(report)
    }
}

impl OrderStatistics {
    /// The probability that X is too near 0, or a beta's 1, for doubles to tell it from there.
    fn share_rounded(&self) -> f64 {
        match self.statistic.law {
            Law::Gamma { .. } => self.statistic.cdf(1e-300),
            Law::Beta { .. } => 1.0 - self.statistic.cdf(1.0 - 1e-14),
            Law::Uniform { .. }
            | Law::Exponential { .. }
            | Law::Normal { .. }
            | Law::Lognormal { .. }
            | Law::Student { .. }
            | Law::Cauchy { .. } => 0.0,
        }
    }

    fn inversions(&self, route: Route) -> usize {
        if route == Route::SortDraws { self.statistic.size } else { 1 }
    }

    fn narrate(&self, report: &mut Report, trial: &RouteTrial) {
        let (size, value) = (format::count(self.statistic.size as u64), format::number(trial.value, 4));
        let compared = format!("{} comparisons", format::count(trial.comparisons));
        match self.route {
            Route::SortDraws => {
                report.step("uniforms", format!("{size} drawn"));
                report.step("invert-all", format!("{size} inversions"));
                report.step("sort-draws", compared);
                report.outcome("take", value, Role::Sample);
            }
            Route::SortUniforms => {
                report.step("uniforms", format!("{size} drawn"));
                report.step("sort-uniforms", compared);
                report.step("level", format::number(trial.sorted[self.statistic.rank - 1], 4));
                report.outcome("invert", value, Role::Sample);
            }
            Route::Beta => {
                report.step("shape", self.statistic.level().to_string());
                report.step("beta", format::number(trial.sorted[0], 4));
                report.outcome("invert-beta", value, Role::Sample);
            }
        }
    }
}
