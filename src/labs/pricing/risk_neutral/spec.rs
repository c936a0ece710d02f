use crate::labs::prelude::*;

const VIEWS: &[(&str, &str)] =
    &[("wheel", "Risk-neutral wheel"), ("true", "True probabilities"), ("one-rate", "One rate for all")];

pub const SPEC: Spec = Spec {
    id: "risk-neutral",
    title: "Risk-neutral pricing",
    blurb: "Spin a wheel of a tree's final prices, average the payoffs, and discount.",
    trial_name: "trials",
    trials: 100_000,
    params: &[&[
        Param::views(VIEWS),
        market::STEPS.label("Steps").default("3").limits(1.0, 200.0).log_slider(1.0, 100.0),
        market::STRIKE.slider(20.0, 70.0),
        market::VOL,
        market::DRIFT.default("0.15").role(Role::Second).when("view", &["true", "one-rate"]),
        Param::percent("discount_rate", "Discount at", "0.15", -1.0, 2.0)
            .slider(-0.5, 0.8)
            .role(Role::Contrast)
            .help("One rate for every path, compounded continuously")
            .when("view", &["one-rate"])
            .display_only(),
        market::KIND.more(),
        market::SPOT.default("41").more(),
        market::MATURITY.default("1").more(),
        market::RATE,
        market::DIVIDEND,
    ]],
    presets: &[
        Preset::new("three-steps", "Three steps", &[]),
        Preset::new("fifty-steps", "Fifty steps", &[("steps", "50"), ("spot", "40")]),
        Preset::new("true", "A return of 15%", &[("view", "true")]),
        Preset::new("one-rate", "The wrong rate", &[("view", "one-rate")]),
    ],
};
