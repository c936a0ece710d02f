//! Whether a sample could have come from a law: the Kolmogorov-Smirnov and chi-square tests.

use crate::math::special::gamma_tail;

/// The chance that a sample of this size from the continuous law `cdf` strays from it at least as far.
/// A value at which `cdf` is no probability, such as NaN, gives 0.
#[cfg(test)]
pub fn ks_p_value(sample: &[f64], cdf: impl Fn(f64) -> f64) -> f64 {
    uniformity_p_value(sample.iter().map(|&x| if x.is_nan() { x } else { cdf(x) }).collect())
}

#[cfg(test)]
fn uniformity_p_value(mut levels: Vec<f64>) -> f64 {
    if !levels.iter().all(|level| (-1e-9..=1.0 + 1e-9).contains(level)) {
        return 0.0;
    }
    levels.sort_unstable_by(f64::total_cmp);
    let n = levels.len() as f64;
    let gap = |(i, level): (usize, &f64)| (level - i as f64 / n).max((i + 1) as f64 / n - level);
    let distance = levels.iter().enumerate().map(gap).fold(0.0, f64::max);
    // Stephens' correction makes the limiting law serve for small samples too.
    kolmogorov_tail(distance * (n.sqrt() + 0.12 + 0.11 / n.sqrt()))
}

/// The chance that a Brownian bridge strays further than `x` from zero.
#[cfg(test)]
fn kolmogorov_tail(x: f64) -> f64 {
    // Below 0.18 the series is slow, and the answer is 1 to fifteen digits.
    if x > 0.18 {
        let term = |k: i32| (-2.0 * (f64::from(k) * x).powi(2)).exp();
        (2.0 * (1..30).step_by(2).map(|k| term(k) - term(k + 1)).sum::<f64>()).min(1.0)
    } else {
        1.0
    }
}

/// Pearson's statistic, and the chance that the law itself gives one as large.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChiSquare {
    pub statistic: f64,
    pub degrees: usize,
    pub p_value: f64,
}

/// Below this expected count the statistic is not near its limiting law.
const LEAST_EXPECTED: f64 = 10.0;

/// Tests counts against the probabilities of their cells; none until there are trials enough for two cells.
/// Neighbouring cells are pooled until each expects ten. Whatever the probabilities leave short of 1 is a last
/// cell with no count, and a count in a cell of probability 0 refutes the law outright.
pub fn chi_square(counts: &[u64], probabilities: &[f64]) -> Option<ChiSquare> {
    debug_assert_eq!(counts.len(), probabilities.len());
    let total = counts.iter().sum::<u64>() as f64;
    let rest = (1.0 - probabilities.iter().sum::<f64>()).max(0.0);
    let mut pools: Vec<(f64, f64)> = Vec::new();
    let (mut observed, mut expected, mut impossible) = (0.0, 0.0, false);
    for (&count, &probability) in counts.iter().zip(probabilities).chain([(&0, &rest)]) {
        impossible |= probability.is_nan() || (count > 0 && probability <= 0.0);
        observed += count as f64;
        expected += total * probability;
        if expected >= LEAST_EXPECTED {
            pools.push((observed, expected));
            (observed, expected) = (0.0, 0.0);
        }
    }
    let last = pools.last_mut()?;
    *last = (last.0 + observed, last.1 + expected);
    let statistic = pools.iter().map(|(observed, expected)| (observed - expected).powi(2) / expected).sum();
    let degrees = pools.len() - 1;
    if impossible {
        return Some(ChiSquare { statistic: f64::INFINITY, degrees, p_value: 0.0 });
    }
    (degrees > 0).then(|| ChiSquare {
        statistic,
        degrees,
        p_value: gamma_tail(statistic, degrees as f64 / 2.0, 2.0),
    })
}

/// The level at which tests reject: a right sampler fails once in 10,000 seeds.
#[cfg(test)]
pub const REJECT_BELOW: f64 = 1e-4;

