use crate::labs::testing::{finish, refusal};
use crate::testing::{assert_close, assert_within_error};

#[test]
fn the_means_are_the_integrals_of_the_intensity() {
    let report = finish("thinning?intensity=3t^2&bound=12&horizon=2&from=1&to=0.5");
    for (id, exact) in
        [("mean_count", 8.0), ("interval_mean", 7.0), ("interval_variance", 7.0), ("efficiency", 1.0 / 3.0)]
    {
        assert_close(report.get(id).exact.unwrap(), exact, 1e-9);
        assert_within_error(report.estimate(id), exact);
    }
    assert!(report.notices.is_empty());
}

#[test]
fn a_low_bound_is_told_with_its_cure_even_for_a_narrow_peak() {
    let report = finish("thinning?intensity=2t&bound=4&horizon=4&trials=4000");
    assert!(report.notice_text("bound-too-low").unwrap().contains("is 12 instead of 16"));
    assert_within_error(report.estimate("mean_count"), 12.0);
    assert_eq!(report.notices[0].actions[0].set, [("bound", "8".to_owned())]);

    let spike = finish("thinning?intensity=1%2B50exp(-10^9(t-3.1234)^2)&trials=1");
    assert_close(spike.get("best_bound").value.unwrap(), 51.0, 1e-6);
    assert!(
        finish("thinning?intensity=1/sqrt(t)&trials=1")
            .notice_text("bound-too-low")
            .unwrap()
            .contains("outgrows")
    );
}

#[test]
fn repeated_pulses_are_all_counted_or_no_exact_value_is_given() {
    for (keys, exact) in [("0.1,10,1)&horizon=30", 57.0), ("0.27,10,1)&horizon=252", 864.36)] {
        let report = finish(&format!("thinning?bound=10&trials=300&intensity=if(t-floor(t)<{keys}"));
        assert_close(report.get("mean_count").exact.unwrap(), exact, 1e-7);
        assert_within_error(report.estimate("mean_count"), exact);
    }
    let one_tall =
        finish("thinning?intensity=1%2B(t-floor(t)<1e-4)(1%2B20(floor(t)=77))&horizon=100&trials=1");
    assert_eq!(one_tall.get("best_bound").value, Some(22.0));

    let report = finish("thinning?intensity=if(sin(1e7t)>0,3,1)&trials=2000");
    assert!(report.get("mean_count").exact.is_none() && report.notice_text("no-exact").is_some());
    assert_within_error(report.estimate("mean_count"), 20.0);
}

#[test]
fn what_is_no_intensity_or_costs_too_much_is_refused() {
    assert!(refusal("thinning?intensity=sin(t)").message.contains("cannot be negative"));
    assert_eq!(refusal("thinning?intensity=sqrt(5-t)").field, "intensity");
    assert!(refusal("thinning?bound=1e6").message.contains("at most 1 million"));
}
