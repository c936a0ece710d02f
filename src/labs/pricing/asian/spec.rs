use crate::labs::pricing::pieces::METHOD;
use crate::labs::{models, prelude::*};

pub const SPEC: Spec = Spec {
    id: "asian",
    title: "Asian options",
    blurb: "An option on the average price needs the whole path, and costs less.",
    trial_name: "paths",
    trials: 100_000,
    params: &[
        &[
            Param::views(&[("paths", "Paths"), ("dates", "Number of dates")]),
            Param::choice("average", "Average", &[("arithmetic", "Arithmetic"), ("geometric", "Geometric")])
                .symbol("A")
                .role(Role::Sample),
            market::STEPS.default("40").when("view", &["paths"]),
            market::STRIKE.slider(20.0, 70.0).role(Role::Guide),
            models::VOL,
            market::KIND.more(),
            market::MATURITY.more(),
            market::SPOT.slider(20.0, 70.0).more(),
            market::RATE,
            market::DIVIDEND,
            METHOD,
            models::MODEL.more(),
        ],
        models::PARAMS,
    ],
    presets: &[
        Preset::new("call", "The 40 call", &[]),
        Preset::new("geometric", "Geometric", &[("average", "geometric")]),
        Preset::new("table", "1 to 40 dates", &[("view", "dates")]),
        Preset::new("monthly", "Monthly", &[("maturity", "1"), ("steps", "12")]),
        Preset::new("daily", "Daily", &[("maturity", "1"), ("steps", "252")]),
    ],
};
