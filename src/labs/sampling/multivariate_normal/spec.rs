//! The lab's parameters and presets.

use super::MOST_VARIABLES;
use crate::labs::prelude::*;

const VIEWS: &[(&str, &str)] =
    &[("cloud", "Cloud"), ("factor", "Factor"), ("marginals", "Marginals"), ("slice", "Slice")];
const LAST: f64 = MOST_VARIABLES as f64;

pub const SPEC: Spec = Spec {
    id: "multivariate-normal",
    title: "Multivariate normal",
    blurb: "Shear a round cloud of independent normals into any covariance.",
    trial_name: "vectors",
    trials: 100_000,
    params: &[&[
        Param::views(VIEWS).display_only(),
        Param::choice("given", "Given by", &[("matrix", "A matrix"), ("rho", "A correlation")]),
        Param::matrix("covariance", "Covariance", "1,0.8;0.8,1")
            .symbol("Σ")
            .help("Up to 10 × 10: type it, or paste it from a spreadsheet, MATLAB or NumPy")
            .when("given", &["matrix"]),
        Param::number("rho", "Correlation", "-0.6", -1.0, 1.0)
            .slider(-1.0, 1.0)
            .symbol("ρ")
            .when("given", &["rho"]),
        Param::choice("factor", "Factor", &[("cholesky", "Cholesky"), ("eigen", "Eigen"), ("svd", "SVD")])
            .symbol("A"),
        Param::percent("shear", "Shear applied", "1", 0.0, 1.0)
            .slider(0.0, 1.0)
            .when("view", &["cloud"])
            .display_only(),
        Param::percent("built", "Entries found", "1", 0.0, 1.0)
            .slider(0.0, 1.0)
            .when("view", &["factor"])
            .when("factor", &["cholesky"])
            .display_only(),
        Param::number("slice", "Slice at", "1", -4.0, 4.0)
            .slider(-3.0, 3.0)
            .help("In standard deviations from the mean")
            .role(Role::Guide)
            .when("view", &["slice"]),
        Param::list("mean", "Mean", "", -1e9, 1e9, MOST_VARIABLES).symbol("μ").help("Empty for zeros").more(),
        Param::whole("across", "Variable across", "1", 1.0, LAST).more(),
        Param::whole("up", "Variable up", "2", 1.0, LAST).more(),
        Param::switch("transposed", "Transpose the factor", false).help("The mistake of using Aᵀ Z").more(),
    ]],
    presets: &[
        Preset::new("two", "2 × 2", &[]),
        Preset::new("correlation", "Slide ρ", &[("given", "rho")]),
        Preset::new(
            "three",
            "3 × 3",
            &[("covariance", "1,0.5,0.5;0.5,2,0.3;0.5,0.3,1.5"), ("view", "factor")],
        ),
        Preset::new("transposed", "Transposed", &[("transposed", "1")]),
        Preset::new("singular", "Singular", &[("covariance", "1,1;1,1")]),
        Preset::new(
            "impossible",
            "Impossible",
            &[("covariance", "1,0.7,0.3;0.7,1,-0.5;0.3,-0.5,1"), ("view", "factor")],
        ),
    ],
};
