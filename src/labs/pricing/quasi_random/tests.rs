use super::in_base;
use crate::labs::testing::{finish, open};
use crate::testing::{assert_close, assert_within_error, reference};

#[test]
fn both_kinds_of_points_price_the_reference_asians() {
    for case in reference("asian_arithmetic").iter().filter(|case| case.steps() <= 12) {
        let report = finish(&format!("quasi-random?trials=256&{}", case.query()));
        assert_within_error(report.estimate("price"), case.value());
        assert_within_error(report.estimate("price_random"), case.value());
    }
}

/// One error from R runs has a relative deviation near 1/√(2R), which over nine octaves leaves the slope one of 0.03.
#[test]
fn random_errors_fall_as_the_root_and_scrambled_ones_faster_than_one_over_n() {
    let report = finish("quasi-random?view=integral&dimension=2");
    assert_close(report.get("slope_random").value.unwrap(), -0.5, 4.0 * 0.03);
    assert!(report.get("slope_scrambled").value.unwrap() < -1.0);
}

#[test]
fn the_bridge_helps_whichever_way_its_switch_stands() {
    for bridge in [0, 1] {
        let report = finish(&format!("quasi-random?view=asian&trials=512&scrambles=64&bridge={bridge}"));
        assert!(report.estimate("bridge_gain").unwrap().interval().unwrap().0 > 1.0);
    }
}

#[test]
fn a_run_stops_at_the_last_sobol_point_and_says_so() {
    let link = "quasi-random?view=integral&dimension=1&scrambles=2&trials=70000";
    assert_eq!(open(link).unwrap().trials, 65_536);
    assert!(finish(link).notice_text("limit").is_some());
}

#[test]
fn an_option_that_has_not_paid_shows_no_price() {
    let report = finish("quasi-random?strike=400&trials=64");
    assert_eq!(report.estimate("price"), None);
    assert!(report.get("price").printed().footnote.contains("no path has paid"));
}

#[test]
fn digits_are_written_with_their_base() {
    assert_eq!([in_base(11, 3), in_base(429, 103)], ["102₃", "4:17₁₀₃"]);
}
