//! Where a path model gets its randomness.

use super::stream::Stream;
use crate::math::lanes::{Lanes, PAIRS, pair, set_pair};

/// A source of draws for one block of paths. Each call to `normals` or `uniforms` is the next
/// dimension, with one value for each path, so antithetic, stratified and quasi-random sources
/// can stand in for the plain one.
pub trait Draws {
    fn normals(&mut self, out: &mut Lanes);

    /// Takes the next normals Z, and sets `next` to `now + mean + deviation × Z`.
    fn step(&mut self, now: &Lanes, law: (f64, f64), next: &mut Lanes) {
        step_by_normals(self, now, law, next);
    }

    /// Uniforms on the open interval (0, 1).
    fn uniforms(&mut self, out: &mut Lanes);

    /// Plain draws for methods that use a varying number of them, such as rejection.
    fn extra(&mut self) -> &mut Stream;
}

/// `Draws::step` in two passes. A source may do it in one, if it gives the same digits.
pub fn step_by_normals(
    draws: &mut (impl Draws + ?Sized),
    now: &Lanes,
    (mean, deviation): (f64, f64),
    next: &mut Lanes,
) {
    draws.normals(next);
    for i in 0..PAIRS {
        let z = pair(next, i);
        set_pair(next, i, pair(now, i) + mean + deviation * z);
    }
}
