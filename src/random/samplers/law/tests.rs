use statrs::distribution::{self as library, Continuous, ContinuousCDF};

use super::{Law, entries, second_readings};
use crate::random::stream::{Stream, open_unit};
use crate::stats::{goodness::assert_follows, moments::Moments};
use crate::testing::{assert_close, assert_within_error};

const ORDINARY: &str = "uniform(-1, 3); exp(2); normal(1, 2); lognormal(0.1, 0.4); gamma(2.5, 3); beta(4, 3);
    chi2(3); t(9); cauchy(1, 2)";
const EXTREME: &str = "uniform(999999, 1e6); exp(1e-6); exp(1e6); normal(-1e6, 1e-6); lognormal(20, 3);
    lognormal(-20, 1e-6); gamma(0.2, 1e-6); gamma(1e4, 1e6); beta(0.2, 0.2); beta(0.2, 1e4); beta(1e4, 0.2);
    beta(1e4, 1e4); chi2(0.5); t(0.5); t(1e4); cauchy(0, 1e-6); gamma(0.1, 1); gamma(0.01, 1e12); gamma(1e5, 1);
    chi2(0.02); beta(0.05, 1); beta(0.05, 1e4); normal(1e12, 1); uniform(-1e12, 1e12); exp(1e-12); cauchy(1e12, 1e12)";

