//! Thinning: arrivals at a varying intensity, from candidates at a constant rate.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use super::poisson::counts;
use crate::labs::prelude::*;
use crate::math::{outline::outline, quadrature::Fault, quadrature::Integral, roots};
use crate::process::arrivals::{Candidate, PoissonProcess, ThinnedPath, Thinning};

pub const LAB: Entry = Entry::of::<Thinned>(&SPEC);

/// The most candidates of one path that are drawn.
const DRAWN: usize = 1500;
const TIME_BINS: usize = 50;

struct Thinned {
    process: Thinning,
    /// The part of the horizon whose count is shown.
    interval: (f64, f64),
    /// The mean count over the horizon, and over the interval. They are only rough without the `integral`.
    means: (f64, f64),
    /// Of the intensity. None if it could not be proved.
    integral: Option<Integral>,
    /// The time and height of the intensity's highest point.
    peak: Point,
    /// The integral of what the bound lets through, if it cuts the intensity and that could be proved.
    cut_mean: Option<f64>,
    graph: OnceCell<Vec<Point>>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Trial {
    candidates: u64,
    accepted: u64,
    in_interval: u64,
}

tally! {
    struct Tally(lab: &Thinned) {
        count: Moments,
        interval_count: Moments,
        interval_counts: Histogram = lab.count_bins(),
        times: Histogram = Histogram::new(0.0, lab.process.candidates.horizon, TIME_BINS),
        candidates: u64,
        undefined: Latest<f64>,
    }
}

impl Lab for Thinned {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    /// An even selection of the candidates, where there are very many.
    type Detail = Vec<Candidate>;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (bound, horizon) = (settings.bound, settings.horizon);
        let candidates = PoissonProcess::new(bound, horizon).map_err(param::bound.blame())?;
        let intensity = settings.intensity.clone();
        let integral = match Integral::proved(&intensity.expression(), 0.0, horizon) {
            Ok(integral) => Some(integral),
            Err(Fault::Unproved(_)) => None,
            Err(fault) => return Err(param::intensity.refuse(fault.describe("The intensity", "t"))),
        };
        let [peak, trough] = [1.0, -1.0].map(|sign| extreme(&intensity, sign, horizon, integral.as_ref()));
        // Rounding may take an intensity that touches zero, or the bound, just past it.
        if trough.1 < -1e-12 * peak.1.abs() {
            let [time, value] = [trough.0, trough.1].map(|number| format::number(number, 4));
            let message = format!(
                "The intensity is {value} at t = {time}, but a rate cannot be negative. Try max(0, …)."
            );
            return Err(param::intensity.refuse(message));
        }

        let [one, other] = [settings.from, settings.to].map(|share| share * horizon);
        let interval = (one.min(other), one.max(other));
        let mean = |(from, to): (f64, f64)| match &integral {
            Some(integral) => (integral.up_to(to) - integral.up_to(from)).max(0.0),
            None => rough_integral(&intensity, from, to),
        };
        let means = (mean((0.0, horizon)), mean(interval));
        if means.0 > 1e12 {
            return Err(param::intensity
                .refuse("The intensity calls for over 10¹² arrivals, far more than any bound can give."));
        }
        let cut =
            || Integral::proved(&intensity.expression().min(bound), 0.0, horizon).ok().map(|cut| cut.total());
        let cut_mean = (integral.is_some() && exceeds(peak.1, bound)).then(cut).flatten();
        let process = Thinning { candidates, intensity };
        Ok(Self { process, interval, means, integral, peak, cut_mean, graph: OnceCell::new() })
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost(4.0 * self.process.candidates.mean_count() + 30.0)
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (mut tally, mut path, mut times) = (Tally::empty(self), ThinnedPath::default(), Vec::new());
        for _ in 0..chunk.count {
            self.process.draw(&mut chunk.stream, &mut path);
            let candidates = &path.candidates;
            let trial = self.add(&mut tally, candidates, &mut times);
            chunk.trials.offer(|| trial);
            chunk
                .details
                .offer(|| candidates.iter().copied().step_by(candidates.len() / DRAWN + 1).collect());
        }
        tally
    }

