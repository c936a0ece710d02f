use crate::labs::testing::{finish, refusal};
use crate::testing::{assert_close, assert_within_error, reference};

#[test]
fn every_reference_case_is_matched_from_its_link() {
    for case in reference("heston") {
        let report = finish(&format!("heston?{}&steps=100&trials=8000", case.query()));
        assert_close(report.get("price").exact.unwrap(), case.value(), 1e-8);
        assert_within_error(report.estimate("price"), case.value());
    }
}

#[test]
fn a_biased_scheme_is_noticed_and_its_bias_measured() {
    for (scheme, price) in [("full-truncation", 4.70), ("absorb", 6.48)] {
        let report = finish(&format!("heston?preset=feller&scheme={scheme}&trials=20000"));
        assert_within_error(report.estimate("bias"), price - 4.403);
        assert!(report.notice_text("bias").is_some() && report.get("price").biased);
    }
    assert!(finish("heston?preset=feller&trials=100").notices.is_empty());
}

#[test]
fn the_exact_skewness_has_its_short_time_limit() {
    // Over a short time T it tends to 3ρξ√T / (2√v₀).
    let exact = finish("heston?maturity=0.001&trials=1").get("skewness").exact.unwrap();
    assert_close(exact / (1.5 * -0.7 * 0.5 * 0.001f64.sqrt() / 0.3), 1.0, 0.002);
}

#[test]
fn an_infinite_variance_is_noticed_and_a_step_without_a_mean_is_refused() {
    let report = finish("heston?rho=0.9&xi=2&kappa=0.1&trials=10");
    assert!(report.notice_text("heavy-tail").unwrap().contains("infinite"));
    assert_eq!(refusal("heston?rho=0.9&xi=2&steps=1").field, "steps");
}

#[test]
fn no_bias_is_claimed_before_a_path_has_paid() {
    let report = finish("heston?strike=400&trials=10");
    assert!(report.get("price").printed().footnote.contains("no path has paid"));
    assert_eq!(report.get("bias").value, None);
}
