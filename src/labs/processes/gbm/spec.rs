use crate::labs::prelude::*;

choice!(View {
    Paths: ("paths", "Paths"),
    Periods: ("periods", "Steps and periods"),
    Schemes: ("schemes", "Euler and Milstein")
});

settings! {
    view: View = Setting::views(),
    drift: f64 = market::DRIFT.default("0.1").role(Role::Guide),
    vol: f64 = market::VOL,
    maturity: f64 = market::MATURITY.default("2").label("Horizon").slider(0.1, 10.0),
    steps: usize = market::STEPS.default("100").label("Steps"),
    spot: f64 = market::SPOT.default("100").more(),
    log_scale: bool = Setting::switch("Log scale", false).when("view", &["paths"]).display_only().more(),
    ito: bool = Setting::switch("Subtract σ²/2", true)
        .help("Without it, μ is the drift of the log price, and the price grows faster than μ")
        .when("view", &["paths"])
        .more(),
}

pub const SPEC: Spec = Spec {
    id: "gbm",
    title: "Geometric Brownian motion",
    blurb: "Compound many small random returns, and the price becomes lognormal.",
    trial_name: "paths",
    trials: 50_000,
    presets: &[
        Preset::new("lognormal", "Lognormal", ""),
        Preset::new("median", "Mean up, median down", "vol=0.6&maturity=5&log_scale=1"),
        Preset::new("log-drift", "The other drift", "vol=0.5&ito=0"),
        Preset::new("one-step", "One step or many", "view=periods"),
        Preset::new("schemes", "Euler, Milstein", "view=schemes&vol=0.5&steps=8"),
        Preset::new("negative", "Below zero", "view=schemes&vol=1&maturity=1&steps=3"),
    ],
};
