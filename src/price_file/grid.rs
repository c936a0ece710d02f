//! Text cut into rows of cells.
//!
//! A CSV parser is too strict here: columns may be lined up with spaces, a quote may follow a space,
//! and a stray quote in a title must not swallow the rows below it.

/// Bounds the memory that a very wide file takes.
pub const MAX_CELLS: usize = 8_000_000;
/// A quote that has not closed within this many bytes, or lines, is a stray one.
const QUOTE_REACH: (usize, usize) = (2000, 3);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Separator {
    Mark(u8),
    /// Two or more spaces, so that a cell may hold single ones.
    Gap,
    Space,
}

impl Separator {
    /// In order of preference. Tabs come first, and so also stand for a file of one column.
    pub const ALL: [Self; 6] =
        [Self::Mark(b'\t'), Self::Mark(b';'), Self::Mark(b'|'), Self::Mark(b','), Self::Gap, Self::Space];
    pub const COMMA: Self = Self::Mark(b',');

    /// Whether empty cells vanish, so that a short row has its columns shifted.
    pub fn is_blank(self) -> bool {
        !matches!(self, Self::Mark(_))
    }

    #[inline]
    fn ends_cell(self, bytes: &[u8], at: usize) -> bool {
        match (bytes.get(at), self) {
            (None | Some(b'\n' | b'\r'), _) => true,
            (Some(&byte), Self::Mark(mark)) => byte == mark,
            (Some(b' '), Self::Gap) => bytes.get(at + 1) == Some(&b' '),
            (Some(&byte), _) => byte == b' ' || byte == b'\t',
        }
    }

    fn skip_padding(self, bytes: &[u8], mut at: usize) -> usize {
        while bytes.get(at).is_some_and(|&byte| matches!(byte, b' ' | b'\t') && self != Self::Mark(byte)) {
            at += 1;
        }
        at
    }

    /// Where the cell that opens with a quote at `start` ends, if the quote closes.
    fn quoted_end(self, bytes: &[u8], start: usize) -> Option<usize> {
        let (mut at, mut lines) = (start + 1, 0);
        while at < start + QUOTE_REACH.0 && lines <= QUOTE_REACH.1 {
            match bytes.get(at)? {
                b'"' if bytes.get(at + 1) == Some(&b'"') => at += 1,
                b'"' => {
                    let ends = [at + 1, self.skip_padding(bytes, at + 1)];
                    return ends.into_iter().find(|&end| self.ends_cell(bytes, end));
                }
                b'\n' | b'\r' => lines += usize::from(ends_line(bytes, at)),
                _ => {}
            }
            at += 1;
        }
        None
    }
}

fn ends_line(bytes: &[u8], at: usize) -> bool {
    bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
}

pub fn count_lines(text: &str) -> usize {
    let bytes = text.trim_end().as_bytes();
    1 + (0..bytes.len()).filter(|&at| ends_line(bytes, at)).count()
}

#[derive(Clone, Copy)]
pub struct SheetRow<'a> {
    /// Counted from 1.
    pub line: usize,
    pub cells: &'a [&'a str],
}

impl<'a> SheetRow<'a> {
    pub fn cell(self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or("")
    }

    pub fn filled(self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// The number of cells up to the last that holds anything.
    pub fn reach(self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

/// The rows that hold anything.
#[derive(Default)]
pub struct Sheet<'a> {
    cells: Vec<&'a str>,
    /// Each row's line, and the end of its cells.
    ends: Vec<(usize, usize)>,
}

impl<'a> Sheet<'a> {
    /// None beyond `MAX_CELLS`.
    pub fn split(text: &'a str, separator: Separator) -> Option<Self> {
        let bytes = text.as_bytes();
        let mut grid = Self::default();
        let (mut at, mut line, mut row_line) = (0, 1, 1);
        while at <= bytes.len() {
            let start = separator.skip_padding(bytes, at);
            let quoted = (bytes.get(start) == Some(&b'"')).then(|| separator.quoted_end(bytes, start));
            at = quoted.flatten().unwrap_or(start);
            line += (start..at).filter(|&inside| ends_line(bytes, inside)).count();
            while !separator.ends_cell(bytes, at) {
                at += 1;
            }
            if at > start || !separator.is_blank() {
                grid.cells.push(trimmed(&text[start..at]));
            }
            if grid.cells.len() > MAX_CELLS {
                return None;
            }
            if matches!(bytes.get(at), None | Some(b'\n' | b'\r')) {
                grid.end_row(row_line);
                line += usize::from(at < bytes.len() && ends_line(bytes, at));
                row_line = line;
            }
            at += 1;
        }
        Some(grid)
    }

    fn end_row(&mut self, line: usize) {
        let start = self.ends.last().map_or(0, |&(_, end)| end);
        if self.cells[start..].iter().all(|cell| cell.is_empty()) {
            self.cells.truncate(start);
        } else {
            self.ends.push((line, self.cells.len()));
        }
    }

    pub fn rows(&self) -> Vec<SheetRow<'_>> {
        let mut start = 0;
        let row = |&(line, end): &(usize, usize)| SheetRow {
            line,
            cells: &self.cells[std::mem::replace(&mut start, end)..end],
        };
        self.ends.iter().map(row).collect()
    }

    /// Columns as rows, for a series that runs across the page. None beyond `MAX_CELLS`.
    pub fn turned(rows: &[SheetRow<'a>]) -> Option<Self> {
        let width = rows.iter().map(|row| row.cells.len()).max()?;
        (width.checked_mul(rows.len())? <= MAX_CELLS).then(|| {
            let mut grid = Self::default();
            for column in 0..width {
                grid.cells.extend(rows.iter().map(|row| row.cell(column)));
                grid.end_row(column + 1);
            }
            grid
        })
    }
}

/// Without padding, quotes, invisible marks, or the `="…"` that keeps a spreadsheet from converting it.
fn trimmed(cell: &str) -> &str {
    let cell = cell.strip_prefix("=\"").unwrap_or(cell);
    cell.trim_matches(|c: char| {
        c <= ' '
            || c.is_whitespace()
            || matches!(c, '"' | '\'' | '“' | '”' | '\u{feff}' | '\u{200b}'..='\u{200f}')
    })
}

/// A spreadsheet that opened a file with the wrong separator saves each line as one quoted cell.
/// Returns the text without that wrapping, if most lines have it.
pub fn unwrapped(text: &str) -> Option<String> {
    fn inside(line: &str) -> Option<&str> {
        let inner = line.trim_end_matches([';', ',', '\r', '\n']).strip_prefix('"')?.strip_suffix('"')?;
        inner.split("\"\"").all(|part| !part.contains('"')).then_some(inner)
    }
    let lines = || text.split_inclusive('\n');
    let (wrapped, all) = (lines().take(200).filter_map(inside).count(), lines().take(200).count());
    (2 * wrapped > all).then(|| {
        let unwrap = |line| match inside(line) {
            Some(inner) => inner.replace("\"\"", "\"") + "\n",
            None => line.to_owned(),
        };
        lines().map(unwrap).collect()
    })
}

/// At most about `most` items, evenly spread.
pub fn spread<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> + Clone {
    items.iter().step_by(items.len() / most + 1)
}

/// The commonest number of cells in a row; the least, if several are as common.
pub fn usual_width(rows: &[SheetRow]) -> usize {
    let sample = spread(rows, 300).map(|row| row.cells.len());
    let count = |width: usize| sample.clone().filter(|&other| other == width).count();
    sample.clone().max_by_key(|&width| (count(width), usize::MAX - width)).unwrap_or(0)
}
