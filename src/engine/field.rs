//! One parameter's value: read from a link or from what was typed, and written back for either.

use super::param::{Control, Param, Range};
use crate::figure::format;
use crate::math::number::quantity::{self, Form, Measure, Quantity};
use crate::math::{formula::Formula, matrix, number};

/// The longest text that a parameter other than a file may hold.
pub const MAX_TEXT: usize = 20_000;
/// A field with this unit also takes months, weeks and days.
const YEARS: &str = "years";

#[derive(Clone)]
pub enum Value {
    Number(f64),
    Choice(&'static str),
    Switch(bool),
    Formula(Formula),
    List(Vec<f64>),
    Matrix(Vec<Vec<f64>>),
    Text(String),
}

impl Param {
    /// Reads a link's spelling of the value.
    pub fn read(&self, text: &str) -> Result<Value, String> {
        if text.len() > MAX_TEXT && !matches!(self.control, Control::File { .. }) {
            return Err(format!(
                "This is too long: the limit is {} characters.",
                format::count(MAX_TEXT as u64)
            ));
        }
        match self.control {
            Control::Number(range) => {
                range.checked(infinity(text).map_or_else(|| range.read(text), Ok)).map(Value::Number)
            }
            Control::Choice { options } | Control::View { options } => {
                let ids: Vec<_> = options.iter().map(|(id, _)| *id).collect();
                one_of(text, &ids).map(Value::Choice)
            }
            Control::Switch => one_of(text, &["0", "1", "false", "true"])
                .map(|word| Value::Switch(matches!(word, "1" | "true"))),
            Control::Formula { variables } => {
                Formula::parse(text, variables).map(Value::Formula).map_err(|error| error.to_string())
            }
            Control::List { min, max, longest, unit } => {
                let items = r_items(text).unwrap_or_else(|| {
                    Ok(number::outside_brackets(text, &[',']).into_iter().map(String::from).collect())
                });
                list(items?, Range { unit, ..Range::between(min, max) }, longest).map(Value::List)
            }
            Control::Matrix { .. } => matrix::read(text).map(Value::Matrix),
            Control::Text { .. } | Control::File { .. } => Ok(Value::Text(text.into())),
        }
    }

    /// Turns what a person typed or pasted into a link's spelling.
    pub fn read_typed(&self, typed: &str) -> Result<String, String> {
        let text = match self.control {
            _ if typed.len() > MAX_TEXT => typed.into(),
            Control::Number(range) if range.percent => format::exact(range.checked(range.read_rate(typed))?),
            Control::Number(range) if range.unit != YEARS => typed.trim().trim_end_matches(range.unit).into(),
            Control::List { min, max, longest, unit } => {
                let items = r_items(typed).unwrap_or_else(|| Ok(number::typed_items(typed)));
                joined(&list(items?, Range { unit, ..Range::between(min, max) }, longest)?, ",")
            }
            Control::Number(_)
            | Control::Choice { .. }
            | Control::View { .. }
            | Control::Switch
            | Control::Formula { .. }
            | Control::Matrix { .. }
            | Control::Text { .. }
            | Control::File { .. } => typed.into(),
        };
        Ok(self.read(&text)?.link_text(&text))
    }

    /// What the field shows for a link's spelling. Text that cannot be read is shown as it is.
    pub fn shown(&self, text: &str) -> String {
        let plain = |value: f64| format::exact(value).replace("inf", "∞").replace('-', "−");
        match (self.read(text), self.control) {
            (Ok(Value::Number(value)), Control::Number(range)) if range.percent => {
                // Thirteen digits hide the rounding of the product.
                format!("{}%", plain(format!("{:.12e}", 100.0 * value).parse().unwrap_or(100.0 * value)))
            }
            (Ok(Value::Number(value)), Control::Number(range)) if range.whole && value.abs() < 1e15 => {
                format::fixed(value, 0)
            }
            (Ok(Value::Number(value)), _) => plain(value),
            (Ok(Value::List(values)), _) => joined(&values, ", "),
            (Ok(Value::Matrix(rows)), _) => {
                rows.iter().map(|row| joined(row, ", ")).collect::<Vec<_>>().join("\n")
            }
            _ => text.into(),
        }
    }
}

impl Value {
    /// The one way in which the app writes a value that was read from `text`.
    pub fn link_text(&self, text: &str) -> String {
        match self {
            Self::Number(value) => format::exact(*value),
            Self::Choice(id) => (*id).into(),
            Self::Switch(on) => u8::from(*on).to_string(),
            Self::List(values) => joined(values, ","),
            Self::Matrix(rows) => rows.iter().map(|row| joined(row, ",")).collect::<Vec<_>>().join(";"),
            Self::Formula(_) | Self::Text(_) => text.into(),
        }
    }
}

impl Range {
    fn read(&self, text: &str) -> Result<f64, String> {
        let measure = match self {
            Self { whole: true, .. } => Measure::Count,
            Self { percent: true, .. } => Measure::Rate,
            Self { unit: YEARS, .. } => Measure::Years,
            _ => Measure::Plain,
        };
        quantity::read(text, measure).map(|quantity| quantity.value)
    }

