//! The Poisson process, built from exponential gaps.

pub(super) mod counts;
mod figures;
mod spec;

use self::spec::*;
use crate::labs::prelude::*;
use crate::math::special::poisson_pmf;
use crate::process::arrivals::{Arrival, PoissonProcess};

pub const LAB: Entry = Entry::of::<Arrivals>(&SPEC);

const KEPT_PATHS: usize = 50;
/// A drawn path has at most about this many steps.
const DRAWN_STEPS: f64 = 200.0;
/// The grid of increments has at most this many cells a side.
const GRID: usize = 24;
const SURVIVAL_BINS: usize = 200;

struct Arrivals {
    process: PoissonProcess,
    /// The time that parts the two increments.
    split: f64,
    /// The count whose chance is asked for.
    count: u64,
    unit: TimeUnit,
    view: View,
    /// A drawn path shows one arrival in this many.
    stride: u64,
    /// Empty, with the bins of the two increments.
    grid: [Histogram; 2],
}

#[derive(Clone, Serialize, Deserialize)]
struct Path {
    /// The time of each drawn arrival, and the count then.
    corners: Vec<Point>,
    first: Arrival,
    beyond: Arrival,
    early: u64,
    count: u64,
}

tally! {
    struct Tally(lab: &Arrivals) {
        counts: Histogram = counts::histogram(lab.process.mean_count(), 40),
        count: Moments,
        exactly: u64,
        none: u64,
        none_early: u64,
        gaps: Histogram = Histogram::new(0.0, 6.0 / lab.process.rate, 36),
        gap: Moments,
        spanning_gap: Moments,
        first_times: Histogram = Histogram::new(0.0, lab.first_time_reach(), SURVIVAL_BINS),
        increments: CoMoments,
        /// The grid of increments, row after row.
        joint: Vec<u64> = vec![0; GRID * GRID],
    }
}

impl Lab for Arrivals {
    type Settings = Settings;
    type Tally = Tally;
    /// The count, the early count, and the time of the first arrival.
    type Trial = [f64; 3];
    type Detail = Path;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let Settings { view, lambda, horizon, count, split: share, unit, .. } = *settings;
        let process = PoissonProcess::new(lambda, horizon).map_err(param::lambda.blame())?;
        let grid = [share, 1.0 - share].map(|share| counts::histogram(share * process.mean_count(), GRID));
        let stride = (process.mean_count() / DRAWN_STEPS).ceil() as u64;
        Ok(Self { process, split: share * horizon, count, unit, view, stride, grid })
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost(2.0 * self.process.mean_count() + 12.0)
    }

    fn details_shown(&self) -> usize {
        KEPT_PATHS
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (mut tally, mut gaps) = (Tally::empty(self), Vec::new());
        for _ in 0..chunk.count {
            let path = self.draw_path(&mut chunk.stream, &mut gaps, chunk.details.wants_any_of(1));
            self.add(&path, &mut tally);
            chunk.trials.offer(|| [path.count as f64, path.early as f64, path.first.time]);
            chunk.details.offer(|| path.clone());
        }
        tally.gaps.extend(&gaps);
        tally.gap.extend(&gaps);
        tally
    }

    fn row(&self, &[count, early, first]: &[f64; 3]) -> Row {
        Row::of([("count", count), ("early_count", early), ("first_arrival", first)])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let mut report = Report::new(Layout::MainAndSide);
        report.figures = self.figures(tally, kept);
        report.readouts = self.readouts(tally);
        if let Some(path) = kept.details.latest() {
            self.narrate(path, &mut report);
        }
        Ok(report)
    }
}

impl Arrivals {
    /// Adds its gaps to `gaps`. Only a path that `is_noted` has corners.
    #[inline]
    fn draw_path(&self, stream: &mut Stream, gaps: &mut Vec<f64>, is_noted: bool) -> Path {
        let (mut corners, mut first, mut early, mut count) = (Vec::new(), None, 0, 0);
        let beyond = self.process.path(stream, |arrival| {
            count += 1;
            early += u64::from(arrival.time <= self.split);
            first.get_or_insert(arrival);
            gaps.push(arrival.gap);
            if is_noted && count % self.stride == 0 {
                corners.push((arrival.time, count as f64));
            }
        });
        // Without the gap that overshoots, the long gaps would be too few.
        gaps.push(beyond.gap);
        Path { corners, first: first.unwrap_or(beyond), beyond, early, count }
    }

    /// The horizon, unless the first arrival has nearly always come long before.
    fn first_time_reach(&self) -> f64 {
        self.process.horizon.min(8.0 / self.process.rate)
    }

