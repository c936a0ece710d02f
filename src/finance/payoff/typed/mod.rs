//! A payoff typed as a formula in summaries of the path, such as its final price, and in its prices on dates.

mod parts;

use std::borrow::Cow;

use super::{Average, Payoff, summary};
use crate::finance::contract::Contract;
use crate::math::formula::{Formula, FormulaError};
use crate::math::lanes::{self, LANES, Lanes};
use crate::math::number::brief;
use crate::process::path::{PathBlock, even_times};

/// The summaries in the order of [`Summary::ALL`], then the constants.
pub const VARIABLES: [&str; 8] = ["S", "avg", "geo", "high", "low", "S0", "K", "T"];
const STRIKE: usize = 6;

/// Beyond this, the fourth powers that a tally keeps would overflow.
const LARGEST: f64 = 1e60;

/// A number that a formula can read off a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summary {
    Final,
    Arithmetic,
    Geometric,
    High,
    Low,
}

impl Summary {
    pub const ALL: [Self; 5] = [Self::Final, Self::Arithmetic, Self::Geometric, Self::High, Self::Low];

    pub fn name(self) -> &'static str {
        VARIABLES[self as usize]
    }

    pub fn of(self, paths: &PathBlock) -> Lanes {
        match self {
            Self::Final => paths.final_prices(),
            Self::Arithmetic => Average::Arithmetic.of(paths),
            Self::Geometric => Average::Geometric.of(paths),
            Self::High => summary::high(paths),
            Self::Low => summary::low(paths),
        }
    }
}

/// A price that a formula reads on a date of its own, as `S(0.5)` does.
#[derive(Clone, Debug)]
pub struct DatedPrice {
    pub name: String,
    pub time: f64,
    /// Its place among the dates of the path.
    pub date: usize,
    variable: usize,
}

#[derive(Clone, Debug)]
pub struct Typed {
    formula: Formula,
    used: Vec<Summary>,
    spot: f64,
    strike: f64,
    maturity: f64,
    dates: Vec<DatedPrice>,
    /// The places of the even dates on the path, if others lie between them. The summaries read these alone.
    even_dates: Option<Vec<usize>>,
    /// Whether the formula holds a level, such as S0 or a number, that `high` or `low` could equal on date 0.
    has_level: bool,
}

impl Typed {
    /// For a formula that reads neither a date nor `T`.
    pub fn new(text: &str, spot: f64, strike: f64) -> Result<Self, FormulaError> {
        Ok(Self::of(Formula::parse(text, &VARIABLES)?, spot, strike, f64::NAN))
    }

    fn of(formula: Formula, spot: f64, strike: f64, maturity: f64) -> Self {
        let used = Summary::ALL.into_iter().filter(|&summary| formula.uses(summary as usize)).collect();
        let has_level = (Summary::ALL.len()..VARIABLES.len()).any(|constant| formula.uses(constant))
            || formula.text().contains(char::is_numeric);
        Self { formula, used, spot, strike, maturity, dates: Vec::new(), even_dates: None, has_level }
    }

    /// For a formula in `VARIABLES`. Also gives the times for its paths: `steps` even dates, and any other that it reads.
    pub fn on_dates(formula: Formula, option: &Contract, steps: usize) -> Result<(Self, Vec<f64>), String> {
        let (wanted, even) = (formula.dates_within(option.maturity)?, even_times(option.maturity, steps));
        let rounding = 1e-12 * option.maturity;
        let place = |times: &[f64], time: f64| times.partition_point(|&earlier| earlier < time - rounding);
        let mut times = even.clone();
        for &time in &wanted {
            let date = place(&times, time);
            if times[date] > time + rounding {
                times.insert(date, time);
            }
        }
        let mut typed = Self::of(formula, option.spot, option.strike, option.maturity);
        for (index, (written, time)) in typed.formula.dates().iter().zip(wanted).enumerate() {
            let (date, variable) = (place(&times, time), VARIABLES.len() + index);
            typed.dates.push(DatedPrice { name: written.name(), time: times[date], date, variable });
        }
        typed.even_dates =
            (times.len() > even.len()).then(|| even.iter().map(|&time| place(&times, time)).collect());
        Ok((typed, times))
    }

    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The summaries that the formula reads. No other is ever computed.
    pub fn used(&self) -> &[Summary] {
        &self.used
    }

    pub fn dates(&self) -> &[DatedPrice] {
        &self.dates
    }

    pub fn uses_strike(&self) -> bool {
        self.formula.uses(STRIKE)
    }

    /// Whether it reads an average or an extreme.
    pub fn reads_every_date(&self) -> bool {
        self.used.iter().any(|&summary| summary != Summary::Final)
    }

