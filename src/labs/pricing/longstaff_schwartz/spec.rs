use crate::finance::early_exercise::regression::Basis;
use crate::labs::prelude::*;

const SIMULATED: &[&str] = &["simulated"];
const EIGHT_PATHS: &str = "1.09,1.08,1.34;1.16,1.26,1.54;1.22,1.07,1.03;0.93,0.97,0.92;\
                           1.11,1.56,1.52;0.76,0.77,0.9;0.92,0.84,1.01;0.88,1.22,1.34";

choice!(View {
    Fresh: ("fresh", "Fresh paths"),
    Backward: ("backward", "Backward, date by date"),
    Compare: ("compare", "Against other values")
});
options!(Basis {
    Powers: ("powers", "Powers of S"),
    LogPowers: ("logs", "Powers of ln S"),
    Laguerre: ("laguerre", "Weighted Laguerre")
});
choice!(FittingPaths { Simulated: ("simulated", "Simulated"), Table: ("table", "Typed in a table") });

settings! {
    view: View = Setting::views().when("source", SIMULATED),
    spot: f64 = market::SPOT.default("36").slider(25.0, 55.0).when("source", SIMULATED),
    paths: u64 = Setting::whole("Fitting paths", "20000", 1.0, 1e6)
        .log_slider(10.0, 1e5)
        .role(Role::Guide)
        .help("The paths that the rule is learnt from. Each trial is a fresh path besides these")
        .when("source", SIMULATED),
    degree: usize = Setting::whole("Degree", "3", 0.0, 20.0).slider(0.0, 10.0).role(Role::Guide),
    shown: f64 = Setting::percent("Date shown", "0.5", 0.0, 1.0)
        .slider(0.0, 1.0)
        .help("The date of the regression that is drawn, as a share of the maturity")
        .when("source", SIMULATED)
        .when("view", &["fresh"])
        .display_only(),
    table: Vec<Vec<f64>> = Setting::grid("Prices", EIGHT_PATHS)
        .help("A row for each path, and a column for each exercise date")
        .when("source", &["table"]),
    basis: Basis = Setting::choice("Basis").role(Role::Guide).more(),
    source: FittingPaths = Setting::choice("Paths").more(),
    kind: Kind = market::KIND.default("put").more(),
    strike: f64 = market::STRIKE.more(),
    vol: f64 = market::VOL.default("0.2").when("source", SIMULATED).more(),
    maturity: f64 = market::MATURITY.default("1").more(),
    steps: usize = market::STEPS
        .default("50")
        .limits(1.0, 1000.0)
        .log_slider(1.0, 250.0)
        .when("source", SIMULATED)
        .more(),
    rate: f64 = market::RATE.default("0.06"),
    dividend: f64 = market::DIVIDEND.when("source", SIMULATED),
}

pub const SPEC: Spec = Spec {
    id: "longstaff-schwartz",
    title: "Longstaff–Schwartz",
    blurb: "Learn when to exercise early by regression, backward from maturity.",
    trial_name: "trials",
    trials: 100_000,
    presets: &[
        Preset::new("put", "The 36 put", ""),
        Preset::new("eight-paths", "Eight paths", "source=table&spot=1&strike=1.1&maturity=3&degree=2"),
        Preset::new("overfit", "Overfitting", "paths=100&degree=8&view=compare"),
        Preset::new(
            "call",
            "Call with dividends",
            "kind=call&spot=40&dividend=0.1&rate=0.05&maturity=3&steps=36",
        ),
    ],
};
