//! The mixture stacked by component, and its two stages: the pick and the draw.

use std::f64::consts::TAU;

use super::{Composition, Tally, Trial, comparison};
use crate::labs::prelude::*;
use crate::labs::sampling::notation;

impl Composition {
    pub(super) fn mixture_figure(&self, tally: &Tally, kept: &Kept<Self>) -> Figure {
        let (mixture, (low, high)) = (&self.mixture, self.empty.range());
        let mut top = comparison::tallest_bar(&self.empty, &|x| mixture.cdf(x));
        if let Some(variance) = mixture.variance_of_average().filter(|_| self.is_averaging()) {
            // Room for a normal of that variance, and some more for a skewed law.
            top = top.max((1.3 / (TAU * variance).sqrt()).min(1.0 / self.empty.width()));
        }
        let y = if self.log_axis {
            Axis::log("density", top * 3e-4, 2.0 * top)
        } else {
            Axis::new("density", 0.0, 1.2 * top)
        };
        let (floor, top) = y.range();
        let mut figure = Figure::plot("mixture", "The mixture", Axis::new("X", low, high), y);

        if self.is_averaging() {
            figure.add(charts::density_bars("averages", Role::Third, &tally.all).keyed());
        } else {
            let per_count = 1.0 / (tally.all.total().max(1) as f64 * self.empty.width());
            let mut tops = vec![0.0; self.empty.counts().len()];
            for (k, (drawn, (_, law))) in tally.by_component.iter().zip(mixture.components()).enumerate() {
                let mut bars = Vec::new();
                for (bin, (&count, top)) in drawn.counts().iter().zip(&mut tops).enumerate() {
                    let base = *top;
                    *top += count as f64 * per_count;
                    bars.push(Bar { from: drawn.edge(bin), to: drawn.edge(bin + 1), base, top: *top });
                }
                figure.add(
                    Layer::bars(&law.to_string(), Role::series(k), bars)
                        .outside(drawn.below() + drawn.above())
                        .keyed(),
                );
            }
            // Where each layer of the stack should end.
            for k in 1..mixture.components().len() {
                let lower =
                    |x| mixture.components()[..k].iter().map(|(weight, law)| weight * law.pdf(x)).sum();
                figure.add(Layer::function("", Role::series(k - 1), (low, high), &lower).size(1.25).dashed());
            }
        }
        let near = low + if self.log_axis { 0.95 } else { 0.75 } * (high - low);
        figure
            .add(Layer::function("density f", Role::Exact, (low, high), &|x| mixture.pdf(x)).labelled(near));
        if let Some(trial) = kept.trials.latest() {
            let landing = (trial.value, tally.all.density_at(trial.value).max(floor).min(top));
            figure.add(Layer::flight(vec![(trial.value, top), landing], 0.65, 1.0));
            figure.add(
                Layer::spot(trial.pick.map_or(Role::Third, |(_, k)| Role::series(k)), landing)
                    .size(4.0)
                    .during(1.0, 1.0),
            );
        }
        figure
    }

    pub(super) fn pick_figure(&self, kept: &Kept<Self>) -> Figure {
        let (title, name) = if self.is_averaging() {
            ("1. Nothing is picked", "weights")
        } else {
            ("1. Pick a component", "U")
        };
        let mut figure =
            Figure::plot("pick", title, Axis::new(name, 0.0, 1.0), Axis::new("", 0.0, 1.0).hidden());
        let (pick, mut reached) = (kept.trials.latest().and_then(|trial| trial.pick), 0.0);
        for (k, &(weight, law)) in self.mixture.components().iter().enumerate() {
            let shade = if pick.is_none_or(|(_, picked)| picked == k) { 0.9 } else { 0.4 };
            let text = format!("{}\n{}", k + 1, format::percent(weight, 3));
            let patch = Patch { from: (reached, 0.0), to: (reached + weight, 0.6), shade, text };
            figure.add(Layer::cells(&law.to_string(), Role::series(k), vec![patch]));
            reached += weight;
        }
        if let Some((u, picked)) = pick {
            figure.add(Layer::flight(vec![(u, 1.0), (u, 0.6)], 0.0, 0.3));
            figure.add(Layer::spot(Role::series(picked), (u, 0.6)).during(0.3, 0.3));
        }
        figure
    }

    pub(super) fn draw_figure(&self, trial: Option<&Trial>) -> Figure {
        let (components, (low, high)) = (self.mixture.components(), self.empty.range());
        let tallest = components
            .iter()
            .map(|(_, law)| comparison::tallest_bar(&self.empty, &|x| law.cdf(x)))
            .fold(0.0, f64::max);
        let title =
            if self.is_averaging() { "2. Draw from all, and average" } else { "2. Draw from it alone" };
        let top = 1.15 * tallest;
        let mut figure =
            Figure::plot("draw", title, Axis::new("X", low, high), Axis::new("density", 0.0, top));
        for (k, &(_, law)) in components.iter().enumerate() {
            let drawn = trial.and_then(|trial| match trial.pick {
                Some((_, picked)) => (picked == k).then_some(trial.value),
                None => Some(trial.draws[k]),
            });
            let curve =
                Layer::function(&notation::named("f", k), Role::series(k), (low, high), &|x| law.pdf(x));
            figure.add(curve.size(if drawn.is_some() { 2.5 } else { 1.25 }).labelled(law.quantile(0.7)));
            if let Some(x) = drawn {
                figure.add(Layer::flight(vec![(x, law.pdf(x).min(top)), (x, 0.0)], 0.3, 0.6));
                figure.add(Layer::spot(Role::series(k), (x, 0.0)).during(0.6, 0.6));
            }
        }
        if let Some(trial) = trial.filter(|_| self.is_averaging()) {
            let average =
                Layer::points("average", Role::Third, vec![(trial.value, 0.0)]).shape(Shape::Diamond);
            figure.add(average.size(6.0).opacity(1.0).during(0.65, 0.65).keyed());
        }
        figure
    }
}