    /// A date that lies between the even ones.
    pub fn added_date(&self) -> Option<&DatedPrice> {
        let even = self.even_dates.as_ref()?;
        self.dates.iter().find(|price| !even.contains(&price.date))
    }

    /// The names of what `read` gives.
    pub fn names(&self) -> Vec<&str> {
        let summaries = self.used.iter().map(|summary| summary.name());
        summaries.chain(self.dates.iter().map(|price| price.name.as_str())).collect()
    }

    /// What the formula reads off each path: the summaries that are `used`, then the prices on its `dates`.
    pub fn read(&self, paths: &PathBlock) -> Vec<Lanes> {
        let mut values = self.read_rounded(paths);
        self.restore_spot(&mut values);
        values
    }

    fn read_rounded(&self, paths: &PathBlock) -> Vec<Lanes> {
        let even = if self.reads_every_date() { self.on_even_dates(paths) } else { Cow::Borrowed(paths) };
        let price =
            |price: &DatedPrice| if price.date == 0 { [self.spot; LANES] } else { paths.prices(price.date) };
        self.used.iter().map(|summary| summary.of(&even)).chain(self.dates.iter().map(price)).collect()
    }

    pub fn on_even_dates<'a>(&self, paths: &'a PathBlock) -> Cow<'a, PathBlock> {
        self.even_dates.as_ref().map_or(Cow::Borrowed(paths), |dates| Cow::Owned(paths.on_dates(dates)))
    }

    /// An extreme on date 0 is exp(ln S0), and becomes S0 itself. Says whether that changed anything.
    fn restore_spot(&self, values: &mut [Lanes]) -> bool {
        let mut changed = false;
        for (summary, extremes) in self.used.iter().zip(values) {
            if matches!(summary, Summary::High | Summary::Low) {
                let rounded = lanes::exp(&[self.spot.ln(); LANES])[0];
                changed |= rounded != self.spot && extremes.contains(&rounded);
                *extremes = extremes.map(|extreme| if extreme == rounded { self.spot } else { extreme });
            }
        }
        changed
    }

    fn over(&self, values: &[Lanes]) -> Lanes {
        let constants = [[self.spot; LANES], [self.strike; LANES], [self.maturity; LANES]];
        let mut columns: Vec<&[f64]> = Vec::with_capacity(VARIABLES.len() + self.dates.len());
        columns.resize(Summary::ALL.len(), &[]);
        self.used.iter().zip(values).for_each(|(&summary, column)| columns[summary as usize] = column);
        columns.extend(constants.iter().chain(&values[self.used.len()..]).map(|column| &column[..]));
        let mut paid = [0.0; LANES];
        self.formula.over(&columns, &mut paid);
        paid
    }

    /// The formula's variables on a path with these summaries, and with its final price on every date.
    pub fn point(&self, summaries: [f64; 5]) -> Vec<f64> {
        let mut point = [&summaries[..], &[self.spot, self.strike, self.maturity]].concat();
        point.resize(VARIABLES.len() + self.formula.dates().len(), summaries[0]);
        point
    }

    /// The payoff on such a path.
    pub fn at(&self, summaries: [f64; 5]) -> f64 {
        self.formula.at(&self.point(summaries))
    }

    /// Why a lane of what `pay` returned cannot be counted, if it cannot.
    pub fn fault(&self, paths: &PathBlock, lane: usize, paid: f64) -> Option<String> {
        if paid.abs() <= LARGEST {
            return None;
        }
        let what = if paid.is_nan() { "undefined" } else { "infinite, or too large to count," };
        let value = |(name, values): (&str, Lanes)| format!("{name} = {}", brief(values[lane]));
        let values: Vec<String> = self.names().into_iter().zip(self.read(paths)).map(value).collect();
        let place = if values.is_empty() {
            "every path".into()
        } else {
            format!("a path with {}", values.join(", "))
        };
        Some(format!("The payoff is {what} on {place}."))
    }

    /// The payoffs with zero for each fault, so that pilot runs and tallies stay finite.
    pub fn without_faults(paid: Lanes) -> Lanes {
        paid.map(|paid| if paid.abs() <= LARGEST { paid } else { 0.0 })
    }
}

/// Whoever counts these payoffs must ask [`Typed::fault`] about each.
impl Payoff for Typed {
    fn pay(&self, paths: &PathBlock) -> Lanes {
        let mut values = self.read_rounded(paths);
        let paid = self.over(&values);
        if !(self.has_level && self.restore_spot(&mut values)) {
            return paid;
        }
        // `low < S0` must not turn on rounding. Where rounding decides nothing, links keep their last digits.
        lanes::combine(&paid, &self.over(&values), |rounded, exact| {
            if (rounded / exact - 1.0).abs() < 1e-12 { rounded } else { exact }
        })
    }
}
