//! Correlated normals from independent ones: X = μ + A Z has covariance A Aᵀ.

use crate::math::matrix::{Matrix, dot};
use crate::math::normal;
use crate::random::stream::Stream;

#[derive(Clone, Debug)]
pub struct MultivariateNormal {
    pub mean: Vec<f64>,
    pub factor: Matrix,
}

impl MultivariateNormal {
    /// Fills `z` with independent standard normals and `x` with the draw that they give.
    #[inline]
    pub fn sample(&self, stream: &mut Stream, z: &mut [f64], x: &mut [f64]) {
        z.fill_with(|| stream.normal());
        for (i, x) in x.iter_mut().enumerate() {
            *x = self.mean[i] + dot(self.factor.row(i), z);
        }
    }
}

/// The joint law of two of the components, X and Y.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub mean: [f64; 2],
    pub deviation: [f64; 2],
    /// 0 if either is constant.
    pub correlation: f64,
}

impl Pair {
    pub fn of(mean: &[f64], sigma: &Matrix, x: usize, y: usize) -> Self {
        let deviation = [x, y].map(|i| sigma[(i, i)].sqrt());
        let scale = deviation[0] * deviation[1];
        let correlation = if scale > 0.0 { (sigma[(x, y)] / scale).clamp(-1.0, 1.0) } else { 0.0 };
        Self { mean: [mean[x], mean[y]], deviation, correlation }
    }

    /// The mean and variance of Y given that X is `score` deviations above its mean: μ₂ + Σ₂₁ Σ₁₁⁻¹ (x - μ₁)
    /// and Σ₂₂ - Σ₂₁ Σ₁₁⁻¹ Σ₁₂.
    pub fn given(&self, score: f64) -> (f64, f64) {
        let explained = self.correlation * self.deviation[1];
        (self.mean[1] + explained * score, self.deviation[1].powi(2) - explained.powi(2))
    }

    /// The same given only that the score is between `low` and `high`, which is all that a sample can show.
    pub fn given_between(&self, low: f64, high: f64) -> (f64, f64) {
        let chance = normal::cdf(high) - normal::cdf(low);
        let score = (normal::pdf(low) - normal::pdf(high)) / chance;
        let spread = 1.0 + (low * normal::pdf(low) - high * normal::pdf(high)) / chance - score * score;
        let (mean, variance) = self.given(score);
        (mean, variance + (self.correlation * self.deviation[1]).powi(2) * spread)
    }

    /// The density of Y given that the score of X is between `low` and `high`, by Bayes' rule. Y must vary.
    pub fn density_between(&self, y: f64, low: f64, high: f64) -> f64 {
        let score = (y - self.mean[1]) / self.deviation[1];
        let spread = (1.0 - self.correlation.powi(2)).sqrt().max(1e-12);
        let below = |edge: f64| normal::cdf((edge - self.correlation * score) / spread);
        normal::pdf(score) / self.deviation[1] * (below(high) - below(low))
            / (normal::cdf(high) - normal::cdf(low))
    }

    /// A point of the density contour that holds a share `inside` of the law.
    pub fn contour(&self, inside: f64, angle: f64) -> (f64, f64) {
        let radius = (-2.0 * (1.0 - inside).ln()).sqrt();
        let (mean, variance) = self.given(radius * angle.cos());
        (
            self.mean[0] + self.deviation[0] * radius * angle.cos(),
            mean + variance.sqrt() * radius * angle.sin(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::matrix::{covariance::Covariance, spectral::Spectrum};
    use crate::math::quadrature::integrate;
    use crate::stats::{goodness::assert_follows, moments::Moments};
    use crate::testing::{assert_close, assert_within_error};

    fn draws(mean: &[f64], factor: Matrix, count: usize) -> Vec<Vec<f64>> {
        let (law, mut stream) = (MultivariateNormal { mean: mean.to_vec(), factor }, Stream::new(1, 0));
        let draw = |_| {
            let (mut z, mut x) = (mean.to_vec(), mean.to_vec());
            law.sample(&mut stream, &mut z, &mut x);
            x
        };
        (0..count).map(draw).collect()
    }

    #[test]
    fn every_factor_makes_each_combination_normal_with_the_right_variance() {
        let ordinary = [[1.0, 0.5, 0.5], [0.5, 2.0, 0.3], [0.5, 0.3, 1.5]];
        let singular = [[1.0, 1.0, 0.0], [1.0, 1.0, 0.0], [0.0, 0.0, 2.0]];
        let extreme = [[1e-8, -0.999_999, 0.0], [-0.999_999, 1e8, 0.0], [0.0, 0.0, 1.0]];
        let mean = [1.0, -2.0, 3.0];
        for sigma in [ordinary, singular, extreme] {
            let valid = Covariance::new(&Matrix::from_rows(&sigma)).unwrap();
            let principal =
                [Spectrum::eigen, Spectrum::singular].map(|method| valid.principal_factor(method));
            for factor in principal.into_iter().chain([valid.factor()]) {
                let sample = draws(&mean, factor, 10_000);
                for mix in [[1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0, -2.0, 1.5]] {
                    let weights = [0, 1, 2].map(|i| mix[i] / f64::sqrt(sigma[i][i]));
                    let deviation = dot(&weights, &sigma.map(|row| dot(&row, &weights))).sqrt();
                    let scores = sample.iter().map(|x| (dot(&weights, x) - dot(&weights, &mean)) / deviation);
                    assert_follows(&scores.collect::<Vec<_>>(), normal::cdf);
                }
            }
        }
    }

    #[test]
    fn the_draws_in_a_slice_have_the_conditional_moments() {
        let (mean, sigma) = ([1.0, -1.0], Matrix::from_rows(&[[4.0, -4.8], [-4.8, 9.0]]));
        let sample = draws(&mean, Covariance::new(&sigma).unwrap().factor(), 100_000);
        let inside: Vec<f64> = sample.iter().filter(|x| (2.0..5.0).contains(&x[0])).map(|x| x[1]).collect();
        let pair = Pair::of(&mean, &sigma, 0, 1);
        let (mean, variance) = pair.given_between(0.5, 2.0);
        assert_close(integrate(|y| y * pair.density_between(y, 0.5, 2.0), -40.0, 40.0).unwrap(), mean, 1e-9);
        assert_within_error(Moments::of(&inside).mean_estimate(), mean);
        assert_within_error(Moments::of(&inside).variance_estimate(), variance);
    }
}
