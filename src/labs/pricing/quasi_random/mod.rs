//! One trial is the next point of every sequence: random, Halton, Sobol and scrambled Sobol.

mod error_view;
mod points_view;
mod spec;
#[cfg(test)]
mod tests;

use self::points_view::Square;
use self::spec::*;
use crate::finance::cube_problem::CubeProblem;
use crate::labs::{models, prelude::*};
use crate::random::quasi::{MAX_POINTS, Sequence, halton, sobol};
use crate::stats::merge::Merge;

pub const LAB: Entry = Entry::of::<QuasiRandom>(&SPEC);

/// Errors are read at 1, 2, 4, ... points, where Sobol's are balanced.
const OCTAVES: usize = MAX_POINTS.ilog2() as usize + 1;
/// With fewer scrambles than this, Student's t widens the interval by over 6%.
const FEW_SCRAMBLES: usize = 20;

struct QuasiRandom {
    problem: CubeProblem,
    /// The first is the scrambled one, which gives the estimate.
    series: Vec<PointSeries>,
    /// In the view of the points.
    square: Option<Square>,
    asked_for: u64,
    exact: OnceCell<f64>,
    deviation: OnceCell<f64>,
}

/// One way to choose points, in as many independent runs as it has.
struct PointSeries {
    id: &'static str,
    name: &'static str,
    role: Role,
    bridge: bool,
    runs: Vec<Sequence>,
}

/// One run's values, summed over point 0, point 1, points 2 and 3, points 4 to 7, and so on.
#[derive(Clone, Default, Serialize, Deserialize)]
struct OctaveSums([f64; OCTAVES]);

impl OctaveSums {
    fn add(&mut self, point: u32, value: f64) {
        self.0[(u32::BITS - point.leading_zeros()) as usize] += value;
    }

    /// The mean of the first `points` values, which are all so far or a power of two.
    fn mean(&self, points: u64) -> f64 {
        self.0[..=points.next_power_of_two().ilog2() as usize].iter().sum::<f64>() / points as f64
    }
}

impl Merge for OctaveSums {
    fn merge(&mut self, later: &Self) {
        self.0.iter_mut().zip(later.0).for_each(|(sum, later)| *sum += later);
    }
}

#[derive(Clone, Serialize, Deserialize)]
struct Trial {
    point: u32,
    /// The value there in the first run of each series.
    values: Vec<f64>,
}

tally! {
    struct Tally {
        points: u64,
        /// For each series, for each run.
        sums: Vec<Vec<OctaveSums>>,
    }
}

impl Tally {
    /// What each run of a series makes of its first `points` points.
    fn means(&self, series: usize, points: u64) -> Vec<f64> {
        self.sums[series].iter().filter(|_| points > 0).map(|sums| sums.mean(points)).collect()
    }

    fn estimate(&self, series: usize, points: u64) -> Option<Estimate> {
        Moments::of(&self.means(series, points)).mean_of_batches()
    }
}

impl Lab for QuasiRandom {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (view, runs) = (settings.view, settings.scrambles);
        let problem = match (view, settings.integrand) {
            (View::Integral, Smoothness::Smooth) => CubeProblem::Smooth(settings.dimension),
            (View::Integral, Smoothness::Step) => CubeProblem::Step(settings.dimension),
            (View::Points | View::Asian, _) => {
                CubeProblem::asian(market::contract!(settings), settings.vol, settings.steps)
            }
        };
        // Every chunk continues the same sequences, so their keys come from the seed and not from a chunk's stream.
        let keyed = |index, sequence: fn(u64) -> Sequence| {
            let mut keys = Stream::aside(settings.seed, index);
            (0..runs).map(|_| sequence(keys.bits())).collect::<Vec<_>>()
        };
        let (scrambled, random) = (keyed(0, Sequence::Scrambled), keyed(1, Sequence::Random));
        let square = (view == View::Points).then(|| Square::new(settings, random[0], scrambled[0]));
        let bridge = view != View::Asian || settings.bridge;
        let one = |id, name, role, bridge, runs| PointSeries { id, name, role, bridge, runs };
        let mut series = vec![
            one("scrambled", "scrambled", Role::Sample, bridge, scrambled),
            one("random", "random", Role::Contrast, false, random),
        ];
        if view != View::Points {
            series.push(one("halton", "Halton", Role::Second, bridge, vec![Sequence::Halton]));
            series.push(one("sobol", "Sobol", Role::Guide, bridge, vec![Sequence::Sobol]));
        }
        if view == View::Asian {
            let name = if bridge { "no bridge" } else { "with bridge" };
            series.push(one("other", name, Role::Fourth, !bridge, keyed(2, Sequence::Scrambled)));
        }
        let (exact, deviation) = Default::default();
        Ok(Self { problem, series, square, asked_for: settings.trials, exact, deviation })
    }

    fn chunk_trials(&self) -> u64 {
        let runs: usize = self.series.iter().map(|series| series.runs.len()).sum();
        blocks_for_cost((runs * (self.problem.dimensions() + 1)) as f64)
    }

    fn trial_limit(&self) -> Option<u64> {
        Some(MAX_POINTS.into())
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let sums = self.series.iter().map(|series| vec![OctaveSums::default(); series.runs.len()]).collect();
        let mut tally = Tally { points: chunk.count as u64, sums };
        let (mut scratch, mut first) = (self.problem.scratch(&mut chunk.stream), chunk.first as u32);
        for count in chunk.blocks() {
            let mut first_runs = Vec::new();
            for (series, sums) in self.series.iter().zip(&mut tally.sums) {
                for (run, (&sequence, sums)) in series.runs.iter().zip(sums).enumerate() {
                    let values = self.problem.values(sequence, first, series.bridge, &mut scratch);
                    (first..).zip(&values[..count]).for_each(|(point, &value)| sums.add(point, value));
                    first_runs.extend((run == 0).then_some(values));
                }
            }
            chunk.trials.offer_each(count, |i| Trial {
                point: first + i as u32,
                values: lanes::column(&first_runs, i),
            });
            first += count as u32;
        }
        tally
    }

    fn row(&self, trial: &Trial) -> Row {
        let place = self.square.as_ref().map_or(Row::default(), |square| square.row(trial.point));
        place.and(self.series.iter().map(|series| series.name).zip(trial.values.iter().copied()))
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let mut report =
            Report::new(if self.square.is_some() { Layout::PairOverStrip } else { Layout::MainAndSide });
        if let Some(square) = &self.square {
            square.show(&mut report, tally.points);
        }
        self.add_estimates(&mut report, tally);
        if self.square.is_none() {
            self.show_errors(&mut report, tally);
        }
        if self.asked_for > MAX_POINTS.into() {
            let text = format!(
                "These Sobol sequences have {} points, so the run stops there.",
                format::count(MAX_POINTS.into())
            );
            report.notice(Notice::info("limit", text));
        }
        if let Some(trial) = kept.trials.latest() {
            self.narrate(&mut report, tally, trial.values[0]);
        }
        Ok(report)
    }
}

