//! The table of prices among a file's titles, notes and other tables.

use super::amount::is_amount;
use super::date_field::DateField;
use super::grid::{SheetRow, spread, usual_width};
use super::layout::sample;
use super::vocabulary::{ColumnRole, caption, role};
use super::{Unreadable, quoted};

/// A header may have this many rows.
const HEADER_ROWS: usize = 12;
/// Only so many header-like rows are examined, which bounds the work on a file of nothing else.
const MOST_TABLES: usize = 200;

pub struct DataTable<'a> {
    /// The rows just above the data, the nearest last.
    pub above: Vec<SheetRow<'a>>,
    /// From the first row of data to the next table, so any footer too.
    pub body: Vec<SheetRow<'a>>,
    pub dates: Option<DateField>,
    /// The first line of another table of dates and numbers.
    pub other_table: Option<usize>,
}

impl<'a> DataTable<'a> {
    pub fn find(rows: &[SheetRow<'a>]) -> Result<Self, Unreadable> {
        let sampled = sample(rows);
        let dated = DateField::find(&sampled).map(|field| Self::dated(rows, field));
        // One date in a title does not make a dated table of a bare column.
        let numeric = sampled.iter().filter(|row| has_number(**row)).count();
        match dated.flatten() {
            Some(table) if table.dated_rows() > 2 || numeric < 2 * table.dated_rows() + 2 => Ok(table),
            _ => Self::undated(rows),
        }
    }

    fn dated_rows(&self) -> usize {
        self.body
            .iter()
            .filter(|row| self.dates.and_then(|field| field.read(**row)).is_some())
            .take(3)
            .count()
    }

    fn starting_at(rows: &[SheetRow<'a>], start: usize, end: usize, dates: Option<DateField>) -> Self {
        let above = rows[start.saturating_sub(HEADER_ROWS)..start].to_vec();
        Self { above, body: rows[start..end].to_vec(), dates, other_table: None }
    }

    /// The longest run of dated rows under one header, joined with its continuations under the same header.
    fn dated(rows: &[SheetRow<'a>], field: DateField) -> Option<Self> {
        let is_header = |at: usize| {
            let (row, cell) = (rows[at], rows[at].cell(field.column));
            let after_gap = at > 0 && row.line > rows[at - 1].line + 1;
            let after_title =
                after_gap || (at > 0 && !has_number(rows[at - 1]) && field.read(rows[at - 1]).is_none());
            !cell.starts_with(|c: char| c.is_ascii_digit())
                && (row.filled() > 1 || (cell.is_empty() && after_title))
                && !has_number(row)
                && field.read(row).is_none()
                && (after_gap
                    || cell.is_empty() && after_title
                    || row.cells.iter().take(20).any(|cell| role(cell) != ColumnRole::Unknown))
        };
        let mut breaks: Vec<usize> = (0..rows.len()).filter(|&at| is_header(at)).take(MOST_TABLES).collect();
        breaks.insert(0, 0);
        breaks.push(rows.len());

        let part = |bounds: &[usize]| {
            let mut start = (bounds[0]..bounds[1]).find(|&at| field.read(rows[at]).is_some())?;
            // The first rows may have unreadable dates, which are to be counted as such.
            while start > bounds[0] && is_like(rows[start - 1], rows[start], field) {
                start -= 1;
            }
            let part = Self::starting_at(rows, start, bounds[1], Some(field));
            let priced =
                |row: &SheetRow| (0..row.cells.len()).any(|at| !field.covers(at) && is_amount(row.cells[at]));
            part.body.iter().any(priced).then_some(part)
        };
        let mut parts: Vec<Self> = breaks.windows(2).filter_map(part).collect();
        let longest =
            (0..parts.len()).rev().max_by_key(|&at| (parts[at].dated_rows(), parts[at].body.len()))?;
        let mut table = parts.remove(longest);
        let first_line = table.body[0].line;
        let (mut earlier, mut later) = (Vec::new(), Vec::new());
        for part in parts {
            if table.continues_in(&part, field) {
                if part.body[0].line < first_line { &mut earlier } else { &mut later }.extend(part.body);
            } else if part.dated_rows() > 1 {
                table.other_table.get_or_insert(part.body[0].line);
            }
        }
        table.body = [earlier, table.body, later].concat();
        Some(table)
    }

    /// Pages of one download repeat the header but not the dates; sheets for several stocks repeat both.
    fn continues_in(&self, other: &Self, field: DateField) -> bool {
        let header = |table: &Self| table.above.last().map(|row| &row.cells[..row.reach()]);
        let is_shared = |row: &&SheetRow| {
            let same = |mine: &SheetRow| (field.column..field.end()).all(|at| mine.cell(at) == row.cell(at));
            self.body.iter().any(same)
        };
        let probes = spread(&other.body, 6);
        let period =
            |table: &Self| table.body.iter().find_map(|row| field.read(*row)).map(|date| date.period);
        header(self) == header(other)
            && period(self) == period(other)
            && 2 * probes.clone().filter(is_shared).count() < probes.count()
    }

    /// Rows of numbers alone. Dates that cannot be read are refused, since the rows' order would be a guess.
    fn undated(rows: &[SheetRow<'a>]) -> Result<Self, Unreadable> {
        let numeric: Vec<SheetRow> = sample(rows).into_iter().filter(|row| has_number(*row)).collect();
        let width = usual_width(&numeric);
        let Some(start) = rows.iter().position(|row| row.cells.len() == width && has_number(*row)) else {
            let first = rows.first().map_or(String::new(), |row| row.cells.join(" "));
            return Err(Unreadable::new(format!(
                "No prices were found in this file, which begins {}. It should have a column of prices, \
                 best with a column of dates beside it.",
                quoted(&first)
            )));
        };
        let table = Self::starting_at(rows, start, rows.len(), None);
        let first = table.body[0];
        for (column, cell) in first.cells.iter().enumerate().take(40) {
            let named = table.above.last().is_some_and(|row| role(row.cell(column)) == ColumnRole::Date);
            let digits = cell.bytes().filter(u8::is_ascii_digit).count();
            let varies = table.body.iter().take(5).any(|row| row.cell(column) != *cell);
            let like_date = digits >= 4 && varies && cell.contains(['/', '-', ' ']) && !cell.ends_with('%');
            let spoilt =
                cell.starts_with("##") || (digits > 4 && (digits == cell.len() || cell.contains("E+")));
            if (named && spoilt) || (!is_amount(cell) && (like_date || (named && !cell.is_empty()))) {
                return Err(Unreadable::new(format!(
                    "{} on line {} cannot be read as a date. Write the dates in full, as in 2024-01-31, \
                     or remove their column.",
                    quoted(cell),
                    first.line
                )));
            }
        }
        Ok(table)
    }
}

fn has_number(row: SheetRow) -> bool {
    row.cells.iter().any(|cell| is_amount(cell))
}

/// Whether `row` has numbers where the row of `data` has them, and is no header with numbers for names.
fn is_like(row: SheetRow, data: SheetRow, field: DateField) -> bool {
    role(row.cell(field.column)) == ColumnRole::Unknown
        && !row.cell(field.column).ends_with(':')
        && caption(row.cell(field.column)).is_none()
        && has_number(row)
        && (0..data.cells.len())
            .all(|at| field.covers(at) || is_amount(row.cell(at)) == is_amount(data.cell(at)))
}
