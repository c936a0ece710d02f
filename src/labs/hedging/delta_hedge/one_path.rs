//! The latest path in detail.

use super::super::pnl_figures::{self, axis_around, column, over_time};
use super::spec::{View, param};
use super::{DeltaHedge, OPTION, PORTFOLIO, PRICE, SHARES};
use crate::finance::hedging::{Books, Ledger};
use crate::labs::prelude::*;

/// A figure of `lines` against time, on an axis that holds them and zero.
pub fn fitted(id: &str, title: &str, y_name: &str, maturity: f64, lines: &[Vec<Point>]) -> Figure {
    let values: Vec<f64> = lines.iter().flatten().map(|point| point.1).chain([0.0]).collect();
    let mut figure = Figure::plot(id, title, charts::time_axis(maturity), axis_around(y_name, &values))
        .note(charts::THIS_TRIAL);
    figure.add(Layer::zero_line());
    figure
}

/// A line of the latest trial, which grows during its animation.
pub fn growing(name: &str, role: Role, points: Vec<Point>) -> Layer {
    Layer::curve(name, role, points).size(1.6).during(0.0, 0.7)
}

pub fn line(ledger: Option<&Ledger>, value: &dyn Fn(&Books) -> f64) -> Vec<Point> {
    ledger.map_or(Vec::new(), |ledger| over_time(ledger, value))
}

impl DeltaHedge {
    pub(super) fn maturity(&self) -> f64 {
        self.hedge().option.maturity
    }

    /// The strike, and so many deviations of the final log price to either side.
    pub(super) fn price_range(&self, deviations: f64) -> (f64, f64) {
        let (mean, deviation) = self.model.log_return(self.drift, self.maturity());
        let (reach, strike) = ((deviations * deviation).max(0.01), self.hedge().option.strike);
        let [low, high] =
            [(mean - reach).min(-0.01), (mean + reach).max(0.01)].map(|x| self.spot() * x.exp());
        (low.min(0.99 * strike), high.max(1.01 * strike))
    }

    pub(super) fn price_plot(&self, id: &str, title: &str) -> Figure {
        Figure::plot(
            id,
            title,
            charts::time_axis(self.maturity()),
            Axis::over("price", self.price_range(2.6)),
        )
    }

    pub(super) fn price_figure(&self, kept: &Kept<Self>, ledger: Option<&Ledger>) -> Figure {
        let mut figure = self.price_plot("price", "The stock");
        figure.add(Layer::paths("", PRICE, kept.lines.first().to_vec()).opacity(0.16));
        figure.add(Layer::horizontal("strike", Role::Muted, self.hedge().option.strike).size(1.0).dashed());
        if let Some(ledger) = ledger {
            figure.add(column("price", PRICE, ledger, &|books| books.price));
        }
        self.with_cursor(figure, ledger, &[(PRICE, &|books| books.price)])
    }

    pub(super) fn delta_figure(&self, ledger: Option<&Ledger>) -> Figure {
        let option = &self.hedge().option;
        let most = option.kind.sign() * (-option.dividend * option.maturity).exp().max(1.0);
        let y = axis_around("shares held", &[0.0, most]);
        let mut figure = Figure::plot("delta", "The delta", charts::time_axis(option.maturity), y);
        // A position is held from one rebalance to the next.
        let held = line(ledger, &|books| books.delta);
        let stairs = held.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1)]).collect();
        figure.add(growing("delta", SHARES, stairs));
        self.with_cursor(figure, ledger, &[(SHARES, &|books| books.delta)])
    }

    /// The gap between the two lines is the P&L so far.
    pub(super) fn tracking_figure(&self, ledger: Option<&Ledger>) -> Figure {
        let lines = [line(ledger, &|books| books.portfolio), line(ledger, &|books| books.option_value)];
        let mut figure = fitted("tracking", "The hedge", "value", self.maturity(), &lines);
        let [portfolio, option] = lines;
        add_gap(&mut figure, &portfolio, &option);
        figure.add(growing("option", OPTION, option).dashed().keyed());
        figure.add(growing("portfolio", PORTFOLIO, portfolio).keyed());
        figure
    }

    pub(super) fn books_figure(&self, ledger: Option<&Ledger>) -> Figure {
        let in_shares = |books: &Books| books.delta * books.price;
        let columns: [Column; 4] = [
            (SHARES, &in_shares),
            (Role::Muted, &|books| books.cash),
            (OPTION, &|books| books.option_value),
            (PORTFOLIO, &|books| books.portfolio),
        ];
        let lines = columns.map(|(_, value)| line(ledger, value));
        let mut figure = fitted("books", "The seller's books", "value", self.maturity(), &lines);
        let ([shares, cash, option, portfolio], early) = (lines, 0.2 * self.maturity());
        add_gap(&mut figure, &portfolio, &option);
        figure.add(growing("shares", SHARES, shares).labelled(early));
        figure.add(growing("cash", Role::Muted, cash).labelled(early));
        figure.add(growing("option", OPTION, option).dashed().keyed());
        figure.add(growing("portfolio = shares + cash", PORTFOLIO, portfolio).keyed());
        self.with_cursor(figure, ledger, &columns)
    }

    /// In the view of one path, marks the narrated date, which dragging moves.
    fn with_cursor(&self, mut figure: Figure, ledger: Option<&Ledger>, columns: &[Column]) -> Figure {
        let Some(books) = ledger.filter(|_| self.view == View::Path).map(|ledger| &ledger.entries[self.date])
        else {
            return figure;
        };
        figure.add(Layer::vertical("", Role::Exact, books.time).size(1.0).opacity(0.4));
        for &(role, value) in columns {
            figure.add(Layer::spot(role, (books.time, value(books))).size(4.0).during(0.7, 0.7));
        }
        figure.drag_turns(param::moment, 1.0)
    }
}

type Column<'a> = (Role, &'a dyn Fn(&Books) -> f64);

/// Shades the portfolio's shortfall as a loss and its surplus as a gain.
fn add_gap(figure: &mut Figure, portfolio: &[Point], option: &[Point]) {
    for side in [-1.0, 1.0] {
        let section = |(&(time, held), &(_, owed)): (&Point, &Point)| {
            if side < 0.0 { (time, held.min(owed), owed) } else { (time, owed, held.max(owed)) }
        };
        let sections = portfolio.iter().zip(option).map(section).collect();
        figure.add(Layer::band("", pnl_figures::pnl_role(side), sections).opacity(0.25).during(0.7, 0.7));
    }
}
