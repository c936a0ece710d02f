//! Correlated stocks held to a horizon: the chance of reaching a target, and the size of a bad loss.

mod figures;
mod spec;
mod sweep;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use super::pieces;
use crate::labs::{models, prelude::*};
use crate::math::lanes::{LANES, Lanes};
use crate::process::portfolio::{Portfolio, tail::Tail};
use crate::random::{block_stream::BlockStream, stream::Stream};

pub const LAB: Entry = Entry::of::<PortfolioLab>();

const OUTCOMES_SHOWN: usize = 1200;
const PATHS_SHOWN: usize = 40;

/// What is asked of the final value.
#[derive(Clone, Copy)]
struct Question {
    horizon: f64,
    start: f64,
    target: f64,
    /// The share of outcomes that count as bad: 1 less the confidence.
    bad_share: f64,
}

/// A portfolio, with the sorted values of a small run that ignores the seed, which places bins and axes.
struct Case {
    portfolio: Portfolio,
    pilot: Vec<f64>,
}

struct PortfolioLab {
    view: &'static str,
    seed: u64,
    trials: u64,
    question: Question,
    case: Case,
    /// The correlation of every pair, if it is the same.
    rho: Option<f64>,
    /// The same holdings under other common correlations.
    sweep: Vec<(f64, Case)>,
    theory: OnceCell<figures::Theory>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Trial {
    number: u64,
    /// For each stock: an independent normal, its correlated one, and the holding's final value.
    normals: Vec<f64>,
    shocks: Vec<f64>,
    values: Vec<f64>,
}

tally! {
    struct Risk {
        trials: u64,
        reached: u64,
        tail: Tail,
    }
}

tally! {
    struct Tally {
        risk: Risk,
        values: Moments,
        bins: Histogram,
        sweep: Vec<Risk>,
        /// The first two stocks' returns, and the final value.
        outcomes: First<(Point, f64)>,
        paths: First<Trial>,
        latest: Latest<Trial>,
    }
}

impl Case {
    fn new(portfolio: Portfolio, horizon: f64) -> Self {
        let mut draws = BlockStream::new(&mut Stream::aside(0, 0));
        let mut pilot: Vec<f64> =
            (0..48).flat_map(|_| portfolio.values(horizon, &portfolio.draw(&mut draws))).collect();
        pilot.sort_unstable_by(f64::total_cmp);
        Self { portfolio, pilot }
    }

    fn empty_risk(&self, question: Question) -> Risk {
        Risk { trials: 0, reached: 0, tail: Tail::around(&self.pilot, question.bad_share) }
    }
}

impl Risk {
    fn extend(&mut self, question: Question, values: &[f64]) {
        self.trials += values.len() as u64;
        self.reached += values.iter().filter(|&&value| value >= question.target).count() as u64;
        self.tail.extend(values);
    }

    /// The chance of reaching the target, the value at risk and the expected shortfall.
    fn estimates(&self, question: Question) -> [Option<Estimate>; 3] {
        let loss = |value: Option<Estimate>| value.map(|value| value.affine(question.start, -1.0));
        let (level, mean_below) =
            (self.tail.quantile(question.bad_share), self.tail.mean_below(question.bad_share));
        [Estimate::proportion(self.reached, self.trials), loss(level), loss(mean_below)]
    }
}

impl Question {
    /// The same three as `Risk::estimates`, for two stocks.
    fn exact(self, portfolio: &Portfolio) -> Option<[f64; 3]> {
        let law = portfolio.exact(self.horizon)?;
        let (level, mean_below) = law.tail(self.bad_share);
        Some([1.0 - law.below(self.target), self.start - level, self.start - mean_below])
    }
}

impl Lab for PortfolioLab {
    const SPEC: Spec = spec::SPEC;

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (portfolio, horizon, view) =
            (spec::portfolio(settings)?, settings.number("maturity"), settings.view());
        let (start, bad_share) = (portfolio.expected(0.0), 1.0 - settings.number("confidence"));
        let sweep =
            if view == "correlation" { sweep::portfolios(&portfolio, sweep::SIMULATED) } else { Vec::new() };
        Ok(Self {
            view,
            seed: settings.seed,
            trials: settings.trials,
            question: Question { horizon, start, target: start * settings.number("threshold"), bad_share },
            case: Case::new(portfolio, horizon),
            rho: (settings.choice("stocks") != "matrix").then(|| settings.number("rho")),
            sweep: sweep.into_iter().map(|(rho, portfolio)| (rho, Case::new(portfolio, horizon))).collect(),
            theory: OnceCell::new(),
        })
    }

