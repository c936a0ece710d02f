//! From the arguments of a call to a distribution whose parameters are in range.

use super::{Call, Family, Law, in_words};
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

impl Call<'_> {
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
        let square = self.deviation_from_square();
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
}

fn same(value: f64) -> f64 {
    value
}
