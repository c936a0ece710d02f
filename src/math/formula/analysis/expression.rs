//! Typed formulas put together with arithmetic, as x f(x) is for a mean, so that the whole can be bounded.

use std::ops::{Add, Div, Mul, Sub};

use super::range::Range;
use crate::math::extended::Extended;
use crate::math::formula::node::{Binary, Node, Unary};

#[derive(Clone, Debug)]
pub struct Expression(pub(super) Node);

impl Expression {
    /// The first variable.
    pub const X: Self = Self::variable(0);

    pub const fn variable(index: usize) -> Self {
        Self(Node::Variable(index))
    }

    pub fn at(&self, values: &[f64]) -> f64 {
        self.0.at(values)
    }

    pub fn extended_at(&self, values: &[f64]) -> Extended {
        self.0.extended_at(values)
    }

    /// While each variable moves between its pair of `ends`.
    pub fn range(&self, ends: &[(f64, f64)]) -> Range {
        self.0.range(ends)
    }

    /// How far the value can move while each variable moves in a complex disc, given as its centre and radius.
    /// It is infinite if there may be a singularity. It says nothing where [`Range::is_smooth`] is false.
    pub fn reach(&self, discs: &[(f64, f64)]) -> Extended {
        self.0.disc(discs).radius
    }

    /// The number of its parts, which the time of each method above is in proportion to.
    pub fn cost(&self) -> usize {
        self.0.size()
    }

    /// With an expression in place of each variable.
    pub fn of(&self, arguments: &[Self]) -> Self {
        Self(self.0.rebuilt(&|node| match node {
            Node::Variable(index) => Some(arguments[*index].0.clone()),
            _ => None,
        }))
    }

    fn with(self, op: Binary, other: impl Into<Self>) -> Self {
        Self(Node::binary(op, self.0, other.into().0))
    }

    pub fn min(self, other: impl Into<Self>) -> Self {
        self.with(Binary::Min, other)
    }

    pub fn squared(self) -> Self {
        self.with(Binary::Power, 2.0)
    }

    pub fn exp(self) -> Self {
        Self(Node::unary(Unary::Exp, self.0))
    }

    /// Itself where `condition` holds, and 0 elsewhere.
    pub fn within(self, condition: Self) -> Self {
        Self(Node::If(Box::new([condition.0, self.0, Node::Constant(0.0)])))
    }
}

impl From<f64> for Expression {
    fn from(value: f64) -> Self {
        Self(Node::Constant(value))
    }
}

macro_rules! arithmetic {
    ($($name:ident $method:ident $op:ident),*) => {$(
        impl<T: Into<Self>> $name<T> for Expression {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                self.with(Binary::$op, other)
            }
        }
    )*};
}
arithmetic!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide);

impl Node {
    /// A copy in which each part that has a `replacement` is replaced.
    pub fn rebuilt(&self, replacement: &dyn Fn(&Self) -> Option<Self>) -> Self {
        let copy = |part: &Self| part.rebuilt(replacement);
        replacement(self).unwrap_or_else(|| match self {
            Self::Constant(_) | Self::Variable(_) => self.clone(),
            Self::Unary(op, x) => Self::unary(*op, copy(x)),
            Self::Power(power, x) => Self::Power(*power, Box::new(copy(x))).folded(),
            Self::Binary(op, pair) => Self::binary(*op, copy(&pair[0]), copy(&pair[1])),
            Self::If(parts) => Self::If(Box::new(parts.each_ref().map(copy))),
        })
    }
}
