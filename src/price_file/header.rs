//! The names of a table's columns, from a header of one row, several or none.

use super::amount::is_amount;
use super::grid::{Separator, SheetRow, usual_width};
use super::layout::sample;
use super::table::DataTable;
use super::vocabulary::{Caption, ColumnRole, NotPrice, caption, is_percent, is_plain_price, role};

/// Columns beyond this one are not offered.
pub const MAX_COLUMNS: usize = 1000;

#[derive(Default)]
pub struct Header {
    pub line: Option<usize>,
    /// One for each column, and all different. A column without a name is called by its number.
    pub names: Vec<String>,
    pub roles: Vec<ColumnRole>,
    /// The number of cells in a sound row.
    pub width: usize,
}

impl Header {
    pub fn of(table: &DataTable, separator: Separator) -> Self {
        let is_data = |row: &SheetRow| match table.dates {
            Some(field) => field.read(*row).is_some() && row.filled() > field.span,
            None => row.cells.iter().any(|cell| is_amount(cell)),
        };
        let data: Vec<SheetRow> = sample(&table.body).into_iter().filter(is_data).collect();
        let usual = usual_width(&data);
        let rows: Vec<Vec<String>> =
            table.above.iter().map(|row| aligned(*row, &data, usual, table, separator)).collect();
        let main = main_row(&rows, &data, table);

        let named_width = main.map_or(0, |main| rows[main].len());
        let width = if (1..MAX_COLUMNS).contains(&named_width) { named_width } else { usual };
        let columns = 0..usual.max(named_width).min(MAX_COLUMNS);
        let own = |column: usize| main.and_then(|main| rows[main].get(column)).map_or("", String::as_str);
        let mut header = Self { line: main.map(|main| table.above[main].line), width, ..Self::default() };
        for column in columns.clone() {
            let name = own(column);
            let qualified = main.map_or(String::new(), |main| qualified(&rows, main, column));
            let repeated = columns.clone().any(|other| other != column && own(other) == name);
            let is_date = table.dates.is_some_and(|field| field.covers(column));
            let date_name = rows
                .iter()
                .rev()
                .filter_map(|row| row.get(column))
                .find(|cell| is_date && role(cell) == ColumnRole::Date);
            let mut shown =
                date_name.cloned().unwrap_or_else(|| if repeated { qualified.clone() } else { name.into() });
            let is_in_percent = rows.iter().any(|row| {
                column > 0
                    && row
                        .get(column)
                        .is_some_and(|unit| caption(&row[0]) == Some(Caption::Unit) && is_percent(unit))
            });
            header.roles.push(match (role(&shown), role(&qualified)) {
                _ if is_in_percent => ColumnRole::NotPrice(NotPrice::Rate),
                (ColumnRole::Unknown, whole) | (ColumnRole::Vague, whole @ ColumnRole::NotPrice(_)) => whole,
                (own, _) => own,
            });
            if shown.is_empty() {
                shown = format!("column {}", column + 1);
            } else if header.names.contains(&shown) {
                shown = format!("{shown} (column {})", column + 1);
            }
            header.names.push(shown);
        }
        header
    }

    pub fn role(&self, column: usize) -> ColumnRole {
        self.roles.get(column).copied().unwrap_or(ColumnRole::Unknown)
    }
}

