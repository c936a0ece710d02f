//! Reads a price file as people download or save it, and accounts for every decision made on the way.
//!
//! The text is cut into a `grid` by the separator that `layout` finds. `table` picks out the rows of data,
//! `header` names their columns, `columns` chooses the price, and `records` makes a `series` of them.
//! Where the file allows two readings, the reader asks. Each sheet of a `workbook` is read as such a text.

mod amount;
mod behaviour;
pub mod calendar;
mod columns;
mod date_field;
mod date_order;
mod grid;
mod header;
mod layout;
mod records;
pub mod series;
mod skipped;
mod spelling;
mod table;
#[cfg(test)]
mod tests;
mod tickers;
mod vocabulary;
mod workbook;

pub use amount::DecimalMark;
pub use columns::Why;
use grid::{MAX_CELLS, Separator, Sheet, SheetRow};
use header::Header;
pub use records::FileOrder;
use records::Recipe;
use series::Series;
use skipped::Skips;
pub use spelling::DateOrder;
use spelling::{DateStyle, FIRST_SHORT_YEAR, Spelt};
use table::DataTable;
pub use tickers::Tickers;
use vocabulary::ColumnRole;
pub use workbook::Sheets;

pub const MAX_BYTES: usize = 25_000_000;
pub const MAX_LINES: usize = 500_000;

/// What the user has said. An order of dates or a decimal mark counts only where the file leaves a doubt.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices {
    /// A column's name, or its number from 1.
    pub column: Option<String>,
    pub ticker: Option<String>,
    pub sheet: Option<String>,
    pub date_order: Option<DateOrder>,
    pub decimal: Option<DecimalMark>,
}

/// The choice that would let the reader go on.
#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    Sheet,
    Ticker,
    /// With the orders that fit.
    DateOrder(Vec<DateOrder>),
    DecimalMark,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unreadable {
    pub message: String,
    pub question: Option<Question>,
}

impl Unreadable {
    fn new(message: String) -> Self {
        Self { message, question: None }
    }

    fn asking(question: Question, message: String) -> Self {
        Self { message, question: Some(question) }
    }
}

/// A series, and how it was read.
pub struct FileReading {
    pub series: Series,
    pub header_line: Option<usize>,
    /// The names of all columns of numbers.
    pub columns: Vec<String>,
    pub column: String,
    pub why: Why,
    /// The other columns that may be meant, the likeliest first.
    pub other_columns: Vec<String>,
    pub sheets: Option<Sheets>,
    pub decimal: DecimalMark,
    pub tickers: Option<Tickers>,
    pub date_column: Option<String>,
    /// None where the dates show their own order.
    pub date_order: Option<DateOrder>,
    has_serial_dates: bool,
    pub file_order: FileOrder,
    pub skipped: Skips,
    /// Assumptions and oddities that the user should check.
    pub cautions: Vec<String>,
}

pub fn read(text: &str, choices: &Choices) -> Result<FileReading, Unreadable> {
    let text = text.trim_start_matches('\u{feff}');
    check_size(text)?;
    if text.starts_with(workbook::SHEET_MARK) {
        workbook::read(text, choices)
    } else {
        read_text(text, choices)
    }
}

fn read_text(text: &str, choices: &Choices) -> Result<FileReading, Unreadable> {
    check_kind(text)?;
    let unwrapped = grid::unwrapped(text);
    let text = unwrapped.as_deref().unwrap_or(text);

    let separator = layout::separator(text);
    let too_wide = || {
        Unreadable::new(format!(
            "The file has over {} million cells. Remove some columns.",
            MAX_CELLS / 1_000_000
        ))
    };
    let grid = Sheet::split(text, separator).ok_or_else(too_wide)?;
    let rows = grid.rows();
    let Some(across) = layout::across(&rows) else {
        return read_table(&DataTable::find(&rows)?, separator, choices);
    };

    let turned = Sheet::turned(across).filter(|_| across[0].cells.len() <= MAX_LINES).ok_or_else(too_wide)?;
    let mut reading = read_table(&DataTable::find(&turned.rows())?, separator, choices)?;
    reading.cautions.push("The series runs across the page, so each column was read as a line.".into());
    Ok(reading)
}

fn check_size(text: &str) -> Result<(), Unreadable> {
    let message = if text.len() > MAX_BYTES {
        format!(
            "The file is larger than the limit of {} MB. Keep fewer rows or columns.",
            MAX_BYTES / 1_000_000
        )
    } else if grid::count_lines(text) > MAX_LINES {
        format!("The file has more than the limit of {},000 lines. Keep a shorter period.", MAX_LINES / 1000)
    } else {
        return Ok(());
    };
    Err(Unreadable::new(message))
}

