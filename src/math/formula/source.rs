//! The text of a formula, made ready to be cut into tokens, and the variables that it may name.

use super::date::{FIRST_PRICE, MATURITY, PRICE};
use super::head::{self, Head};
use super::latex::{self, BEFORE};
use crate::math::number;

pub struct Source<'a> {
    typed: Vec<char>,
    /// One character for each that was typed, with typography and LaTeX replaced by plain spellings.
    pub plain: Vec<char>,
    /// Those of the field, and `T` if only dates may use it.
    pub variables: Vec<&'a str>,
    /// How many of `variables` are the field's.
    pub given: usize,
    pub prices: Option<Prices>,
    pub head: Head,
}

/// The places among the variables of those that dates concern.
#[derive(Clone, Copy)]
pub struct Prices {
    pub last: usize,
    pub first: usize,
    pub maturity: usize,
}

impl<'a> Source<'a> {
    pub fn new(text: &str, given: &[&'a str]) -> Self {
        let index_of = |name| given.iter().position(|&variable| variable == name);
        let maturity = index_of(MATURITY).unwrap_or(given.len());
        let prices =
            index_of(PRICE).zip(index_of(FIRST_PRICE)).map(|(last, first)| Prices { last, first, maturity });
        let mut variables = given.to_vec();
        if prices.is_some() && maturity == given.len() {
            variables.push(MATURITY);
        }
        let mut plain: Vec<char> = text.chars().map(plain).collect();
        latex::rewrite(&mut plain);
        // MATLAB ends a line with a semicolon.
        if let Some(last @ ';') = plain.iter_mut().rfind(|c| **c != ' ') {
            *last = ' ';
        }
        let typed = text.chars().collect();
        let mut source = Self { typed, plain, variables, given: given.len(), prices, head: Head::default() };
        source.head = head::read(&source);
        source
    }

    /// What was typed in `start..end`.
    pub fn quote(&self, start: usize, end: usize) -> String {
        self.typed[start..end.max(start)].iter().collect()
    }

    pub fn has_space(&self, start: usize, end: usize) -> bool {
        self.plain[start..end.max(start)].contains(&' ')
    }
}

fn plain(character: char) -> char {
    let letter = |first: char, plain: u8| char::from(plain + (character as u32 - first as u32) as u8);
    match character {
        // An equation editor gives italic letters, and invisible signs for products and calls.
        '𝐴'..='𝑍' => letter('𝐴', b'A'),
        '𝑎'..='𝑧' => letter('𝑎', b'a'),
        'ℎ' => 'h',
        'ℯ' | 'ⅇ' => 'e',
        '𝜋' => 'π',
        '\u{2061}' | '\u{2062}' => BEFORE,
        '×' | '·' | '⋅' | '∙' | '∗' => '*',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        '′' | '’' => '\'',
        '₊' => '⁺',
        '$' => ' ',
        _ => number::plain(character),
    }
}
