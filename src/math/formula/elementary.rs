//! The named functions of one argument that are evaluated by a library.

use crate::math::normal;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Elementary {
    Ln,
    Log10,
    Log2,
    Sin,
    Cos,
    Tan,
    Sec,
    Csc,
    Cot,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Sech,
    Floor,
    Ceil,
    Round,
    Sign,
    Gamma,
    Erf,
    NormalCdf,
    NormalQuantile,
}

impl Elementary {
    /// Whether it overflows or underflows at values of an ordinary size.
    pub fn can_leave_range(self) -> bool {
        matches!(self, Self::Sinh | Self::Cosh | Self::Sech | Self::Gamma | Self::NormalCdf)
    }

    pub fn function(self) -> fn(f64) -> f64 {
        match self {
            Self::Ln => f64::ln,
            Self::Log10 => f64::log10,
            Self::Log2 => f64::log2,
            Self::Sin => libm::sin,
            Self::Cos => libm::cos,
            Self::Tan => f64::tan,
            Self::Sec => |x| 1.0 / x.cos(),
            Self::Csc => |x| 1.0 / x.sin(),
            Self::Cot => |x| 1.0 / x.tan(),
            Self::Asin => f64::asin,
            Self::Acos => f64::acos,
            Self::Atan => f64::atan,
            Self::Sinh => f64::sinh,
            Self::Cosh => f64::cosh,
            Self::Tanh => f64::tanh,
            Self::Sech => |x| 1.0 / x.cosh(),
            Self::Floor => f64::floor,
            Self::Ceil => f64::ceil,
            Self::Round => f64::round,
            Self::Sign => |x| if x == 0.0 { 0.0 } else { x.signum() },
            Self::Gamma => libm::tgamma,
            Self::Erf => libm::erf,
            Self::NormalCdf => normal::cdf,
            Self::NormalQuantile => |p| if (0.0..=1.0).contains(&p) { normal::quantile(p) } else { f64::NAN },
        }
    }
}
