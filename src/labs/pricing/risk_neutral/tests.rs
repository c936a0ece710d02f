use crate::figure::Body;
use crate::labs::testing::{finish, open, refusal};
use crate::stats::goodness::assert_counts_follow;
use crate::testing::{assert_close, assert_within_error, reference};

#[test]
fn both_kinds_of_probability_give_every_price_of_the_reference() {
    for case in reference("binomial_forward_tree") {
        for view in ["wheel", "true"] {
            let report = finish(&format!("risk-neutral?view={view}&trials=40000&{}", case.query()));
            assert_within_error(report.estimate("price"), case.value());
            assert_close(report.get("price").exact.unwrap(), case.value(), 1e-12);
            assert_close(report.get("p_star").value.unwrap(), case.output("p_star"), 1e-15);
        }
    }
}

#[test]
fn the_wheel_lands_on_each_node_with_its_binomial_chance() {
    let mut counts = [0; 4];
    for row in open("risk-neutral").unwrap().raw_trials(20_000).rows {
        counts[row[1].value.unwrap() as usize] += 1;
    }
    let (p, q) = (0.456_806_66, 0.543_193_34);
    assert_counts_follow(&counts, &[q * q * q, 3.0 * p * q * q, 3.0 * p * p * q, p * p * p]);
}

#[test]
fn the_table_of_all_paths_adds_up_to_the_price() {
    let report = finish("risk-neutral?preset=true&trials=1");
    let Body::Table(table) = &report.figures[1].body else { panic!("not a table") };
    let total: f64 = table.rows.iter().map(|row| row[1].value.unwrap() * row[4].value.unwrap()).sum();
    assert_close(total, 7.073_853_261, 1e-9);
    assert_eq!([&table.rows[0][2].text, &table.rows[7][2].text], ["35.7, 32.3, 26.9", "35.7, 49.5, –"]);
}

#[test]
fn the_stocks_own_rate_gives_the_wrong_price_and_the_options_own_the_right_one() {
    let report = finish("risk-neutral?preset=one-rate");
    assert!(report.estimate("one_rate_price").unwrap().interval().unwrap().0 > 8.0);
    let rate = report.get("single_rate").value.unwrap();
    let report = finish(&format!("risk-neutral?preset=one-rate&discount_rate={rate}"));
    assert_within_error(report.estimate("one_rate_price"), 7.073_853);
}

#[test]
fn a_drift_outside_the_tree_is_refused_only_where_it_is_used() {
    let refusal = refusal("risk-neutral?view=true&drift=0.9");
    assert!(refusal.field == "drift" && refusal.message.contains("−43.96% and 59.96%"), "{refusal:?}");
    assert!(open("risk-neutral?drift=0.9").is_ok());
}
