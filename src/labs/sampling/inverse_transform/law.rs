//! The chosen law: its sampler, its exact CDF, and the bins that suit it.

use super::characteristic::Characteristic;
use super::spec::{Family, Settings, param};
use crate::labs::prelude::*;
use crate::math::number::brief;
use crate::math::roots;
use crate::math::typed_law::{ProbabilityTable, TypedCdf, TypedDensity, check_range};
use crate::random::inversion::{
    AtomAndGap, Exponential, Fourier, Geometric, Inversion, Lognormal, Normal, Poisson, Uniform,
};

const BINS: usize = 60;

pub enum Distribution {
    Exponential(Exponential),
    Uniform(Uniform),
    Table(ProbabilityTable),
    Geometric(Geometric),
    Poisson(Poisson),
    Normal(Normal),
    Lognormal(Lognormal),
    Cdf(TypedCdf),
    Density(TypedDensity),
    Mixture(AtomAndGap),
    Fourier { recovered: Fourier, given: Characteristic, terms: usize },
}

impl Distribution {
    pub fn new(settings: &Settings) -> Result<Self, Refusal> {
        let Settings { lambda, mu, sigma, lower, upper, terms, .. } = *settings;
        let normal = || Normal::new(mu, sigma).map_err(param::sigma.blame());
        let range = || check_range(lower, upper).map_err(param::upper.blame());
        match settings.distribution {
            Family::Exponential if lambda < 1e-30 => {
                Err(param::lambda.refuse("The rate must be at least 1e−30."))
            }
            Family::Exponential => {
                Exponential::new(lambda).map(Self::Exponential).map_err(param::lambda.blame())
            }
            Family::Uniform => {
                let end = if lower.is_finite() { param::upper } else { param::lower };
                Uniform::new(lower, upper).map(Self::Uniform).map_err(end.blame())
            }
            Family::Table => ProbabilityTable::new(&settings.values, &settings.probabilities)
                .map(Self::Table)
                .map_err(param::probabilities.blame()),
            Family::Geometric => Geometric::new(settings.p).map(Self::Geometric).map_err(param::p.blame()),
            Family::Poisson => Poisson::new(lambda).map(Self::Poisson).map_err(param::lambda.blame()),
            Family::Normal => normal().map(Self::Normal),
            Family::Lognormal if mu.abs() > 50.0 => {
                Err(param::mu.refuse("For a lognormal it must be from −50 to 50."))
            }
            Family::Lognormal if sigma > 10.0 => {
                Err(param::sigma.refuse("For a lognormal it must be at most 10."))
            }
            Family::Lognormal => normal().map(Lognormal).map(Self::Lognormal),
            Family::Cdf => {
                range()?;
                TypedCdf::new(settings.cdf.clone(), lower, upper).map(Self::Cdf).map_err(param::cdf.blame())
            }
            Family::Density => {
                range()?;
                TypedDensity::new(settings.density.clone(), lower, upper)
                    .map(Self::Density)
                    .map_err(param::density.blame())
            }
            Family::Mixture => {
                AtomAndGap::new(settings.atom, settings.gap).map(Self::Mixture).map_err(param::atom.blame())
            }
            Family::Fourier => {
                let (given, (low, high)) = (settings.law, settings.law.window());
                let recovered =
                    Fourier::new(&|t| given.phi(t), low, high, terms).map_err(param::terms.blame())?;
                Ok(Self::Fourier { recovered, given, terms })
            }
        }
    }

    pub fn sampler(&self) -> &dyn Inversion {
        match self {
            Self::Exponential(law) => law,
            Self::Uniform(law) => law,
            Self::Table(law) => law,
            Self::Geometric(law) => law,
            Self::Poisson(law) => law,
            Self::Normal(law) => law,
            Self::Lognormal(law) => law,
            Self::Cdf(law) => law,
            Self::Density(law) => law,
            Self::Mixture(law) => law,
            Self::Fourier { recovered, .. } => recovered,
        }
    }

    /// The law that the draws should have. A Fourier series only approximates it.
    pub fn cdf(&self, x: f64) -> f64 {
        if let Self::Fourier { given, .. } = self { given.cdf(x) } else { self.sampler().cdf(x) }
    }

    fn quantile(&self, u: f64) -> f64 {
        let Self::Fourier { given, .. } = self else { return self.sampler().quantile(u) };
        roots::least(|x| given.cdf(x) >= u, given.window().0, given.window().1)
    }

