//! Correlated stocks held to a horizon: the probability of reaching a target, and the size of a bad loss.

mod figures;
mod holdings;
mod risk;
mod spec;
mod sweep;
#[cfg(test)]
mod tests;

use self::risk::{PilotedPortfolio, Risk, RiskQuestion};
use self::spec::*;
use crate::labs::{models, prelude::*};
use crate::stats::interval::squares_are_heavy;

pub const LAB: Entry = Entry::of::<PortfolioLab>(&SPEC);

const PATHS_SHOWN: usize = 40;

struct PortfolioLab {
    view: View,
    seed: u64,
    trials: u64,
    question: RiskQuestion,
    case: PilotedPortfolio,
    /// The correlation of every pair, if it is the same.
    rho: Option<f64>,
    /// The same holdings under other common correlations.
    sweep: Vec<(f64, PilotedPortfolio)>,
    theory: OnceCell<figures::Theory>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Trial {
    number: u64,
    /// For each stock: an independent normal, its correlated one, and the holding's final value.
    normals: Vec<f64>,
    shocks: Vec<f64>,
    values: Vec<f64>,
    total: f64,
}

tally! {
    struct Tally(lab: &PortfolioLab) {
        risk: Risk = lab.case.empty_risk(lab.question),
        values: Moments,
        bins: Histogram = Histogram::over(lab.value_range(), 60),
        sweep: Vec<Risk> = lab.sweep.iter().map(|(_, case)| case.empty_risk(lab.question)).collect(),
    }
}

impl Lab for PortfolioLab {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (portfolio, horizon, view) = (holdings::portfolio(settings)?, settings.maturity, settings.view);
        let sweep = if view == View::Correlation {
            sweep::portfolios(&portfolio, sweep::SIMULATED)
        } else {
            Vec::new()
        };
        Ok(Self {
            view,
            seed: settings.seed,
            trials: settings.trials,
            question: RiskQuestion::new(&portfolio, horizon, settings.threshold, settings.confidence),
            case: PilotedPortfolio::new(portfolio, horizon),
            rho: (settings.stocks != Stocks::Matrix).then_some(settings.rho),
            sweep: sweep
                .into_iter()
                .map(|(rho, portfolio)| (rho, PilotedPortfolio::new(portfolio, horizon)))
                .collect(),
            theory: OnceCell::new(),
        })
    }

    fn chunk_trials(&self) -> u64 {
        blocks_for_cost(12.0 * self.case.portfolio.holdings().len() as f64)
    }

    fn trials_shown(&self) -> usize {
        1200
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (question, portfolio) = (self.question, &self.case.portfolio);
        let (mut tally, mut draws) = (Tally::empty(self), BlockStream::new(&mut chunk.stream));
        for count in chunk.blocks() {
            let (first, normals) = (chunk.first + tally.values.count(), portfolio.draw(&mut draws));
            let totals = self.case.totals(question.horizon, &normals);
            tally.risk.extend(question, &totals[..count]);
            tally.values.extend(&totals[..count]);
            tally.bins.extend(&totals[..count]);
            for (risk, (_, case)) in tally.sweep.iter_mut().zip(&self.sweep) {
                risk.extend(question, &case.totals(question.horizon, &normals)[..count]);
            }
            let by_stock = LazyCell::new(|| self.shocks_and_values(&normals));
            chunk.trials.offer_each(count, |i| {
                let [normals, shocks, values] =
                    [&normals, &by_stock.0, &by_stock.1].map(|rows| lanes::column(rows, i));
                Trial { number: first + i as u64, normals, shocks, values, total: totals[i] }
            });
        }
        tally
    }

    fn row(&self, trial: &Trial) -> Row {
        Row::default().numbered("holding ", &trial.values).and([("total", trial.total)])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let mut report = self.figures(tally, kept);
        self.add_readouts(&mut report, tally);
        self.add_notices(&mut report);
        if let Some(trial) = kept.trials.latest() {
            self.narrate(&mut report, trial);
        }
        Ok(report)
    }
}

