use num_complex::Complex64;
use statrs::distribution::{self as library, ContinuousCDF, Discrete};

use super::table::{Found, binary_search, linear_search};
use super::*;
use crate::math::formula::Formula;
use crate::math::typed_law::{ProbabilityTable, TypedCdf, TypedDensity};
use crate::random::stream::{Stream, open_unit};
use crate::stats::goodness::{REJECT_BELOW, assert_counts_follow, assert_follows, chi_square, ks_p_value};
use crate::stats::moments::Moments;
use crate::testing::{assert_close, assert_within_error};

const DRAWS: usize = 20_000;

/// Also checks what every inversion owes: finite at the extreme uniforms, monotone, and true to its own CDF.
fn sample(law: &dyn Inversion) -> Vec<f64> {
    let uniforms = [open_unit(0), 0.001, 0.2, 0.45, 0.7, 0.999, open_unit(u64::MAX)];
    let quantiles = uniforms.map(|u| law.quantile(u));
    assert!(quantiles.is_sorted() && quantiles.iter().all(|x| x.is_finite()), "{quantiles:?}");
    for (u, x) in uniforms.into_iter().zip(quantiles) {
        assert!(law.cdf(x) >= u - 1e-6 && law.cdf(x.next_down()) <= u + 1e-6, "{u} gave {x}");
    }
    let mut stream = Stream::new(1, 0);
    (0..DRAWS).map(|_| law.quantile(stream.uniform())).collect()
}

#[track_caller]
fn assert_law(law: &dyn Inversion, cdf: impl Fn(f64) -> f64) {
    let draws = sample(law);
    assert_follows(&draws, cdf);
    assert_within_error(Moments::of(&draws).mean_estimate(), law.mean().unwrap());
}

fn counts(draws: &[f64], cells: usize) -> Vec<u64> {
    let mut counts = vec![0; cells];
    draws.iter().for_each(|&x| counts[x as usize] += 1);
    counts
}

fn in_x(text: &str) -> Formula {
    Formula::parse(text, &["x"]).unwrap()
}

#[test]
fn continuous_laws_pass_at_ordinary_and_extreme_parameters() {
    for rate in [1e-9, 0.5, 1e9] {
        assert_law(&Exponential::new(rate).unwrap(), |x| library::Exp::new(rate).unwrap().cdf(x));
    }
    for (low, high) in [(2.0, 5.0), (-1e12, 1e-3), (1e6, 1e6 + 1.0)] {
        assert_law(&Uniform::new(low, high).unwrap(), |x| library::Uniform::new(low, high).unwrap().cdf(x));
    }
    for (mu, sigma) in [(0.0, 1.0), (-100.0, 1e-6), (3.0, 10.0)] {
        let normal = Normal::new(mu, sigma).unwrap();
        assert_law(&normal, |x| library::Normal::new(mu, sigma).unwrap().cdf(x));
        assert_follows(&sample(&Lognormal(normal)), |x| library::LogNormal::new(mu, sigma).unwrap().cdf(x));
    }
    assert_close(Normal::new(0.0, 1.0).unwrap().quantile(0.7), 0.5244, 5e-5);
}

#[test]
fn typed_laws_pass() {
    let polynomial = TypedCdf::new(in_x("x^5(1+x)^3/8"), 0.0, 1.0).unwrap();
    assert_law(&polynomial, |x| (x.powi(5) + 3.0 * x.powi(6) + 3.0 * x.powi(7) + x.powi(8)) / 8.0);
    let cauchy = TypedCdf::new(in_x("1/2 + atan(x/1e6)/pi"), f64::NEG_INFINITY, f64::INFINITY).unwrap();
    assert_follows(&sample(&cauchy), |x| library::Cauchy::new(0.0, 1e6).unwrap().cdf(x));
    assert_law(&TypedDensity::new(in_x("1/sqrt(x)"), 0.0, 1.0).unwrap(), f64::sqrt);
    let gamma = TypedDensity::new(in_x("x^-0.8 e^-x"), 0.0, f64::INFINITY).unwrap();
    assert_law(&gamma, |x| library::Gamma::new(0.2, 1.0).unwrap().cdf(x));
}

#[test]
fn the_geometric_counts_from_one_by_either_method() {
    for p in [0.02, 0.3, 0.99] {
        let (law, mut stream) = (Geometric::new(p).unwrap(), Stream::new(2, 0));
        let chances: Vec<f64> = (0..1500).map(|k| library::Geometric::new(p).unwrap().pmf(k)).collect();
        let tossed: Vec<f64> = (0..DRAWS).map(|_| law.toss(&mut stream)).collect();
        assert_counts_follow(&counts(&sample(&law), 1500), &chances);
        assert_counts_follow(&counts(&tossed, 1500), &chances);
    }
    assert!(sample(&Geometric::new(1.0).unwrap()).iter().all(|&x| x == 1.0));
}

