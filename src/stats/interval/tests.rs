//! Coverage on distributions whose moments and quantiles are known in closed form.

use std::f64::consts::E;

use super::*;
use crate::math::{normal, special};
use crate::random::stream::Stream;
use crate::stats::{comoments::CoMoments, estimate::Basis, histogram::Histogram, moments::Moments};
use crate::testing::assert_close;

type Draw = fn(&mut Stream) -> f64;

const NORMAL: Draw = |stream| stream.normal();
const EXPONENTIAL: Draw = |stream| -stream.uniform().ln();
const LOGNORMAL: Draw = |stream| stream.normal().exp();
/// An exponential payoff, once in a hundred trials.
const RARE: Draw = |stream| (-(100.0 * stream.uniform()).ln()).max(0.0);

const REPEATS: u32 = 2000;

fn sample(draw: Draw, count: usize, stream: &mut Stream) -> Vec<f64> {
    (0..count).map(|_| draw(stream)).collect()
}

/// The share of the intervals that cover, of those that are given. Most must be.
fn coverage(truth: f64, estimate: impl Fn(&mut Stream) -> Option<Estimate>) -> f64 {
    let mut stream = Stream::new(1, 0);
    let given: Vec<_> = (0..REPEATS).filter_map(|_| estimate(&mut stream)?.interval()).collect();
    assert!(given.len() as u32 > REPEATS / 2, "{} intervals", given.len());
    given.iter().filter(|(low, high)| (low..=high).contains(&&truth)).count() as f64 / given.len() as f64
}

/// Three standard errors of a measured coverage below 95%.
fn least_coverage() -> f64 {
    0.95 - 3.0 * (0.95 * 0.05 / f64::from(REPEATS)).sqrt()
}

#[track_caller]
fn assert_covers(truth: f64, estimate: impl Fn(&mut Stream) -> Option<Estimate>) {
    let share = coverage(truth, estimate);
    assert!((least_coverage()..0.998).contains(&share), "{share} cover {truth}");
}

#[test]
fn a_mean_covers_where_the_textbook_interval_does_not() {
    let cases = [
        (NORMAL, 0.0, 10),
        (EXPONENTIAL, 1.0, 10),
        (EXPONENTIAL, 1.0, 30),
        (LOGNORMAL, E.sqrt(), 100),
        (RARE, 0.01, 300),
    ];
    for (draw, mean, count) in cases {
        assert_covers(mean, |stream| Moments::of(&sample(draw, count, stream)).mean_estimate());
        let textbook = coverage(mean, |stream| Moments::of(&sample(draw, count, stream)).textbook_mean());
        assert!(textbook < least_coverage(), "{textbook} at {count}");
    }
    for count in [2, 4, 8] {
        assert_covers(0.0, |stream| Moments::of(&sample(NORMAL, count, stream)).mean_of_batches());
    }
}

#[test]
fn a_large_sample_keeps_the_textbook_error_and_a_tiny_one_has_none() {
    let moments = Moments::of(&sample(LOGNORMAL, 100_000, &mut Stream::new(1, 0)));
    assert_eq!(moments.mean_estimate(), moments.textbook_mean());
    assert_eq!(moments.mean_given(Spread::AtLeast((E * E - E).sqrt())), moments.textbook_mean());
    let few = Moments::of(&[1.0, 2.0, 4.0]);
    assert_eq!(
        [few.mean_estimate().unwrap().basis, few.deviation_estimate().unwrap().basis],
        [Basis::Withheld(Doubt::FewSamples); 2]
    );
}

#[test]
fn a_known_variance_covers_an_outcome_that_is_seldom_drawn() {
    let draw: Draw = |stream| stream.normal() + if stream.uniform() < 0.001 { 1000.0 } else { 0.0 };
    let spread = Spread::AtLeast(1000f64.sqrt());
    assert!(coverage(1.0, |stream| Moments::of(&sample(draw, 500, stream)).mean_estimate()) < 0.5);
    assert!(
        coverage(1.0, |stream| Moments::of(&sample(draw, 500, stream)).mean_given(spread)) > least_coverage()
    );
}

