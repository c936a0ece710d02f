//! The choice of a price model and each model's parameters, which mean the same in every lab.

use super::prelude::*;
use super::step_bias::longest_step;
use crate::process::model::Model;
use crate::process::model::heston::{Heston, Scheme};
use crate::process::model::merton::Jumps;
use crate::process::model::variance_gamma::VarianceGamma;

choice!(ModelName {
    Gbm: ("gbm", "Lognormal (GBM)"),
    Merton: ("merton", "Merton jumps"),
    Heston: ("heston", "Heston"),
    VarianceGamma: ("vg", "Variance gamma")
});
options!(Scheme {
    Qe: ("qe", "Andersen's QE"),
    FullTruncation: ("full-truncation", "Euler, full truncation"),
    Absorb: ("absorb", "Euler, absorbed at 0")
});

pub const MODEL: Setting<ModelName> = Setting::choice("Model").shared_as("model");
/// The other two models have a volatility of their own.
pub const VOL: Setting<f64> = market::VOL.when("model", &["gbm", "merton"]);

pub const JUMP_RATE: Setting<f64> =
    Setting::number("Jumps a year", "3", 0.0, 1000.0).symbol("λ").slider(0.0, 20.0).shared_as("jump_rate");
pub const JUMP_MEAN: Setting<f64> = Setting::percent("Jump mean", "-0.02", -1.0, 1.0)
    .symbol("α")
    .slider(-0.3, 0.2)
    .help("On average a jump multiplies the price by exp(α)")
    .shared_as("jump_mean");
pub const JUMP_VOL: Setting<f64> = Setting::percent("Jump vol", "0.05", 0.0, 1.0)
    .symbol("δ")
    .slider(0.0, 0.3)
    .help("The deviation of one jump in the log price")
    .shared_as("jump_vol");

pub const V0: Setting<f64> = Setting::number("First variance", "0.09", 0.0, 9.0)
    .symbol("v₀")
    .slider(0.0, 0.5)
    .help("The square of today's volatility: 0.09 is 30%")
    .shared_as("v0");
pub const KAPPA: Setting<f64> = Setting::number("Reversion", "2", 0.0, 50.0)
    .symbol("κ")
    .slider(0.0, 8.0)
    .help("How fast the variance returns to θ: a gap halves in 0.69/κ years")
    .shared_as("kappa");
pub const THETA: Setting<f64> = Setting::number("Long variance", "0.09", 0.0, 9.0)
    .symbol("θ")
    .slider(0.0, 0.5)
    .help("The level to which the variance returns: 0.09 is a volatility of 30%")
    .shared_as("theta");
pub const XI: Setting<f64> =
    Setting::number("Vol of variance", "0.3", 0.0, 5.0).symbol("ξ").slider(0.0, 1.5).shared_as("xi");
pub const RHO: Setting<f64> = Setting::number("Correlation", "-0.7", -1.0, 1.0)
    .symbol("ρ")
    .slider(-1.0, 1.0)
    .help("Between the shocks to the price and to its variance")
    .shared_as("rho");
pub const SCHEME: Setting<Scheme> = Setting::choice("Scheme").shared_as("scheme");
pub const SUBSTEPS: Setting<usize> = Setting::whole("Substeps", "1", 1.0, market::MAX_STEPS)
    .log_slider(1.0, 100.0)
    .help("The steps that the scheme takes from one date to the next. More of them shrink its bias")
    .when("model", &["heston"])
    .more()
    .shared_as("substeps");

pub const VG_SIGMA: Setting<f64> =
    Setting::percent("Volatility", "0.3", 0.0, 3.0).symbol("σ").slider(0.01, 1.0).shared_as("vg_sigma");
pub const VG_NU: Setting<f64> = Setting::number("Clock variance", "0.2", 1e-6, 5.0)
    .symbol("ν")
    .log_slider(0.001, 1.0)
    .help("The variance of a year on the gamma clock. More gives fatter tails")
    .shared_as("vg_nu");
pub const VG_THETA: Setting<f64> = Setting::percent("Clock drift", "-0.14", -2.0, 2.0)
    .symbol("θ")
    .slider(-0.5, 0.3)
    .help("The drift in the clock's time, which skews the returns")
    .shared_as("vg_theta");

