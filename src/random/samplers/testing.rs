use crate::math::normal;
use crate::random::stream::Stream;
use crate::stats::goodness::{assert_counts_follow, assert_follows};

/// Tests both marginals, and the joint law on a grid of 64 equally likely cells.
pub fn assert_independent_normals(transform: fn(f64, f64) -> Option<(f64, f64)>) {
    let mut stream = Stream::new(1, 0);
    let (xs, ys): (Vec<f64>, Vec<f64>) =
        (0..100_000).filter_map(|_| transform(stream.uniform(), stream.uniform())).unzip();
    assert_follows(&xs, normal::cdf);
    assert_follows(&ys, normal::cdf);
    let (eighth, mut cells) = (|z| (8.0 * normal::cdf(z)) as usize, [0; 64]);
    xs.iter().zip(&ys).for_each(|(&x, &y)| cells[8 * eighth(x) + eighth(y)] += 1);
    assert_counts_follow(&cells, &[1.0 / 64.0; 64]);
}
