use super::spec::param;
use super::{JumpProcess, JumpsLab, Move, Tally};
use crate::labs::processes::path_figures;
use crate::labs::{models, prelude::*};
use crate::process::model::Model;

impl JumpsLab {
    /// Whether a step is a day, of the calendar or of trading.
    pub(super) fn is_daily(&self) -> bool {
        (249.0..367.0).contains(&(1.0 / self.dt()))
    }

    fn relative_variance(&self) -> f64 {
        let log_second_moment = |model: Model| model.relative_variance(self.horizon).ln_1p();
        let total = match self.process {
            JumpProcess::Clock(model, _) => log_second_moment(Model::VarianceGamma(model)),
            JumpProcess::Poisson(_) => {
                let parts = self.process.jumps().into_iter().map(|jumps| Model::Merton { vol: 0.0, jumps });
                // Past e⁷⁰⁰ it is finite still, though not to the machine.
                parts.chain([Model::Gbm { vol: self.vol }]).map(log_second_moment).sum::<f64>().min(700.0)
            }
        };
        total.exp_m1()
    }

    pub(super) fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let (theory, wrong) = (self.theory(), self.growth != self.drift);
        let heavy = models::heavy_tail(self.relative_variance(), self.trials);
        // A sample's kurtosis falls short of the true one until it has seen many jumps.
        let enough = 500.0 * self.shape().map_or(0.0, |shape| shape.1);
        let kurtosis =
            tally.returns.kurtosis().filter(|kurtosis| self.shape().is_some() && kurtosis.is_finite());
        let kurtosis = kurtosis
            .zip(tally.influence.mean_estimate())
            .map(|(kurtosis, influence)| Estimate { value: kurtosis, ..influence });
        report.readout(
            Readout::estimate("kurtosis", "Kurtosis of returns", kurtosis)
                .exact(self.shape().map(|shape| shape.1))
                .withheld_if((tally.returns.count() as f64) < enough, Doubt::FewSamples)
                .note("normal 3"),
        );

        let fall = format::percent(self.fall, 3);
        let fall = if self.is_daily() { format!("Days down {fall}") } else { format!("Steps down {fall}") };
        let cases = [
            ("fall_chance", fall.as_str(), Role::Sample),
            ("fall_chance_calm", "Without jumps", Role::Muted),
        ];
        for (((id, label, role), falls), chance) in
            cases.into_iter().zip(tally.falls).zip(theory.fall_chances)
        {
            let share = Estimate::proportion(falls, tally.returns.count());
            report.readout(Readout::estimate(id, label, share).percent().exact(chance).role(role));
        }

        let deviation = self.price(self.growth * self.horizon) * self.relative_variance().sqrt();
        // The exact deviation guards against a sample that understates it, which is all that skewness is allowed for.
        let is_guarded = deviation.is_finite() && deviation > 0.0 && tally.prices.count() >= 1000;
        let mean = if is_guarded { tally.prices.textbook_mean() } else { tally.prices.mean_estimate() };
        report.readout(
            Readout::estimate(
                "mean",
                "Mean final price",
                mean.map(|mean| tally.prices.held_to(mean, Spread::of(Some(deviation)))),
            )
            .exact(self.price(self.drift * self.horizon))
            .biased(wrong)
            .heavy_tailed(heavy.is_some()),
        );
        let step_variance = self.cumulants[1] * self.dt();
        let fourth = self.shape().map_or(0.0, |shape| shape.1 * step_variance * step_variance);
        let step = tally.returns.variance_given(step_variance, fourth).map(Estimate::sqrt);
        let vol = step.map(|step| step.affine(0.0, 1.0 / self.dt().sqrt()));
        let vol = Readout::estimate("total_vol", "Volatility with jumps", vol);
        report.readout(vol.percent().exact(self.cumulants[1].sqrt()).minor());
        if self.process.counts_jumps() {
            let expected = self.process.jumps().iter().map(|jumps| jumps.rate * self.horizon).sum::<f64>();
            let jumps = Readout::estimate("mean_jumps", "Jumps on a path", tally.jumps.mean_estimate());
            report.readout(jumps.exact(expected).minor());
        }
        let waits = [
            ("years_between", "Years between large falls"),
            ("years_between_calm", "The same without jumps"),
        ];
        for ((id, label), chance) in waits.into_iter().zip(theory.fall_chances) {
            report.readout(Readout::maybe(id, label, self.years_between(chance)).minor());
        }

        if wrong {
            let true_mean = self.price(self.growth * self.horizon);
            report.readout(Readout::value("true_mean", "Mean that the jumps give", true_mean).minor());
            let [growth, drift] = [self.growth, self.drift].map(|rate| format::percent(rate, 3));
            let text = format!(
                "The jumps are not compensated, so the price grows at {growth} a year, not {drift}, and its mean ends at {}.",
                format::number(true_mean, 4)
            );
            report.notice(
                Notice::warning("uncompensated", text).offer("Compensate", [param::compensate.to(true)]),
            );
        }
        report.notices.extend(heavy);
    }

    /// The mean wait for what has this chance in each step.
    pub(super) fn years_between(&self, chance: Option<f64>) -> Option<f64> {
        chance.map(|chance| self.dt() / chance).filter(|years| years.is_finite())
    }

    pub(super) fn narrate(&self, report: &mut Report, step: Move) {
        let period = if self.is_daily() { "day" } else { "step" };
        report.step(
            "normal",
            format!("{period} {}: {}", format::count(step.step as u64), format::fixed(step.z, 2)),
        );
        if self.process.counts_jumps() {
            report.step("count", format::number(step.count, 6));
            report.step("jump", format::percent(step.jump, 3));
        } else {
            report.step("clock", format!("{} Δt", format::number(step.count / self.dt(), 3)));
            report.step("ticked", format::percent(step.jump, 3));
        }
        let line = if self.process.counts_jumps() { "move" } else { "leap" };
        report.outcome(line, path_figures::moved(self.price(step.from), self.price(step.to)), Role::Sample);
    }
}
