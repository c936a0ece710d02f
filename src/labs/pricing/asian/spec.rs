use crate::finance::payoff::Average;
use crate::labs::models::{self, ModelName, ModelSettings};
use crate::labs::prelude::*;
use crate::labs::pricing::pricer::{EstimatorName, METHOD};

choice!(View { Paths: ("paths", "Paths"), Dates: ("dates", "Number of dates") });
options!(Average { Arithmetic: ("arithmetic", "Arithmetic"), Geometric: ("geometric", "Geometric") });

settings! {
    view: View = Setting::views(),
    average: Average = Setting::choice("Average").symbol("A").role(Role::Sample),
    steps: usize = market::STEPS.default("40").when("view", &["paths"]),
    strike: f64 = market::STRIKE.slider(20.0, 70.0).role(Role::Guide),
    vol: f64 = models::VOL,
    kind: Kind = market::KIND.more(),
    maturity: f64 = market::MATURITY.more(),
    spot: f64 = market::SPOT.slider(20.0, 70.0).more(),
    rate: f64 = market::RATE,
    dividend: f64 = market::DIVIDEND,
    method: EstimatorName = METHOD,
    model: ModelName = models::MODEL.more(),
    models: ModelSettings,
    substeps: usize = models::SUBSTEPS,
}

pub const SPEC: Spec = Spec {
    id: "asian",
    title: "Asian options",
    blurb: "An option on the average price needs the whole path, and costs less.",
    trial_name: "paths",
    trials: 100_000,
    presets: &[
        Preset::new("call", "The 40 call", ""),
        Preset::new("geometric", "Geometric", "average=geometric"),
        Preset::new("table", "1 to 40 dates", "view=dates"),
        Preset::new("monthly", "Monthly", "maturity=1&steps=12"),
        Preset::new("daily", "Daily", "maturity=1&steps=252"),
    ],
};
