//! A typed density, normalised and integrated by quadrature.

use super::check_range;
use crate::math::formula::Formula;
use crate::math::number::brief;
use crate::math::quadrature::Integral;

#[derive(Clone, Debug)]
pub struct TypedDensity {
    formula: Formula,
    lower: f64,
    upper: f64,
    integral: Integral,
    mean: Option<f64>,
}

impl TypedDensity {
    /// Either bound may be infinite, and the formula need not integrate to 1.
    pub fn new(formula: Formula, lower: f64, upper: f64) -> Result<Self, String> {
        check_range(lower, upper)?;
        let landmarks = formula.landmarks(lower, upper);
        let mut lowest = (lower, 0.0);
        let mut positive_part = |x| {
            let value = formula.at(&[x]);
            if value < lowest.1 {
                lowest = (x, value);
            }
            if value < 0.0 { 0.0 } else { value }
        };
        let integral = Integral::new(&mut positive_part, lower, upper, &landmarks);
        // Rounding can take a density just below zero, as it does sin(x) near π.
        if lowest.1 < -1e-10 * integral.as_ref().map_or(0.0, typical_height) {
            let (x, value) = (brief(lowest.0), brief(lowest.1));
            return Err(format!("The density is negative at x = {x}, where it is {value}."));
        }
        let integral = integral.map_err(|fault| fault.describe("The density", "x"))?;
        let mass = integral.total();
        if mass < f64::MIN_POSITIVE {
            return Err(format!("The density is zero everywhere from {} to {}.", brief(lower), brief(upper)));
        }
        let moment = Integral::new(&mut |x| x * (formula.at(&[x]).max(0.0) / mass), lower, upper, &landmarks);
        Ok(Self { formula, lower, upper, integral, mean: moment.ok().map(|moment| moment.total()) })
    }

    /// The integral of the formula as it was typed.
    pub fn mass(&self) -> f64 {
        self.integral.total()
    }

    /// Zero outside the range, and at a lone point where the formula is undefined.
    pub fn pdf(&self, x: f64) -> f64 {
        if (self.lower..=self.upper).contains(&x) {
            self.formula.at(&[x]).max(0.0) / self.mass()
        } else {
            0.0
        }
    }

    pub fn cdf(&self, x: f64) -> f64 {
        (self.integral.up_to(x) / self.mass()).clamp(0.0, 1.0)
    }

    /// Always finite: at 0 and 1 it is where the mass starts and ends, as far as quadrature can tell.
    pub fn quantile(&self, p: f64) -> f64 {
        self.integral.reaching((p * self.mass()).max(f64::MIN_POSITIVE))
    }

    /// None if it diverges.
    pub fn mean(&self) -> Option<f64> {
        self.mean
    }
}

/// The average height between the quartiles, which a singularity does not inflate.
fn typical_height(integral: &Integral) -> f64 {
    let mass = integral.total();
    if mass > 0.0 {
        mass / 2.0 / (integral.reaching(0.75 * mass) - integral.reaching(0.25 * mass))
    } else {
        0.0
    }
}
