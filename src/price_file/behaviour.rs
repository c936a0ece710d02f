//! What a column's numbers show it to be, whatever it is called.

use super::amount::{DecimalMark, amount};
use super::grid::{SheetRow, spread};

/// The steps from row to row are judged on this many numbers.
const JUDGED: usize = 250;

/// From the least to the most like a price.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Behaviour {
    Constant,
    /// Often negative, as returns are.
    Signed,
    Counter,
    /// Just above or below 1, in no order, as gross returns are.
    AroundOne,
    /// Leaping from most rows to the next, as a volume does.
    Erratic,
    /// Holding a few values for long, as a dividend or a policy rate does.
    Sticky,
    /// Hardly ever turning, as a consumer price index or a running total does.
    Steady,
    Wandering,
}

impl Behaviour {
    /// What speaks against a price, as a clause.
    pub fn objection(self) -> Option<&'static str> {
        Some(match self {
            Self::Constant => "it never changes",
            Self::Signed => "it is often negative, as returns are",
            Self::Counter => "it counts the rows",
            Self::AroundOne => "it keeps crossing 1, as gross returns do",
            Self::Erratic => "it leaps from row to row, as a volume or a return does",
            Self::Sticky => "it seldom takes a new value, as with an interest rate or a dividend",
            Self::Steady => "it moves one way, as a consumer price index or a running total does",
            Self::Wandering => return None,
        })
    }
}

/// The numbers of one column.
pub struct Numbers {
    /// The first ones, in order.
    run: Vec<f64>,
    /// From rows all over the table.
    spread: Vec<f64>,
}

impl Numbers {
    /// None for a column without numbers.
    pub fn of(rows: &[SheetRow], column: usize) -> Option<Self> {
        let under =
            |mark| spread(rows, 1000).filter_map(|row| amount(row.cell(column), mark)).collect::<Vec<_>>();
        let (with_point, with_comma) = (under(DecimalMark::Point), under(DecimalMark::Comma));
        let (mark, spread) = if with_comma.len() > with_point.len() {
            (DecimalMark::Comma, with_comma)
        } else {
            (DecimalMark::Point, with_point)
        };
        let run = || rows.iter().filter_map(|row| amount(row.cell(column), mark)).take(JUDGED).collect();
        (!spread.is_empty()).then(|| Self { run: run(), spread })
    }

    pub fn positives(&self) -> usize {
        self.spread.iter().filter(|&&number| number > 0.0).count()
    }

    pub fn negatives(&self) -> usize {
        self.spread.iter().filter(|&&number| number < 0.0).count()
    }

    pub fn largest(&self) -> f64 {
        self.spread.iter().fold(0.0, |largest, number| number.abs().max(largest))
    }

    pub fn without_signs(&self) -> Self {
        let sizes = |numbers: &[f64]| numbers.iter().map(|number| number.abs()).collect();
        Self { run: sizes(&self.run), spread: sizes(&self.spread) }
    }

    /// The share of the steps from one number to the next for which something holds.
    fn share(&self, holds: &dyn Fn(f64, f64) -> bool) -> f64 {
        self.run.windows(2).filter(|pair| holds(pair[0], pair[1])).count() as f64
            / (self.run.len() - 1).max(1) as f64
    }

    /// Whether a minus comes and goes while the size runs on, so that it is a mark and not a sign.
    pub fn minus_is_a_mark(&self) -> bool {
        let flips = self.share(&|a, b| a * b < 0.0);
        let is_near = |a: f64, b: f64| (0.8..1.25).contains(&(b / a).abs());
        flips > 0.0
            && self.share(&|a, b| a * b < 0.0 && is_near(a, b)) > 0.8 * flips
            && self.share(&is_near) > 0.9
            && self.share(&|a, b| a.abs() != b.abs()) > 0.0
    }

    pub fn behaviour(&self) -> Behaviour {
        let (run, count) = (&self.run, self.run.len());
        let (rises, falls) = (self.share(&|a, b| b > a), self.share(&|a, b| b < a));
        let is_whole = run.iter().all(|number| number.fract() == 0.0);
        let leaps = |ratio: f64| self.share(&|a, b| a != b && !(1.0 / ratio..ratio).contains(&(b / a)));
        let distinct = (0..count).filter(|&at| !run[..at].contains(&run[at])).count();
        if self.spread.iter().all(|&number| number == self.spread[0]) {
            Behaviour::Constant
        } else if self.negatives() > 0 && 4 * self.negatives() > self.positives() {
            Behaviour::Signed
        } else if count > 2
            && is_whole
            && self.share(&|a, b| (b - a).abs() == 1.0) > 0.7
            && rises.min(falls) < 0.05
        {
            Behaviour::Counter
        } else if count > 9
            && run.iter().all(|number| (0.5..1.5).contains(number))
            && self.share(&|a, b| (a < 1.0) != (b < 1.0)) > 0.3
        {
            Behaviour::AroundOne
        } else if count > 4 && leaps(if is_whole && self.largest() > 1000.0 { 1.1 } else { 1.25 }) > 0.5 {
            Behaviour::Erratic
        } else if count > 7 && (rises + falls < 0.4 || (distinct < 10 && 4 * distinct < count)) {
            Behaviour::Sticky
        } else if count > 11 && rises.min(falls) < 0.15 * (rises + falls) {
            Behaviour::Steady
        } else {
            Behaviour::Wandering
        }
    }
}
