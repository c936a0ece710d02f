//! Whether a stepped model's bias would show beside a run's error bar, and what would remove it.

use std::cell::RefCell;

use super::models::{SCHEME, SUBSTEPS};
use super::prelude::*;
use crate::process::model::Model;
use crate::process::model::heston::{Heston, Scheme};

/// A payoff's bias, in its standard deviations, is usually about half of `Heston::scheme_error`, and seldom twice it.
/// These are that error in standard errors: where the notice appears, and what its offer brings it down to.
const NOTICED: f64 = 0.7;
const CURED: f64 = 0.35;
/// What an early date's error counts for, in a payoff that reads the whole path.
const EARLY_WEIGHT: f64 = 0.7;

pub struct StepBias {
    heston: Heston,
    times: Vec<f64>,
    /// A date before the last whose distribution matters too, and the weight of its error.
    earlier: Option<(usize, f64)>,
    /// The parameter that counts the steps between two of `times`, its name, and its greatest value.
    count: (ParamId<usize>, &'static str),
    most: usize,
    known: RefCell<Vec<(Heston, f64)>>,
}

impl StepBias {
    /// For a payoff that reads all of `times`, on a path of at most `most_steps`. None if the model steps exactly.
    pub fn of_path(model: &Model, times: &[f64], most_steps: usize) -> Option<Self> {
        let (Model::Heston(heston), dates) = (*model, times.len() - 1) else { return None };
        let bias = Self {
            heston,
            times: times.to_vec(),
            earlier: None,
            count: (SUBSTEPS.id(), "substeps"),
            most: (most_steps / dates).max(heston.substeps),
            known: RefCell::default(),
        };
        Some(bias.also_over(times[dates] / 4.0, EARLY_WEIGHT))
    }

    /// For a payoff that also reads the return over so short a `period`.
    pub fn also_over(self, period: f64, weight: f64) -> Self {
        let date = self.times.partition_point(|&time| time < period * (1.0 - 1e-9)).max(1);
        Self { earlier: (date + 1 < self.times.len()).then_some((date, weight)), ..self }
    }

    /// For a lab that reads the final price alone, where `steps` counts the steps and no dates.
    pub fn of_final_price(self) -> Self {
        let dates = self.times.len() - 1;
        Self {
            heston: Heston { substeps: dates * self.heston.substeps, ..self.heston },
            times: vec![0.0, self.times[dates]],
            earlier: None,
            count: (market::STEPS.id(), "steps"),
            most: self.most * dates,
            ..self
        }
    }

    fn error(&self, heston: Heston) -> f64 {
        if let Some(&(_, error)) = self.known.borrow().iter().find(|(known, _)| *known == heston) {
            return error;
        }
        let early =
            self.earlier.map_or(0.0, |(date, weight)| weight * heston.scheme_error(&self.times[..=date]));
        let error = heston.scheme_error(&self.times).max(early);
        self.known.borrow_mut().push((heston, error));
        error
    }

    /// How many steps between dates `scheme` needs, found by doubling; none if that is beyond the limit.
    fn enough(&self, scheme: Scheme, resolution: f64) -> Option<usize> {
        let mut heston = Heston { scheme, ..self.heston };
        heston.substeps = heston.substeps.max(heston.fewest_substeps(longest_step(&self.times)));
        let mut before = f64::INFINITY;
        while heston.substeps > self.most || self.error(heston) > CURED * resolution {
            if heston.substeps >= self.most {
                return None;
            }
            // The longest runs cost the most, so give up where the error falls far too slowly to get there.
            let (error, doublings) = (self.error(heston), (self.most as f64 / heston.substeps as f64).log2());
            let is_fine = heston.substeps * (self.times.len() - 1) >= 100;
            if is_fine && error * (error / before).min(0.9).powf(doublings) > 2.0 * CURED * resolution {
                return None;
            }
            before = error;
            heston.substeps = (2 * heston.substeps).min(self.most);
        }
        Some(heston.substeps)
    }

    /// `resolution` is the standard error that the run will end with, over the standard deviation of one payoff.
    pub fn notice(&self, resolution: f64) -> Option<Notice> {
        let size = self.error(self.heston) / resolution;
        if size <= NOTICED {
            return None;
        }
        let Heston { scheme, substeps, .. } = self.heston;
        let own = self.enough(scheme, resolution);
        let by_qe = (scheme != Scheme::Qe).then(|| self.enough(Scheme::Qe, resolution)).flatten();
        let by_qe = by_qe.filter(|&by_qe| own.is_none_or(|own| by_qe < own));
        let text = format!(
            "Heston's model is simulated with a time step of Δt = {}, whose bias may be {} the error bar. {}",
            format::number(longest_step(&self.times) / substeps as f64, 2),
            if size > 10.0 { "much larger than" } else { "as large as" },
            if own.is_some() {
                "More trials do not remove it, but shorter steps do."
            } else {
                "Under this scheme, some of it remains even with the most steps allowed."
            },
        );
        let ((count, name), mut notice) = (self.count, Notice::warning("step-bias", text));
        let many = |number: usize| format!("{} {name}", format::count(number as u64));
        if let Some(number) = own.or((by_qe.is_none() && substeps < self.most).then_some(self.most)) {
            notice = notice.offer(&format!("Use {}", many(number)), [count.to(number)]);
        }
        if let Some(number) = by_qe {
            let label =
                if number == substeps { "Use QE".into() } else { format!("Use QE with {}", many(number)) };
            notice = notice.offer(&label, [SCHEME.id().to(Scheme::Qe), count.to(number)]);
        }
        Some(notice)
    }
}

pub fn longest_step(times: &[f64]) -> f64 {
    times.windows(2).fold(0.0, |longest, pair| longest.max(pair[1] - pair[0]))
}

#[cfg(test)]
mod tests {
    use crate::engine::report::{Action, Notice};
    use crate::labs::testing::{finish, open, refusal};
    use crate::testing::{assert_close, assert_within_error};

