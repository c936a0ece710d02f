use super::*;
use crate::finance::contract::Kind;
use crate::math::lanes::LANES;
use crate::process::path::even_times;
use crate::testing::assert_close;

const CALL: Contract =
    Contract { kind: Kind::Call, spot: 100.0, strike: 90.0, rate: 0.05, dividend: 0.0, maturity: 1.0 };

/// A block whose every path starts at 100 and goes through these prices.
fn block(prices: &[f64]) -> PathBlock {
    let mut paths = PathBlock::default();
    let rows = paths.start(100.0, &even_times(1.0, prices.len()));
    for (row, price) in rows[1..].iter_mut().zip(prices) {
        *row = [price.ln(); LANES];
    }
    paths
}

fn barrier(style: BarrierStyle, level: f64, steps: usize, watch_expiry: bool) -> Barrier {
    Barrier { option: CALL, style, level, schedule: Schedule::even(1.0, steps, watch_expiry) }
}

#[track_caller]
fn assert_pays(payoff: &dyn Payoff, prices: &[f64], expected: f64) {
    payoff.pay(&block(prices)).iter().for_each(|&paid| assert_close(paid, expected, 1e-9));
}

#[test]
fn averages_leave_out_time_0_and_extremes_include_it() {
    assert_pays(&European(CALL), &[121.0, 144.0], 54.0);
    assert_pays(&Asian { option: CALL, average: Average::Arithmetic }, &[121.0, 144.0], 42.5);
    assert_pays(&Asian { option: CALL, average: Average::Geometric }, &[121.0, 144.0], 42.0);
    assert_close(summary::high(&block(&[144.0, 121.0]))[0], 144.0, 1e-9);
    assert_close(summary::low(&block(&[144.0, 121.0]))[0], 100.0, 1e-9);
}

#[test]
fn a_stride_skips_dates_and_a_running_average_ends_at_the_average() {
    let prices = [90.0, 121.0, 130.0, 144.0];
    for (average, every_second) in [(Average::Arithmetic, 132.5), (Average::Geometric, 132.0)] {
        assert_close(average.of_every(2, &block(&prices))[0], every_second, 1e-9);
        assert_close(average.running(&prices)[3], average.of(&block(&prices))[0], 1e-9);
    }
}

#[test]
fn a_touch_knocks_out_or_in_and_a_dead_path_needs_no_more_steps() {
    let prices = [95.0, 120.0, 80.0, 110.0];
    for (style, level, paid, steps) in [
        (BarrierStyle::UpOut, 120.0, 0.0, 2),
        (BarrierStyle::UpOut, 121.0, 20.0, 4),
        (BarrierStyle::UpIn, 120.0, 20.0, 4),
        (BarrierStyle::UpIn, 121.0, 0.0, 4),
        (BarrierStyle::DownOut, 80.0, 0.0, 3),
        (BarrierStyle::DownOut, 79.0, 20.0, 4),
        (BarrierStyle::DownIn, 80.0, 20.0, 4),
    ] {
        let option = barrier(style, level, 4, true);
        assert_pays(&option, &prices, paid);
        assert_eq!(option.steps_needed(option.checks_passed(&block(&prices))[0]), steps);
    }
}

#[test]
fn expiry_is_a_check_only_if_it_is_watched() {
    assert_pays(&barrier(BarrierStyle::UpOut, 120.0, 2, true), &[110.0, 130.0], 0.0);
    assert_pays(&barrier(BarrierStyle::UpOut, 120.0, 2, false), &[110.0, 130.0], 40.0);
    assert_pays(&barrier(BarrierStyle::UpOut, 120.0, 1, false), &[130.0], 40.0);
    assert_eq!(Schedule::typed(1.0, &[0.5]), Ok(Schedule::even(1.0, 2, false)));
    assert_eq!(Schedule::typed(1.0, &[0.5, 1.0]), Ok(Schedule::even(1.0, 2, true)));
}

#[test]
fn typed_dates_out_of_place_are_named() {
    let refusal = |dates: &[f64]| Schedule::typed(1.0, dates).unwrap_err();
    assert_eq!(refusal(&[0.0]), "Date 1 (0) must come after time 0.");
    assert_eq!(refusal(&[0.5, 0.5]), "Date 2 (0.5) must come after date 1 (0.5).");
    assert_eq!(refusal(&[0.5, 2.0]), "Date 2 (2) is after the maturity, 1.");
}

#[test]
fn the_bridge_weighs_a_path_by_its_chance_of_staying_clear() {
    let bridged = |level, vol| Bridged { barrier: barrier(BarrierStyle::UpOut, level, 1, true), vol };
    let touch = (-2.0 * 1.2f64.ln() * (120.0f64 / 110.0).ln() / 0.09).exp();
    assert_pays(&bridged(120.0, 0.3), &[110.0], 20.0 * (1.0 - touch));
    assert_pays(&bridged(120.0, 0.0), &[110.0], 20.0);
    assert_pays(&bridged(105.0, 0.0), &[110.0], 0.0);
    assert_pays(&bridged(99.0, 0.3), &[95.0], 0.0);
}

#[test]
fn a_typed_payoff_reads_each_summary_and_constant() {
    let values = [121.0, 132.5, 132.0, 144.0, 100.0, 100.0, 90.0];
    for (name, value) in VARIABLES.into_iter().zip(values) {
        assert_pays(&Typed::new(name, 100.0, 90.0).unwrap(), &[144.0, 121.0], value);
    }
    assert_eq!(Typed::new("S0 - low + K", 100.0, 90.0).unwrap().used(), [Summary::Low]);
}

#[test]
fn a_typed_payoff_with_no_value_names_the_path() {
    let paths = block(&[144.0, 80.0]);
    let fault = |text| {
        let typed = Typed::new(text, 100.0, 90.0).unwrap();
        assert!(Typed::without_faults(typed.pay(&paths))[0].is_finite());
        typed.fault(&paths, 0, typed.pay(&paths)[0])
    };
    assert_eq!(
        fault("ln(S - K) + high").unwrap(),
        "The payoff is undefined on a path with S = 80, high = 144."
    );
    assert_eq!(fault("1/0").unwrap(), "The payoff is infinite, or too large to count, on every path.");
    assert!(fault("S^100").is_some());
    assert_eq!(fault("if(S > K, ln(S - K), 0)"), None);
}

#[test]
fn every_lane_has_its_own_checks_and_geometric_mean() {
    let (mut paths, mut stream) = (PathBlock::default(), crate::random::stream::Stream::new(1, 0));
    for row in &mut paths.start(100.0, &even_times(1.0, 20))[1..] {
        *row = std::array::from_fn(|_| 100f64.ln() + 0.1 * stream.normal());
    }
    let passed = |style, level| barrier(style, level, 20, true).checks_passed(&paths);
    let (up, down) = (passed(BarrierStyle::UpOut, 115.0), passed(BarrierStyle::DownIn, 85.0));
    for (lane, mean) in Average::Geometric.of(&paths).into_iter().enumerate() {
        let prices = &paths.path(lane)[1..];
        assert_eq!(up[lane], prices.iter().take_while(|&&price| price < 115.0).count() as f64);
        assert_eq!(down[lane], prices.iter().take_while(|&&price| price > 85.0).count() as f64);
        assert_close(mean, Average::Geometric.running(prices)[19], 1e-9);
    }
}
