//! Dependent draws with any marginal laws: correlated normals, each passed through Φ and then a quantile function.

use super::{law::Law, multivariate_normal::MultivariateNormal};
use crate::math::matrix::{Matrix, covariance::Covariance};
use crate::math::normal;
use crate::random::stream::Stream;

/// A Gaussian copula in which every pair of normals has the same correlation.
#[derive(Clone, Debug)]
pub struct Copula {
    pub laws: Vec<Law>,
    pub correlation: f64,
    normals: MultivariateNormal,
}

impl Copula {
    /// None if so many variables cannot all be so opposed: the least correlation is -1/(n - 1).
    pub fn new(laws: Vec<Law>, correlation: f64) -> Option<Self> {
        let n = laws.len();
        let correlation = if n > 1 { correlation } else { 0.0 };
        let matrix = Matrix::from_fn(n, n, |i, j| if i == j { 1.0 } else { correlation });
        let normals =
            MultivariateNormal { mean: vec![0.0; n], factor: Covariance::new(&matrix).ok()?.factor() };
        Some(Self { laws, correlation, normals })
    }

    /// Fills `out` with one draw from each law; `spare` is as long.
    pub fn sample(&self, stream: &mut Stream, spare: &mut [f64], out: &mut [f64]) {
        if self.correlation == 0.0 {
            out.iter_mut().zip(&self.laws).for_each(|(y, law)| *y = law.sample(stream));
        } else {
            self.normals.sample(stream, spare, out);
            out.iter_mut().zip(&self.laws).for_each(|(z, law)| *z = law.quantile(normal::cdf(*z)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::{estimate::Estimate, goodness::assert_follows};
    use crate::testing::assert_within_error;

    #[test]
    fn the_marginals_stay_and_the_quadrants_follow_sheppard() {
        for correlation in [-1.0, -0.4, 0.0, 0.9] {
            let laws = vec![Law::Exponential { rate: 2.0 }, Law::Beta { a: 2.0, b: 1.0 }];
            let (copula, mut stream) = (Copula::new(laws, correlation).unwrap(), Stream::new(1, 0));
            let (mut first, mut second, mut both_low, mut y) = (Vec::new(), Vec::new(), 0, [0.0; 2]);
            for _ in 0..10_000 {
                copula.sample(&mut stream, &mut [0.0; 2], &mut y);
                first.push(y[0]);
                second.push(y[1]);
                both_low += u64::from(y[0] < 2f64.ln() / 2.0 && y[1] < 0.5f64.sqrt());
            }
            assert_follows(&first, |x| 1.0 - (-2.0 * x).exp());
            assert_follows(&second, |x| x * x);
            if correlation == -1.0 {
                assert_eq!(both_low, 0);
            } else {
                let exact = 0.25 + f64::asin(correlation) / std::f64::consts::TAU;
                assert_within_error(Estimate::proportion(both_low, 10_000), exact);
            }
        }
    }

    #[test]
    fn three_variables_can_be_opposed_by_a_half_and_no_more() {
        let three = |correlation| Copula::new(vec![Law::Exponential { rate: 1.0 }; 3], correlation);
        assert!(three(-0.5).is_some() && three(-0.501).is_none());
    }
}
