//! One date as files write it, in words and marks or as a plain number.

use super::amount::{any_amount, is_amount};
use super::calendar::{Date, SECONDS_A_DAY};
use super::vocabulary;

/// Two-digit years run from here for a century.
pub const FIRST_SHORT_YEAR: u32 = 1950;
/// The number that spreadsheets give to 1 January 1970.
const SERIAL_OF_EPOCH: f64 = 25_569.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

/// The stretch of time that a date names.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Period {
    #[default]
    Day,
    Month,
    Quarter,
    Year,
}

/// A date whose order of day, month and year may be still unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spelt {
    parts: [u32; 3],
    /// Whether the spelling itself shows the order. The parts are then year, month, day.
    pub settled: bool,
    pub short_year: bool,
    pub period: Period,
    pub seconds: u32,
}

impl Spelt {
    fn settled(year: u32, month: u32, day: Option<u32>) -> Self {
        let parts = [year, month, day.unwrap_or(1)];
        let period = if day.is_some() { Period::Day } else { Period::Month };
        Self { parts, settled: true, short_year: year < 100, period, seconds: 0 }
    }

    fn quarter(year: u32, quarter: u32) -> Option<Self> {
        Some(Self { period: Period::Quarter, ..Self::settled(year, (3 * quarter).checked_sub(2)?, None) })
    }

    fn year(year: u32) -> Self {
        Self { period: Period::Year, ..Self::settled(year, 1, None) }
    }

    pub fn has_day(self) -> bool {
        self.period == Period::Day
    }

    fn at(moment: i64) -> Self {
        let (year, month, day) = Date::containing(moment).parts();
        Self { seconds: moment.rem_euclid(SECONDS_A_DAY) as u32, ..Self::settled(year, month, Some(day)) }
    }

    pub fn date(self, order: DateOrder) -> Option<Date> {
        let [a, b, c] = self.parts;
        let (year, month, day) = match if self.settled { DateOrder::Ymd } else { order } {
            DateOrder::Dmy => (c, b, a),
            DateOrder::Mdy => (c, a, b),
            DateOrder::Ymd => (a, b, c),
        };
        let full = if self.short_year {
            FIRST_SHORT_YEAR + (year + 100 - FIRST_SHORT_YEAR % 100) % 100
        } else {
            year
        };
        Date::new(full, month, day)
    }

    fn is_possible(&self) -> bool {
        [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd].into_iter().any(|order| self.date(order).is_some())
    }
}

/// How a column writes its dates. All but the first could be mistaken for prices or volumes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateStyle {
    Written,
    /// 20240131, 202401, 2024, and 2024.01 or 01.2024.
    Digits,
    /// 240131 and 31012024, whose order has to be found.
    LooseDigits,
    /// Seconds since 1970, or thousandths, millionths or billionths of them.
    Unix,
    /// The same, with so many to a second, in a column that reaches back to 1973 or before. There the size of a
    /// single number no longer shows its unit.
    EarlyUnix(u32),
    /// A spreadsheet's count of days.
    Serial,
}

impl DateStyle {
    pub const ALL: [Self; 9] = [
        Self::Written,
        Self::Digits,
        Self::LooseDigits,
        Self::EarlyUnix(1),
        Self::EarlyUnix(1000),
        Self::EarlyUnix(1_000_000),
        Self::EarlyUnix(1_000_000_000),
        Self::Unix,
        Self::Serial,
    ];

    pub fn read(self, cell: &str) -> Option<Spelt> {
        match self {
            Self::Written => written(cell),
            Self::Digits => digits(cell),
            Self::LooseDigits => loose_digits(cell),
            Self::Unix => {
                let count: f64 = cell.parse().ok()?;
                let mut seconds = [1.0, 1e3, 1e6, 1e9].into_iter().map(|unit| count / unit);
                seconds.find(|seconds| (1e8..5e9).contains(seconds)).map(|seconds| Spelt::at(seconds as i64))
            }
            Self::EarlyUnix(per_second) => {
                let seconds = cell.parse::<f64>().ok()? / f64::from(per_second);
                // Whole minutes tell such a time from any other number.
                (seconds.abs() < 5e9 && seconds % 60.0 == 0.0).then(|| Spelt::at(seconds as i64))
            }
            Self::Serial => {
                let days = any_amount(cell).filter(|days| (3000.0..66_000.0).contains(days))?;
                Some(Spelt::at(((days - SERIAL_OF_EPOCH) * SECONDS_A_DAY as f64).round() as i64))
            }
        }
        .filter(Spelt::is_possible)
    }
}

