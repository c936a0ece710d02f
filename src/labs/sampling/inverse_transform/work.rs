//! What finding X takes: a search of a table, a wait for a head, a Fourier series.

use std::f64::consts::TAU;

use super::characteristic::Characteristic;
use super::law::Distribution;
use super::spec::View;
use super::{InverseTransform, Tally, figures};
use crate::labs::prelude::*;
use crate::math::typed_law::ProbabilityTable;
use crate::random::inversion::table::{Found, binary_search, linear_search};
use crate::random::inversion::{Fourier, Inversion};

type TableSearch = fn(&[f64], f64) -> Found;

pub(super) const SEARCHES: [TableSearch; 2] = [linear_search, binary_search];

fn comparisons(table: &ProbabilityTable, search: TableSearch, row: usize) -> f64 {
    search(table.cumulative(), table.cumulative()[row]).comparisons as f64
}

pub(super) fn readouts(lab: &InverseTransform, tally: &Tally, report: &mut Report) {
    let mut add =
        |readout: Readout| report.readout(if lab.view == View::Map { readout.minor() } else { readout });
    if let Distribution::Table(table) = &lab.law {
        for (which, (id, label)) in
            [("linear_search", "Linear search"), ("binary_search", "Binary search")].into_iter().enumerate()
        {
            let exact = table.expectation(|row| comparisons(table, SEARCHES[which], row));
            add(Readout::estimate(id, label, tally.comparisons[which].mean_estimate())
                .exact(exact)
                .note("comparisons"));
        }
    }
    if let Some(coin) = lab.coin() {
        add(Readout::estimate("tosses", "Tosses for one draw", tally.tosses.mean_estimate())
            .exact(coin.mean())
            .role(Role::Second));
    }
}

#[expect(clippy::wildcard_enum_match_arm, reason = "the general case suits any distribution")]
pub(super) fn figures(lab: &InverseTransform, tally: &Tally, kept: &Kept<InverseTransform>) -> Vec<Figure> {
    let latest = kept.trials.latest().map(|&(_, x)| x);
    match &lab.law {
        Distribution::Table(table) => {
            vec![cumulative(lab, table.values(), latest), search_costs(table)]
        }
        Distribution::Fourier { recovered, given, terms } => {
            vec![characteristic(*given, *terms), recovery_error(recovered, *given, lab.theory().cdf_error)]
        }
        law if law.is_discrete() && lab.bins.width() == 1.0 => {
            let values: Vec<f64> = (0..lab.bins.counts().len()).map(|bin| lab.bins.edge(bin) + 0.5).collect();
            vec![cumulative(lab, &values, latest), figures::histogram(lab, tally, kept)]
        }
        _ => vec![quantiles(lab), figures::histogram(lab, tally, kept)],
    }
}

fn cumulative(lab: &InverseTransform, values: &[f64], latest: Option<f64>) -> Figure {
    let mut table = Table::new(&["x", "P(X = x)", "F(x)"]);
    for &x in values {
        let (below, reached) = (lab.law.cdf(x.next_down()), lab.law.cdf(x));
        table.rows.push(vec![Cell::number(x, 6), Cell::fixed(reached - below, 4), Cell::fixed(reached, 4)]);
    }
    table.marked = values.iter().position(|&x| Some(x) == latest);
    Figure::table("cumulative", "The first row that reaches U", table)
}

fn quantiles(lab: &InverseTransform) -> Figure {
    let mut table = Table::new(&["u", "x = F⁻¹(u)", "F(x)"]);
    for u in [0.001, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999] {
        let x = lab.law.sampler().quantile(u);
        table.rows.push(vec![
            Cell::number(u, 3).role(Role::Guide),
            Cell::number(x, 6).role(Role::Sample),
            Cell::fixed(lab.law.cdf(x), 9),
        ]);
    }
    Figure::table("quantiles", "There and back", table).note("F(x) exceeds u only at an atom")
}

fn search_costs(table: &ProbabilityTable) -> Figure {
    let rows = table.values().len();
    let (x, y) = (
        Axis::new("row found", 0.5, rows as f64 + 0.5).whole(),
        Axis::new("comparisons", 0.0, rows as f64).whole(),
    );
    let mut figure = Figure::plot("search", "The cost of each row", x, y);
    for (which, (name, role)) in
        [("linear", Role::Contrast), ("binary", Role::Second)].into_iter().enumerate()
    {
        let bar = |row: usize| {
            Bar::centred(row as f64 + 0.8 + 0.4 * which as f64, 0.4, comparisons(table, SEARCHES[which], row))
        };
        let possible = (0..rows).filter(|&row| table.probability(row) > 0.0);
        figure.add(Layer::bars(name, role, possible.map(bar).collect()).keyed());
    }
    figure
}

fn characteristic(given: Characteristic, terms: usize) -> Figure {
    const LAST: f64 = 5.0;
    let spacing = TAU / (given.window().1 - given.window().0);
    let mut figure = Figure::plot(
        "characteristic",
        "All that is given",
        Axis::new("t", 0.0, LAST),
        Axis::new("φ(t)", -0.6, 1.05),
    );
    let part = |which: usize, t: f64| if which == 0 { given.phi(t).re } else { given.phi(t).im };
    let used = (1..=terms).map(|k| k as f64 * spacing).take_while(|&t| t <= LAST);
    for (which, (name, role)) in
        [("real part", Role::Exact), ("imaginary part", Role::Second)].into_iter().enumerate()
    {
        figure.add(
            Layer::function(name, role, (0.0, LAST), &|t| part(which, t)).labelled(0.4 + 0.8 * which as f64),
        );
    }
    figure.add(
        Layer::points(
            "terms used",
            Role::Guide,
            used.flat_map(|t| [0, 1].map(|which| (t, part(which, t)))).collect(),
        )
        .opacity(1.0)
        .keyed(),
    );
    figure
}

fn recovery_error(recovered: &Fourier, given: Characteristic, largest: f64) -> Figure {
    let (low, high) = given.window();
    let y = Axis::new("recovered F − true F", -1.3 * largest, 1.3 * largest);
    let mut figure = Figure::plot("recovery", "Error of the recovered CDF", Axis::new("x", low, high), y)
        .note("at the FFT's points");

    let error = |x: f64| (x, recovered.cdf(x) - given.cdf(x));
    figure.add(Layer::curve(
        "error",
        Role::Contrast,
        (0..=256).map(|i| error(low + (high - low) * f64::from(i) / 256.0)).collect(),
    ));
    figure
}
