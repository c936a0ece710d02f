//! An axis: its name, its range and its ticks.

use plotters::coord::{ranged1d::Ranged, types::RangedCoordf64};
use serde::{Deserialize, Serialize};

use super::format;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub label: String,
    low: f64,
    high: f64,
    log: bool,
    ticks: Ticks,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Ticks {
    Numbers,
    Whole,
    Percent,
    Named(Vec<(f64, String)>),
    Hidden,
}

impl Axis {
    /// The only place where a range is made safe: plotters hangs on an infinite one and panics on NaN.
    pub fn new(label: &str, low: f64, high: f64) -> Self {
        let finite = |end: f64, fallback: f64| if end.is_nan() { fallback } else { end.clamp(-1e300, 1e300) };
        let (mut low, mut high) = (finite(low, 0.0), finite(high, 1.0));
        if high - low <= 1e-11 * low.abs().max(1e-280) {
            let margin = if low.abs() < 1e-280 { 1.0 } else { low.abs() / 100.0 };
            (low, high) = (low - margin, low + margin);
        }
        Self { label: label.into(), low, high, log: false, ticks: Ticks::Numbers }
    }

    pub fn over(label: &str, (low, high): (f64, f64)) -> Self {
        Self::new(label, low, high)
    }

    pub fn log(label: &str, low: f64, high: f64) -> Self {
        let high = if high > 0.0 { high.clamp(1e-290, 1e300) } else { 1.0 };
        let low = if low > 0.0 && low * 1.001 < high { low.max(1e-300) } else { high / 10.0 };
        Self { label: label.into(), low, high, log: true, ticks: Ticks::Numbers }
    }

    /// Ticks on whole numbers only.
    pub fn whole(self) -> Self {
        Self { ticks: Ticks::Whole, ..self }
    }

    /// Shows 0.3 as 30%.
    pub fn percent(self) -> Self {
        Self { ticks: Ticks::Percent, ..self }
    }

    /// Ticks at these places only, with these words: categories or dates.
    pub fn named(self, ticks: Vec<(f64, String)>) -> Self {
        Self { ticks: Ticks::Named(ticks), ..self }
    }

    /// Draws neither ticks nor line: for diagrams, and for an axis shared with the figure beside it.
    pub fn hidden(self) -> Self {
        Self { ticks: Ticks::Hidden, ..self }
    }

    pub fn is_hidden(&self) -> bool {
        self.ticks == Ticks::Hidden
    }

    pub(super) fn is_named(&self) -> bool {
        matches!(self.ticks, Ticks::Named(_))
    }

    pub fn range(&self) -> (f64, f64) {
        (self.low, self.high)
    }

    pub(super) fn spanning(&self, other: &Self) -> Option<Self> {
        let (low, high) = (self.low.min(other.low), self.high.max(other.high));
        (self.label == other.label && self.log == other.log).then(|| Self { low, high, ..self.clone() })
    }

    /// 0 at the low end and 1 at the high end. Far values are brought nearer, but stay well outside.
    pub(super) fn fraction(&self, value: f64) -> f64 {
        let fraction = if !self.log {
            (value - self.low) / (self.high - self.low)
        } else if value <= 0.0 {
            f64::NEG_INFINITY
        } else {
            (value.ln() - self.low.ln()) / (self.high.ln() - self.low.ln())
        };
        fraction.clamp(-1e6, 1e6)
    }

    pub(super) fn holds(&self, value: f64) -> bool {
        (-1e-9..=1.0 + 1e-9).contains(&self.fraction(value))
    }

    pub(super) fn value_at(&self, fraction: f64) -> f64 {
        if self.log {
            (self.low.ln() + fraction * (self.high.ln() - self.low.ln())).exp()
        } else {
            self.low + fraction * (self.high - self.low)
        }
    }

    /// A value on this axis, for reading off.
    pub(super) fn text(&self, value: f64) -> String {
        let offset =
            if self.log { 0.0 } else { (value.abs() / (self.high - self.low)).log10().clamp(0.0, 10.0) };
        let digits = 4 + offset as usize;
        match &self.ticks {
            Ticks::Percent => format::percent(value, digits),
            Ticks::Named(ticks) => match ticks.iter().find(|(at, _)| *at == value) {
                Some((_, name)) => name.clone(),
                None => format::number(value, digits),
            },
            _ => format::number(value, digits),
        }
    }

