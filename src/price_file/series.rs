//! Prices in order of time, and how often they come.

use super::calendar::Date;
use crate::stats::moments::Moments;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Frequency {
    TradingDays,
    EveryDay,
    Weekly,
    Monthly,
    Quarterly,
    Yearly,
    /// With the mean number of prices in a year.
    Irregular(f64),
}

impl Frequency {
    /// What the middle gap between dates, in order, shows.
    pub fn of(dates: &[Date]) -> Self {
        let gaps = || dates.windows(2).map(|pair| pair[1].0 - pair[0].0);
        let middle_is = |low, high| {
            let count = dates.len().saturating_sub(1);
            2 * gaps().filter(|&gap| gap < low).count() < count
                && 2 * gaps().filter(|&gap| gap <= high).count() >= count
        };
        let Some((first, last)) = dates.first().zip(dates.last()).filter(|(first, last)| first < last) else {
            return Self::TradingDays;
        };
        // A holiday or two can lengthen most of the gaps in a very short file.
        if middle_is(1, if dates.len() < 10 { 4 } else { 1 }) {
            let mut by_weekday = [0; 7];
            dates.iter().for_each(|date| by_weekday[date.weekday()] += 1);
            // Some markets rest on Friday and Saturday, so a seven-day market shows by every day having its share.
            let shown = if last.0 - first.0 < 14 { &by_weekday[5..] } else { &by_weekday[..] };
            return if shown.iter().all(|&count| 14 * count >= dates.len()) {
                Self::EveryDay
            } else {
                Self::TradingDays
            };
        }
        [(6, 8, Self::Weekly), (27, 33, Self::Monthly), (87, 95, Self::Quarterly), (360, 370, Self::Yearly)]
            .into_iter()
            .find_map(|(low, high, frequency)| middle_is(low, high).then_some(frequency))
            .unwrap_or(Self::Irregular((dates.len() - 1) as f64 / (last.in_years() - first.in_years())))
    }

    pub fn periods_a_year(self) -> f64 {
        match self {
            Self::TradingDays => 252.0,
            Self::EveryDay => 365.0,
            Self::Weekly => 52.0,
            Self::Monthly => 12.0,
            Self::Quarterly => 4.0,
            Self::Yearly => 1.0,
            Self::Irregular(periods) => periods,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::TradingDays => "daily",
            Self::EveryDay => "seven days a week",
            Self::Weekly => "weekly",
            Self::Monthly => "monthly",
            Self::Quarterly => "quarterly",
            Self::Yearly => "yearly",
            Self::Irregular(_) => "irregular",
        }
    }
}

/// At least three positive prices, oldest first.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub prices: Vec<f64>,
    /// One for each price, or none at all.
    pub dates: Vec<Date>,
    pub frequency: Frequency,
}

impl Series {
    /// Each spans any rows that were skipped.
    pub fn log_returns(&self) -> Vec<f64> {
        self.prices.windows(2).map(|pair| (pair[1] / pair[0]).ln()).collect()
    }

    /// The sample deviation of the log returns, for a year.
    pub fn realised_vol(&self) -> f64 {
        Moments::of(&self.log_returns()).deviation().unwrap_or(0.0) * self.frequency.periods_a_year().sqrt()
    }

    /// A price's date, or its number where there are no dates.
    pub fn label(&self, at: usize) -> String {
        self.dates.get(at).map_or_else(|| format!("price {}", at + 1), Date::to_string)
    }

    /// What in the series itself suggests a fault in the file.
    pub fn cautions(&self) -> Vec<String> {
        let mut cautions = Vec::new();
        let periods = self.frequency.periods_a_year();
        if let Frequency::Irregular(_) = self.frequency {
            cautions
                .push(format!("The dates are irregular, and are taken as {periods:.1} equal steps a year."));
        } else {
            let longest = (3.5 * 365.0 / periods).max(14.0) as i32;
            let mut gaps =
                (1..self.dates.len()).filter(|&at| self.dates[at].0 - self.dates[at - 1].0 > longest);
            if let Some(at) = gaps.next() {
                cautions.push(format!(
                    "There are no prices between {} and {}{}. Such a gap counts as one step, which overstates the volatility.",
                    self.dates[at - 1],
                    self.dates[at],
                    and_others(gaps.count())
                ));
            }
        }
        // A two-for-one split halves the price, give or take the day's move.
        let mut leaps = (1..self.prices.len())
            .filter(|&at| !(0.55..1.8).contains(&(self.prices[at] / self.prices[at - 1])));
        if let Some(at) = leaps.next().filter(|_| periods > 4.0) {
            cautions.push(format!(
                "The price leaps from {} to {} at {}{}. Check for a split, a change of unit or a mistyped row.",
                self.prices[at - 1],
                self.prices[at],
                self.label(at),
                and_others(leaps.count())
            ));
        }
        cautions
    }
}

fn and_others(count: usize) -> String {
    if count == 0 { String::new() } else { format!(" (and {count} more like it)") }
}
