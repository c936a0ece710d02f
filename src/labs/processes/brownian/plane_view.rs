//! A second motion, correlated with the first.

use std::f64::consts::TAU;

use super::Brownian;
use crate::labs::prelude::*;

pub const ENDS_SHOWN: usize = 1000;

impl Brownian {
    fn correlated(&self, first: f64, independent: f64) -> f64 {
        self.rho * first + (1.0 - self.rho * self.rho).sqrt() * independent
    }

    /// Mixes `first` into the independent motions `second`.
    pub(super) fn correlate(&self, first: &[Lanes], second: &mut [Lanes]) {
        for (first, second) in first.iter().zip(second) {
            second
                .iter_mut()
                .zip(first)
                .for_each(|(second, &first)| *second = self.correlated(first, *second));
        }
    }

    pub(super) fn show_plane(&self, report: &mut Report, ends: &CoMoments, kept: &Kept<Self>) {
        let axis = |name| self.position_axis(name, 3.2);
        let mut plane = Figure::plot("plane", "In the plane", axis("X"), axis("Y")).equal_scales();
        let mut against_time = Figure::plot("pair", "Against time", self.time_axis(), axis("X and Y"));
        let dt = self.horizon() / self.dates() as f64;
        let reach = 4.0 * self.spread(dt) + (self.drift * dt).abs();
        let mut steps = Figure::plot(
            "moves",
            "This path's moves",
            Axis::new("ΔX", -reach, reach),
            Axis::new("ΔY", -reach, reach),
        );

        let points = kept.trials.first().iter().map(|trial| (trial.position, trial.of_view)).collect();
        plane.add(Layer::points("ends", Role::Sample, points).opacity(0.35).keyed());
        // A standard normal pair lies within radius r with probability 1 - exp(-r²/2).
        let radius = (-2.0 * 0.05f64.ln() * self.horizon()).sqrt();
        let on_ellipse = |i: u32| {
            let (sin, cos) = (TAU * f64::from(i) / 96.0).sin_cos();
            let end = |standard| self.position(self.dates(), radius * standard);
            (end(cos), end(self.correlated(cos, sin)))
        };
        plane.add(
            Layer::curve("95% of ends", Role::Exact, (0..=96).map(on_ellipse).collect())
                .size(1.5)
                .dashed()
                .keyed(),
        );
        if let Some((trial, second)) =
            kept.details.latest().and_then(|path| Some((path, path.second.as_ref()?)))
        {
            let (x, y) = (self.scaled(&trial.motion), self.scaled(second));
            plane.add(
                Layer::curve("this path", Role::Guide, charts::path(&x, &y))
                    .size(1.5)
                    .during(0.0, 0.9)
                    .keyed(),
            );
            plane.add(Layer::spot(Role::Sample, (x[self.dates()], y[self.dates()])).during(0.9, 0.9));
            for (name, role, motion) in [("X", Role::Sample, &trial.motion), ("Y", Role::Third, second)] {
                against_time.add(
                    Layer::curve(name, role, self.line(motion))
                        .size(1.5)
                        .during(0.0, 0.9)
                        .labelled(self.horizon()),
                );
            }
            let moves = x.windows(2).zip(y.windows(2)).map(|(x, y)| (x[1] - x[0], y[1] - y[0]));
            steps.add(Layer::points("moves", Role::Guide, moves.take(ENDS_SHOWN).collect()).opacity(0.6));
        }
        [plane, against_time, steps.equal_scales()].into_iter().for_each(|figure| report.figure(figure));
        let found = Readout::estimate("correlation", "Correlation of the ends", correlation(ends));
        report.readout(found.exact((self.vol > 0.0).then_some(self.rho)));
    }
}

/// The correlation of pairs that are jointly normal. Where it is perfect, rounding is no error bar.
fn correlation(pairs: &CoMoments) -> Option<Estimate> {
    pairs.correlation_estimate().map(|r| Estimate { se: r.se.filter(|se| *se > 1e-12), ..r })
}
