use super::*;
use crate::engine::link::Link;
use crate::finance::hedging::Hedge;
use crate::labs::registry;
use crate::labs::testing::finish;
use crate::price_file::calendar::Date;
use crate::testing::{assert_close, assert_within_error};

fn run(query: &str, file: &str) -> Result<Report, Refusal> {
    let mut link = Link::read(&format!("backtest?series=own&{query}"));
    link.keys.push(("file".into(), file.into()));
    let mut run = registry::open(&link, crate::native_clock).map_err(|mut refusals| refusals.remove(0))?;
    run.fit(&mut |_| {});
    run.advance_to(run.trials);
    run.report()
}

/// A row for each weekday, newest first, with decimal commas.
fn as_file(prices: &[f64]) -> String {
    let monday = Date::new(2024, 1, 1).unwrap().0;
    let row = |(i, price): (usize, &f64)| format!("{};{price}\n", Date(monday + (i / 5 * 7 + i % 5) as i32));
    format!(
        "Datum;Schluss\n{}",
        prices.iter().enumerate().rev().map(row).collect::<String>().replace('.', ",")
    )
}

fn gbm_paths(spot: f64, times: &[f64], seed: u64) -> PathBlock {
    let mut paths = PathBlock::default();
    Gbm::new(spot, 0.0, 0.3, times.to_vec())
        .fill(&mut BlockStream::new(&mut Stream::new(seed, 0)), &mut paths);
    paths
}

#[test]
fn a_simulated_path_as_a_file_gives_the_kernels_pnl() {
    let times = even_times(0.5, 126);
    for (lane, kind, spot) in [(0, Kind::Call, 100.0), (1, Kind::Put, 100.0), (2, Kind::Call, 40.0)] {
        let option = Contract { kind, spot, strike: 1.05 * spot, rate: 0.03, dividend: 0.01, maturity: 0.5 };
        let paths = gbm_paths(spot, &times, 1);
        let kernel = BlockHedge::new(Hedge::new(option, 0.2), &times, 1).pnl(&paths)[lane];
        let kind = if kind == Kind::Put { "put" } else { "call" };
        let query =
            format!("steps=126&implied=fixed&implied_vol=0.2&strike=105&rate=0.03&dividend=0.01&kind={kind}");
        let report = run(&query, &as_file(&paths.path(lane))).unwrap();
        for id in ["pnl", "mean_pnl"] {
            assert_close(report.get(id).value.unwrap() * spot / 100.0, kernel, 1e-7 * spot);
        }
    }
}

#[test]
fn the_samples_carry_their_credit_and_the_franc_its_jump() {
    let report = finish("backtest");
    assert!(report.notice_text("credit").unwrap().contains("European Central Bank"));
    let value = |id| report.get(id).value.unwrap();
    assert_eq!([value("rows"), value("first_price"), value("last_price")], [511.0, 1.2307, 1.0835]);
    assert!(value("worst_pnl") < -10.0 * value("gbm_sd"));
    assert_within_error(report.estimate("gbm_mean"), report.get("gbm_mean").exact.unwrap());
}

#[test]
fn a_trailing_volatility_knows_nothing_after_the_sale() {
    let query = "implied=trailing&lookback=2&steps=2&window=chosen&position=0";
    let sold = |prices: &[f64]| run(query, &as_file(prices)).unwrap().get("sold_vol").value.unwrap();
    let expected = 1.1f64.ln() * (2.0 * 252f64).sqrt();
    assert_close(sold(&[100.0, 110.0, 100.0, 101.0, 102.0]), expected, 1e-12);
    assert_close(sold(&[100.0, 110.0, 100.0, 60.0, 90.0]), expected, 1e-12);
}

