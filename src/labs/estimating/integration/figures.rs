//! How honest the error bar is: repeated intervals, their errors, and the error against n.

use super::{INTERVALS_SHOWN, Integration, Tally, Theory};
use crate::labs::prelude::*;
use crate::stats::estimate::Z_95;

pub(super) fn intervals(lab: &Integration, theory: Theory, tally: &Tally) -> Figure {
    let (centre, deviation) = lab.scale(theory);
    let reach = 5.0 * deviation / (lab.batch as f64).sqrt();
    let x = Axis::new(
        &format!("batch of {} points", format::count(lab.batch as u64)),
        0.0,
        INTERVALS_SHOWN as f64 + 7.0,
    );
    let mut figure = Figure::plot(
        "intervals",
        "A hundred 95% intervals",
        x.whole(),
        Axis::new("estimate", centre - reach, centre + reach),
    );
    for (covering, role, shape) in [(true, Role::Sample, Shape::Dot), (false, Role::Contrast, Shape::Cross)] {
        let (mut bars, mut centres) = (Vec::new(), Vec::new());
        for (&batch, number) in tally.intervals.items().iter().zip(1..) {
            if theory.exact.is_none_or(|exact| batch.covers(exact)) == covering {
                let (at, (low, high)) = (f64::from(number), batch.bounds());
                bars.push(vec![(at, low), (at, high)]);
                centres.push((at, batch.value));
            }
        }
        let (verb, width, opacity) = if covering { ("cover", 1.75, 0.55) } else { ("miss", 2.5, 1.0) };
        figure.add(Layer::paths("", role, bars).size(width).opacity(opacity));
        let name =
            if theory.exact.is_some() { format!("{} {verb}", centres.len()) } else { "batch mean".into() };
        let marks = Layer::points(&name, role, centres).shape(shape).size(width + 0.5).opacity(1.0);
        figure.add(if theory.exact.is_some() { marks.keyed() } else { marks });
    }
    if let Some(exact) = theory.exact {
        figure.add(Layer::horizontal("exact", Role::Exact, exact).size(1.25));
    } else {
        figure.add(Layer::horizontal("pilot mean", Role::Muted, centre));
    }
    figure
}

pub(super) fn error(lab: &Integration, theory: Theory, tally: &Tally) -> Figure {
    let (deviation, last) = (lab.scale(theory).1, lab.trials.max(10) as f64);
    let y = Axis::log("error", deviation / last.sqrt() / 100.0, 4.0 * deviation);
    let mut figure = Figure::plot("error", "Error against points", Axis::log("points n", 1.0, last), y);
    let history = tally.trace.history_by(&Moments::textbook_mean);
    let series = |of: &dyn Fn(Estimate) -> Option<f64>| {
        history.iter().filter_map(|&(n, estimate)| Some((n as f64, of(estimate)?))).collect()
    };
    figure.add(
        Layer::curve(
            "actual",
            Role::Sample,
            series(&|estimate| Some((estimate.value - theory.exact?).abs())),
        )
        .size(1.25)
        .keyed(),
    );
    figure.add(Layer::curve("s/√n", Role::Guide, series(&|estimate| estimate.se)).keyed());
    let name = if theory.deviation.is_some() { "σ/√n" } else { "slope −1/2" };
    let line =
        vec![(1.0, deviation), (last.sqrt(), deviation / last.powf(0.25)), (last, deviation / last.sqrt())];
    figure.add(Layer::curve(name, Role::Exact, line).size(1.25).dashed().labelled(last.sqrt()));
    figure
}

pub(super) fn scores(tally: &Tally) -> Figure {
    let x = Axis::new("error of a batch, in its own standard errors", -6.0, 6.0);
    let mut figure = Figure::plot("scores", "Errors of all batches", x, Axis::new("density", 0.0, 0.55));
    figure.add(charts::density_bars("batches", Role::Sample, &tally.scores));
    figure.add(Layer::function("normal", Role::Exact, (-6.0, 6.0), &normal::pdf).keyed());
    for (name, edge) in [("−1.96", -Z_95), ("1.96", Z_95)] {
        figure.add(Layer::vertical(name, Role::Contrast, edge).size(1.0).dashed());
    }
    figure
}
