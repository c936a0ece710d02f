//! Whether 03/04/2024 is in March or April, as the rest of its column shows.

use super::calendar::Date;
use super::date_field::DateField;
use super::grid::SheetRow;
use super::spelling::DateOrder::{self, Dmy, Mdy, Ymd};
use super::spelling::Spelt;
use super::{Question, Unreadable, quoted};

/// The order of the dates that do not show their own; none if all do. `answer` counts only where the
/// file leaves a doubt.
pub fn date_order(
    rows: &[SheetRow],
    field: DateField,
    spelt: &[Option<Spelt>],
    answer: Option<DateOrder>,
) -> Result<Option<DateOrder>, Unreadable> {
    let place = |at: usize| format!("{} on line {}", quoted(&field.text(rows[at])), rows[at].line);
    let all = || spelt.iter().enumerate().filter_map(|(at, spelt)| Some((at, (*spelt)?)));
    if let Some(at) = missing_year(spelt) {
        return Err(Unreadable::new(format!(
            "The date {} has no year. Save the file with full dates.",
            place(at)
        )));
    }
    let loose: Vec<(usize, Spelt)> = all().filter(|(_, spelt)| !spelt.settled).collect();
    if loose.is_empty() {
        return Ok(None);
    }
    let under = |order| loose.iter().map(move |(_, spelt)| spelt.date(order));
    let only = |order, other| {
        let is_only =
            |(_, spelt): &&(usize, Spelt)| spelt.date(order).is_some() && spelt.date(other).is_none();
        loose.iter().filter(is_only).map(|&(at, _)| at).collect::<Vec<_>>()
    };

    let readable = [Dmy, Mdy, Ymd].map(|order| (order, under(order).flatten().count()));
    let most = readable.iter().map(|&(_, count)| count).max().unwrap_or(0);
    let mut orders: Vec<DateOrder> =
        readable.iter().filter(|pair| pair.1 == most).map(|pair| pair.0).collect();
    if orders.len() > 1 && orders.contains(&Ymd) {
        // Taking days for years scatters the dates over decades. A few year-ends, though, look like a few days.
        let days = |order| {
            let dates = || under(order).flatten().map(|date| date.0);
            dates().max().unwrap_or(0) - dates().min().unwrap_or(0)
        };
        let (year_first, year_last) = (days(Ymd), days(orders[0]));
        if year_first > year_last {
            orders.pop();
        } else if year_first > 31 && 2 * year_first < year_last {
            orders = vec![Ymd];
        }
    }

    let (by_day, by_month) = (only(Dmy, Mdy), only(Mdy, Dmy));
    let fewer = by_day.len().min(by_month.len());
    if orders != [Ymd] && 10 * fewer > by_day.len().max(by_month.len()) {
        return Err(Unreadable::new(format!(
            "The file mixes two orders of date: {} has the day first, but {} has the month first. \
             Download it again, or write all its dates one way.",
            place(by_day[0]),
            place(by_month[0])
        )));
    }
    if half_converted(spelt, orders[0]) {
        return Err(Unreadable::new(format!(
            "A spreadsheet seems to have swapped day and month in some dates and left others, such as {}, \
             as text. Use the file as it was downloaded.",
            place(loose[0].0)
        )));
    }

    let differs = |spelt: &Spelt| orders.iter().any(|&order| spelt.date(order) != spelt.date(orders[0]));
    let Some(&(at, doubtful)) = loose.iter().find(|(_, spelt)| differs(spelt)) else {
        return Ok(Some(orders[0]));
    };
    if answer.is_some_and(|order| orders.contains(&order)) {
        return Ok(answer);
    }
    let reading =
        |&order: &DateOrder| Some(format!("{} ({})", in_words(doubtful.date(order)?), order.name()));
    let readings: Vec<String> = orders.iter().filter_map(reading).collect();
    let message = format!(
        "Does {} mean {}? No date in the file tells day from month. Choose the order of its dates.",
        place(at),
        readings.join(" or ")
    );
    Err(Unreadable::asking(Question::DateOrder(orders), message))
}

impl DateOrder {
    pub fn name(self) -> &'static str {
        match self {
            Dmy => "day first",
            Mdy => "month first",
            Ymd => "year first",
        }
    }
}

fn in_words(date: Date) -> String {
    let (year, _, day) = date.parts();
    format!("{day} {} {year}", date.month_name())
}

/// `Jan 24` is a month of 2024 unless the next rows are `Jan 25` and `Jan 26`. Returns a row of the latter kind.
fn missing_year(spelt: &[Option<Spelt>]) -> Option<usize> {
    let month = |at: usize| spelt[at].filter(|spelt| spelt.short_year && !spelt.has_day())?.date(Ymd);
    let pairs = (1..spelt.len()).filter_map(|at| Some((at - 1, month(at - 1)?, month(at)?)));
    let mut alike = pairs.filter(|(_, one, next)| one != next && one.parts().1 == next.parts().1);
    let first = alike.next()?.0;
    (2 * (alike.count() + 2) > spelt.len()).then_some(first)
}

/// A spreadsheet that expects the other order converts the days up to the 12th, wrongly, and leaves the rest
/// as text. The sign is that swapping the converted ones back puts the rows in order.
fn half_converted(spelt: &[Option<Spelt>], order: DateOrder) -> bool {
    let turns = |swap: bool| {
        let date = |spelt: &Spelt| {
            let (year, month, day) = spelt.date(order)?.parts();
            if swap && spelt.settled { Date::new(year, day, month) } else { Date::new(year, month, day) }
        };
        let dates: Vec<Date> = spelt.iter().flatten().map(date).collect::<Option<_>>()?;
        let rises = dates.windows(2).filter(|pair| pair[0] < pair[1]).count();
        Some(rises.min(dates.windows(2).filter(|pair| pair[0] > pair[1]).count()))
    };
    spelt.iter().flatten().any(|spelt| spelt.settled) && turns(true) == Some(0) && turns(false) > Some(0)
}
