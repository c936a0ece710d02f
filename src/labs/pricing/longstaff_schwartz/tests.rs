use crate::engine::{link::Link, report::Report};
use crate::figure::Body;
use crate::labs::registry;
use crate::labs::testing::{finish, open, refusal};
use crate::testing::{assert_close, reference};

fn run(keys: &str) -> Report {
    finish(&format!("longstaff-schwartz?{keys}"))
}

fn column(report: &Report, figure: usize, column: usize) -> Vec<&str> {
    let Body::Table(table) = &report.figures[figure].body else { panic!("not a table") };
    table.rows.iter().map(|row| row[column].text.as_str()).collect()
}

#[test]
fn all_twenty_puts_are_within_the_error_and_half_a_percent_at_the_default_settings() {
    for case in reference("bermudan_put") {
        let report = run(&format!("trials=30000&{}", case.query()));
        let (price, exact) = (report.estimate("price").unwrap(), case.value());
        let error = 4.0 * price.se.unwrap();
        assert!((0.995 * exact - error..exact + error).contains(&price.value), "{case:?}: {price:?}");
        assert_close(report.get("price").exact.unwrap(), exact, case.tolerance());
        assert!(report.notice_text("poor-rule").is_none());
    }
}

#[test]
fn the_eight_paths_are_worked_one_date_at_a_time() {
    let year_two = run("preset=eight-paths&trials=2");
    assert_eq!(column(&year_two, 2, 1)[1], "−1.070 + 2.983 S − 1.814 S²");
    assert_eq!(
        column(&year_two, 0, 5),
        ["hold", "out", "hold", "exercise", "out", "exercise", "exercise", "out"]
    );
    let report = run("preset=eight-paths");
    assert_close(report.get("price").value.unwrap(), 0.1144, 5e-5);
    assert_close(report.get("european").value.unwrap(), 0.0564, 5e-5);
    assert_eq!(column(&report, 0, 6)[2..4], ["0.07,\u{a0}date\u{a0}3", "0.17,\u{a0}date\u{a0}1"]);
}

#[test]
fn the_backward_view_ends_at_the_in_sample_value() {
    assert_eq!(run("view=backward").estimate("in_sample"), run("trials=1").estimate("in_sample"));
}

#[test]
fn a_put_that_never_comes_into_the_money_says_so() {
    let report = run("spot=100&strike=20&trials=2000");
    assert!(report.notice_text("few-in-the-money").unwrap().starts_with("On 49 dates no fitting path"));
    assert_eq!(report.get("price").se, None);
    assert!(report.get("price").printed().footnote.contains("paid"));
}

#[test]
fn overfitting_flatters_the_fitting_paths_and_is_noticed_on_fresh_ones() {
    let report = run("preset=overfit");
    assert!(report.get("in_sample").value > report.get("lattice").value);
    assert!(report.notice_text("poor-rule").is_some());
}

#[test]
fn a_large_fit_tells_its_progress_and_gives_a_small_result() {
    let mut run =
        registry::open(&Link::read("longstaff-schwartz?paths=100000"), crate::native_clock).ok().unwrap();
    let mut shares = Vec::new();
    let fitted = run.fit(&mut |share| shares.push(share));
    assert!(shares.len() == 50 && shares.is_sorted() && shares[49] == 1.0);
    assert!(fitted.0.len() < 250_000);
}

#[test]
fn what_would_not_fit_is_refused_with_the_limit() {
    for (keys, field, limit) in [
        ("paths=2000000", "paths", "1,000,000"),
        ("paths=1000000&steps=250", "paths", "400,000 paths"),
        ("trials=1e9", "trials", "200,000,000 paths"),
        ("steps=5000", "steps", "1,000"),
        ("source=table&table=1,2;0,1", "table", "Row 2, column 1"),
    ] {
        let refusal = refusal(&format!("longstaff-schwartz?{keys}"));
        assert!(refusal.field == field && refusal.message.contains(limit), "{refusal:?}");
    }
    assert!(open("longstaff-schwartz?source=table&paths=1000000&steps=250").is_ok());
}