    fn add(&self, path: &Path, tally: &mut Tally) {
        let increments = [path.early as f64, (path.count - path.early) as f64];
        tally.counts.add(path.count as f64);
        tally.count.add(path.count as f64);
        tally.exactly += u64::from(path.count == self.count);
        tally.none += u64::from(path.count == 0);
        tally.none_early += u64::from(path.early == 0);
        tally.spanning_gap.add(path.beyond.gap);
        tally.first_times.add(path.first.time);
        tally.increments.add(increments[0], increments[1]);
        let bin = |side: usize| {
            let (low, high) = self.grid[side].range();
            (low..high)
                .contains(&increments[side])
                .then(|| ((increments[side] - low) / self.grid[side].width()) as usize)
        };
        if let Some((column, row)) = bin(0).zip(bin(1)) {
            tally.joint[GRID * row + column] += 1;
        }
    }

    fn time(&self, time: f64) -> String {
        let unit = if time == 1.0 { self.unit.id().trim_end_matches('s') } else { self.unit.id() };
        format!("{} {unit}", format::number(time, 4))
    }

    fn readouts(&self, tally: &Tally) -> Vec<Readout> {
        let PoissonProcess { rate, horizon } = self.process;
        let mean = self.process.mean_count();
        let chance = |id, label: String, hits, exact: f64| {
            Readout::estimate(id, &label, Estimate::proportion(hits, tally.count.count()))
                .exact(exact)
                .percent()
        };
        // Where arrivals are rare, the correlation rests on the few paths that have one in both increments.
        let any_in = |time: f64| -(-rate * time).exp_m1();
        let in_both = tally.count.count() as f64 * any_in(self.split) * any_in(horizon - self.split);
        let mut readouts = vec![
            Readout::estimate("mean_count", "Mean count", tally.count.mean_estimate())
                .exact(mean)
                .role(Role::Sample),
            Readout::estimate("variance_count", "Variance of the count", tally.count.variance_estimate())
                .exact(mean),
            Readout::estimate("mean_gap", "Mean gap", tally.gap.mean_estimate()).exact(1.0 / rate),
            chance(
                "none_early",
                format!("None in {}", self.time(self.split)),
                tally.none_early,
                (-rate * self.split).exp(),
            ),
            chance("none", format!("None in {}", self.time(horizon)), tally.none, (-mean).exp()),
            chance(
                "chance",
                format!("Exactly {}", format::count(self.count)),
                tally.exactly,
                poisson_pmf(self.count, mean),
            ),
            Readout::estimate(
                "correlation",
                "Correlation of increments",
                tally.increments.correlation_estimate(),
            )
            .withheld_if(in_both < 10.0, Doubt::FewSamples)
            .exact(0.0),
            Readout::estimate("spanning_gap", "Mean gap across T", tally.spanning_gap.mean_estimate())
                .exact(self.process.mean_spanning_gap()),
        ];
        let shown: &[&str] = match self.view {
            View::Increments => &["mean_count", "variance_count", "correlation"],
            View::Survival => &["none_early", "none", "mean_gap", "spanning_gap"],
            View::Counts if mean < 3.0 => &["mean_count", "none_early", "none", "chance"],
            View::Counts => &["mean_count", "variance_count", "mean_gap", "chance"],
        };
        readouts.iter_mut().for_each(|readout| readout.minor = !shown.contains(&readout.id.as_str()));
        readouts
    }

    fn narrate(&self, path: &Path, report: &mut Report) {
        let number = |value| format::number(value, 3);
        report.step("uniform", format::fixed(path.first.uniform, 4));
        report.step("gap", number(path.first.gap));
        let mut times: Vec<String> =
            path.corners.iter().filter(|corner| corner.1 <= 2.0).map(|corner| number(corner.0)).collect();
        if times.len() as u64 != path.count {
            times.push("…".into());
        }
        times.push(number(path.beyond.time));
        report.step("repeat", times.join(", "));
        report.outcome("count", format::count(path.count), Role::Sample);
    }
}

#[cfg(test)]
mod tests {
    use crate::labs::testing::{finish, refusal};
    use crate::testing::{assert_close, assert_within_error};

    #[test]
    fn crashes_are_as_rare_as_the_law_says() {
        let report = finish("poisson?preset=crashes");
        for (id, chance) in [("none_early", 0.9802), ("none", 0.8187), ("chance", 0.0164)] {
            assert_close(report.get(id).exact.unwrap(), chance, 5e-5);
            assert_within_error(report.estimate(id), chance);
        }
    }

    #[test]
    fn a_week_of_seconds_runs_and_a_month_is_refused() {
        let report = finish("poisson?lambda=1&horizon=604800&count=604800&trials=4");
        assert_close(report.get("mean_count").value.unwrap(), 604_800.0, 4.0 * (604_800f64 / 4.0).sqrt());
        // Stirling's formula.
        assert_close(
            report.get("chance").exact.unwrap(),
            (std::f64::consts::TAU * 604_800.0).powf(-0.5),
            1e-9,
        );
        assert!(refusal("poisson?lambda=1&horizon=2592000").message.contains("at most 1 million"));
    }
}
