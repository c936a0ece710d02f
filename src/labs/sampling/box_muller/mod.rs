//! The unit square wrapped round the origin: two uniforms become two normals.

mod figures;
#[cfg(test)]
mod tests;

use std::f64::consts::{FRAC_PI_4, TAU};

use crate::labs::prelude::*;
use crate::math::lanes::{self, LANES, Lanes};
use crate::random::block_stream::BlockStream;
use crate::random::draws::Draws;
use crate::stats::comoments::CoMoments;

pub const LAB: Entry = Entry::of::<BoxMuller>();

const POINTS_SHOWN: usize = 800;
const TALLIED_AT_ONCE: usize = 1024;
/// How far the axes reach, in deviations.
const REACH: f64 = 4.0;

struct BoxMuller {
    polar: bool,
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
    struct Tally {
        drawn: u64,
        moments: [Moments; 2],
        marginals: [Histogram; 2],
        pairs: CoMoments,
        beyond_two: u64,
        shown: First<Trial>,
        latest: Latest<Trial>,
    }
}

/// A radius √(-2 ln U₁) and an angle 2π U₂, in Cartesian coordinates.
fn box_muller(u1: &Lanes, u2: &Lanes) -> (Lanes, Lanes) {
    let (ln, (mut y, mut x)) = (lanes::ln(u1), lanes::sin_cos_turns(u2));
    for lane in 0..LANES {
        let radius = (-2.0 * ln[lane]).sqrt();
        (x[lane], y[lane]) = (radius * x[lane], radius * y[lane]);
    }
    (x, y)
}

/// A point of the disc brings its own angle, and its squared distance is uniform. Outside the disc the
/// logarithm is positive, so the result is not a number.
fn polar(u1: &Lanes, u2: &Lanes) -> (Lanes, Lanes) {
    let (mut x, mut y) = (u1.map(|u| 2.0 * u - 1.0), u2.map(|u| 2.0 * u - 1.0));
    let s: Lanes = std::array::from_fn(|lane| x[lane] * x[lane] + y[lane] * y[lane]);
    let ln = lanes::ln(&s);
    for lane in 0..LANES {
        let stretch = (-2.0 * ln[lane] / s[lane]).sqrt();
        (x[lane], y[lane]) = (stretch * x[lane], stretch * y[lane]);
    }
    (x, y)
}

impl Lab for BoxMuller {
    const SPEC: Spec = Spec {
        id: "box-muller",
        title: "Box–Muller",
        blurb: "Wrap the unit square round the origin, and two uniforms become two normals.",
        trial_name: "pairs",
        trials: 100_000,
        params: &[&[
            Param::choice(
                "method",
                "Method",
                &[("box-muller", "Box–Muller"), ("polar", "Polar (Marsaglia)")],
            ),
            Param::whole("grid", "Grid cells", "6", 1.0, 40.0)
                .slider(2.0, 16.0)
                .help("Along each side")
                .display_only(),
            Param::switch("reuse", "Reuse U₁", false)
                .help("The mistake of setting U₂ = U₁")
                .when("method", &["box-muller"])
                .more(),
        ]],
        presets: &[
            Preset::new("box-muller", "Box–Muller", &[]),
            Preset::new("polar", "Polar method", &[("method", "polar")]),
            Preset::new("reused", "One uniform used twice", &[("reuse", "1")]),
        ],
    };

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let polar = settings.choice("method") == "polar";
        Ok(Self { polar, reuse: !polar && settings.switch("reuse"), grid: settings.count("grid") })
    }

    fn chunk_trials(&self) -> u64 {
        1 << 17
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let mut tally = Tally {
            drawn: chunk.count as u64,
            moments: Default::default(),
            marginals: [(); 2].map(|()| Histogram::new(-REACH, REACH, 40)),
            pairs: CoMoments::default(),
            beyond_two: 0,
            shown: First::new(POINTS_SHOWN, chunk.first),
            latest: Latest::default(),
        };
        let mut draws = BlockStream::new(&mut chunk.stream);
        let (mut u1, mut u2) = ([0.0; LANES], [0.0; LANES]);
        let (mut kept_x, mut kept_y) = (Vec::new(), Vec::new());
        for count in chunk.blocks(LANES) {
            draws.uniforms(&mut u1);
            draws.uniforms(&mut u2);
            if self.reuse {
                u2 = u1;
            }
            let (x, y) = if self.polar { polar(&u1, &u2) } else { box_muller(&u1, &u2) };
            for (kept, values) in [(&mut kept_x, &x), (&mut kept_y, &y)] {
                if self.polar {
                    kept.extend(values[..count].iter().filter(|value| !value.is_nan()));
                } else {
                    kept.extend_from_slice(&values[..count]);
                }
            }
            if kept_x.len() >= TALLIED_AT_ONCE {
                tally.count(&kept_x, &kept_y);
                kept_x.clear();
                kept_y.clear();
            }

            let trial = |lane: usize| Trial {
                uniforms: (u1[lane], u2[lane]),
                normals: (!x[lane].is_nan()).then_some((x[lane], y[lane])),
            };
            tally.latest.set(trial(count - 1));
            if tally.shown.has_room() || chunk.recording() {
                for lane in 0..count {
                    tally.shown.offer(|| trial(lane));
                    chunk.record(&[("U1", u1[lane]), ("U2", u2[lane]), ("X", x[lane]), ("Y", y[lane])]);
                }
            }
        }
        tally.count(&kept_x, &kept_y);
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let mut report = Report::new(Layout::PairOverStrip);
        report.figure(self.square_figure(tally));
        report.figure(self.plane_figure(tally));
        report.figure(figures::marginals(tally));
        self.add_readouts(&mut report, tally);
        if self.reuse {
            let text = "Radius and angle come from the same uniform, so every point lies on one spiral and neither coordinate is normal.";
            report.notice(Notice::warning("dependent", text));
        }
        if let Some(trial) = tally.latest.get() {
            self.narrate(&mut report, trial);
        }
        Ok(report)
    }
}

impl Tally {
    fn count(&mut self, x: &[f64], y: &[f64]) {
        for (axis, values) in [x, y].into_iter().enumerate() {
            self.moments[axis].extend(values);
            self.marginals[axis].extend(values);
        }
        self.pairs.extend(x, y);
        self.beyond_two += x.iter().zip(y).filter(|&(x, y)| x * x + y * y > 4.0).count() as u64;
    }
}

impl BoxMuller {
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
        if self.polar {
            let rate = Estimate::proportion(x.count(), tally.drawn);
            report
                .readout(Readout::estimate("acceptance", "Inside the disc", rate).percent().exact(FRAC_PI_4));
        }
        report.readout(if self.polar { far.minor() } else { far });
        report.readout(normal("mean_y", "Mean of Y", y.mean_estimate(), 0.0).minor());
        report.readout(normal("variance_y", "Variance of Y", y.variance_estimate(), 1.0).minor());
    }

    fn narrate(&self, report: &mut Report, trial: &Trial) {
        let both = |(a, b): Point| format!("{}, {}", format::fixed(a, 3), format::fixed(b, 3));
        let (u1, u2) = trial.uniforms;
        if self.polar {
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
