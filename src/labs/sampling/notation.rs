//! How the sampling labs write variables, samples and distributions.

use crate::figure::format;

/// A variable's letter with its number lowered, as X₂ for index 1.
pub fn named(letter: &str, index: usize) -> String {
    letter.to_owned() + ["₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉", "₁₀"][index]
}

/// The first few values, for a line of narration.
pub fn listed(values: &[f64], most: usize) -> String {
    let shown: Vec<String> = values.iter().take(most).map(|&value| format::number(value, 3)).collect();
    shown.join(", ") + if values.len() > most { ", …" } else { "" }
}

pub const LAW_HELP: &str = "normal(mean, sd), uniform(a, b), exponential(rate), lognormal(mu, sigma), gamma(shape, scale), beta(a, b), chisquare(k), t(k), cauchy";
