use crate::labs::testing::{finish, open};
use crate::math::normal;
use crate::stats::goodness::assert_follows;
use crate::testing::{assert_close, assert_within_error};

#[test]
fn one_step_and_many_give_the_same_normal_log_return() {
    let rows = open("gbm?view=periods").unwrap().raw_trials(5000).rows;
    for column in [2, 3] {
        let returns: Vec<f64> = rows.iter().filter_map(|row| row[column].value).collect();
        assert_follows(&returns, |x| normal::cdf((x - 0.11) / 0.4243));
    }
}

#[test]
fn the_measured_orders_are_a_half_and_one() {
    let report = finish("gbm?view=schemes&trials=10000&steps=4");
    for (id, order) in [("euler_order", 0.5), ("milstein_order", 1.0)] {
        let exact = report.get(id).exact.unwrap();
        assert_within_error(report.estimate(id), exact);
        assert_close(exact, order, 0.02);
    }
}

#[test]
fn without_the_correction_the_price_grows_faster_and_the_page_says_so() {
    let report = finish("gbm?ito=0&trials=10000&steps=2");
    assert_within_error(report.estimate("mean"), 100.0 * 0.29f64.exp());
    assert!(report.notice_text("log-drift").unwrap().contains("14.5%"));
}

#[test]
fn a_mean_that_rests_on_rare_paths_is_noticed() {
    assert!(finish("gbm?vol=2&maturity=30&trials=1000").notice_text("heavy-tail").is_some());
}

#[test]
fn a_certain_price_is_its_own_median() {
    let median = finish("gbm?vol=0&drift=0&trials=1000").estimate("median").unwrap();
    assert_eq!((median.value, median.se), (100.0, None));
}
