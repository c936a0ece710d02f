//! Coin tosses, scaled so that they become Brownian motion.

mod figures;
#[cfg(test)]
mod tests;

use crate::labs::prelude::*;
use crate::math::lanes::LANES;
use crate::process::bridge::walk::{Walk, steps_by};
use crate::stats::comoments::CoMoments;

pub const LAB: Entry = Entry::of::<RandomWalk>();

const MAX_STEPS: usize = 1_000_000;
const PAIRS_SHOWN: usize = 1500;
/// The most steps of a walk that are drawn one by one.
const STEPS_SHOWN: usize = 400;
/// The variance is measured at this many times.
const PROBES: usize = 20;
/// How far the axes reach, in deviations.
const REACH: f64 = 3.5;

struct RandomWalk {
    rate: usize,
    horizon: f64,
    steps: usize,
    step_size: f64,
    /// The mistake of scaling by 1/k.
    overscaled: bool,
    shows_increments: bool,
}

#[derive(Clone, Serialize, Deserialize)]
struct Trial {
    /// After each of `shown_steps`.
    positions: Vec<f64>,
    first_tosses: Vec<bool>,
    heads: u32,
    increments: Point,
}

tally! {
    struct Tally {
        heads: Histogram,
        ends: Moments,
        fourth_powers: Moments,
        /// The position at each probe time.
        probes: [Moments; PROBES],
        /// The heads in each half of the walk, and the moves that they make.
        half_heads: [Histogram; 2],
        increments: [Moments; 2],
        pairs: CoMoments,
        shown_pairs: First<Point>,
        shown: First<Vec<f64>>,
        latest: Latest<Trial>,
    }
}

impl Lab for RandomWalk {
    const SPEC: Spec = Spec {
        id: "random-walk",
        title: "Random walk",
        blurb: "Toss a coin ever faster, with ever smaller steps, and Brownian motion appears.",
        trial_name: "walks",
        trials: 50_000,
        params: &[&[
            Param::views(&[("walks", "Walks"), ("increments", "Increments")]).display_only(),
            Param::whole("k", "Step rate", "100", 1.0, MAX_STEPS as f64)
                .help("Steps in each unit of time")
                .symbol("k")
                .log_slider(1.0, 1e4),
            Param::number("horizon", "Time", "1", 0.001, 1000.0).symbol("t").slider(1.0, 4.0),
            Param::choice("scaling", "Step size", &[("root", "1/√k"), ("linear", "1/k (too small)")]),
        ]],
        presets: &[
            Preset::new("hundred", "100 steps", &[]),
            Preset::new("coarse", "4 steps", &[("k", "4")]),
            Preset::new("fine", "10,000 steps", &[("k", "10000")]),
            Preset::new("between", "Between two steps", &[("k", "3"), ("horizon", "1.5")]),
            Preset::new("increments", "Two increments", &[("view", "increments"), ("horizon", "2")]),
        ],
    };

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (rate, horizon) = (settings.count("k"), settings.number("horizon"));
        let steps = steps_by(horizon, rate);
        if steps == 0 {
            let first = format::number(1.0 / rate as f64, 4);
            return Err(Refusal::new("horizon", format!("The walk takes its first step at time {first}.")));
        }
        if steps > MAX_STEPS {
            let [steps, limit] = [steps, MAX_STEPS].map(|count| format::count(count as u64));
            return Err(Refusal::new(
                "k",
                format!("One walk would take {steps} steps, and the limit is {limit}."),
            ));
        }
        let overscaled = settings.choice("scaling") == "linear";
        let step_size = if overscaled { rate as f64 } else { (rate as f64).sqrt() }.recip();
        Ok(Self {
            rate,
            horizon,
            steps,
            step_size,
            overscaled,
            shows_increments: settings.view() == "increments",
        })
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost(64.0 + self.steps as f64 / 32.0)
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let mut tally = Tally {
            heads: heads_histogram(self.steps),
            ends: Moments::default(),
            fourth_powers: Moments::default(),
            probes: Default::default(),
            half_heads: [(); 2].map(|()| heads_histogram(self.half())),
            increments: Default::default(),
            pairs: CoMoments::default(),
            shown_pairs: First::new(PAIRS_SHOWN, chunk.first),
            shown: First::new(super::pieces::paths_shown(2 * self.steps), chunk.first),
            latest: Latest::default(),
        };
        let mut walk = Walk::new(self.steps, self.step_size);
        let probe_steps: [usize; PROBES] =
            std::array::from_fn(|probe| steps_by(self.probe_time(probe), self.rate));
        for count in chunk.blocks(LANES) {
            let (mut probed, mut halves) = ([[0.0; LANES]; PROBES], [[0.0; LANES]; 2]);
            for lane in 0..count {
                walk.toss(&mut chunk.stream);
                for (row, &steps) in probed.iter_mut().zip(&probe_steps) {
                    row[lane] = walk.position(steps);
                }
                let (early, both) = (walk.heads(self.half()), walk.heads(2 * self.half()));
                let (heads, increments) = (walk.heads(self.steps), self.increments(&walk));
                (halves[0][lane], halves[1][lane]) = increments;
                tally.heads.add(heads.into());
                tally.half_heads[0].add(early.into());
                tally.half_heads[1].add((both - early).into());
                tally.shown_pairs.offer(|| increments);
                tally.shown.offer(|| self.positions(&walk));
                chunk.record(&[
                    ("heads", heads.into()),
                    ("end", probed[PROBES - 1][lane]),
                    ("first_increment", increments.0),
                    ("second_increment", increments.1),
                ]);
            }
            let ends = probed[PROBES - 1];
            tally.ends.extend(&ends[..count]);
            tally.fourth_powers.extend(&ends.map(|end| end * end * end * end)[..count]);
            let rows = tally.probes.iter_mut().zip(&probed).chain(tally.increments.iter_mut().zip(&halves));
            rows.for_each(|(moments, row)| moments.extend(&row[..count]));
            tally.pairs.extend(&halves[0][..count], &halves[1][..count]);
        }
        if chunk.count > 0 {
            tally.latest.set(Trial {
                positions: self.positions(&walk),
                first_tosses: (0..self.steps.min(16))
                    .map(|step| walk.heads(step + 1) > walk.heads(step))
                    .collect(),
                heads: walk.heads(self.steps),
                increments: self.increments(&walk),
            });
        }
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let mut report =
            if self.shows_increments { self.increments_view(tally) } else { self.walks_view(tally) };
        self.add_readouts(&mut report, tally);
        if self.overscaled {
            let text =
                "Steps of 1/k are too small: the variance is about t/k, so as k grows the walk stands still.";
            report
                .notice(Notice::warning("scaling", text).offer("Use 1/√k", vec![("scaling", "root".into())]));
        }
        if self.shows_increments && self.half() == 0 {
            report.notice(Notice::info(
                "one-step",
                "A walk of one step has no two halves. Raise k or the time.",
            ));
        }
        if let Some(trial) = tally.latest.get() {
            let tosses: String =
                trial.first_tosses.iter().map(|&head| if head { 'H' } else { 'T' }).collect();
            let (heads, tails) = (u64::from(trial.heads), self.steps as u64 - u64::from(trial.heads));
            let lead = format::fixed(heads as f64 - tails as f64, 0);
            report.step("toss", tosses + if self.steps > trial.first_tosses.len() { "…" } else { "" });
            report.step("lead", format!("{} − {} = {lead}", format::count(heads), format::count(tails)));
            let end = format::fixed(self.position(heads as f64, self.steps), 3);
            report.outcome(if self.overscaled { "overscale" } else { "scale" }, end, Role::Sample);
            if self.shows_increments {
                let [first, second] = [trial.increments.0, trial.increments.1].map(|by| format::fixed(by, 3));
                report.step("halves", format!("{first}, {second}"));
            }
        }
        Ok(report)
    }
}

