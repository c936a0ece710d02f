//! Small files of the shapes that vendors and spreadsheets produce, with made-up numbers.

mod any_text;
mod cells;
mod doubts;
mod shapes;

use super::*;

#[track_caller]
fn reading(text: &str) -> Reading {
    read(text, &Choices::default()).unwrap_or_else(|refusal| panic!("{}\n{text}", refusal.message))
}

#[track_caller]
fn refusal(text: &str) -> Refusal {
    read(text, &Choices::default()).err().unwrap_or_else(|| panic!("accepted:\n{text}"))
}

fn dates(reading: &Reading) -> Vec<String> {
    reading.series.dates.iter().map(ToString::to_string).collect()
}

fn cautions(reading: &Reading) -> String {
    reading.cautions.join(" ")
}
