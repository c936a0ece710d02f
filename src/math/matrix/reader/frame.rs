//! A square table as pandas and R print it. Only spaces part its cells, and a label such as `S&P 500` holds
//! spaces and numbers of its own, so the labels are known by standing on both edges.

use super::{TextRows, labels::is_name};

/// A prompt and a title may stand above the header.
const MOST_TITLES: usize = 4;

/// The cells that should be numbers; none if the text is no such table.
pub fn numbers(text: &str) -> Option<Result<TextRows, String>> {
    let lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    // The name of the index has a line of its own under the header.
    let mut layouts = (0..=MOST_TITLES).flat_map(|header| [(header, header + 1), (header, header + 2)]);
    layouts.find_map(|(header, first)| {
        let rows = lines.get(first..).filter(|rows| rows.len() > 1)?;
        let has_numbers = |line: &&str| line.split_whitespace().filter(|word| !is_name(word)).count() > 1;
        if lines[..header].iter().chain(&lines[header + 1..first]).any(has_numbers) {
            return None;
        }
        table(lines[header], rows)
    })
}

fn table(header: &str, rows: &[&str]) -> Option<Result<TextRows, String>> {
    let (mut labels, mut grid) = (Vec::new(), TextRows::new());
    for row in rows {
        let words: Vec<&str> = row.split_whitespace().collect();
        let (label, cells) = words.split_at(words.len().checked_sub(rows.len()).filter(|&count| count > 0)?);
        if cells.iter().any(|cell| is_name(cell) || cell.contains([';', '|']) || cell.ends_with(',')) {
            return None;
        }
        labels.push(label.join(" "));
        grid.push(cells.iter().map(|&cell| cell.to_owned()).collect());
    }
    if !header.split_whitespace().any(is_name) || rows.iter().any(|row| row.contains('\t')) {
        return None;
    }
    // R writes a column called "S&P 500" as S.P.500.
    let letters = |text: &str| text.chars().filter(|c| c.is_alphanumeric()).collect::<String>();
    let (top, side) = (letters(header), letters(&labels.concat()));
    let is_numbered = (0..).zip(&labels).all(|(row, label): (u32, _)| *label == row.to_string())
        && header.split("  ").filter(|name| !name.trim().is_empty()).count() == rows.len();
    if is_numbered || (!side.is_empty() && top.ends_with(&side)) {
        return Some(Ok(grid));
    }
    let is_shuffled = top.len() == side.len() && labels.iter().all(|label| top.contains(&letters(label)));
    is_shuffled.then(|| {
        Err(format!(
            "The rows are {}, but the columns stand in another order. Put both in the same order.",
            labels.join(", ")
        ))
    })
}
