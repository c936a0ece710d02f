use super::*;
use crate::math::lanes::{LANES, Lanes};
use crate::process::model::heston::{Heston, Scheme};
use crate::process::model::heston_paths::{HestonState, HestonStep};
use crate::random::{block_stream::BlockStream, stream::Stream};
use crate::stats::moments::Moments;
use crate::testing::assert_close;

fn model(kappa: f64, xi: f64, rho: f64) -> Heston {
    Heston { v0: 0.04, kappa, theta: 0.04, xi, rho, scheme: Scheme::Qe, substeps: 1 }
}

/// Walks a block of paths, and shows `each` the lane, the variance and draws of every step, and its outcome.
fn walk(
    (model, dt, steps): (Heston, f64, usize),
    draws: &mut BlockStream,
    mut each: impl FnMut(usize, f64, [f64; 3], (f64, f64)),
) -> HestonState {
    let (step, mut state) = (HestonStep::new(model, 0.0, dt), HestonState::new(1.0, model.v0));
    for _ in 0..steps {
        let (variance, log_price) = (state.variance, state.log_price);
        step.advance(draws, &mut state);
        for lane in 0..LANES {
            let drawn = [state.z_variance[lane], state.z_price[lane], state.uniform[lane]];
            each(
                lane,
                variance[lane],
                drawn,
                (state.variance[lane], state.log_price[lane] - log_price[lane]),
            );
        }
    }
    state
}

#[test]
fn the_plain_step_is_andersens() {
    let mut draws = BlockStream::new(&mut Stream::new(1, 0));
    for (xi, rho) in [(0.3, -0.7), (1.0, -0.9), (1.0, 0.9), (4.0, -0.2)] {
        for dt in [1.0 / 252.0, 0.032, 0.04, 1.0] {
            let (model, step) = (model(0.5, xi, rho), QeStep::new(model(0.5, xi, rho), 0.0, dt));
            walk((model, dt, 30), &mut draws, |_, v, drawn, _| {
                let (found, expected) = (step.plain(v, drawn), andersens_step(model, dt, v, drawn));
                assert_close(found.0, expected.0, 1e-10);
                assert_close(found.1, expected.1, 1e-10);
            });
        }
    }
}

#[test]
fn single_precision_leaves_a_bias_far_below_the_error_of_a_billion_paths() {
    let mut draws = BlockStream::new(&mut Stream::new(1, 0));
    // A stock; far from Feller; the longest steps of either sign; the least noise, low and high; the most steps.
    for (model, dt, steps) in [
        (model(2.0, 0.3, -0.7), 1.0 / 252.0, 252),
        (model(0.5, 1.0, -0.9), 1.0 / 52.0, 52),
        (model(0.5, 1.0, -0.9), 0.032, 300),
        (model(0.5, 1.0, 0.9), 0.032, 30),
        (model(2.0, 0.097, -0.7), 1.0 / 252.0, 252),
        (Heston { v0: 9.0, theta: 9.0, ..model(50.0, 1.6, -0.7) }, 1.0 / 252.0, 252),
        (model(0.0, 0.16, -1.0), 30.0 / 20_000.0, 20_000),
    ] {
        let step = QeStep::new(model, 0.0, dt);
        assert!(step.tuned.is_some());
        // Of the variance and of the log price: their final values, and each path's sum of errors.
        let (mut finals, mut errors) = ([Moments::default(); 2], [Moments::default(); 2]);
        for _ in 0..(20_000 / steps).max(8) {
            let mut sums: [Lanes; 2] = [[0.0; LANES]; 2];
            let state = walk((model, dt, steps), &mut draws, |lane, v, drawn, (next, moved)| {
                // At the switch rounding may pick the other law, which has the same mean and variance.
                let (mean, deviation, _) = step.matched(v);
                if ((deviation / mean).powi(2) - PSI_CRITICAL).abs() > 1e-5 {
                    let plain = step.plain(v, drawn);
                    assert_close(next, plain.0, 1e-6 * (1.0 + v));
                    assert_close(moved, plain.1, 2e-6 * (1.0 + v));
                    // An error in the variance fades as the variance reverts.
                    sums[0][lane] = step.m[1] * sums[0][lane] + (next - plain.0);
                    sums[1][lane] += moved - plain.1;
                }
            });
            for (index, values) in [state.variance, state.log_price].iter().enumerate() {
                finals[index].extend(values);
                errors[index].extend(&sums[index]);
            }
        }
        for (finals, errors) in finals.iter().zip(errors) {
            let (bias, least_error) =
                (errors.mean_estimate().unwrap(), finals.deviation().unwrap() / 1e9f64.sqrt());
            let share = (bias.value.abs() + 4.0 * bias.se.unwrap()) / least_error;
            assert!(share < 0.1, "{share} of the error, for {model:?}");
        }
    }
}

#[test]
fn a_variance_that_dies_out_stays_dead() {
    let fading = Heston { v0: 1e-30, theta: 0.0, ..model(50.0, 1.0, -0.5) };
    let state = walk((fading, 0.01, 200), &mut BlockStream::new(&mut Stream::new(1, 0)), |_, _, _, _| {});
    assert_eq!(state.variance, [0.0; LANES]);
    state.log_price.iter().for_each(|&log_price| assert_close(log_price, 0.0, 1e-12));
}