/// The number that a run of up to nine digits spells.
fn whole(digits: &str) -> Option<u32> {
    let plain = (1..=9).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit());
    plain.then(|| digits.bytes().fold(0, |sum, byte| 10 * sum + u32::from(byte - b'0')))
}

fn digits(cell: &str) -> Option<Spelt> {
    let cell = cell.strip_suffix(".0").unwrap_or(cell);
    let spelt = match (cell.split_once('.'), cell.len()) {
        // As a number, October's 2024.10 loses its zero.
        (Some((year, "1")), 6) => Spelt::settled(whole(year)?, 10, None),
        (Some((year, month)), 7) if year.len() == 4 => Spelt::settled(whole(year)?, whole(month)?, None),
        (Some((month, year)), 7) if year.len() == 4 => Spelt::settled(whole(year)?, whole(month)?, None),
        (None, 4) => Spelt::year(whole(cell)?),
        (None, 6) => Spelt::settled(whole(cell)? / 100, whole(cell)? % 100, None),
        (None, 8 | 12 | 14) => {
            let (date, time) = cell.split_at_checked(8)?;
            let date = whole(date)?;
            let seconds = if time.is_empty() { 0 } else { time_of_day(time)? };
            Spelt { seconds, ..Spelt::settled(date / 10_000, date / 100 % 100, Some(date % 100)) }
        }
        _ => return None,
    };
    // 240102 is a day of 2024, not a month of 2401.
    (1600..if spelt.has_day() { 2500 } else { 2100 }).contains(&spelt.parts[0]).then_some(spelt)
}

fn loose_digits(cell: &str) -> Option<Spelt> {
    let number = whole(cell).filter(|_| matches!(cell.len(), 6 | 8))?;
    let short_year = cell.len() == 6;
    let unit = if short_year { 100 } else { 10_000 };
    let parts = [number / unit / 100, number / unit % 100, number % unit];
    Some(Spelt { parts, short_year, ..Spelt::default() })
}

/// Seconds since midnight, from a cell such as `9:30`, `4:00:00 PM` or `093000`.
pub fn time_of_day(cell: &str) -> Option<u32> {
    match whole(cell) {
        Some(number) => {
            let number = if cell.len() <= 4 { 100 * number } else { number };
            clock(number / 10_000, number / 100 % 100, number % 100)
        }
        None => Pieces::of(cell).filter(|pieces| pieces.count == 0)?.seconds,
    }
}

fn clock(hour: u32, minute: u32, second: u32) -> Option<u32> {
    (hour <= 24 && minute < 60 && second <= 60).then(|| (3600 * hour + 60 * minute + second).min(86_399))
}

/// What a written date is made of.
#[derive(Default)]
struct Pieces<'a> {
    numbers: [&'a str; 3],
    count: usize,
    /// A month's name, and how many numbers precede it.
    month: Option<(u32, usize)>,
    seconds: Option<u32>,
    quarter: bool,
    /// It has a sign for "year", as Chinese, Japanese and Korean dates do.
    year_sign: bool,
    /// Weekdays, time zones and words such as "of".
    other_words: usize,
}

