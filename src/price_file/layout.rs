//! Which separator makes a table of the text, and which way the table runs.

use super::amount::{any_amount, is_amount};
use super::date_field::DateField;
use super::grid::{Separator, Sheet, SheetRow, spread, usual_width};
use super::spelling::{DateStyle, time_of_day};

/// A sample is the first `HEAD` lines, which hold any header, and about as many from all the rest.
const HEAD: usize = 100;
const SAMPLED_BYTES_A_LINE: usize = 1500;

pub fn sample<T: Copy>(items: &[T]) -> Vec<T> {
    let (head, rest) = items.split_at(items.len().min(HEAD));
    head.iter().chain(spread(rest, HEAD)).copied().collect()
}

/// The separator that a `sep=;` line declares, else the one under which most of a sample makes sense.
pub fn separator(text: &str) -> Separator {
    if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', mark @ (b'\t' | b' '..=b'~'), ..] =
        text.trim_start_matches('"').as_bytes()
    {
        return Separator::Mark(*mark);
    }
    let lines: Vec<&str> = text.split(['\n', '\r']).filter(|line| !line.is_empty()).collect();
    let shorten = |line| -> &str {
        let line: &str = line;
        (0..=SAMPLED_BYTES_A_LINE).rev().find_map(|end| line.get(..end.min(line.len()))).unwrap_or_default()
    };
    let text = sample(&lines).into_iter().map(shorten).collect::<Vec<_>>().join("\n");
    let merit = |&separator: &Separator| {
        let grid = Sheet::split(&text, separator).unwrap_or_default();
        let rows = grid.rows();
        across(&rows).and_then(Sheet::turned).map_or_else(|| sense(&rows), |turned| sense(&turned.rows()))
    };
    // Between tabs, a single space belongs to its cell.
    let has_tabs = text.matches('\t').count() > text.lines().count();
    let fits = |separator: &Separator| !(has_tabs && *separator == Separator::Space);
    Separator::ALL.into_iter().filter(fits).rev().max_by_key(merit).unwrap_or(Separator::COMMA)
}

/// Points for rows of equal width that hold a number: more with a date, and with no digits left unexplained.
fn sense(rows: &[SheetRow]) -> usize {
    let field = DateField::find(rows);
    let beside_date = |column: &usize| field.is_none_or(|field| !field.covers(*column));
    let has_number =
        |row: &SheetRow| (0..row.cells.len()).filter(beside_date).any(|at| is_amount(row.cells[at]));
    let mut body: Vec<SheetRow> = rows.iter().copied().filter(has_number).collect();
    let width = usual_width(&body);
    body.retain(|row| row.cells.len() == width);

    let is_explained = |cell: &str| {
        !cell.contains(|c: char| c.is_ascii_digit()) || is_amount(cell) || time_of_day(cell).is_some()
    };
    let points = |row: &SheetRow| {
        let dated = field.is_some_and(|field| field.read(*row).is_some());
        let explained = (0..width).filter(beside_date).all(|at| is_explained(row.cells[at]));
        2 + 8 * usize::from(dated) + 2 * usize::from(explained)
    };
    // "1,100" is one number or two: two if a header has two names, or the first of them counts the rows.
    let header = rows.iter().take_while(|row| !has_number(row)).last();
    let parted = field.is_none()
        && width > 1
        && (header.is_some_and(|row| row.cells.len() == width) || counts_rows(&body, 0));
    body.iter().map(points).sum::<usize>() + usize::from(parted)
}

/// Whether a column starts 0, 1, 2 or 1, 2, 3 and goes on so.
pub fn counts_rows(rows: &[SheetRow], column: usize) -> bool {
    let counts_from = |start: u32| {
        (start..)
            .zip(rows.iter().take(30))
            .all(|(count, row)| any_amount(row.cell(column)) == Some(count.into()))
    };
    rows.len() > 2 && (counts_from(0) || counts_from(1))
}

/// The rows of a series that runs across the page: from a row of dates down, or a lone row of numbers.
pub fn across<'a, 'b>(rows: &'b [SheetRow<'a>]) -> Option<&'b [SheetRow<'a>]> {
    let is_date = |cell: &&&str| DateStyle::Written.read(cell).is_some();
    let dates = |row: &SheetRow| row.cells.iter().take(200).filter(is_date).count();
    if let [row] = rows {
        return (dates(row) == 0 && row.cells.len() > 2).then_some(rows);
    }
    let at = rows.iter().take(30).position(|row| dates(row) > 2 && 2 * dates(row) > row.filled().min(200))?;
    let below = &rows[at + 1..];
    (!below.is_empty()
        && below.iter().take(3).all(|row| dates(row) < 2)
        && DateField::find(&sample(below)).is_none())
    .then(|| &rows[at..])
}
