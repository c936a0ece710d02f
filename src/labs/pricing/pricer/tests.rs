use crate::labs::testing::{finish, refusal};

const METHODS: [&str; 7] = ["plain", "antithetic", "control", "stratified", "latin", "importance", "sobol"];

/// Over 200 readouts are compared, so the bound is 4.5 standard errors.
#[test]
fn every_payoff_model_and_estimator_combine() {
    for lab in
        ["european?steps=16", "asian?steps=6", "barrier?steps=6", "payoff-builder?steps=6&preset=capped-note"]
    {
        for model in ["gbm", "merton", "heston", "vg"] {
            let link = |method: &str| format!("{lab}&model={model}&method={method}&trials=16384");
            let plain = finish(&format!("{}&seed=1", link("plain"))).estimate("price").unwrap();
            for method in METHODS {
                let link = link(method);
                let report = finish(&link);
                let found = report.estimate("price").unwrap();
                let error = found.se.unwrap().hypot(plain.se.unwrap());
                assert!(
                    (found.value - plain.value).abs() <= 4.5 * error,
                    "{link}: {found:?}, plain {plain:?}"
                );
                for readout in report.readouts.iter().filter(|readout| !readout.biased) {
                    if let (Some(value), Some(se), Some(exact)) = (readout.value, readout.se, readout.exact) {
                        assert!((value - exact).abs() <= 4.5 * se, "{link}: {readout:?}");
                    }
                }
            }
        }
    }
}

#[test]
fn an_estimator_that_would_stall_the_page_is_refused_with_its_limit() {
    let refusal = refusal("asian?steps=20000&method=sobol");
    assert!(refusal.field == "method" && refusal.message.contains("7,812 dates"));
}
