//! A payoff on dates, reduced to simpler ones whose exact values are known. These are never simulated.

use super::{Summary, Typed, VARIABLES};
use crate::math::formula::{Formula, Substitute};

impl Typed {
    /// The times after 0 at which it reads the price, in order; none if it reads an average or an extreme.
    pub fn price_times(&self) -> Option<Vec<f64>> {
        let mut times: Vec<f64> =
            self.dates.iter().map(|price| price.time).filter(|&time| time > 0.0).collect();
        times.extend(self.used.first().map(|_| self.maturity));
        times.sort_unstable_by(f64::total_cmp);
        times.dedup();
        (!self.reads_every_date()).then_some(times)
    }

    /// Its degree of homogeneity in the prices at those times.
    pub fn degree(&self) -> Option<f64> {
        self.formula.degree(&|variable| self.time_of(variable).is_some_and(|time| time > 0.0))
    }

    /// The payoff with the final price in place of the price at `end`, and the spot in place of every other.
    pub fn ending_at(&self, end: f64) -> Self {
        self.part(self.formula.substituted(&|variable| match self.time_of(variable) {
            Some(time) if time == end => Substitute::Variable(Summary::Final as usize),
            Some(_) => Substitute::Number(self.spot),
            None => Substitute::Variable(variable),
        }))
    }

    /// Payoffs that add up to this one.
    pub fn terms(&self) -> Vec<Self> {
        self.formula.terms().into_iter().map(|term| self.part(term)).collect()
    }

    fn time_of(&self, variable: usize) -> Option<f64> {
        if variable < VARIABLES.len() {
            return (variable == Summary::Final as usize).then_some(self.maturity);
        }
        self.dates.iter().find(|price| price.variable == variable).map(|price| price.time)
    }

    fn part(&self, formula: Formula) -> Self {
        let dates = self.dates.iter().filter(|price| formula.uses(price.variable)).cloned().collect();
        Self { dates, ..Self::of(formula, self.spot, self.strike, self.maturity) }
    }
}
