use super::spec::SPEC;
use crate::labs::testing::{finish, refusal};
use crate::testing::assert_close;

#[test]
fn a_typed_payoff_gives_the_digits_of_the_lab_that_is_built_for_it() {
    let price =
        |link: &str| finish(&format!("{link}&trials=2000&maturity=1&steps=12")).get("price").value.unwrap();
    assert_close(price("payoff-builder?payoff=max(avg - K, 0)"), price("asian?"), 1e-12);
    assert_close(price("payoff-builder?payoff=max(S - K, 0) (high < 60)"), price("barrier?"), 1e-12);
}

#[test]
fn the_presets_have_exact_values_where_one_is_known() {
    let known = |keys: &str| finish(&format!("payoff-builder?trials=1&{keys}")).get("price").exact.is_some();
    assert!(SPEC.presets[..4].iter().all(|preset| known(&format!("preset={}", preset.id))));
    assert!(known("preset=digital&model=heston") && known("preset=capped-note&model=vg"));
    assert!(!known("preset=lookback&model=merton"));
}

#[test]
fn a_payoff_with_no_value_on_some_path_is_refused_under_every_estimator() {
    for method in ["plain", "control", "importance"] {
        let refusal = refusal(&format!("payoff-builder?trials=100&payoff=ln(S - K)&method={method}"));
        assert_eq!(refusal.field, "payoff");
        assert!(refusal.message.starts_with("The payoff is undefined on a path with S = "));
    }
}

#[test]
fn wild_payoffs_are_warned_of() {
    for payoff in ["S^20", "1/(S - K)"] {
        let report = finish(&format!("payoff-builder?steps=1&payoff={payoff}"));
        assert!(report.notice_text("few-dominate").is_some(), "{payoff}");
    }
}

#[test]
fn the_variance_ratio_is_that_of_two_separate_runs() {
    let run = |keys: &str| finish(&format!("payoff-builder?steps=1&preset=straddle&{keys}"));
    let plain = run("seed=1").estimate("deviation").unwrap();
    for method in ["antithetic", "control", "importance"] {
        let report = run(&format!("method={method}"));
        let (ratio, own) =
            (report.estimate("variance_ratio").unwrap(), report.get("deviation").value.unwrap());
        let error = ratio.se.unwrap().hypot(2.0 * ratio.value * plain.se.unwrap() / plain.value);
        assert_close(ratio.value, (plain.value / own).powi(2), 4.0 * error);
    }
}
