use std::f64::consts::PI;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use statrs::distribution::{Beta, Cauchy, ContinuousCDF, Gamma, Normal, Pareto};

use super::*;
use crate::math::formula::Formula;
use crate::math::normal;
use crate::testing::assert_close;

const INF: f64 = f64::INFINITY;

fn density(text: &str, lower: f64, upper: f64) -> Result<TypedDensity, String> {
    TypedDensity::new(Formula::parse(text, &["x"]).unwrap(), lower, upper)
}

fn cdf(text: &str, lower: f64, upper: f64) -> Result<TypedCdf, String> {
    TypedCdf::new(Formula::parse(text, &["x"]).unwrap(), lower, upper)
}

#[test]
fn a_typed_density_has_the_law_that_a_library_gives() {
    let check = |text, lower, upper, law: &dyn Fn(f64) -> f64, mean: Option<f64>| {
        let typed = density(text, lower, upper).unwrap();
        for p in [1e-6, 0.01, 0.3, 0.5, 0.77, 0.999] {
            let x = typed.quantile(p);
            // statrs is good to about 1e-10.
            assert!(
                (law(x) - p).abs() < 1e-8 && (typed.cdf(x) - p).abs() < 1e-8,
                "{text} at {p}: {}",
                law(x)
            );
        }
        assert_eq!(typed.mean().is_ok(), mean.is_some(), "{text}");
        assert_close(typed.mean().unwrap_or(0.0), mean.unwrap_or(0.0), 1e-7);
    };
    let beta = |a, b| move |x| Beta::new(a, b).unwrap().cdf(x);
    check("x^3(1-x)^2", 0.0, 1.0, &beta(4.0, 3.0), Some(4.0 / 7.0));
    check("1/sqrt(x)", 0.0, 1.0, &f64::sqrt, Some(1.0 / 3.0));
    check("x^-0.9", 0.0, 1.0, &|x| x.powf(0.1), Some(1.0 / 11.0));
    check("1/sqrt(x(1-x))", 0.0, 1.0, &beta(0.5, 0.5), Some(0.5));
    check("x^2 e^(-x/2)", 0.0, INF, &|x| Gamma::new(3.0, 0.5).unwrap().cdf(x), Some(6.0));
    check("e^(-(x-1000)^2/0.0002)", -INF, INF, &|x| Normal::new(1000.0, 0.01).unwrap().cdf(x), Some(1000.0));
    check("1/(1+x^2)", -INF, INF, &|x| Cauchy::new(0.0, 1.0).unwrap().cdf(x), None);
    check("x^-1.1", 1.0, INF, &|x| Pareto::new(1.0, 0.1).unwrap().cdf(x), None);
    check("(1<x<2) + (5<x<6)", 0.0, INF, &|x| (x.clamp(1.0, 2.0) + x.clamp(5.0, 6.0)) / 2.0 - 3.0, Some(3.5));
}

#[test]
fn pulses_overflow_and_oscillating_tails_leave_a_density_its_distribution() {
    let pulses = density("if(x-floor(x)<0.05,1,0)", 0.0, 100.0).unwrap();
    assert_close(pulses.mean().unwrap(), 49.525, 1e-9);
    for k in 0..100 {
        assert_close(pulses.quantile((f64::from(k) + 0.4) / 100.0), f64::from(k) + 0.02, 1e-9);
    }
    let (gamma, beta) = (Gamma::new(200.0, 1.0).unwrap(), Beta::new(501.0, 701.0).unwrap());
    let normal_tail = |x: f64| 1.0 - (normal::ln_cdf(-x) - normal::ln_cdf(-40.0)).exp();
    let cases: [(_, _, &dyn Fn(f64) -> f64); 3] = [
        ("x^199 exp(-x)", (0.0, INF), &|x| gamma.cdf(x)),
        ("x^500 (1-x)^700", (0.0, 1.0), &|x| beta.cdf(x)),
        ("exp(-x^2/2)", (40.0, INF), &normal_tail),
    ];
    for (text, (lower, upper), cdf) in cases {
        let typed = density(text, lower, upper).unwrap();
        [0.001, 0.4, 0.999].into_iter().for_each(|p| assert_close(cdf(typed.quantile(p)), p, 1e-8));
    }
    // 199! is 3.94328933…e372.
    assert_eq!(density("x^199 exp(-x)", 0.0, INF).unwrap().mass_in_words().unwrap(), "3.9432893e372");
    // The sine integral Si(2π) is 1.4181515761.
    let fejer = density("(sin x/x)^2", -INF, INF).unwrap();
    assert_close(fejer.cdf(PI), 0.5 + 1.418_151_576_1 / PI, 1e-5);
    assert!(fejer.mean().is_err() && fejer.mass_in_words().unwrap() == "3.1416");
}

#[test]
fn a_density_is_normalised_and_zero_outside_its_range() {
    let typed = density("sin x", 0.0, PI).unwrap();
    assert_close(typed.mass(), 2.0, 1e-12);
    assert_close(typed.pdf(PI / 2.0), 0.5, 1e-12);
    assert_eq!([typed.pdf(7.0), typed.cdf(-1.0), typed.cdf(4.0)], [0.0, 0.0, 1.0]);
}

