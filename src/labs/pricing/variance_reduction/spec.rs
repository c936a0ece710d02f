use crate::finance::estimator::MAX_SHIFT;
use crate::labs::prelude::*;

pub const METHODS: [(&str, &str); 7] = [
    ("plain", "Plain"),
    ("antithetic", "Antithetic"),
    ("control", "Control variate"),
    ("stratified", "Stratified"),
    ("latin", "Latin hypercube"),
    ("importance", "Importance"),
    ("sobol", "Sobol"),
];

pub const SPEC: Spec = Spec {
    id: "variance-reduction",
    title: "Variance reduction",
    blurb: "Seven ways to spend the same draws, some of them worth hundreds of times more.",
    trial_name: "valuations",
    trials: 100,
    params: &[&[
        Param::choice("method", "Method", &METHODS).default("control").display_only(),
        Param::choice(
            "payoff",
            "Payoff",
            &[("asian", "Asian (arithmetic)"), ("european", "European"), ("straddle", "Straddle")],
        ),
        Param::whole("draws", "Paths", "200", 2.0, 65_536.0)
            .symbol("n")
            .log_slider(4.0, 2048.0)
            .help("In one valuation; antithetic pairs round an odd number up"),
        market::STRIKE,
        Param::number("zoom", "Zoom", "1", 1.0, 1e4)
            .log_slider(1.0, 100.0)
            .help("On the histograms")
            .display_only(),
        Param::choice("beta", "Control's β", &[("fitted", "Fitted on pilot paths"), ("1", "1")]).more(),
        Param::choice("aim", "Importance", &[("fitted", "Fitted shift"), ("chosen", "Chosen shift")]).more(),
        Param::number("shift", "Shift", "1", -MAX_SHIFT, MAX_SHIFT)
            .symbol("θ")
            .slider(-2.0, 5.0)
            .help("In deviations of the final shock")
            .when("aim", &["chosen"])
            .more(),
        Param::switch("bridge", "Sobol's bridge", true)
            .help("Build Sobol paths by the Brownian bridge")
            .when("payoff", &["asian"])
            .more(),
        Param::choice("control", "Control", &[("geometric", "Geometric Asian"), ("stock", "Final price")])
            .help("Other payoffs use the final price")
            .when("payoff", &["asian"])
            .more(),
        market::KIND.when("payoff", &["asian", "european"]).more(),
        market::STEPS.limits(1.0, 2000.0).when("payoff", &["asian"]).more(),
        market::SPOT.more(),
        market::VOL.more(),
        market::MATURITY.default("1").more(),
        market::RATE,
        market::DIVIDEND,
    ]],
    presets: &[
        Preset::new("asian", "Asian, geometric control", &[]),
        Preset::new(
            "stratified",
            "European, stratified",
            &[("payoff", "european"), ("method", "stratified")],
        ),
        Preset::new(
            "far",
            "Far out of the money",
            &[("payoff", "european"), ("strike", "100"), ("method", "importance")],
        ),
        Preset::new(
            "straddle",
            "Antithetics hurt",
            &[("payoff", "straddle"), ("strike", "42"), ("method", "antithetic")],
        ),
    ],
};
