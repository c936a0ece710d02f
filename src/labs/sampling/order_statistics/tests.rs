use crate::labs::testing::{finish, open, refusal};
use crate::stats::goodness::assert_follows;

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
