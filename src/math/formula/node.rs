//! The tree of a formula, simplified as it is built, and its value at one point or over a block.
//!
//! A part whose overflow or underflow could go unseen gives NaN. Any value that is not finite is then computed
//! again in extended range, so `x^199 exp(-x)` is evaluated wherever the product itself is a number.

use super::elementary::Elementary;
use crate::math::extended::power_of_two;

#[derive(Clone, Debug)]
pub enum Node {
    Constant(f64),
    Variable(usize),
    Unary(Unary, Box<Node>),
    /// A small whole power, by repeated multiplication.
    Power(u32, Box<Node>),
    Binary(Binary, Box<[Node; 2]>),
    /// A condition, the value if it holds, and the value if not.
    If(Box<[Node; 3]>),
}

#[derive(Clone, Copy, Debug)]
pub enum Unary {
    /// `scale * x + offset`: every sum or product with a constant.
    Line {
        scale: f64,
        offset: f64,
    },
    Abs,
    Sqrt,
    Exp,
    Call(Elementary),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Less,
    AtMost,
    Equal,
    And,
    Or,
}

/// The largest power that is multiplied out.
const SMALL_POWER: f64 = 64.0;
/// Higher powers underflow at values of an ordinary size.
const SAFE_POWER: u32 = 4;

/// For a function that is never zero or infinite.
#[inline(always)]
fn in_range(value: f64) -> f64 {
    if value.is_normal() { value } else { f64::NAN }
}

/// NaN for a base whose power would underflow.
#[inline(always)]
fn raisable(base: f64, power: u32) -> f64 {
    let least = power_of_two(-1022 / power as i32);
    if power > SAFE_POWER && base != 0.0 && base.abs() < least { f64::NAN } else { base }
}

impl Unary {
    #[inline(always)]
    fn of(self, x: f64) -> f64 {
        match self {
            Self::Line { scale, offset } => scale * x + offset,
            Self::Abs => x.abs(),
            Self::Sqrt => x.sqrt(),
            Self::Exp => in_range(x.exp()),
            Self::Call(named) if named.can_leave_range() => in_range(named.function()(x)),
            Self::Call(named) => named.function()(x),
        }
    }

    /// Each arm is a loop of its own, which the compiler can vectorise.
    fn over(self, values: &mut [f64]) {
        match self {
            Self::Line { scale, offset } => values.iter_mut().for_each(|x| *x = scale * *x + offset),
            Self::Abs => values.iter_mut().for_each(|x| *x = x.abs()),
            Self::Sqrt => values.iter_mut().for_each(|x| *x = x.sqrt()),
            Self::Call(named) if !named.can_leave_range() => {
                let function = named.function();
                values.iter_mut().for_each(|x| *x = function(*x));
            }
            _ => values.iter_mut().for_each(|x| *x = self.of(*x)),
        }
    }
}

impl Binary {
    /// What is undefined stays undefined, unless the other side of `and` or `or` settles the answer.
    #[inline(always)]
    pub(super) fn of(self, a: f64, b: f64) -> f64 {
        let if_defined = |value: f64| if a.is_nan() | b.is_nan() { f64::NAN } else { value };
        let truth = |holds: bool| if_defined(if holds { 1.0 } else { 0.0 });
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / if b.abs() < f64::INFINITY { b } else { f64::NAN },
            Self::Power if a == 0.0 => if_defined(a.powf(b)),
            Self::Power => if_defined(in_range(a.powf(b))),
            Self::Min => if_defined(if a < b { a } else { b }),
            Self::Max => if_defined(if a > b { a } else { b }),
            Self::Less => truth(a < b),
            Self::AtMost => truth(a <= b),
            Self::Equal => truth(a == b),
            Self::And if a == 0.0 || b == 0.0 => 0.0,
            Self::And => truth(true),
            Self::Or if a.abs() > 0.0 || b.abs() > 0.0 => 1.0,
            Self::Or => truth(false),
        }
    }

    fn over(self, left: &mut [f64], right: &[f64]) {
        let pairs = left.iter_mut().zip(right);
        macro_rules! a_loop_for_each {
            ($($op:ident),*) => {
                match self {
                    $(Self::$op => pairs.for_each(|(a, &b)| *a = Self::$op.of(*a, b)),)*
                    _ => pairs.for_each(|(a, &b)| *a = self.of(*a, b)),
                }
            };
        }
        a_loop_for_each!(Add, Subtract, Multiply, Divide, Min, Max, Less, AtMost);
    }
}

