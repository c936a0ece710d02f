//! One option on a binomial tree, priced with risk-neutral probabilities and one rate, then with true probabilities
//! and a rate for every node. A trial is a spin of the wheel, or a walk through the tree.

mod figures;
mod rates;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use crate::finance::binomial::Tree;
use crate::finance::black_scholes;
use crate::labs::prelude::*;
use crate::labs::pricing::pricer::payoffs;
use crate::random::inversion::table::binary_search;

pub const LAB: Entry = Entry::of::<RiskNeutral>(&SPEC);

struct RiskNeutral {
    option: Contract,
    vol: f64,
    tree: Tree,
    view: View,
    /// The chance of an up move: risk-neutral on the wheel, and otherwise true.
    p: f64,
    /// The chance of each final node or a lower one.
    cumulative: Vec<f64>,
    discount_rate: f64,
    trials: u64,
    rates_by_strike: OnceCell<Vec<Point>>,
}

tally! {
    struct Tally {
        payoffs: Trace,
        paid: u64,
        /// Each payoff discounted rightly: at the interest rate on the wheel, and otherwise at its own path's rates.
        price: Trace,
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Trial {
    /// The wheel's uniform.
    spin: f64,
    /// A walk's moves, true for up.
    moves: Vec<bool>,
    ups: usize,
    /// None on a path that has no rates of its own.
    discount: Option<f64>,
}

impl Lab for RiskNeutral {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let Settings { view, vol, discount_rate, trials, .. } = *settings;
        let option = market::contract!(settings);
        let tree = Tree::new(option, vol, settings.steps);
        let p = if view == View::Wheel {
            tree.risk_neutral_probability()
        } else {
            tree.true_probability(settings.drift).ok_or_else(|| impossible_drift(&tree, &option))?
        };
        let mut cumulative = tree.final_chances(p);
        (1..cumulative.len()).for_each(|ups| cumulative[ups] += cumulative[ups - 1]);
        let rates_by_strike = OnceCell::new();
        Ok(Self { option, vol, tree, view, p, cumulative, discount_rate, trials, rates_by_strike })
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost(if self.view == View::Wheel { 4.0 } else { 4.0 + self.tree.steps() as f64 })
    }

    fn trials_shown(&self) -> usize {
        if self.view == View::Wheel { 400 } else { 32 }
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (steps, on_wheel, risk_free) =
            (self.tree.steps(), self.view == View::Wheel, self.option.discount());
        let mut trial = Trial { moves: vec![false; if on_wheel { 0 } else { steps }], ..Trial::default() };
        let (mut payoffs, mut prices) = (Vec::with_capacity(chunk.count), Vec::with_capacity(chunk.count));
        for _ in 0..chunk.count {
            trial.discount = if on_wheel {
                trial.spin = chunk.stream.uniform();
                trial.ups = binary_search(&self.cumulative, trial.spin).row;
                Some(risk_free)
            } else {
                trial.moves.fill_with(|| chunk.stream.uniform() < self.p);
                trial.ups = trial.moves.iter().filter(|&&up| up).count();
                self.tree.path_discount(self.p, &trial.moves)
            };
            let payoff = self.tree.value(steps, trial.ups);
            payoffs.push(payoff);
            prices.push(payoff * trial.discount.unwrap_or(0.0));
            chunk.trials.offer(|| trial.clone());
        }
        let paid = payoffs.iter().filter(|&&payoff| payoff > 0.0).count() as u64;
        let mut tally = Tally { paid, payoffs: Trace::new(chunk.first), price: Trace::new(chunk.first) };
        tally.payoffs.extend(&payoffs);
        tally.price.extend(&prices);
        tally
    }

    fn row(&self, trial: &Trial) -> Row {
        Row::of([
            ("up moves", trial.ups as f64),
            ("final price", self.tree.price(self.tree.steps(), trial.ups)),
            ("payoff", self.tree.value(self.tree.steps(), trial.ups)),
            ("discount factor", trial.discount.unwrap_or(f64::NAN)),
        ])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let (mut report, latest) = (Report::new(Layout::PairOverStrip), kept.trials.latest());
        match self.view {
            View::Wheel => report.figures = vec![self.wheel_figure(kept), self.tree_figure(latest)],
            View::True => report.figures = vec![self.tree_figure(latest), self.paths_table(kept)],
            View::OneRate => report.figures = vec![self.one_rate_figure(tally), self.strikes_figure()],
        }
        report.figure(self.convergence_figure(tally));
        self.add_readouts(&mut report, tally);
        let rare = payoffs::rare_payoffs(tally.paid, tally.price.moments().count(), self.trials);
        report.notices.extend(rare.or_else(|| self.heavy_tail()));
        if let Some(trial) = latest {
            self.narrate(&mut report, trial);
        }
        Ok(report)
    }
}

fn impossible_drift(tree: &Tree, option: &Contract) -> Refusal {
    let (low, high) = tree.drift_range();
    let [carry, low, high] = [option.carry(), low, high].map(|rate| format::percent(rate, 4));
    let allowed = if low == high {
        format!("With no volatility it must be {carry}, the interest rate less the dividend.")
    } else {
        format!(
            "It must lie between {low} and {high}, the growth of a price that always falls or always rises."
        )
    };
    param::drift
        .refuse(format!("No probability gives this drift on this tree. {allowed}"))
        .offer(&format!("Use {carry}"), [param::drift.to(option.carry())])
}

fn moves_text(moves: &[bool]) -> String {
    let ups = moves.iter().filter(|&&up| up).count();
    if moves.len() > 8 {
        return format!("{ups} up, {} down", moves.len() - ups);
    }
    moves.iter().map(|&up| if up { 'u' } else { 'd' }).collect()
}

impl RiskNeutral {
    fn single_discount(&self, rate: f64) -> f64 {
        (-rate * self.option.maturity).exp()
    }

    /// The tree knows the variance of a trial exactly, so it can tell when the trials will not have seen it.
    fn heavy_tail(&self) -> Option<Notice> {
        let text = "The price rests on paths too rare for this many trials, so it has no error bar.";
        (self.tree.relative_variance(self.p) > (self.trials as f64 / 30.0).max(100.0))
            .then(|| Notice::warning("heavy-tail", text))
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let (tree, mean_payoff) = (&self.tree, tally.payoffs.moments().mean_estimate());

        let is_heavy = self.heavy_tail().is_some();
        if is_heavy {
            charts::remove_band(report);
        }
        let mean_payoff = mean_payoff.map(|mean| mean.withheld_if(is_heavy, Doubt::HeavyTail));

        let label = if self.view == View::Wheel { "Price" } else { "Price, at node rates" };
        report.readout(
            payoffs::price(label, tally.price.moments().mean_estimate(), tally.paid, Some(tree.value(0, 0)))
                .heavy_tailed(is_heavy && tally.paid > 0),
        );
        if self.view == View::OneRate {
            let discount = self.single_discount(self.discount_rate);
            let limit = format!("tends to {}", format::number(discount * tree.expected_payoff(self.p), 4));
            let wrong = Readout::estimate(
                "one_rate_price",
                "Price, at one rate",
                mean_payoff.map(|mean| mean.affine(0.0, discount)),
            );
            report.readout(wrong.biased(true).role(Role::Contrast).note(&limit));
        }
        report.readout(
            Readout::estimate("mean_payoff", "Mean payoff", mean_payoff).exact(tree.expected_payoff(self.p)),
        );
        let p_star = Readout::value("p_star", "Risk-neutral chance p*", tree.risk_neutral_probability())
            .role(Role::Guide);
        if self.view == View::Wheel {
            report.readout(p_star);
            let limit = black_scholes::price(&self.option, self.vol);
            report.readout(
                Readout::value("black_scholes", "Black–Scholes", limit).note("the limit of many steps"),
            );
            return;
        }
        let p = Readout::value("p_true", "True chance p", self.p).role(Role::Second);
        let first =
            Readout::maybe("first_rate", "First node's rate", tree.discount_rate(self.p, 0, 0)).percent();
        let single =
            Readout::maybe("single_rate", "The one rate that works", tree.single_rate(self.p)).percent();
        let single = single.note("for this option alone");
        let [p, first, single] = if self.view == View::True {
            [p, first, single.minor()]
        } else {
            [p.minor(), first.minor(), single]
        };
        report.readouts.extend([p, first, single, p_star.minor()]);
    }

    fn narrate(&self, report: &mut Report, trial: &Trial) {
        let (steps, text) = (self.tree.steps(), |value: f64| format::number(value, 4));
        let payoff = self.tree.value(steps, trial.ups);
        let (line, discount, role) = match self.view {
            View::Wheel => ("discount", trial.discount, Role::Sample),
            View::True => ("discount_path", trial.discount, Role::Sample),
            View::OneRate => {
                ("discount_once", Some(self.single_discount(self.discount_rate)), Role::Contrast)
            }
        };
        if self.view == View::Wheel {
            report.step("spin", format::fixed(trial.spin, 3));
        } else {
            report.step("walk", moves_text(&trial.moves));
        }
        report.step("land", text(self.tree.price(steps, trial.ups)));
        report.step("payoff", text(payoff));
        let discount = discount.filter(|_| payoff > 0.0);
        let product = discount
            .map_or("0".into(), |discount| format!("× {} = {}", text(discount), text(discount * payoff)));
        report.outcome(line, product, role);
    }
}
