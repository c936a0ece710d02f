//! How the sampling labs write variables, samples and distributions.

use crate::labs::prelude::*;
use crate::random::samplers::law;

/// A variable's letter with its number lowered, as X₂ for index 1.
pub fn named(letter: &str, index: usize) -> String {
    letter.to_owned() + ["₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉", "₁₀"][index]
}

/// The first few values, for a line of narration.
pub fn listed(values: &[f64], most: usize) -> String {
    let shown: Vec<String> = values.iter().take(most).map(|&value| format::number(value, 3)).collect();
    shown.join(", ") + if values.len() > most { ", …" } else { "" }
}

/// Says how a spelling such as N(0, 4) was read, and offers the other reading. `text` is the value of `field`.
pub fn second_reading(field: ParamId<String>, text: &str) -> Option<Notice> {
    let readings = law::second_readings(text);
    let remarks: Vec<&str> = readings.iter().map(|(second, _)| second.remark.as_str()).collect();
    let notice = (!remarks.is_empty()).then(|| Notice::warning("convention", remarks.join(" ")))?;
    Some(readings.into_iter().fold(notice, |notice, (second, changed)| {
        notice.offer(&format!("Use {}", second.other), [field.to(changed)])
    }))
}

pub const LAW_HELP: &str = "normal(mean, sd), uniform(a, b), exponential(rate), lognormal(mu, sigma), gamma(shape, scale), beta(a, b), chisquare(k), t(k), cauchy. Arguments can be named, as in normal(0, var=4)";
