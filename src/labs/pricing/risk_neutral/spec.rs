use crate::labs::prelude::*;

choice!(View {
    Wheel: ("wheel", "Risk-neutral wheel"),
    True: ("true", "True probabilities"),
    OneRate: ("one-rate", "One rate for all")
});

settings! {
    view: View = Setting::views(),
    steps: usize = market::STEPS.label("Steps").default("3").limits(1.0, 200.0).log_slider(1.0, 100.0),
    strike: f64 = market::STRIKE.slider(20.0, 70.0),
    vol: f64 = market::VOL,
    drift: f64 = market::DRIFT.default("0.15").role(Role::Second).when("view", &["true", "one-rate"]),
    discount_rate: f64 = Setting::percent("Discount at", "0.15", -1.0, 2.0)
        .slider(-0.5, 0.8)
        .role(Role::Contrast)
        .help("One rate for every path, compounded continuously")
        .when("view", &["one-rate"])
        .display_only(),
    kind: Kind = market::KIND.more(),
    spot: f64 = market::SPOT.default("41").more(),
    maturity: f64 = market::MATURITY.default("1").more(),
    rate: f64 = market::RATE,
    dividend: f64 = market::DIVIDEND,
}

pub const SPEC: Spec = Spec {
    id: "risk-neutral",
    title: "Risk-neutral pricing",
    blurb: "Spin a wheel of a tree's final prices, average the payoffs, and discount.",
    trial_name: "trials",
    trials: 100_000,
    presets: &[
        Preset::new("three-steps", "Three steps", ""),
        Preset::new("fifty-steps", "Fifty steps", "steps=50&spot=40"),
        Preset::new("true", "A return of 15%", "view=true"),
        Preset::new("one-rate", "The wrong rate", "view=one-rate"),
    ],
};
