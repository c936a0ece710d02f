//! The interval of a proportion.

use crate::stats::estimate::{Estimate, Z_95};

/// With fewer hits than this, or fewer misses, the interval is far from symmetric.
const FEWEST_HITS: u64 = 10;

/// From this binomial variance n p (1 - p) on, the textbook interval covers at least 94% for every n and p.
const NORMAL_FROM: f64 = 46.0;

impl Estimate {
    /// The share of `trials` that were hits; none before the first trial.
    pub fn proportion(hits: u64, trials: u64) -> Option<Self> {
        if trials == 0 {
            return None;
        }
        let (share, n, misses) = (hits as f64 / trials as f64, trials as f64, trials.saturating_sub(hits));
        if hits.min(misses) < FEWEST_HITS {
            let (low, high) = clopper_pearson(hits.min(misses), n);
            return Some(match hits <= misses {
                true => Self::between(share, low, high),
                false => Self::between(share, 1.0 - high, 1.0 - low),
            });
        }
        let (variance, se) = (n * share * (1.0 - share), (share * (1.0 - share) / n).sqrt());
        // Wilson's score interval, with half a hit for continuity, reaches this far on its longer side.
        let square = Z_95 * Z_95;
        let reach =
            (square * (0.5 - share).abs() + Z_95 * (variance + square / 4.0).sqrt() + 0.5) / (n + square);
        Some(Self::new(share, se).widened(if variance < NORMAL_FROM { reach / (Z_95 * se) } else { 1.0 }))
    }
}

/// The probabilities under which so few hits, and so many, each have a probability of 2.5%.
fn clopper_pearson(hits: u64, trials: f64) -> (f64, f64) {
    let low = if hits == 0 { 0.0 } else { probability_where(hits - 1, trials, 0.975) };
    (low, probability_where(hits, trials, 0.025))
}

/// The p at which P(at most `hits`) is `level`, by bisection on ln p.
fn probability_where(hits: u64, trials: f64, level: f64) -> f64 {
    let (mut low, mut high) = ((0.01 / trials).ln(), 0f64);
    for _ in 0..40 {
        let middle = low.midpoint(high);
        let p = middle.exp();
        let mut term = (trials * (-p).ln_1p()).exp();
        let mut at_most = term;
        for k in 0..hits {
            term *= (trials - k as f64) / (k + 1) as f64 * p / (1.0 - p);
            at_most += term;
        }
        *(if at_most > level { &mut low } else { &mut high }) = middle;
    }
    high.exp()
}
