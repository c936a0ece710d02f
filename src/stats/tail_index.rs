//! How heavy a tail is. With P(|X| > x) ~ x^-α, the moments of order below the tail index α are finite, and no others.

/// The size of a pilot sample for `hill`.
pub const PILOT: usize = 50_000;

/// Hill's estimator, on the distances from the median; infinite where the sample shows no tail. Its standard error
/// is 7% of the index, and it is taken one standard error low, so that an index on a border counts as below it.
pub fn hill(mut values: Vec<f64>) -> f64 {
    const LARGEST: usize = 200;
    values.sort_unstable_by(f64::total_cmp);
    let median = values[values.len() / 2];
    values.iter_mut().for_each(|value| *value = -(*value - median).abs());
    values.sort_unstable_by(f64::total_cmp);
    let index = |k: usize| k as f64 / values[..k].iter().map(|value| (value / values[k]).ln()).sum::<f64>();
    // Values that are rare and large, but bounded, level off at the very top.
    let has_tail = values[LARGEST] < 0.0 && index(LARGEST / 10) < 3.0 * index(LARGEST);
    if has_tail { index(LARGEST) * (1.0 - (LARGEST as f64).sqrt().recip()) } else { f64::INFINITY }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::stream::Stream;
    use crate::testing::assert_close;

    fn index_of(draw: fn(f64) -> f64) -> f64 {
        let mut stream = Stream::new(1, 0);
        hill((0..PILOT).map(|_| draw(stream.uniform())).collect())
    }

    #[test]
    fn a_power_law_has_its_index_and_a_light_tail_a_large_one() {
        assert_close(index_of(|u| 1.0 / u), 0.93, 4.0 * 0.07);
        assert_close(index_of(|u| -u.powf(-0.75)) * 0.75, 0.93, 4.0 * 0.07);
        assert!(index_of(|u| -u.ln()) > 4.0);
        assert_eq!(index_of(|u| f64::from(u < 0.001)), f64::INFINITY);
        assert_eq!(index_of(|u| u + 1000.0 * f64::from(u < 0.002)), f64::INFINITY);
    }
}
