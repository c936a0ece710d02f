//! From the rows of a table to one price for each date.

use super::amount::{DecimalMark, amount, is_amount};
use super::calendar::Date;
use super::date_field::DateField;
use super::grid::{Separator, SheetRow};
use super::series::{Frequency, Series};
use super::skipped::{Reason, Skips};
use super::spelling::{DateOrder, Period, Spelt, time_of_day};
use super::{Unreadable, quoted};

/// Wider than any real price, and narrow enough for every ratio of two to stay finite.
const PRICES: std::ops::RangeInclusive<f64> = 1e-15..=1e15;
pub const FEWEST_PRICES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileOrder {
    OldestFirst,
    NewestFirst,
    Mixed,
}

/// Everything that has been settled about how to read a row.
pub struct Recipe<'a> {
    pub name: &'a str,
    pub column: usize,
    pub decimal: DecimalMark,
    pub minus_is_a_mark: bool,
    pub dates: Option<DateField>,
    pub order: DateOrder,
    pub time: Option<usize>,
    pub separator: Separator,
    pub width: usize,
}

struct DatedPrice {
    /// Seconds since 1970; 0 where there are no dates.
    moment: i64,
    line: usize,
    price: f64,
}

impl Recipe<'_> {
    /// `spelt` has the date of each row.
    pub fn series(
        &self,
        rows: &[SheetRow],
        spelt: &[Option<Spelt>],
    ) -> Result<(Series, FileOrder, Skips), Unreadable> {
        let mut skips = Skips::default();
        let (mut records, mut negatives) = (Vec::new(), 0);
        let starts_date = |row: SheetRow| {
            self.dates.is_some_and(|field| row.cell(field.column).starts_with(|c: char| c.is_ascii_digit()))
        };
        // A note below the table may hold a date, but nothing beside it.
        let is_data = |at: usize| match self.dates {
            Some(field) => spelt[at].is_some() && (rows[at].filled() > field.span || starts_date(rows[at])),
            None => is_amount(rows[at].cell(self.column)),
        };
        let last = (0..rows.len()).rfind(|&at| is_data(at)).unwrap_or(0);
        let rows_of =
            |period: &Period| spelt.iter().flatten().filter(|spelt| spelt.period == *period).count();
        let period =
            [Period::Year, Period::Quarter, Period::Month, Period::Day].into_iter().max_by_key(rows_of);
        for (at, (&row, &spelt)) in rows.iter().zip(spelt).enumerate() {
            // Below the last row of data, only what looks like more of it counts as skipped.
            if at > last && !(starts_date(row) && is_amount(row.cell(self.column))) {
                continue;
            }
            let is_summary = spelt.is_some_and(|spelt| Some(spelt.period) != period);
            match if is_summary { Err(Reason::OtherPeriod) } else { self.record(row, spelt) } {
                Ok(record) => records.push(record),
                Err(reason) => {
                    negatives += usize::from(self.price(row).is_some_and(|number| number < 0.0));
                    skips.add(reason, row.line, &|| match (reason, self.dates) {
                        (Reason::UnreadableDate | Reason::OtherPeriod, Some(field)) => field.text(row),
                        (Reason::Misaligned, _) => {
                            row.cells.join(if self.separator.is_blank() { " " } else { "," })
                        }
                        _ => row.cell(self.column).into(),
                    });
                }
            }
        }
        self.check(records.len(), negatives, &skips)?;

        let order = file_order(&records);
        let mut dates = Vec::new();
        if self.dates.is_some() {
            records = one_a_day(records, &mut skips)?;
            dates = records.iter().map(|record| Date::containing(record.moment)).collect();
        }
        if records.len() < FEWEST_PRICES {
            return Err(Unreadable::new(format!(
                "A volatility needs prices for at least {FEWEST_PRICES} dates, and {} has {}. {}",
                quoted(self.name),
                records.len(),
                skips.account().unwrap_or_default()
            )));
        }
        let prices = records.iter().map(|record| record.price).collect();
        Ok((Series { prices, frequency: Frequency::of(&dates), dates }, order, skips))
    }

    fn price(&self, row: SheetRow) -> Option<f64> {
        amount(row.cell(self.column), self.decimal)
            .map(|price| if self.minus_is_a_mark { price.abs() } else { price })
    }

    fn record(&self, row: SheetRow, spelt: Option<Spelt>) -> Result<DatedPrice, Reason> {
        let mut moment = 0;
        if self.dates.is_some() {
            let (spelt, date) = spelt
                .and_then(|spelt| Some((spelt, spelt.date(self.order)?)))
                .ok_or(Reason::UnreadableDate)?;
            let seconds = self.time.and_then(|column| time_of_day(row.cell(column))).unwrap_or(spelt.seconds);
            moment = date.midnight() + i64::from(seconds);
        }
        let cell = row.cell(self.column);
        if !cell.contains(|c: char| c.is_ascii_digit()) {
            return Err(Reason::Missing);
        }
        if self.is_shifted(row) {
            return Err(Reason::Misaligned);
        }
        match self.price(row) {
            Some(price) if price <= 0.0 => Err(Reason::NotPositive),
            Some(price) if PRICES.contains(&price) => Ok(DatedPrice { moment, line: row.line, price }),
            _ => Err(Reason::UnreadablePrice),
        }
    }

    /// Whether a separator inside a number, or a missing cell, may have moved the columns.
    fn is_shifted(&self, row: SheetRow) -> bool {
        let is_digit = |c: char| c.is_ascii_digit();
        let split_number = |pair: &[&str]| {
            pair[0].ends_with(is_digit)
                && is_amount(pair[0])
                && pair[1].starts_with(is_digit)
                && !(pair[0].contains('.') && pair[1].contains('.'))
        };
        match self.separator {
            Separator::COMMA => {
                row.reach() > self.width && row.cells.windows(2).take(self.column + 1).any(split_number)
            }
            Separator::Mark(_) => false,
            Separator::Gap | Separator::Space => row.cells.len() != self.width,
        }
    }

    /// Refuses where the skipped rows show that the column has been misunderstood.
    fn check(&self, usable: usize, negatives: usize, skips: &Skips) -> Result<(), Unreadable> {
        let name = quoted(self.name);
        let account = || skips.account().unwrap_or_default();
        if negatives > 2 && 4 * negatives > usable {
            let message = format!(
                "{name} has {negatives} negative values, so it holds returns or changes, not prices."
            );
            return Err(Unreadable::new(message));
        }
        let many = |reason| skips.count(reason) > usable.min(2) && 2 * skips.count(reason) > usable;
        if many(Reason::Misaligned) {
            return Err(Unreadable::new(format!(
                "Many rows do not have {} cells, as the others or the header do. If the separator also stands \
                 inside numbers, save the file with semicolons or tabs. {}",
                self.width,
                account()
            )));
        }
        if many(Reason::UnreadableDate) || many(Reason::UnreadablePrice) {
            return Err(Unreadable::new(format!(
                "Too much of the file is unreadable to trust the rest. {}",
                account()
            )));
        }
        Ok(())
    }
}

