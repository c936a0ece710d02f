use crate::labs::{models, prelude::*};

const DIFFUSING: &[&str] = &["merton", "up-down"];

const fn rate(label: &'static str, default: &'static str) -> Setting<f64> {
    Setting::number(label, default, 0.0, 1000.0).slider(0.0, 20.0).when("model", &["up-down"])
}

choice!(View {
    Returns: ("returns", "A path and its returns"),
    Falls: ("falls", "Large falls"),
    Final: ("final", "Many paths")
});
choice!(JumpModel {
    Merton: ("merton", "Merton's"),
    UpDown: ("up-down", "Up and down apart"),
    VarianceGamma: ("vg", "Variance gamma")
});

settings! {
    view: View = Setting::views().display_only(),
    model: JumpModel = Setting::choice("Jumps").more(),
    jump_rate: f64 = models::JUMP_RATE.when("model", &["merton"]),
    jump_mean: f64 = models::JUMP_MEAN.when("model", &["merton"]),
    up_rate: f64 = rate("Rises a year", "4"),
    up_mean: f64 =
        Setting::percent("Mean rise", "0.05", 0.0, 1.0).slider(0.0, 0.3).when("model", &["up-down"]),
    down_rate: f64 = rate("Falls a year", "1"),
    down_mean: f64 =
        Setting::percent("Mean fall", "-0.15", -1.0, 0.0).slider(-0.4, 0.0).when("model", &["up-down"]),
    jump_vol: f64 = models::JUMP_VOL.when("model", DIFFUSING),
    vol: f64 = market::VOL.when("model", DIFFUSING).more(),
    vg_sigma: f64 = models::VG_SIGMA.when("model", &["vg"]),
    vg_nu: f64 = models::VG_NU.default("0.003").log_slider(0.0002, 0.5).when("model", &["vg"]),
    vg_theta: f64 = models::VG_THETA.when("model", &["vg"]),
    fall: f64 =
        Setting::percent("Large fall", "0.05", 0.001, 0.99).slider(0.01, 0.2).role(Role::Guide).more(),
    compensate: bool =
        Setting::switch("Compensate", true).help("Take the jumps' own growth out of the drift"),
    drift: f64 = market::DRIFT.more(),
    spot: f64 = market::SPOT.default("100").more(),
    maturity: f64 = market::MATURITY.default("10").label("Horizon").slider(0.25, 10.0).more(),
    steps: usize = market::STEPS
        .default("3650")
        .label("Steps")
        .log_slider(10.0, 3650.0)
        .help("365 for each year make a step one day")
        .more(),
}

pub const SPEC: Spec = Spec {
    id: "jumps",
    title: "Jumps",
    blurb: "Add rare, sudden moves to a diffusion, and daily returns grow fat tails.",
    trial_name: "paths",
    trials: 2000,
    presets: &[
        Preset::new("merton", "Ten years", ""),
        Preset::new("up-down", "Up and down", "model=up-down&vol=0.2&jump_vol=0.02"),
        Preset::new("vg", "Variance gamma", "model=vg&trials=1000"),
        Preset::new("falls", "A 5% fall", "view=falls&vol=0.2"),
        Preset::new("uncompensated", "Not compensated", "view=final&compensate=0"),
    ],
};
