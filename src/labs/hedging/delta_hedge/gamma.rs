//! Why the P&L depends on the path: it is earned, or lost, where the option has gamma.

use super::super::pnl_figures::{self, column};
use super::one_path::{fitted, growing, line};
use super::{DeltaHedge, GAMMA, PORTFOLIO, PRICE, Tally};
use crate::finance::hedging::Ledger;
use crate::labs::prelude::*;
use crate::stats::merge::Merge;

/// The paths with the lowest and the highest P&L so far.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Extremes([Option<ExtremePath>; 2]);

#[derive(Clone, Serialize, Deserialize)]
struct ExtremePath {
    pnl: f64,
    prices: Vec<f64>,
}

impl Extremes {
    pub fn offer(&mut self, pnl: f64, prices: &dyn Fn() -> Vec<f64>) {
        for (record, side) in self.0.iter_mut().zip([-1.0, 1.0]) {
            if record.as_ref().is_none_or(|record| side * (pnl - record.pnl) > 0.0) {
                *record = Some(ExtremePath { pnl, prices: prices() });
            }
        }
    }
}

impl Merge for Extremes {
    fn merge(&mut self, later: &Self) {
        later.0.iter().flatten().for_each(|record| self.offer(record.pnl, &|| record.prices.clone()));
    }
}

impl DeltaHedge {
    pub(super) fn gamma_figures(&self, tally: &Tally, ledger: Option<&Ledger>) -> [Figure; 3] {
        let (hedge, (low, high)) = (self.hedge(), self.axes.bulk);
        let mut name = String::from("dollar-gamma sum");
        if hedge.hedge_vol != hedge.implied_vol {
            name += " + markup";
        }
        if hedge.cost > 0.0 {
            name += " − costs";
        }
        let mut scatter = self.scatter(
            "gamma",
            "P&L against the gamma sum",
            Axis::new(&name, low, high),
            tally,
            tally.explained.items(),
        );
        let diagonal = Layer::function("equal", Role::Exact, (low, high), &|x| x);
        scatter.add(diagonal.size(1.0).dashed().labelled(low + 0.06 * (high - low)));
        let mut map = self.gamma_map("map", "Where gamma is");
        if let Some(ledger) = ledger {
            let end = ledger.at_expiry();
            scatter.add(
                Layer::spot(pnl_figures::pnl_role(end.pnl()), (end.explained, end.pnl())).during(0.7, 0.7),
            );
            map.add(column("price", PRICE, ledger, &|books| books.price));
        }

        let lines = [line(ledger, &|books| books.pnl()), line(ledger, &|books| books.explained)];
        let mut running = fitted("running", "So far", "P&L", self.maturity(), &lines);
        let [pnl, explained] = lines;
        running.add(growing("gamma sum", GAMMA, explained).size(4.5).opacity(0.55).keyed());
        running.add(growing("P&L", PORTFOLIO, pnl).size(1.3).keyed());
        [scatter, map, running]
    }

    pub(super) fn final_price_figures(
        &self,
        tally: &Tally,
        kept: &Kept<Self>,
        ledger: Option<&Ledger>,
    ) -> [Figure; 3] {
        let (low, high) = self.price_range(3.2);
        let points: Vec<Point> =
            kept.trials.first().iter().map(|trial| (trial.final_price, trial.pnl)).collect();
        let mut scatter = self.scatter(
            "final",
            "P&L against the final price",
            Axis::new("final price", low, high),
            tally,
            &points,
        );
        scatter.add(Layer::vertical("strike", Role::Muted, self.hedge().option.strike).size(1.0).dashed());
        if let Some(end) = ledger.map(Ledger::at_expiry) {
            scatter
                .add(Layer::spot(pnl_figures::pnl_role(end.pnl()), (end.price, end.pnl())).during(0.7, 0.7));
        }

        // Over many trials the records lie well beyond the bulk.
        let (low, high) = self.axes.bulk;
        let y = Axis::new("P&L", (low - 0.6 * (high - low)).min(0.0), (high + 0.2 * (high - low)).max(0.0));
        let mut running =
            Figure::plot("records-running", "Their P&L so far", charts::time_axis(self.maturity()), y);
        let mut map = self.gamma_map("records", "The worst and best paths");
        running.add(Layer::horizontal("break-even", Role::Muted, 0.0).size(1.0).labelled(0.0));
        let extremes = tally.extremes.iter().flat_map(|extremes| extremes.0.iter().flatten());
        for (record, (name, role)) in extremes.zip([("worst", Role::Contrast), ("best", Role::Sample)]) {
            let ledger = self.ledger(&record.prices);
            let curve = |points| Layer::curve(name, role, points).size(1.6).labelled(0.6 * self.maturity());
            map.add(curve(pnl_figures::over_time(&ledger, &|books| books.price)));
            running.add(curve(pnl_figures::over_time(&ledger, &|books| books.pnl())));
        }
        [scatter, map, running]
    }

    fn scatter(&self, id: &str, title: &str, x: Axis, tally: &Tally, points: &[Point]) -> Figure {
        let note = format::first_of(points.len(), tally.outcomes[0].moments.count());
        let mut figure =
            Figure::plot(id, title, x, Axis::over("seller's P&L at expiry", self.axes.bulk)).note(&note);
        figure.add(Layer::zero_line());
        for (name, side) in [("loss", -1.0), ("gain", 1.0)] {
            let role = pnl_figures::pnl_role(side);
            let own = points.iter().copied().filter(|point| pnl_figures::pnl_role(point.1) == role).collect();
            figure.add(
                Layer::points(name, role, own).size(if points.len() > 500 { 1.9 } else { 2.5 }).opacity(0.6),
            );
        }
        figure
    }

    /// Dollar gamma over time and price. It has no bound at expiry, so the tint stops at thrice its first peak.
    fn gamma_map(&self, id: &str, title: &str) -> Figure {
        const COLUMNS: u32 = 24;
        const ROWS: u32 = 30;
        let (hedge, (low, high)) = (self.hedge(), self.price_range(2.6));
        let full = 3.0
            * hedge.dollar_gamma(0.0, hedge.option.strike / (hedge.option.carry() * self.maturity()).exp());
        let place = |column: f64, row: f64| {
            (self.maturity() * column / f64::from(COLUMNS), low + (high - low) * row / f64::from(ROWS))
        };
        let patch = |cell: u32| {
            let (column, row) = (f64::from(cell % COLUMNS), f64::from(cell / COLUMNS));
            let (time, price) = place(column + 0.5, row + 0.5);
            let shade = hedge.dollar_gamma(time, price) / full;
            let (from, to) = (place(column, row), place(column + 1.0, row + 1.0));
            (shade > 0.01).then(|| Patch { from, to, shade: shade.min(1.0), text: String::new() })
        };
        let mut figure = self.price_plot(id, title);
        let cells = (0..COLUMNS * ROWS).filter_map(patch).collect();
        figure.add(Layer::cells("dollar gamma", GAMMA, cells).opacity(0.9).keyed());
        figure.add(Layer::horizontal("", Role::Muted, hedge.option.strike).size(1.0).dashed());
        figure
    }
}
