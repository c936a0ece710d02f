//! Interval arithmetic (Moore, "Interval Analysis", 1966): bounds on a formula while its variables move in ranges.

use std::f64::consts::{FRAC_PI_2, PI};

use super::value::raised;
use crate::math::extended::Extended;
use crate::math::formula::elementary::Elementary::{self, Cot, Csc, Sec, Tan};
use crate::math::formula::node::{Binary, Node, Unary};

const ZERO: Extended = Extended::ZERO;
const INFINITY: Extended = Extended::INFINITY;

/// One number of this size stands for a whole period of a sine.
const PHASE_IS_LOST: f64 = 1e15;
/// Where the gamma function is least, right of zero.
const GAMMA_TROUGH: f64 = 1.461_632_144_968_362_3;

/// Every value that is defined lies from `low` to `high`. They are NaN if none is.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub low: Extended,
    pub high: Extended,
    /// One analytic expression holds throughout: there is no jump, kink, pole or end of a domain.
    pub is_smooth: bool,
    /// No point is undefined.
    pub is_total: bool,
}

impl Range {
    const UNDEFINED: Self =
        Self { low: Extended::NAN, high: Extended::NAN, is_smooth: false, is_total: false };

    fn between(a: impl Into<Extended>, b: impl Into<Extended>) -> Self {
        let (a, b): (Extended, Extended) = (a.into(), b.into());
        Self { low: a.min(b), high: a.max(b), is_smooth: true, is_total: true }
    }

    fn point(value: impl Into<Extended>) -> Self {
        let value = value.into();
        if value.is_nan() { Self::UNDEFINED } else { Self::between(value, value) }
    }

    fn unbounded() -> Self {
        Self::between(-INFINITY, INFINITY).at_a_pole()
    }

    pub fn is_undefined(self) -> bool {
        self.low.is_nan()
    }

    pub fn is_bounded(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn is_point(self) -> bool {
        self.low == self.high
    }

    /// The largest absolute value.
    pub fn magnitude(self) -> Extended {
        self.high.max(-self.low)
    }

    /// The least absolute value.
    pub fn least_magnitude(self) -> Extended {
        self.low.max(-self.high).max(ZERO)
    }

    fn holds_zero(self) -> bool {
        self.low <= ZERO && ZERO <= self.high
    }

    /// As a condition, if that is the same throughout.
    pub(super) fn truth(self) -> Option<bool> {
        (!self.is_undefined() && (self.is_point() || !self.holds_zero())).then(|| !self.holds_zero())
    }

    fn of_truth(truth: Option<bool>) -> Self {
        truth.map_or(Self::between(0.0, 1.0).smooth_if(false), |truth| Self::point(f64::from(truth)))
    }

    fn at_a_pole(self) -> Self {
        Self { is_smooth: false, is_total: false, ..self }
    }

    fn smooth_if(self, is_smooth: bool) -> Self {
        Self { is_smooth: self.is_smooth && is_smooth, ..self }
    }

    /// A result is no smoother than its argument, unless it is constant.
    fn computed_from(self, argument: Self) -> Self {
        self.smooth_if(argument.is_smooth || self.is_point()).defined_with(argument)
    }

    fn defined_with(self, argument: Self) -> Self {
        Self { is_total: self.is_total && argument.is_total, ..self.smooth_if(argument.is_total) }
    }

    fn joined(self, other: Self) -> Self {
        let (low, high) = (self.low.min(other.low), self.high.max(other.high));
        Self { low, high, is_smooth: false, is_total: self.is_total && other.is_total }
    }

    /// The values of a monotone function.
    fn through(self, f: &dyn Fn(Extended) -> Extended) -> Self {
        Self::between(f(self.low), f(self.high))
    }

    /// The same for a function that is defined from `from` to `to`, and singular at those ends.
    fn through_within(self, (from, to): (f64, f64), f: &dyn Fn(Extended) -> Extended) -> Self {
        let (from, to) = (Extended::from(from), Extended::from(to));
        if self.high < from || self.low > to {
            return Self::UNDEFINED;
        }
        let values = Self::between(f(self.low.max(from)), f(self.high.min(to)));
        let is_inside = from < self.low && (self.high < to || to == INFINITY);
        Self { is_smooth: is_inside, is_total: from <= self.low && self.high <= to, ..values }
    }

    fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }

