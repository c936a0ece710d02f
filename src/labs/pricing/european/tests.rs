use crate::labs::testing::{finish, open};
use crate::testing::{assert_close, assert_within_error, reference};

#[test]
fn every_model_meets_its_reference_price() {
    for (family, model) in
        [("black_scholes", "gbm"), ("merton", "merton"), ("heston", "heston"), ("variance_gamma", "vg")]
    {
        for case in reference(family) {
            let mut keys = format!("&{}", case.query());
            if model == "vg" {
                keys = keys
                    .replace("&sigma", "&vg_sigma")
                    .replace("&nu", "&vg_nu")
                    .replace("&theta", "&vg_theta");
            }
            let report = finish(&format!("european?trials=10000&model={model}{keys}"));
            assert_close(report.get("price").exact.unwrap(), case.value(), 1e-8 * case.value().max(1.0));
            assert_within_error(report.estimate("price"), case.value());
        }
    }
}

#[test]
fn one_per_cent_on_the_40_call_takes_over_21000_trials() {
    let report = finish("european");
    assert_close(report.get("deviation").exact.unwrap(), 4.1, 0.05);
    assert_close(report.get("trials_needed").exact.unwrap(), 21_500.0, 500.0);
    assert!(report.notices.is_empty());
}

#[test]
fn the_small_runs_are_the_trials_in_order() {
    let link = "european?view=runs&run_size=700&trials=70000";
    let values: Vec<f64> =
        open(link).unwrap().raw_trials(3500).rows.iter().map(|row| row[4].value.unwrap()).collect();
    let report = finish(link);
    for (row, run) in report.figures[1].data().rows.iter().zip(values.chunks(700)) {
        assert_close(row[1].value.unwrap(), run.iter().sum::<f64>() / 700.0, 1e-12);
    }
    assert_close(report.get("coverage").value.unwrap(), 0.95, 4.0 * (0.95f64 * 0.05 / 100.0).sqrt());
}

#[test]
fn when_no_trial_has_paid_the_page_says_so_and_importance_sampling_finds_the_price() {
    for method in ["plain", "control", "sobol"] {
        let report = finish(&format!("european?strike=100&trials=1000&method={method}"));
        let printed = report.get("price").printed();
        assert!(printed.margin.is_empty() && printed.footnote.contains("no trial has paid"));
        assert!(report.notice_text("none-paid").unwrap().contains("0.37%"));
    }
    let report = finish("european?strike=100&trials=1000&method=importance");
    assert_within_error(report.estimate("price"), report.get("price").exact.unwrap());
}

#[test]
fn zero_volatility_gives_the_limit_with_no_error_bar() {
    let report = finish("european?spot=100&strike=102&maturity=1&rate=0.05&dividend=0.02&vol=0&trials=999");
    assert_close(report.get("price").value.unwrap(), 0.9945, 5e-5);
    assert_eq!(report.get("price").se, None);
}
