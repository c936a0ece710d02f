use crate::labs::{models, prelude::*};

/// A call far from the Feller condition, with these further keys.
macro_rules! far_from_feller {
    ($($more:expr),*) => {
        &[
            ("spot", "100"), ("strike", "100"), ("rate", "0"), ("v0", "0.04"), ("theta", "0.04"),
            ("kappa", "0.5"), ("xi", "1"), ("rho", "-0.9"), $($more),*
        ]
    };
}

pub const SPEC: Spec = Spec {
    id: "heston",
    title: "Heston's model",
    blurb: "Let the variance wander, and meet skewed returns, the smile, and biased steps.",
    trial_name: "paths",
    trials: 50_000,
    params: &[&[
        Param::views(&[("paths", "Paths"), ("smile", "Skew and smile"), ("bias", "Bias of the schemes")]),
        models::XI.default("0.5").role(Role::Guide),
        models::RHO,
        models::SCHEME,
        market::STEPS.default("52").label("Steps"),
        models::KAPPA.more(),
        models::THETA.more(),
        models::V0.more(),
        market::KIND.more(),
        market::SPOT.more(),
        market::STRIKE.more(),
        market::MATURITY.default("1").more(),
        market::RATE,
        market::DIVIDEND,
    ]],
    presets: &[
        Preset::new("stock", "A stock", &[]),
        Preset::new("skew", "Skew", &[("view", "smile")]),
        Preset::new("smile", "Smile", &[("view", "smile"), ("rho", "0"), ("xi", "1")]),
        Preset::new("feller", "Feller fails", far_from_feller!()),
        Preset::new("absorb", "Absorbed at 0", far_from_feller!(("scheme", "absorb"))),
        Preset::new(
            "bias",
            "Three schemes",
            far_from_feller!(("view", "bias"), ("scheme", "full-truncation")),
        ),
    ],
};
