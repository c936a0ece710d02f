use crate::finance::payoff::VARIABLES;
use crate::labs::pricing::pieces::METHOD;
use crate::labs::{models, prelude::*};

pub const SPEC: Spec = Spec {
    id: "payoff-builder",
    title: "Payoff builder",
    blurb: "Type any payoff, and price it under any model with the same few lines.",
    trial_name: "paths",
    trials: 100_000,
    params: &[
        &[
            Param::views(&[("paths", "Paths"), ("payoffs", "Payoffs")]).display_only(),
            Param::formula("payoff", "Payoff", "S - low", &VARIABLES)
                .help("In S (final price), avg, geo, high, low, S0 and K"),
            models::MODEL,
            METHOD.main(),
            models::VOL,
            market::STRIKE.slider(20.0, 70.0).role(Role::Guide),
            market::STEPS.default("50").more(),
            market::MATURITY.default("1").more(),
            market::SPOT.slider(20.0, 70.0).more(),
            market::RATE,
            market::DIVIDEND,
        ],
        models::PARAMS,
    ],
    presets: &[
        Preset::new("lookback", "Lookback", &[]),
        Preset::new("digital", "Digital", &[("payoff", "if(S > K, 1, 0)"), ("view", "payoffs")]),
        Preset::new("straddle", "Straddle", &[("payoff", "|S - K|"), ("view", "payoffs")]),
        Preset::new(
            "capped-note",
            "Capped note",
            &[("payoff", "100 min(max(S/S0, 1), 1.25)"), ("view", "payoffs")],
        ),
        Preset::new("average-strike", "Average strike", &[("payoff", "max(S - avg, 0)")]),
    ],
};
