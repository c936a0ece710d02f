//! A typed density, normalised and integrated by quadrature.

use std::cell::OnceCell;
use std::f64::consts::LN_10;

use super::check_range;
use crate::math::formula::{Formula, analysis::Expression};
use crate::math::number::brief;
use crate::math::quadrature::{Fault, Integral};
use crate::math::roots;

/// A formula whose integral is not within e to this power of 1 is scaled until it is.
const WIDEST_SCALE: f64 = 670.0;

#[derive(Clone, Debug)]
pub struct TypedDensity {
    /// What was typed, divided by e to the `ln_scale`.
    formula: Formula,
    ln_scale: f64,
    lower: f64,
    upper: f64,
    integral: Integral,
    mean: OnceCell<Result<f64, Fault>>,
}

impl TypedDensity {
    /// Either bound may be infinite, and the formula need not integrate to 1.
    pub fn new(typed: Formula, lower: f64, upper: f64) -> Result<Self, String> {
        check_range(lower, upper)?;
        let (mut formula, mut ln_scale) = (typed.clone(), 0.0);
        let mut integral = Integral::for_drawing(&formula, lower, upper);
        let is_out_of_range = match &integral {
            Ok(integral) => integral.total().abs().ln().abs() > WIDEST_SCALE,
            Err(fault) => matches!(fault, Fault::TooLarge(_)),
        };
        if is_out_of_range
            && let Ok(size) = Integral::size_of(&typed.expression(), lower, upper)
            && size.ln().is_finite()
        {
            (formula, ln_scale) = (typed.times_exp(-size.ln()), size.ln());
            integral = Integral::for_drawing(&formula, lower, upper);
        }

        let mut depth = |x| -formula.at(&[x]);
        let (x, deepest) = match &integral {
            Ok(integral) => integral.summit(&mut depth),
            Err(_) => roots::maximum_among(&mut depth, &roots::survey(lower, upper, 64)),
        };
        // Rounding can take a density just below zero, as it does sin(x) near π.
        if deepest > 1e-10 * integral.as_ref().map_or(0.0, typical_height) {
            let (x, value) = (brief(x), brief(typed.at(&[x])));
            return Err(format!("The density is negative at x = {x}, where it is {value}."));
        }
        let integral = integral.map_err(|fault| fault.describe("The density", "x"))?;
        if integral.total() < f64::MIN_POSITIVE {
            return Err(format!("The density is zero everywhere from {} to {}.", brief(lower), brief(upper)));
        }
        Ok(Self { formula, ln_scale, lower, upper, integral, mean: OnceCell::new() })
    }

    /// The density is this, divided by `mass`.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    pub fn mass(&self) -> f64 {
        self.integral.total()
    }

    pub fn expression(&self) -> Expression {
        self.formula.expression() / self.mass()
    }

    pub fn integral(&self) -> &Integral {
        &self.integral
    }

    /// The integral of what was typed, to the digits that are proved and at most eight. None if it may be 1.
    pub fn mass_in_words(&self) -> Option<String> {
        let (log, error) = (self.mass().log10() + self.ln_scale / LN_10, self.integral.error() / self.mass());
        let decimals = (-error.log10() - 1.0).clamp(0.0, 7.0) as usize;
        let rounded = |value: f64| format!("{value:.decimals$e}").parse().unwrap_or(value);
        (log.abs() * LN_10 > 1e-7 + error).then(|| match (-4.0..9.0).contains(&log) {
            true => rounded(self.mass()).to_string(),
            false => format!("{}e{}", rounded(10f64.powf(log - log.floor())), brief(log.floor())),
        })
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

    pub fn mean(&self) -> Result<f64, Fault> {
        *self.mean.get_or_init(|| {
            Integral::proved(&(Expression::X * self.expression()), self.lower, self.upper)
                .map(|mean| mean.value())
        })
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
