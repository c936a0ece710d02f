use crate::labs::testing::{finish, refusal};
use crate::math::normal;
use crate::testing::{assert_close, assert_within_error, reference};

const IDS: [&str; 3] = ["probability", "value_at_risk", "expected_shortfall"];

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
    for id in IDS {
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
        ("value_1=0&value_2=0", "value_1"),
        ("stocks=common&values=0,0,0", "values"),
        ("stocks=common&values=1", "values"),
        ("stocks=common&vols=0.2,0.3", "vols"),
        ("stocks=matrix&correlations=1,0;0,1", "correlations"),
    ] {
        assert_eq!(refusal(&format!("portfolio?{keys}")).field, field, "{keys}");
    }
}

/// The probability, value at risk and expected shortfall are SciPy's, by quadrature over the second stock's normal.
#[test]
fn long_short_and_net_short_pairs_have_the_risk_that_quadrature_gives() {
    for (keys, risk) in [
        ("value_1=10000&value_2=-10000", [0.139478631, 2619.839206, 3345.501290]),
        ("value_1=-10000&value_2=-7500", [0.063989435, 4843.928612, 5925.798078]),
        ("value_1=5000&value_2=-15000&rho=-0.6", [0.159196789, 4897.945818, 6152.599101]),
        (
            "value_1=-1e4&value_2=1e4&rho=0.99&confidence=0.99&threshold=1",
            [0.289934515, 894.935130, 1040.040763],
        ),
        ("value_2=-10000&vol_2=0.8&maturity=3&threshold=0.9", [0.801442994, 35812.820500, 95197.423379]),
    ] {
        let report = finish(&format!("portfolio?{keys}&trials=50000"));
        assert!(report.notice_text("gross-exposure").is_some(), "{keys}");
        for (id, value) in IDS.into_iter().zip(risk) {
            assert_close(report.get(id).exact.unwrap(), value, 1e-7 * value);
            assert_within_error(report.estimate(id), value);
        }
    }
}

#[test]
fn three_stocks_with_no_net_value_have_the_risk_of_the_same_pair() {
    let keys = "mus=0.15,0.12,0.15&vols=0.2,0.18,0.2&correlations=1,0.3,1;0.3,1,0.3;1,0.3,1&trials=50000";
    // The second sum is 0 only up to rounding.
    for (values, scale) in [("4000,-10000,6000", 1.0), ("0.1,-0.3,0.2", 3e-5)] {
        let report = finish(&format!("portfolio?stocks=matrix&values={values}&{keys}"));
        for (id, value) in IDS.into_iter().zip([0.139478631, 2619.839206 * scale, 3345.501290 * scale]) {
            assert_within_error(report.estimate(id), value);
        }
    }
}

#[test]
fn the_far_tail_of_a_short_sale_does_not_blur_its_value_at_risk() {
    let report = finish("portfolio?value_1=-100&value_2=0&mu_1=0&vol_1=2&maturity=4&trials=50000");
    let worst = 100.0 * (4.0 * 1.644_853_626_951_472_f64 - 8.0).exp();
    assert_within_error(report.estimate("value_at_risk"), worst - 100.0);
    // The standard error of a quantile: √(p (1 - p) / n) over the density there.
    let se = (0.05 * 0.95 / 50_000f64).sqrt() * 4.0 * worst / 0.103_135_6;
    assert_close(report.get("value_at_risk").se.unwrap() / se, 1.0, 0.25);
    assert!(report.get("expected_shortfall").biased);
}

#[test]
fn a_perfect_hedge_loses_exactly_nothing_in_every_view() {
    for keys in [
        "value_2=-10000&mu_2=0.15&vol_2=0.2&rho=1",
        "stocks=common&values=3000.1,6999.9,-10000&mus=0.07&vols=0.3&rho=1",
        "value_1=0.1&value_2=0.2&mu_1=0&mu_2=0&vol_1=0&vol_2=0",
    ] {
        for view in ["outcomes", "paths", "correlation"] {
            let report = finish(&format!("portfolio?{keys}&threshold=1&view={view}&trials=300"));
            assert!(report.notice_text("no-risk").is_some(), "{keys}");
            for (id, value) in IDS.into_iter().zip([1.0, 0.0, 0.0]) {
                assert_eq!(
                    (report.get(id).value, report.get(id).exact),
                    (Some(value), Some(value)),
                    "{keys}"
                );
            }
            assert_eq!(report.get("value_at_risk").se, None);
        }
    }
    let nearly = finish("portfolio?value_2=-9999&mu_2=0.15&vol_2=0.2&rho=1&trials=20000");
    let loss = 1.0 - (0.065 - 0.2 * 0.5f64.sqrt() * 1.644_853_626_951_472).exp();
    assert_close(nearly.get("value_at_risk").exact.unwrap(), loss, 1e-7);
    // Its target is a gain of 10% on the 1 that is not hedged.
    let reaches = normal::cdf((0.065 - 1.1f64.ln()) / (0.2 * 0.5f64.sqrt()));
    assert_close(nearly.get("probability").exact.unwrap(), reaches, 1e-9);
    let far = finish("portfolio?value_2=-10000&mu_2=0.15&vol_2=0.2&rho=0.999999&trials=1");
    assert_close(far.get("probability").exact.unwrap(), 0.0, 1e-18);
    assert_within_error(nearly.estimate("value_at_risk"), loss);
}
