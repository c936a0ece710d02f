use super::MAX_DATES;
use crate::labs::prelude::*;

choice!(View {
    Paths: ("paths", "Paths"),
    Construction: ("construction", "Construction"),
    Variation: ("variation", "Variation"),
    Plane: ("plane", "Plane")
});
choice!(ConstructionName {
    Increments: ("increments", "Increments"),
    Bridge: ("bridge", "Brownian bridge"),
    Cholesky: ("cholesky", "Cholesky of min(s, t)")
});
choice!(Spacing { Even: ("even", "Evenly spaced"), Typed: ("typed", "Typed dates") });

settings! {
    view: View = Setting::views(),
    construction: ConstructionName = Setting::choice("Construction"),
    drift: f64 = Setting::number("Drift", "0.5", -1000.0, 1000.0)
        .symbol("μ")
        .slider(-3.0, 3.0)
        .help("The mean change in a year"),
    vol: f64 = Setting::number("Volatility", "1", 0.0, 1000.0)
        .symbol("σ")
        .slider(0.1, 3.0)
        .help("The deviation of a year's change"),
    steps: usize = market::STEPS
        .default("64")
        .limits(1.0, MAX_DATES as f64)
        .log_slider(1.0, 512.0)
        .when("grid", &["even"]),
    dates: Vec<f64> = Setting::list("Dates", "0.02,0.05,0.1,0.25,0.5,0.55,0.6,1", 1e-6, 50.0, 512)
        .in_years()
        .help("In years, in rising order")
        .when("grid", &["typed"]),
    time: f64 = Setting::number("Look at time", "0.75", 0.0, 50.0)
        .symbol("t")
        .slider(0.0, 1.0)
        .role(Role::Guide)
        .help("The nearest date is used")
        .when("view", &["paths"]),
    used: usize = Setting::whole("Normals used", "8", 1.0, MAX_DATES as f64)
        .log_slider(1.0, 64.0)
        .role(Role::Sample)
        .when("view", &["construction"])
        .display_only(),
    rho: f64 = Setting::number("Correlation", "0.7", -1.0, 1.0)
        .symbol("ρ")
        .slider(-1.0, 1.0)
        .when("view", &["plane"]),
    grid: Spacing = Setting::choice("Grid").more(),
    maturity: f64 = market::MATURITY.label("Horizon").default("1").when("grid", &["even"]).more(),
}

pub const SPEC: Spec = Spec {
    id: "brownian",
    title: "Brownian motion",
    blurb: "One process built three ways: step by step, coarse to fine, or all at once.",
    trial_name: "paths",
    trials: 20_000,
    presets: &[
        Preset::new("drifting", "With drift", ""),
        Preset::new("standard", "Standard", "drift=0"),
        Preset::new("uneven", "Uneven", "grid=typed&time=0.5"),
        Preset::new("bridge", "Bridge", "construction=bridge&view=construction"),
        Preset::new("cholesky", "Cholesky", "construction=cholesky&view=construction&grid=typed&used=5"),
        Preset::new("variation", "Variation", "view=variation&steps=256"),
        Preset::new("plane", "Correlated", "view=plane&steps=256&drift=0"),
    ],
};
