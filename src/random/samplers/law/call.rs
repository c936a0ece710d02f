//! One distribution as it is typed: `normal(0, 1)`, `U[0,1]`, `exponential(rate=2)`, `rgamma(n, 2, 3)`.

use super::Law;
use super::families::{Family, Spelling};
use crate::math::number::{self, quantity};

/// The ranges in which doubles hold a distribution faithfully.
const PLACE: (f64, f64) = (-1e12, 1e12);
const SCALE: (f64, f64) = (1e-6, 1e12);
const RATE: (f64, f64) = (1e-12, 1e6);
/// The least scale, as a share of the distance from 0.
const RESOLUTION: f64 = 1e-12;
/// Below these shapes, many draws would round to an end of the support.
const GAMMA_SHAPE: (f64, f64) = (0.01, 1e5);
const BETA_SHAPE: (f64, f64) = (0.05, 1e4);
const STUDENT_DEGREES: (f64, f64) = (0.5, 1e4);

/// What another convention would make of the same text.
#[derive(Clone, Debug, PartialEq)]
pub struct SecondReading {
    /// A sentence on how it was read.
    pub remark: String,
    /// The other distribution, spelled beyond doubt.
    pub other: String,
}

pub struct Call<'a> {
    text: &'a str,
    name: &'a str,
    spelling: &'static Spelling,
    /// Each with its name, if it has one.
    arguments: Vec<(Option<&'a str>, &'a str)>,
    /// The text of each parameter that is given.
    given: Vec<(&'static str, &'a str)>,
}

