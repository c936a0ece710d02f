use statrs::distribution::{self as library, Continuous, ContinuousCDF};

use super::{Law, entries};
use crate::random::stream::{Stream, open_unit};
use crate::stats::{goodness::assert_follows, moments::Moments};
use crate::testing::{assert_close, assert_within_error};

const ORDINARY: &str = "uniform(-1, 3); exp(2); normal(1, 2); lognormal(0.1, 0.4); gamma(2.5, 3); beta(4, 3);
    chi2(3); t(9); cauchy(1, 2)";
const EXTREME: &str = "uniform(999999, 1e6); exp(1e-6); exp(1e6); normal(-1e6, 1e-6); lognormal(20, 3);
    lognormal(-20, 1e-6); gamma(0.2, 1e-6); gamma(1e4, 1e6); beta(0.2, 0.2); beta(0.2, 1e4); beta(1e4, 0.2);
    beta(1e4, 1e4); chi2(0.5); t(0.5); t(1e4); cauchy(0, 1e-6)";

fn laws(text: &str) -> impl Iterator<Item = Law> {
    entries(text, 20).unwrap().into_iter().map(|(_, law)| law)
}

/// The CDF and density as statrs has them.
fn library_law(law: Law, x: f64) -> (f64, f64) {
    fn both(law: impl ContinuousCDF<f64, f64> + Continuous<f64, f64>, x: f64) -> (f64, f64) {
        (law.cdf(x), law.pdf(x))
    }
    match law {
        Law::Uniform { low, high } => both(library::Uniform::new(low, high).unwrap(), x),
        Law::Exponential { rate } => both(library::Exp::new(rate).unwrap(), x),
        Law::Normal { mean, deviation } => both(library::Normal::new(mean, deviation).unwrap(), x),
        Law::Lognormal { mu, sigma } => both(library::LogNormal::new(mu, sigma).unwrap(), x),
        Law::Gamma { shape, scale } => both(library::Gamma::new(shape, 1.0 / scale).unwrap(), x),
        Law::Beta { a, b } => both(library::Beta::new(a, b).unwrap(), x),
        Law::Student { degrees } => both(library::StudentsT::new(0.0, 1.0, degrees).unwrap(), x),
        Law::Cauchy { centre, scale } => both(library::Cauchy::new(centre, scale).unwrap(), x),
    }
}

#[test]
fn direct_draws_and_inverted_uniforms_follow_the_librarys_cdf() {
    let mut stream = Stream::new(1, 0);
    for law in laws(ORDINARY).chain(laws(EXTREME)) {
        let direct: Vec<f64> = (0..10_000).map(|_| law.sample(&mut stream)).collect();
        let inverted: Vec<f64> = (0..2000).map(|_| law.quantile(stream.uniform())).collect();
        assert_follows(&direct, |x| library_law(law, x).0);
        assert_follows(&inverted, |x| library_law(law, x).0);
    }
}

#[test]
fn densities_quantiles_and_moments_agree_with_the_library_and_the_draws() {
    let mut stream = Stream::new(2, 0);
    for law in laws(ORDINARY) {
        for u in [1e-9, 0.01, 0.3, 0.5, 0.9, 1.0 - 1e-6] {
            let x = law.quantile(u);
            let (cdf, pdf) = library_law(law, x);
            assert_close(law.cdf(x) / u, 1.0, 1e-6);
            assert_close(cdf, u, 1e-10);
            assert_close(law.pdf(x) / pdf, 1.0, 1e-12);
        }
        let sample = Moments::of(&(0..20_000).map(|_| law.sample(&mut stream)).collect::<Vec<_>>());
        if let Some((mean, variance)) = law.mean().zip(law.variance()) {
            assert_within_error(sample.mean_estimate(), mean);
            assert_within_error(sample.variance_estimate(), variance);
        }
    }
}

#[test]
fn quantiles_are_finite_and_ordered_out_to_the_last_uniform() {
    for law in laws(ORDINARY).chain(laws(EXTREME)) {
        let values = [0.0, open_unit(0), 1e-9, 0.1, 0.5, 0.9, 1.0 - 1e-9, 1.0].map(|u| law.quantile(u));
        assert!(values.is_sorted() && values.iter().all(|x| x.is_finite()), "{law}: {values:?}");
        let (low, high) = law.visible_range(0.001);
        assert!(law.cdf(high) - law.cdf(low) > 0.8, "{law}");
    }
}

#[test]
fn lists_are_read_however_they_are_joined() {
    let expected = [
        (Some(0.25), Law::Normal { mean: 0.0, deviation: 1.0 }),
        (Some(0.75), Law::Exponential { rate: 2.0 }),
    ];
    for text in
        ["0.25 normal; 0.75 exp(2)", "1/4*N(0,1) + 7.5e-1 Exponential(2)", "25% normal()\n0,75exp( 2 );"]
    {
        assert_eq!(entries(text, 2).unwrap(), expected, "{text}");
    }
}

#[test]
fn a_wrong_law_is_told_why() {
    for (text, reason) in [
        ("weibull(1)", "“weibull” is not a law"),
        ("normal(0, -1)", "standard deviation in “normal(0, -1)” must be from"),
        ("normal(3)", "normal(mean, standard deviation)"),
        ("exp(0,5)", "points for decimals"),
        ("uniform(2, 2)", "above the lower end"),
        ("beta(1, x)", "The b in"),
        ("t(5", "closing bracket"),
        ("n; n; n", "at most 2"),
        (" ; ", "at least one"),
    ] {
        let message = entries(text, 2).unwrap_err();
        assert!(message.contains(reason), "{text}: {message}");
    }
}
