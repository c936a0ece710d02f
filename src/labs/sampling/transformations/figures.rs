//! The inputs and the result, each third of X in its own colour, so that the eye can follow where g sends what.

use super::{BINS, Tally, Transformations, Trial};
use crate::labs::prelude::*;

pub const THIRDS: [(&str, Role, Shape); 3] = [
    ("low X", Role::Sample, Shape::Dot),
    ("middle", Role::Fourth, Shape::Ring),
    ("high X", Role::Third, Shape::Diamond),
];

impl Transformations {
    fn input_axis(&self, k: usize) -> Axis {
        let law = self.inputs.laws[k];
        Axis::over(&format!("Y{} ~ {law}", k + 1), law.visible_range(0.002))
    }

    pub(super) fn plane_figure(&self, kept: &Kept<Self>) -> Figure {
        let laws = &self.inputs.laws;
        let mut figure = Figure::plot("inputs", "The inputs", self.input_axis(0), self.input_axis(1));
        if laws[0] == laws[1] {
            figure = figure.equal_scales();
        }
        if laws.len() > 2 {
            figure = figure.note(&format!("two of {}", laws.len()));
        }
        let place = |trial: &Trial| (trial.inputs[0], trial.inputs[1]);
        for (third, (name, role, shape)) in THIRDS.into_iter().enumerate() {
            let within = kept.trials.first().iter().filter(|trial| self.third(trial.value) == third);
            figure.add(Layer::points(name, role, within.map(place).collect()).shape(shape).size(2.2).keyed());
        }
        if let Some(trial) = kept.trials.latest() {
            figure.add(Layer::spot(THIRDS[self.third(trial.value)].1, place(trial)));
        }
        figure
    }

    /// With one input the whole of g can be drawn, with the ways by which the first draws cross it.
    pub(super) fn graph_figure(&self, kept: &Kept<Self>) -> Figure {
        const WAYS: usize = 150;
        let (x, (low, high)) = (self.input_axis(0), self.empty.range());
        let (left, right) = x.range();
        let (floor, wall) = (low + 0.012 * (high - low), left + 0.012 * (right - left));
        let mut figure = Figure::plot("inputs", "Through g", x, Axis::new("X", low, high));
        let way = |trial: &Trial| {
            vec![(trial.inputs[0], floor), (trial.inputs[0], trial.value), (wall, trial.value)]
        };
        for (third, (name, role, _)) in THIRDS.into_iter().enumerate() {
            let within =
                kept.trials.first().iter().take(WAYS).filter(|trial| self.third(trial.value) == third);
            figure.add(Layer::paths(name, role, within.map(way).collect()).opacity(0.35).keyed());
        }
        figure.add(
            Layer::function("g", Role::Exact, (left, right), &|y| self.g.at(&[y]))
                .labelled(left + 0.85 * (right - left)),
        );
        if let Some(trial) = kept.trials.latest() {
            figure.add(Layer::flight(way(trial), 0.0, 0.6));
            figure.add(
                Layer::spot(THIRDS[self.third(trial.value)].1, (trial.inputs[0], trial.value))
                    .during(0.3, 0.3),
            );
        }
        figure
    }

    pub(super) fn histogram_figure(&self, tally: &Tally, kept: &Kept<Self>) -> Figure {
        let (histogram, (low, high)) = (&tally.histogram, self.empty.range());
        let mut figure = Figure::plot(
            "result",
            "The result",
            Axis::new("X = g(Y)", low, high),
            Axis::new("density", 0.0, self.top),
        );
        let (heights, starts) = (histogram.densities(), [0, self.thirds[0], self.thirds[1], BINS]);
        let outside = [histogram.below(), 0, histogram.above()];
        for (third, (name, role, _)) in THIRDS.into_iter().enumerate() {
            let bar = |bin| Bar {
                from: histogram.edge(bin),
                to: histogram.edge(bin + 1),
                base: 0.0,
                top: heights[bin],
            };
            figure.add(
                Layer::bars(name, role, (starts[third]..starts[third + 1]).map(bar).collect())
                    .outside(outside[third]),
            );
        }
        match self.exact {
            Some(law) => {
                figure.add(
                    Layer::function(&law.to_string(), Role::Exact, (low, high), &|x| law.pdf(x))
                        .labelled(law.quantile(0.85)),
                );
            }
            None => figure = figure.note("no exact density is known here"),
        }
        if let Some(trial) = kept.trials.latest() {
            let landing = (trial.value, histogram.density_at(trial.value).min(self.top));
            figure.add(Layer::flight(vec![(trial.value, self.top), landing], 0.6, 1.0));
            figure.add(Layer::spot(THIRDS[self.third(trial.value)].1, landing).size(4.0).during(1.0, 1.0));
        }
        figure
    }
}
