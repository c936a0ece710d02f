//! Methods that turn uniforms into other laws, one to a file.

pub mod box_muller;
pub mod composition;
pub mod copula;
pub mod known;
pub mod law;
pub mod multivariate_normal;
pub mod normal_methods;
pub mod numerical_inversion;
pub mod order_statistic;
pub mod polar;
pub mod rational;
pub mod rejection;

/// Tests both marginals, and the joint law on a grid of 64 equally likely cells.
#[cfg(test)]
fn assert_independent_normals(transform: fn(f64, f64) -> Option<(f64, f64)>) {
    use crate::math::normal;
    use crate::stats::goodness::{assert_counts_follow, assert_follows};

    let mut stream = super::stream::Stream::new(1, 0);
    let (xs, ys): (Vec<f64>, Vec<f64>) =
        (0..100_000).filter_map(|_| transform(stream.uniform(), stream.uniform())).unzip();
    assert_follows(&xs, normal::cdf);
    assert_follows(&ys, normal::cdf);
    let (eighth, mut cells) = (|z| (8.0 * normal::cdf(z)) as usize, [0; 64]);
    xs.iter().zip(&ys).for_each(|(&x, &y)| cells[8 * eighth(x) + eighth(y)] += 1);
    assert_counts_follow(&cells, &[1.0 / 64.0; 64]);
}