fn file_order(records: &[DatedPrice]) -> FileOrder {
    if records.is_sorted_by_key(|record| record.moment) {
        FileOrder::OldestFirst
    } else if records.is_sorted_by_key(|record| -record.moment) {
        FileOrder::NewestFirst
    } else {
        FileOrder::Mixed
    }
}

/// Sorts by time and keeps the last record of each day.
fn one_a_day(mut records: Vec<DatedPrice>, skips: &mut Skips) -> Result<Vec<DatedPrice>, Unreadable> {
    records.sort_unstable_by_key(|record| (record.moment, record.line));
    let mut kept: Vec<DatedPrice> = Vec::with_capacity(records.len());
    let mut conflicts = Vec::new();
    for record in records {
        let date = Date::containing(record.moment);
        if let Some(earlier) = kept.pop_if(|earlier| Date::containing(earlier.moment) == date) {
            let repeated = earlier.moment == record.moment;
            if record.moment == date.midnight() && earlier.price != record.price {
                conflicts.push((date, earlier.line, record.line));
            }
            skips.add(
                if repeated { Reason::RepeatedDate } else { Reason::EarlierInDay },
                earlier.line,
                &|| date.to_string(),
            );
        }
        kept.push(record);
    }
    match conflicts.first() {
        Some((date, one, other)) if conflicts.len() > 2 && 2 * conflicts.len() > kept.len() => {
            Err(Unreadable::new(format!(
                "Many dates have several different prices, such as {date} on lines {one} and {other}, and no column \
             of tickers or times tells them apart. Keep one series in the file."
            )))
        }
        _ => Ok(kept),
    }
}
