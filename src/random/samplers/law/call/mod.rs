//! One distribution as it is typed: `normal(0, 1)`, `U[0,1]`, `exponential(rate=2)`, `rgamma(n, 2, 3)`.

mod parameters;
mod second_reading;

pub use second_reading::SecondReading;

use super::Law;
use super::families::{Family, Spelling};
use crate::math::number::{self, quantity};

pub struct Call<'a> {
    text: &'a str,
    name: &'a str,
    spelling: &'static Spelling,
    /// Each with its name, if it has one.
    arguments: Vec<(Option<&'a str>, &'a str)>,
    /// The text of each parameter that is given.
    given: Vec<(&'static str, &'a str)>,
}

impl<'a> Call<'a> {
    pub fn parse(text: &'a str) -> Result<Self, String> {
        let (name, inside) = match text.find(['(', '[']) {
            Some(open) => (
                text[..open].trim(),
                inside_brackets(&text[open..]).ok_or_else(|| {
                    format!(
                        "“{text}” should end at its closing bracket. Put a semicolon between distributions."
                    )
                })?,
            ),
            None => with_subscript(text),
        };
        let spelling = Spelling::find(name).ok_or_else(|| {
            format!(
                "“{name}” is not a known distribution. Choose from {}, as in normal(0, 1).",
                Spelling::own_names()
            )
        })?;
        // Between semicolons, a comma is a decimal mark.
        let mut parts = number::outside_brackets(inside, if inside.contains(';') { &[';'] } else { &[','] });
        parts.retain(|_| !inside.trim().is_empty());
        let argument = |part: &'a str| {
            part.split_once('=')
                .map_or((None, part.trim()), |(name, value)| (Some(name.trim()), value.trim()))
        };
        let mut call = Self {
            text,
            name,
            spelling,
            arguments: parts.into_iter().map(argument).collect(),
            given: Vec::new(),
        };
        call.match_arguments()?;
        Ok(call)
    }

    fn match_arguments(&mut self) -> Result<(), String> {
        let family = self.spelling.family;
        for &(name, value) in &self.arguments {
            let Some(name) = name else { continue };
            let parameter = family.parameter(name).ok_or_else(|| {
                let names: Vec<&str> =
                    family.parameters().iter().filter_map(|names| names.split(' ').next()).collect();
                format!("In “{}”, “{name}” is not a parameter. Choose from {}.", self.text, names.join(", "))
            })?;
            // In a textbook n is the degrees of freedom, but in R it is the number of draws.
            let is_size = name == "n" && self.spelling.order.starts_with("size");
            self.given.push((if is_size { "size" } else { parameter }, value));
        }
        let mut free: Vec<&str> = self.spelling.order.rsplit(' ').filter(|name| !self.has(name)).collect();
        for &(_, value) in self.arguments.iter().filter(|(name, _)| name.is_none()) {
            self.given.push((free.pop().ok_or_else(|| self.wrong_form())?, value));
        }
        let is_repeated =
            |(at, (name, _)): (usize, &(&str, &str))| self.given[..at].iter().any(|other| other.0 == *name);
        // normal(3) may be meant as a mean or as a spread.
        let is_half =
            self.is_positional() && self.arguments.len() == 1 && !free.is_empty() && family != Family::Gamma;
        if is_half || self.given.iter().enumerate().any(is_repeated) {
            Err(self.wrong_form())
        } else {
            Ok(())
        }
    }

    /// Whether the order of the arguments alone says what they are, in the app's own spelling.
    fn is_positional(&self) -> bool {
        self.spelling.is_own() && self.arguments.iter().all(|(name, _)| name.is_none())
    }

    /// A capital, as in N(0, 4) or Gamma(2, 3), shows a textbook's notation, and textbooks differ.
    fn is_from_textbook(&self) -> bool {
        self.is_positional() && (self.name == "n" || !self.name.starts_with(char::is_lowercase))
    }

    fn wrong_form(&self) -> String {
        let form: Vec<&str> = self.spelling.order.split(' ').map(in_words).collect();
        let name = if self.spelling.is_own() { self.spelling.family.name() } else { self.name };
        format!("“{}” should have the form {name}({}), with points for decimals.", self.text, form.join(", "))
    }

    fn typed(&self, parameter: &str) -> Option<&'a str> {
        self.given.iter().find(|(name, _)| *name == parameter).map(|&(_, value)| value)
    }

    fn has(&self, parameter: &str) -> bool {
        self.typed(parameter).is_some()
    }

    fn number(&self, parameter: &str) -> Result<Option<f64>, String> {
        let blame = |why| format!("The {} in “{}”: {why}", in_words(parameter), self.text);
        let value = self.typed(parameter).map(|typed| quantity::value(typed).map_err(blame)).transpose()?;
        if value.is_some_and(|value| value < 0.0) && ["var", "sigma2"].contains(&parameter) {
            return Err(format!("The variance in “{}” must be positive.", self.text));
        }
        Ok(value)
    }

    /// The σ of a textbook's N(μ, σ²). Links that have `N(0, 2^2)` replay with 4 as the standard deviation, so that
    /// spelling is only offered this reading.
    fn deviation_from_square(&self) -> Option<f64> {
        let has_caret = self.arguments.get(1)?.1.ends_with("^2");
        self.squared_deviation().filter(|_| self.is_from_textbook() && !has_caret)
    }

    /// The σ of a second argument that is written σ².
    fn squared_deviation(&self) -> Option<f64> {
        let second = self.arguments.get(1).filter(|_| self.is_positional())?.1;
        quantity::value(["^2", "²", "**2", "^{2}"].iter().find_map(|power| second.strip_suffix(power))?).ok()
    }
}

fn in_words(parameter: &str) -> &str {
    match parameter {
        "sd" => "standard deviation",
        "var" => "variance",
        "low" => "lower end",
        "high" => "upper end",
        "df" => "degrees of freedom",
        "size" => "number of draws",
        other => other,
    }
}

/// What a pair of brackets holds. An interval may be half open, and may stand in brackets of its own.
fn inside_brackets(text: &str) -> Option<&str> {
    let inside = text.get(1..)?.strip_suffix([')', ']'])?.trim();
    let is_interval = inside.starts_with('[') && inside.ends_with(']');
    let inside = if is_interval { &inside[1..inside.len() - 1] } else { inside };
    (inside.matches('(').count() == inside.matches(')').count()).then_some(inside)
}

/// A name without brackets, and the degrees of freedom if they are a subscript: `t_5`, `t5`, `χ²_3`.
fn with_subscript(text: &str) -> (&str, &str) {
    let name = text.trim_end_matches(|c: char| c.is_ascii_digit() || "{}.".contains(c));
    let has_degrees =
        Spelling::find(name).is_some_and(|found| matches!(found.family, Family::Student | Family::ChiSquare));
    if has_degrees { (name, text[name.len()..].trim_matches(['{', '}'])) } else { (text, "") }
}
