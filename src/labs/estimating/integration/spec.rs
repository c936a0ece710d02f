use crate::labs::prelude::*;

const XY: &[&str] = &["x", "y"];
const CURVE: &[&str] = &["curve"];
const PLANE: &[&str] = &["expectation", "area"];

choice!(View { Estimate: ("estimate", "The estimate"), Error: ("error", "Its error") });
choice!(Goal {
    Curve: ("curve", "An integral"),
    Expectation: ("expectation", "E g(X, Y)"),
    Area: ("area", "An area")
});

settings! {
    view: View = Setting::views().display_only(),
    problem: Goal = Setting::choice("Find").more(),
    g: Formula = Setting::formula("Integrand", "x^2 + x", &["x"]).symbol("g(x)").when("problem", CURVE),
    g_xy: Formula =
        Setting::formula("Function", "x y", XY).symbol("g(x,y)").when("problem", &["expectation"]),
    density: Formula =
        Setting::formula("Density", "8x y", XY).symbol("f(x,y)").when("problem", &["expectation"]),
    region: Formula = Setting::formula("Region", "y < x", XY)
    .help("A condition on x and y, such as x^2 + y^2 < 1 and y > 0. Only the part inside the box counts.")
    .role(Role::Guide)
    .when("problem", PLANE),
    lower: f64 = Setting::number("From", "1", -1e9, 1e9).symbol("a").or_infinite(),
    upper: f64 = Setting::number("To", "3", -1e9, 1e9).symbol("b").or_infinite(),
    y_lower: f64 = Setting::number("y from", "0", -1e9, 1e9).symbol("c").when("problem", PLANE).more(),
    y_upper: f64 = Setting::number("y to", "1", -1e9, 1e9).symbol("d").when("problem", PLANE).more(),
    batch: usize = Setting::whole("Batch size", "100", 2.0, 100_000.0).log_slider(2.0, 1000.0).help(
    "The run is cut into batches of this many points, and each batch gives a 95% interval of its own.",
),
}

pub const SPEC: Spec = Spec {
    id: "integration",
    title: "Integration",
    blurb: "An integral is an average, and an average comes with its own error bar.",
    trial_name: "points",
    trials: 100_000,
    presets: &[
        Preset::new("polynomial", "x² + x", ""),
        Preset::new("unit", "No antiderivative", "g=e^(-x^2)&lower=0&upper=1"),
        Preset::new("expectation", "E g(X, Y)", "problem=expectation&lower=0&upper=1"),
        Preset::new("darts", "π by darts", "problem=area&region=x^2 + y^2 < 1&lower=-1&upper=1&y_lower=-1"),
        Preset::new("infinite-variance", "Infinite variance", "g=x^(-3/4)&lower=0&upper=1"),
    ],
};
