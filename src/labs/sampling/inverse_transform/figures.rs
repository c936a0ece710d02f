//! The crossing to the CDF, the histogram under it, and the map from U to X as a whole.

use super::law::Distribution;
use super::{InverseTransform, Tally};
use crate::labs::prelude::*;
use crate::random::inversion::AtomAndGap;

/// The width of a table's bars: most of the least gap between its values, but never a hairline.
fn row_width(values: &[f64]) -> f64 {
    let span = values[values.len() - 1] - values[0];
    let least_gap =
        values.windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::min).unwrap_or(values[0].abs().max(1.0));
    (0.7 * least_gap).max(span / 200.0)
}

#[expect(clippy::wildcard_enum_match_arm, reason = "the general case suits any distribution")]
fn x_axis(lab: &InverseTransform, label: &str) -> Axis {
    let (low, high) = lab.bins.range();
    match &lab.law {
        Distribution::Table(table) => {
            let (values, margin) = (table.values(), row_width(table.values()));
            Axis::new(label, values[0] - margin, values[values.len() - 1] + margin)
        }
        law if law.is_discrete() => Axis::new(label, low, high).whole(),
        _ => Axis::new(label, low - 0.02 * (high - low), high + 0.02 * (high - low)),
    }
}

/// The curve that a uniform crosses to, with its jumps upright.
fn cdf_curve(lab: &InverseTransform, (left, right): Point) -> Layer {
    const CELLS: u32 = 300;
    let (law, mut points) = (lab.law.sampler(), Vec::new());
    let mut reached = law.cdf(left);
    for x in (0..=CELLS).map(|i| left + (right - left) * f64::from(i) / f64::from(CELLS)) {
        let value = law.cdf(x);
        if value - reached > 0.004 && (lab.law.is_discrete() || value - reached > 0.03) {
            let jump = law.quantile(reached.midpoint(value));
            points.extend([jump.next_down(), jump].map(|side| (jump, lab.height(law.cdf(side)))));
        }
        points.push((x, lab.height(value)));
        reached = value;
    }
    Layer::curve(if lab.mirror { "1 − F" } else { "F" }, Role::Exact, points)
        .labelled(left + 0.85 * (right - left))
}

fn cdf_figure(lab: &InverseTransform, id: &str, title: &str, x_label: &str) -> (Figure, Point) {
    let x = x_axis(lab, x_label);
    let range = x.range();
    (Figure::plot(id, title, x, Axis::new("uniform U", 0.0, 1.05)), range)
}

/// From the vertical axis across to the curve, and down.
fn way(left: f64, (u, x): Point) -> Vec<Point> {
    vec![(left, u), (x, u), (x, 0.0)]
}

fn add_latest(figure: &mut Figure, kept: &Kept<InverseTransform>, left: f64) {
    if let Some(&(u, x)) = kept.trials.latest() {
        figure.add(Layer::curve("", Role::Guide, vec![(left, u), (x, u)]).during(0.0, 0.35));
        figure.add(Layer::curve("", Role::Sample, vec![(x, u), (x, 0.0)]).during(0.35, 0.65));
        figure.add(Layer::spot(Role::Guide, (left, u)).size(4.0));
        figure.add(Layer::spot(Role::Sample, (x, u)).during(0.35, 0.35));
    }
}

pub(super) fn crossing(lab: &InverseTransform, kept: &Kept<InverseTransform>) -> Figure {
    let (mut figure, (left, right)) = cdf_figure(lab, "crossing", "Across to the CDF, and down", "");
    let draws = &kept.trials.first()[..kept.trials.first().len().min(50)];
    figure.add(
        Layer::paths("", Role::Guide, draws.iter().map(|&(u, x)| vec![(left, u), (x, u)]).collect())
            .opacity(0.2),
    );
    figure.add(
        Layer::paths("", Role::Sample, draws.iter().map(|&(u, x)| vec![(x, u), (x, 0.0)]).collect())
            .opacity(0.25),
    );
    figure.add(cdf_curve(lab, (left, right)));
    let (level, image) = (lab.height(lab.lookup.0), lab.lookup.1);
    figure.add(Layer::curve("", Role::Guide, way(left, (level, image))).size(1.25).dashed());
    figure.add(
        Layer::points("looked up", Role::Guide, vec![(image, level)])
            .shape(Shape::Diamond)
            .size(4.5)
            .opacity(1.0)
            .keyed(),
    );
    add_latest(&mut figure, kept, left);
    figure
}

