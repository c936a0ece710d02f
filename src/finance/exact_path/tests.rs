use super::*;
use crate::finance::black_scholes;
use crate::finance::contract::Kind;
use crate::finance::payoff::{Asian, Barrier, BarrierStyle, Bridged, Payoff, Schedule, summary};
use crate::math::lanes::Lanes;
use crate::process::gbm::Gbm;
use crate::process::path::{PathBlock, PathModel, even_times};
use crate::random::{block_stream::BlockStream, stream::Stream};
use crate::stats::{estimate::Estimate, moments::Moments};
use crate::testing::{assert_close, assert_within_error, reference};

const CALL: Contract =
    Contract { kind: Kind::Call, spot: 100.0, strike: 102.0, rate: 0.05, dividend: 0.02, maturity: 1.0 };
const PUT: Contract = Contract { kind: Kind::Put, ..CALL };
const STYLES: [(BarrierStyle, f64); 4] = [
    (BarrierStyle::UpOut, 125.0),
    (BarrierStyle::UpIn, 125.0),
    (BarrierStyle::DownOut, 85.0),
    (BarrierStyle::DownIn, 85.0),
];

/// The mean of something over 64,000 risk-neutral paths.
fn mean(option: &Contract, vol: f64, times: &[f64], of: &dyn Fn(&PathBlock) -> Lanes) -> Estimate {
    let model = Gbm::new(option.spot, option.carry(), vol, times.to_vec());
    let mut draws = BlockStream::new(&mut Stream::new(1, 0));
    let (mut paths, mut moments) = (PathBlock::default(), Moments::default());
    for _ in 0..1000 {
        model.fill(&mut draws, &mut paths);
        moments.extend(&of(&paths));
    }
    moments.mean_estimate().unwrap()
}

fn simulate(option: &Contract, vol: f64, times: &[f64], payoff: &dyn Payoff) -> Estimate {
    mean(option, vol, times, &|paths| payoff.pay(paths)).affine(0.0, option.discount())
}

fn even(option: Contract, style: BarrierStyle, level: f64, steps: usize) -> Barrier {
    Barrier { option, style, level, schedule: Schedule::even(option.maturity, steps, true) }
}

fn discrete(barrier: &Barrier, vol: f64) -> f64 {
    discrete_barrier(barrier, vol).unwrap().price
}

/// Markets and volatilities at the corners of the accepted ranges.
fn corners() -> Vec<(Contract, f64)> {
    let mut all = Vec::new();
    for maturity in [1.0 / 365.0, 30.0] {
        for vol in [0.0, 1e-9, 1e-4, 2.0] {
            for (rate, dividend) in [(-0.1, 0.3), (0.02, 0.02), (0.5, 0.0)] {
                all.push((Contract { maturity, rate, dividend, ..CALL }, vol));
            }
        }
    }
    all
}

#[test]
fn asians_match_the_reference_exactly_and_by_simulation() {
    let families = [("asian_geometric", Average::Geometric), ("asian_arithmetic", Average::Arithmetic)];
    for (family, average) in families {
        for case in reference(family) {
            let (option, vol, steps) = (case.contract(), case.input("vol"), case.steps());
            assert_close(asian(&option, vol, steps, average), case.value(), 1e-9 + case.tolerance());
            let times = even_times(option.maturity, steps);
            assert_within_error(simulate(&option, vol, &times, &Asian { option, average }), case.value());
        }
    }
}

#[test]
fn long_schedules_reach_the_published_continuous_average() {
    // Linetsky's values of the continuously averaged call with S = K = 2.
    for (rate, vol, maturity, value) in [(0.05, 0.5, 1.0, 0.2464156905), (0.18, 0.3, 1.0, 0.2183875466)] {
        let option = Contract { spot: 2.0, strike: 2.0, rate, dividend: 0.0, maturity, ..CALL };
        assert_close(asian(&option, vol, 1_000_000_000, Average::Arithmetic), value, 1e-8);
    }
}

#[test]
fn arithmetic_calls_and_puts_keep_parity_at_the_corners() {
    for (call, vol) in corners() {
        for steps in [1, 2, 30] {
            let law = AverageLaw::new(&call, vol, steps, Average::Arithmetic);
            let forwards = even_times(call.maturity, steps).into_iter().skip(1);
            let forward = forwards.map(|t| call.spot * (call.carry() * t).exp()).sum::<f64>() / steps as f64;
            let gap = law.price(&call) - law.price(&Contract { kind: Kind::Put, ..call });
            assert_close(gap / call.discount(), forward - call.strike, 1e-9 * (forward + call.strike));
        }
    }
}

#[test]
fn the_density_of_the_average_gives_its_price() {
    for (average, steps) in [(Average::Geometric, 12), (Average::Arithmetic, 12), (Average::Arithmetic, 365)]
    {
        let law = AverageLaw::new(&PUT, 0.3, steps, average);
        let midpoints = (0..1020).map(|i| (f64::from(i) + 0.5) / 10.0);
        let expected: f64 = midpoints.map(|x| PUT.payoff(x) * law.density(x) / 10.0).sum();
        assert_close(PUT.discount() * expected, law.price(&PUT), 1e-4);
    }
}

#[test]
fn barriers_match_the_reference_exactly_and_by_simulation() {
    for case in reference("barrier_up_and_out") {
        let (option, vol) = (case.contract(), case.input("vol"));
        let barrier = even(option, BarrierStyle::UpOut, case.input("barrier"), 5);
        assert_close(continuous_barrier(&barrier, vol), case.value(), 1e-10);
        let times = barrier.schedule.times().to_vec();
        assert_within_error(simulate(&option, vol, &times, &Bridged { barrier, vol }), case.value());
    }
    for case in reference("barrier_up_and_out_discrete") {
        let (option, vol) = (case.contract(), case.input("vol"));
        let barrier = even(option, BarrierStyle::UpOut, case.input("barrier"), case.steps());
        assert_close(discrete(&barrier, vol), case.value(), 1e-9);
        assert_within_error(simulate(&option, vol, barrier.schedule.times(), &barrier), case.value());
    }
}

