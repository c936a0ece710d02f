//! Cuts the text of a formula into numbers, names and symbols.

use super::FormulaError;
use super::date::{self, Date};
use super::names::{Function, WORDS};
use super::node::Unary;
use crate::math::number::plain;

#[derive(Clone, Copy)]
pub enum TokenKind {
    Number(f64),
    /// A raised whole number, as in x³.
    Raised(f64),
    Constant(f64),
    Variable(usize),
    Function(Function),
    /// An operator or bracket, in one spelling.
    Symbol(char),
    End,
}

/// It covers the characters `start..end`.
#[derive(Clone, Copy)]
pub struct Token {
    pub kind: TokenKind,
    pub start: usize,
    pub end: usize,
}

const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// The last token is always `End`.
pub fn tokens(text: &str, variables: &[&str], dates: &mut Vec<Date>) -> Result<Vec<Token>, FormulaError> {
    let text: Vec<char> = text.chars().map(plain).collect();
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(&first) = text.get(start) {
        let rest = &text[start..];
        let found = match first {
            ' ' => {
                start += 1;
                continue;
            }
            '0'..='9' | '.' => number(rest),
            _ if first == '⁻' || RAISED_DIGITS.contains(first) => raised(rest),
            _ if first.is_alphabetic() => {
                let found = dated_price(rest, variables, dates)
                    .or_else(|| name(rest, variables))
                    .ok_or_else(|| unknown_name(&text, start, variables))?;
                Ok(found)
            }
            _ => symbol(rest),
        };
        let (kind, length) = found.map_err(|message| FormulaError::new(start, message))?;
        tokens.push(Token { kind, start, end: start + length });
        start += length;
    }
    tokens.push(Token { kind: TokenKind::End, start, end: start });
    Ok(tokens)
}

fn dated_price(text: &[char], variables: &[&str], dates: &mut Vec<Date>) -> Option<(TokenKind, usize)> {
    let index_of = |name| variables.iter().position(|&variable| variable == name);
    let (last, first) = (index_of(date::PRICE)?, index_of(date::FIRST_PRICE)?);
    let (date, length) = date::read(&text[spelled(text, date::PRICE, false)?..])?;
    let index = if date.0.text().eq_ignore_ascii_case(date::MATURITY) {
        last
    } else if !date.0.uses(0) && date.at(0.0) == 0.0 {
        first
    } else {
        let known = dates.iter().position(|known| known.0.text() == date.0.text()).unwrap_or(dates.len());
        if known == dates.len() {
            dates.push(date);
        }
        variables.len() + known
    };
    Some((TokenKind::Variable(index), 1 + length))
}

fn number(text: &[char]) -> Result<(TokenKind, usize), String> {
    let mut length = text.iter().take_while(|c| matches!(c, '0'..='9' | '.')).count();
    // An e starts an exponent only if digits follow: 2e-3 is a number, and 2e-x is not.
    if let ['e' | 'E', '+' | '-', '0'..='9', ..] | ['e' | 'E', '0'..='9', ..] = text[length..] {
        length += 2 + text[length + 2..].iter().take_while(|c| c.is_ascii_digit()).count();
    }
    let digits: String = text[..length].iter().collect();
    match digits.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok((TokenKind::Number(value), length)),
        Ok(_) => Err(format!("expected a number below 1e308 but found “{digits}”")),
        Err(_) => Err(format!("expected a number such as 0.5 but found “{digits}”")),
    }
}

fn raised(text: &[char]) -> Result<(TokenKind, usize), String> {
    let negative = usize::from(text[0] == '⁻');
    let digits = text[negative..].iter().map_while(|&c| RAISED_DIGITS.chars().position(|digit| digit == c));
    match digits.fold((0.0, 0), |(value, count), digit| (10.0 * value + digit as f64, count + 1)) {
        (_, 0) => Err("expected raised digits after “⁻”; write other powers with ^, as in e^(-x)".into()),
        (value, count) => {
            Ok((TokenKind::Raised(if negative == 1 { -value } else { value }), negative + count))
        }
    }
}

fn symbol(text: &[char]) -> Result<(TokenKind, usize), String> {
    let (symbol, length) = match *text {
        ['√', ..] => return Ok((TokenKind::Function(Function::Of(Unary::Sqrt)), 1)),
        ['*', '*', ..] => ('^', 2),
        ['<', '=', ..] => ('≤', 2),
        ['>', '=', ..] => ('≥', 2),
        ['=', '=', ..] => ('=', 2),
        ['!', '=', ..] | ['<', '>', ..] => ('≠', 2),
        ['&', '&', ..] => ('&', 2),
        ['×' | '·' | '⋅' | '∗', ..] => ('*', 1),
        [';', ..] => (',', 1),
        _ if "+-*/^%⁺()[]{}|,<>≤≥=≠&∨¬".contains(text[0]) => (text[0], 1),
        _ => return Err(format!("expected a number, a name or an operator but found “{}”", text[0])),
    };
    Ok((TokenKind::Symbol(symbol), length))
}

/// The longest name that starts the text, so `2pix` and `xexp(x)` come apart. Among equals, a variable
/// in its own letter case wins, then a word of the language, then a variable in another case.
fn name(text: &[char], variables: &[&str]) -> Option<(TokenKind, usize)> {
    let variables = variables.iter().enumerate().map(|(index, &name)| (name, TokenKind::Variable(index)));
    let exact = variables.clone().map(|entry| (entry, true));
    let loose = WORDS.iter().copied().chain(variables).map(|entry| (entry, false));
    let mut best = (TokenKind::End, 0);
    for ((name, kind), match_case) in exact.chain(loose) {
        if let Some(length) = spelled(text, name, match_case).filter(|&length| length > best.1) {
            best = (kind, length);
        }
    }
    // x2 may mean x², and Y12 is not Y1 times 2, so neither is guessed at.
    let numbered = text.get(best.1).is_some_and(|&c| c == '_' || lowered(c).is_ascii_digit());
    let is_value = matches!(best.0, TokenKind::Variable(_) | TokenKind::Constant(_));
    (best.1 > 0 && !(numbered && is_value)).then_some(best)
}

/// How many characters spell `name` at the start of the text, where Y1, Y_1 and Y₁ are the same.
fn spelled(text: &[char], name: &str, match_case: bool) -> Option<usize> {
    let mut length = 0;
    for wanted in name.chars().filter(|&c| c != '_').map(lowered) {
        length += usize::from(text.get(length) == Some(&'_'));
        let found = lowered(*text.get(length)?);
        if found != wanted && (match_case || !found.eq_ignore_ascii_case(&wanted)) {
            return None;
        }
        length += 1;
    }
    Some(length)
}

/// A subscript digit as an ordinary one.
fn lowered(character: char) -> char {
    match character {
        '₀'..='₉' => char::from(b'0' + (character as u32 - '₀' as u32) as u8),
        _ => character,
    }
}

/// Names the whole word around `position`, not just the part that could not be read.
fn unknown_name(text: &[char], position: usize, variables: &[&str]) -> FormulaError {
    let start = position - text[..position].iter().rev().take_while(|c| c.is_alphabetic()).count();
    let in_word = |c: &&char| c.is_alphabetic() || lowered(**c).is_ascii_digit() || **c == '_';
    let word: String = text[start..].iter().take_while(in_word).collect();
    let known: String = variables.iter().flat_map(|name| [name, ", "]).collect();
    FormulaError::new(start, format!("expected {known}pi, e or a function such as exp but found “{word}”"))
}