#[test]
fn the_error_of_the_mean_allows_for_the_overlap() {
    let (steps, times) = (10, even_times(600.0 / 252.0, 600));
    let option = Contract {
        kind: Kind::Call,
        spot: START,
        strike: START,
        rate: 0.0,
        dividend: 0.0,
        maturity: 10.0 / 252.0,
    };
    let (mut means, mut errors, mut naive) = (Moments::default(), Moments::default(), Moments::default());
    let paths = gbm_paths(START, &times, 2);
    for lane in 0..crate::math::lanes::LANES {
        let (prices, times) = (paths.path(lane), even_times(option.maturity, steps));
        let windows = Windows {
            prices,
            log_returns: Vec::new(),
            periods_a_year: 252.0,
            times,
            option,
            implied: Implied::Fixed(0.3),
        };
        let pnls: Vec<f64> = (0..windows.count()).map(|window| windows.ledger(window).pnl()).collect();
        let mean = windows.mean(&pnls).unwrap();
        means.add(mean.value);
        errors.add(mean.se.unwrap());
        naive.add(Moments::of(&pnls).mean_estimate().unwrap().se.unwrap());
    }
    assert_within_error(means.deviation_estimate(), errors.mean().unwrap());
    assert!(means.deviation().unwrap() > 1.5 * naive.mean().unwrap());
}

#[test]
fn a_question_offers_its_answers_and_a_bad_file_is_blamed() {
    let file = "Date,Close\n01/02/2024,10\n01/03/2024,11\n01/04/2024,12";
    let question = run("", file).err().unwrap();
    let labels: Vec<&str> = question.actions.iter().map(|action| action.label.as_str()).collect();
    assert_eq!((question.field, labels), ("date_order", vec!["Day first", "Month first"]));
    assert!(run("date_order=dmy", file).unwrap().notice_text("reading").unwrap().contains("monthly"));
    assert_eq!(run("", "no prices here").err().unwrap().field, "file");
}

#[test]
fn what_differs_from_the_settings_is_told() {
    let report = run("column=Gone&reversed=1", "Open,Close\n1,10\n5,null\n2,11\n7,12").unwrap();
    assert_eq!(report.get("first_price").value, Some(12.0));
    for (id, words) in [
        ("choice", "“Close” is shown"),
        ("undated", "newest first"),
        ("skipped", "line 3"),
        ("shortened", "2 steps"),
    ] {
        assert!(report.notice_text(id).unwrap().contains(words), "{id}");
    }
}

#[test]
fn flat_and_wild_prices_give_finite_results() {
    for file in ["5\n5\n5\n5\n5", "1e-15\n1e15\n1e-15\n1e15\n1", "1\n9\n1\n9\n1"] {
        for query in ["", "implied=trailing&view=detail", "view=file&rate=-0.5&kind=put"] {
            let report = run(query, file).unwrap();
            assert!(report.get("pnl").value.is_some() && report.get("realised_vol").value.is_some());
        }
    }
}

#[test]
fn the_narration_speaks_of_the_window_on_show() {
    for (query, at_first, at_last) in [
        ("view=detail&window=worst", "2024-01-04", "2024-01-04"),
        ("view=detail&window=best", "2024-01-01", "2024-01-01"),
        ("view=detail&window=chosen&position=0.5", "2024-01-03", "2024-01-03"),
        ("view=detail&window=latest", "2024-01-01", "2024-01-05"),
        ("view=windows&window=worst", "2024-01-01", "2024-01-05"),
    ] {
        for (trials, sale) in [(1, at_first), (5, at_last)] {
            let file = as_file(&[100.0, 100.0, 101.0, 103.0, 80.0, 81.0]);
            let report = run(&format!("steps=1&trials={trials}&{query}"), &file).unwrap();
            let told = |line| report.steps.iter().find(|step| step.line == line).unwrap().value.as_str();
            assert_eq!(told("start"), sale, "{query}");
            if query.contains("detail") {
                assert_eq!(told("pnl"), format::fixed(report.get("pnl").value.unwrap(), 3), "{query}");
            }
        }
    }
}
