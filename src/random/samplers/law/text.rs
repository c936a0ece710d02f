//! Laws as a student types them: `normal(0, 1)`, `exp(2)`, `t(5)`.

use std::fmt;

use super::Law;
use crate::math::number;

/// A parameter's name and the range in which doubles can hold the law faithfully.
type Parameter = (&'static str, f64, f64);

struct Family {
    names: &'static [&'static str],
    parameters: &'static [Parameter],
    /// What the last parameters are when they are left out.
    defaults: &'static [f64],
    build: fn(f64, f64) -> Law,
}

const fn place(name: &'static str) -> Parameter {
    (name, -1e6, 1e6)
}

const fn size(name: &'static str) -> Parameter {
    (name, 1e-6, 1e6)
}

const fn shape(name: &'static str) -> Parameter {
    (name, 0.2, 1e4)
}

const DEGREES: &[Parameter] = &[("degrees of freedom", 0.5, 1e4)];

const FAMILIES: [Family; 9] = [
    Family {
        names: &["normal", "n", "gaussian"],
        parameters: &[place("mean"), size("standard deviation")],
        defaults: &[0.0, 1.0],
        build: |mean, deviation| Law::Normal { mean, deviation },
    },
    Family {
        names: &["uniform", "u", "unif"],
        parameters: &[place("lower end"), place("upper end")],
        defaults: &[0.0, 1.0],
        build: |low, high| Law::Uniform { low, high },
    },
    Family {
        names: &["exponential", "exp"],
        parameters: &[size("rate")],
        defaults: &[1.0],
        build: |rate, _| Law::Exponential { rate },
    },
    Family {
        names: &["lognormal"],
        parameters: &[("mu", -20.0, 20.0), ("sigma", 1e-6, 3.0)],
        defaults: &[0.0, 1.0],
        build: |mu, sigma| Law::Lognormal { mu, sigma },
    },
    Family {
        names: &["gamma"],
        parameters: &[shape("shape"), size("scale")],
        defaults: &[1.0],
        build: |shape, scale| Law::Gamma { shape, scale },
    },
    Family {
        names: &["beta"],
        parameters: &[shape("a"), shape("b")],
        defaults: &[],
        build: |a, b| Law::Beta { a, b },
    },
    Family {
        names: &["chisquare", "chisquared", "chisq", "chi2", "χ²"],
        parameters: DEGREES,
        defaults: &[],
        build: |degrees, _| Law::chi_square(degrees),
    },
    Family {
        names: &["t", "student"],
        parameters: DEGREES,
        defaults: &[],
        build: |degrees, _| Law::Student { degrees },
    },
    Family {
        names: &["cauchy"],
        parameters: &[place("centre"), size("scale")],
        defaults: &[0.0, 1.0],
        build: |centre, scale| Law::Cauchy { centre, scale },
    },
];

impl Law {
    pub fn read(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let (name, rest) = text.split_once('(').unwrap_or((text, ")"));
        let key = name.to_lowercase().replace([' ', '-'], "");
        let Some(family) = FAMILIES.iter().find(|family| family.names.contains(&key.as_str())) else {
            let known = FAMILIES.map(|family| family.names[0]).join(", ");
            return Err(format!("“{}” is not a law. Choose from {known}, as in normal(0, 1).", name.trim()));
        };
        let Some(inside) = rest.strip_suffix(')').filter(|inside| !inside.contains(')')) else {
            return Err(format!("“{text}” should end at its closing bracket. Put a semicolon between laws."));
        };
        let typed: Vec<&str> =
            if inside.trim().is_empty() { Vec::new() } else { inside.split(',').collect() };
        let (wanted, name) = (family.parameters.len(), family.names[0]);
        let needed = wanted - family.defaults.len();
        if typed.len() != wanted && typed.len() != needed {
            let form = family.parameters.iter().map(|parameter| parameter.0).collect::<Vec<_>>().join(", ");
            return Err(format!("“{text}” should have the form {name}({form}), with points for decimals."));
        }
        let mut values = [0.0; 2];
        for (k, &(label, least, most)) in family.parameters.iter().enumerate() {
            values[k] = match typed.get(k) {
                Some(cell) => number::read(cell).map_err(|why| format!("The {label} in “{text}”: {why}"))?,
                None => family.defaults[k - needed],
            };
            if !(least..=most).contains(&values[k]) {
                return Err(format!("The {label} in “{text}” must be from {least} to {most}."));
            }
        }
        match (family.build)(values[0], values[1]) {
            Self::Uniform { low, high } if high - low < 1e-6 => {
                Err(format!("The upper end in “{text}” must be above the lower end, by 0.000001 or more."))
            }
            law => Ok(law),
        }
    }
}

/// Splits a list of laws at semicolons, line ends, and a comma or plus that follows a closing bracket.
/// Each entry comes as the number before the law, if there is one, and the law.
pub fn entries(text: &str, most: usize) -> Result<Vec<(Option<f64>, Law)>, String> {
    let parts = text.split([';', '\n']).flat_map(|part| part.split_inclusive(')'));
    let parts =
        parts.map(|part| part.trim_start_matches([' ', ',', '+']).trim()).filter(|part| !part.is_empty());
    let mut found = Vec::new();
    for part in parts {
        if found.len() == most {
            return Err(format!("There can be at most {most} laws."));
        }
        // The exponent in 1e-3 is a letter too, but a name has no sign or digit straight after an e.
        let starts_name = |&(at, letter): &(usize, char)| {
            let exponent =
                || part[at + 1..].starts_with(|next: char| next.is_ascii_digit() || "+-".contains(next));
            letter.is_alphabetic() && !(matches!(letter, 'e' | 'E') && exponent())
        };
        let (before, law) = part.split_at(part.char_indices().find(starts_name).map_or(0, |(at, _)| at));
        let before = before.trim_end_matches([' ', '\t', '*', '×', '·', ':']);
        let factor = (!before.is_empty()).then(|| number::read(before)).transpose();
        found.push((factor.map_err(|why| format!("The number before “{law}”: {why}"))?, Law::read(law)?));
    }
    if found.is_empty() { Err("Name at least one law, such as normal(0, 1).".to_owned()) } else { Ok(found) }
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
