//! Which cells of a row hold its date.

use super::amount::is_amount;
use super::grid::SheetRow;
use super::spelling::{DateOrder, DateStyle, Spelt, time_of_day};
use super::vocabulary::{ColumnRole, role};

/// Dates are looked for in this many columns.
const SEARCHED_COLUMNS: usize = 40;
/// From this day in 1973, a Unix time has nine digits.
const FIRST_DAY_OF_NINE_DIGITS: i32 = 1158;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DateField {
    pub column: usize,
    /// More than 1 where day, month and year stand in cells of their own.
    pub span: usize,
    pub style: DateStyle,
}

impl DateField {
    pub fn covers(self, column: usize) -> bool {
        (self.column..self.end()).contains(&column)
    }

    pub fn end(self) -> usize {
        self.column + self.span
    }

    pub fn text(self, row: SheetRow) -> String {
        row.cells
            .get(self.column..self.end())
            .map_or_else(|| row.cell(self.column).into(), |parts| parts.join(" "))
    }

    pub fn read(self, row: SheetRow) -> Option<Spelt> {
        if self.span == 1 {
            return self.style.read(row.cell(self.column));
        }
        let is_fragment = |part: &&str| {
            let number_with_marks = is_amount(part) && part.trim_end_matches([',', '.']).contains([',', '.']);
            !part.is_empty()
                && !number_with_marks
                && self.style.read(part).is_none_or(|spelt| !spelt.has_day() && spelt.short_year)
        };
        let parts = row.cells.get(self.column..self.end())?;
        if !parts.iter().all(is_fragment)
            || !parts[self.span - 1].ends_with(|c: char| c.is_ascii_digit()) && self.span > 2
        {
            return None;
        }
        self.style.read(&parts.join(" ")).filter(|spelt| !spelt.short_year)
    }

    /// The field that dates most of the rows. Of those that date about as many, the first whose dates vary.
    pub fn find(rows: &[SheetRow]) -> Option<Self> {
        let width = rows.iter().map(|row| row.cells.len()).max()?.min(SEARCHED_COLUMNS);
        let mut found = Vec::new();
        for column in 0..width {
            let spans = [3, 2].map(|span| Self { column, span, style: DateStyle::Written });
            let styles = DateStyle::ALL.map(|style| Self { column, span: 1, style });
            // The earlier reading of a column stands unless a later one dates more rows.
            let readings = spans.into_iter().chain(styles).rev().filter_map(|field| field.support(rows));
            found.extend(readings.max_by_key(|support| support.rows));
        }
        let most = found.iter().map(|support| support.rows).max()?;
        found.retain(|support| 2 * support.rows > most);
        let merit = |support: &&Support| {
            (
                support.varies,
                support.is_unmistakable,
                support.has_day,
                10 * support.rows >= 9 * most || support.named,
            )
        };
        found.iter().rev().max_by_key(merit).map(|support| support.field)
    }

