//! Ball arithmetic in the complex plane: how far a formula can move while its variables move in discs.
//!
//! A bound on a disc limits every derivative at its centre (Cauchy's estimate), and so the error of a polynomial
//! near there. Centres are real, so no complex number is ever computed. At `if`, `max`, `floor` and the like, the
//! branch that holds at the centre is continued over the disc.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_SQRT_PI, FRAC_PI_2, LN_2, LN_10, PI};

use super::value::raised;
use crate::math::extended::Extended;
use crate::math::formula::elementary::Elementary;
use crate::math::formula::node::{Binary, Node, Unary};
use crate::math::normal;

const ZERO: Extended = Extended::ZERO;
/// The radius where the function may not be analytic on the disc.
const SINGULAR: Extended = Extended::INFINITY;

#[derive(Clone, Copy, Debug)]
pub struct Disc {
    pub centre: Extended,
    pub radius: Extended,
    /// The radius of ln z, where an exponential makes it known. It shows that 1 + eᶻ has no zero far to the right,
    /// however wide the disc.
    spread: Option<Extended>,
}

impl Disc {
    fn new(centre: Extended, radius: Extended) -> Self {
        Self { centre, radius: radius.min(SINGULAR), spread: None }
    }

    fn point(centre: impl Into<Extended>) -> Self {
        Self::new(centre.into(), ZERO)
    }

    /// The radius of ln z, from the series of −ln(1 − t).
    fn ln_radius(self) -> Extended {
        let radius = match self.radius / self.centre.abs() {
            share if !share.fits() && share < Extended::ONE => share,
            share if share < Extended::ONE => (-(-share.rounded()).ln_1p()).into(),
            _ => SINGULAR,
        };
        radius.min(self.spread.unwrap_or(SINGULAR))
    }

    /// The spread of a sum with something less than half its size, which moves ln z by under 3/2 of their ratio.
    fn spread_with(self, other: Self) -> Option<Extended> {
        let spread = self.spread?;
        let ratio = (other.centre.abs() + other.radius) * spread.exp() / self.centre.abs();
        (ratio < 0.5.into()).then(|| spread + ratio * 3.0)
    }

    fn times(self, other: Self) -> Self {
        let (a, b) = (self.centre.abs(), other.centre.abs());
        let spread = self.spread.or(other.spread).map(|_| self.ln_radius() + other.ln_radius());
        Self {
            spread,
            ..Self::new(self.centre * other.centre, a * other.radius + self.radius * (b + other.radius))
        }
    }

    fn inverse(self) -> Self {
        let (size, nearest) = (self.centre.abs(), self.centre.abs() - self.radius);
        let radius = match nearest > ZERO {
            true => self.radius / (size * nearest),
            false => self.spread.map_or(SINGULAR, |spread| spread.exp_m1() / size),
        };
        Self { spread: self.spread, ..Self::new(Extended::ONE / self.centre, radius) }
    }

    /// (|c| + r)ⁿ − |c|ⁿ is at most n r (|c| + r)ⁿ⁻¹, which does not cancel.
    fn whole_power_radius(self, power: f64) -> Extended {
        let farthest = (self.centre.abs() + self.radius).powf((power - 1.0).into());
        farthest * (self.radius * power).min(self.centre.abs() + self.radius)
    }

    /// As exp(exponent ln z), whose value at the centre is `value`.
    fn power_radius(self, exponent: Self, value: Extended) -> Extended {
        let whole = exponent.centre.rounded();
        if exponent.radius.is_zero() && whole.fract() == 0.0 && whole > 0.0 {
            return self.whole_power_radius(whole);
        }
        let logarithm = Self::new(self.centre.abs().ln().into(), self.ln_radius());
        value.abs() * logarithm.times(exponent).radius.exp_m1()
    }

