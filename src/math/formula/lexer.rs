//! Cuts the text of a formula into numbers, names and symbols.

use super::latex::{AFTER, BEFORE, FRACTION, NEXT_ROW};
use super::names::{self, Function};
use super::source::Source;
use super::syntax::Constant;

// Symbols that are only ever spelled with several characters.
pub const THEN: char = '\u{E010}';
pub const ELSE: char = '\u{E011}';
pub const MODULO: char = '\u{E012}';
pub const FLOOR_DIVIDE: char = '\u{E013}';

pub const OPENING: &str = "([{⌊⌈";
pub const CLOSING: &str = ")]}⌋⌉";
pub const RELATIONS: &str = "<>≤≥=≠";

#[derive(Clone, Copy)]
pub enum TokenKind {
    Number(f64),
    /// A raised whole number, as in x³.
    Raised(f64),
    Constant(Constant),
    Variable(usize),
    Function(Function),
    /// An operator or bracket, in one spelling.
    Symbol(char),
    /// No error yet: it may be the name of an argument.
    Unreadable,
    End,
}

/// It covers the characters `start..end`.
#[derive(Clone, Copy)]
pub struct Token {
    pub kind: TokenKind,
    pub start: usize,
    pub end: usize,
}

impl Token {
    /// Which of these symbols it is.
    pub fn among(self, symbols: &str) -> Option<char> {
        match self.kind {
            TokenKind::Symbol(symbol) if symbols.contains(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn is_among(self, symbols: &str) -> bool {
        self.among(symbols).is_some()
    }
}

const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Those after the head. The last is always `End`.
pub fn tokens(source: &Source) -> Vec<Token> {
    Lexer { source, core_only: false }.tokens(source.head.end, source.plain.len())
}

/// Whether the text up to `end` can be read with the variables and the core of the language.
pub fn has_only_core_names(source: &Source, end: usize) -> bool {
    let tokens = Lexer { source, core_only: true }.tokens(0, end);
    !tokens.iter().any(|token| matches!(token.kind, TokenKind::Unreadable))
}

/// The place of the bracket that closes the one at `open`.
pub fn closing(tokens: &[Token], open: usize) -> Option<usize> {
    tokens[open].among(OPENING)?;
    let mut depth = 0;
    (open..tokens.len()).find(|&index| {
        depth += i32::from(tokens[index].is_among(OPENING)) - i32::from(tokens[index].is_among(CLOSING));
        depth == 0
    })
}

struct Lexer<'a> {
    source: &'a Source<'a>,
    core_only: bool,
}

impl Lexer<'_> {
    fn tokens(&self, mut at: usize, end: usize) -> Vec<Token> {
        let text = &self.source.plain[..end];
        let (mut tokens, mut start) = (Vec::<Token>::new(), at);
        while let Some(&first) = text.get(at) {
            let rest = &text[at..];
            let (kind, length) = match first {
                ' ' | AFTER => {
                    at += 1;
                    start = at;
                    continue;
                }
                _ if prefix(rest) > 0 => {
                    at += prefix(rest);
                    continue;
                }
                _ if starts_indicator(rest) => (names::word("indicator"), 1),
                '.' if matches!(rest, [_, '*' | '/' | '^', ..]) => (TokenKind::Symbol(rest[1]), 2),
                '0'..='9' | '.' if !starts_word(rest) => number(rest),
                _ if first == '⁻' || RAISED_DIGITS.contains(first) => raised(rest),
                _ if starts_word(rest) => self.name(rest).unwrap_or_else(|| {
                    // The whole word is at fault, not just the part that could not be read.
                    let word_start = at - text[..at].iter().rev().take_while(|c| c.is_alphabetic()).count();
                    while let Some(part) = tokens.pop_if(|part| part.end > word_start) {
                        start = part.start;
                    }
                    (TokenKind::Unreadable, word_length(rest))
                }),
                _ => symbol(rest),
            };
            at += length;
            at += text[at..].iter().take_while(|&&c| c == AFTER).count();
            tokens.push(Token { kind, start, end: at });
            start = at;
        }
        tokens.push(Token { kind: TokenKind::End, start: at, end: at });
        tokens
    }

    /// The longest name that starts the text, so `2pix` and `xexp(x)` come apart. Among equals, a variable
    /// in its own letter case wins, then a word of the language, then a variable in another case.
    fn name(&self, text: &[char]) -> Option<(TokenKind, usize)> {
        let Source { variables, head, prices, .. } = self.source;
        let variable = |match_case| {
            let renamed = head.parameters.iter().map(String::as_str).enumerate();
            let spellings = variables.iter().copied().enumerate().chain(renamed);
            let found = spellings.filter_map(|(index, name)| Some((index, spelled(text, name, match_case)?)));
            found
                .max_by_key(|&(_, length)| length)
                .map(|(index, length)| (TokenKind::Variable(index), length))
        };
        let candidates = [variable(false), self.word(text), variable(true)];
        let (kind, length) = candidates.into_iter().flatten().max_by_key(|&(_, length)| length)?;
        let rest = &text[length..];
        // x2 may mean x², and Y12 is not Y1 times 2, so neither is guessed at.
        let is_numbered = rest.first().is_some_and(|&c| c == '_' || lowered(c).is_ascii_digit());
        let is_value = matches!(kind, TokenKind::Variable(_) | TokenKind::Constant(_));
        match (prices, text) {
            // The subscript is a date, as in S_T and S_0.5.
            (Some(prices), ['S' | 's', '_', ..]) if is_numbered || matches!(rest, ['.', '0'..='9', ..]) => {
                Some((TokenKind::Variable(prices.last), 1))
            }
            _ => (!is_value || !is_numbered || starts_indicator(rest)).then_some((kind, length)),
        }
    }

    /// A name outside the core must end its word, so that `erfcos(x)` stays erf(cos(x)).
    fn word(&self, text: &[char]) -> Option<(TokenKind, usize)> {
        let mut best = ("", 0);
        names::each_spelling(&mut |spelling, name, is_core| {
            let match_case = spelling.bytes().any(|byte| byte.is_ascii_uppercase());
            let length = spelled(text, spelling, match_case).unwrap_or(0);
            let ends_word = !text.get(length).is_some_and(|c| c.is_alphabetic());
            if length > best.1 && (is_core || ends_word && !self.core_only) {
                best = (name, length);
            }
        });
        (best.1 > 0).then(|| (names::word(best.0), best.1))
    }
}

/// How many characters at the start of the text only lead up to a token, as `np.` does.
fn prefix(text: &[char]) -> usize {
    let length = |prefix: &str| {
        let length = spelled(text, prefix, false)?;
        let starts_name = text.get(length).is_some_and(|c| c.is_alphabetic());
        (starts_name == prefix.ends_with(['.', ':'])).then_some(length)
    };
    if text[0] == BEFORE { 1 } else { names::PREFIXES.split(' ').find_map(length).unwrap_or(0) }
}

/// Or goes on with one, as in `S.mean`.
fn starts_word(text: &[char]) -> bool {
    matches!(text, ['.', letter, ..] | [letter, ..] if letter.is_alphabetic())
}

fn starts_indicator(text: &[char]) -> bool {
    matches!(text, ['𝟙' | '𝟏' | '𝕀', ..] | ['1', '_', '{' | '(' | '[' | BEFORE, ..])
}

/// With the dots inside a name such as `poisson.pmf`.
fn word_length(text: &[char]) -> usize {
    let is_in_word = |&at: &usize| match text[at..] {
        ['.', next, ..] => next.is_alphabetic(),
        _ => text[at].is_alphabetic() || lowered(text[at]).is_ascii_digit() || text[at] == '_',
    };
    (0..text.len()).take_while(is_in_word).count()
}

fn number(text: &[char]) -> (TokenKind, usize) {
    let mut length = text.iter().take_while(|c| matches!(c, '0'..='9' | '.')).count();
    // The second dot of `0.5.*x` belongs to the operator.
    if matches!(text[length - 1..], ['.', '*' | '/' | '^', ..]) && text[..length - 1].contains(&'.') {
        length -= 1;
    }
    // An e starts an exponent only if digits follow: 2e-3 is a number, and 2e-x is not.
    if let ['e' | 'E', '+' | '-', '0'..='9', ..] | ['e' | 'E', '0'..='9', ..] = text[length..] {
        length += 2 + text[length + 2..].iter().take_while(|c| c.is_ascii_digit()).count();
    }
    let value = text[..length].iter().collect::<String>().parse::<f64>().ok();
    (value.filter(|value| value.is_finite()).map_or(TokenKind::Unreadable, TokenKind::Number), length)
}

fn raised(text: &[char]) -> (TokenKind, usize) {
    let negative = usize::from(text[0] == '⁻');
    let digits = text[negative..].iter().map_while(|&c| RAISED_DIGITS.chars().position(|digit| digit == c));
    match digits.fold((0.0, 0), |(value, count), digit| (10.0 * value + digit as f64, count + 1)) {
        (_, 0) => (TokenKind::Unreadable, 1),
        (value, count) => (TokenKind::Raised(if negative == 1 { -value } else { value }), negative + count),
    }
}

fn symbol(text: &[char]) -> (TokenKind, usize) {
    let (symbol, length) = match *text {
        ['√', ..] => return (names::word("sqrt"), 1),
        ['∛', ..] => return (names::word("cbrt"), 1),
        ['∞', ..] => return (names::word("inf"), 1),
        ['½', ..] => return (TokenKind::Number(0.5), 1),
        ['¼', ..] => return (TokenKind::Number(0.25), 1),
        ['¾', ..] => return (TokenKind::Number(0.75), 1),
        ['*', '*', ..] => ('^', 2),
        ['<', '=', ..] => ('≤', 2),
        ['>', '=', ..] => ('≥', 2),
        ['=', '=', ..] => ('=', 2),
        ['!' | '~', '=', ..] | ['<', '>', ..] => ('≠', 2),
        ['&', '&', ..] => ('&', 2),
        ['%', '%', ..] => (MODULO, 2),
        ['%', '/', '%', ..] => (FLOOR_DIVIDE, 3),
        ['/', '/', ..] => (FLOOR_DIVIDE, 2),
        ['∧', ..] => ('&', 1),
        ['~', ..] => ('¬', 1),
        [';', ..] => (',', 1),
        [FRACTION..=NEXT_ROW, ..] => (text[0], 1),
        _ if "+-*/^%⁺!_()[]{}⌊⌋⌈⌉|,<>≤≥=≠∈&∨¬?:".contains(text[0]) => (text[0], 1),
        _ => return (TokenKind::Unreadable, 1),
    };
    (TokenKind::Symbol(symbol), length)
}

/// How many characters spell `name` at the start of the text, where Y1, Y_1 and Y₁ are the same.
fn spelled(text: &[char], name: &str, match_case: bool) -> Option<usize> {
    let mut length = 0;
    for wanted in name.chars().filter(|&c| c != '_').map(lowered) {
        length += usize::from(length > 0 && text.get(length) == Some(&'_'));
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