impl<'a> Call<'a> {
    pub fn parse(text: &'a str) -> Result<Self, String> {
        let (name, inside) = match text.find(['(', '[']) {
            Some(open) => (
                text[..open].trim(),
                inside_brackets(&text[open..]).ok_or_else(|| {
                    format!(
                        "“{text}” should end at its closing bracket. Put a semicolon between distributions."
                    )
                })?,
            ),
            None => with_subscript(text),
        };
        let spelling = Spelling::find(name).ok_or_else(|| {
            format!(
                "“{name}” is not a known distribution. Choose from {}, as in normal(0, 1).",
                Spelling::own_names()
            )
        })?;
        // Between semicolons, a comma is a decimal mark.
        let mut parts = number::outside_brackets(inside, if inside.contains(';') { &[';'] } else { &[','] });
        parts.retain(|_| !inside.trim().is_empty());
        let argument = |part: &'a str| {
            part.split_once('=')
                .map_or((None, part.trim()), |(name, value)| (Some(name.trim()), value.trim()))
        };
        let mut call = Self {
            text,
            name,
            spelling,
            arguments: parts.into_iter().map(argument).collect(),
            given: Vec::new(),
        };
        call.match_arguments()?;
        Ok(call)
    }

    fn match_arguments(&mut self) -> Result<(), String> {
        let family = self.spelling.family;
        for &(name, value) in &self.arguments {
            let Some(name) = name else { continue };
            let parameter = family.parameter(name).ok_or_else(|| {
                let names: Vec<&str> =
                    family.parameters().iter().filter_map(|names| names.split(' ').next()).collect();
                format!("In “{}”, “{name}” is not a parameter. Choose from {}.", self.text, names.join(", "))
            })?;
            // In a textbook n is the degrees of freedom, but in R it is the number of draws.
            let is_size = name == "n" && self.spelling.order.starts_with("size");
            self.given.push((if is_size { "size" } else { parameter }, value));
        }
        let mut free: Vec<&str> = self.spelling.order.rsplit(' ').filter(|name| !self.has(name)).collect();
        for &(_, value) in self.arguments.iter().filter(|(name, _)| name.is_none()) {
            self.given.push((free.pop().ok_or_else(|| self.wrong_form())?, value));
        }
        let is_repeated =
            |(at, (name, _)): (usize, &(&str, &str))| self.given[..at].iter().any(|other| other.0 == *name);
        // normal(3) may be meant as a mean or as a spread.
        let is_half =
            self.is_positional() && self.arguments.len() == 1 && !free.is_empty() && family != Family::Gamma;
        if is_half || self.given.iter().enumerate().any(is_repeated) {
            Err(self.wrong_form())
        } else {
            Ok(())
        }
    }

    /// Whether the order of the arguments alone says what they are, in the app's own spelling.
    fn is_positional(&self) -> bool {
        self.spelling.is_own() && self.arguments.iter().all(|(name, _)| name.is_none())
    }

    /// A capital, as in N(0, 4) or Gamma(2, 3), shows a textbook's notation, and textbooks differ.
    fn is_from_textbook(&self) -> bool {
        self.is_positional() && (self.name == "n" || !self.name.starts_with(char::is_lowercase))
    }

    fn wrong_form(&self) -> String {
        let form: Vec<&str> = self.spelling.order.split(' ').map(in_words).collect();
        let name = if self.spelling.is_own() { self.spelling.family.name() } else { self.name };
        format!("“{}” should have the form {name}({}), with points for decimals.", self.text, form.join(", "))
    }

    fn typed(&self, parameter: &str) -> Option<&'a str> {
        self.given.iter().find(|(name, _)| *name == parameter).map(|&(_, value)| value)
    }

    fn has(&self, parameter: &str) -> bool {
        self.typed(parameter).is_some()
    }

    fn number(&self, parameter: &str) -> Result<Option<f64>, String> {
        let blame = |why| format!("The {} in “{}”: {why}", in_words(parameter), self.text);
        let value = self.typed(parameter).map(|typed| quantity::value(typed).map_err(blame)).transpose()?;
        if value.is_some_and(|value| value < 0.0) && ["var", "sigma2"].contains(&parameter) {
            return Err(format!("The variance in “{}” must be positive.", self.text));
        }
        Ok(value)
    }

    /// One quantity, from whichever of the parameters that determine it is given.
    fn either(&self, ways: &[(&str, &dyn Fn(f64) -> f64)]) -> Result<Option<f64>, String> {
        let mut given = ways.iter().filter(|(parameter, _)| self.has(parameter));
        let Some((parameter, convert)) = given.next() else { return Ok(None) };
        if let Some((other, _)) = given.next() {
            let [one, other] = [parameter, other].map(|name| in_words(name));
            return Err(format!("“{}” gives both the {one} and the {other}. Keep one of them.", self.text));
        }
        Ok(self.number(parameter)?.map(convert))
    }

    fn within(&self, parameter: &str, value: Option<f64>, (least, most): (f64, f64)) -> Result<f64, String> {
        match value {
            Some(value) if (least..=most).contains(&value) => Ok(value),
            Some(_) => {
                let [least, most] = [least, most].map(number::brief);
                Err(format!("The {} in “{}” must be from {least} to {most}.", in_words(parameter), self.text))
            }
            None => Err(self.wrong_form()),
        }
    }

    /// A parameter that has one name, or its default.
    fn plain(&self, parameter: &str, default: Option<f64>, range: (f64, f64)) -> Result<f64, String> {
        self.within(parameter, self.number(parameter)?.or(default), range)
    }

    fn deviation(&self) -> Result<Option<f64>, String> {
        self.either(&[("sd", &same), ("var", &f64::sqrt)])
    }

    /// The σ of a second argument that is written σ².
    fn squared_deviation(&self) -> Option<f64> {
        let second = self.arguments.get(1).filter(|_| self.is_positional())?.1;
        quantity::value(["^2", "²", "**2", "^{2}"].iter().find_map(|power| second.strip_suffix(power))?).ok()
    }

    pub fn law(&self) -> Result<Law, String> {
        if self.number("loc")?.is_some_and(|shift| shift != 0.0) {
            let own = self.spelling.family.own();
            return Err(format!(
                "“{}” has a shift, SciPy's loc, which is not offered here. Type it as {}({}).",
                self.text,
                own.family.name(),
                own.order.replace(' ', ", ")
            ));
        }
        if self
            .typed("size")
            .is_some_and(|size| quantity::value(size).is_ok_and(|size| size < 1.0 || size.fract() != 0.0))
        {
            return Err(self.wrong_form());
        }
        let scale_at = |place: f64| (SCALE.0.max(RESOLUTION * place.abs()), SCALE.1);
        let square = self.squared_deviation().filter(|_| self.is_from_textbook());
        Ok(match self.spelling.family {
            Family::Normal => {
                let mean = self.plain("mean", Some(0.0), PLACE)?;
                let deviation = square.or(self.deviation()?).or(Some(1.0));
                Law::Normal { mean, deviation: self.within("sd", deviation, scale_at(mean))? }
            }
            Family::Uniform => {
                let low = self.plain("low", Some(0.0), PLACE)?;
                let usual = if self.spelling.order.contains("width") { low + 1.0 } else { 1.0 };
                let high = self.either(&[("high", &same), ("width", &|width| low + width)])?;
                let (high, least) = (self.within("high", high.or(Some(usual)), PLACE)?, scale_at(low).0);
                if high - low < least {
                    let least = number::brief(least);
                    return Err(format!(
                        "The upper end in “{}” must be above the lower end, by {least} or more.",
                        self.text
                    ));
                }
                Law::Uniform { low, high }
            }
            Family::Exponential => {
                let rate = self.either(&[("rate", &same), ("mean", &f64::recip)])?;
                Law::Exponential { rate: self.within("rate", rate.or(Some(1.0)), RATE)? }
            }
            Family::Lognormal => self.lognormal(square)?,
            Family::Gamma => self.gamma()?,
            Family::Beta => {
                Law::Beta { a: self.plain("a", None, BETA_SHAPE)?, b: self.plain("b", None, BETA_SHAPE)? }
            }
            Family::ChiSquare => {
                Law::chi_square(self.plain("df", None, (2.0 * GAMMA_SHAPE.0, 2.0 * GAMMA_SHAPE.1))?)
            }
            Family::Student => Law::Student { degrees: self.plain("df", None, STUDENT_DEGREES)? },
            Family::Cauchy => {
                let centre = self.plain("centre", Some(0.0), PLACE)?;
                Law::Cauchy { centre, scale: self.plain("scale", Some(1.0), scale_at(centre))? }
            }
        })
    }

    fn lognormal(&self, square: Option<f64>) -> Result<Law, String> {
        // NumPy's `mean` is that of the logarithm, and always comes with `sigma`.
        if self.has("mean") && self.spelling.is_own() && !self.has("sigma") {
            let moments = self.number("mean")?.filter(|&mean| mean > 0.0).zip(self.deviation()?);
            let matched = moments.map_or(String::new(), |(mean, deviation)| {
                let variance = (deviation / mean).powi(2).ln_1p();
                let [mu, sigma] = [mean.ln() - variance / 2.0, variance.sqrt()].map(number::brief);
                format!(" If they are those of X, type lognormal({mu}, {sigma}).")
            });
            return Err(format!(
                "The moments in “{}” could be those of X or of ln X. For those of ln X, name them mu and sigma.{matched}",
                self.text
            ));
        }
        let mu = self.either(&[("mu", &same), ("mean", &same), ("median", &f64::ln)])?;
        let sigma =
            self.either(&[("sigma", &same), ("sd", &same), ("sigma2", &f64::sqrt), ("var", &f64::sqrt)])?;
        Ok(Law::Lognormal {
            mu: self.within("mu", mu.or(Some(0.0)), (-20.0, 20.0))?,
            sigma: self.within("sigma", square.or(sigma).or(Some(1.0)), (1e-6, 3.0))?,
        })
    }

    fn gamma(&self) -> Result<Law, String> {
        let (mean, deviation) = (self.number("mean")?, self.deviation()?);
        let by_moments = mean.zip(deviation).map(|(mean, deviation)| (mean / deviation).powi(2));
        if deviation.is_some() && (self.has("shape") || mean.is_none()) {
            return Err(format!(
                "“{}” should give a shape with a scale or rate, or a mean with a variance.",
                self.text
            ));
        }
        let shape = self.within("shape", self.number("shape")?.or(by_moments), GAMMA_SHAPE)?;
        let scale =
            self.either(&[("scale", &same), ("rate", &f64::recip), ("mean", &|mean| mean / shape)])?;
        Ok(Law::Gamma { shape, scale: self.within("scale", scale.or(Some(1.0)), SCALE)? })
    }

    /// Where the spelling leaves a doubt that changes the distribution.
    pub fn second_reading(&self) -> Option<SecondReading> {
        let (family, text) = (self.spelling.family, self.text);
        let typed: Vec<&str> = self.arguments.iter().map(|&(_, value)| value).collect();
        // A square shows a variance: it was read so in a textbook's notation, and is doubtful in any other.
        let is_doubtful = self.is_from_textbook() != self.squared_deviation().is_some();
        let (read_as, other) = match (family, &typed[..]) {
            (Family::Normal, [mean, spread]) if is_doubtful => (
                format!("{spread} was read as the standard deviation, not the variance"),
                format!("mean={mean}, var={spread}"),
            ),
            (Family::Lognormal, [mu, spread]) if is_doubtful => {
                (format!("{spread} was read as σ, not σ²"), format!("mu={mu}, sigma2={spread}"))
            }
            (Family::Gamma, [shape, second]) if self.is_from_textbook() => (
                format!("{second} was read as the scale, not the rate"),
                format!("shape={shape}, rate={second}"),
            ),
            (Family::Exponential, [rate]) if self.is_from_textbook() => {
                (format!("{rate} was read as the rate, not the mean"), format!("mean={rate}"))
            }
            (_, [size, ..]) if self.spelling.order.starts_with("size ") && self.is_short_of_size() => {
                (format!("{size} was read as the number of draws, as in R"), typed.join(", "))
            }
            _ => return None,
        };
        let other = format!("{}({other})", family.name());
        let differs = Law::read(&other).ok()? != self.law().ok()?;
        differs.then(|| SecondReading { remark: format!("In “{text}”, {read_as}."), other })
    }

    /// Whether R's first argument is so small, and the others so few, that it may have been meant as a parameter.
    fn is_short_of_size(&self) -> bool {
        self.arguments.iter().all(|(name, _)| name.is_none())
            && self.arguments.len() < self.spelling.order.split(' ').count()
            && self.number("size").is_ok_and(|size| size.is_some_and(|size| size < 100.0))
    }
}

