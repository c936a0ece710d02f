use std::f64::consts::PI;

use crate::labs::testing::{finish, refusal};
use crate::testing::{assert_close, assert_within_error};

#[test]
fn estimates_and_exact_values_match_closed_forms() {
    for (link, exact) in [
        ("", 38.0 / 3.0),
        ("preset=darts", PI),
        ("preset=darts&region=(x-0.3)^2 %2B (y-0.6)^2 < 0.0009", 0.0009 * PI),
        ("preset=expectation", 4.0 / 9.0),
        ("preset=expectation&density=3&g_xy=x", 2.0 / 3.0),
        ("g=x e^-x&lower=0&upper=inf", 1.0),
        ("g=e^x&lower=-inf&upper=1", 1f64.exp()),
        ("g=e^(-x^2)&lower=-inf&upper=inf", PI.sqrt()),
    ] {
        let report = finish(&format!("integration?{link}"));
        assert_close(report.get("estimate").exact.unwrap(), exact, 1e-7 * exact);
        assert_within_error(report.estimate("estimate"), exact);
        assert_within_error(report.estimate("deviation"), report.get("deviation").exact.unwrap());
    }
}

#[test]
fn intervals_keep_their_promise_unless_the_variance_is_infinite() {
    assert_within_error(finish("integration?batch=1000&trials=1000000").estimate("coverage"), 0.95);
    let report = finish("integration?preset=infinite-variance");
    assert!(report.notice_text("infinite-variance").is_some());
    assert!(report.estimate("coverage").unwrap().interval().unwrap().1 < 0.75);
}

#[test]
fn a_problem_without_an_answer_is_refused_at_its_field() {
    for (link, field, words) in [
        ("g=1/x&lower=0", "g", "diverges near x = 0"),
        ("g=ln(x-2)", "g", "undefined at x = "),
        ("lower=3", "upper", "must be below"),
        ("preset=darts&upper=inf", "upper", "finite"),
        ("preset=darts&region=x", "region", "neither true nor false"),
        ("preset=expectation&density=x-0.5", "density", "negative at x = "),
        ("preset=expectation&density=1/y", "density", "diverges near y = 0"),
        ("preset=expectation&region=y>2", "density", "zero"),
    ] {
        let refusal = refusal(&format!("integration?{link}"));
        assert!(refusal.field == field && refusal.message.contains(words), "{link}: {refusal:?}");
    }
}

fn exact_value(keys: &str) -> Option<f64> {
    finish(&format!("integration?trials=1&{keys}")).get("estimate").exact
}

#[test]
fn stripes_small_discs_and_poles_have_their_right_values() {
    let islands = "region=x<0 or (x-0.31)^2 %2B (y-0.77)^2 < 1e-4";
    for (keys, right) in [
        ("preset=darts&region=x-floor(x)<0.1&lower=0&upper=60", 12.0),
        (&format!("preset=darts&{islands}"), 2.0 + PI * 1e-4),
        ("preset=expectation&density=1&region=x<2&g_xy=1%2B1e6exp(-1e6((x-0.3)^2%2B(y-0.7)^2))", 1.0 + PI),
        ("preset=expectation&density=1/x", 1.0 / 6.0),
        ("preset=expectation&density=1/sqrt(y)&region=x<2&g_xy=y", 1.0 / 3.0),
    ] {
        assert_close(exact_value(keys).expect(keys), right, 2e-5 * right);
    }
}

#[test]
fn a_region_that_fills_the_box_has_no_variance() {
    let report = finish("integration?problem=area&trials=2000");
    assert_eq!((report.get("deviation").exact, report.get("coverage").value), (Some(0.0), Some(1.0)));
    assert!(report.notices.is_empty());
}

#[test]
fn an_area_that_cannot_be_proved_has_no_exact_value() {
    assert_eq!(exact_value("preset=darts&region=sin(3000x) sin(3000y) > 0.9"), None);
}