/// The row that best names the columns of numbers: one that also names the dates, else the one with most
/// known words, else the nearest. Among rows of metadata, it is the title.
fn main_row(rows: &[Vec<String>], data: &[SheetRow], table: &DataTable) -> Option<usize> {
    let is_numeric = |column: &usize| {
        table.dates.is_none_or(|field| !field.covers(*column))
            && data.iter().any(|row| is_amount(row.cell(*column)))
    };
    let numeric: Vec<usize> = (0..usual_width(data).min(MAX_COLUMNS)).filter(is_numeric).collect();
    let captions: Vec<Option<Caption>> = rows.iter().map(|row| caption(row.first()?)).collect();
    let is_metadata = |at: usize| rows.len() > 1 && captions[at].is_some_and(|kind| kind != Caption::Title);
    let has_metadata = (0..rows.len()).any(is_metadata);
    let merit = |(at, row): (usize, &Vec<String>)| {
        let names = || {
            numeric
                .iter()
                .filter_map(|&column| row.get(column))
                .filter(|cell| cell.contains(char::is_alphanumeric))
        };
        let dates = table.dates.and_then(|field| row.get(field.column));
        let is_data = table.dates.is_some_and(|field| field.read(table.above[at]).is_some());
        let names_dates = dates.is_some_and(|cell| role(cell) == ColumnRole::Date);
        let known = names().take(20).filter(|cell| role(cell) != ColumnRole::Unknown).count();
        let named = names().count();
        // "Last update" may head a column of dates.
        let names_price =
            names().take(20).any(|cell| role(cell) >= ColumnRole::Price && is_plain_price(cell));
        let is_aside = is_metadata(at) && !names_price;
        let is_title = has_metadata
            && (names_price
                || captions[at] == Some(Caption::Title)
                || row.first().is_some_and(String::is_empty));
        let covers = 2 * named >= numeric.len();
        (named > 0 && !is_data && !is_aside && (names_dates || covers)).then_some((
            covers,
            names_dates,
            is_title,
            known,
            at,
        ))
    };
    rows.iter().enumerate().filter_map(merit).max().map(|(.., at)| at)
}

/// A header row's cells, moved to stand over the columns they name.
fn aligned(
    row: SheetRow,
    data: &[SheetRow],
    width: usize,
    table: &DataTable,
    separator: Separator,
) -> Vec<String> {
    let tidy = |cell: &&str| {
        let words: Vec<&str> = cell.split_whitespace().collect();
        words.join(" ").replace("\"\"", "\"").chars().take(80).collect::<String>()
    };
    let mut names: Vec<String> = row.cells.iter().take(MAX_COLUMNS).map(tidy).collect();
    // Splitting at every space also splits "Adj Close".
    while separator == Separator::Space
        && let Some(at) = (1..names.len()).find(|&at| {
            role(&names[at - 1..=at].join(" ")) == ColumnRole::AdjustedClose
                && !names[at - 1].contains(' ')
                && role(&names[at]) == ColumnRole::Close
        })
    {
        let second = names.remove(at);
        names[at - 1] = format!("{} {second}", names[at - 1]);
    }
    let reach = data.iter().map(|row| row.reach()).max().unwrap_or(0).min(width);
    if let Some(field) = table.dates.filter(|field| field.column < names.len() && names.len() < reach) {
        // R and pandas leave the dates unnamed, and one name may stand over a date and time in several cells.
        let missing = reach - names.len();
        let extra = field.span - 1 + usize::from(field.time_column(data, |_| false) == Some(field.end()));
        let roles: Vec<ColumnRole> = names.iter().map(|name| role(name)).collect();
        let lacks_first_name = match roles[field.column] {
            ColumnRole::Date => false,
            _ if field.column > 0 => roles[field.column - 1] == ColumnRole::Date,
            // Between commas, the spare cell may as well be half of a number.
            ColumnRole::Unknown => {
                separator != Separator::COMMA && roles.iter().all(|&role| role == ColumnRole::Unknown)
            }
            _ => true,
        };
        if missing == extra {
            names.splice(field.column + 1..field.column + 1, vec![String::new(); extra]);
        } else if missing == extra + 1 && lacks_first_name {
            names.splice(0..0, vec![String::new(); missing]);
        }
    }
    // Without marks between them, too many words cannot be matched to the columns.
    if separator.is_blank() && names.len() > width {
        names.clear();
    }
    names
}

/// A name with those above and below it, as in "Close AAPL". A merged cell reaches to its right.
fn qualified(rows: &[Vec<String>], main: usize, column: usize) -> String {
    let part = |at: usize| {
        let row = rows.get(at)?;
        let first = if at == main { column } else { column.min(1) };
        row.get(first..=column)?.iter().rfind(|cell| cell.contains(char::is_alphanumeric)).map(String::as_str)
    };
    (main.saturating_sub(1)..=main + 1).filter_map(part).collect::<Vec<_>>().join(" ")
}
