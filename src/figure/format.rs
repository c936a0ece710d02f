//! Numbers as people read them: a true minus sign, commas in thousands, no false precision.

/// What stands in for a value that does not exist yet.
pub const BLANK: &str = "–";

/// With exactly `decimals` places.
pub fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() || value.abs() >= 1e15 {
        return scientific(value, 3);
    }
    let digits = format!("{:.decimals$}", value.abs());
    let whole = digits.find('.').unwrap_or(digits.len());
    let is_zero = digits.bytes().all(|digit| matches!(digit, b'0' | b'.'));
    let mut text = String::from(if value < 0.0 && !is_zero { "−" } else { "" });
    for (place, digit) in digits.char_indices() {
        if place > 0 && place < whole && (whole - place).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// To `digits` significant figures, without trailing zeros. Whole digits are never rounded away.
pub fn number(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".into();
    }
    if !(1e-5..1e13).contains(&value.abs()) {
        return scientific(value, digits);
    }
    without_trailing_zeros(&fixed(value, decimals_for(value, digits))).into()
}

/// A share as a percentage, to `digits` significant figures.
pub fn percent(share: f64, digits: usize) -> String {
    format!("{}%", number(100.0 * share, digits))
}

pub fn count(value: u64) -> String {
    fixed(value as f64, 0)
}

/// The decimal places that show `digits` significant figures of `value`.
pub fn decimals_for(value: f64, digits: usize) -> usize {
    (digits as f64 - 1.0 - value.abs().log10().floor()).clamp(0.0, 20.0) as usize
}

/// As 1.5×10⁻⁷, or 10⁶ alone.
pub fn scientific(value: f64, digits: usize) -> String {
    let sign = if value < 0.0 { "−" } else { "" };
    let plain = format!("{:.*e}", digits.max(1) - 1, value.abs());
    let Some((mantissa, exponent)) = plain.split_once('e') else {
        return if value.is_nan() { BLANK.into() } else { format!("{sign}∞") };
    };
    let raised: String = exponent.chars().map(superscript).collect();
    match without_trailing_zeros(mantissa) {
        "1" => format!("{sign}10{raised}"),
        mantissa => format!("{sign}{mantissa}×10{raised}"),
    }
}

/// The shortest text that reads back as the same number, for links and files.
pub fn exact(value: f64) -> String {
    if value == 0.0 || (1e-6..1e16).contains(&value.abs()) {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    }
}

fn superscript(symbol: char) -> char {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    symbol.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize])
}

fn without_trailing_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

/// A figure's note if it shows fewer trials than there are, and otherwise nothing.
pub fn first_of(shown: usize, all: u64) -> String {
    if all > shown as u64 { format!("first {}", count(shown as u64)) } else { String::new() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_in_print() {
        assert_eq!(fixed(-1234567.891, 2), "−1,234,567.89");
        assert_eq!(fixed(-0.0004, 3), "0.000");
        assert_eq!(number(2.0736, 4), "2.074");
        assert_eq!(number(604800.4, 3), "604,800");
        assert_eq!(number(1.5e-7, 3), "1.5×10⁻⁷");
        assert_eq!(number(1e17, 3), "10¹⁷");
        assert_eq!(percent(0.07, 4), "7%");
        assert_eq!([number(f64::NAN, 3), number(f64::NEG_INFINITY, 3)], ["–", "−∞"]);
        assert_eq!(
            [exact(1e-17), exact(-0.0), exact(0.1), exact(f64::INFINITY)],
            ["1e-17", "0", "0.1", "inf"]
        );
    }
}
