//! The easy laws from which darts are thrown.

use std::f64::consts::{PI, TAU};

use crate::math::formula::analysis::Expression;
use crate::math::lanes::{self, Lanes};
use crate::math::normal;
use crate::random::draws::Draws;

#[derive(Clone, Copy)]
pub enum Proposal {
    Uniform { lower: f64, upper: f64 },
    Exponential { start: f64, scale: f64 },
    Normal { centre: f64, scale: f64 },
    Cauchy { centre: f64, scale: f64 },
}

impl Proposal {
    #[inline]
    pub fn quantile(&self, p: f64) -> f64 {
        match *self {
            Self::Uniform { lower, upper } => lower + (upper - lower) * p,
            Self::Exponential { start, scale } => start - scale * (1.0 - p).ln(),
            Self::Normal { centre, scale } => centre + scale * normal::quantile(p),
            Self::Cauchy { centre, scale } => centre + scale * (PI * (p - 0.5)).tan(),
        }
    }

    /// As a logarithm, so that tails can be compared long after they underflow.
    #[inline]
    pub fn ln_density(&self, x: f64) -> f64 {
        match *self {
            Self::Uniform { lower, upper } if (lower..=upper).contains(&x) => -(upper - lower).ln(),
            Self::Exponential { start, scale } if x >= start => (start - x) / scale - scale.ln(),
            Self::Normal { centre, scale } => {
                -((x - centre) / scale).powi(2) / 2.0 - (scale * TAU.sqrt()).ln()
            }
            Self::Cauchy { centre, scale } => -((x - centre) / scale).powi(2).ln_1p() - (PI * scale).ln(),
            _ => f64::NEG_INFINITY,
        }
    }

    /// Wherever it is not zero.
    pub(super) fn density(&self) -> Expression {
        let standardised = |centre: f64, scale: f64| (Expression::X - centre) / scale;
        match *self {
            Self::Uniform { lower, upper } => (1.0 / (upper - lower)).into(),
            Self::Exponential { start, scale } => standardised(start, -scale).exp() / scale,
            Self::Normal { centre, scale } => {
                (standardised(centre, scale).squared() * -0.5).exp() / (scale * TAU.sqrt())
            }
            Self::Cauchy { centre, scale } => {
                Expression::from(1.0 / (PI * scale)) / (standardised(centre, scale).squared() + 1.0)
            }
        }
    }

    /// By inversion, so a change of proposal moves the same darts.
    pub(super) fn draw(&self, draws: &mut dyn Draws, out: &mut Lanes) {
        draws.uniforms(out);
        match *self {
            Self::Uniform { lower, upper } => out.iter_mut().for_each(|u| *u = lower + (upper - lower) * *u),
            Self::Exponential { start, scale } => {
                *out = lanes::ln(&out.map(|u| 1.0 - u)).map(|ln| start - scale * ln)
            }
            Self::Normal { centre, scale } => *out = lanes::normal_quantile(out).map(|z| centre + scale * z),
            Self::Cauchy { .. } => out.iter_mut().for_each(|u| *u = self.quantile(*u)),
        }
    }

    /// `factor` times the density, at points that this law drew.
    pub(super) fn scaled_densities(&self, drawn: &Lanes, factor: f64, out: &mut Lanes) {
        match *self {
            Self::Uniform { lower, upper } => out.fill(factor / (upper - lower)),
            _ => *out = lanes::exp(&drawn.map(|x| self.ln_density(x))).map(|density| factor * density),
        }
    }
}
