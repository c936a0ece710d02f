//! A readout as the page prints it, to as many digits as its error justifies.

use serde::Serialize;
use tsify::Tsify;

use super::readout::Readout;
use crate::figure::format;
use crate::stats::estimate::{Basis, Doubt, Z_95};

#[derive(Debug, PartialEq, Serialize, Tsify)]
pub struct Printed {
    pub value: String,
    /// Half of the 95% interval, or both its ends if it is not symmetric.
    pub margin: String,
    /// How the margin was found.
    pub margin_help: String,
    pub footnote: String,
}

impl Readout {
    pub fn printed(&self) -> Printed {
        let (scale, unit) = if self.percent { (100.0, "%") } else { (1.0, "") };
        let margin = self.shorter_side().map(|side| side * scale);
        // Two digits of the error set the last place shown.
        let decimals = margin
            .filter(|margin| (1e-8..1e9).contains(margin))
            .map(|margin| format::decimals_for(margin, 2));
        let text = |value: f64| match decimals {
            // The end of a proportion's range is no rounded number.
            Some(_) if self.se.is_none() && [0.0, 1.0].contains(&value) => format::number(value * scale, 3),
            Some(decimals) => format::fixed(value * scale, decimals),
            None if margin.is_some() => format::number(value * scale, if self.se.is_some() { 6 } else { 3 }),
            None => {
                format::number(value * scale, self.digits.unwrap_or(if value.abs() < 1.0 { 4 } else { 5 }))
            }
        };
        let exact = self.exact.map(|exact| {
            let (scaled, brief) = (exact * scale, format::number(exact * scale, 4));
            let digits = match margin.zip(decimals) {
                Some((margin, _)) if self.se.is_some() && scaled != 0.0 && scaled.abs() < margin / 1000.0 => {
                    text(exact)
                }
                _ if brief == format::number(scaled, 9) => brief,
                Some((_, decimals)) if decimals < format::decimals_for(scaled, 3) => {
                    format::number(scaled, 3)
                }
                _ => text(exact),
            };
            format!("exact {digits}{unit}")
        });
        let notes = [exact.as_deref().unwrap_or(""), &self.note, self.why_no_interval()];
        Printed {
            value: self.value.map_or(format::BLANK.into(), |value| text(value) + unit),
            margin: match (margin.filter(|_| self.se.is_some()), decimals, self.interval) {
                (Some(margin), Some(decimals), _) => format!("± {}", format::fixed(margin, decimals)),
                (Some(margin), None, _) => format!("± {}", format::number(margin, 2)),
                (None, _, Some((low, high))) => format!("({} to {}{unit})", text(low), text(high)),
                (None, _, None) => String::new(),
            },
            margin_help: self.margin_help(),
            footnote: notes.into_iter().filter(|note| !note.is_empty()).collect::<Vec<_>>().join(" · "),
        }
    }

    /// The distance to the nearer end of the interval, of those that are not the value itself.
    fn shorter_side(&self) -> Option<f64> {
        let (value, (low, high)) = self.value.zip(self.interval)?;
        let sides = [value - low, high - value].into_iter().filter(|&side| side > 0.0);
        self.se.map(|se| Z_95 * se).or(sides.reduce(f64::min))
    }

    fn margin_help(&self) -> String {
        let Some(se) = self.se else {
            return if self.interval.is_some() { "95% interval, which is not symmetric here" } else { "" }
                .into();
        };
        let how = match self.basis {
            Basis::Widened | Basis::Dominated => ", widened because the samples are few or skewed",
            Basis::Theory => ", from the true variance",
            _ => "",
        };
        format!("95% interval: 1.96 standard errors of {}{how}", format::number(se, 3))
    }

    fn why_no_interval(&self) -> &'static str {
        let Basis::Withheld(doubt) = self.basis else { return "" };
        match doubt {
            Doubt::FewSamples => "too few samples for an interval",
            Doubt::FewInTail => "too few in the tail for an interval",
            Doubt::HeavyTail => "tail too heavy for an interval",
            Doubt::InfiniteVariance => "infinite variance, so no interval",
            Doubt::UnseenOutcomes => "too few rare outcomes for an interval",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::estimate::Estimate;

    fn printed(readout: Readout) -> [String; 3] {
        let Printed { value, margin, footnote, .. } = readout.printed();
        [value, margin, footnote]
    }

    #[test]
    fn the_error_decides_the_digits() {
        let rate = Readout::estimate("", "", Estimate::proportion(397, 1200)).percent().exact(1.0 / 3.0);
        assert_eq!(printed(rate), ["33.1%", "± 2.7", "exact 33.3%"]);
        let throws = Readout::estimate("", "", Some(Estimate::new(3.0227, 0.124))).exact(3.0);
        assert_eq!(printed(throws), ["3.02", "± 0.24", "exact 3"]);
        let nearly_nothing = Readout::estimate("", "", Some(Estimate::new(0.0013, 0.002))).exact(-8.4e-7);
        assert_eq!(printed(nearly_nothing), ["0.0013", "± 0.0039", "exact 0.0000"]);
    }

    #[test]
    fn an_asymmetric_interval_shows_both_its_ends() {
        let share = |hits| printed(Readout::estimate("", "", Estimate::proportion(hits, 50)).percent());
        assert_eq!(share(0), ["0%", "(0 to 7.1%)", ""]);
        assert_eq!(share(2), ["4.0%", "(0.5 to 13.7%)", ""]);
        assert_eq!(share(50), ["100%", "(92.9 to 100%)", ""]);
    }

    #[test]
    fn without_an_interval_the_footnote_says_why() {
        let mean = Readout::estimate("", "", Some(Estimate::new(3.5, 0.1))).exact(4.0).heavy_tailed(true);
        assert_eq!(printed(mean), ["3.5", "", "exact 4 · tail too heavy for an interval"]);
        assert_eq!(
            printed(Readout::estimate("", "", None).note("no trial has paid")),
            ["–", "", "no trial has paid"]
        );
    }
}
