//! Coin tosses, scaled so that they become Brownian motion.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use super::path_figures;
use crate::labs::prelude::*;
use crate::process::bridge::walk::{Walk, steps_by};

pub const LAB: Entry = Entry::of::<RandomWalk>(&SPEC);

const MAX_STEPS: usize = 1_000_000;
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
    /// The steps taken by each probe time.
    probe_steps: [usize; PROBES],
    /// The mistake of scaling by 1/k.
    overscaled: bool,
    view: View,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Trial {
    heads: u32,
    end: f64,
    increments: Point,
}

#[derive(Clone, Serialize, Deserialize)]
struct Path {
    /// After each of `shown_steps`.
    positions: Vec<f64>,
    first_tosses: Vec<bool>,
}

/// What is measured on each walk of a block, to be tallied together.
struct Measurements {
    probed: [Lanes; PROBES],
    increments: [Lanes; 2],
}

tally! {
    struct Tally(lab: &RandomWalk) {
        heads: Histogram = heads_histogram(lab.steps),
        ends: Moments,
        fourth_powers: Moments,
        /// The position at each probe time.
        probes: [Moments; PROBES],
        /// The heads in each half of the walk, and the moves that they make.
        half_heads: [Histogram; 2] = [(); 2].map(|()| heads_histogram(lab.half())),
        increments: [Moments; 2],
        pairs: CoMoments,
    }
}

impl Lab for RandomWalk {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = Path;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (rate, horizon) = (settings.k, settings.horizon);
        let steps = steps_by(horizon, rate);
        if steps == 0 {
            let first = format::number(1.0 / rate as f64, 4);
            return Err(param::horizon.refuse(format!("The walk takes its first step at time {first}.")));
        }
        if steps > MAX_STEPS {
            let [steps, limit] = [steps, MAX_STEPS].map(|count| format::count(count as u64));
            return Err(
                param::k.refuse(format!("One walk would take {steps} steps, and the limit is {limit}."))
            );
        }
        let overscaled = settings.scaling == Scaling::Linear;
        let step_size = match settings.scaling {
            Scaling::Root => (rate as f64).sqrt().recip(),
            Scaling::Linear => (rate as f64).recip(),
        };
        Ok(Self {
            rate,
            horizon,
            steps,
            step_size,
            probe_steps: std::array::from_fn(|probe| steps_by(probe_time(horizon, probe), rate)),
            overscaled,
            view: settings.view,
        })
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost(64.0 + self.steps as f64 / 32.0)
    }

    fn trials_shown(&self) -> usize {
        1500
    }

    fn details_shown(&self) -> usize {
        path_figures::paths_shown(2 * self.steps)
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (mut tally, mut walk) = (Tally::empty(self), Walk::new(self.steps, self.step_size));
        let mut measured = Measurements { probed: [lanes::ZEROS; PROBES], increments: [lanes::ZEROS; 2] };
        for count in chunk.blocks() {
            for i in 0..count {
                walk.toss(&mut chunk.stream);
                let trial = self.measure(&walk, &mut tally, (&mut measured, i));
                chunk.trials.offer(|| trial);
                chunk.details.offer(|| self.path(&walk));
            }
            tally.add(&measured, count);
        }
        tally
    }

    fn row(&self, &Trial { heads, end, increments: (first, second) }: &Trial) -> Row {
        Row::of([
            ("heads", heads.into()),
            ("end", end),
            ("first_increment", first),
            ("second_increment", second),
        ])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let mut report = match self.view {
            View::Walks => self.walks_view(tally, kept),
            View::Increments => self.increments_view(tally, kept),
        };
        self.add_readouts(&mut report, tally);
        if self.overscaled {
            let text =
                "Steps of 1/k are too small: the variance is about t/k, so as k grows the walk stands still.";
            report.notice(
                Notice::warning("scaling", text).offer("Use 1/√k", [param::scaling.to(Scaling::Root)]),
            );
        }
        if self.view == View::Increments && self.half() == 0 {
            report.notice(Notice::info(
                "one-step",
                "A walk of one step has no two halves. Raise k or the time.",
            ));
        }
        if let Some((trial, path)) = kept.latest() {
            let tosses: String = path.first_tosses.iter().map(|&head| if head { 'H' } else { 'T' }).collect();
            let (heads, tails) = (u64::from(trial.heads), self.steps as u64 - u64::from(trial.heads));
            let lead = format::fixed(heads as f64 - tails as f64, 0);
            report.step("toss", tosses + if self.steps > path.first_tosses.len() { "…" } else { "" });
            report.step("lead", format!("{} − {} = {lead}", format::count(heads), format::count(tails)));
            let end = format::fixed(self.position(heads as f64, self.steps), 3);
            report.outcome(if self.overscaled { "overscale" } else { "scale" }, end, Role::Sample);
            if self.view == View::Increments {
                let [first, second] = [trial.increments.0, trial.increments.1].map(|by| format::fixed(by, 3));
                report.step("halves", format!("{first}, {second}"));
            }
        }
        Ok(report)
    }
}

