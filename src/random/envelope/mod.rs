//! Acceptance-rejection (von Neumann, "Various techniques used in connection with random digits", 1951).
//!
//! Draw Y from an easy density g and a uniform U, and accept Y if U ≤ f(Y) / (a g(Y)). The point (Y, U a g(Y)) is a
//! dart, uniform under the envelope a g, and those that land under the target f have its density.

mod bound;
mod proposal;
mod volley;

use serde::{Deserialize, Serialize};

pub use proposal::Proposal;
pub use volley::Darts;

use crate::math::formula::{Formula, analysis::Expression};
use crate::math::quadrature::{Fault, Integral};
use crate::math::roots;
use crate::math::typed_law::TypedDensity;

pub struct Envelope {
    pub target: TypedDensity,
    pub proposal: Proposal,
    pub a: f64,
    range: (f64, f64),
}

/// A dart at `y`, a share `u` of the way up to the envelope.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Dart {
    pub y: f64,
    pub u: f64,
    /// The heights a g(y) and f(y).
    pub envelope: f64,
    pub target: f64,
}

impl Dart {
    #[inline]
    pub fn height(&self) -> f64 {
        self.u * self.envelope
    }
}

impl Envelope {
    /// Refuses a formula that is no density on `range`.
    pub fn new(formula: Formula, range: (f64, f64), proposal: Proposal, a: f64) -> Result<Self, String> {
        Ok(Self { target: TypedDensity::new(formula, range.0, range.1)?, proposal, a, range })
    }

    /// One dart from two uniforms. `Darts` throws them in bulk, and is tested against this.
    #[cfg(test)]
    fn throw(&self, for_y: f64, u: f64) -> Dart {
        let y = self.proposal.quantile(for_y);
        Dart { y, u, envelope: self.height(y), target: self.target.pdf(y) }
    }

    pub fn height(&self, x: f64) -> f64 {
        self.a * self.proposal.ln_density(x).exp()
    }

    /// The least `a` whose envelope covers the target; none if no constant does.
    pub fn least_a(&self) -> Option<f64> {
        bound::highest_ratio(&self.target, &self.proposal, self.range, &self.landmarks())
    }

    /// What is accepted has this density, up to a constant: the target, cut off where the envelope is below it.
    pub fn covered(&self, x: f64) -> f64 {
        self.target.pdf(x).min(self.height(x))
    }

    /// The integral of `weight` times `covered`. An envelope that `cuts` nothing is left out of it.
    pub fn integral(&self, weight: Expression, cuts: bool) -> Result<f64, Fault> {
        let target = self.target.expression();
        let covered = if cuts { target.min(self.proposal.density() * self.a) } else { target };
        Integral::proved(&(weight * covered), self.range.0, self.range.1).map(|integral| integral.value())
    }

    /// Where the target or the proposal may do something that a coarse look would miss.
    fn landmarks(&self) -> Vec<f64> {
        let (lower, upper) = self.range;
        let mut landmarks = self.target.formula().landmarks(lower, upper);
        let of_proposal = [1e-9, 0.5, 1.0 - 1e-9].map(|p| self.proposal.quantile(p));
        of_proposal
            .into_iter()
            .filter(|&x| x > lower && x < upper)
            .for_each(|x| roots::insert(&mut landmarks, x));
        landmarks
    }
}