    fn absolute(self) -> Self {
        Self::between(self.least_magnitude(), self.magnitude())
    }

    fn plus(self, other: Self) -> Self {
        // ∞ − ∞ is NaN, which `max` and `min` pass over.
        Self::between((self.low + other.low).max(-INFINITY), (self.high + other.high).min(INFINITY))
    }

    /// The extremes of a function that is monotone in each argument. A corner such as 0 × ∞ counts as 0.
    fn corners(self, other: Self, f: fn(Extended, Extended) -> Extended) -> Self {
        let corner = |a, b| Some(f(a, b)).filter(|value| !value.is_nan()).unwrap_or(ZERO);
        let [first, second] =
            [self.low, self.high].map(|a| Self::between(corner(a, other.low), corner(a, other.high)));
        Self::between(first.low.min(second.low), first.high.max(second.high))
    }

    fn times(self, other: Self) -> Self {
        self.corners(other, |a, b| a * b)
    }

    fn over(self, other: Self) -> Self {
        if !other.holds_zero() {
            return self.corners(other, |a, b| a / b);
        }
        let inverse = match (other.low.is_zero(), other.high.is_zero()) {
            (true, false) => Self::between(Extended::ONE / other.high, INFINITY),
            (false, true) => Self::between(-INFINITY, Extended::ONE / other.low),
            _ => Self::unbounded(),
        };
        self.times(inverse).at_a_pole()
    }

    /// `power` gives a whole, positive power of one number.
    fn raised(self, is_even: bool, power: &dyn Fn(Extended) -> Extended) -> Self {
        if is_even { self.absolute() } else { self }.through(power)
    }

    fn to_the(self, exponent: Self) -> Self {
        let whole = exponent.low.rounded();
        if exponent.is_point() && whole == 0.0 {
            return Self::point(1.0);
        } else if exponent.is_point() && whole.fract() == 0.0 {
            let power = self.raised(whole % 2.0 == 0.0, &|x| x.powf(whole.abs().into()));
            return if whole > 0.0 { power } else { Self::point(1.0).over(power) };
        }
        let base = self.through_within((0.0, f64::INFINITY), &|x| x);
        let positive = if base.is_undefined() { base } else { base.corners(exponent, Extended::powf) };
        if self.low < ZERO && !(exponent.is_point() && whole.is_finite()) {
            // As in (−1)^floor(x), a negative base has a power wherever the exponent is whole.
            let size = self.absolute().corners(exponent, Extended::powf).high;
            return Self::between(-size, size).defined_with(base);
        }
        positive.smooth_if(base.is_smooth).defined_with(base)
    }

    /// The values of sin or cos, whose crests lie at `crest` plus multiples of 2π.
    fn wave(self, named: Elementary, crest: f64) -> Self {
        let turn = |x: Extended| ((x.rounded() - crest) / PI).floor();
        let (first, last) = (turn(self.low), turn(self.high));
        let ends = || self.through(&|x| named.extended(x));
        match last - first {
            _ if self.magnitude() >= PHASE_IS_LOST.into() => Self::between(-1.0, 1.0),
            0.0 => ends(),
            1.0 if last % 2.0 == 0.0 => Self { high: Extended::ONE, ..ends() },
            1.0 => Self { low: -Extended::ONE, ..ends() },
            _ => Self::between(-1.0, 1.0),
        }
    }

    fn call(self, named: Elementary) -> Self {
        use Elementary::*;
        let f = |x| named.extended(x);
        let (sine, cosine) = (|| self.wave(Sin, FRAC_PI_2), || self.wave(Cos, 0.0));
        let between_poles =
            |divisor: Self| if divisor.holds_zero() { Self::unbounded() } else { self.through(&f) };
        match named {
            Ln | Log2 | Log10 => self.through_within((0.0, f64::INFINITY), &f),
            Asin | Acos => self.through_within((-1.0, 1.0), &f),
            NormalQuantile => self.through_within((0.0, 1.0), &f),
            Atan | Sinh | Tanh | Erf | NormalCdf => self.through(&f),
            Cosh | Sech => self.absolute().through(&f),
            Floor | Ceil | Round | Sign => {
                let steps = self.through(&f);
                steps.smooth_if(steps.is_point())
            }
            Sin => sine(),
            Cos => cosine(),
            Tan => between_poles(cosine()),
            Cot => between_poles(sine()),
            Sec => Self::point(1.0).over(cosine()),
            Csc => Self::point(1.0).over(sine()),
            Gamma if self.low > ZERO => {
                let trough = Extended::from(GAMMA_TROUGH).max(self.low).min(self.high);
                Self { low: f(trough), ..self.through(&f) }
            }
            Gamma if self.high < ZERO => {
                // Euler's reflection formula: Γ(x) Γ(1 − x) = π / sin πx.
                let mirrored = Self::point(1.0).plus(self.negated()).call(Gamma);
                Self::point(PI).over(self.times(Self::point(PI)).call(Sin).times(mirrored))
            }
            Gamma => Self::unbounded(),
        }
    }

