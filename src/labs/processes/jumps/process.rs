//! The three kinds of jump behind one face.

use super::spec::{JumpModel, Settings, param};
use crate::finance::exact_european::law::ReturnLaw;
use crate::labs::{models, prelude::*};
use crate::process::model::Model;
use crate::process::model::merton::{JumpStep, Jumps};
use crate::process::model::variance_gamma::{ClockStep, VarianceGamma};

/// The exact law sums over every pair of counts, up and down.
const MOST_JUMPS_IN_A_STEP: f64 = 10.0;

pub enum JumpProcess {
    Poisson(Vec<(Jumps, JumpStep)>),
    Clock(VarianceGamma, ClockStep),
}

impl JumpProcess {
    pub fn read(settings: &Settings, dt: f64) -> Result<Self, Refusal> {
        let stepped = |jumps: Jumps| (jumps, JumpStep::new(jumps, dt));
        let merton = Jumps { rate: settings.jump_rate, mean: settings.jump_mean, vol: settings.jump_vol };
        let one_way = |rate_id: ParamId<f64>, rate: f64, mean: f64| {
            let jumps = Jumps { rate, mean, ..merton };
            if jumps.rate * dt > MOST_JUMPS_IN_A_STEP {
                let expected = format::number(jumps.rate * dt, 3);
                let message = format!(
                    "That is {expected} jumps in a step, and the limit is {MOST_JUMPS_IN_A_STEP}. Use more steps."
                );
                return Err(rate_id.refuse(message));
            }
            Ok(stepped(jumps))
        };
        Ok(match settings.model {
            JumpModel::Merton => Self::Poisson(vec![stepped(merton)]),
            JumpModel::UpDown => Self::Poisson(vec![
                one_way(param::up_rate, settings.up_rate, settings.up_mean)?,
                one_way(param::down_rate, settings.down_rate, settings.down_mean)?,
            ]),
            JumpModel::VarianceGamma => {
                let model =
                    VarianceGamma { sigma: settings.vg_sigma, nu: settings.vg_nu, theta: settings.vg_theta };
                models::checked(Model::VarianceGamma(model), dt)?;
                Self::Clock(model, ClockStep::new(model, dt))
            }
        })
    }

    /// Whether there are so few that they can be counted and shown one by one.
    pub fn counts_jumps(&self) -> bool {
        match self {
            Self::Poisson(_) => true,
            Self::Clock(..) => false,
        }
    }

    pub fn jumps(&self) -> Vec<Jumps> {
        let Self::Poisson(kinds) = self else { return Vec::new() };
        kinds.iter().map(|(jumps, _)| *jumps).collect()
    }

    pub fn compensator(&self) -> f64 {
        match self {
            Self::Poisson(kinds) => kinds.iter().map(|(jumps, _)| jumps.compensator()).sum(),
            Self::Clock(model, _) => model.compensator(),
        }
    }

    /// The volatility that is left beside the jumps.
    pub fn diffusion(&self, vol: f64) -> f64 {
        if self.counts_jumps() { vol } else { 0.0 }
    }

    pub fn yearly_cumulants(&self) -> [f64; 4] {
        match self {
            Self::Poisson(kinds) => std::array::from_fn(|order| {
                kinds.iter().map(|(jumps, _)| jumps.yearly_cumulants()[order]).sum()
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
            Self::Poisson(kinds) => {
                kinds.iter().for_each(|(_, step)| lanes::add_to(&mut counts, &step.add(draws, &mut sizes)))
            }
            Self::Clock(_, step) => counts = step.add(draws, z, &mut sizes),
        }
        (sizes, counts)
    }
}
