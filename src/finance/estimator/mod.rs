//! Ways to estimate the expected payoff of any model, each as a source of draws.
//!
//! Paths that a method ties together (a pair, a set of strata, a scramble) form a batch, and a batch's
//! average is one *sample*. Samples are independent and unbiased, so their mean and its ordinary standard
//! error are honest under every method. Nothing here is discounted.

mod heavy_tail;
mod layout;
mod pilot;
mod rare;
mod run;
mod shaped_draws;
mod table;

use std::rc::Rc;

pub use self::heavy_tail::barely_lacks_variance;
pub use self::{
    layout::DrawLayout, rare::RareOutcomes, run::EstimatorRun, run::WeightedBlock, table::DrawTable,
};
use super::payoff::Payoff;
use crate::process::path::{PathBlock, PathModel};
use crate::random::{quasi::MAX_POINTS, stream::Stream};

/// Beyond this many deviations a handful of paths carry all the weight, whatever the payoff.
pub const MAX_SHIFT: f64 = 8.0;

/// A Latin hypercube remembers which slices it has used: points times dimensions of them.
const MAX_SLICES: usize = 1 << 22;

#[derive(Clone)]
pub enum Technique {
    Plain,
    /// Each path is paired with its mirror image, -Z for Z and 1 - U for U.
    Antithetic,
    /// Subtracts `beta` times the control's error. With no `beta`, it is fitted on pilot paths.
    Control {
        control: ControlVariate,
        beta: Option<f64>,
    },
    /// One path in each of `strata` equally likely ranges of the final shock.
    Stratified {
        strata: usize,
    },
    /// Every draw of a path is stratified, and the strata are matched at random.
    LatinHypercube {
        points: usize,
    },
    /// Moves the final shock by `shift` deviations and weights each path by the likelihood ratio.
    /// With no `shift`, it is fitted on pilot paths.
    Importance {
        shift: Option<f64>,
    },
    /// Independent scrambles of the first `points` Sobol points.
    Sobol {
        points: usize,
        bridge: bool,
    },
}

/// A payoff whose expected value under the model is known.
#[derive(Clone)]
pub struct ControlVariate {
    payoff: Rc<dyn Payoff>,
    mean: f64,
}

impl ControlVariate {
    pub fn new(payoff: impl Payoff + 'static, mean: f64) -> Self {
        Self { payoff: Rc::new(payoff), mean }
    }

    /// The stock itself, whose mean is the forward price under every model.
    pub fn final_price(forward: f64) -> Self {
        Self::new(PathBlock::final_prices, forward)
    }

    pub fn mean(&self) -> f64 {
        self.mean
    }
}

/// A method, checked against a model and fitted to a payoff.
#[derive(Clone)]
pub struct Estimator {
    method: Technique,
    layout: DrawLayout,
    beta: f64,
    shift: f64,
    rare: RareOutcomes,
}

impl Estimator {
    /// Pilot paths come from streams that no chunk of `seed` uses, so fitting leaves no bias.
    pub fn new(
        method: Technique,
        model: &dyn PathModel,
        payoff: &dyn Payoff,
        seed: u64,
    ) -> Result<Self, String> {
        let mut estimator = Self {
            method,
            layout: DrawLayout::of(model),
            beta: 0.0,
            shift: 0.0,
            rare: RareOutcomes::default(),
        };
        estimator.check()?;
        let (layout, mut pilot) = (&mut estimator.layout, Stream::aside(seed, 0));
        match &estimator.method {
            Technique::Control { control, beta } => {
                estimator.beta = beta.unwrap_or_else(|| pilot::beta(model, payoff, control, &mut pilot));
            }
            Technique::Stratified { .. } => layout.aim(model),
            Technique::Importance { shift } => {
                layout.aim(model);
                estimator.shift = shift.unwrap_or_else(|| pilot::shift(model, payoff, layout, &mut pilot));
            }
            _ => {}
        }
        estimator.rare = RareOutcomes::of(&estimator, model, payoff);
        Ok(estimator)
    }

    fn check(&self) -> Result<(), String> {
        let (batch, dimensions) = (self.batch(), self.layout.dimensions());
        let needs_shocks = |name: &str| {
            format!("{name} needs a model that draws the same number of normal shocks on every step.")
        };
        Err(match self.method {
            _ if batch == 0 || batch > MAX_POINTS as usize => {
                format!("A batch of strata or points holds 1 to {MAX_POINTS} paths, not {batch}.")
            }
            Technique::Antithetic | Technique::LatinHypercube { .. } | Technique::Sobol { .. }
                if dimensions == 0 =>
            {
                "This model uses a varying number of draws, so they cannot be paired or spread evenly.".into()
            }
            Technique::Stratified { .. } if !self.layout.has_shocks() => needs_shocks("Stratification"),
            Technique::Importance { .. } if !self.layout.has_shocks() => needs_shocks("Importance sampling"),
            Technique::Sobol { bridge: true, .. } if !self.layout.has_shocks() => needs_shocks("The bridge"),
            Technique::LatinHypercube { .. } if batch.saturating_mul(dimensions) > MAX_SLICES => format!(
                "A Latin hypercube of {batch} points in {dimensions} dimensions is too large: \
                 their product may be at most {MAX_SLICES}."
            ),
            Technique::Importance { shift: Some(shift) } if !(-MAX_SHIFT..=MAX_SHIFT).contains(&shift) => {
                format!(
                    "The shift must be within {MAX_SHIFT} deviations of zero: beyond that a few paths carry \
                 all the weight, and the error bar cannot be trusted."
                )
            }
            Technique::Control { ref control, beta } if !(control.mean * beta.unwrap_or(1.0)).is_finite() => {
                "A control variate needs a finite beta and a known, finite mean.".into()
            }
            _ => return Ok(()),
        })
    }

    /// How many paths make one independent sample.
    pub fn batch(&self) -> usize {
        match self.method {
            Technique::Plain | Technique::Control { .. } | Technique::Importance { .. } => 1,
            Technique::Antithetic => 2,
            Technique::Stratified { strata } => strata,
            Technique::LatinHypercube { points } | Technique::Sobol { points, .. } => points,
        }
    }

    /// The multiple of the control's error that is subtracted; 0 without a control.
    pub fn beta(&self) -> f64 {
        self.beta
    }

    /// The shift of the final shock, in deviations; 0 without importance sampling.
    pub fn shift(&self) -> f64 {
        self.shift
    }

    pub fn rare_outcomes(&self) -> RareOutcomes {
        self.rare
    }

    /// Starts an endless run on the model that this estimator was made for.
    pub fn run<'a>(&'a self, model: &'a dyn PathModel, stream: &mut Stream) -> EstimatorRun<'a> {
        EstimatorRun::new(self, model, stream)
    }
}

#[cfg(test)]
mod tests;
