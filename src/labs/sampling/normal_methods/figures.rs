//! Every method on one picture, with the one being followed in colour.

use super::{BINS_PER_DEVIATION, MethodPair, MethodTally, NormalMethods, ROLES, Tally, comparison};
use crate::labs::prelude::*;
use crate::random::samplers::normal_methods::NormalMethod;
use crate::random::samplers::{numerical_inversion, rational};

const SHORT_NAMES: [&str; 7] =
    ["Inversion", "Rational", "Box–Muller", "Polar", "Rejection", "Ziggurat", "Twelve"];

/// The normal quantile of the share below each edge, against that edge.
fn quantile_pairs(histogram: &Histogram) -> Vec<Point> {
    let (mut below, total, mut pairs) = (histogram.below(), histogram.total(), Vec::new());
    for (bin, &count) in histogram.counts().iter().enumerate() {
        below += count;
        if count > 0 && below < total {
            pairs.push((normal::quantile(below as f64 / total as f64), histogram.edge(bin + 1)));
        }
    }
    pairs
}

impl NormalMethods {
    fn role(&self, k: usize) -> Role {
        if k == self.method as usize { ROLES[k] } else { Role::Muted }
    }

    /// Each method's Q-Q line, moved right of the one before so that they do not hide each other.
    pub(super) fn quantile_plot(&self, tally: &Tally, kept: &Kept<Self>) -> Figure {
        const GAP: f64 = 2.5;
        const END: f64 = 4.8;
        let shift = |k: usize| GAP * k as f64;
        let zeros = (0..tally.len()).map(|k| (shift(k), "0".to_owned())).collect();
        let x = Axis::new(
            "normal quantile, from each line’s own zero",
            -END - 1.0,
            shift(tally.len() - 1) + END + 1.0,
        )
        .named(zeros);
        let mut figure =
            Figure::plot("qq", "Q–Q plots", x, Axis::new("sample quantile", -END - 1.0, END + 2.0));
        let diagonals =
            (0..tally.len()).map(|k| vec![(shift(k) - END, -END), (shift(k) + END, END)]).collect();
        figure.add(Layer::paths("exactly normal", Role::Exact, diagonals).opacity(0.8).keyed());
        for (k, method) in tally.iter().enumerate() {
            let points =
                quantile_pairs(&method.histogram).into_iter().map(|(x, y)| (x + shift(k), y)).collect();
            figure.add(Layer::points(SHORT_NAMES[k], ROLES[k], points).size(if k == self.method as usize {
                2.8
            } else {
                1.9
            }));
            // Names alternate between the ends, and between two heights, to fit a phone.
            let (end, side) = if k % 2 == 0 { (END, Side::Above) } else { (-END, Side::Below) };
            let lift = if k % 4 == 2 { 0.9 } else { 0.0 };
            figure.add(Layer::label(SHORT_NAMES[k], ROLES[k], (shift(k) + end, end + lift), side));
        }
        let k = self.method as usize;
        for z in kept.trials.latest().iter().flat_map(|pairs| [pairs[k].0, pairs[k].1]) {
            figure.add(Layer::spot(ROLES[k], (shift(k) + z, z)));
        }
        figure
    }

    /// A bar for each method, from the top down, with its value beside it.
    fn ranking(
        &self,
        (id, title): (&str, &str),
        x: Axis,
        tally: &Tally,
        value: fn(&MethodTally) -> Option<f64>,
    ) -> Figure {
        let (place, base) = (|k: usize| -(k as f64), x.range().0);
        let names = SHORT_NAMES.iter().enumerate().map(|(k, &name)| (place(k), name.to_owned())).collect();
        let mut figure =
            Figure::plot(id, title, x, Axis::new("", 0.4 - tally.len() as f64, 0.6).named(names));
        for (k, value) in tally.iter().enumerate().filter_map(|(k, method)| Some((k, value(method)?))) {
            let bar = Layer::bars(
                SHORT_NAMES[k],
                ROLES[k],
                vec![Bar { base, ..Bar::centred(place(k), 0.7, value) }],
            );
            figure.add(bar.sideways().opacity(if k == self.method as usize { 0.95 } else { 0.5 }));
            figure.add(Layer::label(&format::number(value, 3), Role::Exact, (value, place(k)), Side::Right));
        }
        figure
    }

    pub(super) fn uniforms_figure(&self, tally: &Tally) -> Figure {
        self.ranking(
            ("uniforms", "Uniforms spent"),
            Axis::new("for one normal", 0.0, 14.0),
            tally,
            |method| method.spent.mean(),
        )
    }

    pub(super) fn speed_figure(&self, tally: &Tally) -> Figure {
        let x = Axis::log("nanoseconds for one normal", 1.0, 1e4);
        self.ranking(("speed", "Time on this device"), x, tally, MethodTally::time_per_normal)
            .note(if tally[0].time_per_normal().is_some() { "" } else { "needs more pairs" })
    }

