//! Ways to a standard normal, side by side: their laws, their tails and what they cost.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use super::comparison;
use crate::labs::prelude::*;
use crate::random::samplers::normal_methods::{NormalMethod, Pairs};
use crate::random::samplers::{numerical_inversion, rational};

pub const LAB: Entry = Entry::of::<NormalMethods>(&SPEC);

const METHODS: usize = NormalMethod::ALL.len();
const ROLES: [Role; METHODS] =
    [Role::Sample, Role::Fourth, Role::Second, Role::Guide, Role::Muted, Role::Third, Role::Contrast];

/// Histograms reach this many deviations to either side.
const REACH: usize = 6;
const BINS_PER_DEVIATION: usize = 10;
const CHUNKS_TIMED: usize = 500;

struct NormalMethods {
    /// Every trial takes a pair from each method; this one is narrated.
    method: NormalMethod,
    view: View,
}

/// One method's part in a trial.
struct MethodPair<'a> {
    uniforms: &'a [f64],
    pair: Point,
}

tally! {
    struct MethodTally {
        values: Moments,
        histogram: Histogram,
        /// Uniforms for one normal, over the pairs.
        spent: Moments,
        /// The milliseconds that each of the first chunks took, and its number of normals.
        timings: First<(f64, f64)>,
    }
}

type Tally = Vec<MethodTally>;

impl Lab for NormalMethods {
    type Settings = Settings;
    type Tally = Tally;
    /// A pair from each method, and the uniforms that it spent on it.
    type Trial = [Point; METHODS];
    type Detail = [Vec<f64>; METHODS];

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        Ok(Self { method: settings.method, view: settings.view })
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost(64.0)
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let timed = NormalMethod::ALL.map(|method| {
            let (mut pairs, stream) = (Pairs::room_for(chunk.count), chunk.stream.fork());
            let start = (chunk.clock)();
            pairs.fill(method, stream);
            (pairs, (chunk.clock)() - start)
        });
        chunk.trials.offer_each(chunk.count, |i| timed.each_ref().map(|(pairs, _)| pairs.get(i)));
        // No detail but the latest is kept.
        chunk.details.offer_each(chunk.count, |_| timed.each_ref().map(|(pairs, _)| pairs.last_uniforms()));
        timed.iter().map(|(pairs, milliseconds)| MethodTally::of(pairs, *milliseconds)).collect()
    }

    fn row(&self, trial: &[Point; METHODS]) -> Row {
        let methods = NormalMethod::ALL.into_iter().zip(trial);
        methods.fold(Row::default(), |row, (method, &(a, b))| {
            row.numbered(&format!("{} ", method.id()), &[a, b])
        })
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let mut report =
            Report::new(if self.view == View::Compare { Layout::MainAndSide } else { Layout::Row });
        let chosen = &tally[self.method as usize];
        let latest = |method: NormalMethod| {
            let (pairs, uniforms) = kept.latest()?;
            Some(MethodPair { uniforms: &uniforms[method as usize], pair: pairs[method as usize] })
        };
        report.figures = match self.view {
            View::Compare => {
                vec![self.quantile_plot(tally, kept), self.uniforms_figure(tally), self.speed_figure(tally)]
            }
            View::Tails => vec![self.tail_figure(tally), self.tail_table(tally)],
            View::Error => figures::error_curves(latest(NormalMethod::Rational).as_ref()),
        };

        let variance = Readout::estimate("variance", "Variance", chosen.values.variance_estimate());
        report.readout(variance.exact(1.0).biased(self.method == NormalMethod::Rational));
        let beyond = Readout::estimate(
            "beyond_three",
            "Beyond ±3",
            Estimate::proportion(chosen.beyond(3.0), chosen.values.count()),
        );
        report.readout(beyond.percent().exact(2.0 * normal::cdf(-3.0)).biased(!self.method.is_exact()));
        let spent = Readout::estimate("uniforms", "Uniforms per normal", chosen.spent.mean_estimate());
        report.readout(spent.exact(self.method.uniforms_per_normal()));
        let time = chosen.time_per_normal().map(|time| (10.0 * time).round() / 10.0);
        report.readout(
            Readout::maybe("nanoseconds", "Nanoseconds each", time).note("on this device").measured(),
        );
        report.readout(comparison::fit(&chosen.histogram, &normal::cdf));
        report.readout(Readout::estimate("mean", "Mean", chosen.values.mean_estimate()).exact(0.0).minor());
        report.readout(
            Readout::value("greatest_error", "Rational formula’s greatest error", figures::greatest_error())
                .minor(),
        );

        let bias = match self.method {
            NormalMethod::Rational => Some(format!(
                "This method is approximate: a draw is off by up to {}, however many you take.",
                rational::GREATEST_ERROR
            )),
            NormalMethod::Twelve => {
                Some("This method is approximate: its tails are too light, and no draw can pass ±6.".into())
            }
            NormalMethod::Inversion
            | NormalMethod::BoxMuller
            | NormalMethod::Polar
            | NormalMethod::Rejection
            | NormalMethod::Ziggurat => None,
        };
        report.notices.extend(bias.map(|text| Notice::warning("approximate", text)));
        if let Some(trial) = latest(self.method) {
            self.narrate(&mut report, &trial);
        }
        Ok(report)
    }
}

