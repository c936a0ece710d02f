//! The named distributions from which mixtures, transformations and order statistics are built.

mod call;
mod families;
mod text;

use std::f64::consts::PI;

use super::numerical_inversion;
use crate::math::{normal, special};
use crate::random::stream::Stream;

pub use text::{entries, second_readings};

/// `Law::read` checks the parameters of a typed law; the methods here rely on that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Law {
    Uniform { low: f64, high: f64 },
    Exponential { rate: f64 },
    Normal { mean: f64, deviation: f64 },
    Lognormal { mu: f64, sigma: f64 },
    Gamma { shape: f64, scale: f64 },
    Beta { a: f64, b: f64 },
    Student { degrees: f64 },
    Cauchy { centre: f64, scale: f64 },
}

impl Law {
    pub fn chi_square(degrees: f64) -> Self {
        Self::Gamma { shape: degrees / 2.0, scale: 2.0 }
    }

    /// One draw, by the quickest exact route.
    pub fn sample(self, stream: &mut Stream) -> f64 {
        match self {
            Self::Normal { mean, deviation } => mean + deviation * stream.normal(),
            Self::Lognormal { mu, sigma } => (mu + sigma * stream.normal()).exp(),
            Self::Gamma { shape, scale } => scale * unit_gamma(shape, stream),
            Self::Beta { a, b } => {
                let first = unit_gamma(a, stream);
                first / (first + unit_gamma(b, stream))
            }
            Self::Student { degrees } => {
                stream.normal() / (Self::chi_square(degrees).sample(stream) / degrees).sqrt()
            }
            Self::Uniform { .. } | Self::Exponential { .. } | Self::Cauchy { .. } => {
                self.quantile(stream.uniform())
            }
        }
    }

    pub fn pdf(self, x: f64) -> f64 {
        match self {
            Self::Uniform { low, high } => f64::from((low..=high).contains(&x)) / (high - low),
            Self::Exponential { .. } if x < 0.0 => 0.0,
            Self::Exponential { rate } => rate * (-rate * x).exp(),
            Self::Normal { mean, deviation } => normal::scaled_pdf(x, mean, deviation),
            Self::Lognormal { .. } if x <= 0.0 => 0.0,
            Self::Lognormal { mu, sigma } => normal::pdf((x.ln() - mu) / sigma) / sigma / x,
            Self::Gamma { shape, scale } => special::gamma_pdf(x, shape, scale),
            Self::Beta { a, b } => special::beta_pdf(x, a, b),
            Self::Student { degrees } => special::student_pdf(x, degrees),
            Self::Cauchy { centre, scale } => 1.0 / (PI * scale * (1.0 + ((x - centre) / scale).powi(2))),
        }
    }

    pub fn cdf(self, x: f64) -> f64 {
        match self {
            Self::Uniform { low, high } => ((x - low) / (high - low)).clamp(0.0, 1.0),
            Self::Exponential { rate } => -(-rate * x.max(0.0)).exp_m1(),
            Self::Normal { mean, deviation } => normal::cdf((x - mean) / deviation),
            Self::Lognormal { mu, sigma } => normal::cdf((x.max(0.0).ln() - mu) / sigma),
            Self::Gamma { shape, scale } => special::gamma_cdf(x, shape, scale),
            Self::Beta { a, b } => special::beta_cdf(x, a, b),
            Self::Student { degrees } => special::student_cdf(x, degrees),
            Self::Cauchy { centre, scale } => scale.atan2(centre - x) / PI,
        }
    }

    /// The x with `cdf(x) = u`. A `u` that rounding has pushed to 0 or 1 still gives a finite value.
    pub fn quantile(self, u: f64) -> f64 {
        let u = u.clamp(1e-30, 1.0 - f64::EPSILON / 2.0);
        match self {
            Self::Uniform { low, high } => low + (high - low) * u,
            Self::Exponential { rate } => -(-u).ln_1p() / rate,
            Self::Normal { mean, deviation } => mean + deviation * normal::quantile(u),
            Self::Lognormal { mu, sigma } => (mu + sigma * normal::quantile(u)).exp(),
            Self::Cauchy { centre, scale } => centre - scale / (PI * u).tan(),
            Self::Gamma { shape, scale } => {
                let start = (shape * scale).ln() + normal::quantile(u) / shape.sqrt();
                self.invert(u, start, |y| (y.exp(), y.exp()))
            }
            Self::Beta { a, b } => {
                let start = (a / b).ln() + normal::quantile(u) * (1.0 / a + 1.0 / b).sqrt();
                self.invert(u, start, |y| (1.0 / (1.0 + (-y).exp()), 0.25 / (y / 2.0).cosh().powi(2)))
            }
            Self::Student { .. } if u > 0.5 => -self.quantile(1.0 - u),
            Self::Student { .. } => self.invert(u, normal::quantile(u).asinh(), |y| (y.sinh(), y.cosh())),
        }
    }