impl PortfolioLab {
    /// A row for each stock: its correlated normals, and the final values of its holding.
    fn shocks_and_values(&self, normals: &[Lanes]) -> (Vec<Lanes>, Vec<Lanes>) {
        let (portfolio, horizon) = (&self.case.portfolio, self.question.horizon);
        let of =
            |stock| (portfolio.correlated(stock, normals), portfolio.holding_values(stock, horizon, normals));
        (0..normals.len()).map(of).unzip()
    }

    fn stock_return(&self, stock: usize, shock: f64) -> f64 {
        let horizon = self.question.horizon;
        self.case.portfolio.holdings()[stock].log_return(horizon, shock * horizon.sqrt()).exp_m1()
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let (portfolio, horizon, exact) = (&self.case.portfolio, self.question.horizon, self.theory().exact);
        let relative_variance = (portfolio.deviation(horizon) / portfolio.gross(horizon)).powi(2);
        let heavy = models::heavy_tail(relative_variance, self.trials);
        let [probability, at_risk, shortfall] = self.case.estimates(&tally.risk, self.question);
        let exact = |which: usize| exact.map(|exact| exact[which]);
        report.readouts.extend([
            Readout::estimate("probability", "Reaches the target", probability)
                .percent()
                .exact(exact(0))
                .role(Role::Second),
            Readout::estimate("value_at_risk", "Value at risk", at_risk).exact(exact(1)).role(Role::Contrast),
            Readout::estimate("expected_shortfall", "Expected shortfall", shortfall)
                .exact(exact(2))
                .heavy_tailed(heavy.is_some() && portfolio.has_short_sale())
                .role(Role::Third),
            Readout::estimate(
                "mean",
                "Mean final value",
                tally.values.mean_given(Spread::of(Some(portfolio.deviation(horizon)))),
            )
            .exact(portfolio.expected(horizon))
            .heavy_tailed(heavy.is_some()),
            Readout::estimate("sd", "Deviation of the value", tally.values.deviation_estimate())
                .exact(portfolio.deviation(horizon))
                .heavy_tailed(heavy.is_some() || squares_are_heavy(relative_variance, tally.values.count()))
                .minor(),
        ]);
        report.notices.extend(heavy);
    }

    fn add_notices(&self, report: &mut Report) {
        let RiskQuestion { start, target, bad_share, .. } = self.question;
        let amount = |amount: f64| format::number(amount, 6);
        if start <= 0.0 {
            let gross = self.case.portfolio.gross(0.0);
            let text = format!(
                "The net value starts at {}, so the target is a {} of {} of the gross exposure, {}: a final value of {}.",
                amount(start),
                if target < start { "loss" } else { "gain" },
                format::percent((target - start).abs() / gross, 4),
                amount(gross),
                amount(target),
            );
            report.notice(Notice::info("gross-exposure", text));
        }
        let expected = self.trials as f64 * bad_share;
        if let Some(value) = self.case.certain {
            let hedged =
                self.case.portfolio.holdings().iter().any(|holding| holding.vol * holding.value != 0.0);
            let cause = if hedged { "The hedge is perfect" } else { "No holding has any volatility" };
            let text = format!("{cause}, so every outcome has the same final value, {}.", amount(value));
            report.notice(Notice::info("no-risk", text));
        } else if expected < 30.0 {
            let text = format!(
                "This run has only about {} bad outcomes to measure the risk from, so its error bars are wide or missing.",
                format::number(expected, 2)
            );
            let enough = (100.0 / bad_share).round();
            report.notice(
                Notice::warning("thin-tail", text).offer("Run more", [param::trials.to(enough as u64)]),
            );
        }
    }

    fn narrate(&self, report: &mut Report, trial: &Trial) {
        let list = |values: &[f64], text: &dyn Fn(f64) -> String| {
            format!("{}; {}{}", text(values[0]), text(values[1]), if values.len() > 2 { "; …" } else { "" })
        };
        let (total, score) = (trial.total, |z| format::fixed(z, 2));
        report.step("normals", list(&trial.normals, &score));
        report.step("mix", list(&trial.shocks, &score));
        report.step("grow", list(&trial.values, &|value| format::number(value, 4)));
        let (line, role) =
            if total >= self.question.target { ("reached", Role::Second) } else { ("missed", Role::Sample) };
        report.outcome(line, format::number(total, 5), role);
    }
}