fn split_run(text: &str, belongs: fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

impl<'a> Pieces<'a> {
    fn of(cell: &'a str) -> Option<Self> {
        let mut pieces = Self::default();
        let mut rest = Some(cell).filter(|cell| cell.len() <= 80)?;
        while let Some(c) = rest.chars().next() {
            rest = if c.is_ascii_digit() {
                pieces.take_number(rest)?
            } else if c.is_alphabetic() {
                pieces.take_word(rest)?
            } else if matches!(c, '-' | '/' | '.' | ',' | '\'' | '’' | '(' | ')' | '_' | '‐'..='—')
                || (c.is_whitespace() && c != '\t')
            {
                &rest[c.len_utf8()..]
            } else {
                return None;
            };
        }
        (pieces.other_words <= 6).then_some(pieces)
    }

    fn take_number(&mut self, text: &'a str) -> Option<&'a str> {
        let (number, rest) = split_digits(text);
        if let Some(rest) = rest.strip_prefix(':') {
            return self.take_time(number, rest);
        }
        if self.count == 3 && rest.starts_with('.') && rest.len() == 6 {
            // Some locales write the time as 16.00.00.
            self.seconds = Some(clock(whole(number)?, whole(rest.get(1..3)?)?, whole(rest.get(4..)?)?)?);
            return Some("");
        }
        *self.numbers.get_mut(self.count)? = number;
        self.count += 1;
        Some(rest)
    }

    fn take_time(&mut self, hour: &str, text: &'a str) -> Option<&'a str> {
        let (minute, rest) = split_digits(text);
        let (second, rest) = rest.strip_prefix(':').map_or(("0", rest), split_digits);
        let rest = rest.strip_prefix(['.', ':']).map_or(rest, |fraction| split_digits(fraction).1);
        if self.seconds.replace(clock(whole(hour)?, whole(minute)?, whole(second)?)?).is_some() {
            return None;
        }
        // The date is the one written, so an offset from Greenwich is passed over.
        let zone = rest.trim_start().trim_start_matches("GMT").trim_start_matches("UTC");
        let offset = zone.strip_prefix(['+', '-']).filter(|_| self.count > 0);
        Some(offset.map_or(rest, |offset| split_run(offset, |c| c.is_ascii_digit() || c == ':').1))
    }

    fn take_word(&mut self, text: &'a str) -> Option<&'a str> {
        let (word, rest) = split_run(text, char::is_alphabetic);
        let is = |name: &str| word.eq_ignore_ascii_case(name);
        if let Some(seconds) = self.seconds.filter(|_| is("am") || is("pm")) {
            self.seconds = Some(seconds % 43_200 + if is("pm") { 43_200 } else { 0 });
        } else if is("q") {
            self.quarter = true;
        } else if word.starts_with(['年', '년']) {
            self.year_sign = true;
        } else if let Some(month) =
            (word.len() > 2).then(|| vocabulary::month(&word.to_lowercase())).flatten()
        {
            // Of two names, as in "mar. 2 janv." (a Tuesday), the month is the one among the numbers.
            if self.month.is_none_or(|(_, before)| before == 0 && self.count < 2) {
                self.month = Some((month, self.count));
            }
        } else if self.count == 0 && rest.starts_with(|c: char| c.is_ascii_digit()) {
            // A code, or a year of an era such as H31.
            return None;
        } else if !(is("m") || word.starts_with(['月', '월'])) {
            self.other_words += 1;
        }
        Some(rest)
    }
}

fn written(cell: &str) -> Option<Spelt> {
    let pieces = Pieces::of(cell)?;
    let [a, b, c] = pieces.numbers.map(|number| whole(number).unwrap_or(0));
    let lengths = pieces.numbers.map(str::len);
    let plain = pieces.other_words == 0;
    let mut spelt = match (lengths, pieces.month) {
        ([4, 1, 0], None) if pieces.quarter => Spelt::quarter(a, b)?,
        ([1, 4, 0], None) if pieces.quarter => Spelt::quarter(b, a)?,
        ([4, 1 | 2, 1 | 2], _) => Spelt::settled(a, b, Some(c)),
        ([2, 1 | 2, 1 | 2], _) if pieces.year_sign => Spelt::settled(a, b, Some(c)),
        // Taiwan counts years from 1912.
        ([3, 2, 2], None) if cell.contains(['/', '年']) => Spelt::settled(a + 1911, b, Some(c)),
        ([1 | 2, 1 | 2, length @ (2 | 4)], _) => {
            Spelt { parts: [a, b, c], short_year: length == 2, ..Spelt::default() }
        }
        ([2, 1 | 2, 1], None) => Spelt::settled(a, b, Some(c)),
        ([4, 1 | 2, 0], Some((month, 1))) => Spelt::settled(a, month, Some(b)),
        ([1 | 2, 2 | 4, 0], Some((month, 0 | 1))) => Spelt::settled(b, month, Some(a)),
        ([4, 0, 0], Some((month, _))) | ([2, 0, 0], Some((month, 0))) => Spelt::settled(a, month, None),
        ([4, 1 | 2, 0], None) if plain && !is_amount(cell) => Spelt::settled(a, b, None),
        ([1 | 2, 4, 0], None) if plain && !is_amount(cell) => Spelt::settled(b, a, None),
        ([8, 0, 0], None) if pieces.seconds.is_some() => digits(pieces.numbers[0])?,
        ([8, 4 | 6, 0], None) if !is_amount(cell) => {
            return Some(Spelt { seconds: time_of_day(pieces.numbers[1])?, ..digits(pieces.numbers[0])? });
        }
        _ => return None,
    };
    spelt.seconds = pieces.seconds.unwrap_or(0);
    // "0024" is not a two-digit year.
    (!(spelt.short_year && lengths.contains(&4))).then_some(spelt)
}
