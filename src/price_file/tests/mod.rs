//! Small files of the shapes that vendors and spreadsheets produce, with made-up numbers.

mod any_text;
mod cells;
mod columns;
mod doubts;
mod shapes;
mod workbooks;

use super::*;

#[track_caller]
fn reading(text: &str) -> FileReading {
    read(text, &Choices::default()).unwrap_or_else(|refusal| panic!("{}\n{text}", refusal.message))
}

#[track_caller]
fn refusal(text: &str) -> Unreadable {
    read(text, &Choices::default()).err().unwrap_or_else(|| panic!("accepted:\n{text}"))
}

fn dates(reading: &FileReading) -> Vec<String> {
    reading.series.dates.iter().map(ToString::to_string).collect()
}

fn cautions(reading: &FileReading) -> String {
    reading.cautions.iter().cloned().chain(reading.why.doubt(&reading.column)).collect::<Vec<_>>().join(" ")
}