impl QuasiRandom {
    fn exact(&self) -> f64 {
        *self.exact.get_or_init(|| self.problem.exact())
    }

    fn add_estimates(&self, report: &mut Report, tally: &Tally) {
        let asian = if let CubeProblem::Asian(asian) = &self.problem { Some(asian) } else { None };
        let (id, name) = if asian.is_some() { ("price", "Asian price") } else { ("estimate", "Integral") };
        let heavy = self.heavy_tail(tally);
        for (index, id, by) in [(0, id, "scrambled"), (1, &format!("{id}_random"), "random")] {
            let estimate = tally.estimate(index, tally.points);
            let unpaid = asian.is_some() && estimate.is_some_and(|estimate| estimate.value == 0.0);
            let readout = Readout::estimate(id, &format!("{name}, {by}"), estimate.filter(|_| !unpaid));
            let readout =
                readout.exact(self.exact()).role(self.series[index].role).heavy_tailed(heavy.is_some());
            report.readout(if unpaid { readout.note("no path has paid yet") } else { readout });
        }
        let runs = self.series[0].runs.len();
        if runs < FEW_SCRAMBLES {
            let text = format!(
                "An error bar from only {runs} scrambles is itself uncertain, so Student’s t widens it."
            );
            report.notice(Notice::info("few-scrambles", text));
        }
        report.notices.extend(heavy);
    }

    fn heavy_tail(&self, tally: &Tally) -> Option<Notice> {
        let CubeProblem::Asian(asian) = &self.problem else { return None };
        let (option, paths) = (&asian.payoff.option, tally.points * self.series[0].runs.len() as u64);
        models::heavy_tail((asian.vol * asian.vol * option.maturity).exp_m1(), paths)
            .filter(|_| option.kind == Kind::Call)
    }

    fn narrate(&self, report: &mut Report, tally: &Tally, value: f64) {
        let point = tally.points as u32 - 1;
        let scrambled = self.series[0].runs[0];
        let (sequence, dimensions) = match &self.square {
            Some(square) => (square.chosen(), square.dimensions.to_vec()),
            None => (scrambled, (0..self.problem.dimensions().min(2)).collect()),
        };
        let coordinates = |of: &dyn Fn(usize) -> f64| {
            dimensions.iter().map(|&dimension| format::fixed(of(dimension), 4)).collect::<Vec<_>>().join(", ")
        };
        let found = coordinates(&|dimension| sequence.coordinate(point, dimension));
        match sequence {
            Sequence::Halton => {
                let in_base = |&dimension: &usize| in_base(point + 1, halton::PRIMES[dimension].into());
                report.step("digits", dimensions.iter().map(in_base).collect::<Vec<_>>().join("; "));
                report.outcome("mirror", found, Role::Second);
            }
            Sequence::Sobol => {
                report.step("gray", format!("{point} → {:b}", point ^ (point >> 1)));
                report.outcome(
                    "combine",
                    coordinates(&|dimension| sobol::corner(point, dimension)),
                    Role::Guide,
                );
            }
            Sequence::Scrambled(_) | Sequence::Random(_) if self.square.is_some() => {
                report.outcome("scramble", found, Role::Sample)
            }
            Sequence::Scrambled(_) | Sequence::Random(_) => {
                report.step("scramble", found + if self.problem.dimensions() > 2 { ", …" } else { "" });
                report.step("value", format::number(value, 4));
                let means = tally.means(0, tally.points);
                let precisely = |mean| format::number(mean, 7);
                report.step("mean", precisely(means[0]));
                report.outcome(
                    "pool",
                    precisely(means.iter().sum::<f64>() / means.len() as f64),
                    Role::Sample,
                );
            }
        }
    }
}

/// As 102₃, or 4:17₁₀₃ where a digit may take several figures.
fn in_base(number: u32, base: u32) -> String {
    let digits = (0..=number.ilog(base)).rev().map(|place| (number / base.pow(place) % base).to_string());
    let subscript = |digit: char| char::from_u32('₀' as u32 + digit as u32 - '0' as u32).unwrap_or(digit);
    digits.collect::<Vec<_>>().join(if base > 10 { ":" } else { "" })
        + &base.to_string().chars().map(subscript).collect::<String>()
}