    /// Solves for a y that spans the whole line and whose law has light tails, where Newton's method does
    /// well. `from_y` gives x and dx/dy.
    fn invert(self, u: f64, start: f64, from_y: fn(f64) -> (f64, f64)) -> f64 {
        let cdf_and_slope = |y| {
            let (x, stretch) = from_y(y);
            // An x that has rounded to a pole of the density says nothing of the slope.
            (self.cdf(x), Some(self.pdf(x) * stretch).filter(|slope| slope.is_finite()).unwrap_or(0.0))
        };
        let x = from_y(numerical_inversion::solve(&cdf_and_slope, u, start).0).0;
        // With a small shape, the lower quantiles underflow.
        if x.abs() < 1e-300 { 0.0 } else { x }
    }

    /// Moments of an order below this are finite, and no others.
    pub fn tail_index(self) -> f64 {
        match self {
            Self::Student { degrees } => degrees,
            Self::Cauchy { .. } => 1.0,
            _ => f64::INFINITY,
        }
    }

    pub fn mean(self) -> Option<f64> {
        (self.tail_index() > 1.0).then(|| self.moments().0)
    }

    pub fn variance(self) -> Option<f64> {
        (self.tail_index() > 2.0).then(|| self.moments().1)
    }

    fn moments(self) -> (f64, f64) {
        match self {
            Self::Uniform { low, high } => ((low + high) / 2.0, (high - low).powi(2) / 12.0),
            Self::Exponential { rate } => (1.0 / rate, 1.0 / (rate * rate)),
            Self::Normal { mean, deviation } => (mean, deviation * deviation),
            Self::Lognormal { mu, sigma } => {
                let mean = (mu + sigma * sigma / 2.0).exp();
                (mean, mean * mean * (sigma * sigma).exp_m1())
            }
            Self::Gamma { shape, scale } => (shape * scale, shape * scale * scale),
            Self::Beta { a, b } => (a / (a + b), a * b / ((a + b).powi(2) * (a + b + 1.0))),
            Self::Student { degrees } => (0.0, degrees / (degrees - 2.0)),
            Self::Cauchy { centre, .. } => (centre, f64::INFINITY),
        }
    }

    pub fn support(self) -> (f64, f64) {
        match self {
            Self::Uniform { low, high } => (low, high),
            Self::Beta { .. } => (0.0, 1.0),
            Self::Exponential { .. } | Self::Lognormal { .. } | Self::Gamma { .. } => (0.0, f64::INFINITY),
            _ => (f64::NEG_INFINITY, f64::INFINITY),
        }
    }

    /// A range for an axis, which leaves out a share `tail` at each end.
    pub fn visible_range(self, tail: f64) -> (f64, f64) {
        visible_range(&|u| self.quantile(u), self.support(), tail)
    }
}

/// The quantiles `tail` and `1 - tail`, but run on to an end of the support that is near, and cut short where a
/// long tail would squeeze the body out of sight.
pub fn visible_range(quantile: &dyn Fn(f64) -> f64, (first, last): (f64, f64), tail: f64) -> (f64, f64) {
    let (low, high) = (quantile(0.1), quantile(0.9));
    let reach = 2.0 * (high - low);
    let (low, high) = (quantile(tail).max(low - reach), quantile(1.0 - tail).min(high + reach));
    let near = (high - low) / 4.0;
    (if low - first < near { first } else { low }, if last - high < near { last } else { high })
}

/// Marsaglia and Tsang's method, from rand_distr.
fn unit_gamma(shape: f64, stream: &mut Stream) -> f64 {
    rand_distr::Gamma::new(shape, 1.0).map_or(f64::NAN, |law| stream.sample(&law))
}

#[cfg(test)]
mod tests;
