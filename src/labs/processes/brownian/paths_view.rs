//! Paths in their envelope, the law on one date, and the covariance with every other.

use super::spec::param;
use super::{Brownian, Path, REACH};
use crate::labs::prelude::*;
use crate::stats::{comoments::CoMoments, estimate::Z_95};

/// The covariance is measured against at most this many dates.
const PROBES: usize = 16;

tally! {
    pub(super) struct Tally(lab: &Brownian) {
        histogram: Histogram = lab.position_bins(),
        inside: u64,
        /// X on the chosen date, paired with X on each probed date.
        pairs: Vec<CoMoments> = lab.probed_dates().map(|_| CoMoments::default()).collect(),
    }
}

impl Brownian {
    /// The last is the horizon.
    fn probed_dates(&self) -> impl Iterator<Item = usize> {
        let (dates, probes) = (self.dates(), self.dates().min(PROBES));
        (1..=probes).map(move |probe| dates * probe / probes)
    }

    fn position_bins(&self) -> Histogram {
        let time = self.times[self.date];
        let (mean, reach) = (self.drift * time, REACH * self.spread(time));
        Histogram::new(mean - reach, mean + reach, 41)
    }

    pub(super) fn count_paths(&self, tally: &mut Tally, motion: &[Lanes], count: usize) {
        let (positions, edge) = (self.positions(motion, self.date), Z_95 * self.times[self.date].sqrt());
        tally.histogram.extend(&positions[..count]);
        tally.inside +=
            motion[self.date][..count].iter().filter(|w| (self.vol * **w).abs() <= self.vol * edge).count()
                as u64;
        for (pairs, date) in tally.pairs.iter_mut().zip(self.probed_dates()) {
            pairs.extend(&positions[..count], &self.positions(motion, date)[..count]);
        }
    }

    pub(super) fn show_paths(&self, report: &mut Report, tally: &Tally, kept: &Kept<Self>) {
        report.figure(self.paths_figure(kept));
        report.figure(self.law_figure(tally, kept.details.latest()));
        report.figure(self.covariance_figure(tally));

        let (time, paths, variance) = (self.times[self.date], tally.histogram.total(), self.vol * self.vol);
        // For a normal pair, the sample covariance has variance (Var X Var Y + Cov²)/(n - 1).
        let spread = variance * (time * self.horizon() + time * time).sqrt();
        let covariance = tally.pairs.last().and_then(CoMoments::covariance);
        let covariance = covariance.map(|value| Estimate::new(value, spread / (paths as f64 - 1.0).sqrt()));
        report.readout(
            Readout::estimate("covariance", "Covariance with the end", covariance).exact(variance * time),
        );
        let inside = Readout::estimate(
            "inside",
            "Inside the envelope at t",
            Estimate::proportion(tally.inside, paths),
        );
        report.readout(inside.percent().exact(if self.vol > 0.0 { 0.95 } else { 1.0 }));
        if self.time > self.horizon() {
            let text =
                format!("The paths end at {}, so that is the time shown.", format::number(self.horizon(), 4));
            report.notice(Notice::info("time", text));
        }
    }

    fn paths_figure(&self, kept: &Kept<Self>) -> Figure {
        let figure = Figure::plot("paths", "Paths", self.time_axis(), self.position_axis("X", REACH));
        let mut figure = figure.drag_sets(param::time);
        let section = |i: u32| {
            let time = self.horizon() * (f64::from(i) / 60.0).powi(2);
            let reach = Z_95 * self.vol * time.sqrt();
            (time, self.drift * time - reach, self.drift * time + reach)
        };
        figure.add(Layer::band("95% envelope", Role::Muted, (0..=60).map(section).collect()).keyed());
        figure.add(Layer::paths("first paths", Role::Sample, kept.lines.first().to_vec()).opacity(0.35));
        let mean = vec![(0.0, 0.0), (self.horizon(), self.drift * self.horizon())];
        figure.add(Layer::curve("mean μt", Role::Exact, mean).size(1.25).dashed().keyed());
        let time = self.times[self.date];
        figure.add(Layer::vertical(&format!("t = {}", format::number(time, 4)), Role::Guide, time));
        if let Some(trial) = kept.details.latest() {
            let line = self.line(&trial.motion);
            if self.dates() <= 32 {
                figure.add(Layer::points("", Role::Exact, line.clone()).opacity(1.0).during(0.8, 0.8));
            }
            figure.add(Layer::curve("this path", Role::Exact, line).size(1.5).during(0.0, 0.8).keyed());
            figure.add(
                Layer::spot(Role::Guide, (time, self.position(self.date, trial.motion[self.date])))
                    .during(0.8, 0.8),
            );
        }
        figure
    }

    fn law_figure(&self, tally: &Tally, trial: Option<&Path>) -> Figure {
        let time = self.times[self.date];
        let (mean, deviation) = (self.drift * time, self.spread(time));
        let is_normal = deviation == self.vol * time.sqrt();
        let top = if is_normal { 1.2 * normal::pdf(0.0) / deviation } else { 1.05 / tally.histogram.width() };
        let title = format!("X({})", format::number(time, 4));
        let mut figure = Figure::plot(
            "law",
            &title,
            Axis::new("density", 0.0, top).named(vec![(0.0, "0".into())]),
            self.position_axis("", REACH).hidden(),
        );
        figure.add(charts::density_bars("simulated", Role::Guide, &tally.histogram).sideways());
        if is_normal {
            let density = |x: f64| normal::scaled_pdf(x, mean, deviation);
            figure.add(
                Layer::function("normal", Role::Exact, tally.histogram.range(), &density)
                    .size(1.5)
                    .sideways()
                    .keyed(),
            );
        }
        if let Some(x) = trial.map(|trial| self.position(self.date, trial.motion[self.date])) {
            figure.add(
                Layer::spot(Role::Guide, (tally.histogram.density_at(x).min(top), x))
                    .size(3.5)
                    .during(0.9, 0.9),
            );
        }
        figure
    }

    fn covariance_figure(&self, tally: &Tally) -> Figure {
        let time = self.times[self.date];
        let (x, top) = (Axis::new("other time s (years)", 0.0, self.horizon()), self.vol * self.vol * time);
        let y = Axis::new("covariance", 0.0, 1.4 * self.spread(time).powi(2));
        let mut figure =
            Figure::plot("covariance", "Covariance of X(s) and X(t)", x, y).drag_sets(param::time);
        let exact = vec![(0.0, 0.0), (time, top), (self.horizon(), top)];
        figure.add(Layer::curve("σ² min(s, t)", Role::Exact, exact).size(1.5).keyed());
        let measured = |(date, pairs): (usize, &CoMoments)| Some((self.times[date], pairs.covariance()?));
        let dots = self.probed_dates().zip(&tally.pairs).filter_map(measured).collect();
        figure.add(Layer::points("simulated", Role::Sample, dots).size(3.5).opacity(1.0).keyed());
        figure
    }
}
