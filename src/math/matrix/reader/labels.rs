//! Takes titles, column names and row names off a grid of cells.

use super::TextRows;
use crate::math::number;

/// What programs print for a number that they lack. These are faults to report, never names to drop.
const MISSING: [&str; 8] = ["nan", "na", "n/a", "inf", "infinity", "null", "none", "<na>"];

pub fn is_name(cell: &str) -> bool {
    let missing =
        cell.starts_with('#') || MISSING.contains(&cell.trim_start_matches('-').to_lowercase().as_str());
    let r_index = cell.starts_with('[') && cell.contains(',');
    (r_index || cell.contains(char::is_alphabetic)) && !missing && number::read(cell).is_err()
}

fn all_names(cells: &[String]) -> bool {
    cells.iter().all(|cell| cell.is_empty() || is_name(cell))
}

/// A symmetric matrix has equal edges too, so numbers pass for names only if they are whole and rising.
fn could_be_names(cells: &[String]) -> bool {
    let whole: Option<Vec<u64>> =
        cells.iter().filter(|cell| !is_name(cell)).map(|cell| cell.parse().ok()).collect();
    whole.is_some_and(|whole| whole.windows(2).all(|pair| pair[0] < pair[1]))
}

fn column(grid: &[Vec<String>], at: usize) -> Vec<String> {
    grid.iter().map(|row| row.get(at).cloned().unwrap_or_default()).collect()
}

/// The cells that should be numbers.
pub fn strip(mut grid: TextRows) -> Result<TextRows, String> {
    let titles = grid.iter().take_while(|row| all_names(row)).count();
    let mut header = grid.drain(..titles).next_back().unwrap_or_default();
    // A row of dashes under the header is a rule, or says that there are no units.
    let is_rule = |row: &Vec<String>| row.iter().all(|cell| cell.trim_matches(['-', '=']).is_empty());
    if !header.is_empty() && grid.first().is_some_and(is_rule) {
        grid.remove(0);
    }
    if grid.is_empty() {
        return Ok(grid);
    }
    // Names that are numbers, such as years, show themselves by standing on both edges.
    let side = column(&grid[1..], 0);
    let corner = all_names(&grid[0][..1]) && !grid[0][0].contains(|c: char| c.is_ascii_digit());
    let on_both_edges =
        side.len() > 1 && could_be_names(&side) && (grid[0] == side || corner && grid[0][1..] == side);
    if on_both_edges && grid.iter().skip(1).any(|row| row.len() == side.len() + 1) {
        header = grid.remove(0);
    }

    // Names or remarks may also stand on the right, under a heading of their own or none.
    if header.len() > 1
        && grid.iter().all(|row| row.len() == header.len() + 1 && header.contains(&row[header.len()]))
    {
        header.push(String::new());
    }
    let ends_in_name =
        |row: &Vec<String>| row.len() == header.len() && row.len() > 1 && is_name(&row[row.len() - 1]);
    if grid.len() > 1 && grid.iter().all(ends_in_name) {
        let last = header.len() - 1;
        let is_row_name = column(&grid, last).iter().all(|name| header.contains(name));
        for row in grid.iter_mut().chain([&mut header]) {
            if is_row_name { row.rotate_right(1) } else { row.truncate(last) }
        }
    }

    let first = column(&grid, 0);
    let counts_from = |start| first.iter().zip(start..).all(|(cell, k): (_, u32)| *cell == k.to_string());
    let has_header = !header.is_empty();
    // One row alone cannot tell a name from a slip in its first number, unless the name starts with a letter.
    let named = all_names(&first)
        && first.iter().any(|cell| !cell.is_empty())
        && (grid.len() > 1 || has_header || first[0].starts_with(char::is_alphabetic) && first[0].len() > 1);
    let unheaded = header.first().is_some_and(String::is_empty)
        || header.len() > 1 && header.len() + 1 == grid[0].len() && (counts_from(0) || counts_from(1));
    if !(named || unheaded || has_header && header.ends_with(&first) && first.len() > 1) {
        return Ok(grid);
    }
    // Cut at spaces, “Asset 1” and “Asset 2” leave the same word in every row and their numbers beside it.
    let same_word = first.len() > 1 && !first[0].is_empty() && first.iter().all(|name| *name == first[0]);
    if same_word {
        return Err(format!(
            "Every row is named “{}”. Remove the names, or separate the cells by tabs.",
            first[0]
        ));
    }
    grid.iter_mut().for_each(|row| drop(row.remove(0)));
    if grid.iter().all(Vec::is_empty) {
        return Ok(TextRows::new());
    }

    let width = grid[0].len();
    if let Some(extra) = first.get(width).filter(|_| width > 1 && header.ends_with(&first[..width])) {
        return Err(format!(
            "The row “{extra}” has no column of the same name. Delete it, or add its column."
        ));
    }
    let top = &header[header.len().saturating_sub(first.len())..];
    if top == first {
        mirror_lower_triangle(&mut grid);
    } else if top.len() == first.len() && top.iter().all(|name| first.contains(name)) {
        let k = top.iter().zip(&first).take_while(|(top, side)| top == side).count();
        return Err(format!(
            "Row {0} is “{1}” but column {0} is “{2}”. Put the rows and the columns in the same order.",
            k + 1,
            first[k],
            top[k]
        ));
    }
    Ok(grid)
}

/// Excel's covariance and correlation tools leave the upper triangle blank.
fn mirror_lower_triangle(grid: &mut TextRows) {
    if grid.iter().enumerate().all(|(i, row)| row.len() == i + 1) {
        for i in 0..grid.len() {
            let below = column(&grid[i + 1..], i);
            grid[i].extend(below);
        }
    }
}
