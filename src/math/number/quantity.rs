//! A number with what people write round it: `$100`, `6 months`, `50bp`, `10k`, or a formula such as `sqrt(0.09)`.

use super::{Field, MAX_LENGTH, currency, plain, read_in};
use crate::math::formula::Formula;

/// What a field holds, which decides the units that it takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Plain,
    Count,
    /// A rate or a volatility, as a decimal.
    Rate,
    Years,
}

/// How a value was written. In a field shown in per cent, this decides whether `30` is 30%.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Bare,
    Formula,
    WithUnit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    pub value: f64,
    pub form: Form,
}

/// The names of each unit of time, in the singular, and how many of it make a year.
const TIMES: [(&str, f64); 6] = [
    ("y|yr|year", 1.0),
    ("q|qtr|quarter", 4.0),
    ("m|mo|mon|mth|month", 12.0),
    ("w|wk|week", 52.0),
    ("td|bd|trading day|business day|working day", 252.0),
    ("d|day|calendar day", 365.0),
];
/// The names of each factor, in the singular, and its power of ten.
const FACTORS: [(&str, i32); 5] = [
    ("%|percent|per cent|pct", -2),
    ("bp|basis point|‱", -4),
    ("k|thousand", 3),
    ("mn|mio|million", 6),
    ("bn|billion", 9),
];
const A_YEAR: [&str; 8] = ["p.a.", "p.a", "pa", "per annum", "per year", "a year", "/year", "/yr"];

/// A finite value, or a sentence that says why the text is none and what to type.
pub fn read(text: &str, measure: Measure) -> Result<Quantity, String> {
    let quantity = match literal(text, measure) {
        Ok(value) if text.trim_end().ends_with(['%', '％']) => Quantity { value, form: Form::WithUnit },
        Ok(value) => Quantity { value, form: Form::Bare },
        Err(cause) if text.chars().nth(MAX_LENGTH).is_some() => return Err(cause),
        Err(_) => dressed(text.chars().map(plain).collect::<String>().trim(), measure)?,
    };
    if !quantity.value.is_finite() {
        Err("This has no finite value. Type a number such as 0.25.".into())
    } else if measure == Measure::Count && quantity.value.fract() != 0.0 {
        Err(format!("{} is not a whole number.", quantity.value))
    } else {
        Ok(Quantity { value: quantity.value + 0.0, ..quantity })
    }
}

/// The value of a quantity that is neither a time nor a count.
pub fn value(text: &str) -> Result<f64, String> {
    read(text, Measure::Plain).map(|quantity| quantity.value)
}

/// Whether a word is a unit or a part of one, and so belongs to the number before it.
pub fn is_unit(word: &str) -> bool {
    let names = TIMES.iter().map(|time| time.0).chain(FACTORS.iter().map(|factor| factor.0));
    let word = word.to_lowercase();
    currency::is_currency(&word)
        || names.flat_map(|names| names.split(['|', ' '])).any(|name| is(&word, name))
}

fn literal(text: &str, measure: Measure) -> Result<f64, String> {
    read_in(if measure == Measure::Count { Field::Whole } else { Field::Plain }, text)
}

fn dressed(text: &str, measure: Measure) -> Result<Quantity, String> {
    let with_unit = |value| Quantity { value, form: Form::WithUnit };
    let lower = text.to_ascii_lowercase();
    if measure == Measure::Rate
        && let Some(rate) = A_YEAR.iter().find_map(|words| lower.strip_suffix(words))
    {
        return read(rate, measure);
    }
    if let Some(amount) = currency::amount(&lower) {
        return match measure {
            Measure::Plain => amount
                .and_then(|digits| {
                    multiple(&digits, measure, true).unwrap_or_else(|| literal(&digits, measure))
                })
                .map(with_unit),
            Measure::Count => Err("This is a count, not an amount of money. Type a whole number.".into()),
            Measure::Rate => Err("This is a rate, not an amount of money. Type it as in 5% or 50bp.".into()),
            Measure::Years => {
                Err("This is a time, not an amount of money. Type it as in 0.5 or 6 months.".into())
            }
        };
    }
    if measure != Measure::Years
        && let Some(value) = multiple(&lower, measure, measure == Measure::Count)
    {
        return value.map(with_unit);
    }
    match duration(&lower) {
        Some(years) if measure == Measure::Years => years.map(with_unit),
        Some(_) => Err("This field takes no unit of time. Type the number alone.".into()),
        None if is_formula(&lower) => formula(text, measure),
        None => literal(text, measure).map(|value| Quantity { value, form: Form::Bare }),
    }
}

