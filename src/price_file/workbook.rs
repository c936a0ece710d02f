//! The sheets of a workbook, and which of them to read.
//!
//! The shell turns a workbook into tab-separated text, sheet after sheet. Above each it writes a line of its own:
//! `SHEET_MARK`, then, between tabs, the sheet's name, the number of its formulas that have no saved value, and the
//! year from which it counts days.

use super::{Choices, FileReading, Question, Unreadable, Why, listed, quoted, read_text};

pub const SHEET_MARK: char = '\u{1d}';
const DAYS_FROM_1900_TO_1904: i32 = 1462;

/// The sheets that hold anything, in the workbook's order.
pub struct Sheets {
    pub names: Vec<String>,
    /// Those that were read: one, or several that continue one series.
    pub read: Vec<String>,
    /// The others that hold prices.
    pub others: Vec<String>,
}

#[derive(Clone, Copy)]
struct Worksheet<'a> {
    name: &'a str,
    unsaved_formulas: usize,
    counts_from_1904: bool,
    text: &'a str,
}

impl<'a> Worksheet<'a> {
    fn new(part: &'a str) -> Self {
        let (heading, text) = part.split_once('\n').unwrap_or((part, ""));
        let mut fields = heading.split('\t');
        let mut field = || fields.next().unwrap_or("");
        Self {
            name: field().trim(),
            unsaved_formulas: field().parse().unwrap_or(0),
            counts_from_1904: field() == "1904",
            text,
        }
    }

    fn read(self, choices: &Choices) -> Result<FileReading, Unreadable> {
        let unsaved = format!(
            "The sheet {} has formulas without saved values, in {} of its cells. Open the workbook in a spreadsheet \
             program and save it again.",
            quoted(self.name),
            self.unsaved_formulas
        );
        let mut reading = match read_text(self.text, choices) {
            Err(refusal) if self.unsaved_formulas == 0 || refusal.question.is_some() => return Err(refusal),
            Ok(reading) if self.unsaved_formulas == 0 => reading,
            Ok(mut reading) if !matches!(reading.why, Why::Doubtful(_)) => {
                reading.cautions.push(unsaved);
                reading
            }
            _ => return Err(Unreadable::new(unsaved)),
        };
        // The shell has converted only the dates that are formatted as such.
        if self.counts_from_1904 && reading.has_serial_dates {
            reading.series.dates.iter_mut().for_each(|date| date.0 += DAYS_FROM_1900_TO_1904);
        }
        Ok(reading)
    }
}

pub fn read(text: &str, choices: &Choices) -> Result<FileReading, Unreadable> {
    let sheets: Vec<Worksheet> = text.split(SHEET_MARK).skip(1).map(Worksheet::new).collect();
    let names: Vec<String> = sheets.iter().map(|sheet| sheet.name.to_owned()).collect();
    // A column or a security is chosen within a sheet, so it has no say in which sheet that is.
    let answers = Choices { column: None, ticker: None, sheet: None, ..choices.clone() };
    let mut trials: Vec<_> = sheets.iter().map(|sheet| sheet.read(&answers)).collect();
    // Dated prices, or a question about them, come before undated ones and those that may be no prices.
    let merit = |&at: &usize| match &trials[at] {
        Ok(FileReading { why: Why::Doubtful(_), series, .. }) => (1, series.prices.len()),
        Ok(FileReading { series, .. }) => (3 - u8::from(series.dates.is_empty()), series.prices.len()),
        Err(refusal) => (3 * u8::from(refusal.question.is_some()), sheets[at].text.lines().skip(1).count()),
    };
    let at = match &choices.sheet {
        Some(wanted) => names.iter().position(|name| name.eq_ignore_ascii_case(wanted)).ok_or_else(|| {
            let all = listed(names.iter().map(String::as_str));
            Unreadable::asking(
                Question::Sheet,
                format!("The workbook has no sheet called {}. It has {all}.", quoted(wanted)),
            )
        })?,
        None => (0..sheets.len()).rev().max_by_key(merit).unwrap_or(0),
    };
    let with_prices: Vec<usize> = (0..sheets.len()).filter(|at| merit(at).0 > 0).collect();
    let pages = if choices.sheet.is_none() { pages_of_one_series(&trials, at) } else { vec![at] };

    let mut reading = if pages.len() > 1 {
        let text = pages.iter().map(|&page| sheets[page].text).collect::<Vec<_>>().join("\n\n");
        Worksheet { text: &text, ..sheets[at] }.read(choices)
    } else if choices.column.is_some() || choices.ticker.is_some() {
        sheets[at].read(choices)
    } else {
        trials.swap_remove(at)
    }
    .map_err(|mut refusal| {
        if sheets.len() > 1 && sheets[at].unsaved_formulas == 0 {
            refusal.message = format!("In the sheet {}: {}", quoted(&names[at]), refusal.message);
        }
        refusal
    })?;
    let others = with_prices.iter().filter(|at| pages.len() > 1 || !pages.contains(at));
    reading.sheets = Some(Sheets {
        read: pages.iter().map(|&at| names[at].clone()).collect(),
        others: others.map(|&at| names[at].clone()).collect(),
        names,
    });
    Ok(reading)
}

/// A sheet for each year has the same columns as the rest, and no date in common; one for each security has both.
fn pages_of_one_series(trials: &[Result<FileReading, Unreadable>], best: usize) -> Vec<usize> {
    let period = |at: usize| {
        let (reading, model) = (trials[at].as_ref().ok()?, trials[best].as_ref().ok()?);
        let dates = &reading.series.dates;
        dates
            .first()
            .zip(dates.last())
            .filter(|_| reading.columns == model.columns && reading.header_line.is_some())
            .map(|period| (at, period))
    };
    let alike: Vec<_> = (0..trials.len()).filter_map(period).collect();
    let overlap = alike.iter().any(|(one, (first, last))| {
        alike.iter().any(|(other, (start, end))| one != other && first < end && start < last)
    });
    if overlap || alike.is_empty() { vec![best] } else { alike.iter().map(|&(at, _)| at).collect() }
}
