use super::MOST_VARIABLES;
use crate::labs::prelude::*;

const LAST: f64 = MOST_VARIABLES as f64;

choice!(View {
    Cloud: ("cloud", "Cloud"),
    Factor: ("factor", "Factor"),
    Marginals: ("marginals", "Marginals"),
    Slice: ("slice", "Slice")
});
choice!(Given { Matrix: ("matrix", "A matrix"), Rho: ("rho", "A correlation") });
choice!(Factorisation { Cholesky: ("cholesky", "Cholesky"), Eigen: ("eigen", "Eigen"), Svd: ("svd", "SVD") });

settings! {
    view: View = Setting::views().display_only(),
    given: Given = Setting::choice("Given by"),
    covariance: Vec<Vec<f64>> = Setting::matrix("Covariance", "1,0.8;0.8,1")
        .symbol("Σ")
        .help("Up to 10 × 10: type it, or paste it from a spreadsheet, MATLAB or NumPy")
        .when("given", &["matrix"]),
    rho: f64 = Setting::number("Correlation", "-0.6", -1.0, 1.0)
        .slider(-1.0, 1.0)
        .symbol("ρ")
        .when("given", &["rho"]),
    factor: Factorisation = Setting::choice("Factor").symbol("A"),
    shear: f64 = Setting::percent("Shear applied", "1", 0.0, 1.0)
        .slider(0.0, 1.0)
        .when("view", &["cloud"])
        .display_only(),
    built: f64 = Setting::percent("Entries found", "1", 0.0, 1.0)
        .slider(0.0, 1.0)
        .when("view", &["factor"])
        .when("factor", &["cholesky"])
        .display_only(),
    slice: f64 = Setting::number("Slice at", "1", -4.0, 4.0)
        .slider(-3.0, 3.0)
        .help("In standard deviations from the mean")
        .role(Role::Guide)
        .when("view", &["slice"]),
    mean: Vec<f64> =
        Setting::list("Mean", "", -1e9, 1e9, MOST_VARIABLES).symbol("μ").help("Empty for zeros").more(),
    across: usize = Setting::whole("Variable across", "1", 1.0, LAST).more(),
    up: usize = Setting::whole("Variable up", "2", 1.0, LAST).more(),
    transposed: bool =
        Setting::switch("Transpose the factor", false).help("The mistake of using Aᵀ Z").more(),
}

pub const SPEC: Spec = Spec {
    id: "multivariate-normal",
    title: "Multivariate normal",
    blurb: "Shear a round cloud of independent normals into any covariance.",
    trial_name: "vectors",
    trials: 100_000,
    presets: &[
        Preset::new("two", "2 × 2", ""),
        Preset::new("correlation", "Slide ρ", "given=rho"),
        Preset::new("three", "3 × 3", "covariance=1,0.5,0.5;0.5,2,0.3;0.5,0.3,1.5&view=factor"),
        Preset::new("transposed", "Transposed", "transposed=1"),
        Preset::new("singular", "Singular", "covariance=1,1;1,1"),
        Preset::new("impossible", "Impossible", "covariance=1,0.7,0.3;0.7,1,-0.5;0.3,-0.5,1&view=factor"),
    ],
};
