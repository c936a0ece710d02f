//! Longstaff and Schwartz's method: learn when to exercise by regression, backward from maturity, then value
//! that rule on paths that it has not seen.
//!
//! Longstaff and Schwartz, "Valuing American options by simulation: a simple least-squares approach", 2001.

mod in_the_money;
pub mod paths;
#[cfg(test)]
mod tests;

use std::array;

use serde::{Deserialize, Serialize};
use wide::f64x2;

use super::regression::{Basis, FittedCurve, Regression};
use crate::finance::contract::{Contract, Kind};
use crate::math::lanes::{LANES, Lanes, PAIRS, pair, set_pair};
use crate::stats::moments::Moments;
use in_the_money::InTheMoney;
use paths::{BackwardPaths, PriceTable};

/// An option, its exercise dates, and the functions that estimate the value of holding it.
#[derive(Clone, Copy, Debug)]
pub struct LongstaffSchwartz {
    pub option: Contract,
    pub dates: usize,
    pub basis: Basis,
    pub degree: usize,
}

/// What the backward pass learnt.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rule {
    /// One for each date from the first.
    stages: Vec<Stage>,
    /// The discounted cash flows of the paths that fitted the rule, which has seen their future.
    pub in_sample: Moments,
}

/// What the backward pass found on one date.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Stage {
    /// The estimated value of holding on. There is none at maturity, or if no path was in the money.
    pub continuation: Option<FittedCurve>,
    pub in_the_money: usize,
    pub exercised: usize,
}

impl Rule {
    pub fn on(&self, date: usize) -> &Stage {
        &self.stages[date - 1]
    }
}

/// What a block of paths pays, discounted to today.
pub struct ExercisePayoffs {
    pub by_rule: Lanes,
    /// The date of exercise under the rule; 0 for never.
    pub date: Lanes,
    pub at_maturity: Lanes,
    /// Exercising on each path's best date, which needs knowledge of the future.
    pub with_hindsight: Lanes,
}

/// One path on one date of the backward pass. Amounts are in that date's money.
pub struct Decision {
    pub price: f64,
    pub payoff: f64,
    /// What holding on turned out to pay, and the regression's estimate of that.
    pub held: f64,
    pub continuation: f64,
    pub exercise: bool,
    /// The date of exercise, this one or later; 0 for never.
    pub paid_on: usize,
}

impl LongstaffSchwartz {
    pub fn time(&self, date: usize) -> f64 {
        self.option.maturity * (date as f64 / self.dates as f64)
    }

    /// The discount factor over a number of dates.
    pub fn discount(&self, dates: usize) -> f64 {
        (-self.option.rate * self.time(dates)).exp()
    }

    /// The backward pass. It holds one date at a time, so its memory does not grow with the dates.
    /// `after_date` is shown what each path pays, discounted to today, once that date is decided.
    pub fn fit(&self, paths: &mut dyn BackwardPaths, after_date: &mut dyn FnMut(usize, &[f64])) -> Rule {
        let mut regression = Regression::new(self.basis, self.degree, self.option.strike);
        let mut stages = vec![Stage::default(); self.dates];
        // What each path pays under the rule so far, discounted to today.
        let mut cash = vec![0.0; paths.count()];
        let mut chosen = InTheMoney::with_room_for(paths.count());
        for date in (1..=self.dates).rev() {
            let (discount, stage) = (self.discount(date), &mut stages[date - 1]);
            stage.in_the_money = chosen.gather(&self.option, paths.on(date), &cash, discount);
            if date < self.dates {
                stage.continuation =
                    regression.fit(&mut chosen.prices, &mut chosen.values, stage.in_the_money);
            }
            stage.exercised = chosen.exercise(&self.option, &mut cash, discount);
            after_date(date, &cash);
        }
        Rule { stages, in_sample: Moments::of(&cash) }
    }

    /// The estimated value of holding on. A date that taught nothing gives no reason to exercise.
    pub fn continuation(&self, rule: &Rule, date: usize, prices: &Lanes) -> Lanes {
        match &rule.on(date).continuation {
            Some(curve) => curve.at(prices),
            None if date == self.dates => [0.0; LANES],
            None => [f64::INFINITY; LANES],
        }
    }

    /// Follows the rule along a block of paths from the date `first`, given their prices on any date.
    pub fn follow(&self, rule: &Rule, first: usize, prices_on: &dyn Fn(usize) -> Lanes) -> ExercisePayoffs {
        let (sign, strike, zeros) = (self.option.kind.sign(), self.option.strike, [0.0; LANES]);
        let mut outcome =
            ExercisePayoffs { by_rule: zeros, date: zeros, at_maturity: zeros, with_hindsight: zeros };
        // Going backward, an earlier exercise overwrites a later one.
        for date in (first..=self.dates).rev() {
            let (prices, discount) = (prices_on(date), self.discount(date));
            let continuation = self.continuation(rule, date, &prices);
            let today = f64x2::splat(date as f64);
            for i in 0..PAIRS {
                let payoff = sign * (pair(&prices, i) - strike);
                let (worth, best) = (discount * payoff, pair(&outcome.with_hindsight, i));
                let exercise = payoff.simd_gt(pair(&continuation, i).fast_max(f64x2::ZERO));
                let (paid, on) = (pair(&outcome.by_rule, i), pair(&outcome.date, i));
                set_pair(&mut outcome.by_rule, i, exercise.select(worth, paid));
                set_pair(&mut outcome.date, i, exercise.select(today, on));
                set_pair(&mut outcome.with_hindsight, i, best.fast_max(worth));
            }
            if date == self.dates {
                outcome.at_maturity = outcome.by_rule;
            }
        }
        outcome
    }

    /// What the rule decides on a date for each path of a table.
    pub fn decisions(&self, rule: &Rule, table: &PriceTable, date: usize) -> Vec<Decision> {
        let mut decisions = Vec::new();
        for first in (0..table.count()).step_by(LANES) {
            let later = self.follow(rule, date + 1, &|date| table.block(date, first));
            let continuation = self.continuation(rule, date, &table.block(date, first));
            decisions.extend(table.0[date - 1][first..].iter().take(LANES).enumerate().map(
                |(lane, &price)| {
                    let payoff = self.option.payoff(price);
                    let exercise = payoff > 0.0 && payoff > continuation[lane];
                    let paid_on = if exercise { date } else { later.date[lane] as usize };
                    let held = later.by_rule[lane] / self.discount(date);
                    Decision { price, payoff, held, continuation: continuation[lane], exercise, paid_on }
                },
            ));
        }
        decisions
    }

    /// The price nearest the strike at which the rule turns from holding to exercising, among those it was fitted to.
    pub fn boundary(&self, rule: &Rule, date: usize) -> Option<f64> {
        if date == self.dates {
            return Some(self.option.strike);
        }
        let curve = rule.on(date).continuation.as_ref()?;
        let (low, high) = curve.range;
        let (mut near, mut far) = if self.option.kind == Kind::Put { (high, low) } else { (low, high) };
        for _ in 0..3 {
            let prices: Lanes = array::from_fn(|i| near + (far - near) * (i as f64 / (LANES - 1) as f64));
            let continuation = curve.at(&prices);
            let exercises = |i: usize| self.option.payoff(prices[i]) > continuation[i];
            let turn = (1..LANES).find(|&i| exercises(i) && !exercises(i - 1))?;
            (near, far) = (prices[turn - 1], prices[turn]);
        }
        Some(far)
    }
}
