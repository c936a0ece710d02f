//! The currency beside an amount: `$100`, `-€1.000,50`, `100 CHF`.

const SIGNS: &str = "$€£¥￥₹₽₩₺₪₫฿₴₦₱₿¢円元원";
/// Where these are used, a point is the decimal mark and a comma groups thousands.
const POINT_CURRENCIES: &str = "$ us$ £ ¥ ￥ ₹ usd gbp jpy cny inr hkd aud dollar dollars pounds yen";
const OTHER_CURRENCIES: &str = "eur euro euros chf cad nzd sgd krw sek nok dkk pln czk huf rub try brl mxn zar \
    r$ a$ c$ hk$ kr zł";

pub fn is_sign(character: char) -> bool {
    SIGNS.contains(character)
}

/// For a word in lower case.
pub fn is_currency(word: &str) -> bool {
    POINT_CURRENCIES.split(' ').chain(OTHER_CURRENCIES.split(' ')).any(|name| name == word)
        || (word.chars().count() == 1 && word.starts_with(is_sign))
}

/// The amount without its currency; none if the text, in lower case, names no currency.
pub fn amount(text: &str) -> Option<Result<String, String>> {
    // Accountants put a negative amount in brackets.
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let (sign, text) = match bracketed.or_else(|| text.strip_prefix('-')) {
        Some(size) => ("-", size.trim()),
        None => ("", text.trim_start_matches('+')),
    };
    let cuts = text.char_indices().map(|(at, _)| text.split_at(at));
    let both_ways = cuts.flat_map(|(start, end)| [(start, end), (end, start)]);
    let is_amount = |digits: &str| digits.starts_with(|c: char| c.is_ascii_digit() || "+-.,".contains(c));
    let (currency, digits) = both_ways
        .map(|(currency, digits)| (currency.trim(), digits.trim()))
        .filter(|&(currency, digits)| is_currency(currency) && is_amount(digits))
        .max_by_key(|(currency, _)| currency.len())?;

    let groups = |mark| {
        let (before, after) = digits.split_once(mark)?;
        let size = before.trim_start_matches('-').parse::<u16>().ok()?;
        ((1..1000).contains(&size) && after.len() == 3 && after.parse::<u16>().is_ok())
            .then_some((before, after))
    };
    let has_decimal_point = POINT_CURRENCIES.split(' ').any(|name| name == currency);
    Some(match (has_decimal_point, groups(','), groups('.')) {
        (true, Some((before, after)), _) | (false, _, Some((before, after @ "000"))) => {
            Ok(format!("{sign}{before}{after}"))
        }
        (false, _, Some((before, after))) => Err(format!(
            "Is {digits} meant as {before}{after} or {before},{after}? Type {before}{after}, or {digits} without the currency."
        )),
        _ => Ok(format!("{sign}{digits}")),
    })
}
