//! Where a path model gets its randomness.

use super::stream::Stream;
use crate::math::lanes::Lanes;

/// A source of draws for one block of paths. Each call to `normals` or `uniforms` is the next
/// dimension, with one value for each path, so antithetic, stratified and quasi-random sources
/// can stand in for the plain one.
pub trait Draws {
    fn normals(&mut self, out: &mut Lanes);

    /// Uniforms on the open interval (0, 1).
    fn uniforms(&mut self, out: &mut Lanes);

    /// Plain draws for methods that use a varying number of them, such as rejection.
    fn extra(&mut self) -> &mut Stream;
}
