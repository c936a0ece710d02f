use crate::labs::testing::{finish, refusal};
use crate::testing::{assert_close, reference};

#[test]
fn every_bermudan_call_of_the_reference_lies_in_its_bracket() {
    for case in reference("bermudan_call") {
        let report = finish(&format!("random-tree?branches=2&trials=400&{}", case.query()));
        let [low, high] = ["low", "high"].map(|id| report.estimate(id).unwrap());
        assert!(low.value - 4.0 * low.se.unwrap() < case.value(), "{case:?}: {low:?}");
        assert!(high.value + 4.0 * high.se.unwrap() > case.value(), "{case:?}: {high:?}");
        assert_close(report.get("price").exact.unwrap(), case.value(), case.tolerance());
    }
}

#[test]
fn what_would_take_too_long_is_refused_with_the_limit_and_a_way_out() {
    for (keys, field, limit) in [
        ("branches=50&steps=6", "branches", "10,000,000 nodes in a tree"),
        ("steps=50", "steps", "10,000,000 nodes in a tree"),
        ("branches=50&steps=4&trials=100000", "trials", "10,000,000,000 nodes in a run"),
    ] {
        let refusal = refusal(&format!("random-tree?{keys}"));
        assert!(refusal.field == field && refusal.message.contains(limit), "{refusal:?}");
    }
    // 14 + 14² + ... + 14⁶ is 8.1 million, and with 15 it is 12.2 million.
    assert_eq!(refusal("random-tree?branches=50&steps=6").actions[0].set[0], ("branches", "14".into()));
}

#[test]
fn a_tree_that_never_pays_says_so() {
    let report = finish("random-tree?spot=1&trials=10");
    assert!(report.get("price").se.is_none() && report.get("price").printed().footnote.contains("paid"));
}