    fn row(&self, &Trial { candidates, accepted, in_interval }: &Trial) -> Row {
        Row::of(
            ["candidates", "count", "interval_count"]
                .into_iter()
                .zip([candidates, accepted, in_interval].map(|count| count as f64)),
        )
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        if let Some(&time) = tally.undefined.get() {
            return Err(param::intensity
                .refuse(format!("The intensity is undefined at t = {}.", format::number(time, 6))));
        }
        let mut report = Report::new(Layout::MainAndSide);
        report.figures = self.figures(tally, kept);

        let ((mean, interval_mean), is_cut) = (self.means, self.is_cut());
        let is_proved = self.integral.is_some();
        let count = |id, label: &str, estimate, exact: f64| {
            Readout::estimate(id, label, estimate).exact(is_proved.then_some(exact)).biased(is_cut)
        };
        report
            .readout(count("mean_count", "Mean count", tally.count.mean_estimate(), mean).role(Role::Sample));
        let in_interval = &tally.interval_count;
        let label = format!("Mean {}", self.interval_words());
        report.readout(
            count("interval_mean", &label, in_interval.mean_estimate(), interval_mean).role(Role::Second),
        );
        report.readout(count(
            "interval_variance",
            "Variance there",
            in_interval.variance_estimate(),
            interval_mean,
        ));
        let kept_mean = if is_cut { self.cut_mean } else { is_proved.then_some(mean) };
        let efficiency = kept_mean.map(|kept| kept / self.process.candidates.mean_count());
        let share = Estimate::proportion(tally.times.total(), tally.candidates);
        report.readout(Readout::estimate("efficiency", "Candidates kept", share).exact(efficiency).percent());
        let best = Readout::maybe(
            "best_bound",
            "Smallest valid bound",
            (is_proved && self.has_bound()).then_some(self.peak.1),
        );
        report.readout(best.role(Role::Guide).minor());

        if is_cut {
            report.notice(self.too_low());
        }
        if !is_proved {
            let text = "The intensity changes too often for its integral to be proved, so there are no exact values. \
                        A narrow peak above the bound could go unnoticed.";
            report.notice(Notice::warning("no-exact", text));
        }
        if let Some((trial, drawn)) = kept.latest() {
            narrate(trial, drawn.first(), self.process.candidates.rate, &mut report);
        }
        Ok(report)
    }
}

impl Thinned {
    #[inline]
    fn add(&self, tally: &mut Tally, candidates: &[Candidate], times: &mut Vec<f64>) -> Trial {
        // Every time is written, and a dropped one overwritten: a branch here would be mispredicted at random.
        let (mut accepted, mut any_undefined) = (0, false);
        times.resize(candidates.len(), 0.0);
        for candidate in candidates {
            times[accepted] = candidate.time;
            accepted += usize::from(candidate.is_kept());
            any_undefined |= candidate.intensity.is_nan();
        }
        let (times, (from, to)) = (&times[..accepted], self.interval);
        let in_interval = times.iter().filter(|&&time| (from <= time) & (time < to)).count() as u64;
        if any_undefined
            && let Some(candidate) = candidates.iter().rfind(|candidate| candidate.intensity.is_nan())
        {
            tally.undefined.set(candidate.time);
        }
        tally.times.extend(times);
        tally.candidates += candidates.len() as u64;
        tally.count.add(accepted as f64);
        tally.interval_count.add(in_interval as f64);
        tally.interval_counts.add(in_interval as f64);
        Trial { candidates: candidates.len() as u64, accepted: accepted as u64, in_interval }
    }

    fn is_cut(&self) -> bool {
        exceeds(self.peak.1, self.process.candidates.rate)
    }

    fn graph(&self) -> &[Point] {
        self.graph.get_or_init(|| {
            let mut places = self.integral.iter().flat_map(|integral| integral.places(8));
            outline(
                &|time| self.process.intensity.at(&[time]),
                (0.0, self.process.candidates.horizon),
                &mut places,
            )
        })
    }

    fn has_bound(&self) -> bool {
        PoissonProcess::new(self.peak.1.max(f64::MIN_POSITIVE), self.process.candidates.horizon).is_ok()
    }

