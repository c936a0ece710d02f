//! Acceptance-rejection: throw darts under `a` times an easy density, and keep those under the target.

mod bound;
mod proposal;

use serde::{Deserialize, Serialize};
use wide::f64x2;

pub use proposal::Proposal;

use super::draws::Draws;
use crate::math::formula::Formula;
use crate::math::lanes::{LANES, Lanes, PAIRS, each_pair, pair, set_pair};
use crate::math::quadrature::Integral;
use crate::math::roots;
use crate::math::typed_law::TypedDensity;

pub struct Envelope {
    pub target: TypedDensity,
    pub proposal: Proposal,
    pub a: f64,
    formula: Formula,
    range: (f64, f64),
}

/// How many darts are thrown at once: enough for a typed formula to be fast.
pub const VOLLEY: usize = 8 * LANES;

type Column = [Lanes; VOLLEY / LANES];

/// A volley of darts, each at `y` and a share `u` of the way up to the envelope.
pub struct Darts {
    y: Column,
    u: Column,
    envelope: Column,
    target: Column,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Dart {
    pub y: f64,
    pub u: f64,
    /// The heights a g(y) and f(y).
    pub envelope: f64,
    pub target: f64,
}

impl Darts {
    pub const UNTHROWN: Self = {
        let zeros = [[0.0; LANES]; VOLLEY / LANES];
        Self { y: zeros, u: zeros, envelope: zeros, target: zeros }
    };

    /// A bit for each dart of one block that `is_accepted`.
    #[inline]
    pub fn accepted_in(&self, block: usize) -> u64 {
        let mut mask = 0;
        for i in 0..PAIRS {
            let height = pair(&self.u[block], i) * pair(&self.envelope[block], i);
            mask |= u64::from(height.simd_lt(pair(&self.target[block], i)).to_bitmask()) << (2 * i);
        }
        mask
    }

    #[inline]
    pub fn get(&self, index: usize) -> Dart {
        let at = |column: &Column| column.as_flattened()[index];
        Dart { y: at(&self.y), u: at(&self.u), envelope: at(&self.envelope), target: at(&self.target) }
    }
}

impl Dart {
    #[inline]
    pub fn height(&self) -> f64 {
        self.u * self.envelope
    }

    #[inline]
    pub fn is_accepted(&self) -> bool {
        self.height() < self.target
    }
}

impl Envelope {
    /// Refuses a formula that is no density on `range`.
    pub fn new(formula: Formula, range: (f64, f64), proposal: Proposal, a: f64) -> Result<Self, String> {
        Ok(Self {
            target: TypedDensity::new(formula.clone(), range.0, range.1)?,
            proposal,
            a,
            formula,
            range,
        })
    }

    #[inline(never)]
    pub fn throw(&self, draws: &mut dyn Draws, darts: &mut Darts) {
        for block in 0..VOLLEY / LANES {
            self.proposal.draw(draws, &mut darts.y[block]);
            draws.uniforms(&mut darts.u[block]);
            self.proposal.scaled_densities(&darts.y[block], self.a, &mut darts.envelope[block]);
        }
        self.formula.over(&[darts.y.as_flattened()], darts.target.as_flattened_mut());
        let [lower, upper, normaliser] =
            [self.range.0, self.range.1, 1.0 / self.target.mass()].map(f64x2::splat);
        for (y, target) in darts.y.iter().zip(&mut darts.target) {
            each_pair(|i| {
                let (y, height) = (pair(y, i), pair(target, i));
                let counts = y.simd_ge(lower) & y.simd_le(upper) & height.simd_gt(f64x2::ZERO);
                set_pair(target, i, normaliser * (height & counts));
            });
        }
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

    /// The integral of `weight` times `density` over the target's range; none if it diverges.
    pub fn integral(&self, weight: fn(f64) -> f64, density: &dyn Fn(f64) -> f64) -> Option<Integral> {
        let mut integrand =
            |x| Some(density(x)).filter(|&height| height > 0.0).map_or(0.0, |height| weight(x) * height);
        Integral::new(&mut integrand, self.range.0, self.range.1, &self.landmarks()).ok()
    }

    /// Where the target or the proposal may do something that a coarse look would miss.
    fn landmarks(&self) -> Vec<f64> {
        let (lower, upper) = self.range;
        let mut landmarks = self.formula.landmarks(lower, upper);
        let of_proposal = [1e-9, 0.5, 1.0 - 1e-9].map(|p| self.proposal.quantile(p));
        of_proposal
            .into_iter()
            .filter(|&x| x > lower && x < upper)
            .for_each(|x| roots::insert(&mut landmarks, x));
        landmarks
    }
}
