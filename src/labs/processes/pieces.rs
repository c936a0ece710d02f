//! What the labs of this chapter share: paths that grow in time, with their final law beside them.

use crate::labs::prelude::*;

/// The part of a trial's animation during which its path grows.
pub const GROWING: f64 = 0.75;

pub fn time_axis(horizon: f64) -> Axis {
    Axis::new("time (years)", 0.0, horizon)
}

/// How many paths of `steps` steps a figure has room for, once `charts::path` has thinned them.
pub fn paths_shown(steps: usize) -> usize {
    (7000 / (steps.min(400) + 1)).min(40)
}

/// The narrated path, which grows and then ends in a spot.
pub fn grow(figure: &mut Figure, name: &str, role: Role, path: Vec<Point>) {
    let end = path.last().copied();
    figure.add(Layer::curve(name, role, path).during(0.0, GROWING));
    if let Some(end) = end {
        figure.add(Layer::spot(role, end).size(4.5).during(GROWING, GROWING));
    }
}

/// The second figure of `Layout::Margin`: where the paths end, under the exact density `law`, on the range of
/// `histogram`. `peak` is the greatest density expected, and `latest` is where the narrated path ends.
pub fn margin(title: &str, histogram: &Histogram, law: &[Point], peak: f64, latest: Option<f64>) -> Figure {
    let ((low, high), top) = (histogram.range(), 1.2 * peak);
    let x = Axis::new("density", 0.0, top).named(vec![(0.0, "0".into())]);
    let mut figure = Figure::plot("final", title, x, Axis::new("", low, high).hidden());
    figure.add(charts::density_bars("paths", Role::Sample, histogram).sideways());
    if !law.is_empty() {
        figure.add(Layer::curve("exact", Role::Exact, law.to_vec()).size(1.5).sideways());
    }
    if let Some(end) = latest {
        let landing = (histogram.density_at(end).min(top), end);
        figure.add(Layer::flight(vec![(0.0, end), landing], GROWING, 1.0));
        figure.add(Layer::spot(Role::Sample, landing).size(3.5).during(1.0, 1.0));
    }
    figure
}

/// The greatest height of a curve.
pub fn peak(curve: &[Point]) -> f64 {
    curve.iter().map(|point| point.1).fold(0.0, f64::max)
}

/// A range with some room at both ends, wide enough for bins even when its ends agree.
pub fn padded(low: f64, high: f64) -> (f64, f64) {
    let room = (0.04 * (high - low)).max(1e-4 * low.abs().max(high.abs())).max(1e-12);
    (if low >= 0.0 && high > low { (low - room).max(0.0) } else { low - room }, high + room)
}
