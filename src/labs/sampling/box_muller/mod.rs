//! The unit square wrapped round the origin: two uniforms become two normals.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use std::f64::consts::{FRAC_PI_4, TAU};

use self::spec::*;
use crate::labs::prelude::*;
use crate::random::samplers::{box_muller, polar};

pub const LAB: Entry = Entry::of::<BoxMuller>(&SPEC);

/// Pairs wait until there are this many, since a tally takes long lists faster.
const TALLIED_AT_ONCE: usize = 1024;
/// How far the axes reach, in deviations.
const REACH: f64 = 4.0;

struct BoxMuller {
    method: Transform,
    /// The mistake of using one uniform for both radius and angle.
    reuse: bool,
    grid: usize,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Trial {
    uniforms: Point,
    /// None if the polar method rejects the point.
    normals: Option<Point>,
}

tally! {
    struct Tally(count: usize) {
        drawn: u64 = count as u64,
        moments: [Moments; 2],
        marginals: [Histogram; 2] = [(); 2].map(|()| Histogram::new(-REACH, REACH, 40)),
        pairs: CoMoments,
        beyond_two: u64,
    }
}

impl Lab for BoxMuller {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let Settings { method, reuse, grid, .. } = *settings;
        Ok(Self { method, reuse: reuse && method == Transform::BoxMuller, grid })
    }

    fn chunk_trials(&self) -> u64 {
        1 << 17
    }

    fn trials_shown(&self) -> usize {
        800
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (mut draws, mut tally) = (BlockStream::new(&mut chunk.stream), Tally::empty(chunk.count));
        let ([mut u1, mut fresh], mut waiting_x, mut waiting_y) = ([lanes::ZEROS; 2], Vec::new(), Vec::new());
        for count in chunk.blocks() {
            draws.uniforms(&mut u1);
            draws.uniforms(&mut fresh);
            let u2 = if self.reuse { &u1 } else { &fresh };
            let (x, y) = match self.method {
                Transform::BoxMuller => box_muller::transform_block(&u1, u2),
                Transform::Polar => polar::transform_block(&u1, u2),
            };
            self.push_accepted(&x[..count], &mut waiting_x);
            self.push_accepted(&y[..count], &mut waiting_y);
            if waiting_x.len() >= TALLIED_AT_ONCE {
                tally.take(&mut waiting_x, &mut waiting_y);
            }
            let normals = |i: usize| (!x[i].is_nan()).then_some((x[i], y[i]));
            chunk.trials.offer_each(count, |i| Trial { uniforms: (u1[i], u2[i]), normals: normals(i) });
        }
        tally.take(&mut waiting_x, &mut waiting_y);
        tally
    }

    fn row(&self, trial: &Trial) -> Row {
        let ((u1, u2), (x, y)) = (trial.uniforms, trial.normals.unwrap_or((f64::NAN, f64::NAN)));
        Row::of([("U1", u1), ("U2", u2), ("X", x), ("Y", y)])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let mut report = Report::new(Layout::PairOverStrip);
        report.figure(self.square_figure(kept));
        report.figure(self.plane_figure(kept));
        report.figure(figures::marginals(tally, kept));
        self.add_readouts(&mut report, tally);
        if self.reuse {
            let text = "Radius and angle come from the same uniform, so every point lies on one spiral and neither coordinate is normal.";
            report.notice(Notice::warning("dependent", text));
        }
        if let Some(trial) = kept.trials.latest() {
            self.narrate(&mut report, trial);
        }
        Ok(report)
    }
}

impl Tally {
    /// Empties both lists.
    fn take(&mut self, x: &mut Vec<f64>, y: &mut Vec<f64>) {
        self.pairs.extend(x, y);
        self.beyond_two += x.iter().zip(&*y).filter(|&(x, y)| x * x + y * y > 4.0).count() as u64;
        for (axis, values) in [x, y].into_iter().enumerate() {
            self.moments[axis].extend(values);
            self.marginals[axis].extend(values);
            values.clear();
        }
    }
}

impl BoxMuller {
    fn is_polar(&self) -> bool {
        self.method == Transform::Polar
    }

    fn push_accepted(&self, values: &[f64], list: &mut Vec<f64>) {
        match self.method {
            Transform::BoxMuller => list.extend_from_slice(values),
            Transform::Polar => list.extend(values.iter().filter(|value| !value.is_nan())),
        }
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let [x, y] = &tally.moments;
        let normal = |id, label, estimate, exact: f64| {
            Readout::estimate(id, label, estimate).exact(exact).biased(self.reuse)
        };
        report.readout(normal("mean_x", "Mean of X", x.mean_estimate(), 0.0));
        report.readout(normal("variance_x", "Variance of X", x.variance_estimate(), 1.0));
        // The correlation's error assumes a normal pair, which the spiral is not.
        let correlation =
            tally.pairs.correlation_estimate().map(|r| Estimate { se: r.se.filter(|_| !self.reuse), ..r });
        report.readout(normal("correlation", "Correlation of X and Y", correlation, 0.0));
        let far = Estimate::proportion(tally.beyond_two, x.count());
        let far = Readout::estimate("beyond_two", "Radius over 2", far).percent().exact((-2f64).exp());
        if self.is_polar() {
            let rate = Estimate::proportion(x.count(), tally.drawn);
            report
                .readout(Readout::estimate("acceptance", "Inside the disc", rate).percent().exact(FRAC_PI_4));
        }
        report.readout(if self.is_polar() { far.minor() } else { far });
        report.readout(normal("mean_y", "Mean of Y", y.mean_estimate(), 0.0).minor());
        report.readout(normal("variance_y", "Variance of Y", y.variance_estimate(), 1.0).minor());
    }

    fn narrate(&self, report: &mut Report, trial: &Trial) {
        let both = |(a, b): Point| format!("{}, {}", format::fixed(a, 3), format::fixed(b, 3));
        let (u1, u2) = trial.uniforms;
        if self.is_polar() {
            let (v1, v2) = (2.0 * u1 - 1.0, 2.0 * u2 - 1.0);
            let s = v1 * v1 + v2 * v2;
            report.step("point", both((v1, v2)));
            report.step(
                "disc",
                format!("{} {} 1", format::fixed(s, 3), if trial.normals.is_some() { "<" } else { "≥" }),
            );
            match trial.normals {
                Some(normals) => {
                    report.step("stretch", format::fixed((-2.0 * s.ln() / s).sqrt(), 3));
                    report.outcome("stretched", both(normals), Role::Sample);
                }
                None => report.outcome("reject", String::new(), Role::Contrast),
            }
        } else if let Some((x, y)) = trial.normals {
            report.step("uniforms", both(trial.uniforms));
            report.step("radius", format::fixed(x.hypot(y), 3));
            report
                .step("angle", format!("{} = {}°", format::fixed(TAU * u2, 3), format::fixed(360.0 * u2, 0)));
            report.outcome("normals", both((x, y)), Role::Sample);
        }
    }
}
