//! The controls and presets.

use crate::labs::prelude::*;

const XY: &[&str] = &["x", "y"];
const CURVE: &[&str] = &["curve"];
const PLANE: &[&str] = &["expectation", "area"];

const PARAMS: &[Param] = &[
    Param::views(&[("estimate", "The estimate"), ("error", "Its error")]).display_only(),
    Param::choice(
        "problem",
        "Find",
        &[("curve", "An integral"), ("expectation", "E g(X, Y)"), ("area", "An area")],
    )
    .more(),
    Param::formula("g", "Integrand", "x^2 + x", &["x"]).symbol("g(x)").when("problem", CURVE),
    Param::formula("g_xy", "Function", "x y", XY).symbol("g(x,y)").when("problem", &["expectation"]),
    Param::formula("density", "Density", "8x y", XY).symbol("f(x,y)").when("problem", &["expectation"]),
    Param::formula("region", "Region", "y < x", XY)
        .help("A condition on x and y, such as x^2 + y^2 < 1 and y > 0. Only the part inside the box counts.")
        .role(Role::Guide)
        .when("problem", PLANE),
    Param::number("lower", "From", "1", -1e9, 1e9).symbol("a").or_infinite(),
    Param::number("upper", "To", "3", -1e9, 1e9).symbol("b").or_infinite(),
    Param::number("y_lower", "y from", "0", -1e9, 1e9).symbol("c").when("problem", PLANE).more(),
    Param::number("y_upper", "y to", "1", -1e9, 1e9).symbol("d").when("problem", PLANE).more(),
    Param::whole("batch", "Batch size", "100", 2.0, 100_000.0).log_slider(2.0, 1000.0).help(
        "The run is cut into batches of this many points, and each batch gives a 95% interval of its own.",
    ),
];

const PRESETS: &[Preset] = &[
    Preset::new("polynomial", "x² + x", &[]),
    Preset::new("unit", "No antiderivative", &[("g", "e^(-x^2)"), ("lower", "0"), ("upper", "1")]),
    Preset::new("expectation", "E g(X, Y)", &[("problem", "expectation"), ("lower", "0"), ("upper", "1")]),
    Preset::new(
        "darts",
        "π by darts",
        &[
            ("problem", "area"),
            ("region", "x^2 + y^2 < 1"),
            ("lower", "-1"),
            ("upper", "1"),
            ("y_lower", "-1"),
        ],
    ),
    Preset::new(
        "infinite-variance",
        "Infinite variance",
        &[("g", "x^(-3/4)"), ("lower", "0"), ("upper", "1")],
    ),
];

pub const SPEC: Spec = Spec {
    id: "integration",
    title: "Integration",
    blurb: "An integral is an average, and an average comes with its own error bar.",
    trial_name: "points",
    trials: 100_000,
    params: &[PARAMS],
    presets: PRESETS,
};
