use crate::labs::prelude::*;
use crate::random::quasi::MAX_DIMENSIONS;

const DIMENSIONS: f64 = MAX_DIMENSIONS as f64;
const PRICED: &[&str] = &["asian", "points"];

const fn dimension(label: &'static str, default: &'static str) -> Setting<usize> {
    Setting::whole(label, default, 1.0, DIMENSIONS)
        .slider(1.0, 40.0)
        .help("The dimension on this axis")
        .when("view", &["points"])
        .display_only()
}

choice!(View {
    Points: ("points", "Points"),
    Integral: ("integral", "An integral"),
    Asian: ("asian", "An Asian option")
});
choice!(SequenceName {
    Sobol: ("sobol", "Sobol"),
    Halton: ("halton", "Halton"),
    Scrambled: ("scrambled", "Scrambled Sobol")
});
choice!(Smoothness { Smooth: ("smooth", "Smooth"), Step: ("step", "With a jump") });

settings! {
    view: View = Setting::views(),
    sequence: SequenceName = Setting::choice("Sequence").when("view", &["points"]).display_only(),
    across: usize = dimension("Across", "1"),
    up: usize = dimension("Up", "2"),
    integrand: Smoothness = Setting::choice("Integrand").when("view", &["integral"]),
    dimension: usize = Setting::whole("Dimension", "4", 1.0, 64.0)
        .symbol("d")
        .log_slider(1.0, 64.0)
        .when("view", &["integral"]),
    bridge: bool = Setting::switch("Brownian bridge", true).when("view", &["asian"]),
    steps: usize = market::STEPS
        .label("Asian dates")
        .limits(1.0, DIMENSIONS)
        .log_slider(1.0, DIMENSIONS)
        .when("view", PRICED),
    scrambles: usize = Setting::whole("Scrambles", "32", 2.0, 128.0)
        .symbol("R")
        .log_slider(2.0, 128.0)
        .help("And as many random runs")
        .more(),
    kind: Kind = market::KIND.when("view", PRICED).more(),
    spot: f64 = market::SPOT.when("view", PRICED).more(),
    strike: f64 = market::STRIKE.when("view", PRICED).more(),
    vol: f64 = market::VOL.when("view", PRICED).more(),
    maturity: f64 = market::MATURITY.default("1").when("view", PRICED).more(),
    rate: f64 = market::RATE.when("view", PRICED),
    dividend: f64 = market::DIVIDEND.when("view", PRICED),
}

pub const SPEC: Spec = Spec {
    id: "quasi-random",
    title: "Quasi-random points",
    blurb: "Points that avoid each other beat points that do not care.",
    trial_name: "points",
    trials: 4096,
    presets: &[
        Preset::new("sobol", "Sobol", ""),
        Preset::new("stripes", "Halton's stripes", "sequence=halton&across=27&up=28"),
        Preset::new("smooth", "Smooth integral", "view=integral"),
        Preset::new("step", "With a jump", "view=integral&integrand=step"),
        Preset::new("asian", "Asian option", "view=asian"),
    ],
};
