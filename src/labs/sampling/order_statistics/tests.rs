use crate::labs::testing::{finish, open, refusal};
use crate::stats::goodness::{REJECT_BELOW, assert_follows};
use crate::testing::{assert_close, assert_within_error};

#[test]
fn the_first_of_twenty_defaults_is_exponential_by_every_route() {
    let table = open("order-statistics?preset=first-default").unwrap().raw_trials(5000);
    for column in 1..=3 {
        let sample: Vec<f64> = table.rows.iter().filter_map(|row| row[column].value).collect();
        assert_follows(&sample, |years| 1.0 - (-0.4 * years).exp());
    }
}

#[test]
fn a_mean_that_does_not_exist_gets_no_error_bar() {
    let report = finish("order-statistics?law=cauchy&rank=9&trials=100");
    assert_eq!((report.get("mean").se, report.get("mean").exact), (None, None));
}

#[test]
fn every_family_has_an_exact_mean_at_the_extremes() {
    for law in
        ["t(3)", "beta(0.2,0.5)", "gamma(0.2)", "lognormal(0,3)", "uniform", "normal(1e6,0.001)", "exp(1e6)"]
    {
        for (rank, size) in [(1, 1), (1, 1000), (500, 1000), (1000, 1000)] {
            let link = format!("order-statistics?law={law}&rank={rank}&size={size}&trials=1");
            assert!(finish(&link).get("mean").exact.is_some(), "{link}");
        }
    }
}

#[test]
fn a_rank_beyond_the_size_or_lost_in_rounding_is_refused() {
    assert!(refusal("order-statistics?law=beta(0.2,0.2)&rank=1000&size=1000").message.contains("so near 1 "));
    assert_eq!(refusal("order-statistics?rank=10").field, "rank");
}

#[test]
fn the_widest_parameters_fit_in_every_lab_that_reads_distributions() {
    for (law, mean) in [
        ("gamma(0.1,1)", 0.1),
        ("gamma(0.01,100)", 1.0),
        ("gamma(1e5,1)", 1e5),
        ("chisquare(0.1)", 0.1),
        ("beta(0.05,0.05)", 0.5),
        ("beta(0.1,0.3)", 0.25),
        ("beta(3,0.05)", 3.0 / 3.05),
        ("normal(1e12,10)", 1e12),
        ("exponential(mean=1e12)", 1e12),
    ] {
        for link in [
            format!("order-statistics?law={law}&rank=1&size=1&trials=2000"),
            format!("composition?components=1 {law}&trials=20000"),
            format!("transformations?inputs={law}&g=Y1&trials=20000"),
        ] {
            let report = finish(&link);
            assert_within_error(report.estimate("mean"), mean);
            if let Some(exact) = report.get("mean").exact {
                assert_close(exact / mean, 1.0, 1e-7);
                assert!(report.get("p_value").value.unwrap() >= REJECT_BELOW, "{link}");
            }
        }
    }
}

#[test]
fn draws_that_round_to_an_end_are_pointed_out_or_refused() {
    let rounds = |law| {
        finish(&format!("order-statistics?law={law}&rank=1&size=1&trials=1"))
            .notice_text("rounding")
            .is_some()
    };
    assert_eq!(["beta(1,0.05)", "beta(0.05,1)", "gamma(0.01)"].map(rounds), [true, false, false]);
    assert!(refusal("order-statistics?law=gamma(0.01)&rank=1&size=1000").message.contains("so near 0 "));
}

#[test]
fn a_textbooks_variance_is_offered() {
    let report = finish("order-statistics?law=N(0,4)&trials=1");
    let notice = report.notices.iter().find(|notice| notice.id == "convention").unwrap();
    assert_eq!(notice.actions[0].set, [("law", "normal(mean=0, var=4)".to_owned())]);
}
