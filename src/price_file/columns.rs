//! Which column holds the price, and in a table of several securities, which rows.

use super::amount::{any_amount, is_amount};
use super::date_field::DateField;
use super::grid::{SheetRow, spread};
use super::header::Header;
use super::layout::{counts_rows, sample};
use super::vocabulary::ColumnRole;
use super::{Question, Unreadable, quoted};

/// Why a column was taken as the price.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Why {
    Chosen,
    OnlyOne,
    AdjustedClose,
    Close,
    NamedAsPrice,
    /// Four unnamed columns behave as open, high, low and close.
    FourthOfBar,
    /// Several columns have an equal claim.
    Fullest,
    /// Its name says that it is not a closing price, but there is no better.
    LastResort,
}

impl Why {
    pub fn words(self) -> &'static str {
        match self {
            Self::Chosen => "your choice",
            Self::OnlyOne => "the only column of prices",
            Self::AdjustedClose => "the adjusted close",
            Self::Close => "the close",
            Self::NamedAsPrice => "named as the price",
            Self::FourthOfBar => "the last of what look like open, high, low and close",
            Self::Fullest => "the first of the fullest columns that could be the price",
            Self::LastResort => "not named as a closing price, but the nearest to one",
        }
    }

    pub fn is_guess(self) -> bool {
        matches!(self, Self::FourthOfBar | Self::Fullest | Self::LastResort)
    }
}

pub struct PriceColumn {
    /// Every column of numbers.
    pub offered: Vec<usize>,
    pub column: usize,
    pub why: Why,
}

struct ColumnCandidate {
    column: usize,
    role: ColumnRole,
    prices: usize,
}

/// `chosen` is a column's name, or its number from 1.
pub fn price_column(
    rows: &[SheetRow],
    header: &Header,
    is_taken: &dyn Fn(usize) -> bool,
    chosen: Option<&str>,
) -> Result<PriceColumn, Unreadable> {
    let candidate = |column: usize| {
        let numbers: Vec<f64> = spread(rows, 1000).filter_map(|row| any_amount(row.cell(column))).collect();
        let first = *numbers.first()?;
        let constant = numbers.iter().all(|&number| number == first);
        let role = match header.role(column) {
            ColumnRole::Unknown if constant || counts_rows(rows, column) || is_erratic(rows, column) => {
                ColumnRole::NotPrice
            }
            role => role,
        };
        Some(ColumnCandidate { column, role, prices: numbers.iter().filter(|&&number| number > 0.0).count() })
    };
    let all: Vec<ColumnCandidate> =
        (0..header.names.len()).filter(|&at| !is_taken(at)).filter_map(candidate).collect();
    let offered: Vec<usize> = all.iter().map(|candidate| candidate.column).collect();

    let could_be_price = |candidate: &&ColumnCandidate| candidate.role > ColumnRole::NotPrice;
    let fullest = all.iter().filter(could_be_price).map(|candidate| candidate.prices).max().unwrap_or(0);
    // A well-named column loses its claim if it is mostly empty.
    let claim = |candidate: &ColumnCandidate| {
        (2 * candidate.prices >= fullest && candidate.role > ColumnRole::NotPrice, candidate.role)
    };
    let Some(best) = all.iter().rev().max_by_key(|candidate| (claim(candidate), candidate.prices)) else {
        return Err(Unreadable::new("The table has no column of numbers to take as prices.".into()));
    };

    let (column, why) = if let Some(chosen) = chosen {
        let is_it = |column: &usize| header.names[*column].eq_ignore_ascii_case(chosen);
        let by_number = || chosen.parse::<usize>().ok()?.checked_sub(1).filter(|at| offered.contains(at));
        let column = offered.iter().copied().find(is_it).or_else(by_number).ok_or_else(|| {
            let names = listed(offered.iter().map(|&column| header.names[column].as_str()));
            let message =
                format!("The file has no column of numbers called {}. It has {names}.", quoted(chosen));
            Unreadable::new(message)
        })?;
        (column, Why::Chosen)
    } else if let Some(close) = close_of_bar(rows, &all) {
        (close, Why::FourthOfBar)
    } else {
        let rivals = all.iter().filter(|candidate| claim(candidate) == claim(best)).count();
        let why = match best.role {
            ColumnRole::Date | ColumnRole::Ticker | ColumnRole::NotPrice | ColumnRole::OtherPrice
                if header.role(best.column) != ColumnRole::Unknown =>
            {
                Why::LastResort
            }
            _ if rivals > 1 => Why::Fullest,
            ColumnRole::AdjustedClose => Why::AdjustedClose,
            ColumnRole::Close => Why::Close,
            ColumnRole::Last | ColumnRole::Price => Why::NamedAsPrice,
            _ if all.iter().filter(could_be_price).count() > 1 => Why::Fullest,
            _ => Why::OnlyOne,
        };
        (best.column, why)
    };
    Ok(PriceColumn { offered, column, why })
}