#[expect(clippy::wildcard_enum_match_arm, reason = "the general case suits any distribution")]
pub(super) fn histogram(lab: &InverseTransform, tally: &Tally, kept: &Kept<InverseTransform>) -> Figure {
    let (histogram, x) = (&tally.histogram, x_axis(lab, "draw X"));
    let (is_discrete, (left, right)) = (lab.law.is_discrete(), x.range());
    let scale = if is_discrete { 1.0 } else { 1.0 / histogram.width() };
    let chances = &lab.theory().chances[1..=histogram.counts().len()];
    let (tallest, next) = chances.iter().fold((0.0, 0.0), |(a, b): Point, &c| (a.max(c), b.max(a.min(c))));
    // An atom or a singularity may run off the top, so that the rest can be seen.
    let top = 1.3 * scale * if is_discrete || next < 1e-4 { tallest } else { tallest.min(2.0 * next) };
    let mut figure = Figure::plot(
        "histogram",
        "Where the draws land",
        x,
        Axis::new(if is_discrete { "probability" } else { "density" }, 0.0, top),
    );

    let (place, width): (&dyn Fn(usize) -> f64, f64) = match &lab.law {
        Distribution::Table(table) => (&|row| table.values()[row], row_width(table.values())),
        _ => (&|bin| histogram.edge(bin) + histogram.width() / 2.0, 0.8 * histogram.width()),
    };
    let at_bins = |heights: &[f64]| -> Vec<Point> {
        heights.iter().enumerate().map(|(bin, &height)| (place(bin), height)).collect()
    };
    let bars = at_bins(&histogram.shares());
    if is_discrete {
        let layer = Layer::bars(
            "by inversion",
            Role::Sample,
            bars.iter().map(|&(at, top)| Bar::centred(at, width, top)).collect(),
        );
        figure.add(layer.outside(histogram.below() + histogram.above()).keyed());
        if lab.coin().is_some() {
            figure.add(
                Layer::points("by tossing", Role::Second, at_bins(&tally.tossed.shares()))
                    .shape(Shape::Ring)
                    .size(5.5)
                    .opacity(1.0)
                    .keyed(),
            );
        }
        figure.add(Layer::points("exact", Role::Exact, at_bins(chances)).size(3.0).opacity(1.0).keyed());
    } else {
        figure.add(charts::density_bars("draws", Role::Sample, histogram));
        let step = (right - left) / 20_000.0;
        let slope = |x: f64| (lab.law.cdf(x + step) - lab.law.cdf(x - step)) / (2.0 * step);
        let curve = (0..=800).map(|i| left + (right - left) * f64::from(i) / 800.0).map(|x| (x, slope(x)));
        figure.add(Layer::curve("slope of F", Role::Exact, curve.collect()).keyed());
    }
    if let Distribution::Mixture(_) = lab.law {
        let chance = lab.law.cdf(AtomAndGap::ATOM_AT) - lab.law.cdf(AtomAndGap::ATOM_AT.next_down());
        let text = format!("atom: {} of draws are exactly 1", format::percent(chance, 3));
        figure.add(Layer::label(
            &text,
            Role::Exact,
            (AtomAndGap::ATOM_AT + histogram.width(), 0.8 * top),
            Side::Right,
        ));
    }
    if let Some(&(_, x)) = kept.trials.latest() {
        let nearest = bars.iter().min_by(|a, b| (a.0 - x).abs().total_cmp(&(b.0 - x).abs()));
        let landing = (x, nearest.map_or(0.0, |bar| (scale * bar.1).min(top)));
        figure.add(Layer::curve("", Role::Sample, vec![(x, top), landing]).during(0.65, 1.0));
        figure.add(Layer::spot(Role::Sample, landing).size(4.0).during(1.0, 1.0));
    }
    figure
}

/// Equal slices of U become slices of X that are equally likely, in the same order.
pub(super) fn ladder(lab: &InverseTransform, kept: &Kept<InverseTransform>) -> Figure {
    let (mut figure, (left, right)) = cdf_figure(lab, "ladder", "Ten equal slices of U", "draw X");
    let rung = |slice: u32| {
        let u = (f64::from(slice) / 10.0).clamp(1e-9, 1.0 - 1e-9);
        way(left, (u, lab.image(u).clamp(left, right)))
    };
    // The slices of a falling curve cross one another, so only their edges are drawn.
    for slice in (0..10).filter(|_| !lab.mirror) {
        let outline = rung(slice).into_iter().chain(rung(slice + 1).into_iter().rev()).collect();
        figure.add(Layer::area("", Role::Guide, outline).opacity(if slice % 2 == 0 { 0.22 } else { 0.07 }));
    }
    figure.add(Layer::paths("", Role::Guide, (1..10).map(rung).collect()).opacity(0.7));
    figure.add(cdf_curve(lab, (left, right)));
    add_latest(&mut figure, kept, left);
    figure.note("each holds a tenth of the draws")
}

pub(super) fn opposites(lab: &InverseTransform, kept: &Kept<InverseTransform>) -> Figure {
    let mut figure =
        Figure::plot("opposites", "Opposite uniforms", x_axis(lab, "X from U"), x_axis(lab, "X from 1 − U"));
    let draws = kept.trials.first();
    let independent = draws.windows(2).map(|pair| (pair[0].1, pair[1].1)).collect();
    figure.add(Layer::points("two uniforms", Role::Muted, independent).shape(Shape::Ring).keyed());
    let opposite = |&(u, x): &Point| (x, lab.image(1.0 - u));
    figure.add(Layer::points("U and 1 − U", Role::Sample, draws.iter().map(opposite).collect()).keyed());
    if let Some(mean) = lab.theory().mean {
        figure.add(Layer::horizontal("mean", Role::Exact, mean).size(1.0).dashed());
    } else {
        figure.add(Layer::horizontal("median", Role::Exact, lab.image(0.5)).size(1.0).dashed());
    }
    kept.trials.latest().into_iter().for_each(|draw| figure.add(Layer::spot(Role::Sample, opposite(draw))));
    figure
}
