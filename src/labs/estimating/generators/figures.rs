//! The numbers one at a time, in pairs, and in order.

use super::evidence::{SIDE, TUPLES};
use super::{Generators, NAMES, ROLES, Tally, first_numbers};
use crate::labs::prelude::*;
use crate::stats::goodness::ChiSquare;

const SEQUENCE_SHOWN: usize = 64;

pub(super) fn pairs(lab: &Generators, tally: &Tally, which: usize) -> Figure {
    let (x, y) = (Axis::new("Uₙ", 0.0, 1.0 / lab.zoom), Axis::new("Uₙ₊₁", 0.0, 1.0));
    let mut figure = Figure::plot(["pairs", "own-pairs"][which], NAMES[which], x, y).note("successive pairs");
    let evidence = &tally.evidence[which];
    figure.add(Layer::points("pairs", ROLES[which], evidence.pairs.items().to_vec()));
    if let Some(&[.., before, latest]) = evidence.latest.get().map(Vec::as_slice)
        && before * lab.zoom < 1.0
    {
        figure.add(Layer::spot(ROLES[which], (before, latest)));
    }
    figure
}

pub(super) fn histogram(tally: &Tally) -> Figure {
    let mut figure =
        Figure::plot("histogram", "One at a time", Axis::new("U", 0.0, 1.0), Axis::new("density", 0.0, 2.0));
    let width = 1.0 / SIDE as f64;
    for (which, evidence) in tally.evidence.iter().enumerate() {
        let bar = |(cell, &count): (usize, &u64)| {
            let centre = (cell as f64 + 0.3 + 0.4 * which as f64) * width;
            Bar::centred(centre, 0.4 * width, count as f64 / tally.count.max(1) as f64 / width)
        };
        figure.add(
            Layer::bars(NAMES[which], ROLES[which], evidence.cells[0].iter().enumerate().map(bar).collect())
                .keyed(),
        );
    }
    figure.add(Layer::horizontal("uniform", Role::Exact, 1.0));
    figure
}

pub(super) fn sequence(lab: &Generators, tally: &Tally, kept: &Kept<Generators>) -> Figure {
    let (x, y) = (Axis::new("n", 0.0, SEQUENCE_SHOWN as f64 + 1.0).whole(), Axis::new("Uₙ", 0.0, 1.1));
    let mut figure = Figure::plot("sequence", "The first numbers", x, y);
    if lab.period > 3 {
        for (laps, end) in
            (1..).map(|laps| (laps, laps * lab.period)).take_while(|&(_, end)| end < SEQUENCE_SHOWN as u64)
        {
            figure.add(
                Layer::vertical(if laps == 1 { "one period" } else { "" }, Role::Exact, end as f64 + 0.5)
                    .size(1.0)
                    .dashed(),
            );
        }
    }
    let numbered = |which: usize| -> Vec<Point> {
        (1..=SEQUENCE_SHOWN).map(|n| n as f64).zip(first_numbers(kept, which)).collect()
    };
    figure.add(Layer::curve("", ROLES[0], numbered(0)).size(1.25));
    figure.add(Layer::points(NAMES[0], ROLES[0], numbered(0)).opacity(1.0).keyed());
    figure.add(Layer::points(NAMES[1], ROLES[1], numbered(1)).shape(Shape::Ring).keyed());
    if let Some(&latest) = numbered(0).last().filter(|_| tally.count <= SEQUENCE_SHOWN as u64) {
        figure.add(Layer::spot(ROLES[0], latest));
    }
    figure
}

/// Each chi-square statistic over its degrees of freedom, which is near 1 for independent uniforms.
pub(super) fn unevenness(tests: &[[Option<ChiSquare>; 3]; 2]) -> Figure {
    let x = Axis::new("", -0.5, 2.9).named([0, 1, 2].map(|size| (size as f64, TUPLES[size].into())).into());
    let mut figure = Figure::plot(
        "unevenness",
        "How uneven the counts are",
        x,
        Axis::new("χ² per degree of freedom", 0.0, 6.0),
    );
    for (which, tests) in tests.iter().enumerate() {
        let bar = |size: usize| {
            let centre = size as f64 - 0.15 + 0.3 * which as f64;
            tests[size].map(|test| Bar::centred(centre, 0.3, test.statistic / test.degrees as f64))
        };
        figure.add(Layer::bars(NAMES[which], ROLES[which], (0..3).filter_map(bar).collect()).keyed());
    }
    figure.add(Layer::horizontal("by chance", Role::Exact, 1.0).dashed());
    figure
}
