use crate::labs::prelude::*;
use crate::random::quasi::MAX_DIMENSIONS;

const DIMENSIONS: f64 = MAX_DIMENSIONS as f64;
const PRICED: &[&str] = &["asian", "points"];

const fn dimension(id: &'static str, label: &'static str, default: &'static str) -> Param {
    Param::whole(id, label, default, 1.0, DIMENSIONS)
        .slider(1.0, 40.0)
        .help("The dimension on this axis")
        .when("view", &["points"])
        .display_only()
}

pub const SPEC: Spec = Spec {
    id: "quasi-random",
    title: "Quasi-random points",
    blurb: "Points that avoid each other beat points that do not care.",
    trial_name: "points",
    trials: 4096,
    params: &[&[
        Param::views(&[("points", "Points"), ("integral", "An integral"), ("asian", "An Asian option")]),
        Param::choice(
            "sequence",
            "Sequence",
            &[("sobol", "Sobol"), ("halton", "Halton"), ("scrambled", "Scrambled Sobol")],
        )
        .when("view", &["points"])
        .display_only(),
        dimension("across", "Across", "1"),
        dimension("up", "Up", "2"),
        Param::choice("integrand", "Integrand", &[("smooth", "Smooth"), ("step", "With a jump")])
            .when("view", &["integral"]),
        Param::whole("dimension", "Dimension", "4", 1.0, 64.0)
            .symbol("d")
            .log_slider(1.0, 64.0)
            .when("view", &["integral"]),
        Param::switch("bridge", "Brownian bridge", true).when("view", &["asian"]),
        market::STEPS
            .label("Asian dates")
            .limits(1.0, DIMENSIONS)
            .log_slider(1.0, DIMENSIONS)
            .when("view", PRICED),
        Param::whole("scrambles", "Scrambles", "32", 2.0, 128.0)
            .symbol("R")
            .log_slider(2.0, 128.0)
            .help("And as many random runs")
            .more(),
        market::KIND.when("view", PRICED).more(),
        market::SPOT.when("view", PRICED).more(),
        market::STRIKE.when("view", PRICED).more(),
        market::VOL.when("view", PRICED).more(),
        market::MATURITY.default("1").when("view", PRICED).more(),
        market::RATE.when("view", PRICED),
        market::DIVIDEND.when("view", PRICED),
    ]],
    presets: &[
        Preset::new("sobol", "Sobol", &[]),
        Preset::new("stripes", "Halton's stripes", &[("sequence", "halton"), ("across", "27"), ("up", "28")]),
        Preset::new("smooth", "Smooth integral", &[("view", "integral")]),
        Preset::new("step", "With a jump", &[("view", "integral"), ("integrand", "step")]),
        Preset::new("asian", "Asian option", &[("view", "asian")]),
    ],
};
