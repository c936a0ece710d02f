use std::f64::consts::TAU;

use super::*;
use crate::math::normal;
use crate::random::stream::Stream;
use crate::testing::assert_close;

/// Calls `check(x, f(x))` at 64,000 points `place(u)`, for uniform u.
fn sweep(f: impl Fn(&Lanes) -> Lanes, place: impl Fn(f64) -> f64, check: impl Fn(f64, f64)) {
    let mut stream = Stream::new(1, 0);
    for _ in 0..1000 {
        let x = std::array::from_fn(|_| place(stream.uniform()));
        x.into_iter().zip(f(&x)).for_each(|(x, y)| check(x, y));
    }
}

/// Each extreme gives exactly what `scalar` gives, in either half of a pair, and leaves other lanes alone.
fn assert_extremes(f: fn(&Lanes) -> Lanes, scalar: fn(f64) -> f64, extremes: &[f64]) {
    let usual = f(&[0.01; LANES])[0];
    for &extreme in extremes {
        for lane in [0, LANES - 1] {
            let mut x = [0.01; LANES];
            x[lane] = extreme;
            let (y, expected) = (f(&x), scalar(extreme));
            assert!(
                y[lane] == expected || (y[lane].is_nan() && expected.is_nan()),
                "at {extreme}: {}",
                y[lane]
            );
            assert_eq!(y.iter().filter(|&&y| y == usual).count(), LANES - 1);
        }
    }
}

#[test]
fn exp_keeps_its_bound() {
    for reach in [1e-9, 1.0, 20.0, 709.0] {
        sweep(exp, |u| reach * (2.0 * u - 1.0), |x, y| assert_close(y / x.exp(), 1.0, 2e-15));
    }
    let extremes = [0.0, 709.7, 710.0, -720.0, -746.0, 1e300, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
    assert_extremes(exp, libm::exp, &extremes);
}

#[test]
fn following_an_exponential_keeps_its_bound_for_small_and_large_steps() {
    let follow = |to: &Lanes| {
        let mut values = [3f64.exp(); LANES];
        follow_exp(&mut values, &[3.0; LANES], to, |_, old| assert_eq!(old.to_array(), [3f64.exp(); 2]));
        values
    };
    for reach in [0.01, 0.125, 0.126, 0.2, 100.0] {
        sweep(follow, |u| 3.0 + reach * (2.0 * u - 1.0), |x, y| assert_close(y / x.exp(), 1.0, 5e-12));
    }
}

#[test]
fn a_sum_of_exponentials_is_the_plain_one_for_any_length_stride_and_size_of_step() {
    let mut stream = Stream::new(1, 0);
    for deviation in [0.01, 0.04, 1.0] {
        let mut rows = vec![[3.0; LANES]];
        for steps in 1..40 {
            rows.push(rows[steps - 1].map(|x| x + deviation * stream.normal()));
            for stride in 1..=steps.min(3) {
                for (lane, sum) in sum_exp(&rows, stride).into_iter().enumerate() {
                    let plain: f64 = rows.iter().step_by(stride).skip(1).map(|row| row[lane].exp()).sum();
                    assert_close(sum / plain, 1.0, 5e-12 * steps as f64);
                }
            }
        }
    }
}

#[test]
fn ln_keeps_its_bound() {
    for reach in [1e-9, 1.0, 20.0, 709.0] {
        sweep(ln, |u| (reach * (2.0 * u - 1.0)).exp(), |x, y| assert_close(y, x.ln(), 1e-15 * y.abs()));
    }
    assert_extremes(ln, libm::log, &[1.0, 0.0, -0.0, 5e-324, 1e-310, -1.0, f64::INFINITY, f64::NAN]);
}

#[test]
fn sine_and_cosine_keep_their_bound() {
    // Whole turns come off first, or the rounding of 2πu would spoil the reference.
    let angle = |u: f64| TAU * (u - u.round());
    for reach in [1.0, -3.0, 1e9] {
        sweep(|u| sin_cos_turns(u).0, |u| reach * u, |u, y| assert_close(y, angle(u).sin(), 1e-15));
        sweep(|u| sin_cos_turns(u).1, |u| reach * u, |u, y| assert_close(y, angle(u).cos(), 1e-15));
    }
    let (sines, cosines) = sin_cos_turns(&std::array::from_fn(|lane| lane as f64 / 4.0));
    assert_eq!(
        (&sines[..5], &cosines[..5]),
        (&[0.0, 1.0, 0.0, -1.0, 0.0][..], &[1.0, 0.0, -1.0, 0.0, 1.0][..])
    );
}

#[test]
fn the_normal_cdf_keeps_its_bounds() {
    let cdf = |x: &Lanes| {
        let mut p = [0.0; LANES];
        normal_cdf_into(&mut p, x, 0.0, 1.0);
        p
    };
    sweep(cdf, |u| 15.9 * u - 7.95, |x, y| assert_close(y, normal::cdf(x), (1e-6 * y).min(1e-10)));
    sweep(cdf, |u| 100.0 * u - 50.0, |x, y| assert_close(y, normal::cdf(x), 1e-10));
    let (mut p, x) = ([0.0; LANES], std::array::from_fn(|lane| lane as f64));
    normal_cdf_into(&mut p, &x, 1.0, -1e150);
    assert_close(p[0], 1.0, 1e-15);
    assert_close(p[1], 0.5, 0.0);
    assert_close(p[2], 0.0, 1e-15);
}

#[test]
fn the_normal_quantile_keeps_its_bound() {
    let check = |p: f64, x: f64| assert_close(x, normal::quantile(p), 1e-14 * x.abs());
    sweep(normal_quantile, |u| u, check);
    sweep(normal_quantile, |u| (-60.0 * u).exp(), check);
    sweep(normal_quantile, |u| 1.0 - (-36.0 * u).exp(), check);
    assert_extremes(normal_quantile, normal::quantile, &[0.0, 0.5, 1.0, 1e-300]);
    assert_extremes(normal_quantile, |_| f64::NAN, &[-0.1, 1.1, f64::NAN]);
}

#[test]
fn the_logarithm_in_single_precision_keeps_its_bound() {
    let (mut rounded, mut stream) = (single::Rounded::default(), Stream::new(1, 0));
    for reach in [0.01, 1.0, 80.0].into_iter().cycle().take(3000) {
        let x: Lanes = std::array::from_fn(|_| (reach * (2.0 * stream.uniform() - 1.0)).exp());
        let mut row = *rounded.set(|i| pair(&x, i));
        single::ln_in_place(&mut row);
        for (x, found) in x.into_iter().zip(row.into_iter().flat_map(single::widen).flat_map(f64x2::to_array))
        {
            let exact = f64::from(x as f32).ln();
            assert_close(found, exact, 3e-7 * exact.abs());
        }
    }
}