fn is(word: &str, name: &str) -> bool {
    // "ms" is no plural of "m".
    word == name || (name.len() > 1 && word.strip_suffix('s') == Some(name))
}

/// The digits at the start of a text, the words after them, and the rest.
fn first_term(text: &str) -> (&str, &str, &str) {
    let starts_unit = |&(at, c): &(usize, char)| {
        let is_exponent =
            c == 'e' && text[at + 1..].starts_with(|next: char| next.is_ascii_digit() || "+-".contains(next));
        (c.is_alphabetic() || "%‱".contains(c)) && !is_exponent
    };
    let (digits, rest) =
        text.split_at(text.char_indices().find(starts_unit).map_or(text.len(), |(at, _)| at));
    let (words, rest) = rest.split_at(rest.find(|c: char| c.is_ascii_digit()).unwrap_or(rest.len()));
    (digits.trim_end_matches([' ', '-']), words.trim_end_matches([' ', '.', ',', '+']), rest)
}

/// `50bp` or `1.5 million`. A bare `m` could as well be months, unless the field or a currency says otherwise.
fn multiple(text: &str, measure: Measure, m_is_million: bool) -> Option<Result<f64, String>> {
    let (digits, unit, "") = first_term(text) else { return None };
    let unit = if unit == "m" && m_is_million { "million" } else { unit };
    let &(_, power) = FACTORS.iter().find(|(names, _)| names.split('|').any(|name| is(unit, name)))?;
    let scaled = |value: f64| format!("{value}e{power}").parse().unwrap_or(f64::NAN);
    (measure != Measure::Rate || power < 0).then(|| read_in(Field::Plain, digits).map(scaled))
}

/// The years in `6 months` or `1y 6m`; none unless the text is made of numbers with units of time.
fn duration(text: &str) -> Option<Result<f64, String>> {
    let (digits, unit, rest) = first_term(text);
    let unit = unit.trim_end_matches(" and").trim_end_matches(',');
    let &(_, a_year) = TIMES.iter().find(|(names, _)| names.split('|').any(|name| is(unit, name)))?;
    if !digits.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    // In "1y .5m" the point has been taken for the end of a word.
    let is_cut = text[..text.len() - rest.len()].ends_with(" .");
    let later = if rest.is_empty() { Ok(0.0) } else { duration(rest).filter(|_| !is_cut)? };
    Some(read_in(Field::Plain, digits).and_then(|count| Ok(count / a_year + later?)))
}

/// Whether to read a text as a formula. A mistyped number must not be: `1 1/2` is no product, nor `2024-01-15`
/// a difference, nor `1e` a multiple of e.
fn is_formula(text: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let words: Vec<&str> = text.split_whitespace().collect();
    let side_by_side =
        words.windows(2).any(|pair| pair[0].ends_with(is_digit) && pair[1].starts_with(is_digit));
    let is_date =
        |mark| text.split(mark).count() == 3 && text.split(mark).all(|part| part.parse::<u32>().is_ok());
    let cut_exponent =
        text.trim_end_matches(['+', '-']).strip_suffix('e').is_some_and(|rest| rest.ends_with(is_digit));
    let is_digits_alone =
        text.trim_start_matches(['+', '-']).chars().all(|c| is_digit(c) || " .,'’_%".contains(c));
    let loose_comma = text.contains(',') && !text.contains('(');
    let overflows = text.parse::<f64>().is_ok();
    !(side_by_side
        || is_date('-')
        || is_date('/')
        || cut_exponent
        || is_digits_alone
        || loose_comma
        || overflows)
}

