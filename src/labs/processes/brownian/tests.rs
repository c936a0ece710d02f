use crate::labs::testing::{finish, open, refusal};
use crate::math::normal;
use crate::stats::goodness::assert_follows;
use crate::testing::{assert_close, assert_within_error};

fn positions(query: &str) -> Vec<f64> {
    let table = open(&format!("brownian?{query}")).unwrap().raw_trials(5000);
    table.rows.iter().map(|row| row[2].value.unwrap()).collect()
}

#[test]
fn every_construction_gives_the_normal_law_and_the_covariance_on_an_uneven_grid() {
    for construction in ["increments", "bridge", "cholesky"] {
        let query =
            format!("construction={construction}&grid=typed&dates=0.1,0.15,2,2.25,9&time=2.2&drift=-1&vol=2");
        assert_follows(&positions(&query), |x| normal::cdf((x + 2.25) / 3.0));
        assert_within_error(finish(&format!("brownian?{query}")).estimate("covariance"), 9.0);
    }
}

#[test]
fn cholesky_gives_the_very_paths_that_increments_give() {
    for (factored, stepped) in
        positions("construction=cholesky").into_iter().zip(positions("construction=increments"))
    {
        assert_close(factored, stepped, 1e-12);
    }
}

#[test]
fn squared_moves_settle_while_the_distance_grows() {
    let report = finish("brownian?view=variation&drift=0&vol=2&steps=200&trials=4000");
    assert_within_error(report.estimate("quadratic_variation"), 4.0);
    assert_within_error(report.estimate("variation_deviation"), 0.4);
    assert_within_error(report.estimate("length"), 40.0 / std::f64::consts::PI.sqrt());
}

#[test]
fn the_second_motion_has_the_chosen_correlation() {
    assert_within_error(finish("brownian?view=plane&rho=-0.4&steps=4").estimate("correlation"), -0.4);
}

#[test]
fn bad_grids_are_refused_by_name() {
    assert_eq!(refusal("brownian?grid=typed&dates=0.1,0.5,0.5").message, "Date 3 must come after date 2.");
    assert_eq!(refusal("brownian?grid=typed&dates=").field, "dates");
    assert!(refusal("brownian?construction=cholesky&steps=513").message.contains("limit is 512"));
}
