use super::characteristic::Characteristic;
use crate::labs::prelude::*;
use crate::random::inversion::{Fourier, Poisson};

const RANGED: &[&str] = &["uniform", "cdf", "density"];
const GAUSSIAN: &[&str] = &["normal", "lognormal"];

choice!(View { Draw: ("draw", "Draws"), Map: ("map", "One to one"), Work: ("work", "The work") });
choice!(Family {
    Exponential: ("exponential", "Exponential"),
    Uniform: ("uniform", "Uniform"),
    Table: ("table", "A table"),
    Geometric: ("geometric", "Geometric"),
    Poisson: ("poisson", "Poisson"),
    Normal: ("normal", "Normal"),
    Lognormal: ("lognormal", "Lognormal"),
    Cdf: ("cdf", "A typed CDF"),
    Density: ("density", "A typed density"),
    Mixture: ("mixture", "An atom and a gap"),
    Fourier: ("fourier", "A characteristic function")
});
options!(Characteristic {
    Jumps: ("jumps", "A normal with crashes"),
    Gamma: ("gamma", "A sum of 3 exponentials")
});

settings! {
    view: View = Setting::views(),
    distribution: Family = Setting::choice("Law").more(),
    lambda: f64 = Setting::number("Rate", "1", 0.0, Poisson::MAX_MEAN)
        .log_slider(0.1, 50.0)
        .symbol("λ")
        .when("distribution", &["exponential", "poisson"]),
    p: f64 = Setting::number("Heads", "0.3", 1e-30, 1.0)
        .slider(0.02, 1.0)
        .symbol("p")
        .when("distribution", &["geometric"]),
    mu: f64 = Setting::number("Mean", "0", -1e6, 1e6)
        .slider(-3.0, 3.0)
        .symbol("μ")
        .help("For a lognormal, the mean of its logarithm.")
        .when("distribution", GAUSSIAN),
    sigma: f64 = Setting::number("Deviation", "1", 1e-6, 1e6)
        .slider(0.1, 2.0)
        .symbol("σ")
        .help("For a lognormal, the deviation of its logarithm.")
        .when("distribution", GAUSSIAN),
    cdf: Formula =
        Setting::formula("CDF", "x^5 (1+x)^3 / 8", &["x"]).symbol("F(x)").when("distribution", &["cdf"]),
    density: Formula = Setting::formula("Density", "2 sin(2pi x)^2", &["x"])
        .symbol("f(x)")
        .help("It need not integrate to 1.")
        .when("distribution", &["density"]),
    lower: f64 =
        Setting::number("From", "0", -1e12, 1e12).symbol("l").or_infinite().when("distribution", RANGED),
    upper: f64 =
        Setting::number("To", "1", -1e12, 1e12).symbol("u").or_infinite().when("distribution", RANGED),
    values: Vec<f64> =
        Setting::list("Values", "1,2,3,4,5,6,7,8", -1e12, 1e12, 200).when("distribution", &["table"]),
    probabilities: Vec<f64> =
        Setting::list("Probabilities", "0.05,0.1,0.15,0.25,0.2,0.1,0.1,0.05", -1e12, 1e12, 200)
            .when("distribution", &["table"]),
    atom: f64 = Setting::number("Atom", "0.25", 0.0, 1.0)
        .slider(0.0, 0.9)
        .help("The probability of exactly 1.")
        .when("distribution", &["mixture"]),
    gap: f64 = Setting::number("Gap", "1", 0.0, 10.0).slider(0.0, 3.0).when("distribution", &["mixture"]),
    law: Characteristic = Setting::choice("φ of").when("distribution", &["fourier"]),
    terms: usize = Setting::whole("Terms", "256", 1.0, Fourier::MAX_TERMS as f64)
        .log_slider(2.0, 512.0)
        .symbol("K")
        .when("distribution", &["fourier"]),
    level: f64 = Setting::number("Look up", "0.7", 1e-15, 1.0 - 1e-15)
        .slider(0.01, 0.99)
        .symbol("U")
        .role(Role::Guide)
        .help("One value of U, whose image is shown under the figures."),
    mirror: bool = Setting::switch("Use 1 − U in place of U", false)
        .help("It is uniform too, so the law is the same. The exponential becomes −ln U / λ."),
}

pub const SPEC: Spec = Spec {
    id: "inverse-transform",
    title: "Inverse transform",
    blurb: "A uniform crosses to the CDF and drops out as a draw from any law.",
    trial_name: "draws",
    trials: 100_000,
    presets: &[
        Preset::new("exponential", "Exponential", ""),
        Preset::new("uniform", "Uniform", "distribution=uniform&lower=2&upper=5"),
        Preset::new("table", "Table", "distribution=table"),
        Preset::new("geometric", "Geometric", "distribution=geometric&mirror=1"),
        Preset::new("poisson", "Poisson", "distribution=poisson&lambda=0.8"),
        Preset::new("normal", "Normal", "distribution=normal"),
        Preset::new("lognormal", "Lognormal", "distribution=lognormal&sigma=0.5"),
        Preset::new("cdf", "CDF", "distribution=cdf"),
        Preset::new("density", "Density", "distribution=density"),
        Preset::new("mixture", "Atom, gap", "distribution=mixture"),
        Preset::new("fourier", "FFT", "distribution=fourier"),
    ],
};