fn probe_time(horizon: f64, probe: usize) -> f64 {
    horizon * ((probe + 1) as f64 / PROBES as f64)
}

/// Bins for the heads in `steps` tosses, each with equally many possible counts.
fn heads_histogram(steps: usize) -> Histogram {
    let (mean, reach) = (steps as f64 / 2.0, REACH * (steps as f64).sqrt() / 2.0);
    Histogram::of_integers((mean - reach).ceil().max(0.0), (mean + reach).floor().min(steps as f64), 49)
}

impl Tally {
    fn add(&mut self, Measurements { probed, increments }: &Measurements, count: usize) {
        let ends = &probed[PROBES - 1];
        self.ends.extend(&ends[..count]);
        self.fourth_powers.extend(&ends.map(|end| end * end * end * end)[..count]);
        let rows = self.probes.iter_mut().zip(probed).chain(self.increments.iter_mut().zip(increments));
        rows.for_each(|(moments, row)| moments.extend(&row[..count]));
        self.pairs.extend(&increments[0][..count], &increments[1][..count]);
    }
}

impl RandomWalk {
    /// Tallies the heads of walk `i` of a block, and notes its positions.
    #[inline]
    fn measure(&self, walk: &Walk, tally: &mut Tally, (measured, i): (&mut Measurements, usize)) -> Trial {
        for (row, &steps) in measured.probed.iter_mut().zip(&self.probe_steps) {
            row[i] = walk.position(steps);
        }
        let [early, both, heads] = [self.half(), 2 * self.half(), self.steps].map(|steps| walk.heads(steps));
        tally.heads.add(heads.into());
        tally.half_heads[0].add(early.into());
        tally.half_heads[1].add((both - early).into());
        let middle = walk.position(self.half());
        let increments = (middle, walk.position(2 * self.half()) - middle);
        (measured.increments[0][i], measured.increments[1][i]) = increments;
        Trial { heads, end: measured.probed[PROBES - 1][i], increments }
    }

    /// The steps in each of the two increments.
    fn half(&self) -> usize {
        self.steps / 2
    }

    fn variance(&self, steps: usize) -> f64 {
        steps as f64 * self.step_size * self.step_size
    }

    fn position(&self, heads: f64, steps: usize) -> f64 {
        (2.0 * heads - steps as f64) * self.step_size
    }

    fn shown_steps(&self) -> impl Iterator<Item = usize> {
        let (steps, shown) = (self.steps, self.steps.min(STEPS_SHOWN));
        (0..=shown).map(move |i| steps * i / shown)
    }

    fn path(&self, walk: &Walk) -> Path {
        Path {
            positions: self.shown_steps().map(|steps| walk.position(steps)).collect(),
            first_tosses: (0..self.steps.min(16))
                .map(|step| walk.heads(step + 1) > walk.heads(step))
                .collect(),
        }
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let variance = self.variance(self.steps);
        let limit = format!("Brownian {}", format::number(self.horizon, 4));
        // From the fourth and eighth moments of a sum of k fair signs.
        let k = self.steps as f64;
        let (fourth, eighth) = (3.0 - 2.0 / k, 105.0 - (420.0 - (588.0 - 272.0 / k) / k) / k);
        let spread = Spread::of(Some(variance * variance * (eighth - fourth * fourth).sqrt()));
        let kurtosis = tally
            .fourth_powers
            .mean_given(spread)
            .map(|power| power.affine(0.0, (variance * variance).recip()));
        let of_end = [
            Readout::estimate("mean", "Mean of the end", tally.ends.mean_estimate()).exact(0.0),
            Readout::estimate("variance", "Variance of the end", tally.ends.variance_estimate())
                .exact(variance)
                .note(&limit),
            Readout::estimate("kurtosis", "Kurtosis of the end", kurtosis).exact(fourth).note("normal 3"),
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
            if self.view == View::Increments { [of_increments, of_end] } else { [of_end, of_increments] };
        main.into_iter().chain(minor.map(Readout::minor)).for_each(|readout| report.readout(readout));
    }
}