// Each model's own parameters, shown behind "More" while that model is chosen. They go with `MODEL` and `VOL`.
settings!(group ModelSettings {
    jump_rate: f64 = JUMP_RATE.when("model", &["merton"]).more(),
    jump_mean: f64 = JUMP_MEAN.when("model", &["merton"]).more(),
    jump_vol: f64 = JUMP_VOL.when("model", &["merton"]).more(),
    v0: f64 = V0.when("model", &["heston"]).more(),
    kappa: f64 = KAPPA.when("model", &["heston"]).more(),
    theta: f64 = THETA.when("model", &["heston"]).more(),
    xi: f64 = XI.when("model", &["heston"]).more(),
    rho: f64 = RHO.when("model", &["heston"]).more(),
    scheme: Scheme = SCHEME.when("model", &["heston"]).more(),
    vg_sigma: f64 = VG_SIGMA.when("model", &["vg"]).more(),
    vg_nu: f64 = VG_NU.when("model", &["vg"]).more(),
    vg_theta: f64 = VG_THETA.when("model", &["vg"]).more(),
});

impl ModelSettings {
    /// The model `name`, if it can take steps of `longest_step` years.
    pub fn model(&self, name: ModelName, vol: f64, longest_step: f64) -> Result<Model, Refusal> {
        checked(self.unchecked(name, vol, 1), longest_step)
    }

    /// The same for a contract's dates, `times`, between which a stepped model takes `substeps`.
    pub fn on_dates(
        &self,
        name: ModelName,
        vol: f64,
        times: &[f64],
        substeps: usize,
    ) -> Result<Model, Refusal> {
        let (model, dates) = (self.unchecked(name, vol, substeps), times.len() - 1);
        let Model::Heston(heston) = model else { return checked(model, longest_step(times)) };
        let (most, fewest) =
            ((market::MAX_STEPS as usize / dates).max(1), heston.fewest_substeps(longest_step(times)));
        if substeps > most {
            let [limit, asked] =
                [market::MAX_STEPS as usize, dates * substeps].map(|steps| format::count(steps as u64));
            let message =
                format!("A path takes at most {limit} steps, and the dates times the substeps are {asked}.");
            let label = format!("Use {}", format::count(most as u64));
            return Err(SUBSTEPS.id().refuse(message).offer(&label, [SUBSTEPS.id().to(most)]));
        }
        checked(model, longest_step(times)).map_err(|refusal| match fewest <= most {
            true => refusal.offer(&format!("Use {fewest} substeps"), [SUBSTEPS.id().to(fewest)]),
            false => refusal,
        })
    }

    fn unchecked(&self, name: ModelName, vol: f64, substeps: usize) -> Model {
        let Self { v0, kappa, theta, xi, rho, scheme, .. } = *self;
        let jumps = Jumps { rate: self.jump_rate, mean: self.jump_mean, vol: self.jump_vol };
        let clock = VarianceGamma { sigma: self.vg_sigma, nu: self.vg_nu, theta: self.vg_theta };
        match name {
            ModelName::Gbm => Model::Gbm { vol },
            ModelName::Merton => Model::Merton { vol, jumps },
            ModelName::Heston => Model::Heston(Heston { v0, kappa, theta, xi, rho, scheme, substeps }),
            ModelName::VarianceGamma => Model::VarianceGamma(clock),
        }
    }
}

pub fn checked(model: Model, longest_step: f64) -> Result<Model, Refusal> {
    let field =
        if matches!(model, Model::Heston(_)) { market::STEPS.id().untyped() } else { param::vg_nu.untyped() };
    model.check(longest_step).map(|()| model).map_err(field.blame())
}

/// Warns when a run of `trials` cannot be trusted for the mean of the final price, or of anything that
/// grows with it, such as a call. `relative_variance` is the model's own.
pub fn heavy_tail(relative_variance: f64, trials: u64) -> Option<Notice> {
    let cause = if relative_variance.is_infinite() {
        "The final price has an infinite variance"
    } else if relative_variance > (trials as f64).sqrt().max(10.0) {
        "The mean price rests on paths too rare for this many trials"
    } else {
        return None;
    };
    Some(Notice::warning(
        "heavy-tail",
        format!("{cause}, so averages tend to fall short, and the usual error bar would mislead."),
    ))
}
