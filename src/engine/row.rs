//! One trial as a row of the raw export.

use crate::figure::{Cell, Table};

/// Each number with the name of its column. NaN is an empty cell.
#[derive(Default)]
pub struct Row(Vec<(String, f64)>);

impl Row {
    pub fn of(cells: impl IntoIterator<Item = (impl Into<String>, f64)>) -> Self {
        Self::default().and(cells)
    }

    pub fn and(mut self, cells: impl IntoIterator<Item = (impl Into<String>, f64)>) -> Self {
        self.0.extend(cells.into_iter().map(|(name, value)| (name.into(), value)));
        self
    }

    /// Columns named `name` and then 1, 2, and so on.
    pub fn numbered(self, name: &str, values: &[f64]) -> Self {
        self.and((1..).map(|number| format!("{name}{number}")).zip(values.iter().copied()))
    }

    /// `table` has a first column that numbers the trials. The first row names the others.
    pub(super) fn add_to(self, table: &mut Table) {
        let (names, values): (Vec<_>, Vec<_>) = self.0.into_iter().unzip();
        if table.rows.is_empty() {
            table.columns.extend(names);
        }
        let values = [table.rows.len() as f64 + 1.0].into_iter().chain(values);
        table.rows.push(values.map(|value| Cell::shown(value, String::new())).collect());
    }
}