    /// The stretch that a bar or cell covers, or the one category or whole number in it.
    pub(super) fn span_text(&self, from: f64, to: f64) -> String {
        let (from, to) = (from.min(to), from.max(to));
        let middle = (from + to) / 2.0;
        match &self.ticks {
            Ticks::Whole if to - from <= 1.0 => return self.text(middle.round()),
            Ticks::Named(ticks) => {
                if let Some((_, name)) = ticks.iter().find(|(at, _)| (at - middle).abs() < 1e-9) {
                    return name.clone();
                }
            }
            _ => {}
        }
        format!("{} to {}", self.text(from), self.text(to))
    }

    /// At most about `most` ticks, with their text.
    pub(super) fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let most = most.max(3);
        let mut places = match &self.ticks {
            Ticks::Hidden => return Vec::new(),
            Ticks::Named(ticks) => return ticks.iter().filter(|(at, _)| self.holds(*at)).cloned().collect(),
            _ if self.log && self.high / self.low >= 4.0 => self.log_places(most),
            _ => self.even_places(most),
        };
        if self.ticks == Ticks::Whole {
            places.retain(|place| (place - place.round()).abs() < 1e-9);
        }
        let text = |place: f64| match self.ticks {
            Ticks::Percent => format::percent(place, 12),
            _ if self.log && (self.low < 0.99e-3 || self.high > 1e4) && !(0.0099..999.0).contains(&place) => {
                format::scientific(place, 3)
            }
            _ if place.abs() >= 1e7 => format::scientific(place, 12),
            _ => format::number(place, 12),
        };
        places.into_iter().map(|place| (place, text(place))).collect()
    }

    fn even_places(&self, most: usize) -> Vec<f64> {
        // plotters chooses the spacing on a range of ordinary size, which is then scaled back.
        let unit = 10f64.powf((self.high - self.low).log10().floor());
        let span = (self.high - self.low) / unit;
        let (mut places, mut allowed) = (Vec::new(), most);
        while places.len() < 2 {
            let chosen = RangedCoordf64::from(0.0..span).key_points(allowed);
            allowed += 1;
            let [first, second, ..] = chosen[..] else { continue };
            let step = (second - first) * unit;
            let step =
                if self.ticks == Ticks::Whole && self.high - self.low >= 2.0 { step.max(1.0) } else { step };
            let (from, to) = ((self.low / step - 1e-9).ceil(), (self.high / step + 1e-9).floor());
            places = (0..=(to - from) as i32).map(|index| (from + f64::from(index)) * step).collect();
            if allowed > most + 20 {
                break;
            }
        }
        places
    }

    /// Powers of ten, with 2 and 5 times each on a short axis, where plotters would give none.
    fn log_places(&self, most: usize) -> Vec<f64> {
        let decades = self.high.log10() - self.low.log10();
        let multiples: &[f64] =
            if decades < 1.7 || 3.0 * decades < most as f64 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let stride = (decades / most as f64).ceil().max(1.0) as i32;
        (self.low.log10().floor() as i32..=self.high.log10().ceil() as i32)
            .filter(|power| power % stride == 0)
            .flat_map(|power| multiples.iter().map(move |multiple| multiple * 10f64.powf(power.into())))
            .filter(|&place| self.holds(place))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(axis: Axis, most: usize) -> Vec<String> {
        axis.ticks(most).into_iter().map(|(_, text)| text).collect()
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(texts(Axis::new("", -0.25, 0.65), 6), ["−0.2", "0", "0.2", "0.4", "0.6"]);
        assert_eq!(texts(Axis::new("", 0.5, 3.5).whole(), 9), ["1", "2", "3"]);
        assert_eq!(texts(Axis::new("", 0.0, 0.1).percent(), 3), ["0%", "5%", "10%"]);
        assert_eq!(texts(Axis::log("", 1.5, 12.0), 5), ["2", "5", "10"]);
        assert_eq!(texts(Axis::log("", 10.0, 1e5), 5), ["10", "100", "10³", "10⁴", "10⁵"]);
    }

    #[test]
    fn any_range_gives_some_ticks() {
        let ends = [
            f64::NAN,
            f64::NEG_INFINITY,
            -1e308,
            -1.0,
            0.0,
            1e-310,
            1e-17,
            1.0,
            1.0 + 1e-15,
            1.0 + 1e-10,
            f64::INFINITY,
        ];
        for (low, high) in ends.iter().flat_map(|&low| ends.map(|high| (low, high))) {
            for axis in [Axis::new("", low, high), Axis::log("", low, high)] {
                assert!((1..=20).contains(&axis.ticks(5).len()), "{axis:?}");
            }
        }
    }
}
