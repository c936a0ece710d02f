use std::f64::consts::{E, PI};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::math::normal;
use crate::testing::assert_close;

const INF: f64 = f64::INFINITY;

fn typed(text: &str, lower: f64, upper: f64) -> Result<f64, Fault> {
    let f = Formula::parse(text, &["x"]).unwrap().expression();
    Integral::proved(&f, lower, upper).map(|integral| integral.total())
}

#[track_caller]
fn assert_integrals(tolerance: f64, cases: &[(&str, f64, f64, f64)]) {
    for &(text, lower, upper, exact) in cases {
        let found = typed(text, lower, upper);
        assert!(
            found.is_ok_and(|found| (found - exact).abs() <= tolerance * exact.abs()),
            "{text}: {found:?}"
        );
    }
}

#[test]
fn smooth_functions_kinks_and_jumps_match_closed_forms() {
    assert_integrals(
        1e-11,
        &[
            ("x^2+x", 1.0, 3.0, 38.0 / 3.0),
            ("sin x", -PI, PI, 0.0),
            ("sin(200x)^2", 0.0, PI, PI / 2.0),
            ("|x-0.3|", 0.0, 1.0, 0.29),
            ("if(x<1/3, 1, 5)", 0.0, 1.0, 11.0 / 3.0),
            ("floor(x)", 0.0, 10.5, 50.0),
            ("1/x", 1e-12, 1e12, 24.0 * 10f64.ln()),
            ("x", 2.0, 2.0, 0.0),
            ("x >= 2", 0.0, 2.0, 0.0),
        ],
    );
}

#[test]
fn infinite_ranges_match_closed_forms_even_where_the_formula_overflows() {
    assert_integrals(
        1e-11,
        &[
            ("e^(-x^2)", -INF, INF, PI.sqrt()),
            ("1/(1+x^2)", -INF, INF, PI),
            ("x^-1.05", 1.0, INF, 20.0),
            ("e^x/(1+e^x)^2", -INF, INF, 1.0),
            ("x/(e^x-1)", 0.0, INF, PI * PI / 6.0),
            ("x^50 e^-x/gamma(51)", 0.0, INF, 1.0),
            ("e^(1e12 x)", -INF, 0.0, 1e-12),
        ],
    );
}

#[test]
fn integrable_singularities_match_closed_forms() {
    assert_integrals(
        1e-11,
        &[("1/sqrt(x)", 0.0, 1.0, 2.0), ("x^-0.99", 0.0, 1.0, 100.0), ("ln x", 0.0, 1.0, -1.0)],
    );
    // Away from zero, x itself is rounded, which blurs the neighbourhood of a singularity.
    assert_integrals(
        1e-6,
        &[
            ("1/sqrt(1-x^2)", -1.0, 1.0, PI),
            ("(1-x)^-0.9", 0.0, 1.0, 10.0),
            ("1/sqrt|x-0.36|", 0.0, 1.0, 2.8),
            ("sqrt(tan x)", 0.0, PI / 2.0, PI / 2f64.sqrt()),
        ],
    );
}

#[test]
fn narrow_and_distant_mass_is_found() {
    assert_integrals(
        1e-7,
        &[
            ("exp(-(x-1e6)^2)", -INF, INF, PI.sqrt()),
            ("1 + 1e7 exp(-((x-0.37)/1e-7)^2)", 0.0, 1.0, 1.0 + PI.sqrt()),
            ("exp(-x^2) + exp(-(x+5000)^2)", -INF, INF, 2.0 * PI.sqrt()),
            ("exp(700x - x^2 - 122500)", 0.0, INF, PI.sqrt()),
            ("777 < x < 777.001", 0.0, INF, 0.001),
        ],
    );
}

#[test]
fn a_jump_is_found_without_a_landmark_wherever_it_is() {
    for edge in (1..50).map(|i| f64::from(i) / 50.0 + 1e-4) {
        assert_close(
            integrate(|x| if x < edge { 1.0 } else { 0.9 }, 0.0, 1.0).unwrap(),
            0.9 + 0.1 * edge,
            1e-11,
        );
    }
}

