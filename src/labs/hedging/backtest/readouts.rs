use super::spec::{View, WindowShown, param};
use super::windows::Implied;
use super::{Backtest, Tally};
use crate::labs::hedging::pnl_figures::pnl_role;
use crate::labs::prelude::*;

impl Backtest {
    pub(super) fn readouts(&self, tally: &Tally, shown: usize) -> Vec<Readout> {
        let (series, windows) = (&self.source.series, &self.windows);
        let pnls = &self.history.pnls[..tally.windows as usize];
        let (hedge, last) = (windows.hedge(shown), series.prices.len() - 1);
        let under_gbm = |value: Option<f64>| {
            value.map_or(String::new(), |value| format!("GBM {}", format::fixed(value, 3)))
        };
        let gbm_exact = matches!(windows.implied, Implied::Fixed(_)) && self.gbm.is_some();
        let gbm_exact =
            gbm_exact.then(|| hedge.mean_pnl(&windows.times, windows.option.carry(), self.realised_vol));
        let losses = (!pnls.is_empty())
            .then(|| pnls.iter().filter(|&&pnl| pnl < 0.0).count() as f64 / pnls.len() as f64);
        let mut readouts = vec![
            Readout::estimate("mean_pnl", "Mean P&L", windows.mean(pnls))
                .note(&under_gbm(tally.gbm.mean()))
                .role(Role::Sample),
            Readout::maybe("sd_pnl", "Deviation", Moments::of(pnls).deviation())
                .note(&under_gbm(tally.gbm.deviation())),
            Readout::maybe("worst_pnl", "Worst window", pnls.iter().copied().reduce(f64::min)),
            Readout::value("pnl", "One window's P&L", self.history.pnls[shown])
                .note(&format!("from {}", series.label(windows.rows(shown).0)))
                .role(Role::Sample),
            Readout::value("premium", "Its premium", hedge.premium()),
            Readout::value("sold_vol", "Volatility sold", hedge.implied_vol).percent(),
            Readout::maybe("window_vol", "Volatility that came", windows.vol(windows.rows(shown))).percent(),
            Readout::value("rows", "Prices", series.prices.len() as f64).note(series.frequency.name()),
            Readout::value("first_price", "First price", series.prices[0]).note(&series.label(0)),
            Readout::value("last_price", "Last price", series.prices[last]).note(&series.label(last)),
            Readout::value("realised_vol", "Realised volatility", self.realised_vol).percent(),
            Readout::maybe("loss_share", "Windows that lose", losses).percent(),
            Readout::estimate("gbm_mean", "Mean P&L under GBM", tally.gbm.mean_estimate()).exact(gbm_exact),
            Readout::estimate("gbm_sd", "Deviation under GBM", tally.gbm.deviation_estimate()),
        ];
        let main: &[&str] = match self.view {
            View::Detail => &["pnl", "premium", "sold_vol", "window_vol"],
            View::File => &["rows", "first_price", "last_price", "realised_vol"],
            View::Windows => &["mean_pnl", "sd_pnl", "worst_pnl", "rows", "realised_vol"],
        };
        readouts.iter_mut().for_each(|readout| readout.minor = !main.contains(&readout.id.as_str()));
        readouts
    }

    /// For a window that stays on show while the trials go through the others.
    pub(super) fn narrate_fixed(&self, window: usize, tally: &Tally, report: &mut Report) {
        let which = match self.shown {
            WindowShown::Worst => "the worst",
            WindowShown::Best => "the best",
            WindowShown::Chosen | WindowShown::Latest => "your choice",
        };
        let number = format::count(window as u64 + 1);
        report.step("heading", format!("{number}, {which}"));
        self.narrate(window, report);
        if tally.windows < self.windows.count() as u64 {
            let text = format!(
                "Each step adds one window to the back-test. This view stays on window {number}, {which}."
            );
            let follow = [param::window.to(WindowShown::Latest)];
            report.notice(Notice::info("fixed-window", text).offer("Show each window in turn", follow));
        }
    }

    pub(super) fn narrate(&self, window: usize, report: &mut Report) {
        let (hedge, ledger) = (self.windows.hedge(window), self.windows.ledger(window));
        let (end, money) = (ledger.at_expiry(), |amount| format::fixed(amount, 3));
        report.step("start", self.source.series.label(self.windows.rows(window).0));
        report
            .step("sell", format!("{} at {}", money(hedge.premium()), format::percent(hedge.implied_vol, 3)));
        report.step("hedge", money(end.portfolio));
        report.step("pay", money(end.option_value));
        report.outcome("pnl", money(ledger.pnl()), pnl_role(ledger.pnl()));
    }
}
