use crate::finance::{black_scholes, hedging::Hedge};
use crate::labs::prelude::*;
use crate::labs::testing::{finish, open};
use crate::testing::{assert_close, assert_within_error, reference};

fn value(report: &Report, id: &str) -> f64 {
    report.get(id).value.unwrap()
}

/// Whether `larger` exceeds `factor` times `smaller` by four standard errors, even if the errors add up.
fn clearly_exceeds(larger: Option<Estimate>, factor: f64, smaller: Option<Estimate>) -> bool {
    let (larger, smaller) = (larger.unwrap(), smaller.unwrap().affine(0.0, factor));
    larger.value - smaller.value > 4.0 * (larger.se.unwrap() + smaller.se.unwrap())
}

#[test]
fn links_give_the_reference_mean_and_deviation() {
    for case in reference("hedging_pnl") {
        let report = finish(&format!("hedging?trials=30000&{}", case.query()));
        for (id, name, error) in [("mean_pnl", "value", "std_error"), ("sd_pnl", "sd", "sd_std_error")] {
            let tolerance = 4.0 * report.get(id).se.unwrap().hypot(case.output(error));
            assert_close(value(&report, id), case.output(name), tolerance);
        }
        assert_close(
            value(&report, "premium"),
            Hedge::new(case.contract(), case.input("implied_vol")).premium(),
            0.0,
        );
    }
}

#[test]
fn every_view_counts_the_same_paths() {
    let digits = |view: &str| {
        let report = finish(&format!("hedging?trials=1100&view={view}"));
        ["mean_pnl", "sd_pnl", "loss"].map(|id| value(&report, id))
    };
    for view in ["overlay", "path", "gamma", "final", "frequency"] {
        assert_eq!(digits(view), digits("pnl"), "{view}");
    }
}

#[test]
fn the_narrated_path_is_the_one_that_is_counted() {
    let mut run = open("hedging?preset=heston&cost=0.01&kind=put").unwrap();
    run.advance_to(70);
    let counted = run.raw_trials(70).rows[69][4].value.unwrap();
    assert_eq!(run.report().unwrap().steps[3].value, super::super::pnl_figures::signed(counted, 100.0));
}

#[test]
fn quantiles_and_the_chance_of_a_loss_are_those_of_the_raw_trials() {
    let link = "hedging?preset=implied-30&trials=4000";
    let (report, raw) = (finish(link), open(link).unwrap().raw_trials(4000));
    let share_below =
        |x: f64| raw.rows.iter().filter(|row| row[4].value.unwrap() < x).count() as f64 / 4000.0;
    assert_eq!(value(&report, "loss"), share_below(0.0));
    for (id, share) in [("quantile_01", 0.01), ("quantile_05", 0.05), ("median", 0.5), ("quantile_95", 0.95)]
    {
        // A fine bin is 0.02 wide.
        let quantile = value(&report, id);
        assert!((share_below(quantile - 0.02)..=share_below(quantile + 0.02)).contains(&share), "{id}");
    }
}

#[test]
fn hedging_at_the_true_volatility_locks_in_the_markup() {
    let report = finish("hedging?preset=true-vol&trials=20000");
    let option = reference("hedging_pnl")[0].contract();
    let markup = black_scholes::price(&option, 0.4) - black_scholes::price(&option, 0.3);
    assert_within_error(report.estimate("mean_pnl"), markup / option.discount());
    assert_close(
        value(&report, "sd_pnl"),
        value(&finish("hedging?preset=implied-30&trials=20000"), "sd_pnl"),
        1e-9,
    );
}

#[test]
fn hedging_more_often_cures_neither_jumps_nor_a_wrong_volatility() {
    let ladder = |settings: &str| finish(&format!("hedging?{settings}&view=frequency&trials=6000"));
    let right = ladder("preset=implied-30");
    assert!(clearly_exceeds(right.estimate("sd_64"), 3.0, right.estimate("sd_1024")));
    for settings in ["preset=jumps", "preset=implied-20"] {
        let report = ladder(settings);
        assert!(clearly_exceeds(report.estimate("sd_1024"), 0.6, report.estimate("sd_64")), "{settings}");
    }
}

#[test]
fn trading_costs_grow_as_the_root_of_the_rebalances() {
    // Leland's estimate: the trades come to √(2/π dt) vega in value, after the first purchase.
    let option = reference("hedging_pnl")[0].contract();
    for steps in [256.0, 1024.0] {
        let report = finish(&format!("hedging?preset=implied-30&cost=0.002&steps={steps}&trials=2000"));
        let traded =
            (2.0 / std::f64::consts::PI * steps / option.maturity).sqrt() * black_scholes::vega(&option, 0.3);
        let first = black_scholes::delta(&option, 0.3) * option.spot;
        assert_within_error(report.estimate("mean_pnl"), -0.002 * (traded + first));
        assert_eq!(report.get("mean_pnl").exact, None);
    }
}

#[test]
fn the_exact_mean_holds_under_hestons_model() {
    let report = finish("hedging?preset=heston&trials=10000");
    assert_within_error(report.estimate("mean_pnl"), report.get("mean_pnl").exact.unwrap());
}

#[test]
fn a_stock_that_stands_still_brings_no_loss() {
    let report = finish("hedging?vol=0&implied_vol=0&strike=90&rate=0&dividend=0&trials=100");
    assert_eq!(value(&report, "loss"), 0.0);
    assert_close(value(&report, "mean_pnl"), 0.0, 1e-9);
}

#[test]
fn coarse_steps_and_heavy_tails_are_pointed_out() {
    assert!(finish("hedging?steps=1&rate=0.1&trials=10").notice_text("simple-interest").is_some());
    assert!(finish("hedging?vol=2&maturity=5&trials=10").notice_text("heavy-tail").is_some());
    let absorbed = "hedging?model=heston&scheme=absorb&xi=1.5&steps=4&trials=5000";
    assert!(finish(absorbed).notice_text("step-bias").is_some());
    assert!(finish("hedging?trials=10").notices.is_empty());
}
