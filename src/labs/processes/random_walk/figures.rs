use std::f64::consts::LN_2;

use super::{REACH, RandomWalk, Tally, probe_time};
use crate::labs::prelude::*;
use crate::math::{normal, special::ln_gamma};

/// Up to this many steps, a walk is drawn with its flats and jumps.
const STAIRS_SHOWN: usize = 128;

impl RandomWalk {
    pub(super) fn walks_view(&self, tally: &Tally, kept: &Kept<Self>) -> Report {
        let mut report = Report::new(Layout::Margin);
        report.figure(self.walks(kept));
        report.figure(self.ends(tally));
        report.figure(self.variances(tally));
        report
    }

    pub(super) fn increments_view(&self, tally: &Tally, kept: &Kept<Self>) -> Report {
        let mut report = Report::new(Layout::MainAndSide);
        report.figure(self.increment_pairs(tally, kept));
        report.figure(self.halves(kept));
        report.figure(self.increment_laws(tally));
        report
    }

    fn time_axis(&self) -> Axis {
        Axis::new("time", 0.0, self.horizon)
    }

    fn position_axis(&self) -> Axis {
        Axis::new("position", -REACH * self.horizon.sqrt(), REACH * self.horizon.sqrt())
    }

    /// The line through a value for each of `shown_steps`, which holds its last value until the horizon.
    fn stairs(&self, values: &[f64]) -> Vec<Point> {
        let mut line: Vec<Point> = Vec::new();
        for (step, &value) in self.shown_steps().zip(values) {
            let time = (step as f64 / self.rate as f64).min(self.horizon);
            line.extend(line.last().filter(|_| self.steps <= STAIRS_SHOWN).map(|before| (time, before.1)));
            line.push((time, value));
        }
        line.extend(values.last().map(|&end| (self.horizon, end)));
        line
    }

    fn walks(&self, kept: &Kept<Self>) -> Figure {
        let mut figure = Figure::plot("walks", "Walks", self.time_axis(), self.position_axis());
        let section = |i: u32| {
            let root = f64::from(i) / 60.0 * self.horizon.sqrt();
            (root * root, -2.0 * root, 2.0 * root)
        };
        figure.add(Layer::band("±2√t", Role::Guide, (0..=60).map(section).collect()).opacity(0.1).keyed());
        let walks = kept.details.first().iter().map(|path| self.stairs(&path.positions)).collect();
        figure.add(Layer::paths("first walks", Role::Sample, walks).opacity(0.3).keyed());
        if let Some((trial, path)) = kept.latest() {
            figure.add(
                Layer::curve("this walk", Role::Exact, self.stairs(&path.positions)).during(0.0, 0.8).keyed(),
            );
            let end = self.position(trial.heads.into(), self.steps);
            figure.add(Layer::spot(Role::Sample, (self.horizon, end)).during(0.8, 0.8));
        }
        figure
    }

    /// The bins of `heads` as positions after `steps` steps, with heights that compare with a density.
    fn bars(&self, heads: &Histogram, steps: usize) -> Vec<Bar> {
        let edge = |bin| self.position(heads.edge(bin), steps);
        let bar = |(bin, density)| Bar {
            from: edge(bin),
            to: edge(bin + 1),
            base: 0.0,
            top: density / (2.0 * self.step_size),
        };
        heads.densities().into_iter().enumerate().map(bar).collect()
    }

    fn density_top(&self, steps: usize) -> f64 {
        1.2 * normal::pdf(0.0) / self.variance(steps.max(1)).sqrt()
    }

    fn ends(&self, tally: &Tally) -> Figure {
        let (heads, root) = (&tally.heads, self.horizon.sqrt());
        let density = Axis::new("density", 0.0, self.density_top(self.steps)).named(vec![(0.0, "0".into())]);
        let mut figure =
            Figure::plot("ends", "Ends", density, Axis::new("", -REACH * root, REACH * root).hidden());
        let bars = self.bars(heads, self.steps);
        figure.add(Layer::bars("ends", Role::Sample, bars).outside(heads.below() + heads.above()).sideways());
        let limit = |x: f64| normal::scaled_pdf(x, 0.0, root);
        figure.add(
            Layer::function("normal", Role::Exact, self.position_axis().range(), &limit)
                .size(1.5)
                .sideways()
                .keyed(),
        );
        if heads.width() == 1.0 {
            let n = self.steps as f64;
            let dot = |bin| {
                let h = heads.edge(bin) + 0.5;
                let chance = (ln_gamma(n + 1.0) - ln_gamma(h + 1.0) - ln_gamma(n - h + 1.0) - n * LN_2).exp();
                (self.position(h, self.steps), chance / (2.0 * self.step_size))
            };
            let dots = (0..heads.counts().len()).map(dot).collect();
            figure.add(Layer::points("binomial", Role::Exact, dots).opacity(1.0).sideways().keyed());
        }
        figure
    }