    fn checked(&self, value: Result<f64, String>) -> Result<f64, String> {
        let show = |value: f64| match self {
            Self { percent: true, .. } => format::percent(value, 6),
            Self { whole: true, .. } => format::fixed(value, 0),
            _ => format::number(value, 6),
        };
        let unit = if self.unit.is_empty() { String::new() } else { format!(" {}", self.unit) };
        let allowed = || format!("It must be from {} to {}{unit}.", show(self.min), show(self.max));
        match value {
            Ok(value) if (self.min..=self.max).contains(&value) || (self.infinite && value.is_infinite()) => {
                Ok(value)
            }
            Ok(value) => Err(format!("{} is out of range. {}", show(value), allowed())),
            Err(cause) => Err(format!("{cause} {}", allowed())),
        }
    }

    /// `30%` and `30` are 30%. A bare `0.3` is 30% or 0.3%, whichever is an ordinary value for this field.
    /// A formula such as `ln(1.05)` gives a decimal.
    fn read_rate(&self, typed: &str) -> Result<f64, String> {
        let Quantity { value: as_decimal, form } = quantity::read(typed, Measure::Rate)?;
        let as_percent = number::read_percent(typed).unwrap_or(as_decimal / 100.0);
        let within =
            |(low, high): (f64, f64)| [as_decimal, as_percent].map(|value| (low..=high).contains(&value));
        let (limits, is_small) = ((self.min, self.max), as_decimal.abs() < 1.0);
        match form {
            Form::WithUnit => return Ok(as_decimal),
            Form::Bare if !is_small || as_decimal == 0.0 => return Ok(as_percent),
            Form::Formula if is_small && within(limits)[0] => return Ok(as_decimal),
            Form::Bare | Form::Formula => {}
        }
        match (within(self.slider.unwrap_or(limits)), within(limits)) {
            ([true, false], _) | (_, [_, false]) => Ok(as_decimal),
            ([false, true], _) if form == Form::Bare => Ok(as_percent),
            (_, [false, true]) => Ok(as_percent),
            _ => {
                let [large, small] = [as_decimal, as_percent].map(|value| format::percent(value, 9));
                Err(format!("Do you mean {large} or {small}? Type it with the % sign."))
            }
        }
    }
}

pub fn one_of(text: &str, options: &[&'static str]) -> Result<&'static str, String> {
    let found = options.iter().find(|option| option.eq_ignore_ascii_case(text.trim()));
    found.copied().ok_or_else(|| format!("“{}” is not one of: {}.", excerpt(text), options.join(", ")))
}

/// Enough of a user's text to recognise it by.
pub fn excerpt(text: &str) -> String {
    text.char_indices().nth(40).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}

fn infinity(text: &str) -> Option<f64> {
    let word = text.trim().trim_start_matches(['+', '-', '−']);
    let sign = if text.trim().starts_with(['-', '−']) { -1.0 } else { 1.0 };
    ["inf", "infinity", "∞"]
        .iter()
        .any(|name| name.eq_ignore_ascii_case(word))
        .then_some(sign * f64::INFINITY)
}

/// The numbers of a list that is written in R; none for any other.
fn r_items(text: &str) -> Option<Result<Vec<String>, String>> {
    Some(matrix::read_r(text)?.and_then(|rows| match (rows.len(), rows[0].len()) {
        (1, _) | (_, 1) => Ok(rows.concat().into_iter().map(format::exact).collect()),
        _ => Err("This is a matrix. Type one list, such as c(1, 2, 3).".into()),
    }))
}

fn list(mut items: Vec<String>, range: Range, longest: usize) -> Result<Vec<f64>, String> {
    items.pop_if(|last| last.trim().is_empty());
    if items.len() > longest {
        return Err(format!("There are {} numbers, and the limit is {longest}.", items.len()));
    }
    let item = |(index, text): (usize, String)| {
        range.checked(range.read(&text)).map_err(|cause| format!("Number {}: {cause}", index + 1))
    };
    items.into_iter().enumerate().map(item).collect()
}

fn joined(values: &[f64], separator: &str) -> String {
    values.iter().map(|&value| format::exact(value)).collect::<Vec<_>>().join(separator)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::setting::Setting;

    const VOL: Param = Setting::percent("", "0.3", 0.0, 2.0).slider(0.05, 1.0).param("vol");
    const RATE: Param = Setting::percent("", "0.08", -0.5, 0.5).slider(-0.02, 0.15).param("rate");

    #[test]
    fn a_rate_is_read_in_every_usual_spelling() {
        for typed in ["30%", "30", "0,3", "0.3", " 30 % ", "3/10"] {
            assert_eq!(VOL.read_typed(typed).as_deref(), Ok("0.3"), "{typed}");
        }
        assert_eq!(RATE.read_typed("−1%").as_deref(), Ok("-0.01"));
        assert_eq!(RATE.read_typed("0.5").as_deref(), Ok("0.005"));
        assert!(RATE.read_typed("0.05").unwrap_err().starts_with("Do you mean 5% or 0.05%?"));
        assert_eq!(RATE.shown("0.07"), "7%");
    }

    #[test]
    fn a_rate_with_a_unit_or_from_a_formula_is_not_taken_for_per_cent() {
        for (field, typed, link) in [
            (RATE, "50bp", "0.005"),
            (RATE, "5 bps", "0.0005"),
            (RATE, "5 p.a.", "0.05"),
            (RATE, "0.1*0.5", "0.05"),
            (RATE, "2+3", "0.05"),
            (RATE, "0", "0"),
            (VOL, "sqrt(0.09)", "0.3"),
            (VOL, "sqrt(900)", "0.3"),
            (VOL, "150 percent", "1.5"),
        ] {
            assert_eq!(field.read_typed(typed).as_deref(), Ok(link), "{typed}");
        }
        assert!(VOL.read_typed("sqrt(2.25)").unwrap_err().starts_with("Do you mean 150% or 1.5%?"));
    }

    #[test]
    fn only_a_time_takes_units_of_time_in_a_field_or_a_link() {
        let maturity = Setting::number("", "1", 0.0, 50.0).unit("years").param("maturity");
        let dates = Setting::list("", "", 0.0, 10.0, 3).in_years().param("dates");
        assert_eq!(maturity.read_typed("1 year 6 months").as_deref(), Ok("1.5"));
        assert_eq!(maturity.read_typed("2 years").as_deref(), Ok("2"));
        assert_eq!(maturity.shown("73d"), "0.2");
        for typed in
            ["3m,6m,1y", "3 months, 6 months, 1 year", "3 months,6 months,1 year", "63 trading days 6M 1"]
        {
            assert_eq!(dates.read_typed(typed).as_deref(), Ok("0.25,0.5,1"), "{typed}");
        }
        assert!(Setting::number("", "1", 0.0, 50.0).param("spot").read_typed("6 months").is_err());
    }

    #[test]
    fn a_value_out_of_range_or_unreadable_is_told_the_range() {
        assert_eq!(VOL.read_typed("300").unwrap_err(), "300% is out of range. It must be from 0% to 200%.");
        assert!(VOL.read("abc").err().unwrap().ends_with("It must be from 0% to 200%."));
        assert!(VOL.read("inf").is_err());
    }

    #[test]
    fn a_list_takes_commas_spaces_or_semicolons() {
        let times = Setting::list("", "", 0.0, 10.0, 3).param("times");
        for typed in [
            "0.5,1.5,2",
            "0.5, 1.5, 2",
            "0,5; 1,5; 2",
            "0,5 1,5 2",
            "0,5, 1,5, 2",
            "[1/2, 1.5, 2]",
            "0.5\t1.5\t2\n",
            "(0.5, 1.5, 2)",
            "c(0.5,1.5, 2)",
            "times <- c(a = 1/2, b = 1.5, 2L)",
            "c(seq(0.5, 1.5, by = 1), 2)",
            "[1] 0.5 1.5 2.0",
            "np.array([0.5, 1.5, 2])",
            "(1/2), 3 / 2, sqrt(4)",
            "0.5,1.5,max(1, 2)",
            "50 %, 150 %, 200 %",
            "$0.50 $1.50 $2",
        ] {
            assert_eq!(times.read_typed(typed).as_deref(), Ok("0.5,1.5,2"), "{typed}");
        }
        assert_eq!(times.shown("c(1,2)"), "1, 2");
        assert_eq!(times.read_typed("").as_deref(), Ok(""));
        assert!(times.read_typed("1,,2").unwrap_err().starts_with("Number 2:"));
        assert!(times.read_typed("1,2,3,4").unwrap_err().contains("the limit is 3"));
    }
}