/// Whether a column changes as a volume does: by over a fifth from most rows to the next.
fn is_erratic(rows: &[SheetRow], column: usize) -> bool {
    let numbers: Vec<f64> = rows.iter().take(60).filter_map(|row| any_amount(row.cell(column))).collect();
    let leaps = numbers.windows(2).filter(|pair| !(0.8..1.25).contains(&(pair[1] / pair[0])));
    numbers.len() > 9 && 2 * leaps.count() > numbers.len()
}

/// Where no name tells, the fourth of four columns of which the second is always highest and the third lowest.
fn close_of_bar(rows: &[SheetRow], all: &[ColumnCandidate]) -> Option<usize> {
    let is_bar = |four: &&[ColumnCandidate]| {
        let bar = |row: &SheetRow| {
            let [open, high, low, close] = [0, 1, 2, 3].map(|at| any_amount(row.cell(four[at].column)));
            Some(low? <= open?.min(close?) && high? >= open?.max(close?) && high? < 3.0 * low?)
        };
        let bars: Vec<bool> = spread(rows, 100).filter_map(bar).collect();
        four[3].role == ColumnRole::Unknown
            && 10 * bars.iter().filter(|&&holds| holds).count() > 9 * bars.len()
    };
    let unnamed = all.iter().all(|candidate| candidate.role <= ColumnRole::Unknown);
    all.windows(4).take(4).find(is_bar).filter(|_| unnamed).map(|four| four[3].column)
}

/// Series that stand side by side each have their own dates: the nearest such column left of the price.
pub fn own_dates(rows: &[SheetRow], header: &Header, field: DateField, price: &PriceColumn) -> DateField {
    let sampled = sample(rows);
    let starts_series = |other: &DateField| {
        let dated = sampled.iter().filter(|row| other.read(**row).is_some()).count();
        let filled = sampled.iter().filter(|row| !row.cell(other.column).is_empty()).count();
        let named_alike = header.names[other.column].starts_with(&header.names[field.column]);
        let follows_gap = sampled.iter().all(|row| row.cell(other.column - 1).is_empty());
        let follows_prices = price.offered.iter().any(|column| (field.end()..other.column).contains(column));
        let is_marked = named_alike
            || header.role(other.column) == ColumnRole::Date
            || header.line.is_none()
            || follows_gap;
        follows_prices
            && 2 * dated > filled
            && is_marked
            && (field.style == super::DateStyle::Written || header.role(other.column) == ColumnRole::Date)
    };
    (field.end()..price.column)
        .rev()
        .map(|column| DateField { column, ..field })
        .find(starts_series)
        .unwrap_or(field)
}

/// The securities of a long table, in which a column says whose price each row is.
pub struct Tickers {
    pub column: usize,
    /// In alphabetical order.
    pub names: Vec<String>,
    pub chosen: usize,
}

/// Finds a column that sorts the rows into series, each with its own run of dates.
pub fn tickers(
    rows: &[SheetRow],
    header: &Header,
    field: DateField,
    time: Option<usize>,
    chosen: Option<&str>,
) -> Result<Option<Tickers>, Unreadable> {
    let is_label = |&column: &usize| {
        let is_text =
            |row: &SheetRow| row.cell(column).contains(char::is_alphabetic) && !is_amount(row.cell(column));
        let mostly_text =
            || 2 * spread(rows, 50).filter(|row| is_text(row)).count() > spread(rows, 50).count();
        !field.covers(column)
            && Some(column) != time
            && (header.role(column) == ColumnRole::Ticker || mostly_text())
    };
    let mut labels: Vec<usize> = (0..header.names.len().min(20)).filter(is_label).collect();
    labels.retain(|&column| rows.iter().any(|row| row.cell(column) != rows[0].cell(column)));
    if labels.is_empty() {
        return Ok(None);
    }
    let dated: Vec<SheetRow> = rows.iter().copied().filter(|row| field.read(*row).is_some()).collect();
    let moments = |rows: &[SheetRow]| {
        let moment = |row: &SheetRow| field.text(*row) + time.map_or("", |time| row.cell(time));
        distinct(rows.iter().map(moment).collect()).len()
    };
    if 5 * moments(&dated) > 4 * dated.len() {
        labels.clear();
    }
    for column in labels {
        let names = distinct(dated.iter().map(|row| row.cell(column).to_owned()).collect());
        let first = dated[0].cell(column);
        let own: Vec<SheetRow> = dated.iter().copied().filter(|row| row.cell(column) == first).collect();
        if names.len() < 2 || 2 * names.len() > dated.len() || 5 * moments(&own) <= 4 * own.len() {
            continue;
        }
        let wanted = chosen.unwrap_or(first);
        let chosen = names.iter().position(|name| name.eq_ignore_ascii_case(wanted)).ok_or_else(|| {
            let all = listed(names.iter().map(String::as_str));
            Unreadable::asking(
                Question::Ticker,
                format!("The file has no rows for {}. It has {all}.", quoted(wanted)),
            )
        })?;
        return Ok(Some(Tickers { column, names, chosen }));
    }
    Ok(None)
}

fn distinct(mut texts: Vec<String>) -> Vec<String> {
    texts.sort_unstable();
    texts.dedup();
    texts
}

/// The first dozen names, quoted.
pub fn listed<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let shown = names.by_ref().take(12).map(quoted).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
