//! A table: a figure in its own right, and the form that any figure's data takes.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::{Role, format};

#[derive(Clone, Debug, Serialize, Deserialize, Tsify)]
pub struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    /// The row of the narrated trial.
    pub marked: Option<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize, Tsify)]
pub struct Cell {
    pub text: String,
    /// The number behind the text, which is what a file gets.
    pub value: Option<f64>,
    pub role: Option<Role>,
}

impl Cell {
    pub fn text(text: &str) -> Self {
        Self { text: text.into(), value: None, role: None }
    }

    /// A number shown as `text`.
    pub fn shown(value: f64, text: String) -> Self {
        Self { text, value: (!value.is_nan()).then_some(value), role: None }
    }

    pub fn fixed(value: f64, decimals: usize) -> Self {
        Self::shown(value, format::fixed(value, decimals))
    }

    pub fn number(value: f64, digits: usize) -> Self {
        Self::shown(value, format::number(value, digits))
    }

    pub fn role(self, role: Role) -> Self {
        Self { role: Some(role), ..self }
    }
}

impl Table {
    pub fn new(columns: &[&str]) -> Self {
        Self { columns: columns.iter().map(|&name| name.into()).collect(), rows: Vec::new(), marked: None }
    }

    /// CSV with the `link` that reproduces it in the first row of a last column, so it stays one rectangle.
    pub fn csv(&self, link: &str) -> String {
        let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
        let mut write =
            |fields: Vec<String>| writer.write_record(fields).expect("rows of one length, in memory");
        write(self.columns.iter().map(|name| inert(name)).chain(["link".into()]).collect());
        for index in 0..self.rows.len().max(1) {
            let field = |column: usize| match self.rows.get(index).and_then(|row| row.get(column)) {
                Some(Cell { value: Some(value), .. }) => format::exact(*value),
                Some(cell) if cell.text != format::BLANK => inert(&cell.text),
                _ => String::new(),
            };
            let link = if index == 0 { inert(link) } else { String::new() };
            write((0..self.columns.len()).map(field).chain([link]).collect());
        }
        String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
    }
}

/// A spreadsheet runs text that starts like a formula, unless an apostrophe comes first.
fn inert(text: &str) -> String {
    let risky = text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if risky { format!("'{text}") } else { text.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_and_numbers_keep_every_digit() {
        let mut table = Table::new(&["=name", "value"]);
        table.rows.push(vec![Cell::text("-x^2, \"typed\""), Cell::fixed(-0.123456789, 2)]);
        table.rows.push(vec![Cell::text(" @SUM(A1)")]);
        let expected = "'=name,value,link\r\n\"'-x^2, \"\"typed\"\"\",-0.123456789,#/lab\r\n' @SUM(A1),,\r\n";
        assert_eq!(table.csv("#/lab"), expected);
    }
}
