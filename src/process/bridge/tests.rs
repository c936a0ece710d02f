use statrs::distribution::{Binomial, Discrete};

use super::{construction::Construction, walk::*, *};
use crate::process::path::even_times;
use crate::random::stream::Stream;
use crate::stats::moments::Moments;
use crate::testing::{assert_close, assert_within_error};

const UNEVEN: [f64; 7] = [0.0, 0.01, 0.25, 0.3, 1.0, 1.001, 4.0];

fn constructions(times: &[f64]) -> [Construction; 3] {
    [Construction::increments(times), Construction::bridge(times), Construction::cholesky(times).unwrap()]
}

/// The motion is linear in the normals, so unit vectors in their place give its covariance exactly.
#[test]
fn every_construction_has_covariance_min_s_t_exactly() {
    for times in [even_times(2.0, 1), even_times(1.0, 12), even_times(30.0, 64), UNEVEN.to_vec()] {
        let unit = |row| std::array::from_fn(|lane| f64::from(u8::from(lane == row)));
        let units: Vec<Lanes> = (0..times.len() - 1).map(unit).collect();
        for construction in constructions(&times) {
            let mut motion = vec![[f64::NAN; LANES]; times.len()];
            construction.build(&units, &mut motion);
            for (s, at_s) in times.iter().zip(&motion) {
                for (t, at_t) in times.iter().zip(&motion) {
                    assert_close(at_s.iter().zip(at_t).map(|(a, b)| a * b).sum(), s.min(*t), 1e-12);
                }
            }
        }
    }
}

#[test]
fn simulated_paths_have_covariance_min_s_t() {
    let mut stream = Stream::new(1, 0);
    for construction in constructions(&UNEVEN) {
        let (mut normals, mut motion) = ([[0.0; LANES]; 6], [[0.0; LANES]; 7]);
        let mut products = [(2, 2), (1, 6), (2, 4), (4, 5), (6, 6)].map(|pair| (pair, Moments::default()));
        for _ in 0..500 {
            normals.as_flattened_mut().fill_with(|| stream.normal());
            construction.build(&normals, &mut motion);
            for ((s, t), moments) in &mut products {
                moments.extend(&std::array::from_fn::<_, LANES, _>(|i| motion[*s][i] * motion[*t][i]));
            }
        }
        for ((s, _), moments) in products {
            assert_within_error(moments.mean_estimate(), UNEVEN[s]);
        }
    }
}

#[test]
fn cholesky_names_a_date_that_rounding_cannot_tell_from_the_last() {
    assert!(Construction::cholesky(&[0.0, 1.0, 1.0 + f64::EPSILON]).unwrap_err().contains("Date 2"));
}

#[test]
fn the_bridge_fills_in_from_coarse_to_fine() {
    let dates: Vec<_> = Bridge::new(&even_times(1.0, 8)).infills().iter().map(|infill| infill.date).collect();
    assert_eq!(dates, [8, 4, 2, 6, 1, 3, 5, 7]);
}

#[test]
fn steps_are_counted_as_in_decimal() {
    assert!((0..=1000).all(|hundredths| steps_by(hundredths as f64 / 100.0, 100) == hundredths));
    assert_eq!(steps_by(0.999_999, 4), 3);
}

#[test]
fn a_walk_has_covariance_floor_sk_over_k_and_binomial_heads() {
    let (rate, early, late) = (50f64, steps_by(1.29, 50), steps_by(2.6, 50));
    let (mut walk, mut stream) = (Walk::new(late, rate.sqrt().recip()), Stream::new(2, 0));
    let [mut squares, mut products, mut level] = [Moments::default(); 3];
    for _ in 0..50_000 {
        walk.toss(&mut stream);
        squares.add(walk.position(late).powi(2));
        products.add(walk.position(early) * walk.position(late));
        level.add(f64::from(u8::from(walk.heads(late) == 65)));
    }
    assert_within_error(squares.mean_estimate(), 2.6);
    assert_within_error(products.mean_estimate(), 1.28);
    assert_within_error(level.mean_estimate(), Binomial::new(0.5, 130).unwrap().pmf(65));
}
