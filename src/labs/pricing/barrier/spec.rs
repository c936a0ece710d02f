use crate::labs::pricing::pieces::METHOD;
use crate::labs::{models, prelude::*};

const STYLES: &[(&str, &str)] = &[
    ("up-out", "Up and out"),
    ("up-in", "Up and in"),
    ("down-out", "Down and out"),
    ("down-in", "Down and in"),
];
const MONITORING: &[(&str, &str)] =
    &[("even", "On even dates"), ("typed", "On typed dates"), ("continuous", "Always (bridge)")];

pub const SPEC: Spec = Spec {
    id: "barrier",
    title: "Barrier options",
    blurb: "Paths that die at a barrier, and the crossings that happen between two dates.",
    trial_name: "paths",
    trials: 100_000,
    params: &[
        &[
            Param::views(&[("paths", "Paths"), ("monitoring", "Dates or always")]),
            Param::choice("style", "Style", STYLES),
            Param::number("barrier", "Barrier", "60", 1e-6, 1e9)
                .symbol("B")
                .slider(20.0, 80.0)
                .role(Role::Guide),
            Param::choice("monitoring", "Checked", MONITORING),
            market::STEPS.default("50").when("monitoring", &["even", "continuous"]),
            Param::list("dates", "Dates", "0.25,0.5,0.75", 0.0, 50.0, 400)
                .help("In years, in order. Expiry is checked only if it is listed")
                .when("monitoring", &["typed"]),
            Param::switch("watch_expiry", "Check at expiry", true).when("monitoring", &["even"]).more(),
            market::KIND.more(),
            market::STRIKE.slider(20.0, 70.0).more(),
            models::VOL.more(),
            market::MATURITY.default("1").more(),
            market::SPOT.slider(20.0, 70.0).more(),
            market::RATE,
            market::DIVIDEND,
            METHOD,
            models::MODEL.more(),
        ],
        models::PARAMS,
    ],
    presets: &[
        Preset::new("up-out", "Up and out", &[]),
        Preset::new(
            "down-in",
            "Down and in put",
            &[("style", "down-in"), ("kind", "put"), ("barrier", "30")],
        ),
        Preset::new("typed", "Three dates", &[("monitoring", "typed")]),
        Preset::new(
            "bridge",
            "The bridge",
            &[("view", "monitoring"), ("monitoring", "continuous"), ("steps", "12")],
        ),
    ],
};