#[cfg(test)]
#[track_caller]
pub fn assert_follows(sample: &[f64], cdf: impl Fn(f64) -> f64) {
    assert!(sample.len() >= 20, "{} values are too few to test", sample.len());
    let p = ks_p_value(sample, cdf);
    assert!(p >= REJECT_BELOW, "Kolmogorov-Smirnov rejects the law: p = {p:e} on {} values", sample.len());
}

#[cfg(test)]
#[track_caller]
pub fn assert_counts_follow(counts: &[u64], probabilities: &[f64]) {
    let test = chi_square(counts, probabilities).expect("trials enough for two cells");
    assert!(test.p_value >= REJECT_BELOW, "chi-square rejects the law: {test:?}");
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{normal, special::poisson_pmf};
    use crate::random::stream::Stream;
    use crate::testing::assert_close;

    fn poisson_counts(stream: &mut Stream, mean: f64, trials: usize) -> [u64; 30] {
        let (law, mut counts) = (rand_distr::Poisson::new(mean).unwrap(), [0; 30]);
        (0..trials).for_each(|_| counts[stream.sample::<f64>(&law) as usize] += 1);
        counts
    }

    fn poisson_table(mean: f64) -> Vec<f64> {
        (0..30).map(|k| poisson_pmf(k, mean)).collect()
    }

    #[test]
    fn the_tabulated_critical_values_are_met() {
        for (x, p) in [(0.8276, 0.5), (1.2238, 0.1), (1.3581, 0.05), (1.6276, 0.01), (0.1801, 1.0)] {
            assert_close(kolmogorov_tail(x), p, 1e-4);
        }
        // With two degrees of freedom the tail is exp(-statistic / 2).
        let test = chi_square(&[30, 50, 20], &[0.25, 0.5, 0.25]).unwrap();
        assert_eq!((test.statistic, test.degrees), (2.0, 2));
        assert_close(test.p_value, (-1f64).exp(), 1e-14);
    }

    #[test]
    fn a_right_sampler_has_uniform_p_values() {
        let (mut stream, table) = (Stream::new(1, 0), poisson_table(3.0));
        let (mut by_ks, mut by_chi_square) = (Vec::new(), Vec::new());
        for _ in 0..1000 {
            let sample: Vec<f64> = (0..200).map(|_| stream.normal()).collect();
            by_ks.push(ks_p_value(&sample, normal::cdf));
            by_chi_square.push(chi_square(&poisson_counts(&mut stream, 3.0, 500), &table).unwrap().p_value);
        }
        // Each test is judged by the other.
        let mut tenths = [0; 10];
        by_ks.iter().for_each(|p| tenths[((p * 10.0) as usize).min(9)] += 1);
        assert_counts_follow(&tenths, &[0.1; 10]);
        assert_follows(&by_chi_square, |p| p);
    }

    #[test]
    #[should_panic(expected = "Kolmogorov-Smirnov rejects")]
    fn a_normal_that_is_four_percent_too_wide_is_rejected() {
        let mut stream = Stream::new(1, 0);
        assert_follows(&(0..100_000).map(|_| 1.04 * stream.normal()).collect::<Vec<_>>(), normal::cdf);
    }

    #[test]
    #[should_panic(expected = "chi-square rejects")]
    fn a_poisson_whose_mean_is_two_percent_high_is_rejected() {
        assert_counts_follow(&poisson_counts(&mut Stream::new(1, 0), 3.06, 100_000), &poisson_table(3.0));
    }

    #[test]
    fn small_cells_are_pooled_and_impossible_outcomes_refute() {
        assert_eq!(chi_square(&[4, 6, 80, 9, 1], &[0.05, 0.06, 0.78, 0.105, 0.005]).unwrap().degrees, 2);
        assert_eq!(chi_square(&[3, 4], &[0.5, 0.5]), None);
        assert_eq!(chi_square(&[500, 499, 1], &[0.5, 0.5, 0.0]).unwrap().p_value, 0.0);
        assert!(chi_square(&[500, 500], &[0.45, 0.45]).unwrap().p_value < REJECT_BELOW);
        assert_eq!(ks_p_value(&[0.2, f64::NAN, 0.7], |x| x.clamp(0.0, 1.0)), 0.0);
    }
}
