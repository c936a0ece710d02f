use crate::labs::testing::finish;
use crate::testing::{assert_close, assert_within_error, reference};

#[test]
fn both_averages_meet_the_reference() {
    for average in ["arithmetic", "geometric"] {
        for case in reference(&format!("asian_{average}")) {
            let report = finish(&format!("asian?trials=10000&average={average}&{}", case.query()));
            assert_close(report.get("price").exact.unwrap(), case.value(), 1e-8);
            assert_within_error(report.estimate("price"), case.value());
        }
    }
}

#[test]
fn every_cell_of_the_table_meets_the_reference() {
    let table = finish("asian?view=dates&trials=20000").figures[1].data();
    for (column, family) in [(1, "asian_arithmetic"), (3, "asian_geometric")] {
        for (row, case) in table.rows.iter().zip(reference(family)) {
            assert_eq!(row[0].value, Some(case.steps() as f64));
            assert_close(row[column + 1].value.unwrap(), case.value(), 1e-8);
            // No payoff here deviates by more than the European's 4.1.
            assert_close(row[column].value.unwrap(), case.value(), 4.0 * 4.1 / 20_000f64.sqrt());
        }
    }
}

#[test]
fn the_geometric_control_gives_the_known_error() {
    let report = finish("asian?preset=monthly&method=control&trials=20000");
    assert_within_error(report.estimate("price"), 3.6791);
    assert_close(10.0 * report.get("price").se.unwrap(), 0.0159, 0.001);
}