fn check_kind(text: &str) -> Result<(), Unreadable> {
    let start: String = text.trim_start().chars().filter(|c| !c.is_whitespace()).take(9).collect();
    let starts = |marks: &[&str]| marks.iter().any(|mark| start.to_lowercase().starts_with(mark));
    let message = if start.is_empty() {
        "The file is empty."
    } else if starts(&["<!doctype", "<html", "<?xml", "<table"]) {
        "This is a web page or XML, not a table of prices. Download the data as CSV or .xlsx."
    } else if starts(&["{", "[{", "[["]) {
        "This is JSON, not a table of prices. Download the data as CSV or .xlsx."
    } else {
        return Ok(());
    };
    Err(Unreadable::new(message.into()))
}

fn read_table(table: &DataTable, separator: Separator, choices: &Choices) -> Result<FileReading, Unreadable> {
    let header = Header::of(table, separator);
    let time_beside = |field: date_field::DateField| {
        field.time_column(&table.body, |at| header.role(at) == ColumnRole::Date)
    };
    let time = table.dates.and_then(time_beside);
    let tickers = match table.dates {
        Some(field) => tickers::tickers(&table.body, &header, field, time, choices.ticker.as_deref())?,
        None => None,
    };
    let is_wanted =
        |row: &SheetRow| tickers.as_ref().is_none_or(|all| row.cell(all.column) == all.names[all.chosen]);
    let rows: Vec<SheetRow> = table.body.iter().copied().filter(is_wanted).collect();

    let is_taken = |column: usize| {
        table.dates.is_some_and(|field| field.covers(column))
            || [time, tickers.as_ref().map(|all| all.column)].contains(&Some(column))
    };
    let price = columns::price_column(&rows, &header, &is_taken, choices.column.as_deref())?;
    let name = &header.names[price.column];
    let neighbours = table.dates.map_or(0, |field| field.end())..header.names.len().min(40);
    let decimal = amount::decimal_mark(&rows, price.column, neighbours, separator, choices.decimal)?;

    let dates = table.dates.map(|field| columns::own_dates(&rows, &header, field, &price));
    let spelt: Vec<Option<Spelt>> = rows.iter().map(|&row| dates?.read(row)).collect();
    let date_order = match dates {
        Some(field) => date_order::date_order(&rows, field, &spelt, choices.date_order)?,
        None => None,
    };
    let recipe = Recipe {
        name,
        column: price.column,
        decimal,
        minus_is_a_mark: price.minus_is_a_mark,
        dates,
        order: date_order.unwrap_or(DateOrder::Ymd),
        time: dates.and_then(time_beside),
        separator,
        width: header.width,
    };
    let (series, file_order, skipped) = recipe.series(&rows, &spelt)?;

    let mut reading = FileReading {
        cautions: series.cautions(),
        series,
        header_line: header.line,
        columns: price.offered.iter().map(|&column| header.names[column].clone()).collect(),
        column: name.clone(),
        why: price.why,
        other_columns: price.others.iter().map(|&column| header.names[column].clone()).collect(),
        sheets: None,
        has_serial_dates: dates.is_some_and(|field| field.style == DateStyle::Serial),
        decimal,
        tickers,
        date_column: dates.and_then(|field| header.names.get(field.column).cloned()),
        date_order,
        file_order,
        skipped,
    };
    let is_negative =
        |row: &&SheetRow| amount::amount(row.cell(price.column), decimal).is_some_and(|price| price < 0.0);
    if price.minus_is_a_mark
        && let midpoints @ 1.. = rows.iter().filter(is_negative).count()
    {
        reading.cautions.push(format!(
            "A minus stands before {midpoints} of the prices. That is how CRSP marks the midpoint of bid and ask on a \
             day without trades, so their absolute values were read."
        ));
    }
    reading.note_assumptions(
        choices,
        table.other_table,
        spelt.iter().flatten().any(|spelt| spelt.short_year),
    );
    Ok(reading)
}

impl FileReading {
    fn note_assumptions(&mut self, choices: &Choices, other_table: Option<usize>, short_years: bool) {
        let mut note = |caution: String| self.cautions.push(caution);
        if let Some(all) = self.tickers.as_ref().filter(|_| choices.ticker.is_none()) {
            let (count, first) = (all.names.len(), quoted(&all.names[all.chosen]));
            note(format!(
                "The file holds {count} series, and the first, {first}, was read. You can choose another."
            ));
        }
        if let Some(line) = other_table {
            note(format!("The longest table was read. Another, from line {line}, was left aside."));
        }
        if short_years
            && self.series.dates.first().is_some_and(|first| {
                first.parts().0 < 2000 || self.series.dates.last().is_some_and(|last| last.parts().0 > 2030)
            })
        {
            note(format!("Two-digit years were read as {FIRST_SHORT_YEAR} to {}.", FIRST_SHORT_YEAR + 99));
        }
        if self.file_order == FileOrder::Mixed {
            note("Some rows were out of order, and have been sorted by date.".into());
        }
    }
}

/// A piece of the file for a message, in quotation marks and cut short.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(48).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("“{shown}{}”", if text.chars().nth(48).is_some() { "…" } else { "" })
}

/// The first dozen names, quoted.
pub fn listed<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let shown = names.by_ref().take(12).map(quoted).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
