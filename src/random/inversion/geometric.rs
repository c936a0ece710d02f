//! The number of tosses up to and including the first head: P(X > k) = (1 - p)^k.

use super::Inversion;
use crate::random::stream::Stream;

/// Its draws are floats, since for a tiny p they pass the largest integer.
#[derive(Clone, Copy, Debug)]
pub struct Geometric {
    p: f64,
    /// ln(1 - p), computed without forming 1 - p, which rounds to 1 for a tiny p.
    ln_tail: f64,
}

impl Geometric {
    pub fn new(p: f64) -> Result<Self, String> {
        if p > 0.0 && p <= 1.0 {
            Ok(Self { p, ln_tail: (-p).ln_1p() })
        } else {
            Err("The chance of a head must be above 0 and at most 1.".into())
        }
    }

    /// The same law the slow way, which spends 1/p uniforms on average.
    pub fn toss(&self, stream: &mut Stream) -> f64 {
        let mut tosses = 1.0;
        while stream.uniform() > self.p {
            tosses += 1.0;
        }
        tosses
    }
}

impl Inversion for Geometric {
    /// This is ⌊ln(1 - u)/ln(1 - p)⌋ + 1, but for a u exactly on a step, which belongs to the lower value.
    fn quantile(&self, u: f64) -> f64 {
        ((-u).ln_1p() / self.ln_tail).ceil().max(1.0)
    }

    fn cdf(&self, x: f64) -> f64 {
        if x < 1.0 { 0.0 } else { -(x.floor() * self.ln_tail).exp_m1() }
    }

    fn mean(&self) -> Option<f64> {
        Some(1.0 / self.p)
    }
}
