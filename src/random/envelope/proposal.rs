//! The easy laws from which darts are thrown.

use std::f64::consts::{PI, TAU};

use crate::math::lanes::{self, LANES, Lanes};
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

    /// By inversion, so a change of proposal moves the same darts.
    pub(super) fn draw(&self, draws: &mut dyn Draws) -> Lanes {
        let mut u = [0.0; LANES];
        draws.uniforms(&mut u);
        match *self {
            Self::Uniform { lower, upper } => u.map(|u| lower + (upper - lower) * u),
            Self::Exponential { start, scale } => lanes::ln(&u.map(|u| 1.0 - u)).map(|ln| start - scale * ln),
            _ => u.map(|u| self.quantile(u)),
        }
    }

    /// At points that this law drew.
    pub(super) fn densities(&self, drawn: &Lanes) -> Lanes {
        match *self {
            Self::Uniform { lower, upper } => [1.0 / (upper - lower); LANES],
            _ => lanes::exp(&drawn.map(|x| self.ln_density(x))),
        }
    }
}
