//! The i-th smallest of n draws, three ways. They agree because a quantile function keeps order, and the i-th
//! smallest of n uniforms is Beta(i, n - i + 1).

use serde::{Deserialize, Serialize};

use super::law::Law;
use crate::math::quadrature::Integral;
use crate::random::stream::Stream;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    SortDraws,
    SortUniforms,
    Beta,
}

/// `rank` is from 1, the smallest, to `size`.
#[derive(Clone, Copy, Debug)]
pub struct OrderStatistic {
    pub law: Law,
    pub rank: usize,
    pub size: usize,
}

/// The result and the work it took.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Draw {
    pub value: f64,
    pub comparisons: u64,
}

impl OrderStatistic {
    /// Leaves in `sorted` what the route put in order: n draws, n uniforms, or its one beta draw.
    pub fn sample(&self, route: Route, stream: &mut Stream, sorted: &mut Vec<f64>) -> Draw {
        sorted.clear();
        match route {
            Route::SortDraws => {
                let comparisons =
                    (0..self.size).map(|_| insert(sorted, self.law.quantile(stream.uniform()))).sum();
                Draw { value: sorted[self.rank - 1], comparisons }
            }
            Route::SortUniforms => {
                let comparisons = (0..self.size).map(|_| insert(sorted, stream.uniform())).sum();
                Draw { value: self.law.quantile(sorted[self.rank - 1]), comparisons }
            }
            Route::Beta => {
                sorted.push(self.level().sample(stream));
                Draw { value: self.law.quantile(sorted[0]), comparisons: 0 }
            }
        }
    }

    /// The law of F(X) for this order statistic X.
    pub fn level(&self) -> Law {
        Law::Beta { a: self.rank as f64, b: (self.size - self.rank + 1) as f64 }
    }

    pub fn cdf(&self, x: f64) -> f64 {
        self.level().cdf(self.law.cdf(x))
    }

    pub fn pdf(&self, x: f64) -> f64 {
        self.level().pdf(self.law.cdf(x)) * self.law.pdf(x)
    }

    pub fn quantile(&self, u: f64) -> f64 {
        self.law.quantile(self.level().quantile(u))
    }

    /// Moments of an order below this are finite: a far value needs that many draws to be far at once.
    pub fn tail_index(&self) -> f64 {
        self.law.tail_index() * self.rank.min(self.size - self.rank + 1) as f64
    }

    /// By quadrature; none if there is no mean.
    pub fn mean(&self) -> Option<f64> {
        // Far from zero, the gaps between doubles would make a narrow law's CDF a staircase.
        let (shift, law) = match self.law {
            Law::Uniform { low, high } => (low, Law::Uniform { low: 0.0, high: high - low }),
            Law::Normal { mean, deviation } => (mean, Law::Normal { mean: 0.0, deviation }),
            Law::Cauchy { centre, scale } => (centre, Law::Cauchy { centre: 0.0, scale }),
            law => (0.0, law),
        };
        Some(shift + Self { law, ..*self }.integrated_mean()?)
    }

    fn integrated_mean(&self) -> Option<f64> {
        let (first, last) = self.law.support();
        let mut landmarks =
            [1e-9, 1e-4, 0.05, 0.5, 0.95, 1.0 - 1e-4, 1.0 - 1e-9].map(|u| self.quantile(u)).to_vec();
        let median = landmarks[3];
        landmarks.retain(|&x| first < x && x < last);
        landmarks.dedup();
        // Integrating by parts leaves the CDF, which is bounded where a density need not be.
        let mut excess = |x: f64| if x < median { -self.cdf(x) } else { 1.0 - self.cdf(x) };
        let integral =
            (self.tail_index() > 1.0).then(|| Integral::sampled(&mut excess, first, last, &landmarks))?;
        Some(median + integral.ok()?.total())
    }

    /// The mean number of comparisons in one sort. Among m places, all equally likely, a binary search takes
    /// k = ⌈log₂ m⌉ comparisons, or one fewer for 2ᵏ - m of them.
    pub fn mean_comparisons(&self) -> f64 {
        let search = |places: usize| {
            let full = places.next_power_of_two();
            f64::from(full.ilog2()) - (full - places) as f64 / places as f64
        };
        (1..=self.size).map(search).sum()
    }
}

/// Binary insertion, which makes nearly the fewest comparisons that any sort can. Returns their number.
#[inline]
fn insert(sorted: &mut Vec<f64>, value: f64) -> u64 {
    let (mut low, mut high, mut comparisons) = (0, sorted.len(), 0);
    while low < high {
        let middle = (low + high) / 2;
        (low, high) = if value < sorted[middle] { (low, middle) } else { (middle + 1, high) };
        comparisons += 1;
    }
    sorted.insert(low, value);
    comparisons
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::{goodness::assert_follows, moments::Moments};
    use crate::testing::assert_close;

    /// The chance that at least `rank` of the draws fall below a point that each does with chance `p`.
    fn binomial_tail(rank: usize, size: usize, p: f64) -> f64 {
        use statrs::distribution::{Binomial, Discrete};
        let law = Binomial::new(p, size as u64).unwrap();
        let sum = |counts: std::ops::Range<usize>| counts.map(|k| law.pmf(k as u64)).sum::<f64>();
        if 2 * rank > size { sum(rank..size + 1) } else { 1.0 - sum(0..rank) }
    }

    #[test]
    fn the_mean_matches_closed_forms() {
        let mean = |law, rank, size| OrderStatistic { law: Law::read(law).unwrap(), rank, size }.mean();
        assert_close(mean("exp(1)", 3, 9).unwrap(), 1.0 / 9.0 + 1.0 / 8.0 + 1.0 / 7.0, 1e-9);
        assert_close(mean("uniform(2, 3)", 1000, 1000).unwrap(), 2.0 + 1000.0 / 1001.0, 1e-9);
        assert_close(
            mean("normal(100, 1)", 2, 2).unwrap(),
            100.0 + std::f64::consts::PI.sqrt().recip(),
            1e-9,
        );
        assert_close(mean("gamma(0.2, 3)", 1, 1).unwrap(), 0.6, 1e-9);
        assert_close(mean("cauchy(1, 2)", 5, 9).unwrap(), 1.0, 1e-9);
        assert_eq!(mean("cauchy", 9, 9), None);
    }

    #[test]
    fn every_route_follows_the_binomial_count_at_the_stated_cost() {
        let (mut stream, mut sorted) = (Stream::new(1, 0), Vec::new());
        for (rank, size, trials) in
            [(1, 1, 5000), (3, 9, 20_000), (1, 1000, 400), (1000, 1000, 400), (50, 100, 2000)]
        {
            let statistic = OrderStatistic { law: Law::Exponential { rate: 2.0 }, rank, size };
            let cdf = |x: f64| binomial_tail(rank, size, 1.0 - (-2.0 * x).exp());
            assert_close(cdf(statistic.quantile(0.3)), 0.3, 1e-9);
            for route in [Route::SortDraws, Route::SortUniforms, Route::Beta] {
                let draws: Vec<Draw> =
                    (0..trials).map(|_| statistic.sample(route, &mut stream, &mut sorted)).collect();
                assert_follows(&draws.iter().map(|draw| draw.value).collect::<Vec<_>>(), cdf);
                let costs: Vec<f64> = draws.iter().map(|draw| draw.comparisons as f64).collect();
                let cost = Moments::of(&costs).mean_estimate().unwrap();
                let exact = if route == Route::Beta { 0.0 } else { statistic.mean_comparisons() };
                assert_close(cost.value, exact, 4.0 * cost.se.unwrap_or(0.0));
            }
        }
    }
}