impl MethodTally {
    fn of(pairs: &Pairs, milliseconds: f64) -> Self {
        let bins = Histogram::new(-(REACH as f64), REACH as f64, 2 * REACH * BINS_PER_DEVIATION);
        let mut timings = First::new(CHUNKS_TIMED, 0);
        timings.offer(|| (milliseconds, pairs.normals.len() as f64));
        let (values, spent) = (Moments::of(&pairs.normals), Moments::of(&pairs.spent));
        Self { values, histogram: bins.with(&pairs.normals), spent, timings }
    }

    /// How many draws are further than `z` from zero; `z` is an edge of the bins.
    fn beyond(&self, z: f64) -> u64 {
        let (middle, reach) = (REACH * BINS_PER_DEVIATION, (z * BINS_PER_DEVIATION as f64).round() as usize);
        self.histogram.total() - self.histogram.counts()[middle - reach..middle + reach].iter().sum::<u64>()
    }

    /// In nanoseconds; none until there is more time than a browser's clock rounds away.
    fn time_per_normal(&self) -> Option<f64> {
        let mut times: Vec<f64> = self.timings.items().iter().map(|&(time, _)| time).collect();
        times.sort_unstable_by(f64::total_cmp);
        // A chunk far slower than is usual, by more than a coarse clock's tick, was interrupted.
        let limit = 1.5 * times.get(times.len() / 3)? + 1.0;
        let usual = self.timings.items().iter().filter(|&&(time, _)| time <= limit);
        let (time, normals) = usual.fold((0.0, 0.0), |sum, chunk| (sum.0 + chunk.0, sum.1 + chunk.1));
        (time >= 0.3 && normals >= 10_000.0).then(|| 1e6 * time / normals)
    }
}

impl NormalMethods {
    fn narrate(&self, report: &mut Report, trial: &MethodPair) {
        let u = trial.uniforms;
        let both = |a: f64, b: f64| format!("{}, {}", format::fixed(a, 3), format::fixed(b, 3));
        report.step("uniforms", if u.len() == 2 { both(u[0], u[1]) } else { format!("{} spent", u.len()) });
        match self.method {
            NormalMethod::Inversion => {
                let steps = |u| numerical_inversion::normal_quantile(u).1;
                report.step("newton", format!("{}, {} steps", steps(u[0]), steps(u[1])));
            }
            NormalMethod::Rational => {
                let (first, second) = (rational::first_guess(u[0]), rational::first_guess(u[1]));
                report.step("guess", both(first, second));
                report.step("correct", both(first - trial.pair.0.abs(), second - trial.pair.1.abs()));
            }
            NormalMethod::BoxMuller => {
                let radius = format::fixed(trial.pair.0.hypot(trial.pair.1), 3);
                report.step("box-muller", format!("{radius}, {}°", format::fixed(360.0 * u[1], 0)));
            }
            NormalMethod::Polar => report.step("polar", format!("{} missed", u.len() / 2 - 1)),
            NormalMethod::Rejection => report.step("rejection", format!("{} rejected", u.len() / 2 - 3)),
            NormalMethod::Ziggurat => {
                report.step("ziggurat", if u.len() == 2 { "both inside" } else { "at an edge" }.into())
            }
            NormalMethod::Twelve => report.step("twelve", both(trial.pair.0 + 6.0, trial.pair.1 + 6.0)),
        }
        report.outcome("pair", both(trial.pair.0, trial.pair.1), ROLES[self.method as usize]);
    }
}
