//! An integral as the mean of its integrand at random points.

mod curve;
mod figures;
mod plane;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use crate::labs::prelude::*;
use crate::math::number::brief;
use crate::stats::tail_index;
use curve::Curve;
use plane::Plane;

pub const LAB: Entry = Entry::of::<Integration>(&SPEC);

const INTERVALS_SHOWN: usize = 100;
/// A larger sample would overflow the sum of squares.
const LARGEST_SAMPLE: f64 = 1e100;

pub struct Integration {
    problem: Problem,
    theory: Result<Theory, String>,
    batch: usize,
    trials: u64,
    view: View,
    /// Of one sample, by a pilot run.
    tail_index: OnceCell<f64>,
}

enum Problem {
    Curve(Curve),
    Plane(Plane),
}

/// What quadrature says of the problem.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Theory {
    exact: Option<f64>,
    /// Of one sample.
    deviation: Option<f64>,
    infinite_variance: bool,
    /// What the typed density integrates to.
    mass: f64,
}

/// One trial: the point drawn, and the sample Y whose mean is sought.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Trial {
    u: f64,
    x: f64,
    /// The second coordinate in the plane, or g(x) on a curve.
    y: f64,
    sample: f64,
}

tally! {
    pub struct Tally(lab: &Integration, first: u64) {
        trace: Trace = Trace::new(first),
        /// A point at which the formula failed.
        failure: Latest<Trial>,
        intervals: First<Estimate> = First::new(INTERVALS_SHOWN, first / lab.batch as u64),
        batches: u64,
        covering: u64,
        /// The batches' errors, each in units of its own standard error.
        scores: Histogram = Histogram::new(-6.0, 6.0, 48),
    }
}

impl Problem {
    fn throw(&self, stream: &mut Stream, count: usize, mass: f64) -> Vec<Trial> {
        match self {
            Self::Curve(curve) => curve.throw(stream, count),
            Self::Plane(plane) => plane.throw(stream, count, mass),
        }
    }

    fn field(&self) -> ParamId<Formula> {
        match self {
            Self::Curve(_) => param::g,
            Self::Plane(plane) => plane.field(),
        }
    }
}

impl Lab for Integration {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let problem = match settings.problem {
            Goal::Curve => Problem::Curve(Curve::new(settings)?),
            Goal::Expectation | Goal::Area => Problem::Plane(Plane::new(settings)?),
        };
        let (batch, trials, view) = (settings.batch, settings.trials, settings.view);
        Ok(Self { problem, theory: Err(String::new()), batch, trials, view, tail_index: OnceCell::new() })
    }

    /// Whole batches, so that none straddles two chunks.
    fn chunk_trials(&self) -> u64 {
        16_384usize.next_multiple_of(self.batch) as u64
    }

    fn fit(&self, _progress: &mut dyn FnMut(f64)) -> Packed {
        Packed::new(&match &self.problem {
            Problem::Curve(curve) => Ok(curve.theory),
            Problem::Plane(plane) => plane.theory(),
        })
    }

    fn adopt(&mut self, fitted: &Packed) {
        self.theory = fitted.unpack();
    }

    fn trials_shown(&self) -> usize {
        1500
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let mass = self.theory.as_ref().map_or(1.0, |theory| theory.mass);
        let darts = self.problem.throw(&mut chunk.stream, chunk.count, mass);
        chunk.trials.offer_each(darts.len(), |i| darts[i]);
        self.tally_of(&darts, chunk.first)
    }

    fn row(&self, dart: &Trial) -> Row {
        let second = if matches!(self.problem, Problem::Curve(_)) { "g" } else { "y" };
        Row::of([("x", dart.x), (second, dart.y), ("sample", dart.sample)])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let theory = self.theory.clone().map_err(self.problem.field().blame())?;
        if let Some(dart) = tally.failure.get() {
            let fault = if dart.sample.is_nan() { "undefined" } else { "too large to average" };
            let y = if matches!(self.problem, Problem::Curve(_)) {
                String::new()
            } else {
                format!(", y = {}", brief(dart.y))
            };
            return Err(self
                .problem
                .field()
                .refuse(format!("The integrand is {fault} at x = {}{y}.", brief(dart.x))));
        }
        let mut report = Report::new(Layout::PairOverStrip);
        let moments = tally.trace.moments();
        match self.view {
            View::Estimate => {
                report.figure(match &self.problem {
                    Problem::Curve(curve) => curve.figure(tally, kept),
                    Problem::Plane(plane) => plane.figure(kept),
                });
                report.figure(charts::convergence_of(
                    &tally.trace.history_by(&|moments| moments.mean_given(self.spread(theory))),
                    self.trials,
                    ("points n", "estimate"),
                    theory.exact,
                    self.scale(theory),
                ));
            }
            View::Error => {
                report.figure(figures::error(self, theory, tally));
                report.figure(figures::scores(tally));
            }
        }
        report.figure(figures::intervals(self, theory, tally));
        self.readouts(theory, tally, &mut report);
        self.notices(theory, &mut report);
        if let (Some(dart), Some(mean)) = (kept.trials.latest(), moments.mean()) {
            match &self.problem {
                Problem::Curve(curve) => curve.narrate(dart, &mut report),
                Problem::Plane(plane) => plane.narrate(dart, &mut report),
            }
            report.outcome("average", format::number(mean, 5), Role::Sample);
        }
        Ok(report)
    }
}

