use super::ComparedMethod;
use crate::engine::choice::Choice;
use crate::labs::testing::{finish, open, refusal};
use crate::stats::moments::Moments;
use crate::testing::{assert_close, assert_within_error};

#[test]
fn the_presets_have_the_known_prices_and_errors() {
    let rows = [
        ("beta=fitted", 3.6791, 0.374, 0.0159),
        ("beta=1", 3.6791, 0.374, 0.0238),
        ("preset=stratified&trials=1000", 6.2845, 0.661, 0.0451),
    ];
    for (query, price, plain_error, error) in rows {
        let report = finish(&format!("variance-reduction?{query}"));
        assert_close(report.get("price").exact.unwrap(), price, 5e-5);
        assert_within_error(report.estimate("price"), price);
        assert_within_error(report.estimate("plain_error"), plain_error);
        assert_within_error(report.estimate("error"), error);
        assert_within_error(report.estimate("variance_ratio"), (plain_error / error) * (plain_error / error));
    }
}

#[test]
fn each_method_states_the_spread_that_its_valuations_have_for_a_put() {
    let link = "variance-reduction?kind=put&steps=4&draws=32&trials=400";
    let table = open(link).unwrap().raw_trials(400);
    for (column, (method, _)) in (1..).zip(ComparedMethod::OPTIONS) {
        let values =
            Moments::of(&table.rows.iter().map(|row| row[column].value.unwrap()).collect::<Vec<_>>());
        let report = finish(&format!("{link}&method={method}"));
        assert_close(values.mean().unwrap(), report.get("price").value.unwrap(), 1e-12);
        assert_within_error(report.estimate("price"), report.get("price").exact.unwrap());
        assert_within_error(values.deviation_estimate(), report.get("error").value.unwrap());
    }
}

#[test]
fn antithetics_hurt_a_straddle() {
    let report = finish("variance-reduction?preset=straddle");
    assert!(report.estimate("variance_ratio").unwrap().interval().unwrap().1 < 1.0);
    // Both by quadrature over the final shock.
    assert_within_error(report.estimate("correlation"), 0.7465);
    assert_within_error(report.estimate("variance_ratio"), 0.5726);
}

#[test]
fn while_no_path_has_paid_there_is_no_price_and_the_page_says_so() {
    let report = finish("variance-reduction?preset=far&strike=250&method=plain&trials=5");
    assert_eq!(report.estimate("price"), None);
    assert!(report.notice_text("few-paid").unwrap().starts_with("No path has paid yet"));
}

#[test]
fn a_perfect_control_gives_the_exact_price_and_no_error_bar() {
    let report = finish("variance-reduction?steps=1&trials=5");
    let price = report.get("price");
    assert_close(price.value.unwrap(), price.exact.unwrap(), 1e-9);
    assert_eq!(price.se, None);
}

#[test]
fn a_shift_the_wrong_way_is_warned_of() {
    assert!(
        finish("variance-reduction?preset=far&aim=chosen&shift=7&trials=5")
            .notice_text("poor-shift")
            .is_some()
    );
    assert!(finish("variance-reduction?preset=far&trials=5").notice_text("poor-shift").is_none());
}

#[test]
fn too_large_a_valuation_is_refused_with_the_limit() {
    assert!(refusal("variance-reduction?steps=1024&draws=2000").message.contains("at most 1,024 paths"));
}
