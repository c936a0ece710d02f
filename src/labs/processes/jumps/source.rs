//! The three kinds of jump behind one face.

use crate::finance::exact_european::law::ReturnLaw;
use crate::labs::{models, prelude::*};
use crate::math::lanes::{LANES, Lanes};
use crate::process::model::Model;
use crate::process::model::merton::{JumpStep, Jumps};
use crate::process::model::variance_gamma::{ClockStep, VarianceGamma};
use crate::random::draws::Draws;

/// The exact law sums over every pair of counts, up and down.
const MOST_JUMPS_IN_A_STEP: f64 = 10.0;

/// Where the jumps come from.
pub enum Source {
    Poisson(Vec<(Jumps, JumpStep)>),
    Clock(VarianceGamma, ClockStep),
}

impl Source {
    pub fn read(settings: &Settings, dt: f64) -> Result<Self, Refusal> {
        let stepped = |jumps: Jumps| (jumps, JumpStep::new(jumps, dt));
        let one_way = |rate: &'static str, mean: &str| {
            let jumps =
                Jumps { rate: settings.number(rate), mean: settings.number(mean), ..models::jumps(settings) };
            if jumps.rate * dt > MOST_JUMPS_IN_A_STEP {
                let expected = format::number(jumps.rate * dt, 3);
                let message = format!(
                    "That is {expected} jumps in a step, and the limit is {MOST_JUMPS_IN_A_STEP}. Use more steps."
                );
                return Err(Refusal::new(rate, message));
            }
            Ok(stepped(jumps))
        };
        Ok(match settings.choice("model") {
            "merton" => Self::Poisson(vec![stepped(models::jumps(settings))]),
            "up-down" => {
                Self::Poisson(vec![one_way("up_rate", "up_mean")?, one_way("down_rate", "down_mean")?])
            }
            _ => {
                let model = models::variance_gamma(settings);
                models::checked(Model::VarianceGamma(model), dt)?;
                Self::Clock(model, ClockStep::new(model, dt))
            }
        })
    }

    pub fn jumps(&self) -> Vec<Jumps> {
        let Self::Poisson(sources) = self else { return Vec::new() };
        sources.iter().map(|(jumps, _)| *jumps).collect()
    }

    pub fn compensator(&self) -> f64 {
        match self {
            Self::Poisson(sources) => sources.iter().map(|(jumps, _)| jumps.compensator()).sum(),
            Self::Clock(model, _) => model.compensator(),
        }
    }

    /// The volatility that is left beside the jumps.
    pub fn diffusion(&self, vol: f64) -> f64 {
        if matches!(self, Self::Poisson(_)) { vol } else { 0.0 }
    }

    pub fn yearly_cumulants(&self) -> [f64; 4] {
        match self {
            Self::Poisson(sources) => std::array::from_fn(|order| {
                sources.iter().map(|(jumps, _)| jumps.yearly_cumulants()[order]).sum()
            }),
            Self::Clock(model, _) => model.yearly_cumulants(),
        }
    }

    pub fn law(&self, vol: f64, growth: f64, horizon: f64) -> ReturnLaw {
        match self {
            Self::Poisson(_) => ReturnLaw::with_jumps(vol, &self.jumps(), growth, horizon),
            Self::Clock(model, _) => ReturnLaw::new(&Model::VarianceGamma(*model), growth, horizon),
        }
    }

    /// One step's jumps in the log price, and their counts.
    pub fn draw(&self, draws: &mut dyn Draws, z: &Lanes) -> (Lanes, Lanes) {
        let (mut sizes, mut counts) = ([0.0; LANES], [0.0; LANES]);
        match self {
            Self::Poisson(sources) => {
                sources.iter().for_each(|(_, step)| add(&mut counts, &step.add(draws, &mut sizes)))
            }
            Self::Clock(_, step) => counts = step.add(draws, z, &mut sizes),
        }
        (sizes, counts)
    }
}

pub fn add(sums: &mut Lanes, terms: &Lanes) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}
