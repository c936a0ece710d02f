//! The chosen method's lines, with the numbers of the latest valuation and of its first paths.

use super::{Valuation, VarianceReduction};
use crate::labs::prelude::*;
use crate::math::normal;

impl VarianceReduction {
    pub(super) fn narrate(&self, report: &mut Report, valuation: &Valuation) {
        let [first, second, ..] = valuation.shown[..] else { return };
        let (money, three) = (|value| format::number(value, 4), |value| format::fixed(value, 3));
        let both = |a: String, b: String| format!("{a}, {b}");
        let quantile = |z: f64| format::fixed(normal::cdf(z), 4);
        let estimator = &self.estimators[self.chosen];
        match self.method() {
            "antithetic" => report.step("mirror", both(three(first.shock), three(second.shock))),
            "stratified" => {
                report.step("strata", both(quantile(first.shock), quantile(second.shock)) + ", …")
            }
            "latin" => {
                report.step("latin", both(quantile(first.leading.0), quantile(second.leading.0)) + ", …")
            }
            "sobol" => {
                report.step("sobol", both(quantile(first.leading.0), quantile(second.leading.0)) + ", …")
            }
            "importance" => report.step("shift", both(three(first.shock), three(second.shock)) + ", …"),
            _ => report.step("draw", both(three(first.shock), three(second.shock)) + ", …"),
        }
        report.step("pay", both(money(first.payoff), money(second.payoff)) + ", …");
        let line = match self.method() {
            "antithetic" => {
                report.step("pair", money((first.payoff + second.payoff) / 2.0) + ", …");
                "average"
            }
            "control" => {
                report.step("mean", money(valuation.mean_payoff));
                report.step(
                    "miss",
                    format!("{} − {}", money(valuation.mean_control), money(self.control_mean())),
                );
                report.step("beta", money(estimator.beta()));
                "correct"
            }
            "importance" => {
                report.step(
                    "weigh",
                    both(format::number(first.weight, 3), format::number(second.weight, 3)) + ", …",
                );
                "weighted"
            }
            _ => "average",
        };
        report.outcome(line, money(valuation.value), Role::Sample);
    }
}