    const FAST: &str = "model=heston&spot=100&strike=100&rate=0&dividend=0&v0=0.04&theta=0.04&xi=0.5&rho=-0.9\
                        &kappa=10&maturity=5&steps=5";
    /// Far from the Feller condition.
    const HARD: &str = "model=heston&spot=100&strike=100&rate=0&dividend=0&v0=0.04&theta=0.04&xi=1&rho=-0.9\
                        &kappa=0.5&maturity=1&steps=4";

    fn notice(link: &str) -> Option<Notice> {
        open(link).unwrap().report().unwrap().notices.into_iter().find(|notice| notice.id == "step-bias")
    }

    fn taken(link: &str, action: &Action) -> String {
        action.set.iter().fold(link.into(), |link, (key, value)| format!("{link}&{key}={value}"))
    }

    /// The values are QuantLib's, from its analytic engines for Heston's model.
    #[test]
    fn a_biased_run_is_noticed_and_every_offer_cures_it() {
        for (link, id, value) in [
            (format!("asian?{FAST}&average=geometric"), "price", 10.8024),
            (format!("payoff-builder?{FAST}&payoff=max(geo - K, 0)"), "price", 10.8024),
            (format!("barrier?{FAST}&monitoring=typed&dates=0.5,4"), "vanilla_price", 17.459071),
            (format!("hedging?{FAST}&implied_vol=0.2"), "mean_pnl", 17.693673 - 17.459071),
            (format!("asian?{HARD}&scheme=full-truncation"), "european_price", 4.403384),
            (format!("barrier?{HARD}&scheme=absorb"), "vanilla_price", 4.403384),
        ] {
            let link = link + "&trials=8000";
            let biased = finish(&link);
            let found = biased.estimate(id).unwrap();
            assert!((found.value - value).abs() > 4.0 * found.se.unwrap() && biased.get(id).biased, "{link}");
            let actions = notice(&link).unwrap().actions;
            assert!(!actions.is_empty(), "{link}");
            for action in actions {
                let cured = finish(&taken(&link, &action));
                assert_within_error(cured.estimate(id), value);
                assert_eq!(cured.notice_text("step-bias"), None, "{link}");
            }
        }
    }

    #[test]
    fn the_notice_is_quiet_where_the_bias_is_far_below_the_error_bar() {
        for lab in ["asian", "barrier", "payoff-builder", "hedging"] {
            assert!(notice(&format!("{lab}?model=heston")).is_none(), "{lab}");
            assert!(notice(&format!("{lab}?model=heston&steps=1&xi=0&scheme=absorb")).is_none(), "{lab}");
            assert!(notice(&format!("{lab}?model=merton&steps=1")).is_none(), "{lab}");
        }
        let monthly = "asian?model=heston&maturity=1&steps=12&kappa=4";
        assert!(notice(&format!("{monthly}&trials=1000")).is_none());
        assert!(notice(&format!("{monthly}&trials=100000000")).is_some());
    }

    #[test]
    fn substeps_are_the_steps_of_a_path_with_more_dates() {
        let value = |link: &str, id| finish(&format!("{link}&model=heston&trials=64")).get(id).value.unwrap();
        for method in ["plain", "antithetic", "latin"] {
            let fine = value(&format!("european?maturity=1&steps=32&method={method}"), "price");
            let link = format!("asian?maturity=1&steps=4&substeps=8&method={method}");
            assert_close(value(&link, "european_price"), fine, 1e-12);
        }
        let digits = |link: &str| finish(link).get("price").value;
        assert_eq!(digits("asian?substeps=9&trials=9"), digits("asian?trials=9"));
    }

    #[test]
    fn every_estimator_and_view_takes_substeps() {
        for method in ["control", "stratified", "importance", "sobol"] {
            let link = format!("asian?{FAST}&average=geometric&substeps=40&trials=4096&method={method}");
            assert_within_error(finish(&link).estimate("price"), 10.8024);
        }
        let mean =
            |view| finish(&format!("hedging?{FAST}&substeps=300&trials=70&view={view}")).estimate("mean_pnl");
        for view in ["overlay", "path", "gamma", "final", "frequency"] {
            assert_eq!(mean(view), mean("pnl"), "{view}");
        }
    }

    #[test]
    fn too_many_or_too_few_substeps_are_refused_with_an_offer_that_runs() {
        for (link, field, words) in [
            ("asian?steps=1000&substeps=21", "substeps", "at most 20,000 steps"),
            ("hedging?steps=10000&substeps=20000", "substeps", "200,000,000"),
            ("barrier?steps=50&substeps=27&method=sobol", "method", "at most 1,302 steps"),
            ("payoff-builder?steps=1&rho=0.9&xi=3&substeps=2", "steps", "one here is 0.500"),
        ] {
            let link = format!("{link}&model=heston&trials=1");
            let refusal = refusal(&link);
            assert!(refusal.field == field && refusal.message.contains(words), "{refusal:?}");
            assert!(open(&taken(&link, &refusal.actions[0])).is_ok(), "{link}");
        }
    }
}
