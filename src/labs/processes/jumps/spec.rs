use crate::labs::{models, prelude::*};

const DIFFUSING: &[&str] = &["merton", "up-down"];

const fn rate(id: &'static str, label: &'static str, default: &'static str) -> Param {
    Param::number(id, label, default, 0.0, 1000.0).slider(0.0, 20.0).when("model", &["up-down"])
}

pub const SPEC: Spec = Spec {
    id: "jumps",
    title: "Jumps",
    blurb: "Add rare, sudden moves to a diffusion, and daily returns grow fat tails.",
    trial_name: "paths",
    trials: 2000,
    params: &[&[
        Param::views(&[
            ("returns", "A path and its returns"),
            ("falls", "Large falls"),
            ("final", "Many paths"),
        ])
        .display_only(),
        Param::choice(
            "model",
            "Jumps",
            &[("merton", "Merton's"), ("up-down", "Up and down apart"), ("vg", "Variance gamma")],
        )
        .more(),
        models::JUMP_RATE.when("model", &["merton"]),
        models::JUMP_MEAN.when("model", &["merton"]),
        rate("up_rate", "Rises a year", "4"),
        Param::percent("up_mean", "Mean rise", "0.05", 0.0, 1.0).slider(0.0, 0.3).when("model", &["up-down"]),
        rate("down_rate", "Falls a year", "1"),
        Param::percent("down_mean", "Mean fall", "-0.15", -1.0, 0.0)
            .slider(-0.4, 0.0)
            .when("model", &["up-down"]),
        models::JUMP_VOL.when("model", DIFFUSING),
        market::VOL.when("model", DIFFUSING).more(),
        models::VG_SIGMA.when("model", &["vg"]),
        models::VG_NU.default("0.003").log_slider(0.0002, 0.5).when("model", &["vg"]),
        models::VG_THETA.when("model", &["vg"]),
        Param::percent("fall", "Large fall", "0.05", 0.001, 0.99).slider(0.01, 0.2).role(Role::Guide).more(),
        Param::switch("compensate", "Compensate", true).help("Take the jumps' own growth out of the drift"),
        market::DRIFT.more(),
        market::SPOT.default("100").more(),
        market::MATURITY.default("10").label("Horizon").slider(0.25, 10.0).more(),
        market::STEPS
            .default("3650")
            .label("Steps")
            .log_slider(10.0, 3650.0)
            .help("365 for each year make a step one day")
            .more(),
    ]],
    presets: &[
        Preset::new("merton", "Ten years", &[]),
        Preset::new("up-down", "Up and down", &[("model", "up-down"), ("vol", "0.2"), ("jump_vol", "0.02")]),
        Preset::new("vg", "Variance gamma", &[("model", "vg"), ("trials", "1000")]),
        Preset::new("falls", "A 5% fall", &[("view", "falls"), ("vol", "0.2")]),
        Preset::new("uncompensated", "Not compensated", &[("view", "final"), ("compensate", "0")]),
    ],
};