#[test]
fn a_geometric_with_a_tiny_chance_neither_overflows_nor_divides_by_zero() {
    assert_law(&Geometric::new(1e-17).unwrap(), |x| library::Exp::new(1e-17).unwrap().cdf(x));
}

#[test]
fn the_poisson_is_right_even_where_its_first_term_underflows() {
    let small = Poisson::new(0.8).unwrap();
    for (k, cumulative) in [(0.0, 0.4493), (1.0, 0.8088), (2.0, 0.9526), (3.0, 0.9909)] {
        assert_close(small.cdf(k), cumulative, 5e-5);
    }
    for mean in [0.002, 0.8, 90.0, 604_800.0f64] {
        let (draws, cells) = (sample(&Poisson::new(mean).unwrap()), (mean + 8.0 * mean.sqrt()) as u64 + 9);
        let chances: Vec<f64> = (0..cells).map(|k| library::Poisson::new(mean).unwrap().pmf(k)).collect();
        assert_counts_follow(&counts(&draws, cells as usize), &chances);
        assert_within_error(Moments::of(&draws).mean_estimate(), mean);
    }
    assert!(sample(&Poisson::new(0.0).unwrap()).iter().all(|&x| x == 0.0));
}

#[test]
fn both_searches_find_the_same_row_of_a_table() {
    let chances = [0.0, 0.25, 0.001, 0.0, 0.249, 0.125, 0.375, 0.0];
    let table = ProbabilityTable::new(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0], &chances).unwrap();
    assert_counts_follow(&counts(&sample(&table), 8), &chances);
    for (u, row) in [(1e-300, 1), (0.25, 1), (0.2505, 2), (0.3, 4), (1.0, 6)] {
        assert_eq!(linear_search(table.cumulative(), u), Found { row, comparisons: row + 1 });
        assert_eq!(binary_search(table.cumulative(), u), Found { row, comparisons: 3 });
    }
}

#[test]
fn an_atom_is_hit_and_a_gap_is_not() {
    for atom in [0.0, 0.4, 0.99] {
        let law = AtomAndGap::new(atom, 2.0).unwrap();
        let draws = sample(&law);
        let cells: Vec<f64> = draws.iter().map(|&x| if x == 1.0 { 5.0 } else { x }).collect();
        let third = (1.0 - atom) / 3.0;
        assert_counts_follow(&counts(&cells, 6), &[third, third, 0.0, 0.0, third, atom]);
        assert_within_error(Moments::of(&draws).mean_estimate(), law.mean().unwrap());
    }
}

#[test]
fn a_characteristic_function_gives_back_its_cdf() {
    for (shape, lower, upper) in [(3.0, -1.0, 30.0), (1e4, 9000.0, 11_000.0)] {
        let phi = |t: f64| Complex64::new(1.0, -t).powf(-shape);
        let (law, exact) =
            (Fourier::new(&phi, lower, upper, 2048).unwrap(), library::Gamma::new(shape, 1.0).unwrap());
        assert_law(&law, |x| exact.cdf(x));
        // Straight lines between points h apart miss by at most h² max|f'| / 8, which is 2e-6 here.
        [0.5, 0.99, 1.0, 2.0]
            .iter()
            .for_each(|part| assert_close(law.cdf(part * shape), exact.cdf(part * shape), 2e-6));
    }
}

#[test]
fn the_tests_reject_subtly_wrong_samplers() {
    let hasty = sample(&Exponential::new(1.06).unwrap());
    assert!(ks_p_value(&hasty, |x| 1.0 - (-x).exp()) < REJECT_BELOW);
    let mut stream = Stream::new(1, 0);
    let rounded: Vec<f64> = (0..DRAWS).map(|_| (stream.uniform().ln() / 0.9f64.ln()).round() + 1.0).collect();
    let chances: Vec<f64> = (0..400).map(|k| library::Geometric::new(0.1).unwrap().pmf(k)).collect();
    assert!(chi_square(&counts(&rounded, 400), &chances).unwrap().p_value < REJECT_BELOW);
}

#[test]
fn bad_parameters_are_refused() {
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(Exponential::new(bad).is_err() && Geometric::new(bad).is_err() && Poisson::new(bad).is_err());
        assert!(Uniform::new(0.0, bad).is_err() && Normal::new(0.0, bad).is_err());
        assert!(AtomAndGap::new(bad, 1.0).is_err() && AtomAndGap::new(0.5, bad).is_err());
    }
}