fn choose(condition: f64, yes: f64, no: f64) -> f64 {
    let chosen = if condition == 0.0 { no } else { yes };
    if condition.is_nan() { condition } else { chosen }
}

/// The binary digits of a power after the first. Each squares the result, and a 1 also multiplies by the base.
pub(super) fn later_bits(power: u32) -> impl Iterator<Item = bool> {
    (0..power.ilog2()).rev().map(move |bit| power >> bit & 1 == 1)
}

impl Node {
    pub fn unary(op: Unary, x: Self) -> Self {
        Self::Unary(op, Box::new(x)).folded()
    }

    /// A constant, if no variable is used and an `f64` can hold the value. That leaves `gamma(200)` as it is.
    pub(super) fn folded(self) -> Self {
        match self.is_constant().then(|| self.extended_at(&[])) {
            Some(value) if value.fits() => Self::Constant(value.rounded()),
            _ => self,
        }
    }

    fn is_constant(&self) -> bool {
        !matches!(self, Self::Variable(_)) && self.children().iter().all(Self::is_constant)
    }

    /// Adding -0 changes no value, not even a zero.
    pub fn scaled(self, scale: f64) -> Self {
        Self::unary(Unary::Line { scale, offset: -0.0 }, self)
    }

    pub fn negated_truth(self) -> Self {
        Self::binary(Binary::Equal, self, Self::Constant(0.0))
    }

