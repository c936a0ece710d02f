use super::spec::{View, param};
use super::{GbmLab, Path, Tally, Trial, log_return_at};
use crate::labs::processes::path_figures;
use crate::labs::{models, prelude::*};
use crate::process::model::discretisation::Diffusion;

impl GbmLab {
    pub(super) fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let Diffusion { drift, vol, horizon } = self.meant;
        let (deviation, centre) = (vol * horizon.sqrt(), log_return_at(self.meant, horizon, 0.0));
        let wrong = self.stock.drift != drift;
        if wrong {
            let [meant, found, excess] =
                [drift, self.stock.drift, ((self.stock.drift - drift) * horizon).exp_m1()]
                    .map(|rate| format::percent(rate, 3));
            let text = format!(
                "The log price now drifts at {meant}, so the price grows at μ + σ²/2 = {found} and ends {excess} too high."
            );
            report.notice(Notice::warning("log-drift", text).offer("Subtract σ²/2", [param::ito.to(true)]));
        }
        let heavy = models::heavy_tail((deviation * deviation).exp_m1(), self.trials);
        let spread = Spread::of(
            Some(self.mean_price(horizon) * (deviation * deviation).exp_m1().sqrt()).filter(|_| !wrong),
        );
        let price = |log: Estimate| log.through(&|log| self.spot * log.exp(), self.spot * log.value.exp());
        // Bins cannot place a single value, but the mean can.
        let median =
            if vol > 0.0 { tally.log_bins.quantile(0.5).map(price) } else { tally.prices.mean_estimate() };
        let below_mean = if vol > 0.0 { normal::cdf(deviation / 2.0) } else { 0.0 };
        let (paths, periods) = (self.view == View::Paths, self.view == View::Periods);
        let mut add =
            |main: bool, readout: Readout| report.readout(if main { readout } else { readout.minor() });
        add(
            paths,
            Readout::estimate("mean", "Mean final price", tally.prices.mean_given(spread))
                .exact(self.mean_price(horizon))
                .role(Role::Guide)
                .biased(wrong)
                .heavy_tailed(heavy.is_some()),
        );
        add(
            paths,
            Readout::estimate("median", "Median final price", median)
                .exact(self.spot * centre.exp())
                .role(Role::Second)
                .biased(wrong),
        );
        let below = Estimate::proportion(tally.below_mean, tally.prices.count());
        add(
            paths,
            Readout::estimate("below_mean", "End below the mean", below)
                .percent()
                .exact(below_mean)
                .biased(wrong),
        );
        let rate =
            |id, label, estimate, exact: f64| Readout::estimate(id, label, estimate).percent().exact(exact);
        let (many, one) = (&tally.log_returns, &tally.in_one_step);
        add(
            paths || periods,
            rate("mean_log", "Mean log return", many.mean_estimate(), centre).biased(wrong),
        );
        add(
            periods,
            rate("mean_log_one_step", "Mean, in one step", one.mean_estimate(), centre).biased(wrong),
        );
        add(
            periods,
            rate("sd_log", "Deviation, in m steps", many.deviation_estimate(), deviation).role(Role::Sample),
        );
        add(
            periods,
            rate("sd_log_one_step", "Deviation, in one step", one.deviation_estimate(), deviation)
                .role(Role::Third),
        );
        report.notices.extend(heavy.filter(|_| paths));
    }

    pub(super) fn narrate(&self, report: &mut Report, trial: &Trial, path: &Path) {
        let step = format::count(self.steps as u64);
        report.step("normal", format!("step {step}: {}", format::fixed(path.z, 3)));
        if self.view == View::Schemes {
            return;
        }
        let line = if self.stock.drift == self.meant.drift { "return" } else { "uncorrected" };
        report.step(line, format::percent(trial.log_return - path.before, 3));
        report.step(
            "grow",
            path_figures::moved(self.spot * path.before.exp(), self.spot * trial.log_return.exp()),
        );
        if self.view == View::Periods {
            report.outcome("sum", format::percent(trial.log_return, 3), Role::Sample);
            report.outcome("once", format::percent(trial.in_one_step, 3), Role::Third);
        } else {
            report.outcome("end", format::number(self.spot * trial.log_return.exp(), 4), Role::Sample);
        }
    }
}
