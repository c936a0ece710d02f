//! The chosen method's lines, with the numbers of the latest valuation and of its first paths.

use super::spec::ComparedMethod;
use super::{Valuation, VarianceReductionLab};
use crate::labs::prelude::*;

impl VarianceReductionLab {
    pub(super) fn narrate(&self, report: &mut Report, valuation: &Valuation) {
        let [first, second, ..] = valuation.shown[..] else { return };
        let (money, three) = (|value| format::number(value, 4), |value| format::fixed(value, 3));
        let both = |a: String, b: String| format!("{a}, {b}");
        let quantile = |z: f64| format::fixed(normal::cdf(z), 4);
        let estimator = &self.estimators[self.method.index()];
        match self.method {
            ComparedMethod::Antithetic => {
                report.step("mirror", both(three(first.shock), three(second.shock)))
            }
            ComparedMethod::Stratified => {
                report.step("strata", both(quantile(first.shock), quantile(second.shock)) + ", …")
            }
            ComparedMethod::Latin => {
                report.step("latin", both(quantile(first.leading.0), quantile(second.leading.0)) + ", …")
            }
            ComparedMethod::Sobol => {
                report.step("sobol", both(quantile(first.leading.0), quantile(second.leading.0)) + ", …")
            }
            ComparedMethod::Importance => {
                report.step("shift", both(three(first.shock), three(second.shock)) + ", …")
            }
            ComparedMethod::Plain | ComparedMethod::Control => {
                report.step("draw", both(three(first.shock), three(second.shock)) + ", …")
            }
        }
        report.step("pay", both(money(first.payoff), money(second.payoff)) + ", …");
        let line = match self.method {
            ComparedMethod::Antithetic => {
                report.step("pair", money((first.payoff + second.payoff) / 2.0) + ", …");
                "average"
            }
            ComparedMethod::Control => {
                report.step("mean", money(valuation.mean_payoff));
                report.step(
                    "miss",
                    format!("{} − {}", money(valuation.mean_control), money(self.control_mean())),
                );
                report.step("beta", money(estimator.beta()));
                "correct"
            }
            ComparedMethod::Importance => {
                report.step(
                    "weigh",
                    both(format::number(first.weight, 3), format::number(second.weight, 3)) + ", …",
                );
                "weighted"
            }
            ComparedMethod::Plain
            | ComparedMethod::Stratified
            | ComparedMethod::Latin
            | ComparedMethod::Sobol => "average",
        };
        report.outcome(line, money(valuation.value), Role::Sample);
    }
}