    pub fn binary(op: Binary, a: Self, b: Self) -> Self {
        use Node::Constant;
        let line = |scale, offset, x| Self::unary(Unary::Line { scale, offset }, x);
        match (op, a, b) {
            (Binary::Power, Constant(std::f64::consts::E), x) => Self::unary(Unary::Exp, x),
            (_, a, b) if a.is_constant() && b.is_constant() => Self::Binary(op, Box::new([a, b])).folded(),
            (Binary::Add, x, Constant(c)) | (Binary::Add, Constant(c), x) => line(1.0, c, x),
            (Binary::Subtract, x, Constant(c)) => line(1.0, -c, x),
            (Binary::Subtract, Constant(c), x) => line(-1.0, c, x),
            (Binary::Multiply, x, Constant(c)) | (Binary::Multiply, Constant(c), x) => x.scaled(c),
            (Binary::Power, x, Constant(0.5)) => Self::unary(Unary::Sqrt, x),
            (Binary::Power, x, Constant(n)) if n.fract() == 0.0 && (1.0..=SMALL_POWER).contains(&n.abs()) => {
                let power = Self::Power(n.abs() as u32, Box::new(x));
                if n > 0.0 { power } else { Self::binary(Binary::Divide, Constant(1.0), power) }
            }
            (_, a, b) => Self::Binary(op, Box::new([a, b])),
        }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Constant(_) | Self::Variable(_) => &[],
            Self::Unary(_, x) | Self::Power(_, x) => std::slice::from_ref(x),
            Self::Binary(_, pair) => &pair[..],
            Self::If(parts) => &parts[..],
        }
    }

    pub fn size(&self) -> usize {
        1 + self.children().iter().map(Self::size).sum::<usize>()
    }

    pub fn uses(&self, variable: usize) -> bool {
        matches!(self, Self::Variable(index) if *index == variable)
            || self.children().iter().any(|child| child.uses(variable))
    }

    /// How many blocks `over` needs beside its output.
    pub fn spare_blocks(&self) -> usize {
        let own = usize::from(matches!(self, Self::Power(..)));
        self.children()
            .iter()
            .enumerate()
            .map(|(held, child)| held + child.spare_blocks())
            .fold(own, usize::max)
    }

    pub fn at(&self, values: &[f64]) -> f64 {
        let value = self.quick_at(values);
        if value.is_finite() { value } else { self.extended_at(values).rounded() }
    }

    /// Fills `out` with the values for the rows from `first` on.
    pub fn over(&self, columns: &[&[f64]], first: usize, out: &mut [f64], spare: &mut [f64]) {
        self.quick_over(columns, first, out, spare);
        if !sum(out).is_finite() {
            let mut point = Vec::new();
            for (row, value) in (first..).zip(out).filter(|(_, value)| !value.is_finite()) {
                point.clear();
                point.extend(columns.iter().map(|column| column.get(row).copied().unwrap_or(0.0)));
                *value = self.extended_at(&point).rounded();
            }
        }
    }

    fn quick_at(&self, values: &[f64]) -> f64 {
        match self {
            Self::Constant(value) => *value,
            Self::Variable(index) => values[*index],
            Self::Unary(op, x) => op.of(x.quick_at(values)),
            Self::Power(power, x) => {
                let base = raisable(x.quick_at(values), *power);
                later_bits(*power).fold(base, |y, odd| if odd { y * y * base } else { y * y })
            }
            Self::Binary(op, pair) => op.of(pair[0].quick_at(values), pair[1].quick_at(values)),
            Self::If(parts) => {
                choose(parts[0].quick_at(values), parts[1].quick_at(values), parts[2].quick_at(values))
            }
        }
    }

    fn quick_over(&self, columns: &[&[f64]], first: usize, out: &mut [f64], spare: &mut [f64]) {
        if let Some(child) = self.children().first() {
            child.quick_over(columns, first, out, spare);
        }
        match self {
            Self::Constant(value) => out.fill(*value),
            Self::Variable(index) => out.copy_from_slice(&columns[*index][first..first + out.len()]),
            Self::Unary(op, _) => op.over(out),
            Self::Power(power, _) => raise(out, *power, spare),
            Self::Binary(op, pair) => {
                let (right, spare) = spare.split_at_mut(out.len());
                pair[1].quick_over(columns, first, right, spare);
                op.over(out, right);
            }
            Self::If(parts) => {
                let (yes, spare) = spare.split_at_mut(out.len());
                parts[1].quick_over(columns, first, yes, spare);
                let (no, spare) = spare.split_at_mut(out.len());
                parts[2].quick_over(columns, first, no, spare);
                out.iter_mut().zip(yes).zip(no).for_each(|((x, yes), no)| *x = choose(*x, *yes, *no));
            }
        }
    }
}

/// It is finite only if every value is. Separate running sums compile to SIMD, where a test of each value does not.
fn sum(values: &[f64]) -> f64 {
    let (groups, rest) = values.as_chunks::<8>();
    let sums = groups.iter().fold([0.0; 8], |sums, group| std::array::from_fn(|i| sums[i] + group[i]));
    sums.iter().chain(rest).sum()
}

fn raise(values: &mut [f64], power: u32, spare: &mut [f64]) {
    if power == 3 {
        return values.iter_mut().for_each(|x| *x = *x * *x * *x);
    }
    if power > SAFE_POWER {
        values.iter_mut().for_each(|x| *x = raisable(*x, power));
    }
    let bases = &mut spare[..values.len()];
    if !power.is_power_of_two() {
        bases.copy_from_slice(values);
    }
    for odd in later_bits(power) {
        values.iter_mut().for_each(|y| *y *= *y);
        if odd {
            Binary::Multiply.over(values, bases);
        }
    }
}