    fn call_radius(self, named: Elementary, value: Extended) -> Extended {
        use Elementary::*;
        let (c, r) = (self.centre.rounded(), self.radius.rounded());
        let call = |other| self.unary(Unary::Call(other));
        let slope_at_most = |slope: f64| if slope > 0.0 { self.radius * slope } else { SINGULAR };
        // By the addition formulas, with cosh r − 1 = (eʳ − 1)² / 2eʳ and sinh r = eʳ − 1 − (cosh r − 1).
        let wave = |height: f64, slope: f64| {
            let rise = self.radius.exp_m1();
            let even = rise * rise / ((rise + 1.0) * 2.0);
            even * height.abs() + (rise - even) * slope.abs()
        };
        // The real part of z² is least where the disc is nearest to the diagonals.
        let bell = |scale: f64| {
            let (c, r) = (self.centre.abs() * scale, self.radius * scale);
            let least = if r * 2.0 <= c { (c - r) * (c - r) } else { c * c / 2.0 - r * r };
            r * FRAC_2_SQRT_PI * (-least).exp()
        };
        match named {
            Floor | Ceil | Round | Sign => ZERO,
            Ln => self.ln_radius(),
            Log2 => self.ln_radius() / LN_2,
            Log10 => self.ln_radius() / LN_10,
            Sin => wave(libm::sin(c), libm::cos(c)),
            Cos => wave(libm::cos(c), libm::sin(c)),
            Sec => call(Cos).inverse().radius,
            Csc => call(Sin).inverse().radius,
            Tan => call(Sin).times(call(Sec)).radius,
            Cot => call(Cos).times(call(Csc)).radius,
            Asin | Acos if c.abs() + r < 1.0 => slope_at_most(1.0 / ((1.0 - c - r) * (1.0 + c - r)).sqrt()),
            Atan if r < c.hypot(1.0) => self.radius / raised((c.hypot(1.0) - r).into(), 2),
            Sinh | Cosh => Cosh.extended(self.centre) * self.radius.exp_m1(),
            Sech => call(Cosh).inverse().radius,
            // The slope is 1/cosh² z, and |cosh(x + iy)|² = sinh² x + cos² y.
            Tanh => {
                let sinh = Sinh.extended((self.centre.abs() - self.radius).max(ZERO));
                let cos = if r < FRAC_PI_2 { libm::cos(r) } else { 0.0 };
                self.radius / (sinh * sinh + cos * cos)
            }
            Erf => bell(1.0),
            NormalCdf => bell(FRAC_1_SQRT_2) / 2.0,
            // Its series about ½ has no negative term, so its slope is greatest on the real axis, towards the nearer end.
            NormalQuantile if r < c.min(1.0 - c) => {
                slope_at_most(1.0 / normal::pdf(normal::quantile(c.min(1.0 - c) - r)))
            }
            // The slope of ln Γ is the digamma function, which is within 1/Re z of ln z.
            Gamma if r < c => {
                let digamma = (c + r).ln().max(-(c - r).ln()) + FRAC_PI_2 + 1.0 / (c - r);
                value * (self.radius * digamma).exp_m1()
            }
            Gamma if c + r < 0.0 => {
                let sine = self.times(Self::point(PI)).unary(Unary::Call(Sin));
                let mirrored = Self::new(-self.centre + 1.0, self.radius).unary(Unary::Call(Gamma));
                sine.times(mirrored).inverse().radius * PI
            }
            Asin | Acos | Atan | NormalQuantile | Gamma => SINGULAR,
        }
    }

    fn unary(self, op: Unary) -> Self {
        let value = op.extended(self.centre);
        let radius = match op {
            _ if self.radius.is_zero() => ZERO,
            Unary::Line { scale, .. } => self.radius * scale.abs(),
            Unary::Abs => self.radius,
            Unary::Sqrt => self.power_radius(Self::point(0.5), value),
            Unary::Exp => value * self.radius.exp_m1(),
            Unary::Call(named) => self.call_radius(named, value),
        };
        let spread = match op {
            Unary::Exp => Some(self.radius),
            Unary::Line { scale, offset } => self.spread_with(Self::point(offset / scale)),
            // Each is half the sum of two exponentials.
            Unary::Call(Elementary::Sinh | Elementary::Cosh) => {
                let [larger, smaller] = [1.0, -1.0]
                    .map(|sign| Self::new(self.centre.abs() * sign, self.radius).unary(Unary::Exp));
                larger.spread_with(smaller)
            }
            _ => None,
        };
        Self { spread, ..Self::new(value, radius) }
    }

    fn binary(op: Binary, a: Self, b: Self) -> Self {
        let value = op.extended(a.centre, b.centre);
        let radius_if_chosen = |side: Self| if side.centre == value { side.radius } else { ZERO };
        let (radius, spread) = match op {
            _ if a.radius.is_zero() && b.radius.is_zero() => (ZERO, None),
            Binary::Add | Binary::Subtract => {
                (a.radius + b.radius, a.spread_with(b).or_else(|| b.spread_with(a)))
            }
            Binary::Multiply | Binary::Divide => {
                let product = a.times(if op == Binary::Divide { b.inverse() } else { b });
                (product.radius, product.spread)
            }
            Binary::Power => (a.power_radius(b, value), None),
            Binary::Min | Binary::Max => (radius_if_chosen(a).max(radius_if_chosen(b)), None),
            Binary::Less | Binary::AtMost | Binary::Equal | Binary::And | Binary::Or => (ZERO, None),
        };
        Self { spread, ..Self::new(value, radius) }
    }
}

impl Node {
    /// Each variable moves in a disc, given as its centre and radius.
    pub(super) fn disc(&self, discs: &[(f64, f64)]) -> Disc {
        match self {
            Self::Constant(value) => Disc::point(*value),
            Self::Variable(index) => Disc::new(discs[*index].0.into(), discs[*index].1.into()),
            Self::Unary(op, x) => x.disc(discs).unary(*op),
            Self::Power(power, x) => {
                let base = x.disc(discs);
                let disc = Disc::new(raised(base.centre, *power), base.whole_power_radius(f64::from(*power)));
                Disc { spread: base.spread.map(|spread| spread * f64::from(*power)), ..disc }
            }
            Self::Binary(op, pair) => Disc::binary(*op, pair[0].disc(discs), pair[1].disc(discs)),
            Self::If(parts) => parts[if parts[0].disc(discs).centre.is_zero() { 2 } else { 1 }].disc(discs),
        }
    }
}
