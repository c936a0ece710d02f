//! Several implied volatilities on the same paths.

use super::super::pnl_figures::{self, over_time};
use super::one_path::{fitted, growing};
use super::{DeltaHedge, Tally};
use crate::labs::prelude::*;

impl DeltaHedge {
    pub(super) fn overlay_figures(&self, tally: &Tally, kept: &Kept<Self>) -> [Figure; 3] {
        let mut histograms = self.axes.figure("overlay", "Profit and loss").note("by implied volatility");
        let mut table = Table::new(&["sold at", "mean", "deviation", "loses"]);
        let (mut running, mut names) = (Vec::new(), Vec::new());
        histograms.add(Layer::vertical("", Role::Muted, 0.0).size(1.0));

        for rank in 0..self.hedges.len() {
            let index = self.ranked(rank);
            let (hedge, outcomes) = (&self.hedges[index], &tally.outcomes[index]);
            let (name, role, bars) = (format::percent(hedge.implied_vol, 4), role(rank), outcomes.bars());
            histograms.add(charts::density_bars(&name, role, &bars).opacity(0.3));
            histograms.add(Layer::curve("", role, outline(&bars)).size(1.4));
            if let Some(median) = outcomes.fine.quantile(0.5) {
                let top = bars.densities().into_iter().fold(0.0, f64::max).min(0.93 * self.axes.top);
                histograms.add(Layer::label(&name, role, (median.value, top), Side::Above));
            }
            if let Some(prices) = kept.details.latest() {
                let ledger = hedge.ledger(self.paths.times(), prices);
                histograms.add(Layer::spot(role, (ledger.pnl(), 0.0)).size(4.5).during(0.7, 0.7));
                running.push(over_time(&ledger, &|books| books.pnl()));
            }

            let money = |amount: Option<f64>| {
                let amount = amount.unwrap_or(f64::NAN);
                Cell::shown(amount, pnl_figures::money(amount, self.spot()))
            };
            let loses = outcomes.chance_of_loss().map_or(Cell::text(format::BLANK), |chance| {
                Cell::shown(chance.value, format::fixed(100.0 * chance.value, 1) + "%")
            });
            let sold_at = Cell::shown(hedge.implied_vol, name.clone()).role(role);
            table.rows.push(vec![
                sold_at,
                money(outcomes.moments.mean()),
                money(outcomes.moments.deviation()),
                loses,
            ]);
            names.push(name);
        }

        let mut paths = fitted("running", "P&L so far", "P&L", self.maturity(), &running);
        for (rank, (line, name)) in running.into_iter().zip(&names).enumerate() {
            paths.add(growing(name, role(rank), line).labelled(0.85 * self.maturity()));
        }
        [histograms, paths, Figure::table("summary", "On the same paths", table)]
    }

    /// The hedge that has `rank` others of lower implied volatility.
    fn ranked(&self, rank: usize) -> usize {
        let below = |vol: f64| self.hedges.iter().filter(|other| other.implied_vol < vol).count();
        self.hedges.iter().position(|hedge| below(hedge.implied_vol) == rank).unwrap_or(0)
    }
}

/// The cheapest sale takes the colour of a loss.
fn role(rank: usize) -> Role {
    [Role::Contrast, Role::Guide, Role::Sample, Role::Third, Role::Fourth][rank]
}

/// The tops of the bars, so that histograms can be told apart where they overlap.
fn outline(bars: &Histogram) -> Vec<Point> {
    let top = |(bin, top): (usize, f64)| {
        let top = if top > 0.0 { top } else { f64::NAN };
        [(bars.edge(bin), top), (bars.edge(bin + 1), top)]
    };
    bars.densities().into_iter().enumerate().flat_map(top).collect()
}
