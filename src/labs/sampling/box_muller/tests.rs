use std::f64::consts::FRAC_PI_4;

use statrs::distribution::{ContinuousCDF, Normal};

use crate::labs::testing::{finish, open};
use crate::random::samplers::{box_muller, polar};
use crate::stats::goodness::{REJECT_BELOW, assert_follows, ks_p_value};
use crate::testing::{assert_close, assert_within_error};

/// U₁, U₂, X and Y of each trial.
fn trials(preset: &str) -> Vec<[Option<f64>; 4]> {
    let table = open(&format!("box-muller?preset={preset}")).unwrap().raw_trials(30_000);
    table.rows.iter().map(|row| [1, 2, 3, 4].map(|column| row[column].value)).collect()
}

#[test]
fn both_coordinates_and_their_sum_are_normal() {
    for preset in ["box-muller", "polar"] {
        let pairs: Vec<_> = trials(preset).iter().filter_map(|[_, _, x, y]| x.zip(*y)).collect();
        for (of_x, of_y) in [(1.0, 0.0), (0.0, 1.0), (0.6, 0.8)] {
            let sample: Vec<_> = pairs.iter().map(|(x, y)| of_x * x + of_y * y).collect();
            assert_follows(&sample, |x| Normal::standard().cdf(x));
        }
    }
}

#[test]
fn the_block_kernels_agree_with_the_plain_formulas() {
    for preset in ["box-muller", "polar"] {
        for [u1, u2, x, y] in trials(preset) {
            let (u1, u2) = (u1.unwrap(), u2.unwrap());
            let plain = if preset == "polar" {
                polar::transform(u1, u2)
            } else {
                Some(box_muller::transform(u1, u2))
            };
            assert_eq!(plain.is_some(), x.is_some());
            if let Some((plain_x, plain_y)) = plain {
                assert_close(x.unwrap(), plain_x, 1e-12);
                assert_close(y.unwrap(), plain_y, 1e-12);
            }
        }
    }
}

#[test]
fn the_polar_method_keeps_a_quarter_of_pi() {
    assert_within_error(finish("box-muller?method=polar").estimate("acceptance"), FRAC_PI_4);
}

#[test]
fn one_uniform_used_twice_is_not_normal() {
    let sample: Vec<_> = trials("reused").iter().filter_map(|trial| trial[2]).collect();
    assert!(ks_p_value(&sample, |x| Normal::standard().cdf(x)) < REJECT_BELOW);
}