    fn support(self, rows: &[SheetRow]) -> Option<Support> {
        let has_number =
            |row: &SheetRow| (0..row.cells.len()).any(|at| !self.covers(at) && is_amount(row.cells[at]));
        let dated = |(at, row): (usize, &SheetRow)| Some((at, self.read(*row).filter(|_| has_number(row))?));
        let dates: Vec<(usize, Spelt)> = rows.iter().enumerate().filter_map(dated).collect();
        let &(first, first_date) = dates.first()?;
        let heading = |column: usize| {
            let cells = rows[..first].iter().rev().map(|row| row.cell(column));
            let above = cells.filter(|cell| !is_amount(cell)).take(4).map(role);
            above
                .min_by_key(|&role| (role != ColumnRole::Date, role == ColumnRole::Unknown))
                .unwrap_or(ColumnRole::Unknown)
        };
        let named = heading(self.column) == ColumnRole::Date;

        let believable = if self.span > 1 {
            let numbers_only = rows[first].cells[self.column..self.end()].iter().all(|part| is_amount(part));
            !numbers_only || (self.column..self.end()).all(|column| heading(column) == ColumnRole::Date)
        } else if self.style == DateStyle::Written {
            true
        } else {
            // Numbers are dates if nearly all can be, and a header says so or they run one way.
            let last = dates[dates.len() - 1].0;
            let in_table = |at: usize| {
                (first.saturating_sub(2)..=last + 2).contains(&at) || dates.len() < rows.len() / 2
            };
            let numbers = rows
                .iter()
                .enumerate()
                .filter(|(at, row)| in_table(*at) && is_amount(row.cell(self.column)) && has_number(row));
            let unnamed = heading(self.column) == ColumnRole::Unknown
                && (self.column == 0 || (self.style == DateStyle::Digits && first_date.has_day()));
            numbers.count() <= dates.len() + dates.len() / 50 + usize::from(named && dates.len() > 3)
                && (named || (unnamed && self.runs_one_way(&dates)))
                && self.suits_style(&dates, named)
        };
        let varies = dates.iter().any(|&(_, date)| date != first_date);
        believable.then_some(Support {
            field: self,
            rows: dates.len(),
            varies,
            named,
            is_unmistakable: named
                || self.style == DateStyle::Written
                || (self.style == DateStyle::Digits && first_date.has_day()),
            has_day: first_date.has_day(),
        })
    }

    fn runs_one_way(self, dates: &[(usize, Spelt)]) -> bool {
        // Eight digits that always spell a day are no coincidence.
        if self.style == DateStyle::Digits && dates.iter().all(|(_, date)| date.has_day()) {
            return true;
        }
        // Months may be followed by years, or by another table of months.
        let is_in_table =
            |pair: &&[(usize, Spelt)]| pair[0].0 + 1 == pair[1].0 && pair[0].1.period == pair[1].1.period;
        let steps = || dates.windows(2).filter(|pair| self.style != DateStyle::Digits || is_in_table(pair));
        let key = |spelt: Spelt| (spelt.date(DateOrder::Ymd), spelt.seconds);
        let rises = steps().filter(|pair| key(pair[0].1) < key(pair[1].1)).count();
        let falls = steps().filter(|pair| key(pair[0].1) > key(pair[1].1)).count();
        let unseen_tables =
            if self.style == DateStyle::Digits && dates.len() > 100 { dates.len() / 10 } else { 0 };
        steps().count() > 1 && rises.max(falls) + unseen_tables >= steps().count()
    }

    /// Small counts are dates only on further evidence, or any row number would be one.
    fn suits_style(self, dates: &[(usize, Spelt)], named: bool) -> bool {
        let days = || dates.iter().filter_map(|(_, spelt)| spelt.date(DateOrder::Ymd)).map(|date| date.0);
        let (first, last) = (days().min().unwrap_or(0), days().max().unwrap_or(0));
        match self.style {
            DateStyle::EarlyUnix(_) => first < FIRST_DAY_OF_NINE_DIGITS && last - first > 1,
            DateStyle::Serial => named || last > 0,
            _ => true,
        }
    }

    /// A column of times of day beside the dates. Times in plain digits need a header that says so.
    pub fn time_column(self, rows: &[SheetRow], is_named: impl Fn(usize) -> bool) -> Option<usize> {
        [Some(self.end()), self.column.checked_sub(1)].into_iter().flatten().find(|&column| {
            let is_time =
                |cell: &str| (cell.contains(':') || is_named(column)) && time_of_day(cell).is_some();
            2 * rows.iter().take(20).filter(|row| is_time(row.cell(column))).count() > rows.len().min(20)
        })
    }
}

/// What the rows say for a field.
struct Support {
    field: DateField,
    rows: usize,
    varies: bool,
    named: bool,
    /// Row numbers could not be taken for these dates.
    is_unmistakable: bool,
    has_day: bool,
}
