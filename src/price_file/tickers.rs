//! In a table of several securities, which rows are whose.

use super::amount::is_amount;
use super::date_field::DateField;
use super::grid::{SheetRow, spread};
use super::header::Header;
use super::vocabulary::ColumnRole;
use super::{Question, Unreadable, listed, quoted};

/// The securities of a long table, in which a column says whose price each row is.
pub struct Tickers {
    pub column: usize,
    /// In alphabetical order.
    pub names: Vec<String>,
    pub chosen: usize,
}

/// Finds a column that sorts the rows into series, each with its own run of dates.
pub fn tickers(
    rows: &[SheetRow],
    header: &Header,
    field: DateField,
    time: Option<usize>,
    chosen: Option<&str>,
) -> Result<Option<Tickers>, Unreadable> {
    let is_label = |&column: &usize| {
        let is_text =
            |row: &SheetRow| row.cell(column).contains(char::is_alphabetic) && !is_amount(row.cell(column));
        let mostly_text =
            || 2 * spread(rows, 50).filter(|row| is_text(row)).count() > spread(rows, 50).count();
        !field.covers(column)
            && Some(column) != time
            && (header.role(column) == ColumnRole::Ticker || mostly_text())
    };
    let mut labels: Vec<usize> = (0..header.names.len().min(20)).filter(is_label).collect();
    labels.retain(|&column| rows.iter().any(|row| row.cell(column) != rows[0].cell(column)));
    if labels.is_empty() {
        return Ok(None);
    }
    let dated: Vec<SheetRow> = rows.iter().copied().filter(|row| field.read(*row).is_some()).collect();
    let moments = |rows: &[SheetRow]| {
        let moment = |row: &SheetRow| field.text(*row) + time.map_or("", |time| row.cell(time));
        distinct(rows.iter().map(moment).collect()).len()
    };
    if 5 * moments(&dated) > 4 * dated.len() {
        labels.clear();
    }
    for column in labels {
        let names = distinct(dated.iter().map(|row| row.cell(column).to_owned()).collect());
        let first = dated[0].cell(column);
        let own: Vec<SheetRow> = dated.iter().copied().filter(|row| row.cell(column) == first).collect();
        if names.len() < 2 || 2 * names.len() > dated.len() || 5 * moments(&own) <= 4 * own.len() {
            continue;
        }
        let wanted = chosen.unwrap_or(first);
        let chosen = names.iter().position(|name| name.eq_ignore_ascii_case(wanted)).ok_or_else(|| {
            let all = listed(names.iter().map(String::as_str));
            Unreadable::asking(
                Question::Ticker,
                format!("The file has no rows for {}. It has {all}.", quoted(wanted)),
            )
        })?;
        return Ok(Some(Tickers { column, names, chosen }));
    }
    Ok(None)
}

fn distinct(mut texts: Vec<String>) -> Vec<String> {
    texts.sort_unstable();
    texts.dedup();
    texts
}
