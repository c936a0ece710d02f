//! The P&L of one hedge over many paths, and its histogram.

use super::super::pnl_figures;
use super::DeltaHedge;
use super::axes::{BINS_PER_BAR, PnlAxes};
use crate::finance::hedging::Ledger;
use crate::labs::prelude::*;

/// A P&L within this share of the spot is the kernel's rounding, and no loss.
const ROUNDING: f64 = 1e-9;

tally! {
    pub struct Outcomes {
        pub moments: Moments,
        pub fine: Histogram,
        pub losses: u64,
    }
}

impl Outcomes {
    pub fn new(axes: &PnlAxes) -> Self {
        let fine = Histogram::new(axes.low, axes.high, axes.bars * BINS_PER_BAR);
        Self { moments: Moments::default(), fine, losses: 0 }
    }

    pub fn extend(&mut self, pnl: &[f64], spot: f64) {
        self.moments.extend(pnl);
        self.fine.extend(pnl);
        self.losses += pnl.iter().filter(|&&pnl| pnl < -ROUNDING * spot).count() as u64;
    }

    pub fn bars(&self) -> Histogram {
        self.fine.coarsened(BINS_PER_BAR)
    }

    /// None until a whole trial lies to either side of it.
    pub fn quantile(&self, share: f64) -> Option<Estimate> {
        self.fine.quantile(share).filter(|_| self.moments.count() as f64 * share.min(1.0 - share) >= 1.0)
    }

    pub fn chance_of_loss(&self) -> Option<Estimate> {
        Estimate::proportion(self.losses, self.moments.count())
    }
}

impl DeltaHedge {
    pub(super) fn histogram_figure(&self, outcomes: &Outcomes, ledger: Option<&Ledger>) -> Figure {
        let note = format!("{} rebalances", format::count(self.steps() as u64));
        let (mut figure, bars) = (self.axes.figure("pnl", "Profit and loss").note(&note), outcomes.bars());
        pnl_figures::add_pnl_bars(&mut figure, &bars);
        if let Some(mean) = self.mean_before_costs(self.hedge()) {
            let name = if self.hedge().cost > 0.0 { "mean before costs" } else { "exact mean" };
            figure.add(Layer::vertical(name, Role::Exact, mean).dashed().labelled(0.95 * self.axes.top));
        }
        if let Some(pnl) = ledger.map(Ledger::pnl) {
            let landing = (pnl, bars.density_at(pnl).min(self.axes.top));
            figure.add(Layer::flight(vec![(pnl, self.axes.top), landing], 0.7, 1.0).opacity(0.5));
            figure.add(Layer::spot(pnl_figures::pnl_role(pnl), landing).size(4.5).during(1.0, 1.0));
        }
        figure
    }
}
