//! Figures of paths that grow in time, with the distribution of their ends beside them.

use crate::labs::prelude::*;

/// The part of a trial's animation during which its path grows.
pub const GROWING: f64 = 0.75;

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
    margin_on((title, Axis::over("", histogram.range())), &|x| x, histogram, (law, peak), latest)
}

/// The same for log returns from `spot`, beside prices on `log_price_axis`.
pub fn log_margin(spot: f64, histogram: &Histogram, law: &[Point], peak: f64, latest: Option<f64>) -> Figure {
    let y = log_price_axis("", spot, histogram.range());
    margin_on(("Final", y), &|x| spot * x.exp(), histogram, (law, peak), latest)
}

pub fn log_price_axis(label: &str, spot: f64, (low, high): (f64, f64)) -> Axis {
    Axis::log(label, spot * low.exp(), spot * high.exp())
}

fn margin_on(
    (title, y): (&str, Axis),
    height: &dyn Fn(f64) -> f64,
    histogram: &Histogram,
    (law, peak): (&[Point], f64),
    latest: Option<f64>,
) -> Figure {
    let top = 1.2 * peak;
    // A 0 here would run into the last tick of the time axis, but the room for ticks must stay.
    let x = Axis::new("density", 0.0, top).named(vec![(0.0, " ".into())]);
    let mut figure = Figure::plot("final", title, x, y.hidden());
    let edge = |bin: usize| height(histogram.edge(bin));
    let bar = |(bin, top)| Bar { from: edge(bin), to: edge(bin + 1), base: 0.0, top };
    let bars =
        Layer::bars("paths", Role::Sample, histogram.densities().into_iter().enumerate().map(bar).collect());
    figure.add(bars.outside(histogram.below() + histogram.above()).sideways());
    if !law.is_empty() {
        let curve = law.iter().map(|&(x, density)| (density, height(x))).collect();
        figure.add(Layer::curve("exact", Role::Exact, curve).size(1.5));
    }
    if let Some(end) = latest {
        let landing = (histogram.density_at(end).min(top), height(end));
        figure.add(Layer::flight(vec![(0.0, landing.1), landing], GROWING, 1.0));
        figure.add(Layer::spot(Role::Sample, landing).size(3.5).during(1.0, 1.0));
    }
    figure
}

/// A vertical stroke through each 95% interval.
pub fn error_bars(role: Role, estimates: &[(f64, Estimate)]) -> Layer {
    let strokes = estimates.iter().map(|&(x, estimate)| charts::whisker(x, estimate));
    Layer::paths("", role, strokes.filter(|stroke| !stroke.is_empty()).collect()).size(1.5).opacity(0.9)
}

pub fn dots(name: &str, role: Role, estimates: &[(f64, Estimate)]) -> Layer {
    Layer::points(name, role, estimates.iter().map(|(x, estimate)| (*x, estimate.value)).collect())
        .size(3.5)
        .opacity(1.0)
}

/// A value before and after a step, for the narration.
pub fn moved(from: f64, to: f64) -> String {
    format!("{} → {}", format::number(from, 4), format::number(to, 4))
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
