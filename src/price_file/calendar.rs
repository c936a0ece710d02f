//! Days of the Gregorian calendar.

use std::fmt;

pub const SECONDS_A_DAY: i64 = 86_400;
/// Days from 1 March of year 0 to 1 January 1970.
const EPOCH: i32 = 719_468;

/// Days since 1 January 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date(pub i32);

/// Days from 1 March of year 0. Years that start in March have their leap day last.
fn march_first(year: i32) -> i32 {
    365 * year + year / 4 - year / 100 + year / 400
}

impl Date {
    /// None for a day that does not exist, or outside the years 1000 to 2999.
    pub fn new(year: u32, month: u32, day: u32) -> Option<Self> {
        if !((1000..3000).contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day)) {
            return None;
        }
        let days_before_month = (153 * ((month + 9) % 12) + 2) / 5;
        let start = march_first(year as i32 - i32::from(month <= 2));
        let date = Self(start + (days_before_month + day - 1) as i32 - EPOCH);
        (day <= 28 || date.parts().2 == day).then_some(date)
    }

    /// Year, month and day.
    pub fn parts(self) -> (u32, u32, u32) {
        let days = self.0 + EPOCH;
        let mut year = days / 365;
        while march_first(year) > days {
            year -= 1;
        }
        let day_of_year = (days - march_first(year)) as u32;
        let since_march = (5 * day_of_year + 2) / 153;
        let month = (since_march + 2) % 12 + 1;
        (year as u32 + u32::from(month <= 2), month, day_of_year - (153 * since_march + 2) / 5 + 1)
    }

    pub fn month_name(self) -> &'static str {
        let names = "January February March April May June July August September October November December";
        names.split(' ').nth(self.parts().1 as usize - 1).unwrap_or_default()
    }

    /// 0 for Monday.
    pub fn weekday(self) -> usize {
        (self.0 + 3).rem_euclid(7) as usize
    }

    /// The year with its fraction, for a time axis.
    pub fn in_years(self) -> f64 {
        1970.0 + f64::from(self.0) / 365.2425
    }

    /// Seconds since 1970 at the start of the day.
    pub fn midnight(self) -> i64 {
        i64::from(self.0) * SECONDS_A_DAY
    }

    pub fn containing(moment: i64) -> Self {
        Self(moment.div_euclid(SECONDS_A_DAY) as i32)
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (year, month, day) = self.parts();
        write!(f, "{year}-{month:02}-{day:02}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_day_follows_the_one_before() {
        let mut expected = Date::new(1599, 1, 1).unwrap();
        for year in 1599..2402 {
            let leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
            let lengths = [31, 28 + u32::from(leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
            for (month, length) in (1..).zip(lengths) {
                for day in 1..=length {
                    assert_eq!(Date::new(year, month, day), Some(expected));
                    assert_eq!(expected.parts(), (year, month, day));
                    expected.0 += 1;
                }
                assert_eq!(Date::new(year, month, length + 1), None);
            }
        }
    }

    #[test]
    fn the_epoch_and_weekdays_are_the_usual_ones() {
        assert_eq!(Date::containing(1_700_000_000).to_string(), "2023-11-14");
        assert_eq!(Date::containing(-1).to_string(), "1969-12-31");
        assert_eq!(Date::new(2015, 1, 15).unwrap().weekday(), 3);
    }
}
