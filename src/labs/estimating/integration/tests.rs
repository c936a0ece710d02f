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
