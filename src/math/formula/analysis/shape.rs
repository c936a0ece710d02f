//! The shape of an expression, read from its tree and not from a sample of its values.

use super::Expression;
use crate::math::formula::elementary::Elementary;
use crate::math::formula::node::{Binary, Node, Unary};

/// `intercept + Σ slopes[i] × variable i`.
#[derive(Clone, Debug, PartialEq)]
pub struct Linear {
    pub intercept: f64,
    pub slopes: Vec<f64>,
}

/// A jump: the expression is `below` where `gap` is negative, and `above` where it is positive.
pub struct Jump {
    pub gap: Expression,
    pub below: Expression,
    pub above: Expression,
}

impl Expression {
    /// The linear function that it is around `point`, if it is one. That holds as far as it stays smooth.
    pub fn linear_around(&self, point: &[f64]) -> Option<Linear> {
        self.0.linear_around(point)
    }

    /// Whether it is made of arithmetic, logarithms, exponentials of linear functions and least variables alone.
    /// Then it has no pulse or bump that a sample of its values would miss.
    pub fn is_plain(&self, variables: usize) -> bool {
        self.0.is_plain(&vec![1.0; variables])
    }

    /// A jump that may lie between the `ends` of the variables, and whose gap is smooth there.
    pub fn jump_within(&self, ends: &[(f64, f64)]) -> Option<Jump> {
        let (step, gap, [below, above]) = self.0.step_within(ends)?;
        let side =
            |value| Self(self.0.rebuilt(&|node| std::ptr::eq(node, step).then_some(Node::Constant(value))));
        Some(Jump { gap: Self(gap), below: side(below), above: side(above) })
    }
}

impl Linear {
    fn is_constant(&self) -> bool {
        self.slopes.iter().all(|&slope| slope == 0.0)
    }

    fn scaled(self, scale: f64, offset: f64) -> Self {
        let slopes = self.slopes.iter().map(|slope| scale * slope).collect();
        Self { intercept: scale * self.intercept + offset, slopes }
    }

    fn plus(self, other: Self) -> Self {
        let slopes = self.slopes.iter().zip(other.slopes).map(|(a, b)| a + b).collect();
        Self { intercept: self.intercept + other.intercept, slopes }
    }
}

impl Node {
    fn linear_around(&self, point: &[f64]) -> Option<Linear> {
        use Binary::*;
        use Elementary::{Ceil, Floor, Round, Sign};
        let constant = || Linear { intercept: self.at(point), slopes: vec![0.0; point.len()] };
        let part = |index: usize| self.children()[index].linear_around(point);
        let value = |index: usize| self.children()[index].at(point);
        Some(match self {
            Self::Variable(index) => {
                Linear { intercept: 0.0, slopes: (0..point.len()).map(|i| f64::from(i == *index)).collect() }
            }
            Self::Unary(Unary::Line { scale, offset }, _) => part(0)?.scaled(*scale, *offset),
            Self::Unary(Unary::Abs, _) => part(0)?.scaled(value(0).signum(), 0.0),
            Self::Unary(Unary::Call(Floor | Ceil | Round | Sign), _)
            | Self::Binary(Less | AtMost | Equal | And | Or, _) => constant(),
            Self::Power(1, _) => part(0)?,
            Self::Binary(Add, _) => part(0)?.plus(part(1)?),
            Self::Binary(Subtract, _) => part(0)?.plus(part(1)?.scaled(-1.0, 0.0)),
            Self::Binary(Min | Max, _) if value(0) == value(1) => part(0).and(part(1))?,
            Self::Binary(Min | Max, _) => part(usize::from(self.at(point) == value(1)))?,
            Self::Binary(op @ (Multiply | Divide), _) => match (part(0)?, part(1)?) {
                (a, b) if b.is_constant() => a.scaled(op.of(1.0, b.intercept), 0.0),
                (a, b) if a.is_constant() && *op == Multiply => b.scaled(a.intercept, 0.0),
                _ => return None,
            },
            Self::If(_) => part(if value(0) == 0.0 { 2 } else { 1 })?,
            _ => (0..self.children().len())
                .all(|i| part(i).is_some_and(|part| part.is_constant()))
                .then(constant)?,
        })
        .filter(|linear| linear.intercept.is_finite() && linear.slopes.iter().all(|slope| slope.is_finite()))
    }

    fn is_plain(&self, point: &[f64]) -> bool {
        use Binary::*;
        let is_own_part_plain = match self {
            Self::Unary(Unary::Exp, x) => x.linear_around(point).is_some(),
            Self::Unary(op, _) => {
                matches!(op, Unary::Line { .. } | Unary::Sqrt | Unary::Call(Elementary::Ln))
            }
            Self::Binary(Min, pair) => {
                pair.iter().all(|part| matches!(part, Self::Variable(_) | Self::Binary(Min, _)))
            }
            Self::Binary(Power, pair) => {
                matches!(pair[1], Self::Constant(_))
                    || matches!(pair[0], Self::Constant(_)) && pair[1].linear_around(point).is_some()
            }
            Self::Binary(op, _) => matches!(op, Add | Subtract | Multiply | Divide),
            Self::If(_) => false,
            Self::Constant(_) | Self::Variable(_) | Self::Power(..) => true,
        };
        is_own_part_plain && self.children().iter().all(|child| child.is_plain(point))
    }

    /// A part that takes just two values, the gap that chooses between them, and those values.
    fn step_within(&self, ends: &[(f64, f64)]) -> Option<(&Self, Self, [f64; 2])> {
        let range = self.range(ends);
        if range.is_smooth {
            return None;
        }
        if !self.children().iter().all(|child| child.range(ends).is_smooth) {
            return self.children().iter().find_map(|child| child.step_within(ends));
        }
        let minus = |a: &Self, b: &Self| Self::binary(Binary::Subtract, a.clone(), b.clone());
        let (low, high) = (range.low.rounded(), range.high.rounded());
        match self {
            Self::Binary(Binary::Less | Binary::AtMost, pair) => {
                Some((self, minus(&pair[0], &pair[1]), [1.0, 0.0]))
            }
            Self::Unary(Unary::Call(named), x) => {
                let edge = match named {
                    Elementary::Floor if high == low + 1.0 => high,
                    Elementary::Ceil if high == low + 1.0 => low,
                    Elementary::Round if high == low + 1.0 => low + 0.5,
                    Elementary::Sign if high == low + 2.0 => 0.0,
                    _ => return None,
                };
                Some((self, minus(x, &Self::Constant(edge)), [low, high]))
            }
            _ => None,
        }
    }
}