    pub(super) fn tail_figure(&self, tally: &Tally) -> Figure {
        const FROM: usize = 2;
        const TO: usize = 5;
        let range = (FROM as f64, TO as f64);
        let mut figure = Figure::plot(
            "tails",
            "The tails",
            Axis::over("z", range),
            Axis::log("share beyond ±z", 5e-7, 0.1),
        );
        let mut add = |k: usize| {
            let edges = (FROM * BINS_PER_DEVIATION..=TO * BINS_PER_DEVIATION)
                .map(|edge| edge as f64 / BINS_PER_DEVIATION as f64);
            let shares = edges.map(|z| (z, tally[k].beyond(z) as f64 / tally[k].values.count() as f64));
            let curve = Layer::curve(
                SHORT_NAMES[k],
                self.role(k),
                shares.filter(|&(_, share)| share > 0.0).collect(),
            );
            figure.add(if k == self.method as usize {
                curve.size(3.0).labelled(3.7)
            } else {
                curve.size(1.25).opacity(0.5)
            });
        };
        (0..tally.len()).filter(|&k| k != self.method as usize).for_each(&mut add);
        add(self.method as usize);
        figure.add(
            Layer::function("normal", Role::Exact, range, &|z| 2.0 * normal::cdf(-z))
                .size(1.5)
                .dashed()
                .keyed(),
        );
        figure.note("the other methods in grey")
    }

    pub(super) fn tail_table(&self, tally: &Tally) -> Figure {
        const CUTS: [f64; 3] = [2.0, 3.0, 4.0];
        let mut table = Table::new(&["Method", "±2", "±3", "±4", "Fit p"]);
        for (name, method) in SHORT_NAMES.iter().zip(tally) {
            let p = comparison::p_value(&method.histogram, &normal::cdf).unwrap_or(f64::NAN);
            let verdict = if p < 0.001 {
                Cell::shown(p, "< 0.001".into()).role(Role::Contrast)
            } else {
                Cell::fixed(p, 3)
            };
            let counts = CUTS.map(|z| Cell::fixed(method.beyond(z) as f64, 0));
            table.rows.push([&[Cell::text(name)][..], &counts, &[verdict]].concat());
        }
        let expected = CUTS.map(|z| Cell::fixed(2.0 * normal::cdf(-z) * tally[0].values.count() as f64, 0));
        table.rows.push([&[Cell::text("Expected")][..], &expected, &[Cell::text("")]].concat());
        table.marked = Some(self.method as usize);
        Figure::table("counts", "Draws beyond", table)
    }
}

/// How far the error curves go: beyond it lies one draw in 10¹⁵.
const FURTHEST: f64 = 8.0;

/// The lower tail mirrors the upper, and keeps its digits.
fn error(approximation: fn(f64) -> f64, z: f64) -> f64 {
    let tail = normal::cdf(-z);
    numerical_inversion::normal_quantile(tail).0 - approximation(tail)
}

pub(super) fn greatest_error() -> f64 {
    let miss = |z: f64| (rational::quantile(normal::cdf(-z)) + z).abs();
    (0..=400).map(|k| miss(FURTHEST * f64::from(k) / 400.0)).fold(0.0, f64::max)
}

pub(super) fn error_curves(trial: Option<&MethodPair>) -> Vec<Figure> {
    let (range, bound) = ((1e-6, FURTHEST), rational::GREATEST_ERROR);
    let x = || Axis::new("exact quantile of u ≥ ½", 0.0, FURTHEST);
    let mut rough = Figure::plot(
        "rational-error",
        "Four constants",
        x(),
        Axis::new("error", -1.25 * bound, 1.25 * bound),
    );
    rough.add(Layer::horizontal("bound", Role::Exact, bound).dashed());
    rough.add(Layer::horizontal("", Role::Exact, -bound).dashed());
    rough.add(
        Layer::function("rational formula", ROLES[NormalMethod::Rational as usize], range, &|z| {
            error(rational::quantile, z)
        })
        .labelled(6.0),
    );
    for z in trial.iter().flat_map(|trial| trial.uniforms).map(|&u| normal::quantile(u).abs()) {
        rough.add(Layer::spot(ROLES[NormalMethod::Rational as usize], (z, error(rational::quantile, z))));
    }
    let mut fine =
        Figure::plot("full-error", "Full precision", x(), Axis::new("error, in units of 10⁻¹⁵", -5.0, 5.0));
    fine.add(
        Layer::function("piecewise rational", Role::Sample, range, &|z| 1e15 * error(normal::quantile, z))
            .size(1.0)
            .keyed(),
    );
    vec![rough, fine.note("against Newton’s method")]
}
