use crate::finance::payoff::VARIABLES;
use crate::labs::models::{self, ModelName, ModelSettings};
use crate::labs::prelude::*;
use crate::labs::pricing::pricer::{EstimatorName, METHOD};

choice!(View { Paths: ("paths", "Paths"), Payoffs: ("payoffs", "Payoffs") });

settings! {
    view: View = Setting::views().display_only(),
    payoff: Formula = Setting::formula("Payoff", "S - low", &VARIABLES)
        .help("In S (final price), S(t) (price at t years), avg, geo, high, low, S0, K and T"),
    model: ModelName = models::MODEL,
    method: EstimatorName = METHOD.main(),
    vol: f64 = models::VOL,
    strike: f64 = market::STRIKE.slider(20.0, 70.0).role(Role::Guide),
    steps: usize = market::STEPS.default("50").more(),
    maturity: f64 = market::MATURITY.default("1").more(),
    spot: f64 = market::SPOT.slider(20.0, 70.0).more(),
    rate: f64 = market::RATE,
    dividend: f64 = market::DIVIDEND,
    models: ModelSettings,
    substeps: usize = models::SUBSTEPS,
}

pub const SPEC: Spec = Spec {
    id: "payoff-builder",
    title: "Payoff builder",
    blurb: "Type any payoff, and price it under any model with the same few lines.",
    trial_name: "paths",
    trials: 100_000,
    presets: &[
        Preset::new("lookback", "Lookback", ""),
        Preset::new("digital", "Digital", "payoff=if(S > K, 1, 0)&view=payoffs"),
        Preset::new("straddle", "Straddle", "payoff=|S - K|&view=payoffs"),
        Preset::new("capped-note", "Capped note", "payoff=100 min(max(S/S0, 1), 1.25)&view=payoffs"),
        Preset::new("average-strike", "Average strike", "payoff=max(S - avg, 0)"),
    ],
};
