//! Finds what separates rows and cells, and cuts the text there.

use super::{MAX_SIDE, TextRows, labels::is_name, too_large};

/// Trimmed cells, with no blank row, no blank column and no blank cell at the end of a row.
pub fn split(text: &str) -> Result<TextRows, String> {
    let mut lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    // A title may hold any punctuation, so it has no say.
    let body = &lines[lines.iter().take_while(|line| !has_digit(line)).count()..];
    let inside_most = |mark: char| {
        let marked = body.iter().filter(|line| line.trim().trim_end_matches(mark).contains(mark)).count();
        marked > 0 && 2 * marked >= body.len()
    };
    let separator = if inside_most('\t') && !(body.len() == 1 && body[0].contains(';')) {
        '\t'
    } else if inside_most('|') {
        '|'
    } else if lines.len() > 1 && inside_most(';') {
        ';'
    } else {
        lines = lines.iter().flat_map(|line| outside_quotes(line, ';')).collect();
        comma_or_space(&lines)?
    };
    let mut grid = TextRows::new();
    for line in lines {
        let mut row = if separator == ' ' { words(line) } else { cut(line, separator) };
        row.truncate(row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        if row.len().max(grid.len()) > 3 * MAX_SIDE {
            return Err(too_large());
        }
        // A Markdown table has a rule under its header.
        let is_rule = separator == '|' && line.contains("--") && !has_digit(line);
        if !row.is_empty() && !is_rule {
            grid.push(row);
        }
    }
    // A typed “1,,2” has lost a number, but a spreadsheet's empty column is only a margin.
    let titles = grid.iter().take_while(|row| row.len() == 1 && is_name(&row[0])).count();
    let table = &mut grid[titles..];
    for column in (0..table.iter().map(Vec::len).max().unwrap_or(0)).rev() {
        let blank = |at: usize| table.iter().all(|row| row.get(at).is_none_or(String::is_empty));
        if blank(column) && table.len() > 1 && (separator != ',' || blank(0)) {
            table.iter_mut().filter(|row| column < row.len()).for_each(|row| drop(row.remove(column)));
        }
    }
    Ok(grid)
}

fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// Spaces separate cells if they alone stand between two numbers; commas inside a cell are then decimal.
fn comma_or_space(lines: &[&str]) -> Result<char, String> {
    let numeric =
        |word: &str| has_digit(word) && word.chars().all(|c| c.is_ascii_digit() || ".,+-eE%/".contains(c));
    let (mut spaced, mut comma_space, mut tight_comma) = (false, false, false);
    for line in lines.iter().filter(|line| !line.contains('"')) {
        let words: Vec<&str> = line.split_whitespace().collect();
        for pair in words.windows(2).filter(|pair| numeric(pair[0]) && numeric(pair[1])) {
            *if pair[0].ends_with(',') || pair[1].starts_with(',') {
                &mut comma_space
            } else {
                &mut spaced
            } = true;
        }
        tight_comma |= words.iter().any(|word| numeric(word) && word.trim_matches(',').contains(','));
    }
    let points = lines.iter().any(|line| line.contains('.'));
    if !spaced && comma_space && tight_comma && !points {
        return Err(
            "Some commas have a space after them and some do not, so they could be separators or decimal \
            marks. Use points for decimals, or space all the commas alike."
                .to_owned(),
        );
    }
    if spaced && tight_comma && points {
        return Err(
            "The cells are separated by spaces in one place and by commas in another, or the numbers mix \
            points and commas. Use one separator and one decimal mark."
                .to_owned(),
        );
    }
    let commas = lines.iter().any(|line| outside_quotes(line.trim(), ',').nth(1).is_some());
    Ok(if spaced || !commas { ' ' } else { ',' })
}

fn outside_quotes(line: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    line.split(move |c| {
        quoted ^= c == '"';
        c == separator && !quoted
    })
}

fn cut(line: &str, separator: char) -> Vec<String> {
    outside_quotes(line, separator).map(|cell| cell.trim().trim_matches('"').trim().to_owned()).collect()
}

/// Cuts at spaces. In a row of numbers, the words that come first are one name.
fn words(line: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for word in cut(&line.replace('\t', " "), ' ') {
        match word.as_str() {
            "" | "," => {}
            "%" if !cells.is_empty() => cells.iter_mut().rev().take(1).for_each(|last| last.push('%')),
            _ => cells.push(word.strip_suffix(',').unwrap_or(&word).to_owned()),
        }
    }
    let named = cells.iter().take_while(|cell| is_name(cell)).count();
    if named > 1 && named < cells.len() {
        let name = cells.drain(..named).collect::<Vec<_>>().join(" ");
        cells.insert(0, name);
    }
    cells
}
