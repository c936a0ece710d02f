//! The third and fourth moments of the named distributions, on which the error of a sample variance depends.

use super::law::Law;

impl Law {
    /// E (X - `centre`)⁴, if it is finite.
    pub fn fourth_moment_about(self, centre: f64) -> Option<f64> {
        let (skewness, kurtosis) = self.skewness_and_kurtosis()?;
        let (shift, variance) = (self.mean()? - centre, self.variance()?);
        let (third, fourth) = (skewness * variance * variance.sqrt(), kurtosis * variance * variance);
        Some(fourth + shift * (4.0 * third + shift * (6.0 * variance + shift * shift)))
            .filter(|moment| moment.is_finite())
    }

    fn skewness_and_kurtosis(self) -> Option<(f64, f64)> {
        Some(match self {
            Self::Uniform { .. } => (0.0, 1.8),
            Self::Exponential { .. } => (2.0, 9.0),
            Self::Normal { .. } => (0.0, 3.0),
            Self::Lognormal { sigma, .. } => {
                let w = (sigma * sigma).exp();
                ((w + 2.0) * (w - 1.0).sqrt(), w * w * (w * w + 2.0 * w + 3.0) - 3.0)
            }
            Self::Gamma { shape, .. } => (2.0 / shape.sqrt(), 3.0 + 6.0 / shape),
            Self::Beta { a, b } => {
                let sum = a + b;
                let skewness = 2.0 * (b - a) / (sum + 2.0) * ((sum + 1.0) / (a * b)).sqrt();
                (skewness, 3.0 + (1.5 * (sum + 2.0) * skewness * skewness - 6.0) / (sum + 3.0))
            }
            Self::Student { degrees } if degrees > 4.0 => (0.0, 3.0 + 6.0 / (degrees - 4.0)),
            Self::Student { .. } | Self::Cauchy { .. } => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::stream::Stream;
    use crate::stats::moments::Moments;
    use crate::testing::assert_within_error;

    #[test]
    fn fourth_moments_are_those_of_the_draws() {
        let mut stream = Stream::new(1, 0);
        let laws = [
            "uniform(1, 4)",
            "exp(2)",
            "normal(1, 2)",
            "lognormal(0, 0.4)",
            "gamma(3, 2)",
            "beta(0.5, 3)",
            "t(12)",
        ];
        for law in laws.map(|text| Law::read(text).unwrap()) {
            let centre = law.quantile(0.2);
            let powers: Vec<f64> = (0..200_000).map(|_| (law.sample(&mut stream) - centre).powi(4)).collect();
            assert_within_error(
                Moments::of(&powers).mean_estimate(),
                law.fourth_moment_about(centre).unwrap(),
            );
        }
        assert_eq!(Law::Student { degrees: 4.0 }.fourth_moment_about(0.0), None);
    }
}
