//! The value of a formula in extended range, where no part of it overflows or underflows.

use std::f64::consts::{LN_2, LN_10};

use crate::math::extended::Extended;
use crate::math::formula::elementary::Elementary;
use crate::math::formula::node::{Binary, Node, Unary, later_bits};
use crate::math::normal;

impl Node {
    pub fn extended_at(&self, values: &[f64]) -> Extended {
        match self {
            Self::Constant(value) => (*value).into(),
            Self::Variable(index) => values[*index].into(),
            Self::Unary(op, x) => op.extended(x.extended_at(values)),
            Self::Power(power, x) => raised(x.extended_at(values), *power),
            Self::Binary(op, pair) => op.extended(pair[0].extended_at(values), pair[1].extended_at(values)),
            Self::If(parts) => match parts[0].extended_at(values) {
                condition if condition.is_nan() => condition,
                condition => parts[if condition.is_zero() { 2 } else { 1 }].extended_at(values),
            },
        }
    }
}

pub fn raised(base: Extended, power: u32) -> Extended {
    later_bits(power).fold(base, |y, odd| if odd { y * y * base } else { y * y })
}

impl Unary {
    pub(super) fn extended(self, x: Extended) -> Extended {
        match self {
            Self::Line { scale, offset } => x * scale + offset,
            Self::Abs => x.abs(),
            Self::Sqrt => x.sqrt(),
            Self::Exp => x.exp(),
            Self::Call(named) => named.extended(x),
        }
    }
}

impl Elementary {
    pub(super) fn extended(self, x: Extended) -> Extended {
        let rounded = x.rounded();
        let plain = self.function()(rounded);
        if x.fits() && plain.is_normal() {
            return plain.into();
        }
        let cosh = || x.abs().exp() / 2.0;
        match self {
            Self::Ln => x.ln().into(),
            Self::Log2 => (x.ln() / LN_2).into(),
            Self::Log10 => (x.ln() / LN_10).into(),
            Self::Sign => x.sign().into(),
            Self::Floor | Self::Ceil | Self::Round if rounded.is_infinite() => x,
            Self::Sinh if plain.is_infinite() => cosh() * x.sign(),
            Self::Cosh if plain.is_infinite() => cosh(),
            Self::Sech if plain < 1.0 => Extended::ONE / cosh(),
            Self::Gamma if rounded > 1.0 => Extended::from(libm::lgamma(rounded)).exp(),
            Self::NormalCdf => Extended::from(normal::ln_cdf(rounded)).exp(),
            _ => plain.into(),
        }
    }
}

impl Binary {
    pub(super) fn extended(self, a: Extended, b: Extended) -> Extended {
        match self {
            Self::And | Self::Or => self.of(a.sign(), b.sign()).into(),
            _ if a.is_nan() || b.is_nan() => Extended::NAN,
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Power => a.powf(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Less => f64::from(a < b).into(),
            Self::AtMost => f64::from(a <= b).into(),
            Self::Equal => f64::from(a == b).into(),
        }
    }
}