#[test]
fn a_variance_and_a_standard_deviation_cover() {
    for (draw, count) in [(NORMAL, 30), (NORMAL, 100), (EXPONENTIAL, 300)] {
        assert_covers(1.0, |stream| Moments::of(&sample(draw, count, stream)).variance_estimate());
        assert_covers(1.0, |stream| Moments::of(&sample(draw, count, stream)).deviation_estimate());
    }
}

/// Coverage is a sum of binomial probabilities, so nothing is simulated.
#[test]
fn a_proportion_covers_94_per_cent_at_every_probability() {
    for trials in [1u64, 5, 20, 50, 100, 185, 200, 250, 400, 1000, 100_000] {
        let n = trials as f64;
        let intervals: Vec<_> =
            (0..=trials.min(500)).map(|hits| Estimate::proportion(hits, trials).unwrap()).collect();
        for step in 1..=400 {
            let p = (f64::from(step) / 400.0).powi(2) * (300.0 / n).min(0.5);
            let probability = |(k, _): (f64, _)| {
                (k * p.ln() + (n - k) * (-p).ln_1p() - special::ln_beta(k + 1.0, n - k + 1.0)).exp()
                    / (n + 1.0)
            };
            let covered: f64 =
                (0..).map(f64::from).zip(&intervals).filter(|(_, one)| one.covers(p)).map(probability).sum();
            assert!(covered >= 0.94, "{covered} at n = {n}, p = {p}");
        }
    }
}

#[test]
fn few_hits_have_the_interval_of_clopper_and_pearson() {
    for (hits, trials) in [(1, 10), (3, 1000), (9, 40), (996, 1000)] {
        let (low, high) = Estimate::proportion(hits, trials).unwrap().interval().unwrap();
        let (k, others) = (hits as f64, (trials - hits) as f64);
        assert_close(special::beta_cdf(low, k, others + 1.0), 0.025, 1e-8);
        assert_close(special::beta_cdf(high, k + 1.0, others), 0.975, 1e-8);
    }
    assert_close(1e12 * Estimate::proportion(0, 1_000_000_000_000).unwrap().bounds().1, -0.025f64.ln(), 1e-8);
}

#[test]
fn a_quantile_covers_in_a_thin_tail_and_on_an_atom() {
    let quantile = |draw, count, p| {
        move |stream: &mut Stream| {
            Histogram::new(-5.0, 5.0, 1000).with(&sample(draw, count, stream)).quantile(p)
        }
    };
    for (count, p) in [(30, 0.5), (200, 0.05), (1000, 0.01)] {
        assert_covers(normal::quantile(p), quantile(NORMAL, count, p));
    }
    assert_eq!(coverage(0.0, quantile(RARE, 500, 0.95)), 1.0);
    assert_eq!(
        quantile(NORMAL, 200, 0.01)(&mut Stream::new(1, 0)).unwrap().basis,
        Basis::Withheld(Doubt::FewInTail)
    );
}

#[test]
fn a_correlation_covers_from_ten_pairs() {
    for (rho, count) in [(0.0, 10), (0.0, 30), (0.9, 10), (-0.9, 100)] {
        assert_covers(rho, |stream| {
            let mut pairs = CoMoments::default();
            for x in sample(NORMAL, count, stream) {
                pairs.add(x, rho * x + (1.0 - rho * rho).sqrt() * stream.normal());
            }
            pairs.correlation_estimate()
        });
    }
}

#[test]
fn a_ratio_of_variances_covers() {
    for (draw, count) in [(NORMAL, 32), (EXPONENTIAL, 100), (NORMAL, 500)] {
        assert_covers(1.0, |stream| {
            let mut variance = || Moments::of(&sample(draw, count, stream)).variance_estimate();
            variance()?.over(variance()?)
        });
    }
}
