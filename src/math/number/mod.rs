//! Numbers as people type them: `0,3`, `30%`, `1e5`, `100,000`, `1.234,5`, `1/12`, `2^31-1`, `pi/2`.
//!
//! A field reads a `quantity`, which may add a unit to such a number or be a formula.

mod currency;
mod list;
pub mod quantity;

pub use list::{outside_brackets, typed_items};

/// The most characters in a typed number.
pub const MAX_LENGTH: usize = 400;

/// What the field holds, which settles some spellings.
#[derive(Clone, Copy, PartialEq)]
enum Field {
    Plain,
    Percent,
    /// A count, where `1,234` can only be 1234.
    Whole,
}

/// A finite number, or a sentence that says why the text is none.
pub fn read(text: &str) -> Result<f64, String> {
    read_in(Field::Plain, text)
}

/// For a field shown in per cent, where both `30` and `30%` are 0.3.
pub fn read_percent(text: &str) -> Result<f64, String> {
    read_in(Field::Percent, text)
}

/// A number for a message, to six significant digits.
pub fn brief(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    let text = match rounded.abs() {
        0.0 => "0".to_owned(),
        f64::INFINITY => if value < 0.0 { "-∞" } else { "∞" }.to_owned(),
        1e-4..1e9 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    };
    text.replace('-', "−")
}

/// The ASCII character behind a typographic minus, a special space or a full-width form.
pub fn plain(character: char) -> char {
    match character {
        '−' | '‐'..='—' | '﹣' => '-',
        '⁄' | '∕' | '÷' => '/',
        '！'..='～' => char::from_u32(character as u32 - 0xFEE0).unwrap_or(character),
        '\u{200B}'..='\u{200F}' | '\u{FEFF}' => ' ',
        _ if character.is_whitespace() => ' ',
        _ => character,
    }
}

fn read_in(field: Field, text: &str) -> Result<f64, String> {
    if text.chars().nth(MAX_LENGTH).is_some() {
        return Err(format!("A number can have at most {MAX_LENGTH} characters."));
    }
    let text: String = text.chars().map(|c| plain(c).to_ascii_lowercase()).collect();
    let text = text.trim();
    if text.is_empty() {
        return Err("Type a number.".into());
    }
    let (text, percent) = text.strip_suffix('%').map_or((text, field == Field::Percent), |rest| (rest, true));
    let shift = if percent { -2 } else { 0 };
    let value = if let Some((above, below)) = text.split_once('/') {
        let (above, below) = (decimal(field, above, shift)?, decimal(field, below, 0)?);
        if below == 0.0 {
            return Err("A fraction cannot have 0 below the line.".into());
        }
        above / below
    } else if let Some((base, exponent)) = text.split_once('^') {
        power(field, base, exponent)? / if percent { 100.0 } else { 1.0 }
    } else {
        decimal(field, text, shift)?
    };
    // Adding zero turns -0 into 0.
    if value.is_finite() { Ok(value + 0.0) } else { Err(TOO_LARGE.into()) }
}

const TOO_LARGE: &str = "This number is too large.";

/// A power, perhaps with a number added or taken away, as a modulus is written: 2^31 - 1.
fn power(field: Field, base: &str, rest: &str) -> Result<f64, String> {
    let (base, rest) = (decimal(field, base, 0)?, rest.trim());
    let (exponent, added) = match rest.rfind(['+', '-']) {
        Some(sign @ 1..) => (&rest[..sign], decimal(field, &rest[sign..], 0)?),
        _ => (rest, 0.0),
    };
    Ok(base.abs().powf(decimal(field, exponent, 0)?).copysign(base) + added)
}

/// A signed decimal times `10^shift`. The shift joins the exponent, so the result is rounded only once.
fn decimal(field: Field, text: &str, shift: i64) -> Result<f64, String> {
    // The limits of an integral are often multiples of π.
    if let Some(factor) = ["pi", "π"].iter().find_map(|name| text.trim().strip_suffix(name)) {
        let factor = factor.trim().trim_end_matches('*');
        let digit = if matches!(factor, "" | "-" | "+") { "1" } else { "" };
        return Ok(std::f64::consts::PI * decimal(field, &format!("{factor}{digit}"), shift)?);
    }
    if let Some(stray) = text.chars().find(|&c| !c.is_ascii_digit() && !" .,'’_+-e".contains(c)) {
        return Err(format!("“{stray}” does not belong here: type a number such as 0.25, 25% or 1/4."));
    }
    let (mantissa, exponent) = text.split_once('e').map_or((text, None), |(m, e)| (m, Some(e)));
    let mantissa = mantissa.trim();
    let sign = if mantissa.starts_with('-') { "-" } else { "" };
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa).trim();
    if unsigned.contains(['-', '+']) {
        return Err("A sign belongs only at the start of a number.".into());
    }
    if !unsigned.contains(|c: char| c.is_ascii_digit()) {
        return Err("Digits are missing: type a number such as 0.25, 25% or 1/4.".into());
    }
    let power: i32 = exponent
        .map_or(Ok(0), |digits| digits.replace(' ', "").parse())
        .map_err(|_| "After “e” comes a whole power of ten, as in 1e5.")?;
    let (whole, fraction) = match decimal_mark(field, unsigned, exponent.is_some())? {
        Some(mark) => (&unsigned[..mark], &unsigned[mark + 1..]),
        None => (unsigned, ""),
    };
    let (whole, fraction) = (ungrouped(whole.trim())?, fraction.replace([' ', '_'], ""));
    match format!("{sign}0{whole}.{fraction}e{}", i64::from(power) + shift).parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => Err(TOO_LARGE.into()),
        Err(_) => Err("Only digits can follow the decimal mark.".into()),
    }
}

