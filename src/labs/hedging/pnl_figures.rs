//! The P&L histogram and the figures of one hedge, for both hedging labs.

use crate::finance::hedging::{Books, Ledger};
use crate::labs::prelude::*;

pub fn pnl_role(pnl: f64) -> Role {
    if pnl < 0.0 { Role::Contrast } else { Role::Sample }
}

/// An amount with its sign, to a ten-thousandth of `spot` or finer.
pub fn signed(amount: f64, spot: f64) -> String {
    format!("{}{}", if amount > 0.0 { "+" } else { "" }, money(amount, spot))
}

/// An amount to a ten-thousandth of `spot` or finer.
pub fn money(amount: f64, spot: f64) -> String {
    format::fixed(amount, format::decimals_for(spot, 5))
}

/// Density bars with losses and gains told apart, and the line between them. Zero should be a bin's edge.
pub fn add_pnl_bars(figure: &mut Figure, histogram: &Histogram) {
    let mut sides = [Vec::new(), Vec::new()];
    for (bin, top) in histogram.densities().into_iter().enumerate() {
        let (from, to) = (histogram.edge(bin), histogram.edge(bin + 1));
        sides[usize::from(from + to > 0.0)].push(Bar { from, to, base: 0.0, top });
    }
    let [losses, gains] = sides;
    figure.add(Layer::bars("loss", Role::Contrast, losses).outside(histogram.below()).keyed());
    figure.add(Layer::bars("gain", Role::Sample, gains).outside(histogram.above()).keyed());
    figure.add(Layer::vertical("", Role::Muted, 0.0).size(1.0));
}

/// One column of a ledger against time, growing during the trial's animation.
pub fn column(name: &str, role: Role, ledger: &Ledger, value: &dyn Fn(&Books) -> f64) -> Layer {
    Layer::curve(name, role, over_time(ledger, value)).size(1.6).during(0.0, 0.7)
}

pub fn over_time(ledger: &Ledger, value: &dyn Fn(&Books) -> f64) -> Vec<Point> {
    let (times, values): (Vec<f64>, Vec<f64>) =
        ledger.entries.iter().map(|books| (books.time, value(books))).unzip();
    charts::path(&times, &values)
}

/// An axis that holds all of `values`, with a margin.
pub fn axis_around(label: &str, values: &[f64]) -> Axis {
    let (low, high) = values.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
    Axis::new(label, low - 0.08 * (high - low), high + 0.08 * (high - low))
}