#[test]
fn a_fault_is_named_and_placed() {
    assert_eq!(typed("1/x", 0.0, 1.0), Err(Fault::Divergent(0.0)));
    assert_eq!(typed("1/x", -1.0, 1.0), Err(Fault::Divergent(0.0)));
    assert_eq!(typed("1/(x-0.3)^2", 0.0, 1.0), Err(Fault::Divergent(0.3)));
    assert_eq!(typed("1/x", 1.0, INF), Err(Fault::Divergent(INF)));
    assert_eq!(typed("e^-x", -INF, 0.0), Err(Fault::Divergent(-INF)));
    assert_eq!(typed("1/(x ln x)", 2.0, INF), Err(Fault::Unsettled(INF)));
    assert!(matches!(typed("tan x", 0.0, 2.0), Err(Fault::Divergent(x)) if (x - PI / 2.0).abs() < 1e-9));
    assert!(matches!(typed("sqrt(x-0.01)", 0.0, 1.0), Err(Fault::Undefined(x)) if x < 0.01));
    assert!(matches!(typed("e^(x^2)", 0.0, 100.0), Err(Fault::TooLarge(_))));
    assert!(matches!(typed("asin(ceil(-x))", 0.5, 2.7), Err(Fault::Undefined(x)) if x >= 2.0));
    assert!(typed("sin x", 0.0, INF).is_err() && typed("cot(acos(sin x))", -2.0, 0.0).is_err());
    assert!(integrate(|x| (x - 0.3).powi(-2), 0.0, 1.0).is_err());
    assert_eq!(
        Fault::Divergent(INF).describe("g", "x"),
        "g is not integrable: its integral diverges as x → ∞."
    );
}

#[test]
fn repeated_pulses_and_overflowing_factors_match_their_right_values() {
    // The mean of sin²⁰⁰ over a period is C(200, 100) / 2²⁰⁰, and 1000 is 318 periods and a part with almost no area.
    let mean_power = (libm::lgamma(201.0) - 2.0 * libm::lgamma(101.0) - 200.0 * 2f64.ln()).exp();
    let black_scholes = 40.0 * (normal::cdf(0.125 / 0.3) - (-0.08f64).exp() * normal::cdf(0.035 / 0.3));
    assert_integrals(
        1e-9,
        &[
            ("sin(x)^200", 0.0, 1000.0, 318.0 * PI * mean_power),
            ("if(x-floor(x)<0.1,1,0)", 0.0, 20.0, 2.0),
            ("(-1)^floor(x) floor(x)", 0.0, 101.0, 50.0),
            ("|sin x|", 0.0, 500.0 * PI, 1000.0),
            ("floor(x) e^-x", 0.0, INF, 1.0 / (E - 1.0)),
            ("max(40exp(0.035+0.3x)-40,0) exp(-x^2/2)/sqrt(2pi) exp(-0.08)", -INF, INF, black_scholes),
            ("exp(-x)/(1+exp(-x))^2", -INF, INF, 1.0),
            ("x^199 exp(-x)/gamma(200)", 0.0, INF, 1.0),
            ("exp(-x) exp(-exp(-x))", -INF, INF, 1.0),
            ("exp(-(x/1e60-50)^2)/1e60", -INF, INF, PI.sqrt()),
            ("sin(x)/x + 1e20 exp(-(1e20 x)^2)", -1e-9, 1e-9, 2e-9 + PI.sqrt()),
        ],
    );
    assert_integrals(
        1e-5,
        &[("(sin x/x)^2", -INF, INF, PI), ("1/sqrt|sin x|", 0.0, 20.0 * PI, 20.0 * 5.244_115_108_584_24)],
    );
}

#[test]
fn what_cannot_be_proved_is_not_given() {
    for (text, upper) in
        [("x-floor(x)<0.1", 1e9), ("sin(1e9 x)^2", 1.0), ("exp(-(x-1e20)^2)", INF), ("sin(x)/x", INF)]
    {
        assert!(typed(text, 0.0, upper).is_err_and(Fault::is_doubt), "{text}");
    }
}

