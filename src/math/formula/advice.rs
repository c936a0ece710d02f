//! The message for a token that cannot stand where it does, with what to type instead.

use super::FormulaError;
use super::latex::{AFTER, BEFORE};
use super::lexer::{RELATIONS, Token, TokenKind};
use super::names;
use super::source::Source;

/// Words that a formula cannot hold, and what to do about them.
const WORDS: &[(&str, &str)] = &[
    ("dx dy ds ∫ integral integrate quad", "type the integrand alone, with no integral sign or dx"),
    ("sum Σ ∑", "write the terms out, as in a + b"),
    ("prod product Π ∏", "write the factors out, as in a*b"),
    ("mean average", "write the mean out, as in (a + b)/2"),
    ("rand randn random runif rnorm", "leave it out, as the lab makes the draws"),
    ("astype", "leave it out, as a condition is already 1 or 0"),
    ("lg", "type log10 or log2"),
    ("sinc", "type sin(x)/x, or sin(pi x)/(pi x)"),
    ("norm normal", "type dnorm(x) for the normal density, or pnorm(x) for its CDF"),
    (
        "piecewise ifs switch case_when select elif elseif",
        "type if(condition, yes, no), with a further if as the no",
    ),
    ("⁻ ˣ ᵗ ʸ ⁿ", "write the power with ^, as in e^(-x)"),
    ("° deg degrees radians", "angles are in radians, so type x pi/180 for x degrees"),
    ("' \" “ ” `", "leave out the quotation marks, and write a derivative out"),
    ("€ £ ¥", "leave out the currency"),
    ("±", "type + or -"),
    ("#", "leave out the comment"),
];

/// Other words for the variables of a payoff.
const PAYOFF_WORDS: &[(&str, &str)] = &[
    ("max maximum smax s_max m", "type high for the highest price on the path"),
    ("min minimum smin s_min", "type low for the lowest price on the path"),
    ("mean average bar overline a", "type avg for the average price on the path"),
    ("strike x", "type K for the strike, and S for the final price"),
    ("spot price", "type S for the final price, and S0 for the first"),
    ("r rt", "the lab discounts the payoff itself; for any other use of the rate, type its value"),
];

pub fn expected(source: &Source, tokens: &[Token], index: usize, what: &str) -> FormulaError {
    let Token { kind, start, end } = tokens[index];
    let found = source.quote(start, end);
    let mut what = what.to_owned();
    let advice = match kind {
        TokenKind::Unreadable => {
            let word: String =
                source.plain[start..end].iter().filter(|c| ![BEFORE, AFTER].contains(c)).collect();
            if word.trim_start_matches('.').starts_with(char::is_alphabetic) {
                let known: String =
                    source.variables[..source.given].iter().flat_map(|name| [name, ", "]).collect();
                what = format!("{known}pi, e or a function such as exp");
                for_word(source, &word, tokens[index + 1].is_among("([{"))
            } else if word.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
                what =
                    if word.parse::<f64>().is_ok() { "a number below 1e308" } else { "a number such as 0.5" }
                        .into();
                String::new()
            } else {
                what = "a number, a name or an operator".into();
                look_up(WORDS, &word).unwrap_or("leave it out").into()
            }
        }
        _ => for_place(source, &tokens[..=index]).into(),
    };
    let found = if matches!(kind, TokenKind::End) {
        "the formula ends".into()
    } else {
        format!("found “{found}”")
    };
    let separator = if advice.is_empty() { "" } else { "; " };
    FormulaError::new(start, format!("expected {what} but {found}{separator}{advice}"))
}

/// A clause to add where a payoff has `max(S)` or `min(S)`.
pub fn for_path_summary(source: &Source, function: &str) -> String {
    let advice = source.prices.and_then(|_| look_up(PAYOFF_WORDS, function));
    advice.map(|advice| format!("; {advice}")).unwrap_or_default()
}

