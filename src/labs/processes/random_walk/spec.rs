use super::MAX_STEPS;
use crate::labs::prelude::*;

choice!(View { Walks: ("walks", "Walks"), Increments: ("increments", "Increments") });
choice!(Scaling { Root: ("root", "1/√k"), Linear: ("linear", "1/k (too small)") });

settings! {
    view: View = Setting::views().display_only(),
    k: usize = Setting::whole("Step rate", "100", 1.0, MAX_STEPS as f64)
        .help("Steps in each unit of time")
        .symbol("k")
        .log_slider(1.0, 1e4),
    horizon: f64 = Setting::number("Time", "1", 0.001, 1000.0).symbol("t").slider(1.0, 4.0),
    scaling: Scaling = Setting::choice("Step size"),
}

pub const SPEC: Spec = Spec {
    id: "random-walk",
    title: "Random walk",
    blurb: "Toss a coin ever faster, with ever smaller steps, and Brownian motion appears.",
    trial_name: "walks",
    trials: 50_000,
    presets: &[
        Preset::new("hundred", "100 steps", ""),
        Preset::new("coarse", "4 steps", "k=4"),
        Preset::new("fine", "10,000 steps", "k=10000"),
        Preset::new("between", "Between two steps", "k=3&horizon=1.5"),
        Preset::new("increments", "Two increments", "view=increments&horizon=2"),
    ],
};