/// Which point or comma, if any, starts the fraction.
fn decimal_mark(field: Field, digits: &str, has_exponent: bool) -> Result<Option<usize>, String> {
    let Some(last) = digits.rfind(['.', ',']) else { return Ok(None) };
    let (before, mark, after) = (&digits[..last], char::from(digits.as_bytes()[last]), &digits[last + 1..]);
    if before.contains(mark) {
        return Ok(None);
    }
    let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let could_group = (1..=3).contains(&before.len()) && !before.starts_with('0') && after.len() == 3;
    if !could_group || !all_digits(before) || !all_digits(after) || has_exponent {
        return Ok(Some(last));
    }
    match (mark, field) {
        (',', Field::Whole) => Ok(None),
        (',', _) if after == "000" => Ok(None),
        (',', _) => {
            Err(format!("Is {digits} meant as {before}{after} or {before}.{after}? Type one of those."))
        }
        (_, Field::Whole) => Err(format!("Is {digits} meant as {before}{after}? Type it without the point.")),
        _ => Ok(Some(last)),
    }
}

/// The digits of a whole part, which may be grouped in threes, or in the Indian way: 1,00,000.
fn ungrouped(whole: &str) -> Result<String, String> {
    let mut groups = whole.split(|c: char| !c.is_ascii_digit());
    let first = groups.next().unwrap_or("");
    if let Some(last) = groups.next_back() {
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
        let middle_is = |size| groups.clone().all(|group| group.len() == size);
        let mixed = whole.contains('.') && whole.contains(',');
        if mixed || !leads || last.len() != 3 || !(middle_is(3) || middle_is(2) && first.len() < 3) {
            return Err(format!("“{whole}” is not one number: thousands come in groups of three digits."));
        }
    }
    Ok(whole.chars().filter(char::is_ascii_digit).collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn read_whole(text: &str) -> Result<f64, String> {
        quantity::read(text, quantity::Measure::Count).map(|count| count.value)
    }

    #[test]
    fn multiples_of_pi_are_numbers() {
        for (text, multiple) in [("pi", 1.0), ("-π", -1.0), ("2 Pi", 2.0), ("0,5*pi", 0.5), ("3pi/2", 1.5)] {
            assert_eq!(read(text), Ok(multiple * std::f64::consts::PI), "{text}");
        }
        assert!(read("pie").is_err() && read_whole("pi").is_err());
    }

    #[test]
    fn every_usual_spelling_is_read() {
        let spellings: [(f64, &[&str]); 10] = [
            (0.3, &["0.3", "0,3", ".3", ",3", "30%", " 30 % ", "3e-1", "3E−1", "+0.3", "3/10", "０．３"]),
            (0.07, &["7%", "7,0 %", "0.7e1%"]),
            (1e5, &["1e5", "100,000", "100 000", "100\u{202F}000", "100'000", "1,00,000", "10^5", "100000."]),
            (1e6, &["1 000 000", "1,000,000", "1.000.000", "1_000_000", "1,000e6"]),
            (1234.5, &["1.234,5", "1,234.5", "1 234,5", "1234,500"]),
            (1.0 / 12.0, &["1/12", "1 / 12", "0,5/6"]),
            (-4.0, &["−4", "– 4", "-2^2", "2^2 − 8", "8/-2"]),
            (0.125, &["0,125", "12,5%"]),
            (1.234, &["1.234"]),
            (1e-6, &["0.000 001", "10^-6"]),
        ];
        for (value, texts) in spellings {
            texts.iter().for_each(|text| assert_eq!(read(text), Ok(value), "{text}"));
        }
    }

    #[test]
    fn a_refusal_names_its_cause() {
        for (text, cause) in [
            (" ", "Type a number"),
            ("1,234", "1234 or 1.234?"),
            ("1.2.3", "groups of three"),
            ("1 1/2", "groups of three"),
            ("1,234.567,890", "groups of three"),
            ("1/0", "below the line"),
            ("1/2/3", "“/”"),
            ("1e999", "too large"),
            ("1/1e999", "too large"),
            ("1e", "power of ten"),
            ("NaN", "“n”"),
            ("inf", "“i”"),
            ("5-3", "sign"),
            ("%", "Digits are missing"),
        ] {
            let message = read(text).unwrap_err();
            assert!(message.contains(cause), "{text}: {message}");
        }
    }

    #[test]
    fn the_kind_of_field_settles_a_spelling() {
        assert_eq!(
            [read_percent("30"), read_percent("30%"), read_percent("7")],
            [Ok(0.3), Ok(0.3), Ok(0.07)]
        );
        assert_eq!([read_whole("1,234"), read_whole("1.234e3")], [Ok(1234.0), Ok(1234.0)]);
        assert!(read_whole("2.5").unwrap_err().contains("not a whole number"));
        assert!(read_whole("100.000").unwrap_err().contains("100000?"));
    }

    #[test]
    fn a_number_in_a_message_is_short() {
        let shown = [0.1 + 0.2, -2.0 / 3.0, 1e-20, -0.0, f64::NEG_INFINITY].map(brief);
        assert_eq!(shown, ["0.3", "−0.666667", "1e−20", "0", "−∞"]);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(2000)
        })]

        #[test]
        fn any_text_gives_a_finite_number_or_a_sentence(text in "[0-9 .,’e%/^−+-]{0,10}|\\PC{0,6}") {
            for result in [read(&text), read_percent(&text), read_whole(&text)] {
                prop_assert!(result.map_or_else(|message| message.ends_with('.'), f64::is_finite));
            }
        }

        #[test]
        fn a_printed_number_reads_back_exactly(value in prop::num::f64::NORMAL) {
            prop_assert_eq!(read(&value.to_string()), Ok(value));
            prop_assert_eq!(read(&format!("{value:e}")), Ok(value));
        }
    }
}