impl Integration {
    fn tally_of(&self, darts: &[Trial], first: u64) -> Tally {
        let is_failure = |dart: &Trial| dart.sample.is_nan() || dart.sample.abs() > LARGEST_SAMPLE;
        let mut tally =
            Tally { failure: Latest(darts.iter().copied().find(is_failure)), ..Tally::empty(self, first) };
        let samples: Vec<f64> = darts.iter().map(|dart| dart.sample).collect();
        tally.trace.extend(&samples);
        for batch in samples.chunks_exact(self.batch).filter_map(|batch| Moments::of(batch).textbook_mean()) {
            tally.intervals.offer(|| batch);
            if let Ok(Theory { exact: Some(exact), .. }) = self.theory {
                let error = batch.value - exact;
                tally.batches += 1;
                tally.covering += u64::from(batch.covers(exact));
                tally.scores.add(if batch.value == exact { 0.0 } else { error / batch.se.unwrap_or(0.0) });
            }
        }
        tally
    }

    /// The centre and the spread of one sample, for axes. A fixed pilot stands in for what quadrature cannot tell.
    fn scale(&self, theory: Theory) -> (f64, f64) {
        let (centre, deviation) = theory.exact.zip(theory.deviation).unwrap_or_else(|| {
            let pilot = self.problem.throw(&mut Stream::aside(0, 0), 1000, theory.mass);
            let pilot = Moments::of(&pilot.iter().map(|dart| dart.sample).collect::<Vec<_>>());
            (theory.exact.or(pilot.mean()).unwrap_or(0.0), pilot.deviation().unwrap_or(0.0))
        });
        (centre, if deviation > 0.0 { deviation } else { centre.abs().max(1.0) })
    }

    fn tail_index(&self, theory: Theory) -> f64 {
        *self.tail_index.get_or_init(|| {
            let pilot = self.problem.throw(&mut Stream::aside(0, 1), tail_index::PILOT, theory.mass);
            tail_index::hill(pilot.iter().map(|dart| dart.sample).collect())
        })
    }

    fn spread(&self, theory: Theory) -> Spread {
        match theory.deviation {
            _ if theory.infinite_variance => Spread::Untamed(Doubt::InfiniteVariance),
            Some(deviation) => Spread::AtLeast(deviation),
            None => Spread::Unknown.unless_heavy(self.tail_index(theory) <= 2.0),
        }
    }

    fn readouts(&self, theory: Theory, tally: &Tally, report: &mut Report) {
        let (moments, spread) = (tally.trace.moments(), self.spread(theory));
        let estimate =
            Readout::estimate("estimate", "Estimate", moments.mean_given(spread)).role(Role::Sample);
        report.readout(estimate.exact(theory.exact).biased(theory.infinite_variance));
        if matches!(spread, Spread::Untamed(_)) {
            charts::remove_band(report);
        }
        let label = "Deviation of one sample";
        report.readout(if theory.infinite_variance {
            Readout::maybe("deviation", label, moments.deviation()).note("exact ∞")
        } else {
            let deviation = moments.deviation_given(spread.unless_heavy(self.tail_index(theory) <= 4.0));
            Readout::estimate("deviation", label, deviation).exact(theory.deviation)
        });
        let coverage = Estimate::proportion(tally.covering, tally.batches);
        let note = format!("of {} · promised 95%", format::count(tally.batches));
        report.readout(Readout::estimate("coverage", "Intervals that cover", coverage).percent().note(&note));
    }

    fn notices(&self, theory: Theory, report: &mut Report) {
        if theory.infinite_variance && theory.exact.is_some() {
            let text = "One sample has infinite variance. The estimate still converges, but slowly and in jumps, so it has no error bar. The batches show how the usual one fails.";
            report.notice(Notice::warning("infinite-variance", text));
        }
        if theory.exact.is_none() {
            let mut text = "The integral could not be proved: the integrand changes too often, or the integral may not exist. So there is no exact value to compare with.".to_owned();
            if matches!(&self.problem, Problem::Plane(plane) if plane.has_density()) {
                text += " The total by which the density is divided may be inexact too.";
            }
            report.notice(Notice::warning("no-exact", text));
        }
        if (theory.mass - 1.0).abs() > 1e-6 {
            let text = format!(
                "The density integrates to {} over the region, so it has been divided by that.",
                brief(theory.mass)
            );
            report.notice(Notice::info("normalised", text));
        }
    }
}
