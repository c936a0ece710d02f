//! The controls and presets.

use crate::labs::prelude::*;
use crate::random::inversion::{Fourier, Poisson};

const DISTRIBUTION: &str = "distribution";
const RANGED: &[&str] = &["uniform", "cdf", "density"];
const GAUSSIAN: &[&str] = &["normal", "lognormal"];

const PARAMS: &[Param] = &[
    Param::views(&[("draw", "Draws"), ("map", "One to one"), ("work", "The work")]),
    Param::choice(
        DISTRIBUTION,
        "Law",
        &[
            ("exponential", "Exponential"),
            ("uniform", "Uniform"),
            ("table", "A table"),
            ("geometric", "Geometric"),
            ("poisson", "Poisson"),
            ("normal", "Normal"),
            ("lognormal", "Lognormal"),
            ("cdf", "A typed CDF"),
            ("density", "A typed density"),
            ("mixture", "An atom and a gap"),
            ("fourier", "A characteristic function"),
        ],
    )
    .more(),
    Param::number("lambda", "Rate", "1", 0.0, Poisson::MAX_MEAN)
        .log_slider(0.1, 50.0)
        .symbol("λ")
        .when(DISTRIBUTION, &["exponential", "poisson"]),
    Param::number("p", "Heads", "0.3", 1e-30, 1.0)
        .slider(0.02, 1.0)
        .symbol("p")
        .when(DISTRIBUTION, &["geometric"]),
    Param::number("mu", "Mean", "0", -1e6, 1e6)
        .slider(-3.0, 3.0)
        .symbol("μ")
        .help("For a lognormal, the mean of its logarithm.")
        .when(DISTRIBUTION, GAUSSIAN),
    Param::number("sigma", "Deviation", "1", 1e-6, 1e6)
        .slider(0.1, 2.0)
        .symbol("σ")
        .help("For a lognormal, the deviation of its logarithm.")
        .when(DISTRIBUTION, GAUSSIAN),
    Param::formula("cdf", "CDF", "x^5 (1+x)^3 / 8", &["x"]).symbol("F(x)").when(DISTRIBUTION, &["cdf"]),
    Param::formula("density", "Density", "2 sin(2pi x)^2", &["x"])
        .symbol("f(x)")
        .help("It need not integrate to 1.")
        .when(DISTRIBUTION, &["density"]),
    Param::number("lower", "From", "0", -1e12, 1e12).symbol("l").or_infinite().when(DISTRIBUTION, RANGED),
    Param::number("upper", "To", "1", -1e12, 1e12).symbol("u").or_infinite().when(DISTRIBUTION, RANGED),
    Param::list("values", "Values", "1,2,3,4,5,6,7,8", -1e12, 1e12, 200).when(DISTRIBUTION, &["table"]),
    Param::list("probabilities", "Probabilities", "0.05,0.1,0.15,0.25,0.2,0.1,0.1,0.05", -1e12, 1e12, 200)
        .when(DISTRIBUTION, &["table"]),
    Param::number("atom", "Atom", "0.25", 0.0, 1.0)
        .slider(0.0, 0.9)
        .help("The probability of exactly 1.")
        .when(DISTRIBUTION, &["mixture"]),
    Param::number("gap", "Gap", "1", 0.0, 10.0).slider(0.0, 3.0).when(DISTRIBUTION, &["mixture"]),
    Param::choice("law", "φ of", &[("jumps", "A normal with crashes"), ("gamma", "A sum of 3 exponentials")])
        .when(DISTRIBUTION, &["fourier"]),
    Param::whole("terms", "Terms", "256", 1.0, Fourier::MAX_TERMS as f64)
        .log_slider(2.0, 512.0)
        .symbol("K")
        .when(DISTRIBUTION, &["fourier"]),
    Param::number("level", "Look up", "0.7", 1e-15, 1.0 - 1e-15)
        .slider(0.01, 0.99)
        .symbol("U")
        .role(Role::Guide)
        .help("One value of U, whose image is shown under the figures."),
    Param::switch("mirror", "Use 1 − U in place of U", false)
        .help("It is uniform too, so the law is the same. The exponential becomes −ln U / λ."),
];

const PRESETS: &[Preset] = &[
    Preset::new("exponential", "Exponential", &[]),
    Preset::new("uniform", "Uniform", &[(DISTRIBUTION, "uniform"), ("lower", "2"), ("upper", "5")]),
    Preset::new("table", "Table", &[(DISTRIBUTION, "table")]),
    Preset::new("geometric", "Geometric", &[(DISTRIBUTION, "geometric"), ("mirror", "1")]),
    Preset::new("poisson", "Poisson", &[(DISTRIBUTION, "poisson"), ("lambda", "0.8")]),
    Preset::new("normal", "Normal", &[(DISTRIBUTION, "normal")]),
    Preset::new("lognormal", "Lognormal", &[(DISTRIBUTION, "lognormal"), ("sigma", "0.5")]),
    Preset::new("cdf", "CDF", &[(DISTRIBUTION, "cdf")]),
    Preset::new("density", "Density", &[(DISTRIBUTION, "density")]),
    Preset::new("mixture", "Atom, gap", &[(DISTRIBUTION, "mixture")]),
    Preset::new("fourier", "FFT", &[(DISTRIBUTION, "fourier")]),
];

pub const SPEC: Spec = Spec {
    id: "inverse-transform",
    title: "Inverse transform",
    blurb: "A uniform crosses to the CDF and drops out as a draw from any law.",
    trial_name: "draws",
    trials: 100_000,
    params: &[PARAMS],
    presets: PRESETS,
};
