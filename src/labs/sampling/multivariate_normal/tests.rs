use crate::engine::report::Report;
use crate::labs::testing::{finish, refusal};
use crate::testing::{assert_close, assert_within_error};

fn assert_covariance(report: &Report, [first, both, second]: [f64; 3]) {
    for (id, exact) in [("cov_1_1", first), ("cov_1_2", both), ("cov_2_2", second)] {
        assert_within_error(report.estimate(id), exact);
    }
}

#[test]
fn every_factor_gives_the_target_and_the_transposed_one_does_not() {
    for factor in ["cholesky", "eigen", "svd"] {
        assert_covariance(
            &finish(&format!("multivariate-normal?covariance=1,0.8;0.8,1&factor={factor}")),
            [1.0, 0.8, 1.0],
        );
    }
    assert_covariance(&finish("multivariate-normal?preset=transposed"), [1.64, 0.48, 0.36]);
}

#[test]
fn a_singular_matrix_gives_two_identical_components_and_a_notice() {
    let report = finish("multivariate-normal?covariance=1,1;1,1");
    assert_covariance(&report, [1.0; 3]);
    assert_close(report.get("correlation").value.unwrap(), 1.0, 1e-12);
    assert!(report.notice_text("singular").is_some());
}

#[test]
fn an_impossible_matrix_is_explained_and_its_offer_runs() {
    let report = finish("multivariate-normal?preset=impossible&trials=10");
    assert!(report.notice_text("impossible").unwrap().contains("−0.018"));
    let too_large = refusal("multivariate-normal?covariance=1,3;3,4");
    for action in [&report.notices[0].actions[0], &too_large.actions[0]] {
        let repaired = finish(&format!("multivariate-normal?trials=10&covariance={}", action.set[0].1));
        assert_eq!(repaired.notice_text("impossible"), None);
    }
}

#[test]
fn ten_variables_with_a_mean_meet_every_target() {
    let row = |i: usize| (1..=10).map(|j| i.min(j).to_string()).collect::<Vec<_>>().join(",");
    let matrix = (1..=10).map(row).collect::<Vec<_>>().join(";");
    let link = format!(
        "multivariate-normal?covariance={matrix}&mean=1,2,3,4,5,6,7,8,9,10&across=9&up=4&view=factor"
    );
    let report = finish(&link);
    assert_eq!(report.get("cov_4_10").exact, Some(4.0));
    report
        .readouts
        .iter()
        .for_each(|readout| assert_within_error(report.estimate(&readout.id), readout.exact.unwrap()));
}

#[test]
fn a_wrong_matrix_names_the_cell_and_a_wrong_mean_its_length() {
    assert!(refusal("multivariate-normal?covariance=1,0.5;0.4,1").message.contains("row 1, column 2"));
    assert!(refusal("multivariate-normal?covariance=1,0.5;0.5").message.contains("Row 2, column 2"));
    assert!(refusal("multivariate-normal?mean=1,2,3").message.contains("needs 2 numbers"));
}