    fn interval_words(&self) -> String {
        format!("from {} to {}", format::number(self.interval.0, 3), format::number(self.interval.1, 3))
    }

    /// Bins for the distribution that was asked for, and for the lower counts that a low bound gives instead.
    fn count_bins(&self) -> Histogram {
        let bins = counts::histogram(self.means.1, 40);
        if self.is_cut() { Histogram::of_integers(0.0, bins.range().1 - 0.5, 60) } else { bins }
    }

    fn too_low(&self) -> Notice {
        let [time, peak, wanted] =
            [self.peak.0, self.peak.1, self.means.0].map(|number| format::number(number, 4));
        let effect = match self.cut_mean.map(|made| format::number(made, 4)) {
            Some(made) => {
                format!("Arrivals above the bound are lost, so the mean count is {made} instead of {wanted}.")
            }
            None => "Arrivals above the bound are lost.".into(),
        };
        if !self.has_bound() {
            let text = format!(
                "The bound is too low, and near t = {time} the intensity outgrows any that could be used. {effect}"
            );
            return Notice::warning("bound-too-low", text);
        }
        // Four digits, rounded up.
        let unit = 10f64.powi(3 - self.peak.1.log10().floor() as i32);
        let enough = (self.peak.1 * unit * (1.0 - 1e-12)).ceil() / unit;
        Notice::warning(
            "bound-too-low",
            format!("The bound is too low: the intensity reaches {peak} at t = {time}. {effect}"),
        )
        .offer(&format!("Raise it to {}", format::number(enough, 4)), [param::bound.to(enough)])
    }
}

fn exceeds(peak: f64, bound: f64) -> bool {
    peak > bound * (1.0 + 1e-9)
}

/// The highest point of the intensity for `sign` 1, and the lowest for -1. A jump counts on both sides.
fn extreme(intensity: &Formula, sign: f64, horizon: f64, integral: Option<&Integral>) -> Point {
    let mut height = |time: f64| sign * intensity.at(&[time]);
    let landmarks = intensity.landmarks(0.0, horizon);
    let near = landmarks.iter().flat_map(|&time| [time - 1e-12 * horizon, time, time + 1e-12 * horizon]);
    let marked = near.filter(|time| (0.0..=horizon).contains(time)).map(|time| (time, height(time)));
    let found =
        marked.fold(
            roots::maximum(height, 0.0, horizon),
            |best, point| if point.1 > best.1 { point } else { best },
        );
    // A narrow peak may lie between all those places, but not between those of a proved integral.
    let summit = integral.map(|integral| integral.summit(&mut height));
    let (time, top) = summit.filter(|summit| summit.1 > found.1 + 1e-10 * found.1.abs()).unwrap_or(found);
    (time, sign * top)
}

/// Good enough to set the axes.
fn rough_integral(intensity: &Formula, from: f64, to: f64) -> f64 {
    let mut stream = Stream::aside(0, 0);
    let heights: Vec<f64> =
        (0..20_000).map(|_| intensity.at(&[from + (to - from) * stream.uniform()]).max(0.0)).collect();
    (to - from) * Moments::of(&heights).mean().unwrap_or(0.0)
}

/// The test is told for the first candidate.
fn narrate(path: &Trial, first: Option<&Candidate>, bound: f64, report: &mut Report) {
    let of_first = |text: &dyn Fn(&Candidate) -> String| first.map_or(format::BLANK.into(), text);
    report.step("candidates", format::count(path.candidates));
    report.step("time", of_first(&|first| format::number(first.time, 4)));
    report.step("uniform", of_first(&|first| format::fixed(first.height / bound, 3)));
    let test = of_first(&|first| {
        let (sign, verdict) = if first.is_kept() { ("≤", "keep") } else { (">", "drop") };
        format!(
            "{} {sign} {}: {verdict}",
            format::fixed(first.height / bound, 3),
            format::fixed(first.intensity / bound, 3)
        )
    });
    report.step("test", test);
    report.outcome("count", format::count(path.accepted), Role::Sample);
}
