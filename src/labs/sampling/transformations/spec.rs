use super::NAMES;
use crate::labs::prelude::*;
use crate::labs::sampling::notation;

settings! {
    inputs: String =
        Setting::text("Inputs Y1, Y2, …", "exponential(1)\nexponential(1)", 2).help(notation::LAW_HELP),
    g: Formula = Setting::formula("Function", "Y1 + Y2", &NAMES).symbol("g"),
    rho: f64 = Setting::number("Dependence", "0", -1.0, 1.0)
        .slider(-1.0, 1.0)
        .symbol("ρ")
        .help("The correlation of the normals behind each pair of inputs"),
}

pub const SPEC: Spec = Spec {
    id: "transformations",
    title: "Transformations",
    blurb: "Build a new law as a function of laws that you can already draw.",
    trial_name: "draws",
    trials: 100_000,
    presets: &[
        Preset::new("sum", "Sum of exponentials", ""),
        Preset::new("chi-square", "Chi-square", "inputs=3 × normal(0, 1)&g=Y1^2 + Y2^2 + Y3^2"),
        Preset::new("student", "Student’s t", "inputs=normal(0, 1)\nchisquare(5)&g=Y1 / sqrt(Y2/5)"),
        Preset::new("beta", "Beta from gammas", "inputs=gamma(4, 1)\ngamma(3, 1)&g=Y1 / (Y1 + Y2)"),
        Preset::new("normal", "μ + σZ", "inputs=normal(0, 1)&g=5 + 2 Y1"),
        Preset::new("lognormal", "Lognormal", "inputs=normal(0, 1)&g=exp(0.5 Y1)"),
        Preset::new("dependent", "Dependent inputs", "inputs=2 × normal(0, 1)&rho=0.8"),
    ],
};