fn formula(text: &str, measure: Measure) -> Result<Quantity, String> {
    // A per cent sign belongs to the number before it, or at the end to the whole formula.
    let (body, divisor) = match text.strip_suffix('%').map(str::trim_end) {
        Some(body) if !body.ends_with(|c: char| c.is_ascii_digit()) => (body, 100.0),
        _ => (text, 1.0),
    };
    let examples = match measure {
        Measure::Plain => "0.25, 1/4 or sqrt(2)",
        Measure::Count => "250, 10,000 or 2^10",
        Measure::Rate => "5%, 50bp or sqrt(0.09)",
        Measure::Years => "0.5, 6 months or 30 days",
    };
    let body = body.replace(" %", "%").replace('%', "e-2");
    let parsed = Formula::parse(&body, &[]).ok().filter(|_| !body.contains(currency::is_sign));
    let shown: String = text.chars().take(30).collect();
    let formula = parsed.ok_or_else(|| format!("“{shown}” is not a number. Type one such as {examples}."))?;
    let form = if text.contains('%') { Form::WithUnit } else { Form::Formula };
    Ok(Quantity { value: formula.at(&[]) / divisor, form })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::Measure::{Count, Plain, Rate, Years};
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn units_and_formulas_give_their_values() {
        let spellings: [(Measure, f64, &[&str]); 15] = [
            (
                Plain,
                100.0,
                &["$100", "100$", "US$ 100", "USD 100", "100 eur", "£100.00", "100,00 €", "100 dollars"],
            ),
            (Plain, 1000.5, &["€1.000,50", "$1,000.50", "CHF 1'000.50", "1 000,50 zł", "R$ 1.000,50"]),
            (Plain, -2500.0, &["-$2,500", "$-2500", "−€2500", "($2,500)", "-2.5k", "-$2.5K"]),
            (Plain, 1e5, &["€100.000", "$100,000", "₹1,00,000", "100k", "$0.1m", "0.1 million"]),
            (Plain, 1.085, &["$1.085", "€1,0850"]),
            (Count, 2e6, &["2M", "2 million", "2000k", "2*10^6", "2×10^6"]),
            (Count, 504.0, &["2*252", "252 + 252"]),
            (
                Rate,
                0.005,
                &["50bp", "50 bps", "50 basis points", "0.5 per cent", "0,5% p.a.", "0.25% + 0.25%"],
            ),
            (Rate, 0.3, &["sqrt(0.09)", "sqrt(900)%", "15% * sqrt(4)", "0.6*0.5", "(0.09)^0.5"]),
            (
                Years,
                0.5,
                &["6 months", "6M", "6-month", "6 mo.", "26 weeks", "2q", "126 trading days", "1/2 year"],
            ),
            (Years, 2.0, &["2y", "2 Yrs", "24m", "730 days"]),
            (Years, 1.5, &["1y6m", "1 year and 6 months", "1 year, 6 months", "1,5 years"]),
            (Years, 30.0 / 365.0, &["30 days", "30d", "30/365"]),
            (Plain, 1.05f64.ln(), &["ln(1.05)", "log(1 + 5%)"]),
            (Plain, std::f64::consts::E, &["e", "exp(1)"]),
        ];
        for (measure, value, texts) in spellings {
            for text in texts {
                let found = read(text, measure).unwrap_or_else(|cause| panic!("{text}: {cause}"));
                assert_close(found.value / value, 1.0, 1e-15);
            }
        }
    }

    #[test]
    fn a_doubtful_or_misplaced_spelling_is_refused_with_what_to_type() {
        for (measure, text, advice) in [
            (Plain, "€1.085", "1085 or 1,085"),
            (Plain, "€1,085", "1085 or 1.085"),
            (Plain, "6 months", "the number alone"),
            (Plain, "6m", "the number alone"),
            (Count, "21 days", "the number alone"),
            (Rate, "$5", "5% or 50bp"),
            (Years, "$5", "6 months"),
            (Years, "3 fortnights", "0.5, 6 months or 30 days"),
            (Years, "5ms", "0.5, 6 months or 30 days"),
            (Years, "50bp", "0.5, 6 months or 30 days"),
            (Years, "1 1/2 years", "groups of three"),
            (Years, "1/2/2025", "“/”"),
            (Plain, "2024-01-15", "sign"),
            (Plain, "1 1/2", "groups of three"),
            (Plain, "1,234", "1234 or 1.234?"),
            (Plain, "1.2.3", "groups of three"),
            (Plain, "2e", "power of ten"),
            (Plain, "1e999", "too large"),
            (Plain, "2x", "0.25, 1/4 or sqrt(2)"),
            (Plain, "sqrt(-1)", "no finite value"),
            (Plain, "1/0", "no finite value"),
            (Count, "sqrt(2)", "not a whole number"),
        ] {
            let message = read(text, measure).expect_err(text);
            assert!(message.contains(advice), "{text}: {message}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(3000)
        })]

        #[test]
        fn any_text_gives_a_finite_value_or_a_sentence(
            text in r"([0-9]{1,3}|[ .,e%/^*()−+$€‱ymdké-]|bp|usd|sqrt|pa| and ){0,8}|\PC{0,6}"
        ) {
            for measure in [Plain, Count, Rate, Years] {
                match read(&text, measure) {
                    Ok(quantity) => prop_assert!(quantity.value.is_finite()),
                    Err(message) => prop_assert!(message.ends_with('.')),
                }
            }
        }
    }
}