    fn variances(&self, tally: &Tally) -> Figure {
        let y = Axis::new("variance", 0.0, 1.15 * self.horizon);
        let mut figure = Figure::plot("variance", "Variance grows with time", self.time_axis(), y);
        let limit = vec![(0.0, 0.0), (self.horizon, self.horizon)];
        figure.add(Layer::curve("Brownian: t", Role::Guide, limit).dashed().size(1.5).keyed());
        let exact: Vec<f64> = self.shown_steps().map(|steps| self.variance(steps)).collect();
        let name = if self.overscaled { "floor(tk)/k²" } else { "floor(tk)/k" };
        figure.add(Layer::curve(name, Role::Exact, self.stairs(&exact)).size(1.5).keyed());
        let measured = |(probe, moments): (usize, &Moments)| {
            Some((probe_time(self.horizon, probe), moments.variance()?))
        };
        let dots = tally.probes.iter().enumerate().filter_map(measured).collect();
        figure.add(Layer::points("simulated", Role::Sample, dots).size(3.5).opacity(1.0).keyed());
        figure
    }

    fn increment_axis(&self, name: &str) -> Axis {
        let reach = REACH * self.variance(self.half().max(1)).sqrt();
        Axis::new(name, -reach, reach)
    }

    fn increment_pairs(&self, tally: &Tally, kept: &Kept<Self>) -> Figure {
        let (x, y) = (self.increment_axis("first increment"), self.increment_axis("second increment"));
        let mut figure = Figure::plot("pairs", "Independent", x, y)
            .note("the first says nothing of the second")
            .equal_scales();
        figure.add(
            Layer::points(
                "walks",
                Role::Sample,
                kept.trials.first().iter().map(|trial| trial.increments).collect(),
            )
            .size(3.0)
            .opacity(0.25),
        );
        if let Some((intercept, slope)) = tally.pairs.line() {
            let range = self.increment_axis("").range();
            figure.add(
                Layer::function("regression", Role::Exact, range, &|x| intercept + slope * x)
                    .size(1.5)
                    .labelled(0.8 * range.1),
            );
        }
        if let Some(trial) = kept.trials.latest() {
            figure.add(Layer::spot(Role::Sample, trial.increments).during(0.8, 0.8));
        }
        figure
    }

    fn halves(&self, kept: &Kept<Self>) -> Figure {
        let mut figure =
            Figure::plot("halves", "One walk, two halves", self.time_axis(), self.position_axis());
        let (middle, (low, high)) = (self.half() as f64 / self.rate as f64, self.position_axis().range());
        for (name, role, from) in [("first", Role::Sample, 0.0), ("second", Role::Third, middle)] {
            figure.add(
                Layer::band(name, role, vec![(from, low, high), (from + middle, low, high)])
                    .opacity(0.1)
                    .keyed(),
            );
        }
        if let Some(path) = kept.details.latest() {
            figure.add(
                Layer::curve("this walk", Role::Exact, self.stairs(&path.positions))
                    .size(1.5)
                    .during(0.0, 0.8),
            );
        }
        figure
    }

    fn increment_laws(&self, tally: &Tally) -> Figure {
        let y = Axis::new("density", 0.0, self.density_top(self.half()));
        let mut figure = Figure::plot("increments", "Stationary", self.increment_axis("increment"), y);
        let [first, second] = &tally.half_heads;
        let bars = Layer::bars("first", Role::Sample, self.bars(first, self.half()));
        figure.add(bars.outside(first.below() + first.above()).keyed());
        let tops = self.bars(second, self.half()).into_iter().filter(|bar| bar.top > 0.0);
        let tops = Layer::points(
            "second",
            Role::Third,
            tops.map(|bar| ((bar.from + bar.to) / 2.0, bar.top)).collect(),
        );
        figure.add(tops.shape(Shape::Diamond).opacity(1.0).outside(second.below() + second.above()).keyed());
        figure
    }
}