/// The integral is proved, and its error bound is both true and small.
#[track_caller]
fn assert_proved(text: &str, (lower, upper): (f64, f64), exact: f64) {
    let found = Integral::proved(&Formula::parse(text, &["x"]).unwrap().expression(), lower, upper);
    let (total, error) = found.map(|found| (found.total(), found.error())).expect(text);
    assert!((total - exact).abs() <= error + 1e-10 * exact.abs(), "{text}: {total} ± {error}, not {exact}");
    assert!(error <= 1e-5 * exact.abs(), "{text}: {total} ± {error}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(60)
    })]

    #[test]
    fn a_train_of_pulses(count in 1..150u32, period in 0.01..50.0f64, share in -6.0..-0.4f64, start in 0.0..0.5f64) {
        let (share, phase) = (10f64.powf(share), format!("x/{period} - floor(x/{period})"));
        let length = f64::from(count) * period;
        assert_proved(&format!("{start} < {phase} < {}", start + share), (0.0, length), length * share);
    }

    #[test]
    fn a_train_of_smooth_peaks(count in 1..60u32, half_power in 1..3000u32, frequency in 0.1..100.0f64) {
        let (n, length) = (f64::from(half_power), f64::from(count) * PI / frequency);
        let mean = (libm::lgamma(n + 0.5) - libm::lgamma(n + 1.0)).exp() / PI.sqrt();
        assert_proved(&format!("cos({frequency}x + 1)^{}", 2 * half_power), (0.0, length), length * mean);
    }

    #[test]
    fn narrow_peaks_anywhere_on_a_broad_base(peaks in prop::collection::vec((-1.0..1.0f64, 0..7i32, 0..7i32, 0..4usize), 1..5)) {
        let (mut text, mut exact) = ("1/(1+x^2)".to_owned(), PI);
        for (place, far, narrow, shape) in peaks {
            let width = 10f64.powi(far - narrow - 1);
            let z = format!("((x-({}))/{width})", place * 10f64.powi(far));
            let (shape, area) = [("exp(-z^2)", PI.sqrt()), ("1/(1+z^2)", PI), ("sech(z)", PI), ("max(1-abs(z),0)", 1.0)][shape];
            (text, exact) = (format!("{text} + {}/{width}", shape.replace('z', &z)), exact + area);
        }
        assert_proved(&text, (-INF, INF), exact);
    }

    #[test]
    fn gamma_and_beta_densities(a in -1.3..3.3f64, b in 0.0..3.0f64, rate in -3.0..3.0f64) {
        let [a, b, rate] = [a, b, rate].map(|power| 10f64.powf(power));
        assert_proved(&format!("{rate}^{a} x^({a}-1) exp(-{rate}x) / gamma({a})"), (0.0, INF), 1.0);
        assert_proved(&format!("x^({a}-1) (1-x)^({b}-1) gamma({a}+{b}) / gamma({a}) / gamma({b})"), (0.0, 1.0), 1.0);
    }

    #[test]
    fn poles_and_heavy_tails(place in 0.05..0.95f64, power in 0.05..0.9f64) {
        let exact = (place.powf(1.0 - power) + (1.0 - place).powf(1.0 - power)) / (1.0 - power);
        assert_proved(&format!("abs(x-{place})^(-{power})"), (0.0, 1.0), exact);
        assert_proved(&format!("(x+{place})^(-1-{power})"), (0.0, INF), place.powf(-power) / power);
    }

    #[test]
    fn a_disc_or_stripes_in_a_rectangle(x in 0.2..0.8f64, y in 0.2..0.8f64, radius in -5.0..-0.7f64, stripes in 1..30u32) {
        let radius = 10f64.powf(radius);
        for (text, exact) in [
            (format!("x ((x-{x})^2 + (y-{y})^2 < {radius}^2)"), x * PI * radius * radius),
            (format!("{stripes}x - floor({stripes}x) < {radius}"), radius),
            (format!("exp(-25((x-{x})^2 + (y-{y})^2)/{radius}^2)"), PI * radius * radius / 25.0),
        ] {
            let f = Formula::parse(&text, &["x", "y"]).unwrap().expression();
            let bounds = rectangle::bounds(&f, [(0.0, 1.0); 2]).expect(&text);
            prop_assert_eq!(bounds.settle(Some(exact)), Some(exact), "{}: {:?}", text, bounds);
            assert_close(bounds.settle(Some(1.001 * exact)).unwrap(), exact, 2e-5 * exact);
        }
    }
}
