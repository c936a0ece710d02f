//! Longstaff and Schwartz's method: learn when to exercise by regression, backward from maturity, then value
//! that rule on paths that it has not seen.

pub mod paths;
#[cfg(test)]
mod tests;

use std::array;

use serde::{Deserialize, Serialize};

use super::regression::{Basis, Curve, Regression};
use crate::finance::contract::{Contract, Kind};
use crate::math::lanes::{LANES, Lanes};
use crate::stats::moments::Moments;
use paths::BackwardPaths;

/// An option, its exercise dates, and the functions that estimate the value of holding it.
#[derive(Clone, Copy, Debug)]
pub struct Method {
    pub option: Contract,
    pub dates: usize,
    pub basis: Basis,
    pub degree: usize,
}

/// What the backward pass learnt.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rule {
    /// One for each date from the first.
    lessons: Vec<Lesson>,
    /// The discounted cash flows of the paths that fitted the rule, which has seen their future.
    pub in_sample: Moments,
}

/// What the backward pass found on one date.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Lesson {
    /// The estimated value of holding on. There is none at maturity, or if no path was in the money.
    pub continuation: Option<Curve>,
    pub in_the_money: usize,
    pub exercised: usize,
}

impl Rule {
    pub fn on(&self, date: usize) -> &Lesson {
        &self.lessons[date - 1]
    }
}

/// What a block of paths pays, discounted to today.
pub struct Outcome {
    pub by_rule: Lanes,
    /// The date of exercise under the rule; 0 for never.
    pub date: Lanes,
    pub at_maturity: Lanes,
    /// Exercising on each path's best date, which needs knowledge of the future.
    pub with_hindsight: Lanes,
}

impl Method {
    pub fn time(&self, date: usize) -> f64 {
        self.option.maturity * (date as f64 / self.dates as f64)
    }

    /// The discount factor over a number of dates.
    pub fn discount(&self, dates: usize) -> f64 {
        (-self.option.rate * self.time(dates)).exp()
    }

    /// The backward pass. It holds one date at a time, so its memory does not grow with the dates.
    pub fn fit(&self, paths: &mut dyn BackwardPaths, progress: &mut dyn FnMut(f64)) -> Rule {
        let (count, sign, strike) = (paths.count(), self.option.kind.sign(), self.option.strike);
        let mut regression = Regression::new(self.basis, self.degree, strike);
        let mut lessons = vec![Lesson::default(); self.dates];
        // What each path pays under the rule so far, discounted to today.
        let mut cash = vec![0.0; count];
        // The paths in the money: which they are, their prices, and what holding on pays them.
        let mut chosen = vec![0u32; count];
        let mut prices = vec![[0.0; LANES]; count.div_ceil(LANES)];
        let mut residuals = prices.clone();

        for date in (1..=self.dates).rev() {
            let (discount, lesson) = (self.discount(date), &mut lessons[date - 1]);
            let growth = 1.0 / discount;
            let (xs, ys, mut kept) = (prices.as_flattened_mut(), residuals.as_flattened_mut(), 0);
            for (path, (&price, cash)) in paths.on(date).iter().zip(&cash).enumerate() {
                // Writing every path and keeping some avoids a branch that cannot be predicted.
                (chosen[kept], xs[kept], ys[kept]) = (path as u32, price, cash * growth);
                kept += usize::from(sign * (price - strike) > 0.0);
            }
            lesson.in_the_money = kept;
            if date < self.dates {
                lesson.continuation = regression.fit(&mut prices, &mut residuals, kept);
            }
            let points = prices.as_flattened().iter().zip(residuals.as_flattened());
            for (&path, (price, residual)) in chosen[..kept].iter().zip(points) {
                let cash = &mut cash[path as usize];
                let (payoff, continuation) = (sign * (price - strike), *cash * growth - residual);
                let exercise = payoff > continuation;
                *cash = std::hint::select_unpredictable(exercise, discount * payoff, *cash);
                lesson.exercised += usize::from(exercise);
            }
            progress(1.0 - (date - 1) as f64 / self.dates as f64);
        }
        Rule { lessons, in_sample: Moments::of(&cash) }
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
    pub fn follow(&self, rule: &Rule, first: usize, prices_on: &dyn Fn(usize) -> Lanes) -> Outcome {
        let (sign, strike, zeros) = (self.option.kind.sign(), self.option.strike, [0.0; LANES]);
        let mut outcome = Outcome { by_rule: zeros, date: zeros, at_maturity: zeros, with_hindsight: zeros };
        // Going backward, an earlier exercise overwrites a later one.
        for date in (first..=self.dates).rev() {
            let (prices, discount) = (prices_on(date), self.discount(date));
            let continuation = self.continuation(rule, date, &prices);
            for (lane, price) in prices.iter().enumerate() {
                let payoff = sign * (price - strike);
                let (worth, best) = (discount * payoff, outcome.with_hindsight[lane]);
                let exercise = (payoff > 0.0) & (payoff > continuation[lane]);
                outcome.by_rule[lane] = if exercise { worth } else { outcome.by_rule[lane] };
                outcome.date[lane] = if exercise { date as f64 } else { outcome.date[lane] };
                outcome.with_hindsight[lane] = if worth > best { worth } else { best };
            }
            if date == self.dates {
                outcome.at_maturity = outcome.by_rule;
            }
        }
        outcome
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
