use super::spec::SPEC;
use crate::labs::testing::{finish, open, refusal};
use crate::math::normal;
use crate::testing::{assert_close, assert_within_error};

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

/// Black and Scholes's call in the lab's market, written out apart from the library's.
fn call(spot: f64, strike: f64, maturity: f64, dividend: f64) -> f64 {
    let (forward, deviation) = (spot * ((0.08 - dividend) * maturity).exp(), 0.3 * maturity.sqrt());
    let d1 = (forward / strike).ln() / deviation + deviation / 2.0;
    (-0.08 * maturity).exp() * (forward * normal::cdf(d1) - strike * normal::cdf(d1 - deviation))
}

#[test]
fn payoffs_on_dates_have_their_closed_forms_on_and_off_the_grid() {
    let late = |time: f64| (-0.08 * (1.0 - time)).exp();
    // Rubinstein's forward-start call, and a return's call that is paid at T.
    let forward_start =
        |start: f64, moneyness| (-0.03 * start).exp() * call(40.0, 40.0 * moneyness, 1.0 - start, 0.03);
    let quarter = call(1.0, 1.0, 0.25, 0.03) * late(0.25);
    for (payoff, value) in [
        ("max(S(0.5) - K, 0)", call(40.0, 40.0, 0.5, 0.03) * late(0.5)),
        ("max(S(0.25) - K, 0)", call(40.0, 40.0, 0.25, 0.03) * late(0.25)),
        ("max(S(1/12) - 41, 0)", call(40.0, 41.0, 1.0 / 12.0, 0.03) * late(1.0 / 12.0)),
        ("max(S(1) - S(T - T), 0)", call(40.0, 40.0, 1.0, 0.03)),
        ("max(S(0.5)/2 + S(T/2)/2 - K, 0)", call(40.0, 40.0, 0.5, 0.03) * late(0.5)),
        ("S/S(0)", (-0.03f64).exp()),
        ("ln(S/S0)/T", (0.05 - 0.045) * late(0.0)),
        ("(S(T) - S(T/2))^+", forward_start(0.5, 1.0)),
        ("max(S - 1.1 S(T/3), 0)", forward_start(1.0 / 3.0, 1.1)),
        ("max(S(0.25)/S0 - 1, 0) + max(S(0.5)/S(0.25) - 1, 0) + max(S/S(0.75) - 1, 0)", 3.0 * quarter),
        ("(S(0.25) + S(0.75))/2 - K", 20.0 * (0.0125f64.exp() + 0.0375f64.exp() - 2.0) * late(0.0)),
    ] {
        let report = finish(&format!("payoff-builder?payoff={payoff}&dividend=0.03&steps=10&trials=20000"));
        assert_close(report.get("price").exact.expect(payoff), value, 1e-8);
        assert_within_error(report.estimate("price"), value);
    }
}

#[test]
fn dates_are_read_under_every_model_and_estimator() {
    for model in ["merton", "vg", "heston&substeps=4"] {
        for method in ["plain", "antithetic", "control", "stratified", "latin", "importance", "sobol"] {
            for payoff in ["max(S(0.3) - K, 0)", "max(S - S(0.3), 0)"] {
                let report = finish(&format!(
                    "payoff-builder?payoff={payoff}&model={model}&method={method}&steps=4&trials=8192"
                ));
                match report.get("price").exact {
                    Some(exact) => assert_within_error(report.estimate("price"), exact),
                    None => assert!(model.starts_with("heston") && !payoff.contains('K'), "{model} {payoff}"),
                }
            }
        }
    }
}

#[test]
fn no_exact_value_is_claimed_for_two_prices_that_do_not_scale_together() {
    for payoff in
        ["max(S - S(0.5) - 1, 0)", "max(S - S(0.5), 0) (S < 1000)", "max(avg - S(0.5), 0)", "S(0.2) S(0.4)"]
    {
        assert_eq!(
            finish(&format!("payoff-builder?payoff={payoff}&trials=1")).get("price").exact,
            None,
            "{payoff}"
        );
    }
}

#[test]
fn an_added_date_is_exported_and_narrated_but_leaves_the_averages_alone() {
    let link = "payoff-builder?payoff=avg + 0 S(0.25) + 0 S(0.5)&steps=2&method=control&trials=50";
    let (raw, report) =
        (open(&format!("{link}&payoff=S + avg + S(0.25) + S(0.5)")).unwrap().raw_trials(50), finish(link));
    assert_eq!(raw.columns[1..5], ["S", "avg", "S(0.25)", "S(0.5)"]);
    for row in &raw.rows {
        let [last, average, _, midway] = [1, 2, 3, 4].map(|column| row[column].value.unwrap());
        assert_close(average, (last + midway) / 2.0, 1e-9);
    }
    assert_close(report.get("price").value.unwrap(), 20.0 * (1.0 + (-0.04f64).exp()), 1e-9);
    assert!(report.steps[1].value.contains("S(0.25) "));
    let notice = report.notices.iter().find(|notice| notice.id == "added-date").unwrap();
    assert_eq!(notice.actions[0].set, [("steps", "4".into())]);
    assert_eq!(finish(&format!("{link}&steps=4")).notice_text("added-date"), None);
}

#[test]
fn a_date_outside_the_contract_is_refused() {
    for payoff in ["S(2)", "S(T - 2)", "S(0.5)&maturity=0.25"] {
        let refusal = refusal(&format!("payoff-builder?payoff={payoff}"));
        assert!(refusal.field == "payoff" && refusal.message.contains("runs from 0 to T"), "{refusal:?}");
    }
    assert!(refusal("payoff-builder?payoff=S(2)").message.contains("S*(2)"));
}
