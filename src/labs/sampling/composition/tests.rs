use crate::labs::testing::{finish, refusal};
use crate::stats::goodness::REJECT_BELOW;
use crate::testing::assert_within_error;

#[test]
fn picking_passes_the_test_that_averaging_fails() {
    let (picked, averaged) =
        (finish("composition?preset=normal-mixture"), finish("composition?preset=averaging"));
    assert!(picked.get("p_value").value.unwrap() > REJECT_BELOW);
    assert!(averaged.get("p_value").value.unwrap() < REJECT_BELOW);
    assert_within_error(averaged.estimate("variance"), 0.16 * 0.49 + 0.36);
    assert!(averaged.notice_text("averaging").unwrap().contains("0.4384, not 4.636"));
}

#[test]
fn draws_that_round_onto_the_end_of_the_support_do_not_refute_the_law() {
    assert!(finish("composition?components=1 beta(0.2,0.2)").get("p_value").value.unwrap() > REJECT_BELOW);
}

#[test]
fn weights_that_do_not_sum_to_one_are_refused() {
    let refusal = refusal("composition?components=0.5 normal;0.6 exp(2)");
    assert!(refusal.field == "components" && refusal.message.contains("sum to 1.1"));
}

#[test]
fn beta_draws_that_round_to_one_are_no_evidence_against_the_mixture() {
    let report = finish("composition?components=0.5 gamma(0.1,1);0.5 beta(0.1,0.1)");
    assert!(report.get("p_value").value.unwrap() >= crate::stats::goodness::REJECT_BELOW);
}
