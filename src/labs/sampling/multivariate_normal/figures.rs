//! The cloud before and after the shear, its marginals and a slice through it.

use std::f64::consts::TAU;

use super::spec::{View, param};
use super::{Multivariate, REACH, Tally, Trial, named};
use crate::labs::prelude::*;
use crate::random::samplers::multivariate_normal::Pair;

/// The shares of the law inside the contours.
const CONTOURS: [f64; 3] = [0.5, 0.9, 0.99];

fn contours(name: &str, role: Role, pair: &Pair) -> Layer {
    let ring = |inside| (0..=90).map(|k| pair.contour(inside, TAU * f64::from(k) / 90.0)).collect();
    Layer::paths(name, role, CONTOURS.map(ring).into()).size(1.5).opacity(0.9)
}

/// The lines on which one of the two normals is a whole number, carried by `map`.
fn add_grid(figure: &mut Figure, map: &dyn Fn(Point) -> Point) {
    let lines = |place: fn(f64, f64) -> Point| {
        (-3..=3).map(|k| vec![map(place(k.into(), -3.0)), map(place(k.into(), 3.0))]).collect()
    };
    figure.add(Layer::paths("", Role::Guide, lines(|fixed, along| (fixed, along))).opacity(0.7));
    figure.add(Layer::paths("", Role::Second, lines(|fixed, along| (along, fixed))).opacity(0.7).dashed());
}

impl Multivariate {
    /// Variables of like size share a scale, so that the cloud keeps its true shape.
    fn shares_scale(&self) -> bool {
        let [first, second] = self.pair.deviation;
        first.max(second) <= 3.0 * first.min(second)
    }

    pub(super) fn range(&self, axis: usize) -> (f64, f64) {
        let (mean, [first, second]) = (self.pair.mean[axis], self.pair.deviation);
        let deviation = if self.shares_scale() { first.max(second) } else { self.pair.deviation[axis] };
        let reach = if deviation > 0.0 { REACH * deviation } else { 1.0 };
        (mean - reach, mean + reach)
    }

    fn axis(&self, axis: usize) -> Axis {
        Axis::over(&named("X", self.shown[axis]), self.range(axis))
    }

    /// The cloud's y axis again, for a figure in its margin.
    fn margin_axis(&self) -> Axis {
        Axis::over("", self.range(1)).hidden()
    }

    fn drawn(&self, trial: &Trial) -> (Point, Point) {
        let [across, up] = self.shown;
        ((trial.z[across], trial.z[up]), (trial.x[across], trial.x[up]))
    }

    pub(super) fn round_cloud(&self, kept: &Kept<Self>) -> Figure {
        let [x, y] = self.shown.map(|k| Axis::new(&named("Z", k), -REACH, REACH));
        let mut figure = Figure::plot("round", "Before: Z", x, y).equal_scales();
        add_grid(&mut figure, &|z| z);
        figure.add(
            Layer::points(
                "Z",
                Role::Sample,
                kept.trials.first().iter().map(|trial| self.drawn(trial).0).collect(),
            )
            .size(1.2)
            .opacity(0.55),
        );
        let correlation = f64::from(self.shown[0] == self.shown[1]);
        figure.add(
            contours("50, 90, 99%", Role::Exact, &Pair { mean: [0.0; 2], deviation: [1.0; 2], correlation })
                .keyed(),
        );
        if let Some(trial) = kept.trials.latest() {
            figure.add(Layer::spot(Role::Sample, self.drawn(trial).0));
        }
        figure
    }

