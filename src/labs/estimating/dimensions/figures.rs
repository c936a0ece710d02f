//! The race between grid and random points, what each covers, and who wins in which dimension.

use super::spec::param;
use super::{Dimensions, Tally};
use crate::labs::prelude::*;

/// The errors that the figures span: from well under that of the whole run, up to that of the coarsest tries.
fn error_axis(lab: &Dimensions) -> Axis {
    let (integrand, d) = (&lab.integrand, lab.dimension);
    let at_the_end = integrand.deviation(d).min(integrand.deviation(1)) / (lab.trials as f64).sqrt();
    let at_the_start = integrand.deviation(d).max(integrand.grid_error(integrand.grids[0], d));
    Axis::log("error", (at_the_end / 300.0).max(1e-12), (3.0 * at_the_start).clamp(3.0, 1e6))
}

pub(super) fn race(lab: &Dimensions, tally: &Tally) -> Figure {
    let (integrand, d) = (&lab.integrand, lab.dimension);
    // The axis runs on past the run, to show what the next grids would cost.
    let last = (1000.0 * lab.trials as f64).max(1e6);
    let y = error_axis(lab);
    let (floor, ceiling) = y.range();
    let mut figure = Figure::plot("race", "Error against cost", Axis::log("evaluations n", 1.0, last), y);
    let errors = |d: usize| -> Vec<Point> {
        let within = integrand.grids.iter().take_while(|grid| grid.cost(d) <= last).count();
        integrand
            .grids
            .iter()
            .take(within + 1)
            .map(|&grid| (grid.cost(d).min(1e300), integrand.grid_error(grid, d)))
            .collect()
    };
    let visible = |points: Vec<Point>| -> Vec<Point> {
        points.into_iter().filter(|&(n, error)| n <= last && (floor..=ceiling).contains(&error)).collect()
    };
    for other in [1, 2, 4, 8, 16].into_iter().filter(|&other: &usize| 4 * other.abs_diff(d) > d) {
        if let Some(&(end, _)) =
            visible(errors(other)).iter().rfind(|&&(n, error)| n < last / 3.0 && error > 5.0 * floor)
        {
            figure.add(
                Layer::curve(&format!("d = {other}"), Role::Muted, errors(other)).size(1.0).labelled(end),
            );
        }
    }
    let name =
        format!("grid, d = {d}{}", if visible(errors(d)).is_empty() { " (off the chart)" } else { "" });
    figure.add(Layer::curve("", Role::Contrast, errors(d)));
    figure.add(
        Layer::points(&name, Role::Contrast, visible(errors(d)))
            .shape(Shape::Diamond)
            .size(3.5)
            .opacity(1.0)
            .keyed(),
    );

    let typical = [1.0, last / 30.0, last].map(|n| (n, integrand.deviation(d) / n.sqrt()));
    figure.add(Layer::curve("σ/√n", Role::Exact, typical.into()).size(1.25).dashed().labelled(last / 30.0));
    let actual: Vec<Point> =
        tally.trace.history().iter().map(|(n, estimate)| (*n as f64, (estimate.value - 1.0).abs())).collect();
    let now = actual.last().copied();
    figure.add(Layer::curve("Monte Carlo", Role::Sample, actual).keyed());
    now.into_iter().for_each(|now| figure.add(Layer::spot(Role::Sample, now)));
    figure
}

/// The first two coordinates of the first points, and of the finest grid with no more points than those.
pub(super) fn coverage(lab: &Dimensions, kept: &Kept<Dimensions>) -> Figure {
    let points: Vec<Point> = kept.trials.first().iter().map(|trial| trial.point).collect();
    let is_line = lab.dimension == 1;
    let y = if is_line { Axis::new("", 0.0, 1.0).hidden() } else { Axis::new("x₂", 0.0, 1.0) };
    let title = format!("Where {} points fall", format::count(points.len() as u64));
    let mut figure = Figure::plot("coverage", &title, Axis::new("x₁", 0.0, 1.0), y);
    figure.add(Layer::points("random", Role::Sample, points.to_vec()).opacity(0.5).keyed());
    let grid =
        lab.integrand.finest_grid(lab.dimension, points.len() as f64).unwrap_or(lab.integrand.grids[0]);
    let across = lab.integrand.axis(grid.per_axis);
    let up = if is_line { vec![0.25] } else { across.clone() };
    let nodes: Vec<Point> = across.iter().flat_map(|&x| up.iter().map(move |&y| (x, y))).collect();
    let size = if nodes.len() > 100 { 2.0 } else { 5.0 };
    figure.add(
        Layer::points("grid", Role::Contrast, nodes).shape(Shape::Diamond).size(size).opacity(1.0).keyed(),
    );
    kept.trials.latest().into_iter().for_each(|trial| figure.add(Layer::spot(Role::Sample, trial.point)));
    figure
}

pub(super) fn by_dimension(lab: &Dimensions) -> Figure {
    let (integrand, budget, most) = (&lab.integrand, lab.trials as f64, lab.dimension.max(30));
    let title = format!("Error with {} evaluations", format::count(lab.trials));
    let mut figure = Figure::plot(
        "by-dimension",
        &title,
        Axis::new("dimension d", 1.0, most as f64).whole(),
        error_axis(lab),
    );
    let grid = |d: usize| Some((d as f64, integrand.grid_error(integrand.finest_grid(d, budget)?, d)));
    let random = |d: usize| (d as f64, integrand.deviation(d) / budget.sqrt());
    let near = 0.6 * most as f64;
    figure.add(Layer::vertical("", Role::Muted, lab.dimension as f64).size(1.0));
    figure.add(
        Layer::curve("grid", Role::Contrast, (1..=most).filter_map(grid).collect())
            .labelled(0.25 * most as f64),
    );
    figure.add(Layer::curve("Monte Carlo", Role::Sample, (1..=most).map(random).collect()).labelled(near));
    figure.drag_sets(param::dimension)
}
