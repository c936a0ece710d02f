use crate::labs::prelude::*;

choice!(View { Tree: ("tree", "The tree"), Nodes: ("nodes", "Node by node") });

settings! {
    view: View = Setting::views().display_only(),
    branches: usize =
        Setting::whole("Branches", "4", 2.0, 2000.0).symbol("b").log_slider(2.0, 50.0).role(Role::Guide),
    steps: usize = market::STEPS.default("3").limits(1.0, 60.0).slider(1.0, 9.0),
    spot: f64 = market::SPOT.default("100").slider(20.0, 160.0),
    kind: Kind = market::KIND.more(),
    strike: f64 = market::STRIKE.default("100").more(),
    vol: f64 = market::VOL.default("0.2").more(),
    maturity: f64 = market::MATURITY.default("3").more(),
    rate: f64 = market::RATE.default("0.05"),
    dividend: f64 = market::DIVIDEND.default("0.1"),
}

pub const SPEC: Spec = Spec {
    id: "random-tree",
    title: "The random tree",
    blurb: "Trap the value of early exercise between one estimate that is too high and one that is too low.",
    trial_name: "trees",
    trials: 3000,
    presets: &[
        Preset::new("call", "Call with dividends", ""),
        Preset::new("by-hand", "By hand", "branches=3&steps=2&view=nodes"),
        Preset::new("wide", "Fifty branches", "branches=50&steps=2"),
        Preset::new("deep", "Nine dates", "branches=3&steps=9&trials=500"),
        Preset::new("put", "The 36 put", "kind=put&spot=36&strike=40&rate=0.06&dividend=0&maturity=1"),
    ],
};