    pub fn mean(&self) -> Option<f64> {
        if let Self::Fourier { given, .. } = self { Some(given.mean()) } else { self.sampler().mean() }
    }

    pub fn is_discrete(&self) -> bool {
        matches!(self, Self::Table(_) | Self::Geometric(_) | Self::Poisson(_))
    }

    /// Whether draws rarer than one in 10¹⁰ carry as much of the variance as those of one in 10⁵.
    pub fn has_wild_tail(&self) -> bool {
        let median = self.quantile(0.5);
        let weight = |chance: f64| {
            chance.sqrt() * (self.quantile(1.0 - chance) - median).max(median - self.quantile(chance))
        };
        weight(1e-10) > 0.95 * weight(1e-5)
    }

    /// Empty bins over nearly all of the probability. A table's bins are its rows.
    #[expect(clippy::wildcard_enum_match_arm, reason = "the general case suits any distribution")]
    pub fn bins(&self) -> Histogram {
        let [least, low, first, third, high, most] =
            [1e-15, 0.001, 0.25, 0.75, 0.999, 1.0 - 1e-15].map(|u| self.quantile(u));
        match self {
            Self::Table(table) => {
                Histogram::of_integers(0.0, table.values().len() as f64 - 1.0, table.values().len())
            }
            Self::Geometric(_) => Histogram::of_integers(1.0, self.quantile(0.997).max(5.0), BINS),
            Self::Poisson(_) => Histogram::of_integers(low, high.max(low + 4.0), BINS),
            // An axis that followed the scale exactly would hide what the sliders do.
            Self::Exponential(_) => {
                Histogram::new(0.0, 2.0 * 4f64.powf((third.log2() / 2.0 + 0.2).ceil()), BINS)
            }
            Self::Normal(_) if first > -4.0 && third < 4.0 && third - first > 0.5 => {
                Histogram::new(-6.0, 6.0, BINS)
            }
            _ => {
                // Show an end of the law if it is near, but do not follow a heavy tail.
                let reach = if third > first { 7.0 * (third - first) } else { f64::INFINITY };
                let (low, high) = (low.max(first - reach), high.min(third + reach));
                let near = 0.55 * (high - low);
                let (low, high) = (
                    if low - least < near { least } else { low },
                    if most - high < near { most } else { high },
                );
                // The odd margins keep the edges off round numbers, where an atom could fall to either side.
                let margin = if high - low > 1e-13 * low.abs().max(1e-200) {
                    1e-7 * (high - low)
                } else {
                    low.abs().max(1.0)
                };
                Histogram::new(low - margin, high + 1.37 * margin, BINS)
            }
        }
    }

    /// The exact probability below the bins, in each, and above them.
    pub fn chances(&self, bins: &Histogram) -> Vec<f64> {
        let below = |edge: usize| {
            let Self::Table(table) = self else { return self.cdf(bins.edge(edge).next_down()) };
            *table.cumulative()[..edge].last().unwrap_or(&0.0)
        };
        let cumulative: Vec<f64> =
            [0.0].into_iter().chain((0..=bins.counts().len()).map(below)).chain([1.0]).collect();
        cumulative.windows(2).map(|pair| (pair[1] - pair[0]).max(0.0)).collect()
    }

    /// The largest gap between the CDF that is sampled and the true one.
    pub fn cdf_error(&self) -> f64 {
        let Self::Fourier { recovered, given, .. } = self else { return 0.0 };
        let (low, high) = given.window();
        (0..=256)
            .map(|i| low + (high - low) * f64::from(i) / 256.0)
            .map(|x| (recovered.cdf(x) - given.cdf(x)).abs())
            .fold(0.0, f64::max)
    }

    /// What the student should know of how the typed law was understood.
    #[expect(clippy::wildcard_enum_match_arm, reason = "only what is typed can be misunderstood")]
    pub fn notice(&self) -> Option<Notice> {
        match self {
            Self::Density(law) => law.mass_in_words().map(|mass| {
                Notice::info(
                    "normalised",
                    format!("The formula integrates to {mass}, so it has been divided by that."),
                )
            }),
            Self::Cdf(law) => law.first_atom().map(|atom| {
                Notice::info(
                    "atom",
                    format!(
                        "The CDF starts at {}, not 0, so the lower end itself has that probability.",
                        brief(atom)
                    ),
                )
            }),
            _ => None,
        }
    }
}
