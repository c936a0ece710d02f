//! The three things that this lab prices, and what is known of them exactly.

use super::spec::PayoffKind;
use crate::finance::contract::{Contract, Kind};
use crate::finance::estimator::ControlVariate;
use crate::finance::payoff::{Asian, Average, European, Payoff};
use crate::finance::{black_scholes, exact_path};
use crate::math::{lanes::Lanes, normal};
use crate::process::path::PathBlock;

pub struct Product {
    pub style: PayoffKind,
    pub option: Contract,
    pub vol: f64,
    pub steps: usize,
}

impl Payoff for Product {
    fn pay(&self, paths: &PathBlock) -> Lanes {
        match self.style {
            PayoffKind::Asian => Asian { option: self.option, average: Average::Arithmetic }.pay(paths),
            PayoffKind::European => European(self.option).pay(paths),
            PayoffKind::Straddle => paths.final_prices().map(|price| (price - self.option.strike).abs()),
        }
    }
}

impl Product {
    /// The calls and puts that it is made of.
    fn legs(&self) -> impl Iterator<Item = Contract> {
        let held = |kind: &Kind| self.style == PayoffKind::Straddle || *kind == self.option.kind;
        [Kind::Call, Kind::Put].into_iter().filter(held).map(|kind| Contract { kind, ..self.option })
    }

    pub fn is_unbounded(&self) -> bool {
        self.legs().any(|leg| leg.kind == Kind::Call)
    }

    pub fn price(&self) -> f64 {
        match self.style {
            PayoffKind::Asian => exact_path::asian(&self.option, self.vol, self.steps, Average::Arithmetic),
            PayoffKind::European | PayoffKind::Straddle => {
                self.legs().map(|leg| black_scholes::price(&leg, self.vol)).sum()
            }
        }
    }

    pub fn geometric_control(&self) -> ControlVariate {
        let mean = exact_path::asian(&self.option, self.vol, self.steps, Average::Geometric)
            / self.option.discount();
        ControlVariate::new(Asian { option: self.option, average: Average::Geometric }, mean)
    }

    /// The mean and log deviation of the price that is paid on. For an average they are only approximate.
    fn underlying(&self) -> (f64, f64) {
        let (option, m) = (&self.option, self.steps as f64);
        let forward = option.spot * (option.carry() * option.maturity * (m + 1.0) / (2.0 * m)).exp();
        (forward, self.vol * (option.maturity * (m + 1.0) * (2.0 * m + 1.0) / (6.0 * m * m)).sqrt())
    }

    /// The deviation of one discounted payoff: exact with one date, and good enough for an axis with more.
    pub fn deviation(&self) -> f64 {
        let ((forward, v), strike) = (self.underlying(), self.option.strike);
        let (mut mean, mut square) = (0.0, 0.0);
        for leg in self.legs().filter(|_| v > 0.0) {
            let d2 = (forward / strike).ln() / v - v / 2.0;
            let part = |power: f64| normal::cdf(leg.kind.sign() * (d2 + power * v));
            mean += black_scholes::black(&leg, forward, v) / leg.discount();
            square += forward * forward * (v * v).exp() * part(2.0) - 2.0 * forward * strike * part(1.0)
                + strike * strike * part(0.0);
        }
        self.option.discount() * (square - mean * mean).max(0.0).sqrt()
    }

    /// The most that a path pays, discounted, while its final shock is within `reach` deviations.
    pub fn most_paid(&self, reach: f64) -> f64 {
        let (forward, v) = self.underlying();
        let paid = |leg: Contract| leg.payoff(forward * (leg.kind.sign() * reach * v - v * v / 2.0).exp());
        self.option.discount() * self.legs().map(paid).fold(0.0, f64::max)
    }
}
