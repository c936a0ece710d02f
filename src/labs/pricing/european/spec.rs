use crate::labs::models::{self, ModelName, ModelSettings};
use crate::labs::prelude::*;
use crate::labs::pricing::pricer::{EstimatorName, METHOD};

choice!(View {
    Prices: ("prices", "Final prices"),
    Runs: ("runs", "Small runs"),
    Accuracy: ("accuracy", "Accuracy")
});

settings! {
    view: View = Setting::views().display_only(),
    kind: Kind = market::KIND,
    strike: f64 = market::STRIKE.slider(20.0, 70.0).role(Role::Guide),
    vol: f64 = models::VOL,
    model: ModelName = models::MODEL,
    run_size: usize = Setting::whole("Paths in a run", "500", 2.0, 1e6)
        .log_slider(10.0, 5000.0)
        .when("view", &["runs"]),
    accuracy: f64 = Setting::percent("Error wanted", "0.01", 1e-6, 1.0)
        .log_slider(0.001, 0.1)
        .help("One standard error, as a share of the price")
        .role(Role::Guide)
        .when("view", &["accuracy"])
        .display_only(),
    maturity: f64 = market::MATURITY.more(),
    spot: f64 = market::SPOT.slider(20.0, 70.0).more(),
    rate: f64 = market::RATE,
    dividend: f64 = market::DIVIDEND,
    method: EstimatorName = METHOD,
    models: ModelSettings,
    steps: usize = market::STEPS.label("Steps").default("100").when("model", &["heston"]).more(),
}

pub const SPEC: Spec = Spec {
    id: "european",
    title: "European options",
    blurb: "Draw final prices, average what they pay, and watch the estimate close in.",
    trial_name: "paths",
    trials: 100_000,
    presets: &[
        Preset::new("call", "The 40 call", ""),
        Preset::new("five-runs", "Five runs of 500", "view=runs&trials=2500"),
        Preset::new("put", "The put", "kind=put"),
        Preset::new("far", "Far out of the money", "strike=65&trials=10000"),
        Preset::new(
            "crashes",
            "Crashes",
            "model=merton&kind=put&strike=34&vol=0.15&jump_rate=1&jump_mean=-0.25",
        ),
    ],
};
