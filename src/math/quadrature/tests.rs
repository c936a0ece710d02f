use std::f64::consts::PI;

use super::*;
use crate::testing::assert_close;

const INF: f64 = f64::INFINITY;

fn typed(text: &str, lower: f64, upper: f64) -> Result<f64, Fault> {
    Integral::of(&Formula::parse(text, &["x"]).unwrap(), lower, upper).map(|integral| integral.total())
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
    assert!(typed("sin x", 0.0, INF).is_err());
    assert!(integrate(|x| (x - 0.3).powi(-2), 0.0, 1.0).is_err());
    assert_eq!(
        Fault::Divergent(INF).describe("g", "x"),
        "g is not integrable: its integral diverges as x → ∞."
    );
}
