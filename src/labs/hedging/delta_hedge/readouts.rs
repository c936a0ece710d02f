//! The lab's numbers and words: readouts, notices and the narrated trial.

use super::super::pnl_figures;
use super::frequency::REBALANCES;
use super::spec::View;
use super::{DeltaHedge, OPTION, Tally};
use crate::finance::exact_european;
use crate::finance::hedging::{Hedge, Ledger};
use crate::labs::models;
use crate::labs::prelude::*;
use crate::process::model::Model;
use crate::stats::interval::squares_are_heavy;

/// Beyond this much interest or dividend in one step, the lack of compounding shows in the P&L.
const COARSE_INTEREST: f64 = 0.03;

/// P&Ls that differ by less than this share of the spot differ by rounding.
const ROUNDING: f64 = 1e-12;

impl DeltaHedge {
    /// What the option is worth under the model that the stock follows.
    fn fair_value(&self) -> f64 {
        *self.fair_value.get_or_init(|| exact_european::price(&self.hedge().option, &self.model))
    }

    /// The exact mean P&L without trading costs, where there is a formula for it.
    pub(super) fn mean_before_costs(&self, hedge: &Hedge) -> Option<f64> {
        let (option, times) = (&hedge.option, self.paths.times());
        match self.model {
            Model::Gbm { vol } => Some(hedge.mean_pnl(times, self.drift, vol)),
            Model::Merton { .. } | Model::Heston(_) | Model::VarianceGamma(_) => (self.drift == 0.0
                && option.carry() == 0.0)
                .then(|| hedge.fair_game_pnl(times, self.fair_value() / option.discount())),
        }
    }

    fn heavy_tail(&self) -> Option<Notice> {
        models::heavy_tail(self.model.relative_variance(self.maturity()), self.trials)
    }

    /// A jump costs a hedge far more than a day does, so a run that has met few of them knows little of the P&L.
    fn misses_jumps(&self, paths: u64) -> bool {
        let Model::Merton { jumps, .. } = self.model else { return false };
        let expected = jumps.rate * self.maturity() * paths as f64;
        expected > 0.0 && expected < 10.0 && (jumps.mean != 0.0 || jumps.vol > 0.0)
    }

    pub(super) fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let (hedge, outcomes) = (self.hedge(), &tally.outcomes[0]);
        let worth = format!("its true worth is {}", pnl_figures::money(self.fair_value(), self.spot()));
        report.readout(Readout::value("premium", "Sold for", hedge.premium()).note(&worth).role(OPTION));
        let is_constant = outcomes.moments.deviation().is_some_and(|spread| spread <= ROUNDING * self.spot());
        let constant = outcomes.moments.mean().filter(|_| is_constant).map(|pnl| Estimate::new(pnl, 0.0));
        let (paths, is_stepped) = (outcomes.moments.count(), !self.model.steps_exactly());
        let misses_jumps = self.misses_jumps(paths);
        let mean = Readout::estimate("mean_pnl", "Mean P&L", constant.or(outcomes.moments.mean_estimate()))
            .biased(is_stepped)
            .withheld_if(misses_jumps, Doubt::UnseenOutcomes)
            .heavy_tailed(self.heavy_tail().is_some());
        report.readout(match self.mean_before_costs(hedge) {
            Some(free) if hedge.cost > 0.0 => {
                mean.note(&format!("{} before costs", pnl_figures::money(free, self.spot())))
            }
            exact => mean.exact(exact),
        });

        let rule = hedge.deviation_rule(self.true_vol, self.steps());
        let aside = match self.model {
            Model::Gbm { vol } if hedge.hedge_vol == vol => {
                format!("rule of thumb {}", format::number(rule, 3))
            }
            Model::Gbm { .. } => String::new(),
            Model::Merton { .. } | Model::Heston(_) | Model::VarianceGamma(_) => {
                format!("true vol {} in all", format::percent(self.true_vol, 3))
            }
        };
        let is_heavy = squares_are_heavy(self.model.relative_variance(self.maturity()), paths);
        let deviation = |id: &str, label: &str, pnl: &Moments| {
            let estimate = pnl
                .deviation_estimate()
                .map(|own| if is_constant { Estimate::new(own.value, 0.0) } else { own });
            let readout =
                Readout::estimate(id, label, estimate).withheld_if(misses_jumps, Doubt::UnseenOutcomes);
            readout.withheld_if(is_heavy, Doubt::HeavyTail).biased(is_stepped)
        };
        report.readout(deviation("sd_pnl", "Deviation", &outcomes.moments).note(&aside));
        let losers =
            format!("{} of {}", format::count(outcomes.losses), format::count(outcomes.moments.count()));
        report.readout(
            Readout::estimate("loss", "Chance of a loss", outcomes.chance_of_loss())
                .percent()
                .note(&losers)
                .biased(is_stepped),
        );
        // Bins cannot place a single value, but the mean can.
        let quantile = |id, label, share: f64| {
            Readout::estimate(id, label, constant.or(outcomes.quantile(share))).biased(is_stepped)
        };
        report.readout(quantile("quantile_05", "5% quantile", 0.05).note("1 path in 20 does worse"));
        report.readout(quantile("quantile_01", "1% quantile", 0.01).minor());
        report.readout(quantile("median", "Median P&L", 0.5).minor());
        report.readout(quantile("quantile_95", "95% quantile", 0.95).minor());
        report.readout(Readout::value("true_vol", "True volatility", self.true_vol).percent().minor());
        report.readout(Readout::value("sd_rule", "Rule of thumb for the deviation", rule).minor());
        for (count, rung) in REBALANCES.into_iter().zip(tally.rungs.iter().flatten()) {
            let (id, label) =
                (format!("sd_{count}"), format!("Deviation at m = {}", format::count(count as u64)));
            report.readout(deviation(&id, &label, rung).minor());
        }
    }

    pub(super) fn add_notices(&self, report: &mut Report) {
        report.notices.extend(self.heavy_tail());
        let option = &self.hedge().option;
        let per_step = option.rate.abs().max(option.dividend.abs()) * option.maturity / self.steps() as f64;
        if per_step > COARSE_INTEREST {
            let text = format!(
                "Interest and dividends are simple within a step, and here come to {} a step. \
                 Part of the P&L is the compounding that this leaves out.",
                format::percent(per_step, 2)
            );
            report.notice(Notice::warning("simple-interest", text));
        }
    }

    pub(super) fn narrate(&self, report: &mut Report, ledger: &Ledger) {
        let money = |amount: f64| pnl_figures::money(amount, self.spot());
        let signed = |amount: f64| pnl_figures::signed(amount, self.spot());
        let end = ledger.at_expiry();
        if self.view == View::Path {
            let (now, next) = (&ledger.entries[self.date], &ledger.entries[self.date + 1]);
            report.step("date", format!("{} of {}", self.date, self.steps()));
            report.step("delta", format::fixed(now.delta, 3));
            report.step("cash", money(now.cash));
            report.step("move", format!("{} → {}", money(now.price), money(next.price)));
            report.step("portfolio", format!("{} → {}", money(now.portfolio), money(next.portfolio)));
            return;
        }
        report.step("sell", money(self.hedge().premium()));
        report.step("hedge", money(end.portfolio));
        report.step("pay", money(end.option_value));
        report.outcome("pnl", signed(end.pnl()), pnl_figures::pnl_role(end.pnl()));
        if self.view == View::Gamma {
            report.step("gamma", signed(end.explained));
        }
    }
}
