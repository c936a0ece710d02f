//! Tallies as layers and figures, the same in every lab.

use super::prelude::*;
use crate::figure::Body;
use crate::stats::estimate::Z_95;

/// The note of a figure whose axes follow the latest trial.
pub const THIS_TRIAL: &str = "this trial";

const BAND: &str = "95% interval";

pub fn time_axis(horizon: f64) -> Axis {
    Axis::new("time (years)", 0.0, horizon)
}

/// Bars that compare with a probability density.
pub fn density_bars(name: &str, role: Role, histogram: &Histogram) -> Layer {
    bars(name, role, histogram, histogram.densities())
}

/// Bars that compare with the probabilities of a discrete law.
pub fn share_bars(name: &str, role: Role, histogram: &Histogram) -> Layer {
    bars(name, role, histogram, histogram.shares())
}

fn bars(name: &str, role: Role, histogram: &Histogram, heights: Vec<f64>) -> Layer {
    let bar = |(bin, top)| Bar { from: histogram.edge(bin), to: histogram.edge(bin + 1), base: 0.0, top };
    Layer::bars(name, role, heights.into_iter().enumerate().map(bar).collect())
        .outside(histogram.below() + histogram.above())
}

/// The narrated draw falling from `top` onto its density bar, during `from..to` of the animation.
pub fn drop_into(figure: &mut Figure, histogram: &Histogram, x: f64, top: f64, during: (f64, f64)) {
    drop_onto(figure, (x, histogram.density_at(x).min(top)), top, during);
}

/// The same for `share_bars`.
pub fn drop_into_shares(figure: &mut Figure, histogram: &Histogram, x: f64, top: f64, during: (f64, f64)) {
    drop_onto(figure, (x, (histogram.density_at(x) * histogram.width()).min(top)), top, during);
}

pub fn drop_onto(figure: &mut Figure, landing: Point, top: f64, (from, to): (f64, f64)) {
    figure.add(Layer::flight(vec![(landing.0, top), landing], from, to));
    figure.add(Layer::spot(Role::Sample, landing).size(3.5).during(to, to));
}

/// The 95% interval of an estimate, as an upright line at `x`; empty without an error bar.
pub fn whisker(x: f64, estimate: Estimate) -> Vec<Point> {
    estimate.interval().map_or(Vec::new(), |(low, high)| vec![(x, low), (x, high)])
}

/// A path's values against its times, thinned to what a figure can show. The end is always kept.
pub fn path(times: &[f64], values: &[f64]) -> Vec<Point> {
    let stride = values.len().div_ceil(400).max(1);
    let kept = |&(index, _): &(usize, Point)| index % stride == 0 || index + 1 == values.len();
    times
        .iter()
        .copied()
        .zip(values.iter().copied())
        .enumerate()
        .filter(kept)
        .map(|(_, point)| point)
        .collect()
}

/// The running estimate inside its 95% band, against the number of samples up to `samples`.
/// `centre` and `deviation` (of one sample) only set the axis, so they must not change during a run.
pub fn convergence(
    trace: &Trace,
    samples: u64,
    names: (&str, &str),
    exact: Option<f64>,
    scale: (f64, f64),
) -> Figure {
    convergence_of(&trace.history(), samples, names, exact, scale)
}

/// The same for a lab that makes its intervals in a way of its own.
pub fn convergence_of(
    history: &[(u64, Estimate)],
    samples: u64,
    names: (&str, &str),
    exact: Option<f64>,
    (centre, deviation): (f64, f64),
) -> Figure {
    let (sample_name, value_name) = names;
    let reach = 1.6 * Z_95 * deviation / (samples as f64 / 10.0).clamp(1.0, 50.0).sqrt();
    let x = Axis::log(sample_name, 1.0, samples.max(10) as f64);
    let mut figure = Figure::plot(
        "convergence",
        "The estimate closes in",
        x,
        Axis::new(value_name, centre - reach, centre + reach),
    );
    let section = |&(count, estimate): &(u64, Estimate)| {
        estimate.interval().map(|(low, high)| (count as f64, low, high))
    };
    figure.add(Layer::band(BAND, Role::Sample, history.iter().filter_map(section).collect()).keyed());
    if let Some(exact) = exact {
        figure.add(Layer::horizontal("exact", Role::Exact, exact).dashed());
    }
    let running: Vec<Point> =
        history.iter().map(|(count, estimate)| (*count as f64, estimate.value)).collect();
    let now = running.last().copied();
    figure.add(Layer::curve("estimate", Role::Sample, running));
    figure.add(Layer::points("", Role::Sample, now.into_iter().collect()).opacity(1.0));
    figure
}

/// Takes the band from the figure of convergence, for a run whose readout may have no interval.
pub fn remove_band(report: &mut Report) {
    for figure in report.figures.iter_mut().filter(|figure| figure.id == "convergence") {
        if let Body::Plot(plot) = &mut figure.body {
            plot.layers.retain(|layer| layer.name != BAND);
        }
    }
}

/// The graph of a typed function. One that turns very often is drawn lightly, so that what lies on it still shows.
pub fn graph(name: &str, points: Vec<Point>) -> Layer {
    let travel: f64 = points.windows(2).map(|pair| (pair[1].1 - pair[0].1).abs()).sum();
    let heights = || points.iter().map(|point| point.1);
    let sweeps = travel / (heights().fold(f64::MIN, f64::max) - heights().fold(f64::MAX, f64::min));
    let curve = Layer::curve(name, Role::Exact, points);
    match sweeps {
        200.0.. => curve.size(1.0).opacity(0.2),
        30.0.. => curve.size(1.0).opacity(0.6),
        _ => curve,
    }
}
