//! The i-th smallest of n draws by three routes: one histogram, three costs.

mod figures;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use super::pieces;
use crate::labs::prelude::*;
use crate::random::samplers::law::{self, Law};
use crate::random::samplers::order_statistic::{OrderStatistic, Route};

pub const LAB: Entry = Entry::of::<OrderStatistics>();

const ROUTES: [Route; 3] = [Route::SortDraws, Route::SortUniforms, Route::Beta];
const METHODS: [(&str, &str); 3] =
    [("sort-draws", "Sort draws"), ("sort-uniforms", "Sort uniforms"), ("beta", "One beta")];

struct OrderStatistics {
    statistic: OrderStatistic,
    /// Every trial takes all three routes; this one is drawn and narrated.
    route: Route,
    empty: Histogram,
    mean: OnceCell<Option<f64>>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Trial {
    sorted: Vec<f64>,
    value: f64,
    comparisons: u64,
}

tally! {
    struct RouteTally {
        values: Moments,
        levels: Moments,
        comparisons: Moments,
        histogram: Histogram,
        latest: Latest<Trial>,
    }
}

type Tally = [RouteTally; 3];

impl Lab for OrderStatistics {
    const SPEC: Spec = Spec {
        id: "order-statistics",
        title: "Order statistics",
        blurb: "The i-th smallest of n draws, without making the n draws.",
        trial_name: "samples",
        trials: 30_000,
        params: &[&[
            Param::choice("method", "Route", &METHODS).display_only(),
            Param::whole("rank", "Rank", "3", 1.0, 1000.0)
                .slider(1.0, 30.0)
                .symbol("i")
                .help("1 is the smallest"),
            Param::whole("size", "Out of", "9", 1.0, 1000.0).log_slider(1.0, 300.0).symbol("n"),
            Param::text("law", "Law of one draw", "normal(0, 1)", 1).help(pieces::LAW_HELP),
        ]],
        presets: &[
            Preset::new("sort-draws", "Sort draws", &[]),
            Preset::new("sort-uniforms", "Sort uniforms", &[("method", "sort-uniforms")]),
            Preset::new("beta", "One beta", &[("method", "beta")]),
            Preset::new(
                "first-default",
                "First of 20 defaults",
                &[("law", "exponential(0.02)"), ("rank", "1"), ("size", "20")],
            ),
            Preset::new(
                "best-day",
                "Best of 250 days",
                &[("method", "beta"), ("rank", "250"), ("size", "250"), ("trials", "10000")],
            ),
        ],
    };

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let law = Law::read(settings.text("law")).map_err(Refusal::of("law"))?;
        let (rank, size) = (settings.count("rank"), settings.count("size"));
        if rank > size {
            let message = format!("There is no rank {rank} among {size}. It must be from 1 to {size}.");
            return Err(
                Refusal::new("rank", message).offer("Take the largest", vec![("rank", size.to_string())])
            );
        }
        let statistic = OrderStatistic { law, rank, size };
        let (low, high) = (statistic.quantile(0.25), statistic.quantile(0.75));
        if high - low < 1e-11 * high.abs() {
            let near = format::number(high, 6);
            let message =
                format!("Rank {rank} of {size} is always so near {near} that rounding would hide its law.");
            return Err(Refusal::new("law", message));
        }
        let route = ROUTES[METHODS.iter().position(|(id, _)| *id == settings.choice("method")).unwrap_or(0)];
        let range = law::visible_range(&|u| statistic.quantile(u), law.support(), 0.0005);
        Ok(Self { statistic, route, empty: pieces::bins(range, 36), mean: OnceCell::new() })
    }

    fn chunk_trials(&self) -> u64 {
        let solved = matches!(self.statistic.law, Law::Gamma { .. } | Law::Beta { .. } | Law::Student { .. });
        trials_for_cost((self.statistic.size + 3) as f64 * if solved { 150.0 } else { 12.0 })
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let mut tally = ROUTES.map(|_| RouteTally {
            values: Moments::default(),
            levels: Moments::default(),
            comparisons: Moments::default(),
            histogram: self.empty.clone(),
            latest: Latest::default(),
        });
        let mut sorted = Vec::new();
        for trial in 1..=chunk.count {
            let mut row = METHODS.map(|(_, name)| (name, 0.0));
            for (route, tally) in ROUTES.into_iter().zip(&mut tally) {
                let draw = self.statistic.sample(route, &mut chunk.stream, &mut sorted);
                tally.values.add(draw.value);
                tally.levels.add(self.statistic.law.cdf(draw.value));
                tally.comparisons.add(draw.comparisons as f64);
                tally.histogram.add(draw.value);
                row[route as usize].1 = draw.value;
                if trial == chunk.count {
                    tally.latest.set(Trial {
                        sorted: sorted.clone(),
                        value: draw.value,
                        comparisons: draw.comparisons,
                    });
                }
            }
            chunk.record(&row);
        }
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let (statistic, chosen) = (&self.statistic, &tally[self.route as usize]);
        let mut report = Report::new(Layout::MainAndSide);
        report.figure(self.route_figure(chosen.latest.get()));
        report.figure(self.histogram_figure(tally));
        report.figure(self.cost_table(tally));

        let mean = *self.mean.get_or_init(|| statistic.mean());
        report.readout(pieces::moment(1, &chosen.values, mean, statistic.tail_index()));
        let level = Readout::estimate("level", "Mean of F(X)", chosen.levels.mean_estimate());
        report.readout(level.exact(statistic.level().mean()));
        let exact = if self.route == Route::Beta { 0.0 } else { statistic.mean_comparisons() };
        report.readout(
            Readout::estimate("comparisons", "Comparisons", chosen.comparisons.mean_estimate()).exact(exact),
        );
        report
            .readout(Readout::value("inversions", "Inversions", self.inversions(self.route) as f64).minor());
        report.readout(pieces::fit(&chosen.histogram, &|x| statistic.cdf(x)));
        if let Some(trial) = chosen.latest.get() {
            self.narrate(&mut report, trial);
        }
        Ok(report)
    }
}

impl OrderStatistics {
    fn inversions(&self, route: Route) -> usize {
        if route == Route::SortDraws { self.statistic.size } else { 1 }
    }

    fn narrate(&self, report: &mut Report, trial: &Trial) {
        let (size, value) = (format::count(self.statistic.size as u64), format::number(trial.value, 4));
        if self.route == Route::Beta {
            report.step("shape", self.statistic.level().to_string());
            report.step("beta", format::number(trial.sorted[0], 4));
            return report.outcome("invert-beta", value, Role::Sample);
        }
        report.step("uniforms", format!("{size} drawn"));
        let compared = format!("{} comparisons", format::count(trial.comparisons));
        if self.route == Route::SortDraws {
            report.step("invert-all", format!("{size} inversions"));
            report.step("sort-draws", compared);
            report.outcome("take", value, Role::Sample);
        } else {
            report.step("sort-uniforms", compared);
            report.step("level", format::number(trial.sorted[self.statistic.rank - 1], 4));
            report.outcome("invert", value, Role::Sample);
        }
    }
}
