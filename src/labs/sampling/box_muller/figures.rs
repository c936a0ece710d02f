//! The same grid in the square and in the plane. A cell is named by the share of the probability that lies
//! further out and by its share of a turn, which are U₁ and U₂ for Box-Muller.

use std::f64::consts::TAU;

use super::{BoxMuller, REACH, Tally, Trial};
use crate::labs::prelude::*;
use crate::random::samplers::box_muller;

/// Where a point of the grid's own coordinates is drawn.
type Map = fn(f64, f64) -> Point;

fn in_square(tail: f64, turn: f64) -> Point {
    (tail, turn)
}

fn in_disc(tail: f64, turn: f64) -> Point {
    (tail.sqrt() * (TAU * turn).cos(), tail.sqrt() * (TAU * turn).sin())
}

/// The outermost cells reach infinity, which is drawn as somewhere well off the axes.
fn in_plane(tail: f64, turn: f64) -> Point {
    box_muller::transform(tail.max(1e-12), turn)
}

fn arc(map: Map, tail: f64, (from, to): (f64, f64)) -> Vec<Point> {
    (0..=64).map(|i| map(tail, from + (to - from) * f64::from(i) / 64.0)).collect()
}

fn grid_place(trial: &Trial) -> Option<Point> {
    let (x, y) = trial.normals?;
    Some(((-(x * x + y * y) / 2.0).exp(), (y.atan2(x) / TAU).rem_euclid(1.0)))
}

impl BoxMuller {
    /// The narrated trial's cell, shaded.
    fn add_cell(&self, figure: &mut Figure, map: Map, kept: &Kept<Self>) {
        let Some((tail, turn)) = kept.trials.latest().and_then(grid_place) else { return };
        let cells = self.grid as f64;
        let span = |share: f64| {
            ((share * cells).floor() / cells, ((share * cells).floor() + 1.0).min(cells) / cells)
        };
        let ((outer, inner), (from, to)) = (span(tail), span(turn));
        let outline = [arc(map, outer, (from, to)), arc(map, inner, (to, from))].concat();
        figure.add(Layer::area("", Role::Fourth, outline).opacity(0.25));
    }

    fn add_grid(&self, figure: &mut Figure, map: Map, (ring_name, spoke_name): (&str, &str)) {
        let shares = || (1..=self.grid).map(|i| i as f64 / self.grid as f64);
        let rings = shares().map(|tail| arc(map, tail, (0.0, 1.0))).collect();
        let spokes = shares().map(|turn| vec![map(1.0, turn), map(0.0, turn)]).collect();
        figure.add(Layer::paths(ring_name, Role::Guide, rings).size(1.4).opacity(0.9).keyed());
        figure.add(Layer::paths(spoke_name, Role::Second, spokes).size(1.4).opacity(0.9).dashed().keyed());
    }

    pub(super) fn square_figure(&self, kept: &Kept<Self>) -> Figure {
        let (title, (x_name, y_name), low) = if self.is_polar() {
            ("The disc", ("V₁", "V₂"), -1.0)
        } else {
            ("The unit square", ("U₁", "U₂"), 0.0)
        };
        let mut figure =
            Figure::plot("square", title, Axis::new(x_name, low, 1.0), Axis::new(y_name, low, 1.0))
                .equal_scales();
        let map = if self.is_polar() { in_disc } else { in_square };
        let place =
            |trial: &Trial| (low + (1.0 - low) * trial.uniforms.0, low + (1.0 - low) * trial.uniforms.1);
        let landed = |inside: bool| {
            kept.trials.first().iter().filter(|trial| trial.normals.is_some() == inside).map(place).collect()
        };
        self.add_cell(&mut figure, map, kept);
        figure.add(Layer::points("uniform pairs", Role::Sample, landed(true)).opacity(0.6));
        self.add_grid(
            &mut figure,
            map,
            if self.is_polar() { ("equal S", "equal angle") } else { ("equal U₁", "equal U₂") },
        );
        if self.is_polar() {
            figure.add(
                Layer::points("rejected", Role::Contrast, landed(false))
                    .shape(Shape::Cross)
                    .size(2.0)
                    .keyed(),
            );
        }
        if let Some(trial) = kept.trials.latest() {
            figure.add(Layer::spot(
                if trial.normals.is_some() { Role::Sample } else { Role::Contrast },
                place(trial),
            ));
        }
        figure
    }

    pub(super) fn plane_figure(&self, kept: &Kept<Self>) -> Figure {
        let axis = |name| Axis::new(name, -0.8 * REACH, 0.8 * REACH);
        let mut figure =
            Figure::plot("plane", "The plane", axis("X"), axis("Y")).equal_scales().note(&kept.trials.note());
        self.add_cell(&mut figure, in_plane, kept);
        let points = kept.trials.first().iter().filter_map(|trial| trial.normals).collect();
        figure.add(Layer::points("normal pairs", Role::Sample, points).opacity(0.55));
        self.add_grid(&mut figure, in_plane, ("rings", "spokes"));
        if let Some((trial, (tail, turn))) =
            kept.trials.latest().and_then(|trial| Some((trial, grid_place(trial)?)))
        {
            // Box-Muller goes out by the radius and then round by the angle; the polar method only stretches.
            let start = if self.is_polar() { turn } else { 0.0 };
            figure.add(Layer::flight(vec![(0.0, 0.0), in_plane(tail, start)], 0.0, 0.25));
            if !self.is_polar() {
                figure.add(Layer::flight(arc(in_plane, tail, (0.0, turn)), 0.25, 0.7));
            }
            figure.add(Layer::spot(Role::Sample, trial.normals.unwrap_or_default()).during(0.7, 0.7));
        }
        figure
    }
}

pub(super) fn marginals(tally: &Tally, kept: &Kept<BoxMuller>) -> Figure {
    const TOP: f64 = 0.5;
    let mut figure = Figure::plot(
        "marginals",
        "Each coordinate alone",
        Axis::new("X or Y", -REACH, REACH),
        Axis::new("density", 0.0, TOP),
    );
    let [x, y] = &tally.marginals;
    figure.add(charts::density_bars("X", Role::Sample, x).keyed());
    let tops = y.densities().into_iter().enumerate().map(|(bin, top)| (y.edge(bin) + y.width() / 2.0, top));
    let tops = tops.filter(|&(_, top)| top > 0.0).collect();
    figure.add(
        Layer::function("standard normal", Role::Exact, (-REACH, REACH), &normal::pdf)
            .size(1.5)
            .labelled(1.3),
    );
    figure.add(
        Layer::points("Y", Role::Third, tops)
            .shape(Shape::Diamond)
            .size(2.6)
            .opacity(1.0)
            .outside(y.below() + y.above())
            .keyed(),
    );
    if let Some((first, _)) = kept.trials.latest().and_then(|trial| trial.normals) {
        charts::drop_into(&mut figure, x, first, TOP, (0.7, 1.0));
    }
    figure
}
