//! A simulated price as readout, notices, narration and figures.

use super::payoffs::{payoff_figure, price, rare_payoffs};
use super::{Contribution, EstimatorName, METHOD, Priced, Pricer};
use crate::engine::guard::UNSEEN_OUTCOMES;
use crate::finance::estimator::{MAX_SHIFT, barely_lacks_variance};
use crate::labs::{models, prelude::*};
use crate::stats::{estimate::Basis, interval::squares_are_heavy};

impl Pricer {
    /// Adds the `price` readout and the notices that go with it. `unbounded` says that the payoff grows
    /// with the price, and so inherits its tail.
    pub fn add_price(
        &self,
        report: &mut Report,
        priced: &Priced,
        label: &str,
        exact: Option<f64>,
        unbounded: bool,
    ) {
        let can_pay = exact != Some(0.0);
        let rare = rare_payoffs(priced.paid, priced.paths, self.trials).map(|notice| {
            if !can_pay {
                Notice::info(
                    notice.id,
                    "No trial has paid, and none can: with these settings the option is worth nothing.",
                )
            } else if !self.uses(EstimatorName::Importance) {
                notice.offer("Try importance sampling", [METHOD.id().to(EstimatorName::Importance)])
            } else {
                notice
            }
        });

        let (samples, heavy) = (priced.samples.moments(), self.heavy_tail().filter(|_| unbounded));
        let (estimate, is_heavy) = (
            self.price_from(samples),
            heavy.is_some() && !barely_lacks_variance(&self.model, self.option.maturity),
        );
        let is_biased = heavy.is_some();
        let warning = rare.or(heavy).or_else(|| self.unseen_jumps(estimate?)).or_else(|| dominated(samples));
        if is_heavy {
            charts::remove_band(report);
        }

        let mut readout =
            price(label, estimate, priced.paid, exact).heavy_tailed(is_heavy && priced.paid > 0);
        if priced.paths > 0 && priced.estimate().is_none() {
            readout = readout.note(&format!("needs {} paths", self.batch()));
        } else if priced.paid > 0 && !self.model.steps_exactly() {
            readout = readout.note("biased by the step");
        }
        report.readout(readout.biased(is_biased || !self.model.steps_exactly()));
        report.notices.extend(warning);
        if self.estimator.shift() != 0.0 {
            let text = format!(
                "Paths are drawn {} deviations {} than the model draws them, and weighted to make up for it.",
                format::number(self.estimator.shift().abs(), 3),
                if self.estimator.shift() > 0.0 { "higher" } else { "lower" },
            );
            report.notice(Notice::info("shifted", text));
        }
    }

    fn heavy_tail(&self) -> Option<Notice> {
        // Under GBM a fitted shift goes where the large payoffs are, and leaves no tail.
        let is_tamed = self.vol().is_some() && (0.01..MAX_SHIFT).contains(&self.estimator.shift());
        models::heavy_tail(self.model.relative_variance(self.option.maturity), self.trials)
            .filter(|_| !is_tamed)
    }

    /// A shift of the diffusion does nothing for jumps. It only makes those that matter rarer.
    fn unseen_jumps(&self, price: Estimate) -> Option<Notice> {
        let text = "Importance sampling shifts the diffusion, not the jumps, and the paths on which a jump counts most \
                    have hardly been drawn. The error bar includes their variance.";
        (price.basis == Basis::Theory && self.uses(EstimatorName::Importance)).then(|| {
            Notice::warning(UNSEEN_OUTCOMES, text).offer("Use plain", [METHOD.id().to(EstimatorName::Plain)])
        })
    }

    /// Whether the whole run will draw too few jumps, allowing for their weights, to know what they add to a mean.
    pub fn misses_jumps(&self) -> bool {
        let in_effect = self.trials as f64 * (-self.estimator.shift().powi(2)).exp();
        self.estimator
            .rare_outcomes()
            .jump_probability
            .is_some_and(|probability| probability * in_effect < 10.0)
    }

    /// An estimate that rests on the squares of the samples, which need their own variance to be within reach.
    pub fn of_squares(&self, priced: &Priced, estimate: Estimate) -> Estimate {
        let relative_variance = self.model.relative_variance(self.option.maturity);
        let is_heavy = self.option.kind == Kind::Call
            && self.estimator.shift() == 0.0
            && squares_are_heavy(relative_variance, priced.paths);
        priced.samples.moments().scaled_as(estimate, self.spread().unless_heavy(is_heavy))
    }

    /// The price of another option of the same kind on the same paths.
    pub fn beside(&self, id: &str, label: &str, estimate: Option<Estimate>) -> Readout {
        let readout = Readout::estimate(id, label, estimate).biased(!self.model.steps_exactly());
        let unpaid = estimate.is_some_and(|estimate| estimate.value == 0.0 && estimate.se.is_none());
        if unpaid {
            readout.note("0 on every path")
        } else if self.option.kind == Kind::Call && self.heavy_tail().is_some() {
            readout.biased(true).heavy_tailed(!barely_lacks_variance(&self.model, self.option.maturity))
        } else {
            readout.withheld_if(self.misses_jumps(), Doubt::UnseenOutcomes)
        }
    }

