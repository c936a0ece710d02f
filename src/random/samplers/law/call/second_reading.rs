//! Spellings on which textbooks and programs differ.

use super::{Call, Family, Law};

/// What another convention would make of the same text.
#[derive(Clone, Debug, PartialEq)]
pub struct SecondReading {
    /// A sentence on how it was read.
    pub remark: String,
    /// The other distribution, spelled beyond doubt.
    pub other: String,
}

impl Call<'_> {
    /// Where the spelling leaves a doubt that changes the distribution.
    pub fn second_reading(&self) -> Option<SecondReading> {
        let (family, text) = (self.spelling.family, self.text);
        let typed: Vec<&str> = self.arguments.iter().map(|&(_, value)| value).collect();
        let may_be_variance = self.is_from_textbook() || self.squared_deviation().is_some();
        let is_doubtful = may_be_variance && self.deviation_from_square().is_none();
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