    fn chunk_trials(&self) -> u64 {
        pieces::blocks_for_cost(12.0 * self.case.portfolio.holdings().len() as f64)
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let (question, portfolio, (low, high)) = (self.question, &self.case.portfolio, self.value_range());
        let mut tally = Tally {
            risk: self.case.empty_risk(question),
            values: Moments::default(),
            bins: Histogram::new(low, high, 60),
            sweep: self.sweep.iter().map(|(_, case)| case.empty_risk(question)).collect(),
            outcomes: First::new(OUTCOMES_SHOWN, chunk.first),
            paths: First::new(PATHS_SHOWN, chunk.first),
            latest: Latest::default(),
        };
        let mut draws = BlockStream::new(&mut chunk.stream);
        for count in chunk.blocks(LANES) {
            let (first, normals) = (chunk.first + tally.values.count(), portfolio.draw(&mut draws));
            let values = portfolio.values(question.horizon, &normals);
            tally.risk.extend(question, &values[..count]);
            tally.values.extend(&values[..count]);
            tally.bins.extend(&values[..count]);
            for (risk, (_, case)) in tally.sweep.iter_mut().zip(&self.sweep) {
                risk.extend(question, &case.portfolio.values(question.horizon, &normals)[..count]);
            }
            if tally.outcomes.has_room() || chunk.recording() || tally.values.count() == chunk.count as u64 {
                self.keep(chunk, &mut tally, &normals, first, &values[..count]);
            }
        }
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let mut report = self.figures(tally);
        self.add_readouts(&mut report, tally);
        if let Some(trial) = tally.latest.get() {
            self.narrate(&mut report, trial);
        }
        Ok(report)
    }
}

impl PortfolioLab {
    /// Keeps, from a block that starts at trial `first`, what is drawn, narrated or exported.
    fn keep(&self, chunk: &mut Chunk, tally: &mut Tally, normals: &[Lanes], first: u64, totals: &[f64]) {
        let (portfolio, stocks) = (&self.case.portfolio, 0..normals.len());
        let shocks: Vec<Lanes> = stocks.clone().map(|stock| portfolio.correlated(stock, normals)).collect();
        let values: Vec<Lanes> = stocks
            .clone()
            .map(|stock| portfolio.holding_values(stock, self.question.horizon, normals))
            .collect();
        let trial = |lane: usize| {
            let [normals, shocks, values] =
                [normals, &shocks, &values].map(|rows| rows.iter().map(|row| row[lane]).collect());
            Trial { number: first + lane as u64, normals, shocks, values }
        };
        let names: Vec<String> = stocks.map(|stock| format!("holding {}", stock + 1)).collect();
        for (lane, &total) in totals.iter().enumerate() {
            tally.outcomes.offer(|| {
                ((self.stock_return(0, shocks[0][lane]), self.stock_return(1, shocks[1][lane])), total)
            });
            tally.paths.offer(|| trial(lane));
            if chunk.recording() {
                let holdings = names.iter().zip(&values).map(|(name, row)| (name.as_str(), row[lane]));
                chunk.record(&holdings.chain([("total", total)]).collect::<Vec<_>>());
            }
        }
        tally.latest.set(trial(totals.len() - 1));
    }

    fn stock_return(&self, stock: usize, shock: f64) -> f64 {
        let horizon = self.question.horizon;
        self.case.portfolio.holdings()[stock].log_return(horizon, shock * horizon.sqrt()).exp_m1()
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let (portfolio, horizon, exact) = (&self.case.portfolio, self.question.horizon, self.theory().exact);
        let gross: f64 = portfolio.holdings().iter().map(|holding| holding.expected(horizon).abs()).sum();
        let heavy = models::heavy_tail((portfolio.deviation(horizon) / gross).powi(2), self.trials);
        let [probability, at_risk, shortfall] = tally.risk.estimates(self.question);
        let exact = |which: usize| exact.map(|exact| exact[which]);
        report.readouts.extend([
            Readout::estimate("probability", "Reaches the target", probability)
                .percent()
                .exact(exact(0))
                .role(Role::Second),
            Readout::estimate("value_at_risk", "Value at risk", at_risk).exact(exact(1)).role(Role::Contrast),
            Readout::estimate("expected_shortfall", "Expected shortfall", shortfall)
                .exact(exact(2))
                .role(Role::Third),
            Readout::estimate("mean", "Mean final value", tally.values.mean_estimate())
                .exact(portfolio.expected(horizon))
                .biased(heavy.is_some()),
            Readout::estimate("sd", "Deviation of the value", tally.values.deviation_estimate())
                .exact(portfolio.deviation(horizon))
                .biased(heavy.is_some())
                .minor(),
        ]);
        report.notices.extend(heavy);
        let expected = self.trials as f64 * self.question.bad_share;
        if expected < 30.0 {
            let text = format!(
                "This run has only about {} bad outcomes to measure the risk from, too few to trust its error bars.",
                format::number(expected, 2)
            );
            let enough = format::exact((100.0 / self.question.bad_share).round());
            report.notice(Notice::warning("thin-tail", text).offer("Run more", vec![("trials", enough)]));
        }
    }

    fn narrate(&self, report: &mut Report, trial: &Trial) {
        let list = |values: &[f64], text: &dyn Fn(f64) -> String| {
            format!("{}; {}{}", text(values[0]), text(values[1]), if values.len() > 2 { "; …" } else { "" })
        };
        let (total, score) = (trial.values.iter().sum(), |z| format::fixed(z, 2));
        report.step("normals", list(&trial.normals, &score));
        report.step("mix", list(&trial.shocks, &score));
        report.step("grow", list(&trial.values, &|value| format::number(value, 4)));
        let (line, role) =
            if total >= self.question.target { ("reached", Role::Second) } else { ("missed", Role::Sample) };
        report.outcome(line, format::number(total, 5), role);
    }
}