    /// What one plain trial would have to deviate by to give this run's error.
    pub fn deviation_readout(&self, priced: &Priced) -> Readout {
        let deviation = priced.samples.moments().deviation_estimate().filter(|_| priced.paid > 0);
        let deviation =
            deviation.map(|sample| self.of_squares(priced, sample).affine(0.0, (self.batch() as f64).sqrt()));
        let readout = Readout::estimate("deviation", "Deviation of a trial", deviation)
            .biased(!self.model.steps_exactly());
        if self.uses(EstimatorName::Plain) { readout } else { readout.note("in effect") }
    }

    /// The latest trial's last lines: `pay`, then `weigh` or `control` if it applies, then `mean`.
    pub fn narrate(&self, report: &mut Report, priced: &Priced, trial: &Contribution) {
        let number = |value| format::number(value, 4);
        match trial.payoff {
            0.0 => report.outcome("pay", "0".into(), Role::Muted),
            payoff => {
                let discounted = number(self.option.discount() * payoff);
                report.outcome("pay", format!("{} → {discounted}", number(payoff)), Role::Sample);
            }
        }
        if self.uses(EstimatorName::Importance) {
            report.step("weigh", format!("× {} → {}", format::number(trial.weight, 2), number(trial.value)));
        } else if self.uses(EstimatorName::Control) {
            report.step("control", number(trial.value));
        }
        report.step("mean", number(priced.estimate().map_or(f64::NAN, |estimate| estimate.value)));
    }

    /// Roughly the price and the deviation of one path's value, for axes.
    pub fn rough(&self, exact: Option<f64>) -> (f64, f64) {
        let centre = exact.unwrap_or(self.scale.mean);
        let seen = self.scale.deviation > 1e-9 * centre.abs();
        (centre, if seen { self.scale.deviation } else { centre.abs().max(1e-3 * self.option.spot) })
    }

    pub fn convergence_figure(&self, priced: &Priced, exact: Option<f64>) -> Figure {
        let name = match self.batch() {
            1 => "paths".into(),
            2 => "pairs of paths".into(),
            batch => format!("batches of {batch} paths"),
        };
        let (centre, deviation) = self.rough(exact);
        let spread = (centre, deviation / (self.batch() as f64).sqrt());
        charts::convergence_of(
            &priced.samples.history_by(&|samples| self.price_from(samples)),
            self.trials / self.batch() as u64,
            (&name, "price"),
            exact,
            spread,
        )
    }

    pub fn payoff_figure(&self, priced: &Priced, latest: Option<Contribution>) -> Figure {
        let mean = priced.estimate().map(|estimate| estimate.value);
        let (top, latest) = ((1.2 * self.scale.peak + 0.02).min(1.05), latest.map(|trial| trial.value));
        payoff_figure(&priced.values, top, mean, latest).note(match self.method {
            EstimatorName::Control => "corrected by the control",
            EstimatorName::Importance => "weighted",
            EstimatorName::Plain
            | EstimatorName::Antithetic
            | EstimatorName::Stratified
            | EstimatorName::Latin
            | EstimatorName::Sobol => "their mean is the price",
        })
    }

    /// The strike across a figure of paths. It is named in the key, since paths may pass anywhere along it.
    pub fn strike_line(&self, name: &str, role: Role) -> Layer {
        let ends = [0.0, self.option.maturity].map(|time| (time, self.option.strike));
        Layer::curve(name, role, ends.into()).size(1.25).dashed().keyed()
    }

    /// Empty axes for prices against time.
    pub fn path_figure(&self, title: &str, (low, high): (f64, f64)) -> Figure {
        let x = charts::time_axis(1.015 * self.option.maturity);
        Figure::plot("paths", title, x, Axis::new("price", low, high))
    }
}

/// The kurtosis over the count is the sum of the squared shares that the samples have in the variance.
fn dominated(samples: &Moments) -> Option<Notice> {
    let concentration = samples.kurtosis()? / samples.count() as f64;
    (samples.count() >= 1000 && concentration > 0.1).then(|| {
        Notice::warning(
            "few-dominate",
            "A few unusual payoffs make up most of the variance, so the error bar is wide and rough.",
        )
    })
}

/// An estimate with its 95% margin, printed as a readout is.
pub fn estimate_cell(estimate: Option<Estimate>) -> Cell {
    let printed = Readout::estimate("", "", estimate).printed();
    let text = format!("{} {}", printed.value, printed.margin);
    Cell::shown(estimate.map_or(f64::NAN, |estimate| estimate.value), text.trim_end().into())
}
