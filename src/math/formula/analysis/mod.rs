//! What the tree of a formula tells about its values on a whole range.

mod disc;
mod expression;
mod landmarks;
mod range;
mod shape;
#[cfg(test)]
mod tests;
mod value;

pub use expression::Expression;
pub use range::Range;

use super::Formula;
use super::node::{Binary, Node, Unary};

impl Formula {
    pub fn expression(&self) -> Expression {
        Expression(self.root.clone())
    }

    /// The formula times e to the `power`, which may be beyond the range of an `f64`.
    pub fn times_exp(&self, power: f64) -> Self {
        let factor = Node::unary(Unary::Exp, Node::Constant(power));
        self.with_root(Node::binary(Binary::Multiply, self.root.clone(), factor))
    }

    /// Where a formula in one variable may jump, bend, peak or blow up, in order.
    pub fn landmarks(&self, lower: f64, upper: f64) -> Vec<f64> {
        self.landmarks_along(0, &[0.0], lower, upper)
    }

    /// The same along any variable, with the others held at their values in `point`.
    pub fn landmarks_along(&self, variable: usize, point: &[f64], lower: f64, upper: f64) -> Vec<f64> {
        landmarks::find(&self.root, variable, point, lower, upper)
    }
}
