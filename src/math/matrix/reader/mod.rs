//! Reads a matrix as it is typed, or pasted from a spreadsheet, MATLAB, NumPy, pandas or R.
//!
//! `source` strips what a program wraps round the numbers, `cells` cuts the rest into a grid, and `labels`
//! takes off titles and names; `frame` does both for a printed table, and `r_code` works out R. Rows
//! and columns in messages count numbers only, from 1.

mod cells;
mod frame;
mod labels;
mod r_code;
mod source;

use crate::math::number;

/// The most rows, and the most columns.
pub const MAX_SIDE: usize = 100;

/// Room for the largest matrix at full precision.
const MAX_BYTES: usize = 300_000;

type TextRows = Vec<Vec<String>>;

/// Equally long rows of finite numbers, or a sentence that says what is wrong and where.
pub fn read(text: &str) -> Result<Vec<Vec<f64>>, String> {
    if text.len() > MAX_BYTES {
        return Err(too_large());
    }
    if let Some(rows) = read_r(text) {
        return rows.and_then(|rows| {
            if rows.len().max(rows[0].len()) > MAX_SIDE { Err(too_large()) } else { Ok(rows) }
        });
    }
    let (text, scale) = source::unwrap(&tidy(text))?;
    let grid = frame::numbers(&text).unwrap_or_else(|| labels::strip(cells::split(&text)?))?;
    check_shape(&grid)?;
    let decimal_commas = grid.iter().flatten().any(|cell| has_decimal_comma(cell));
    let decimal_points = grid.iter().flatten().any(|cell| cell.contains('.') && !has_decimal_comma(cell));
    let mut rows = Vec::new();
    for (i, cells) in grid.iter().enumerate() {
        let mut row = Vec::new();
        for (j, cell) in cells.iter().enumerate() {
            let value = entry(cell, decimal_commas, decimal_points, scale);
            row.push(value.map_err(|why| format!("Row {}, column {} {why}", i + 1, j + 1))?);
        }
        rows.push(row);
    }
    Ok(rows)
}

/// The rows, at least one, of a matrix or vector that is written in R; none for any other text.
pub fn read_r(text: &str) -> Option<Result<Vec<Vec<f64>>, String>> {
    r_code::read(&tidy(text))
}

/// Plain characters and line ends, without Markdown's fences, comments, the size that pandas prints below a table, or the
/// line breaks inside a quoted name.
fn tidy(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (balanced, mut quoted) = (text.matches('"').count().is_multiple_of(2), false);
    let is_frill = |line: &str| {
        let is_comment = line.starts_with("# ") && !line.contains([',', ';', '\t']);
        line.starts_with("```") || is_comment || (line.contains(" rows ") && line.contains(" columns"))
    };
    let lines = text.split_inclusive('\n').filter(|line| !is_frill(line.trim_start()));
    let plain = |c: char| {
        quoted ^= balanced && c == '"';
        if matches!(c, '\n' | '\t') && !quoted { c } else { number::plain(c) }
    };
    lines.flat_map(str::chars).map(plain).collect()
}

fn too_large() -> String {
    format!("The matrix is too large: at most {MAX_SIDE} rows and {MAX_SIDE} columns can be read.")
}

fn check_shape(grid: &TextRows) -> Result<(), String> {
    let width = grid.first().ok_or("There are no numbers here. Type rows such as 1, 0.5; 0.5, 1.")?.len();
    if grid.len() > MAX_SIDE || width > MAX_SIDE {
        return Err(too_large());
    }
    let Some(odd) = grid.iter().position(|row| row.len() != width) else { return Ok(()) };
    // Blame the first row if the later ones agree with each other.
    let outvoted = odd == 1 && grid.len() > 2 && grid[2].len() == grid[1].len();
    let (odd, model) = if outvoted { (0, 1) } else { (odd, 0) };
    let (found, wanted) = (grid[odd].len(), grid[model].len());
    let (column, fault) = if found < wanted { (found, "missing") } else { (wanted, "one too many") };
    Err(format!(
        "Row {}, column {} is {fault}: row {} ends at column {wanted}, and all rows must be equally long. \
         Delete any line that is not part of the matrix.",
        odd + 1,
        column + 1,
        model + 1
    ))
}

/// Whether a point or comma could be there to group thousands, as in 1,250 but not in 0,250 or 1,25.
fn could_group(cell: &str, mark: char) -> bool {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    cell.trim_matches(['-', '+', '%', ' ', '(', ')']).split_once(mark).is_some_and(|(before, after)| {
        matches!(before.len(), 1..=3)
            && !before.starts_with('0')
            && after.len() == 3
            && digits(before)
            && digits(after)
    })
}

fn has_decimal_comma(cell: &str) -> bool {
    cell.split_once(',').is_some_and(|(_, after)| !after.contains([',', '.'])) && !could_group(cell, ',')
}

/// The other cells settle whether 1,250 is a little over one or over a thousand. An error ends a sentence that
/// starts with the cell's place.
fn entry(cell: &str, decimal_commas: bool, decimal_points: bool, scale: f64) -> Result<f64, String> {
    // Accountants put a negative number in brackets.
    if let Some(size) = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'))
        && size.starts_with(|c: char| c.is_ascii_digit())
    {
        return entry(size, decimal_commas, decimal_points, -scale);
    }
    let shown: String = cell.chars().take(30).collect();
    let ambiguous = |mark: char| {
        let (whole, decimal) =
            (cell.replace(mark, ""), cell.replace(mark, if mark == ',' { "." } else { "," }));
        Err(format!("is “{shown}”, which could mean {whole} or {decimal}. Use one decimal mark throughout."))
    };
    let value = match cell.trim_start_matches(['-', '+']).as_bytes() {
        [] if cell.is_empty() => return Err("is empty.".to_owned()),
        [b'0', b'0'..=b'9', ..] => {
            return Err(format!(
                "is “{shown}”, which looks like part of a number cut at a comma or a space."
            ));
        }
        _ if could_group(cell, ',') => match (decimal_commas, decimal_points) {
            (true, false) => number::read(&cell.replace(',', ".")),
            (false, true) => number::read(&cell.replace(',', "")),
            _ => return ambiguous(','),
        },
        _ if decimal_commas && could_group(cell, '.') => return ambiguous('.'),
        _ => number::read(cell),
    };
    let value = scale * value.map_err(|why| format!("is “{shown}”, which is not a number. {why}"))?;
    if value.is_finite() { Ok(value) } else { Err("is too large.".to_owned()) }
}

#[cfg(test)]
mod tests;
