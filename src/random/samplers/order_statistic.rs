//! The i-th smallest of n draws, three ways. They agree because a quantile function keeps order, and the i-th
//! smallest of n uniforms is Beta(i, n - i + 1).

use super::law::Law;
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
#[derive(Clone, Copy, Debug)]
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