    fn unary(self, op: Unary) -> Self {
        let f = |x| op.extended(x);
        let result = match op {
            _ if self.is_undefined() => self,
            _ if self.is_point() && self.magnitude() < PHASE_IS_LOST.into() => Self::point(f(self.low)),
            Unary::Line { scale, offset } if (scale + offset).is_nan() => Self::UNDEFINED,
            Unary::Line { scale, offset } => self.times(Self::point(scale)).plus(Self::point(offset)),
            Unary::Abs => self.absolute().smooth_if(self.low >= ZERO || self.high <= ZERO),
            Unary::Sqrt => self.through_within((0.0, f64::INFINITY), &f),
            Unary::Exp => self.through(&f),
            Unary::Call(named) => self.call(named),
        };
        // No number is quite π/2, so the tangent of the nearest is finite.
        let is_pole = matches!(op, Unary::Call(Tan | Cot | Sec | Csc))
            && self.magnitude() > Extended::ONE
            && result.magnitude() > 1e15.into();
        if is_pole { Self::unbounded() } else { result.computed_from(self) }
    }

    fn binary(op: Binary, a: Self, b: Self) -> Self {
        let decided = |yes: bool, no: bool| Self::of_truth((yes || no).then_some(yes));
        let result = match op {
            Binary::And | Binary::Or => {
                let settling = Some(op == Binary::Or);
                if let Some(&settler) = [a, b].iter().find(|side| side.truth() == settling) {
                    return Self::of_truth(settling).defined_with(settler);
                }
                Self::of_truth(a.truth().and(b.truth()))
            }
            _ if a.is_undefined() || b.is_undefined() => Self::UNDEFINED,
            _ if a.is_point() && b.is_point() => Self::point(op.extended(a.low, b.low)),
            Binary::Add => a.plus(b),
            Binary::Subtract => a.plus(b.negated()),
            Binary::Multiply => a.times(b),
            Binary::Divide => a.over(b),
            Binary::Power => a.to_the(b),
            Binary::Max if a.low >= b.high => return a.defined_with(b),
            Binary::Max if b.low >= a.high => return b.defined_with(a),
            Binary::Max => Self { low: a.low.max(b.low), ..a.joined(b) },
            Binary::Min => return Self::binary(Binary::Max, a.negated(), b.negated()).negated(),
            Binary::Less => decided(a.high < b.low, a.low >= b.high),
            Binary::AtMost => decided(a.high <= b.low, a.low > b.high),
            Binary::Equal => decided(false, a.high < b.low || b.high < a.low),
        };
        result.computed_from(a).computed_from(b)
    }
}

impl Node {
    /// Each variable moves between its pair of `ends`.
    pub(super) fn range(&self, ends: &[(f64, f64)]) -> Range {
        match self {
            Self::Constant(value) => Range::point(*value),
            Self::Variable(index) => Range::between(ends[*index].0, ends[*index].1),
            Self::Unary(op, x) => x.range(ends).unary(*op),
            Self::Power(power, x) => match x.range(ends) {
                base if base.is_undefined() => base,
                base => base.raised(power % 2 == 0, &|x| raised(x, *power)).computed_from(base),
            },
            Self::Binary(op, pair) => Range::binary(*op, pair[0].range(ends), pair[1].range(ends)),
            Self::If(parts) => {
                let condition = parts[0].range(ends);
                match condition.truth() {
                    _ if condition.is_undefined() => condition,
                    Some(holds) => parts[if holds { 1 } else { 2 }].range(ends),
                    None => parts[1].range(ends).joined(parts[2].range(ends)),
                }
                .defined_with(condition)
            }
        }
    }
}
