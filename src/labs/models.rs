//! The choice of a price model and each model's parameters, which mean the same in every lab.

use super::prelude::*;
use crate::process::model::Model;
use crate::process::model::heston::{Heston, Scheme};
use crate::process::model::merton::Jumps;
use crate::process::model::variance_gamma::VarianceGamma;

pub const MODEL: Param = Param::choice(
    "model",
    "Model",
    &[("gbm", "Lognormal (GBM)"), ("merton", "Merton jumps"), ("heston", "Heston"), ("vg", "Variance gamma")],
);
/// The other two models have a volatility of their own.
pub const VOL: Param = market::VOL.when("model", &["gbm", "merton"]);

pub const JUMP_RATE: Param =
    Param::number("jump_rate", "Jumps a year", "3", 0.0, 1000.0).symbol("λ").slider(0.0, 20.0);
pub const JUMP_MEAN: Param = Param::percent("jump_mean", "Jump mean", "-0.02", -1.0, 1.0)
    .symbol("α")
    .slider(-0.3, 0.2)
    .help("On average a jump multiplies the price by exp(α)");
pub const JUMP_VOL: Param = Param::percent("jump_vol", "Jump vol", "0.05", 0.0, 1.0)
    .symbol("δ")
    .slider(0.0, 0.3)
    .help("The deviation of one jump in the log price");

pub const V0: Param = Param::number("v0", "First variance", "0.09", 0.0, 9.0)
    .symbol("v₀")
    .slider(0.0, 0.5)
    .help("The square of today's volatility: 0.09 is 30%");
pub const KAPPA: Param = Param::number("kappa", "Reversion", "2", 0.0, 50.0)
    .symbol("κ")
    .slider(0.0, 8.0)
    .help("How fast the variance returns to θ: a gap halves in 0.69/κ years");
pub const THETA: Param = Param::number("theta", "Long variance", "0.09", 0.0, 9.0)
    .symbol("θ")
    .slider(0.0, 0.5)
    .help("The level to which the variance returns: 0.09 is a volatility of 30%");
pub const XI: Param = Param::number("xi", "Vol of variance", "0.3", 0.0, 5.0).symbol("ξ").slider(0.0, 1.5);
pub const RHO: Param = Param::number("rho", "Correlation", "-0.7", -1.0, 1.0)
    .symbol("ρ")
    .slider(-1.0, 1.0)
    .help("Between the shocks to the price and to its variance");
pub const SCHEME: Param = Param::choice(
    "scheme",
    "Scheme",
    &[
        ("qe", "Andersen's QE"),
        ("full-truncation", "Euler, full truncation"),
        ("absorb", "Euler, absorbed at 0"),
    ],
);

pub const VG_SIGMA: Param =
    Param::percent("vg_sigma", "Volatility", "0.3", 0.0, 3.0).symbol("σ").slider(0.01, 1.0);
pub const VG_NU: Param = Param::number("vg_nu", "Clock variance", "0.2", 1e-6, 5.0)
    .symbol("ν")
    .log_slider(0.001, 1.0)
    .help("The variance of a year on the gamma clock. More gives fatter tails");
pub const VG_THETA: Param = Param::percent("vg_theta", "Clock drift", "-0.14", -2.0, 2.0)
    .symbol("θ")
    .slider(-0.5, 0.3)
    .help("The drift in the clock's time, which skews the returns");

/// Each model's own parameters, shown behind "More" while that model is chosen. They go with `MODEL` and `VOL`.
pub const PARAMS: &[Param] = &[
    of(&["merton"], JUMP_RATE),
    of(&["merton"], JUMP_MEAN),
    of(&["merton"], JUMP_VOL),
    of(&["heston"], V0),
    of(&["heston"], KAPPA),
    of(&["heston"], THETA),
    of(&["heston"], XI),
    of(&["heston"], RHO),
    of(&["heston"], SCHEME),
    of(&["vg"], VG_SIGMA),
    of(&["vg"], VG_NU),
    of(&["vg"], VG_THETA),
];

const fn of(models: &'static [&'static str], param: Param) -> Param {
    param.when("model", models).more()
}

/// For a lab that declares `model`, `vol`, `PARAMS` and `steps`, whose longest step is `longest_step` years.
pub fn read(settings: &Settings, longest_step: f64) -> Result<Model, Refusal> {
    let vol = settings.number("vol");
    let model = match settings.choice("model") {
        "merton" => Model::Merton { vol, jumps: jumps(settings) },
        "heston" => Model::Heston(heston(settings)),
        "vg" => Model::VarianceGamma(variance_gamma(settings)),
        _ => Model::Gbm { vol },
    };
    checked(model, longest_step)
}

pub fn checked(model: Model, longest_step: f64) -> Result<Model, Refusal> {
    let field = if matches!(model, Model::Heston(_)) { "steps" } else { "vg_nu" };
    model.check(longest_step).map(|()| model).map_err(Refusal::of(field))
}

pub fn jumps(settings: &Settings) -> Jumps {
    let [rate, mean, vol] = ["jump_rate", "jump_mean", "jump_vol"].map(|id| settings.number(id));
    Jumps { rate, mean, vol }
}

pub fn heston(settings: &Settings) -> Heston {
    let [v0, kappa, theta, xi, rho] = ["v0", "kappa", "theta", "xi", "rho"].map(|id| settings.number(id));
    let scheme = match settings.choice("scheme") {
        "full-truncation" => Scheme::FullTruncation,
        "absorb" => Scheme::Absorb,
        _ => Scheme::Qe,
    };
    Heston { v0, kappa, theta, xi, rho, scheme }
}

pub fn variance_gamma(settings: &Settings) -> VarianceGamma {
    let [sigma, nu, theta] = ["vg_sigma", "vg_nu", "vg_theta"].map(|id| settings.number(id));
    VarianceGamma { sigma, nu, theta }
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
        format!("{cause}, so averages tend to fall short and their error bars mislead."),
    ))
}
