use crate::labs::testing::{finish, refusal};
use crate::testing::{assert_close, assert_within_error, reference};

#[test]
fn every_reference_case_is_matched_from_its_link() {
    for case in reference("two_stock_portfolio") {
        let report = finish(&format!("portfolio?{}&trials=50000", case.query()));
        assert_close(report.get("probability").exact.unwrap(), case.value(), 1e-9);
        assert_within_error(report.estimate("probability"), case.value());
    }
}

#[test]
fn a_stock_split_in_two_identical_holdings_has_the_risk_of_the_pair() {
    let three =
        "values=4000,7500,6000&mus=0.15,0.12,0.15&vols=0.2,0.18,0.2&correlations=1,0.3,1;0.3,1,0.3;1,0.3,1";
    let (three, pair) = (finish(&format!("portfolio?stocks=matrix&{three}")), finish("portfolio?trials=1"));
    for id in ["probability", "value_at_risk", "expected_shortfall"] {
        assert_within_error(three.estimate(id), pair.get(id).exact.unwrap());
    }
}

#[test]
fn impossible_correlations_are_explained_and_the_offered_repair_runs() {
    for (keys, reason) in [
        ("stocks=matrix&correlations=1,0.7,0.3;0.7,1,-0.5;0.3,-0.5,1", "0.018"),
        ("preset=ten&rho=-0.2", "−1/9"),
    ] {
        let refusal = refusal(&format!("portfolio?{keys}"));
        assert!(refusal.message.contains(reason), "{refusal:?}");
        let (key, value) = &refusal.actions[0].set[0];
        finish(&format!("portfolio?{keys}&{key}={value}&trials=10"));
    }
}

#[test]
fn holdings_that_do_not_fit_name_their_field() {
    for (keys, field) in [
        ("value_2=-10000", "value_1"),
        ("stocks=common&values=1", "values"),
        ("stocks=common&vols=0.2,0.3", "vols"),
        ("stocks=matrix&correlations=1,0;0,1", "correlations"),
    ] {
        assert_eq!(refusal(&format!("portfolio?{keys}")).field, field, "{keys}");
    }
}
