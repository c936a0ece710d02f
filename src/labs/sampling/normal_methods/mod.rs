//! Ways to a standard normal, side by side: their laws, their tails and what they cost.

mod figures;
#[cfg(test)]
mod tests;

use super::pieces;
use crate::labs::prelude::*;
use crate::math::normal;
use crate::random::samplers::normal_methods::{Counted, Method};
use crate::random::samplers::{numerical_inversion, rational};

pub const LAB: Entry = Entry::of::<NormalMethods>();

/// In the order of `Method::ALL`.
const METHODS: [(&str, &str); 7] = [
    ("inversion", "Numerical inversion"),
    ("rational", "Rational approximation"),
    ("box-muller", "Box–Muller"),
    ("polar", "Polar"),
    ("rejection", "Rejection"),
    ("ziggurat", "Ziggurat"),
    ("twelve", "Sum of twelve"),
];

const ROLES: [Role; 7] =
    [Role::Sample, Role::Fourth, Role::Second, Role::Guide, Role::Muted, Role::Third, Role::Contrast];

/// Histograms reach this many deviations to either side.
const REACH: usize = 6;
const BINS_PER_DEVIATION: usize = 10;
const CHUNKS_TIMED: usize = 500;

struct NormalMethods {
    /// Every trial takes a pair from each method; this one is narrated.
    method: Method,
    view: &'static str,
}

#[derive(Clone, Serialize, Deserialize)]
struct Trial {
    uniforms: Vec<f64>,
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
        latest: Latest<Trial>,
    }
}

type Tally = Vec<MethodTally>;

impl Lab for NormalMethods {
    const SPEC: Spec = Spec {
        id: "normal-methods",
        title: "Normal methods",
        blurb: "Seven ways to a normal: which are exact, which are cheap, and which is fastest on this device.",
        trial_name: "pairs",
        trials: 200_000,
        params: &[&[
            Param::views(&[
                ("compare", "Side by side"),
                ("tails", "Tails"),
                ("error", "Approximation error"),
            ])
            .display_only(),
            Param::choice("method", "Follow", &METHODS).display_only(),
        ]],
        presets: &[
            Preset::new("side-by-side", "Side by side", &[]),
            Preset::new("rational", "A formula", &[("method", "rational"), ("view", "error")]),
            Preset::new("light-tails", "Light tails", &[("method", "twelve"), ("view", "tails")]),
        ],
    };

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let chosen = METHODS.iter().position(|(id, _)| *id == settings.choice("method"));
        Ok(Self { method: Method::ALL[chosen.unwrap_or(0)], view: settings.view() })
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost(64.0)
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let (mut tally, mut samples) = (Vec::new(), Vec::new());
        for method in Method::ALL {
            let (mut source, mut spent) = (Counted::new(chunk.stream.fork()), vec![0.0; chunk.count]);
            let (mut values, mut before_last) = (vec![0.0; 2 * chunk.count], source.clone());
            let start = (chunk.clock)();
            for (k, (pair, spent)) in values.chunks_exact_mut(2).zip(&mut spent).enumerate() {
                source.spent = 0;
                if k + 1 == chunk.count {
                    before_last = source.clone();
                }
                (pair[0], pair[1]) = method.pair(&mut source);
                *spent = source.spent as f64 / 2.0;
            }
            let mut timings = First::new(CHUNKS_TIMED, 0);
            timings.offer(|| ((chunk.clock)() - start, values.len() as f64));

            let mut histogram = Histogram::new(-(REACH as f64), REACH as f64, 2 * REACH * BINS_PER_DEVIATION);
            histogram.extend(&values);
            let uniforms = (0..source.spent).map(|_| before_last.uniform()).collect();
            let latest =
                Latest(values.last_chunk().map(|&pair: &[f64; 2]| Trial { uniforms, pair: pair.into() }));
            tally.push(MethodTally {
                values: Moments::of(&values),
                histogram,
                spent: Moments::of(&spent),
                timings,
                latest,
            });
            samples.push(values);
        }
        for k in 0..if chunk.recording() { chunk.count } else { 0 } {
            let names = METHODS.map(|(id, _)| [format!("{id} 1"), format!("{id} 2")]).concat();
            let values = samples.iter().flat_map(|values| [values[2 * k], values[2 * k + 1]]);
            chunk.record(&names.iter().map(String::as_str).zip(values).collect::<Vec<_>>());
        }
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let mut report = Report::new(if self.view == "compare" { Layout::MainAndSide } else { Layout::Row });
        let chosen = &tally[self.method as usize];
        report.figures = match self.view {
            "compare" => {
                vec![self.quantile_plot(tally), self.uniforms_figure(tally), self.speed_figure(tally)]
            }
            "tails" => vec![self.tail_figure(tally), self.tail_table(tally)],
            _ => figures::error_curves(tally[Method::Rational as usize].latest.get()),
        };

        let variance = Readout::estimate("variance", "Variance", chosen.values.variance_estimate());
        report.readout(variance.exact(1.0).biased(self.method == Method::Rational));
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
        report.readout(pieces::fit(&chosen.histogram, &normal::cdf));
        report.readout(Readout::estimate("mean", "Mean", chosen.values.mean_estimate()).exact(0.0).minor());
        report.readout(
            Readout::value("greatest_error", "Rational formula’s greatest error", figures::greatest_error())
                .minor(),
        );

        let bias = match self.method {
            Method::Rational => Some(format!(
                "This method is approximate: a draw is off by up to {}, however many you take.",
                rational::GREATEST_ERROR
            )),
            Method::Twelve => {
                Some("This method is approximate: its tails are too light, and no draw can pass ±6.".into())
            }
            _ => None,
        };
        report.notices.extend(bias.map(|text| Notice::warning("approximate", text)));
        if let Some(trial) = chosen.latest.get() {
            self.narrate(&mut report, trial);
        }
        Ok(report)
    }
}

impl MethodTally {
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
    fn narrate(&self, report: &mut Report, trial: &Trial) {
        let u = &trial.uniforms;
        let both = |a: f64, b: f64| format!("{}, {}", format::fixed(a, 3), format::fixed(b, 3));
        report.step("uniforms", if u.len() == 2 { both(u[0], u[1]) } else { format!("{} spent", u.len()) });
        match self.method {
            Method::Inversion => {
                let steps = |u| numerical_inversion::normal_quantile(u).1;
                report.step("newton", format!("{}, {} steps", steps(u[0]), steps(u[1])));
            }
            Method::Rational => {
                let (first, second) = (rational::first_guess(u[0]), rational::first_guess(u[1]));
                report.step("guess", both(first, second));
                report.step("correct", both(first - trial.pair.0.abs(), second - trial.pair.1.abs()));
            }
            Method::BoxMuller => {
                let radius = format::fixed(trial.pair.0.hypot(trial.pair.1), 3);
                report.step("box-muller", format!("{radius}, {}°", format::fixed(360.0 * u[1], 0)));
            }
            Method::Polar => report.step("polar", format!("{} missed", u.len() / 2 - 1)),
            Method::Rejection => report.step("rejection", format!("{} rejected", u.len() / 2 - 3)),
            Method::Ziggurat => {
                report.step("ziggurat", if u.len() == 2 { "both inside" } else { "at an edge" }.into())
            }
            Method::Twelve => report.step("twelve", both(trial.pair.0 + 6.0, trial.pair.1 + 6.0)),
        }
        report.outcome("pair", both(trial.pair.0, trial.pair.1), ROLES[self.method as usize]);
    }
}