#[test]
fn what_is_no_density_is_told_which_fault_and_where() {
    for (text, lower, upper, words) in [
        ("x - 0.25", 0.0, 1.0, "where it is −0.25"),
        ("-1", 0.0, INF, "negative at x = 0"),
        ("1 - 2(|x-0.7| < 1e-5)", 0.0, 1.0, "where it is −1"),
        ("sqrt(x - 0.5)", 0.0, 1.0, "undefined at x = 0.25"),
        ("1 - 2(x-floor(x) < 1e-4)(floor(x) = 77)", 0.0, 100.0, "negative at x = 77"),
        ("x-floor(x) < 0.5", 0.0, 1e8, "changes too often"),
        ("1/x", 0.0, 1.0, "not integrable: its integral diverges near x = 0"),
        ("1", 0.0, INF, "diverges as x → ∞"),
        ("x > 2", 0.0, 1.0, "zero everywhere from 0 to 1"),
        ("x", 1.0, 1.0, "must be below"),
    ] {
        let message = density(text, lower, upper).unwrap_err();
        assert!(message.contains(words), "{text}: {message}");
    }
}

#[test]
fn a_typed_cdf_inverts_to_its_closed_form() {
    let logistic = cdf("e^(x-50)/(1+e^(x-50))", -INF, INF).unwrap();
    let pareto = cdf("1-x^-3", 1.0, INF).unwrap();
    for p in [1e-5, 0.2, 0.5, 0.9999f64] {
        assert_close(logistic.quantile(p), 50.0 + (p / (1.0 - p)).ln(), 1e-9);
        assert_close(pareto.quantile(p), (1.0 - p).powf(-1.0 / 3.0), 1e-9);
    }
    assert_close(logistic.mean().unwrap(), 50.0, 1e-8);
    assert_close(pareto.mean().unwrap(), 1.5, 1e-8);
    assert_eq!(cdf("1/2 + atan(x)/pi", -INF, INF).unwrap().mean(), None);
    assert_close(cdf("x - x ln x", 0.0, 1.0).unwrap().mean().unwrap(), 0.25, 1e-9);
}

#[test]
fn a_jump_is_an_atom_and_a_flat_stretch_is_a_gap() {
    let typed = cdf("if(x<1, 0.1+0.2x, if(x<2, 0.5, x/4))", 0.0, 4.0).unwrap();
    assert_eq!([0.05, 0.35, 0.5, 0.75].map(|p| typed.quantile(p)), [0.0, 1.0, 1.0, 3.0]);
    assert_close(cdf("floor(x)/500", 0.0, 500.0).unwrap().mean().unwrap(), 250.5, 1e-8);
    assert_eq!(typed.first_atom(), Some(0.1));
    assert_close(typed.mean().unwrap(), 0.2 * 0.5 + 0.2 + 0.5 * 3.0, 1e-10);
}

#[test]
fn what_is_no_cdf_is_told_which_fault_and_where() {
    for (text, lower, upper, words) in [
        ("1-x", 0.0, 1.0, "decreasing: it falls from F(0) = 1 to F(1) = 0"),
        ("x - 0.01(0.7001<x<0.7002)", 0.0, 1.0, "decreasing"),
        ("x/100 + 0.1(0.3<x-floor(x)<0.3001)(floor(x)=77)", 0.0, 100.0, "decreasing"),
        ("2x-1", 0.0, 1.0, "negative: F(0) = −1"),
        ("x^2", 0.0, 2.0, "F(2) = 4, which is 3 above 1"),
        ("0.9(1-e^-x)", 0.0, INF, "F(∞) = 0.9"),
        ("sqrt(2x-1)", 0.0, 1.0, "undefined at x = 0"),
        ("0.75+atan(x)/(2pi)", -INF, INF, "start from 0, but F(−∞) = 0.5"),
    ] {
        let message = cdf(text, lower, upper).unwrap_err();
        assert!(message.contains(words), "{text}: {message}");
    }
}

#[test]
fn a_table_is_ordered_and_checked() {
    let table = ProbabilityTable::new(&[3.0, -1.0, 2.0], &[0.5, 0.125, 0.375]).unwrap();
    assert_eq!((table.values(), table.cumulative()), (&[-1.0, 2.0, 3.0][..], &[0.125, 0.5, 1.0][..]));
    let refusal =
        |values: &[f64], probabilities: &[f64]| ProbabilityTable::new(values, probabilities).unwrap_err();
    assert!(refusal(&[1.0, 2.0], &[0.5, 0.4]).contains("sum to 0.9: 0.1 too little"));
    assert!(refusal(&[1.0, 2.0], &[1.0, -0.5]).contains("Probability 2 is negative"));
    assert!(refusal(&[1.0, 1.0], &[0.5, 0.5]).contains("as entry 2"));
    assert!(refusal(&[1.0], &[0.5, 0.5]).contains("one probability"));
    assert!(refusal(&[], &[]).contains("sum to 0"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(150)
    })]

    #[test]
    fn any_formula_on_any_range_is_a_law_or_is_refused(
        text in "(exp|ln|sin|sqrt|abs|tanh)\\(-?(x|1/x|x-1|x²|1e300x)\\)([-+*/^<](x|2|e\\^-x|\\(1-x\\))){0,2}",
        lower in prop::sample::select(&[-INF, -1e300, -1.0, 0.0, 1e-300, 1.0][..]),
        upper in prop::sample::select(&[1e-299, 1.0, 1.0 + 1e-15, 50.0, 1e300, INF][..]),
    ) {
        let is_inside = |x: f64| x.is_finite() && (lower..=upper).contains(&x);
        for (law, p) in density(&text, lower, upper).iter().flat_map(|law| [0.0, 0.4, 1.0].map(|p| (law, p))) {
            prop_assert!(is_inside(law.quantile(p)) && law.cdf(law.quantile(p)) <= 1.0);
        }
        if let Ok(law) = cdf(&text, lower, upper) {
            prop_assert!(is_inside(law.quantile(0.4)) && law.mean().is_none_or(f64::is_finite));
        }
    }
}
