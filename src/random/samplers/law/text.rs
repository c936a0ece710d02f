//! Distributions as text: a list as a student types it, and one as the app writes it.

use std::fmt;

use super::Law;
use super::call::{Call, SecondReading};
use crate::math::number::{self, quantity};

impl Law {
    pub fn read(text: &str) -> Result<Self, String> {
        Call::parse(variables(text).1)?.law()
    }
}

/// Each entry of a list comes as the number before the distribution, if there is one, and the distribution.
pub fn entries(text: &str, most: usize) -> Result<Vec<(Option<f64>, Law)>, String> {
    let (mut found, mut last_number) = (Vec::new(), 0);
    for part in parts(text) {
        let (names, entry) = variables(part);
        let (before, law) = split_factor(entry);
        let factor = (!before.is_empty()).then(|| quantity::value(before)).transpose();
        let factor = factor.map_err(|why| format!("The number before “{law}”: {why}"))?;
        let law = Call::parse(law)?.law()?;
        // "Y1, Y2 ~ N(0, 1)" is two entries.
        for name in names.split(',') {
            if let Ok(number) = name.trim_matches(|c: char| !c.is_ascii_digit()).parse::<u32>() {
                if number < last_number {
                    return Err(format!(
                        "Variables are numbered in the order of the list, so move “{part}”."
                    ));
                }
                last_number = number;
            } else if name.contains(['…', '.']) {
                return Err(format!("In “{part}”, name every variable, or type their count, as in 3 {law}."));
            }
            if found.len() == most {
                return Err(format!("There can be at most {most} distributions."));
            }
            found.push((factor, law));
        }
    }
    if found.is_empty() {
        Err("Name at least one distribution, such as normal(0, 1).".to_owned())
    } else {
        Ok(found)
    }
}

/// For each doubtful spelling in a list, its other reading and the whole list with that in its place.
pub fn second_readings(text: &str) -> Vec<(SecondReading, String)> {
    let mut found: Vec<(SecondReading, String)> = Vec::new();
    for part in parts(text) {
        let law = split_factor(variables(part).1).1;
        if let Some(second) = Call::parse(law).ok().and_then(|call| call.second_reading()) {
            let start = law.as_ptr().addr() - text.as_ptr().addr();
            let changed = format!("{}{}{}", &text[..start], second.other, &text[start + law.len()..]);
            found.push((second, changed));
        }
    }
    found
}

/// Splits at line ends, at semicolons outside brackets, and after the bracket that closes a distribution.
fn parts(text: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut is_named) = (0, false);
    let ends_part = move |c: char| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        is_named |= depth == 0 && c.is_alphabetic();
        let ends = c == '\n' || (depth <= 0 && (c == ';' || (is_named && ")]".contains(c))));
        if ends {
            (depth, is_named) = (0, false);
        }
        ends
    };
    let parts = text.split_inclusive(ends_part);
    parts
        .map(|part| part.trim_start_matches([' ', ',', '+']).trim_end_matches(';').trim())
        .filter(|part| !part.is_empty())
}

/// The names before the tilde in `X ~ N(0, 1)`, and what follows it.
fn variables(text: &str) -> (&str, &str) {
    let (names, rest) =
        ["~", "∼", "\\sim"].iter().find_map(|tilde| text.split_once(tilde)).unwrap_or(("", text));
    (names.trim(), rest.trim().trim_start_matches("iid ").trim_start_matches("i.i.d. "))
}

/// The weight or count before a distribution, and the distribution.
fn split_factor(entry: &str) -> (&str, &str) {
    // The exponent in 1e-3 is a letter too, but a name has no sign or digit straight after an e.
    let starts_name = |&(at, letter): &(usize, char)| {
        let exponent =
            || entry[at + 1..].starts_with(|next: char| next.is_ascii_digit() || "+-".contains(next));
        (letter.is_alphabetic() || letter == '\\') && !(matches!(letter, 'e' | 'E') && exponent())
    };
    let (before, law) = entry.split_at(entry.char_indices().find(starts_name).map_or(0, |(at, _)| at));
    (before.trim_end_matches([' ', '\t', '*', '×', '·', ':']), law)
}

impl fmt::Display for Law {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (name, first, second) = match *self {
            Self::Uniform { low, high } => ("uniform", low, Some(high)),
            Self::Exponential { rate } => ("exponential", rate, None),
            Self::Normal { mean, deviation } => ("normal", mean, Some(deviation)),
            Self::Lognormal { mu, sigma } => ("lognormal", mu, Some(sigma)),
            Self::Gamma { shape, scale: 2.0 } => ("chi-square", 2.0 * shape, None),
            Self::Gamma { shape, scale } => ("gamma", shape, Some(scale)),
            Self::Beta { a, b } => ("beta", a, Some(b)),
            Self::Student { degrees } => ("t", degrees, None),
            Self::Cauchy { centre, scale } => ("Cauchy", centre, Some(scale)),
        };
        match second {
            Some(second) => write!(out, "{name}({}, {})", number::brief(first), number::brief(second)),
            None => write!(out, "{name}({})", number::brief(first)),
        }
    }
}
