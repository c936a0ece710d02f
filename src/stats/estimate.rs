//! A simulated value with its 95% interval, or the reason why it has none.

use serde::{Deserialize, Serialize};

/// The half-width of a 95% interval, in standard errors.
pub const Z_95: f64 = 1.959_963_984_540_054;

/// Fewer samples of an unknown distribution say too little of its skewness for any interval.
pub const FEWEST_SAMPLES: u64 = 10;

/// An error that is too small by less than this factor costs under half a point of coverage, and is left alone.
const NEGLIGIBLE_WIDENING: f64 = 1.02;

/// Many samples show most of their skewness, so an allowance for it overshoots, and more of it is negligible.
const MANY_SAMPLES: f64 = 200.0;
const NEGLIGIBLE_FOR_MANY: f64 = 1.06;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub value: f64,
    /// One standard error, where `value ± 1.96 se` is an honest 95% interval.
    pub se: Option<f64>,
    pub basis: Basis,
}

/// What an estimate's interval rests on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Basis {
    /// The textbook standard error and the central limit theorem.
    Normal,
    /// The error is enlarged, because the samples are few or skewed.
    Widened,
    /// The same, and a handful of samples make up most of the variance.
    Dominated,
    /// The error comes from theory, because the samples vary far less than their distribution does.
    Theory,
    /// The interval is not symmetric, so there is no standard error.
    Between(f64, f64),
    /// All the samples are equal, which says nothing of how far the next may stray.
    Agreed,
    Withheld(Doubt),
}

/// Why no interval would be honest.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Doubt {
    FewSamples,
    FewInTail,
    HeavyTail,
    InfiniteVariance,
    UnseenOutcomes,
}

impl Estimate {
    /// An error of zero is dropped.
    pub fn new(value: f64, se: f64) -> Self {
        Self { value, se: (se > 0.0 && se.is_finite()).then_some(se), basis: Basis::Normal }
    }

    pub fn between(value: f64, low: f64, high: f64) -> Self {
        Self { value, se: None, basis: Basis::Between(low, high) }
    }

    pub fn withheld(self, doubt: Doubt) -> Self {
        Self { se: None, basis: Basis::Withheld(doubt), ..self }
    }

    pub fn withheld_if(self, is_doubtful: bool, doubt: Doubt) -> Self {
        if is_doubtful { self.withheld(doubt) } else { self }
    }

    pub fn widened(self, factor: f64) -> Self {
        match self.se {
            Some(se) if factor >= NEGLIGIBLE_WIDENING => {
                Self { se: Some(se * factor), basis: Basis::Widened, ..self }
            }
            _ => self,
        }
    }

    /// For an error that was itself estimated from `count` samples: Student's t, and a further `allowance / count`
    /// for skewness, which is the order of its effect on a two-sided interval.
    pub fn allowing_for(self, count: f64, allowance: f64) -> Self {
        let factor = student_factor(count - 1.0) * (1.0 + allowance / count);
        if count >= MANY_SAMPLES && factor < NEGLIGIBLE_FOR_MANY { self } else { self.widened(factor) }
    }

    /// `offset + factor * self`.
    pub fn affine(self, offset: f64, factor: f64) -> Self {
        self.through(&|x| offset + factor * x, factor)
    }

    /// A monotone function of the estimate, with this `slope` at its value: the delta method.
    pub fn through(self, function: &dyn Fn(f64) -> f64, slope: f64) -> Self {
        let value = function(self.value);
        if let Basis::Between(low, high) = self.basis {
            let (low, high) = (function(low), function(high));
            return Self::between(value, low.min(high), low.max(high));
        }
        Self { se: Self::new(value, self.se.unwrap_or(0.0) * slope.abs()).se, value, ..self }
    }

    pub fn sqrt(self) -> Self {
        let root = self.through(&f64::sqrt, 1.0);
        Self { se: root.se.map(|se| se / (2.0 * root.value)), ..root }
    }

    pub fn reciprocal(self) -> Self {
        let reciprocal = self.through(&f64::recip, 1.0);
        Self { se: reciprocal.se.map(|se| se / self.value.powi(2)), ..reciprocal }
    }

    /// The 95% interval.
    pub fn interval(self) -> Option<(f64, f64)> {
        match self.basis {
            Basis::Between(low, high) => Some((low, high)),
            _ => self.se.map(|se| (self.value - Z_95 * se, self.value + Z_95 * se)),
        }
    }

    /// The 95% interval, or the value alone where it has no error bar.
    pub fn bounds(self) -> (f64, f64) {
        self.interval().unwrap_or((self.value, self.value))
    }

    /// Whether the bounds hold `exact`, up to rounding. Without an error bar, only the right value covers.
    pub fn covers(self, exact: f64) -> bool {
        let ((low, high), rounding) = (self.bounds(), 1e-9 * exact.abs());
        (low - rounding..=high + rounding).contains(&exact)
    }

    /// The standard error, or what stands for it on the side of an asymmetric interval that faces `target`.
    pub fn error_towards(self, target: f64) -> Option<f64> {
        let Basis::Between(low, high) = self.basis else { return self.se };
        Some(if target < self.value { self.value - low } else { high - self.value } / Z_95)
    }
}

/// The 97.5% point of Student's t over that of the normal distribution, by its series in 1/ν. The last
/// coefficient stands for all later terms, which keeps it within 0.3% down to one degree of freedom.
pub fn student_factor(degrees: f64) -> f64 {
    [0.72, 0.811, 1.3035, 1.440_08, 1.210_36, 1.0].into_iter().fold(0.0, |sum, term| sum / degrees + term)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::special::student_cdf;
    use crate::testing::assert_close;

    #[test]
    fn the_student_factor_gives_95_per_cent() {
        for degrees in [1.0, 2.0, 3.0, 5.0, 9.0, 31.0, 1000.0] {
            assert_close(student_cdf(Z_95 * student_factor(degrees), degrees), 0.975, 2e-4);
        }
    }

    #[test]
    fn a_function_of_an_estimate_carries_its_interval_or_its_doubt() {
        let skewed = Estimate::between(4.0, 1.0, 16.0);
        assert_eq!(skewed.sqrt(), Estimate::between(2.0, 1.0, 4.0));
        assert_eq!(skewed.reciprocal(), Estimate::between(0.25, 0.0625, 1.0));
        assert_eq!(skewed.affine(1.0, -2.0), Estimate::between(-7.0, -31.0, -1.0));
        assert_eq!(Estimate::new(4.0, 1.0).sqrt(), Estimate::new(2.0, 0.25));
        assert_eq!(Estimate::new(4.0, 1.0).reciprocal(), Estimate::new(0.25, 0.0625));
        assert_eq!(skewed.withheld(Doubt::HeavyTail).sqrt().basis, Basis::Withheld(Doubt::HeavyTail));
    }
}
