//! Floating-point numbers that neither overflow nor underflow, for products such as x¹⁹⁹ e⁻ˣ.
//!
//! Arithmetic rounds exactly as `f64` does wherever an `f64` can hold the result.

use std::cmp::Ordering;
use std::f64::consts::LN_2;
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

pub const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

const RADIX: f64 = power_of_two(512);
const LN_RADIX: f64 = 512.0 * LN_2;
/// A mantissa is at least the inverse of this, and less than this.
const LARGE: f64 = power_of_two(256);

/// `mantissa × RADIX^exponent`. Zero, the infinities and NaN have the exponent 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extended {
    mantissa: f64,
    exponent: f64,
}

impl Extended {
    pub const ZERO: Self = Self::plain(0.0);
    pub const ONE: Self = Self::plain(1.0);
    pub const INFINITY: Self = Self::plain(f64::INFINITY);
    pub const NAN: Self = Self::plain(f64::NAN);

    const fn plain(mantissa: f64) -> Self {
        Self { mantissa, exponent: 0.0 }
    }

    #[inline]
    fn new(mantissa: f64, exponent: f64) -> Self {
        if (1.0 / LARGE..LARGE).contains(&mantissa.abs()) {
            Self { mantissa, exponent }
        } else {
            Self::normalised(mantissa, exponent)
        }
    }

    #[inline(never)]
    fn normalised(mantissa: f64, exponent: f64) -> Self {
        if mantissa == 0.0 || !mantissa.is_finite() {
            Self::plain(mantissa)
        } else if mantissa.abs() > 1.0 {
            Self::new(mantissa / RADIX, exponent + 1.0)
        } else {
            Self::new(mantissa * RADIX, exponent - 1.0)
        }
    }

    /// The nearest `f64`, which may be zero or infinite.
    pub fn rounded(self) -> f64 {
        let factor = if self.exponent > 0.0 { RADIX } else { 1.0 / RADIX };
        (0..self.exponent.abs().min(3.0) as u32).fold(self.mantissa, |value, _| value * factor)
    }

    /// Whether `rounded` loses nothing.
    pub fn fits(self) -> bool {
        self.exponent == 0.0 || self.rounded().is_normal()
    }

    pub fn is_nan(self) -> bool {
        self.mantissa.is_nan()
    }

    pub fn is_finite(self) -> bool {
        self.mantissa.is_finite()
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// -1, 0, 1 or NaN.
    pub fn sign(self) -> f64 {
        if self.is_zero() { 0.0 } else { self.mantissa.signum() }
    }

    pub fn abs(self) -> Self {
        Self { mantissa: self.mantissa.abs(), ..self }
    }

    /// As for an `f64`, NaN is passed over.
    pub fn max(self, other: Self) -> Self {
        if other > self || self.is_nan() { other } else { self }
    }

    pub fn min(self, other: Self) -> Self {
        if other < self || self.is_nan() { other } else { self }
    }

    pub fn sqrt(self) -> Self {
        let half = (self.exponent / 2.0).floor();
        let mantissa = if self.exponent > 2.0 * half { self.mantissa * RADIX } else { self.mantissa };
        Self::new(mantissa.sqrt(), half)
    }

    pub fn exp(self) -> Self {
        let x = self.rounded();
        if x.abs() < 708.0 || !x.is_finite() {
            return x.exp().into();
        }
        let exponent = (x / LN_RADIX).round();
        // The clamp acts only where x is so large that its own rounding exceeds the remainder.
        Self::new((x - exponent * LN_RADIX).clamp(-LN_RADIX, LN_RADIX).exp(), exponent)
    }

    /// eˣ − 1, accurate for small x.
    pub fn exp_m1(self) -> Self {
        match self.rounded() {
            _ if self.exponent < 0.0 => self,
            x if x < 708.0 => x.exp_m1().into(),
            _ => self.exp(),
        }
    }

    pub fn ln(self) -> f64 {
        if self.fits() { self.rounded().ln() } else { self.mantissa.ln() + self.exponent * LN_RADIX }
    }

    pub fn powf(self, power: Self) -> Self {
        let plain = self.rounded().powf(power.rounded());
        if self.exponent == 0.0 && !self.mantissa.is_normal() || self.fits() && plain.is_normal() {
            return plain.into();
        }
        (power * self.abs().ln()).exp() * self.sign().powf(power.rounded())
    }

    /// The mantissa, were the number written with `exponent`, which is at least its own.
    fn mantissa_at(self, exponent: f64) -> f64 {
        match exponent - self.exponent {
            0.0 => self.mantissa,
            1.0 => self.mantissa / RADIX,
            _ => 0.0,
        }
    }

    /// Both mantissas, and the exponent that they share.
    #[inline]
    fn aligned(self, other: Self) -> (f64, f64, f64) {
        if self.exponent == other.exponent {
            (self.mantissa, other.mantissa, self.exponent)
        } else if !(self.mantissa.is_normal() && other.mantissa.is_normal()) {
            (self.mantissa, other.mantissa, self.exponent + other.exponent)
        } else {
            let exponent = self.exponent.max(other.exponent);
            (self.mantissa_at(exponent), other.mantissa_at(exponent), exponent)
        }
    }
}

impl From<f64> for Extended {
    fn from(value: f64) -> Self {
        Self::new(value, 0.0)
    }
}

impl PartialOrd for Extended {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let (a, b, _) = self.aligned(*other);
        a.partial_cmp(&b)
    }
}

impl Neg for Extended {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl<T: Into<Self>> Add<T> for Extended {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let (a, b, exponent) = self.aligned(other.into());
        Self::new(a + b, exponent)
    }
}

impl<T: Into<Self>> Sub<T> for Extended {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self + -other.into()
    }
}

impl<T: Into<Self>> Mul<T> for Extended {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let other = other.into();
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl<T: Into<Self>> Div<T> for Extended {
    type Output = Self;

    fn div(self, other: T) -> Self {
        let other = other.into();
        Self::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}

impl Sum for Extended {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::stream::Stream;
    use crate::testing::assert_close;

    #[test]
    fn within_the_range_of_f64_every_bit_is_the_same() {
        let mut stream = Stream::new(1, 0);
        let mut draw = || stream.normal() * 10f64.powf(600.0 * stream.uniform() - 300.0);
        for _ in 0..20_000 {
            let (a, b) = (draw(), draw());
            let (x, y) = (Extended::from(a), Extended::from(b));
            for (found, plain) in
                [(x + y, a + b), (x - y, a - b), (x * y, a * b), (x / y, a / b), (x.sqrt(), a.sqrt())]
            {
                assert!(!plain.is_normal() || found.rounded() == plain, "{a:e} and {b:e}");
            }
            assert_eq!(x.partial_cmp(&y), a.partial_cmp(&b));
        }
    }

    #[test]
    fn beyond_it_products_come_back() {
        let of = Extended::from;
        let factorial = (1..200).fold(Extended::ONE, |product, k| product * f64::from(k));
        assert_close(factorial.ln(), libm::lgamma(200.0), 1e-11);
        assert_close((of(5000.0).exp() * of(-4999.0).exp()).rounded(), 1f64.exp(), 1e-11);
        assert_close((of(-10.0).powf(of(999.0)) / of(100.0).powf(of(499.0))).rounded(), -10.0, 1e-10);
        assert_eq!([factorial.rounded(), (Extended::ONE / factorial).rounded()], [f64::INFINITY, 0.0]);
        assert!(Extended::ZERO < of(-1e6).exp() && of(1e6).exp() < Extended::INFINITY);
    }
}
