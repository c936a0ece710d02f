//! The time axis of a series: dates where it has them, and row numbers where it has not.

use crate::labs::prelude::*;
use crate::price_file::{calendar::Date, series::Series};

/// A long line is drawn as the lowest and highest point of each of this many stretches.
const STRETCHES: usize = 600;
const MOST_TICKS: usize = 6;

pub struct Timeline {
    dates: Vec<Date>,
}

impl Timeline {
    pub fn new(series: &Series) -> Self {
        Self { dates: series.dates.clone() }
    }

    pub fn x(&self, row: usize) -> f64 {
        self.dates.get(row).map_or(row as f64 + 1.0, |date| date.in_years())
    }

    pub fn axis(&self, name: &str, (first, last): (usize, usize)) -> Axis {
        if self.dates.is_empty() {
            return Axis::new("row", self.x(first), self.x(last)).whole();
        }
        Axis::new(name, self.x(first), self.x(last)).named(ticks(self.dates[first], self.dates[last]))
    }

    /// Values for the rows from `first` on. Thinning keeps every spike.
    pub fn line(&self, first: usize, values: &[f64]) -> Vec<Point> {
        let length = values.len().div_ceil(STRETCHES).max(1);
        let mut rows = Vec::new();
        for (start, stretch) in (0..).step_by(length).zip(values.chunks(length)) {
            let extreme = |sign: f64| {
                (0..stretch.len())
                    .fold(0, |best, at| if sign * stretch[at] > sign * stretch[best] { at } else { best })
            };
            let (low, high) = (extreme(-1.0), extreme(1.0));
            rows.extend([start + low.min(high), start + low.max(high)]);
        }
        rows.dedup();
        rows.into_iter().map(|row| (self.x(first + row), values[row])).collect()
    }
}

/// Round dates: a few days apart, or on the first of some months, or of some years.
fn ticks(first: Date, last: Date) -> Vec<(f64, String)> {
    let days = (last.0 - first.0) as usize;
    let tick = |date: Date, text: String| (date.in_years(), text);
    let month_name = |date: Date| &date.month_name()[..3];
    if days < 75 {
        let on_day = |date: Date| tick(date, format!("{} {}", date.parts().2, month_name(date)));
        return (first.0..=last.0).step_by(days / MOST_TICKS + 1).map(Date).map(on_day).collect();
    }
    let steps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400];
    let months = steps.into_iter().find(|months| days <= 30 * months * MOST_TICKS).unwrap_or(6000);
    let from = 12 * first.parts().0 as usize / months * months;
    let starts = (from..12 * (last.parts().0 as usize + 1)).step_by(months);
    let on_month = |date: Date| {
        let year = date.parts().0;
        tick(date, if months < 12 { format!("{} {year}", month_name(date)) } else { year.to_string() })
    };
    let dates = starts.filter_map(|month| Date::new(month as u32 / 12, month as u32 % 12 + 1, 1));
    dates.filter(|date| (first..=last).contains(date)).map(on_month).collect()
}