    pub(super) fn sheared_cloud(&self, kept: &Kept<Self>) -> Figure {
        let (pair, factor, [across, up]) = (&self.pair, &self.law.factor, self.shown);
        let title = if self.transposed { "X = μ + AᵀZ" } else { "X = μ + AZ" };
        let mut figure = Figure::plot("cloud", title, self.axis(0), self.axis(1));
        // Unsheared, a point lies where it does in the round cloud's figure.
        let unsheared =
            |axis: usize, z: f64| pair.mean[axis] + z / REACH * (self.range(axis).1 - pair.mean[axis]);
        let between = |(z, x): (Point, Point), share: f64| {
            let mix = |axis, z, x| (1.0 - share) * unsheared(axis, z) + share * x;
            (mix(0, z.0, x.0), mix(1, z.1, x.1))
        };
        let share = if self.view == View::Cloud { self.shear } else { 1.0 };
        // The grid has an image only if these two variables are made of these two normals alone.
        let closed = (0..self.size())
            .all(|k| self.shown.contains(&k) || (factor[(across, k)] == 0.0 && factor[(up, k)] == 0.0));
        if self.view == View::Cloud && closed && across != up {
            let image = |axis: usize, z: Point| {
                pair.mean[axis]
                    + factor[(self.shown[axis], across)] * z.0
                    + factor[(self.shown[axis], up)] * z.1
            };
            add_grid(&mut figure, &|z| between((z, (image(0, z), image(1, z))), share));
        }
        let points = |sliced: bool| {
            let chosen = kept
                .trials
                .first()
                .iter()
                .map(|trial| self.drawn(trial))
                .filter(|(_, x)| sliced == (self.view == View::Slice && self.is_in_slice(x.0)));
            chosen.map(|both| between(both, share)).collect()
        };
        figure.add(Layer::points("X", Role::Sample, points(false)).opacity(if self.view == View::Slice {
            0.35
        } else {
            0.55
        }));
        figure.add(contours("target", Role::Exact, pair).keyed());
        if self.misses() {
            let actual = Pair::of(&self.law.mean, &factor.times_transpose(), across, up);
            figure.add(contours("what is drawn", Role::Contrast, &actual).dashed().keyed());
        }
        if self.view == View::Slice {
            self.add_slice(&mut figure);
            figure
                .add(Layer::points("in the slice", Role::Guide, points(true)).size(2.2).opacity(1.0).keyed());
        }
        if let Some(both) = kept.trials.latest().map(|trial| self.drawn(trial)) {
            figure
                .add(Layer::spot(Role::Sample, between(both, share)).gliding_from(vec![between(both, 0.0)]));
        }
        match self.view {
            View::Slice => figure.drag_turns(param::slice, 2.0 * REACH),
            View::Cloud if self.shares_scale() => figure.equal_scales(),
            View::Cloud | View::Factor | View::Marginals => figure,
        }
    }

    fn add_slice(&self, figure: &mut Figure) {
        let (pair, (low, high)) = (&self.pair, self.range(1));
        let x = |score: f64| pair.mean[0] + score * pair.deviation[0];
        figure.add(
            Layer::band("", Role::Guide, vec![(x(self.slice.0), low, high), (x(self.slice.1), low, high)])
                .opacity(0.22),
        );
        let line = [-REACH, REACH].map(|score| (x(score), pair.given(score).0)).into();
        figure.add(Layer::curve("conditional mean", Role::Second, line).dashed().labelled(x(-3.0)));
    }

    /// The normal density of one drawn variable, and the height of an axis that holds it.
    fn marginal_curve(&self, axis: usize, bins: &Histogram) -> (Option<Layer>, f64) {
        let (mean, deviation) = (self.pair.mean[axis], self.pair.deviation[axis]);
        let curve = || {
            Layer::function("marginal", Role::Exact, bins.range(), &|x| {
                normal::scaled_pdf(x, mean, deviation)
            })
        };
        ((deviation > 0.0).then(curve), (0.5 / deviation).min(1.1 / bins.width()))
    }

    pub(super) fn marginal(&self, tally: &Tally, axis: usize) -> Figure {
        let (histogram, name) = (&tally.marginals[axis], named("X", self.shown[axis]));
        let (curve, top) = self.marginal_curve(axis, histogram);
        let (title, density) = (format!("{name} alone"), Axis::new("density", 0.0, top));
        let mut figure = match axis {
            0 => Figure::plot("marginal-across", &title, self.axis(0), density),
            _ => Figure::plot("marginal-up", &title, density, self.margin_axis()),
        };
        for layer in [charts::density_bars(&name, Role::Sample, histogram)].into_iter().chain(curve) {
            figure.add(if axis == 0 { layer } else { layer.sideways() });
        }
        figure
    }

    pub(super) fn conditional(&self, tally: &Tally) -> Figure {
        let (pair, (low, high), histogram) = (&self.pair, self.slice, &tally.sliced);
        let top = (0.5 / pair.given_between(low, high).1.sqrt()).min(1.1 / histogram.width());
        let mut figure =
            Figure::plot("conditional", "Slice", Axis::new("density", 0.0, top), self.margin_axis());
        figure.add(charts::density_bars("in the slice", Role::Guide, histogram).sideways());
        if let Some(marginal) = self.marginal_curve(1, histogram).0.filter(|_| pair.deviation[0] > 0.0) {
            figure.add(Layer { role: Role::Muted, ..marginal }.sideways().size(1.25).dashed().keyed());
            figure.add(
                Layer::function("conditional", Role::Exact, histogram.range(), &|y| {
                    pair.density_between(y, low, high)
                })
                .sideways()
                .keyed(),
            );
        }
        figure
    }
}