fn laws(text: &str) -> impl Iterator<Item = Law> {
    entries(text, 40).unwrap().into_iter().map(|(_, law)| law)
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
fn every_convention_gives_the_distribution_that_its_authors_mean() {
    let spellings = [
        (
            Law::Normal { mean: 1.0, deviation: 2.0 },
            "normal(1, 2)|N(1, 4^0.5)|N(1,2²)|X ~ N(1, var=4)|Normal(sd = 2, mean = 1)|N(μ=1, σ²=4)|N(1; 2,0)|\
             X \\sim \\mathcal{N}(1, 2^{2})|normal(1, sqrt(4))|rnorm(1000, 1, 2)|rnorm(n, mean=1, sd=2)|\
             np.random.normal(loc=1, scale=2, size=n)|rng.normal(1, 2, 500)|scipy.stats.norm(1, 2)|normrnd(1, 2)|\
             random.gauss(1, 2)",
        ),
        (
            Law::Normal { mean: 0.0, deviation: 1.0 },
            "N(0,1)|Z~N(0, 1)|rnorm(100)|np.random.randn(5)|standard normal",
        ),
        (
            Law::Uniform { low: 0.0, high: 1.0 },
            "U[0,1]|U(0,1]|U[0, 1)|Unif|U([0,1])|runif(n)|np.random.rand()",
        ),
        (
            Law::Uniform { low: 2.0, high: 5.0 },
            "Unif(2, 5)|runif(1, min=2, max=5)|np.random.uniform(2, 5)|stats.uniform(2, 3)|uniform(loc=2, scale=3)",
        ),
        (
            Law::Exponential { rate: 2.0 },
            "exponential(rate=2)|Exp(2)|Exp(λ=2)|exponential(mean=0.5)|exponential(scale=1/2)|rexp(n, 2)|\
             np.random.exponential(0.5)|stats.expon(scale=0.5)|exprnd(0.5)|random.expovariate(2)",
        ),
        (
            Law::Gamma { shape: 2.0, scale: 4.0 },
            "gamma(2, 4)|gamma(2, rate=0.25)|Γ(k=2, θ=4)|rgamma(n, 2, 0.25)|rgamma(n, 2, scale=4)|\
             np.random.gamma(2, 4)|stats.gamma.rvs(2, scale=4)|gamma(2, mean=8)",
        ),
        (Law::Gamma { shape: 4.0, scale: 0.5 }, "gamma(mean=2, var=1)|gamma(mean=2, sd=1)"),
        (
            Law::Lognormal { mu: 0.0, sigma: 0.5 },
            "lognormal(0, 0.5)|LN(0, 0.5²)|rlnorm(n, meanlog=0, sdlog=0.5)|lognormal(mean=0, sigma=0.5)|\
             stats.lognorm(0.5)|lognorm(s=0.5, scale=1)",
        ),
        (Law::Beta { a: 2.0, b: 3.0 }, "Beta(α=2, β=3)|rbeta(1, shape2=3, shape1=2)"),
        (Law::chi_square(3.0), "χ²(3)|chi^2(3)|\\chi^2_3|chi-square(df=3)|rchisq(n=10, df=3)"),
        (Law::Student { degrees: 5.0 }, "t5|t_{5}|Student's t(5)|t(ν=5)|rt(n, 5)|np.random.standard_t(5)"),
    ];
    for (law, texts) in spellings {
        for text in texts.split('|') {
            assert_eq!((Law::read(text), entries(text, 1)), (Ok(law), Ok(vec![(None, law)])), "{text}");
        }
    }
    let inputs = entries("Y1, Y2 ~ iid U[0,1], Y3 ~ t(4)", 3).unwrap();
    assert_eq!(
        inputs.iter().map(|(_, law)| law.to_string()).collect::<Vec<_>>(),
        ["uniform(0, 1)", "uniform(0, 1)", "t(4)"]
    );
}

#[test]
fn a_spelling_on_which_textbooks_differ_offers_its_other_reading() {
    for (text, other) in [
        ("N(1, 4)", "normal(1, 2)"),
        ("normal(0, 3^2)", "normal(0, 3)"),
        ("N(0, 2^2)", "normal(0, 2)"),
        ("LogNormal(0, 0.25)", "lognormal(0, 0.5)"),
        ("Gamma(3, 4)", "gamma(3, 0.25)"),
        ("Exp(2)", "exponential(0.5)"),
        ("rexp(2)", "exponential(2)"),
    ] {
        let [(_, changed)] = &second_readings(&format!("0.5 t(3) + 0.5 {text}"))[..] else {
            panic!("{text}")
        };
        assert_eq!(entries(changed, 2), entries(&format!("0.5 t(3); 0.5 {other}"), 2));
        assert!(second_readings(changed).is_empty());
    }
    assert!(
        second_readings("N(0,1); N(0, 2²); normal(0, 4); gamma(2, 3); Exp(1); Exp(rate=2); rnorm(1000)")
            .is_empty()
    );
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        cases: 3000, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn any_text_gives_distributions_or_a_sentence(
        text in r"(X~|0.5 |é)?(N|U|Exp|Gamma|LN|rexp|expon|t_|χ²)[(\[]?((sd=|var=|mean=|rate=)?-?[0-3](\^2)?[,;]?|[()\[\]²]){0,3}[)\]]?"
    ) {
        second_readings(&text);
        match entries(&text, 4) {
            Ok(found) => assert!(found.iter().all(|(_, law)| law.quantile(0.5).is_finite())),
            Err(message) => assert!(message.ends_with('.')),
        }
    }
}

#[test]
fn a_wrong_law_is_told_why() {
    for (text, reason) in [
        ("weibull(1)", "“weibull” is not a known distribution"),
        ("normal(0, -1)", "standard deviation in “normal(0, -1)” must be from"),
        ("normal(3)", "normal(mean, standard deviation)"),
        ("exp(0,5)", "points for decimals"),
        ("uniform(2, 2)", "above the lower end"),
        ("beta(1, x)", "The b in"),
        ("normal(0, sd=1, var=1)", "both the standard deviation and the variance"),
        ("normal(0, var=-1)", "must be positive"),
        ("normal(1e12, 0.001)", "must be from 1 to"),
        ("normal(mean=1, mu=2)", "should have the form"),
        ("gamma(alpha=2, beta=3)", "Choose from shape, scale, rate"),
        ("gamma(0.001)", "from 0.01 to"),
        ("lognormal(mean=1, sd=0.5)", "type lognormal(−0.111572, 0.472381)"),
        ("rnorm(0, 1)", "rnorm(number of draws, mean, standard deviation)"),
        ("expon(2)", "exponential(rate)"),
        ("stats.gamma(2, 3)", "shift"),
        ("Y2 ~ N(0,1); Y1 ~ U(0,1)", "order of the list"),
        ("Y1, ..., Y5 ~ N(0,1)", "type their count"),
        ("t(5", "closing bracket"),
        ("n; n; n", "at most 2"),
        (" ; ", "at least one"),
    ] {
        let message = entries(text, 2).unwrap_err();
        assert!(message.contains(reason), "{text}: {message}");
    }
}
