use super::{HestonLab, HestonPath, Tally};
use crate::finance::estimator::barely_lacks_variance;
use crate::labs::processes::path_figures;
use crate::labs::{models, prelude::*};
use crate::process::model::Model;
use crate::process::model::heston::Scheme;

impl HestonLab {
    /// Every scheme has some bias. This warns where it is likely to show, and says why.
    fn bias_notice(&self) -> Option<Notice> {
        let (dt, fails_feller) = (self.option.maturity / self.steps as f64, self.model.feller_ratio() < 1.0);
        let measured =
            self.step_bias.as_ref().and_then(|bias| bias.notice((self.trials as f64).sqrt().recip()));
        let text = match self.model.scheme {
            Scheme::Absorb if fails_feller => {
                "Each time the variance is lifted back to 0 it gains, so options come out too dear."
            }
            Scheme::FullTruncation if fails_feller => {
                "The variance often goes below 0, where Euler's step is biased."
            }
            Scheme::Qe | Scheme::Absorb | Scheme::FullTruncation
                if measured.is_some() || dt * self.model.kappa.max(2.0 * self.model.xi) > 0.5 =>
            {
                "These steps are long enough to be biased."
            }
            Scheme::Qe | Scheme::Absorb | Scheme::FullTruncation => return None,
        };
        let text = format!("{text} More trials do not remove the bias; more steps shrink it.");
        let actions = measured.map_or(Vec::new(), |notice| notice.actions);
        Some(Notice { actions, ..Notice::warning("bias", text) })
    }

    pub(super) fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let variance = Model::Heston(self.model).relative_variance(self.option.maturity);
        let (heavy, bias) = (models::heavy_tail(variance, self.trials), self.bias_notice());
        let biased = bias.is_some() || self.model.scheme != Scheme::Qe;
        let (price, is_call) = (tally.payoffs.moments().mean_estimate(), self.option.kind == Kind::Call);
        let is_wild =
            heavy.is_some() && !barely_lacks_variance(&Model::Heston(self.model), self.option.maturity);
        let is_heavy = is_call && is_wild;
        if is_heavy {
            charts::remove_band(report);
        }
        let price = price.map(|price| price.withheld_if(is_heavy, Doubt::HeavyTail));
        let label = if is_call { "Price of the call" } else { "Price of the put" };
        let is_unpaid = price.is_some_and(|price| price.value == 0.0);
        report.readout(
            Readout::estimate("price", label, price)
                .note(if is_unpaid { "no path has paid yet" } else { "" })
                .exact(self.exact)
                .biased(biased || is_heavy),
        );
        // With no error bar, noise would pass for bias.
        let miss = price.filter(|price| price.se.is_some()).map(|price| price.affine(-self.exact, 1.0));
        report.readout(Readout::estimate("bias", "Bias of the scheme", miss));

        // A sample's skewness falls short of the true one until it has seen the long tail many times.
        let enough = 2000.0 + 1400.0 * self.skewness.unwrap_or(0.0).powi(2);
        let skewness =
            tally.returns.skewness().filter(|skewness| self.skewness.is_some() && skewness.is_finite());
        let skewness = skewness
            .zip(tally.influence.mean_estimate())
            .map(|(value, influence)| Estimate { value, ..influence });
        report.readout(
            Readout::estimate("skewness", "Skewness of returns", skewness)
                .exact(self.skewness)
                .withheld_if((tally.returns.count() as f64) < enough, Doubt::FewSamples)
                .biased(biased),
        );

        let ratio = self.model.feller_ratio();
        let note = if ratio >= 1.0 { "met: v stays above 0" } else { "below 1: v reaches 0" };
        let feller =
            Readout::maybe("feller", "Feller ratio 2κθ/ξ²", Some(ratio).filter(|ratio| ratio.is_finite()));
        report.readout(feller.role(Role::Guide).note(note));
        let spread = Spread::of(Some(self.option.forward() * variance.sqrt()).filter(|_| !biased));
        let mean = Readout::estimate("mean", "Mean final price", tally.prices.mean_given(spread));
        report.readout(mean.exact(self.option.forward()).heavy_tailed(is_wild).minor());
        report.readout(
            Readout::estimate("at_zero", "Dates with v ≤ 0", tally.at_zero.mean_estimate()).percent().minor(),
        );
        report.notices.extend(bias.into_iter().chain(heavy));
    }

    pub(super) fn narrate(&self, report: &mut Report, trial: &HestonPath) {
        let pair = |(a, b): Point| format!("{}, {}", format::fixed(a, 2), format::fixed(b, 2));
        let small = |v: f64| format::fixed(v, 4);
        let variance = format!("{} → {}", small(trial.variance.0), small(trial.variance.1));
        report.step("shocks", pair(trial.normals));
        match self.model.scheme {
            Scheme::Qe => {
                let (mean, deviation, near_zero) = self.step.matched(trial.variance.0);
                report.step("moments", format!("{}, {}", small(mean), small(deviation)));
                if near_zero {
                    report.step(
                        "exponential",
                        format!("{} → {}", format::fixed(trial.uniform, 2), small(trial.variance.1)),
                    );
                } else {
                    report.step("quadratic", variance);
                }
            }
            scheme @ (Scheme::FullTruncation | Scheme::Absorb) => {
                report.step("euler", String::new());
                report.step(if scheme == Scheme::Absorb { "absorbed" } else { "truncated" }, variance);
            }
        }
        report.step("price", path_figures::moved(trial.price.0, trial.price.1));
        let payoff = self.option.discount() * self.option.payoff(trial.price.1);
        report.outcome("payoff", format::number(payoff, 4), Role::Sample);
    }
}