#[test]
fn every_style_and_schedule_agrees_with_simulation() {
    let typed = Schedule::typed(1.0, &[0.1, 0.104, 0.5, 0.9]).unwrap();
    for schedule in [Schedule::even(1.0, 1, true), Schedule::even(1.0, 4, false), typed] {
        for (option, (style, level)) in [CALL, PUT].into_iter().flat_map(|option| STYLES.map(|s| (option, s)))
        {
            let barrier = Barrier { option, style, level, schedule: schedule.clone() };
            let (times, exact) = (schedule.times(), discrete_barrier(&barrier, 0.3).unwrap());
            let found = simulate(&option, 0.3, times, &barrier);
            assert_close(found.value, exact.price, found.se.map_or(1e-9, |se| 4.0 * se));
            let clear = |passed| f64::from(barrier.hit_date(passed).is_none());
            let survived = mean(&option, 0.3, times, &|paths| barrier.checks_passed(paths).map(clear));
            assert_within_error(survived, exact.survival[schedule.steps()]);

            let bridged = Bridged { barrier: barrier.clone(), vol: 0.3 };
            assert_within_error(simulate(&option, 0.3, times, &bridged), continuous_barrier(&barrier, 0.3));
            let survived = mean(&option, 0.3, times, &|paths| bridged.chance_clear(paths));
            assert_within_error(survived, continuous_survival(&barrier, 0.3, 1.0));
        }
    }
}

#[test]
fn many_checks_act_as_a_continuous_barrier_a_little_further_away() {
    // Broadie, Glasserman and Kou: a shift of 0.5826 deviations of a step removes the error of order
    // 1 / √steps. What is left is of order 1 / steps, so four times the checks leave a quarter of it.
    let [coarse, fine] = [250, 1000].map(|steps| {
        let shifted =
            even(CALL, BarrierStyle::UpOut, 125.0 * (0.5826 * 0.3 / (steps as f64).sqrt()).exp(), 1);
        discrete(&even(CALL, BarrierStyle::UpOut, 125.0, steps), 0.3) - continuous_barrier(&shifted, 0.3)
    });
    assert_eq!((coarse / fine).round(), 4.0);
}

#[test]
fn a_grid_that_would_take_too_long_is_declined() {
    assert!(discrete_barrier(&even(CALL, BarrierStyle::UpOut, 125.0, 10_000), 0.3).is_none());
    for close in [1e-9, 1e-15] {
        let schedule = Schedule::typed(1.0, &[0.5, 0.5 + close]).unwrap();
        assert!(
            discrete_barrier(&Barrier { schedule, ..even(CALL, BarrierStyle::UpOut, 125.0, 1) }, 0.3)
                .is_none()
        );
    }
}

#[test]
fn a_barrier_that_is_already_crossed_settles_only_continuous_monitoring() {
    let (out, knock_in) = (even(PUT, BarrierStyle::UpOut, 98.0, 4), even(PUT, BarrierStyle::UpIn, 98.0, 4));
    assert_eq!(continuous_barrier(&out, 0.3), 0.0);
    assert_eq!(continuous_barrier(&knock_in, 0.3), black_scholes::price(&PUT, 0.3));
    assert_within_error(simulate(&PUT, 0.3, out.schedule.times(), &out), discrete(&out, 0.3));
}

#[test]
fn with_little_or_no_volatility_the_forward_decides() {
    for vol in [0.0, 1e-9, 1e-6, 1e-4] {
        for (level, value) in [(104.0, 0.9945), (102.5, 0.0)] {
            let barrier = even(CALL, BarrierStyle::UpOut, level, 12);
            assert_close(continuous_barrier(&barrier, vol), value, 5e-5);
            assert_close(discrete(&barrier, vol), value, 5e-5);
        }
    }
}

#[test]
fn at_the_corners_in_plus_out_is_the_vanilla_and_fewer_checks_knock_out_less() {
    for (call, vol) in corners() {
        for option in [call, Contract { kind: Kind::Put, ..call }] {
            let vanilla = black_scholes::price(&option, vol);
            let slack = 1e-7 * (vanilla + option.spot);
            for (out, knock_in) in
                [(BarrierStyle::UpOut, BarrierStyle::UpIn), (BarrierStyle::DownOut, BarrierStyle::DownIn)]
            {
                for level in [1e-3, 99.0, 100.0, 101.0, 1e6] {
                    let always = continuous_barrier(&even(option, out, level, 1), vol);
                    let touched = continuous_barrier(&even(option, knock_in, level, 1), vol);
                    assert_close(always + touched, vanilla, slack);
                    let [once, often] = [1, 6].map(|steps| discrete(&even(option, out, level, steps), vol));
                    assert!(
                        always <= often + slack && often <= once + slack,
                        "{option:?} {vol} {out:?} {level}"
                    );
                }
            }
        }
    }
}

#[test]
fn spitzers_identity_gives_the_simulated_extremes() {
    for steps in [1, 12] {
        let times = even_times(1.0, steps);
        assert_within_error(mean(&CALL, 0.3, &times, &summary::high), expected_high(&CALL, 0.3, steps));
        assert_within_error(mean(&CALL, 0.3, &times, &summary::low), expected_low(&CALL, 0.3, steps));
    }
    assert_close(expected_high(&CALL, 0.0, 12), CALL.forward(), 1e-10);
    assert_close(expected_low(&CALL, 0.0, 12), CALL.spot, 1e-10);
}
