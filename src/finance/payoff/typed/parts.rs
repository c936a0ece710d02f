//! A payoff on dates, reduced to simpler ones whose exact values are known. These are never simulated.

use super::Typed;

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
}
