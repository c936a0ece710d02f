use statrs::distribution::{Binomial, Discrete};

use crate::labs::testing::{finish, open, refusal};
use crate::math::normal;
use crate::stats::goodness::{assert_counts_follow, assert_follows};
use crate::testing::assert_within_error;

fn column(link: &str, column: usize, walks: u64) -> Vec<f64> {
    open(link).unwrap().raw_trials(walks).rows.iter().map(|row| row[column].value.unwrap()).collect()
}

#[test]
fn heads_are_binomial() {
    let mut counts = [0; 17];
    column("random-walk?k=16", 1, 20_000).iter().for_each(|&heads| counts[heads as usize] += 1);
    let law = Binomial::new(0.5, 16).unwrap();
    assert_counts_follow(&counts, &(0..=16).map(|heads| law.pmf(heads)).collect::<Vec<_>>());
}

#[test]
fn a_fine_walk_has_a_normal_end_and_normal_increments() {
    for (index, variance) in [(2, 2f64), (3, 1.0), (4, 1.0)] {
        assert_follows(&column("random-walk?k=40000&horizon=2", index, 2000), |x| {
            normal::cdf(x / variance.sqrt())
        });
    }
}

#[test]
fn the_variance_counts_whole_steps_only() {
    assert_within_error(finish("random-walk?k=3&horizon=1.5").estimate("variance"), 4.0 / 3.0);
    assert_within_error(finish("random-walk?k=100&scaling=linear").estimate("variance"), 0.01);
}

#[test]
fn a_walk_of_no_steps_or_too_many_is_refused() {
    assert!(refusal("random-walk?k=2&horizon=0.4").message.contains("first step at time 0.5"));
    assert!(refusal("random-walk?k=1000000&horizon=1000").message.contains("1,000,000"));
}