fn same(value: f64) -> f64 {
    value
}

fn in_words(parameter: &str) -> &str {
    match parameter {
        "sd" => "standard deviation",
        "var" => "variance",
        "low" => "lower end",
        "high" => "upper end",
        "df" => "degrees of freedom",
        "size" => "number of draws",
        other => other,
    }
}

/// What a pair of brackets holds. An interval may be half open, and may stand in brackets of its own.
fn inside_brackets(text: &str) -> Option<&str> {
    let inside = text.get(1..)?.strip_suffix([')', ']'])?.trim();
    let is_interval = inside.starts_with('[') && inside.ends_with(']');
    let inside = if is_interval { &inside[1..inside.len() - 1] } else { inside };
    (inside.matches('(').count() == inside.matches(')').count()).then_some(inside)
}

/// A name without brackets, and the degrees of freedom if they are a subscript: `t_5`, `t5`, `χ²_3`.
fn with_subscript(text: &str) -> (&str, &str) {
    let name = text.trim_end_matches(|c: char| c.is_ascii_digit() || "{}.".contains(c));
    let has_degrees =
        Spelling::find(name).is_some_and(|found| matches!(found.family, Family::Student | Family::ChiSquare));
    if has_degrees { (name, text[name.len()..].trim_matches(['{', '}'])) } else { (text, "") }
}
