//! The three questions that are asked of a portfolio's final value, with their simulated and exact answers.

use crate::labs::prelude::*;
use crate::process::portfolio::{Portfolio, tail::Tail};

#[derive(Clone, Copy)]
pub struct RiskQuestion {
    pub horizon: f64,
    /// The net value at time 0, which short sales can make 0 or negative.
    pub start: f64,
    pub target: f64,
    /// The share of outcomes that count as bad: 1 less the confidence.
    pub bad_share: f64,
}

/// A portfolio, with the sorted values of a small run that ignores the seed, which places bins and axes.
pub struct PilotedPortfolio {
    pub portfolio: Portfolio,
    pub pilot: Vec<f64>,
    /// The final value, if there is no risk. Summing the holdings of a perfect hedge would leave rounding noise.
    pub certain: Option<f64>,
}

tally! {
    pub struct Risk {
        trials: u64,
        reached: u64,
        tail: Tail,
    }
}

impl RiskQuestion {
    /// A `threshold` of 1.1 asks for a gain of 10%: of the starting value if that is positive, and otherwise of
    /// the gross exposure.
    pub fn new(portfolio: &Portfolio, horizon: f64, threshold: f64, confidence: f64) -> Self {
        let start = portfolio.expected(0.0);
        let target =
            if start > 0.0 { start * threshold } else { start + (threshold - 1.0) * portfolio.gross(0.0) };
        Self { horizon, start, target, bad_share: 1.0 - confidence }
    }

    /// The same three as `PilotedPortfolio::estimates`, for two stocks or where there is no risk.
    pub fn exact(self, portfolio: &Portfolio) -> Option<[f64; 3]> {
        if let Some(value) = certain_value(portfolio, self.horizon) {
            return Some([f64::from(value >= self.target), self.start - value, self.start - value]);
        }
        let law = portfolio.exact(self.horizon)?;
        let (level, mean_below) = law.tail(self.bad_share);
        Some([law.above(self.target), self.start - level, self.start - mean_below])
    }
}

fn certain_value(portfolio: &Portfolio, horizon: f64) -> Option<f64> {
    (portfolio.deviation(horizon) == 0.0).then(|| portfolio.expected(horizon))
}

impl PilotedPortfolio {
    pub fn new(portfolio: Portfolio, horizon: f64) -> Self {
        let mut case = Self { certain: certain_value(&portfolio, horizon), portfolio, pilot: Vec::new() };
        let mut draws = BlockStream::new(&mut Stream::aside(0, 0));
        case.pilot = (0..48).flat_map(|_| case.totals(horizon, &case.portfolio.draw(&mut draws))).collect();
        case.pilot.sort_unstable_by(f64::total_cmp);
        case
    }

    pub fn totals(&self, horizon: f64, normals: &[Lanes]) -> Lanes {
        self.certain.map_or_else(|| self.portfolio.values(horizon, normals), |value| [value; LANES])
    }

    pub fn empty_risk(&self, question: RiskQuestion) -> Risk {
        Risk { trials: 0, reached: 0, tail: Tail::around(&self.pilot, question.bad_share) }
    }

    /// The probability of reaching the target, the value at risk and the expected shortfall.
    pub fn estimates(&self, risk: &Risk, question: RiskQuestion) -> [Option<Estimate>; 3] {
        let levels = match self.certain {
            Some(value) => [(risk.trials > 0).then_some(Estimate::new(value, 0.0)); 2],
            None => [risk.tail.quantile(question.bad_share), risk.tail.mean_below(question.bad_share)],
        };
        let [at_risk, shortfall] = levels.map(|level| level.map(|level| level.affine(question.start, -1.0)));
        [Estimate::proportion(risk.reached, risk.trials), at_risk, shortfall]
    }
}

impl Risk {
    pub fn extend(&mut self, question: RiskQuestion, values: &[f64]) {
        self.trials += values.len() as u64;
        self.reached += values.iter().filter(|&&value| value >= question.target).count() as u64;
        self.tail.extend(values);
    }
}
