use crate::finance::payoff::BarrierStyle;
use crate::labs::models::{self, ModelName, ModelSettings};
use crate::labs::prelude::*;
use crate::labs::pricing::pricer::{EstimatorName, METHOD};

choice!(View { Paths: ("paths", "Paths"), Monitoring: ("monitoring", "Dates or always") });
options!(BarrierStyle {
    UpOut: ("up-out", "Up and out"),
    UpIn: ("up-in", "Up and in"),
    DownOut: ("down-out", "Down and out"),
    DownIn: ("down-in", "Down and in")
});
choice!(Monitoring {
    Even: ("even", "On even dates"),
    Typed: ("typed", "On typed dates"),
    Continuous: ("continuous", "Always (bridge)")
});

settings! {
    view: View = Setting::views(),
    style: BarrierStyle = Setting::choice("Style"),
    barrier: f64 =
        Setting::number("Barrier", "60", 1e-6, 1e9).symbol("B").slider(20.0, 80.0).role(Role::Guide),
    monitoring: Monitoring = Setting::choice("Checked"),
    steps: usize = market::STEPS.default("50").when("monitoring", &["even", "continuous"]),
    dates: Vec<f64> = Setting::list("Dates", "0.25,0.5,0.75", 0.0, 50.0, 400)
        .in_years()
        .help("In years, in order. Expiry is checked only if it is listed")
        .when("monitoring", &["typed"]),
    watch_expiry: bool = Setting::switch("Check at expiry", true).when("monitoring", &["even"]).more(),
    kind: Kind = market::KIND.more(),
    strike: f64 = market::STRIKE.slider(20.0, 70.0).more(),
    vol: f64 = models::VOL.more(),
    maturity: f64 = market::MATURITY.default("1").more(),
    spot: f64 = market::SPOT.slider(20.0, 70.0).more(),
    rate: f64 = market::RATE,
    dividend: f64 = market::DIVIDEND,
    method: EstimatorName = METHOD,
    model: ModelName = models::MODEL.more(),
    models: ModelSettings,
    substeps: usize = models::SUBSTEPS,
}

pub const SPEC: Spec = Spec {
    id: "barrier",
    title: "Barrier options",
    blurb: "Paths that die at a barrier, and the crossings that happen between two dates.",
    trial_name: "paths",
    trials: 100_000,
    presets: &[
        Preset::new("up-out", "Up and out", ""),
        Preset::new("down-in", "Down and in put", "style=down-in&kind=put&barrier=30"),
        Preset::new("typed", "Three dates", "monitoring=typed"),
        Preset::new("bridge", "The bridge", "view=monitoring&monitoring=continuous&steps=12"),
    ],
};
