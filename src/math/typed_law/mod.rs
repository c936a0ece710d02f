//! Laws that a student types, checked to be laws. A refusal says which rule is broken, and where.

mod cdf;
mod density;
mod table;
#[cfg(test)]
mod tests;

pub use cdf::TypedCdf;
pub use density::TypedDensity;
pub use table::ProbabilityTable;

use super::number::brief;

/// How far a total probability may be from 1: room for rounding in the arithmetic, not in the typing.
const SLACK: f64 = 1e-9;

pub fn check_range(lower: f64, upper: f64) -> Result<(), String> {
    if lower < upper {
        Ok(())
    } else {
        Err(format!("The lower end, {}, must be below the upper end, {}.", brief(lower), brief(upper)))
    }
}
