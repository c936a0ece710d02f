use super::covariance::{Covariance, CovarianceFault, repaired};
use super::{Matrix, cholesky, nearest, spectral::Spectrum};
use crate::random::stream::Stream;
use crate::testing::{assert_close, reference};

fn three(a: f64, b: f64, c: f64) -> Matrix {
    Matrix::from_rows(&[[1.0, a, b], [a, 1.0, c], [b, c, 1.0]])
}

fn message(rows: &[[f64; 2]]) -> String {
    Covariance::new(&Matrix::from_rows(rows)).unwrap_err().to_string()
}

#[test]
fn cholesky_gives_the_worked_factor_and_its_unit_form() {
    let sigma = Matrix::from_rows(&[[4.0, 2.0, -2.0], [2.0, 10.0, 5.0], [-2.0, 5.0, 21.0]]);
    let lower = cholesky::factor(&sigma).unwrap();
    assert_eq!(lower.to_rows(), [[2.0, 0.0, 0.0], [1.0, 3.0, 0.0], [-1.0, 2.0, 4.0]]);
    let (upper, diagonal) = cholesky::unit_form(&lower);
    assert_eq!(upper.to_rows(), [[1.0, 0.5, -0.5], [0.0, 1.0, 2.0 / 3.0], [0.0, 0.0, 1.0]]);
    assert_eq!(diagonal, [4.0, 9.0, 16.0]);
}

#[test]
fn the_factor_of_brownian_motion_sums_its_increments() {
    let lower = cholesky::factor(&Matrix::from_fn(200, 200, |i, j| (i.min(j) + 1) as f64 / 365.0)).unwrap();
    let sums = Matrix::from_fn(200, 200, |i, j| if j <= i { 365f64.sqrt().recip() } else { 0.0 });
    assert_close(lower.distance(&sums), 0.0, 1e-11);
}

#[test]
fn the_transposed_factor_gives_another_covariance() {
    let factor = Covariance::new(&Matrix::from_rows(&[[1.0, 0.8], [0.8, 1.0]])).unwrap().factor();
    let wrong = Matrix::from_rows(&[[1.64, 0.48], [0.48, 0.36]]);
    assert_close(factor.transpose().times_transpose().distance(&wrong), 0.0, 1e-15);
}

#[test]
fn a_singular_matrix_stops_cholesky_but_is_valid() {
    let ones = Matrix::from_rows(&[[1.0, 1.0], [1.0, 1.0]]);
    let stop = cholesky::factor(&ones).unwrap_err();
    assert_eq!((stop.row, stop.pivot), (1, 0.0));
    let factor = Covariance::new(&ones).unwrap().factor();
    assert_close(factor.distance(&Matrix::from_rows(&[[1.0, 0.0], [1.0, 0.0]])), 0.0, 1e-7);
}

#[test]
fn every_factor_rebuilds_matrices_of_any_rank_and_any_mix_of_units() {
    let mut stream = Stream::new(1, 0);
    for case in 0..1500 {
        let n = 1 + case % 10;
        let mut root = Matrix::zeros(n, 1 + stream.bits() as usize % (n + 1));
        for i in 0..n {
            let unit = if case % 3 == 0 { (8.0 * stream.normal()).exp() } else { 1.0 };
            // Whole numbers make ties, zero variances and exact dependence common.
            (0..root.columns).for_each(|j| root[(i, j)] = unit * stream.normal().round());
        }
        let sigma = root.times_transpose();
        let valid = Covariance::new(&sigma).unwrap();
        let principal = [Spectrum::eigen, Spectrum::singular].map(|method| valid.principal_factor(method));
        for factor in principal.into_iter().chain([valid.factor()]) {
            let product = factor.times_transpose();
            for (i, j) in (0..n * n).map(|k| (k / n, k % n)) {
                assert_close(product[(i, j)], sigma[(i, j)], 1e-9 * (sigma[(i, i)] * sigma[(j, j)]).sqrt());
            }
        }
    }
}

#[test]
fn both_decompositions_find_the_axes_of_a_correlated_pair() {
    let half = 0.5f64.sqrt();
    for decompose in [Spectrum::eigen, Spectrum::singular] {
        let spectrum = decompose(&Matrix::from_rows(&[[1.0, -0.8], [-0.8, 1.0]])).unwrap();
        assert_close(spectrum.values[0], 1.8, 1e-14);
        assert_close(spectrum.least(), 0.2, 1e-14);
        assert_close(
            spectrum.vectors.distance(&Matrix::from_rows(&[[half, half], [-half, half]])),
            0.0,
            1e-14,
        );
    }
}

#[test]
fn each_fault_names_its_cell() {
    assert!(
        message(&[[1.0, 0.5], [0.4, 1.0]]).contains("row 1, column 2 is 0.5, but row 2, column 1 is 0.4")
    );
    assert!(message(&[[1.0, 0.0], [0.0, -2.0]]).contains("row 2, column 2 is -2"));
    assert!(message(&[[1.0, 2.5], [2.5, 4.0]]).contains("row 1, column 2 is 2.5"));
    assert!(message(&[[0.0, 1e-20], [1e-20, 4.0]]).contains("at most 0,"));
    assert!(message(&[[1.0, 0.0], [f64::NAN, 1.0]]).contains("row 2, column 1"));
    assert!(message(&[[1.0, 0.0]]).contains("1 × 2"));
    let fault = Covariance::of_correlations(&Matrix::from_rows(&[[1.0, 0.0], [0.0, 2.0]])).unwrap_err();
    assert_eq!(fault, CovarianceFault::DiagonalNotOne { row: 1, entry: 2.0 });
}

#[test]
fn impossible_correlations_are_refused_in_any_units_and_can_be_repaired() {
    for units in [[1.0, 1.0, 1.0], [1e-6, 1.0, 1e6]] {
        let sigma = Matrix::from_fn(3, 3, |i, j| units[i] * units[j] * three(0.7, 0.3, -0.5)[(i, j)]);
        assert!(Covariance::new(&sigma).unwrap_err().to_string().contains("eigenvalue −0.018,"));
        let mended = Covariance::new(&repaired(&sigma).unwrap()).unwrap();
        (0..3).for_each(|i| assert_eq!(mended.matrix()[(i, i)], sigma[(i, i)]));
    }
}

#[test]
fn the_nearest_correlation_matrix_matches_the_reference() {
    let matrix = |json: &serde_json::Value| {
        Matrix::from_rows(&serde_json::from_value::<Vec<Vec<f64>>>(json.clone()).unwrap())
    };
    for case in reference("nearest_correlation") {
        let found = nearest::correlation(&matrix(&case.0["inputs"]["matrix"])).unwrap();
        assert_close(found.distance(&matrix(&case.0["value"])), 0.0, case.tolerance());
    }
    let valid = three(0.5, 0.2, -0.1);
    assert_close(nearest::correlation(&valid).unwrap().distance(&valid), 0.0, 1e-14);
}

#[test]
fn any_table_of_correlations_can_be_repaired() {
    let mut stream = Stream::new(2, 0);
    for case in 0..180 {
        let n = 2 + case % 9;
        let draws: Vec<f64> = (0..n * n).map(|_| (20.0 * stream.uniform() - 10.0).round() / 10.0).collect();
        let table = Matrix::from_fn(n, n, |i, j| if i == j { 1.0 } else { draws[i.min(j) * n + i.max(j)] });
        assert!(Covariance::of_correlations(&repaired(&table).unwrap()).is_ok(), "{table:?}");
    }
}
