use super::in_base;
use crate::labs::testing::{finish, open};
use crate::stats::moments::Moments;
use crate::testing::{assert_within_error, reference};

#[test]
fn both_kinds_of_points_price_the_reference_asians() {
    for case in reference("asian_arithmetic").iter().filter(|case| case.steps() <= 12) {
        let report = finish(&format!("quasi-random?trials=256&{}", case.query()));
        assert_within_error(report.estimate("price"), case.value());
        assert_within_error(report.estimate("price_random"), case.value());
    }
}

#[test]
fn random_errors_fall_as_the_root_and_the_slope_has_an_honest_error() {
    let mut misses = Moments::default();
    for seed in 0..100 {
        let link = format!("quasi-random?view=integral&dimension=2&trials=256&seed={seed}");
        let slope = finish(&link).estimate("slope_random").unwrap();
        misses.add((slope.value + 0.5) / slope.se.unwrap());
    }
    assert_within_error(misses.mean_estimate(), 0.0);
    assert_within_error(misses.deviation_estimate(), 1.0);
}

#[test]
fn scrambled_errors_fall_faster_than_one_over_n_on_a_smooth_function() {
    let slope = finish("quasi-random?view=integral&dimension=2").estimate("slope_scrambled").unwrap();
    assert!(slope.interval().unwrap().1 < -1.0);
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