/// For the last of these tokens.
fn for_place(source: &Source, tokens: &[Token]) -> &'static str {
    use TokenKind::{End, Function, Number, Symbol};
    let [.., before, last] = tokens else { return "" };
    let is_attached = before.end == last.start;
    match (before.kind, last.kind) {
        (Function(function), _) if function.name == "dt" => look_up(WORDS, "dx").unwrap_or_default(),
        (Function(function), _) if source.prices.is_some() => {
            look_up(PAYOFF_WORDS, function.name).unwrap_or_default()
        }
        (Number(_), Symbol(',')) if source.plain.get(last.end).is_some_and(char::is_ascii_digit) => {
            "a formula takes a decimal point, as in 0.5, and no commas between thousands"
        }
        (_, Symbol(',')) if source.plain[last.end..].iter().any(|&c| RELATIONS.contains(c)) => {
            "for a value that holds on a range, type if(0 < x < 1, value, 0)"
        }
        (Number(1.0), Symbol('_')) if !source.plain.get(last.end).is_some_and(char::is_ascii_digit) => {
            "put the condition in braces, as in 1_{x > 0}"
        }
        (Number(_), Number(_)) if is_attached => "for a power of e, type e^(-0.5x)",
        (Number(_), Number(_) | Symbol('_')) => "type a number with no gaps, or * for a product",
        (_, Number(_)) => "type * for a product, or ^ for a power",
        (Symbol('='), Symbol('<' | '>')) => "type <= or >=",
        (Symbol('!'), Symbol('!')) => "type (x!)! for the factorial of a factorial",
        (Symbol('-'), End | Symbol('}')) if tokens.iter().rev().take(4).any(|token| token.is_among("^")) => {
            "for a negative part, type max(-x, 0)"
        }
        (_, Symbol(')' | ']' | '}')) if !before.is_among("+-*/^([{,") => "check that the brackets match",
        _ => "",
    }
}

fn for_word(source: &Source, word: &str, is_called: bool) -> String {
    let lowercase = word.to_ascii_lowercase();
    let last_name = lowercase.rsplit('.').next().unwrap_or_default();
    let for_payoff = source.prices.and_then(|_| look_up(PAYOFF_WORDS, last_name));
    if let Some(advice) = for_payoff.or_else(|| look_up(WORDS, last_name)) {
        return advice.into();
    }
    let variables = &source.variables[..source.given];

    let (stem, digits) = word.split_at(word.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let is_variable = |name: &str| variables.iter().any(|known| known.eq_ignore_ascii_case(name));
    if word == "n" && is_called {
        "type N(x) for the normal CDF, or phi(x) for its density".into()
    } else if source.prices.is_some() && stem.eq_ignore_ascii_case("S") {
        format!("type S({digits}) for the price after that many years, or S^{digits} for a power")
    } else if !digits.is_empty() && (is_variable(stem) || stem == "e") {
        format!("type {stem}^{digits} for a power, or {digits}*{stem} for a product")
    } else if let Some(name) = nearest_name(last_name).filter(|_| is_called || word.len() > 4) {
        format!("if you mean {name}, type that")
    } else if is_called && stem.chars().count() > 1 {
        "write this function out with those that are known, such as exp, ln, sqrt, gamma and if".into()
    } else if let [only] = variables {
        format!("type {only} if it is the variable, or else its value")
    } else {
        "type one of those variables, or its value".into()
    }
}

/// A known name that one slip of the fingers would turn into the word.
fn nearest_name(word: &str) -> Option<&'static str> {
    let mut nearest = None;
    names::each_spelling(&mut |spelling, _, _| {
        let (a, b) = (word.as_bytes(), spelling.as_bytes());
        let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
        let (a, b) = (&a[same..], &b[same..]);
        let agree_after = |skip_a, skip_b| a.get(skip_a..).is_some_and(|rest| Some(rest) == b.get(skip_b..));
        let is_swapped = agree_after(2, 2) && a[0] == b[1] && a[1] == b[0];
        if spelling.len() > 2 && (agree_after(1, 1) || agree_after(1, 0) || agree_after(0, 1) || is_swapped) {
            nearest = nearest.or(Some(spelling));
        }
    });
    nearest
}

fn look_up(table: &[(&str, &'static str)], word: &str) -> Option<&'static str> {
    table.iter().find(|(words, _)| words.split(' ').any(|known| known == word)).map(|&(_, advice)| advice)
}
