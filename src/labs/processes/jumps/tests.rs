use crate::labs::testing::{finish, open, refusal};
use crate::stats::moments::Moments;
use crate::testing::{assert_close, assert_within_error};

#[test]
fn daily_returns_have_the_textbook_kurtosis() {
    let report = finish("jumps?trials=200");
    assert_close(report.get("kurtosis").exact.unwrap(), 5.883, 5e-4);
    assert_within_error(report.estimate("kurtosis"), 5.883);
}

#[test]
fn the_error_of_the_kurtosis_is_its_spread_over_seeds() {
    let mut scores = Moments::default();
    for seed in 0..100 {
        let report = finish(&format!("jumps?seed={seed}&trials=256&maturity=8&steps=100&jump_mean=-0.08"));
        let kurtosis = report.get("kurtosis");
        scores.add((kurtosis.value.unwrap() - kurtosis.exact.unwrap()) / kurtosis.se.unwrap());
    }
    assert_within_error(scores.deviation_estimate(), 1.0);
}

#[test]
fn the_price_without_jumps_is_the_same_whatever_the_jumps() {
    let column = |keys: &str, column: usize| -> Vec<_> {
        let rows = open(&format!("jumps?steps=50&{keys}")).unwrap().raw_trials(100).rows;
        rows.iter().map(|row| row[column].value.unwrap()).collect()
    };
    let without_jumps = column("jump_rate=0", 1);
    for keys in ["jump_rate=20", "model=up-down", "model=vg"] {
        assert_eq!(column(keys, 2), without_jumps);
    }
}

#[test]
fn uncompensated_jumps_change_the_growth_rate() {
    let report = finish("jumps?compensate=0&steps=10&trials=20000");
    assert_within_error(report.estimate("mean"), 100.0 * (0.8 + 30.0 * (-0.02f64).exp_m1()).exp());
    assert!(report.notice_text("uncompensated").unwrap().contains("2.06%"));
}

#[test]
fn costly_or_unsound_settings_state_their_limit() {
    for (keys, field, limit) in [
        ("steps=100000", "steps", "20"),
        ("model=up-down&up_rate=100&steps=10", "up_rate", "limit is 10"),
        ("model=vg&vg_nu=5&vg_theta=0.5", "vg_nu", "below 1"),
    ] {
        let refusal = refusal(&format!("jumps?{keys}"));
        assert!(refusal.field == field && refusal.message.contains(limit), "{refusal:?}");
    }
}
