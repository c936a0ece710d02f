use crate::finance::estimator::MAX_SHIFT;
use crate::labs::prelude::*;

choice!(ComparedMethod {
    Plain: ("plain", "Plain"),
    Antithetic: ("antithetic", "Antithetic"),
    Control: ("control", "Control variate"),
    Stratified: ("stratified", "Stratified"),
    Latin: ("latin", "Latin hypercube"),
    Importance: ("importance", "Importance"),
    Sobol: ("sobol", "Sobol")
});
choice!(PayoffKind {
    Asian: ("asian", "Asian (arithmetic)"),
    European: ("european", "European"),
    Straddle: ("straddle", "Straddle")
});
choice!(Beta { Fitted: ("fitted", "Fitted on pilot paths"), One: ("1", "1") });
choice!(Aim { Fitted: ("fitted", "Fitted shift"), Chosen: ("chosen", "Chosen shift") });
choice!(ControlKind { Geometric: ("geometric", "Geometric Asian"), Stock: ("stock", "Final price") });

settings! {
    method: ComparedMethod = Setting::choice("Method").default("control").display_only(),
    payoff: PayoffKind = Setting::choice("Payoff"),
    draws: usize = Setting::whole("Paths", "200", 2.0, 65_536.0)
        .symbol("n")
        .log_slider(4.0, 2048.0)
        .help("In one valuation; antithetic pairs round an odd number up"),
    strike: f64 = market::STRIKE,
    zoom: f64 = Setting::number("Zoom", "1", 1.0, 1e4)
        .log_slider(1.0, 100.0)
        .help("On the histograms")
        .display_only(),
    beta: Beta = Setting::choice("Control's β").more(),
    aim: Aim = Setting::choice("Importance").more(),
    shift: f64 = Setting::number("Shift", "1", -MAX_SHIFT, MAX_SHIFT)
        .symbol("θ")
        .slider(-2.0, 5.0)
        .help("In deviations of the final shock")
        .when("aim", &["chosen"])
        .more(),
    bridge: bool = Setting::switch("Sobol's bridge", true)
        .help("Build Sobol paths by the Brownian bridge")
        .when("payoff", &["asian"])
        .more(),
    control: ControlKind = Setting::choice("Control")
        .help("Other payoffs use the final price")
        .when("payoff", &["asian"])
        .more(),
    kind: Kind = market::KIND.when("payoff", &["asian", "european"]).more(),
    steps: usize = market::STEPS.limits(1.0, 2000.0).when("payoff", &["asian"]).more(),
    spot: f64 = market::SPOT.more(),
    vol: f64 = market::VOL.more(),
    maturity: f64 = market::MATURITY.default("1").more(),
    rate: f64 = market::RATE,
    dividend: f64 = market::DIVIDEND,
}

pub const SPEC: Spec = Spec {
    id: "variance-reduction",
    title: "Variance reduction",
    blurb: "Seven ways to spend the same draws, some of them worth hundreds of times more.",
    trial_name: "valuations",
    trials: 100,
    presets: &[
        Preset::new("asian", "Asian, geometric control", ""),
        Preset::new("stratified", "European, stratified", "payoff=european&method=stratified"),
        Preset::new("far", "Far out of the money", "payoff=european&strike=100&method=importance"),
        Preset::new("straddle", "Antithetics hurt", "payoff=straddle&strike=42&method=antithetic"),
    ],
};
