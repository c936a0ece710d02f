use crate::labs::pricing::pieces::METHOD;
use crate::labs::{models, prelude::*};

pub const SPEC: Spec = Spec {
    id: "european",
    title: "European options",
    blurb: "Draw final prices, average what they pay, and watch the estimate close in.",
    trial_name: "paths",
    trials: 100_000,
    params: &[
        &[
            Param::views(&[("prices", "Final prices"), ("runs", "Small runs"), ("accuracy", "Accuracy")])
                .display_only(),
            market::KIND,
            market::STRIKE.slider(20.0, 70.0).role(Role::Guide),
            models::VOL,
            models::MODEL,
            Param::whole("run_size", "Paths in a run", "500", 2.0, 1e6)
                .log_slider(10.0, 5000.0)
                .when("view", &["runs"]),
            Param::percent("accuracy", "Error wanted", "0.01", 1e-6, 1.0)
                .log_slider(0.001, 0.1)
                .help("One standard error, as a share of the price")
                .role(Role::Guide)
                .when("view", &["accuracy"])
                .display_only(),
            market::MATURITY.more(),
            market::SPOT.slider(20.0, 70.0).more(),
            market::RATE,
            market::DIVIDEND,
            METHOD,
        ],
        models::PARAMS,
        &[market::STEPS.label("Steps").default("100").when("model", &["heston"]).more()],
    ],
    presets: &[
        Preset::new("call", "The 40 call", &[]),
        Preset::new("five-runs", "Five runs of 500", &[("view", "runs"), ("trials", "2500")]),
        Preset::new("put", "The put", &[("kind", "put")]),
        Preset::new("far", "Far out of the money", &[("strike", "65"), ("trials", "10000")]),
        Preset::new(
            "crashes",
            "Crashes",
            &[
                ("model", "merton"),
                ("kind", "put"),
                ("strike", "34"),
                ("vol", "0.15"),
                ("jump_rate", "1"),
                ("jump_mean", "-0.25"),
            ],
        ),
    ],
};
