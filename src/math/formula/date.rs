//! The date in `S(0.5)` or `S_{T/2}`: a formula of its own, in the maturity `T`.

use super::Formula;
use crate::math::number::brief;

/// The variable that takes a date, wherever `FIRST_PRICE` is a variable too.
pub const PRICE: &str = "S";
pub const FIRST_PRICE: &str = "S0";
pub const MATURITY: &str = "T";

#[derive(Clone, Debug)]
pub struct Date(pub(super) Formula);

impl Date {
    /// In years. It need not lie within the contract.
    pub fn at(&self, maturity: f64) -> f64 {
        self.0.at(&[maturity])
    }

    /// The price on this date, as in `S(T/2)`.
    pub fn name(&self) -> String {
        format!("{PRICE}({})", self.0.text())
    }

    /// The date in years, or why a contract that ends at `maturity` has no such date.
    pub fn within(&self, maturity: f64) -> Result<f64, String> {
        let (years, rounding) = (self.at(maturity), 1e-12 * maturity);
        if (-rounding..=maturity + rounding).contains(&years) {
            return Ok(years.clamp(0.0, maturity));
        }
        let (name, end) = (self.name(), brief(maturity));
        let when = if years.is_nan() { "an undefined date".into() } else { format!("t = {}", brief(years)) };
        Err(format!(
            "{name} is the price at {when}, but the contract runs from 0 to T = {end}, in years. \
             For a product, type {PRICE}*({}).",
            self.0.text()
        ))
    }
}
