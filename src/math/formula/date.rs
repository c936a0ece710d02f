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
        let mut message =
            format!("{name} is the price at {when}, but the contract runs from 0 to T = {end}, in years.");
        if !self.0.uses(0) {
            message += &format!(" For a product, type {PRICE}*({}).", self.0.text());
        }
        Err(message)
    }
}

/// The date that starts `text`, which follows the price, and how many characters it takes.
pub fn read(text: &[char]) -> Option<(Date, usize)> {
    let subscript = text.first() == Some(&'_');
    let start = if subscript { 1 } else { text.iter().take_while(|&&c| c == ' ').count() };
    let (inside, end) = match *text.get(start)? {
        '(' | '[' | '{' => {
            let mut depth = 0;
            let length = text[start..].iter().position(|c| {
                depth += i32::from("([{".contains(*c)) - i32::from(")]}".contains(*c));
                depth == 0
            })?;
            (&text[start + 1..start + length], start + length + 1)
        }
        'T' if start == usize::from(subscript) => (&text[start..=start], start + 1),
        _ if subscript => {
            let length = text[1..].iter().take_while(|c| matches!(c, '0'..='9' | '.')).count();
            (&text[1..=length], 1 + length)
        }
        _ => return None,
    };
    let inside: String = inside.iter().collect();
    let date = Formula::parse(inside.trim(), &[MATURITY]).ok()?;
    let is_plain = inside.split('/').count() <= 2
        && inside.split('/').all(|part| part.trim().chars().all(|c| matches!(c, '0'..='9' | '.')));
    (subscript || is_plain || date.uses(0)).then_some((Date(date), end))
}