/// Bins for the heads in `steps` tosses, each with equally many possible counts.
fn heads_histogram(steps: usize) -> Histogram {
    let (mean, reach) = (steps as f64 / 2.0, REACH * (steps as f64).sqrt() / 2.0);
    Histogram::of_integers((mean - reach).ceil().max(0.0), (mean + reach).floor().min(steps as f64), 49)
}

impl RandomWalk {
    /// The steps in each of the two increments.
    fn half(&self) -> usize {
        self.steps / 2
    }

    fn probe_time(&self, probe: usize) -> f64 {
        self.horizon * ((probe + 1) as f64 / PROBES as f64)
    }

    fn variance(&self, steps: usize) -> f64 {
        steps as f64 * self.step_size * self.step_size
    }

    fn position(&self, heads: f64, steps: usize) -> f64 {
        (2.0 * heads - steps as f64) * self.step_size
    }

    fn increments(&self, walk: &Walk) -> Point {
        let middle = walk.position(self.half());
        (middle, walk.position(2 * self.half()) - middle)
    }

    fn shown_steps(&self) -> impl Iterator<Item = usize> {
        let (steps, shown) = (self.steps, self.steps.min(STEPS_SHOWN));
        (0..=shown).map(move |i| steps * i / shown)
    }

    fn positions(&self, walk: &Walk) -> Vec<f64> {
        self.shown_steps().map(|steps| walk.position(steps)).collect()
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let variance = self.variance(self.steps);
        let limit = format!("Brownian {}", format::number(self.horizon, 4));
        let kurtosis =
            tally.fourth_powers.mean_estimate().map(|power| power.affine(0.0, (variance * variance).recip()));
        let of_end = [
            Readout::estimate("mean", "Mean of the end", tally.ends.mean_estimate()).exact(0.0),
            Readout::estimate("variance", "Variance of the end", tally.ends.variance_estimate())
                .exact(variance)
                .note(&limit),
            Readout::estimate("kurtosis", "Kurtosis of the end", kurtosis)
                .exact(3.0 - 2.0 / self.steps as f64)
                .note("normal 3"),
        ];
        let half = |id, label, half: usize| {
            Readout::estimate(id, label, tally.increments[half].variance_estimate())
                .exact(self.variance(self.half()))
        };
        let of_increments = [
            half("variance_first", "Variance, first half", 0),
            half("variance_second", "Variance, second half", 1),
            Readout::estimate("correlation", "Correlation of the halves", tally.pairs.correlation_estimate())
                .exact(0.0),
        ];
        let [main, minor] =
            if self.shows_increments { [of_increments, of_end] } else { [of_end, of_increments] };
        main.into_iter().chain(minor.map(Readout::minor)).for_each(|readout| report.readout(readout));
    }
}
