use crate::labs::{models, prelude::*};
use crate::process::model::heston::Scheme;

/// A call far from the Feller condition, with these further keys.
macro_rules! far_from_feller {
    ($more:literal) => {
        concat!("spot=100&strike=100&rate=0&v0=0.04&theta=0.04&kappa=0.5&xi=1&rho=-0.9", $more)
    };
}

choice!(View {
    Paths: ("paths", "Paths"),
    Smile: ("smile", "Skew and smile"),
    Bias: ("bias", "Bias of the schemes")
});

settings! {
    view: View = Setting::views(),
    xi: f64 = models::XI.default("0.5").role(Role::Guide),
    rho: f64 = models::RHO,
    scheme: Scheme = models::SCHEME,
    steps: usize = market::STEPS.default("52").label("Steps"),
    kappa: f64 = models::KAPPA.more(),
    theta: f64 = models::THETA.more(),
    v0: f64 = models::V0.more(),
    kind: Kind = market::KIND.more(),
    spot: f64 = market::SPOT.more(),
    strike: f64 = market::STRIKE.more(),
    maturity: f64 = market::MATURITY.default("1").more(),
    rate: f64 = market::RATE,
    dividend: f64 = market::DIVIDEND,
}

pub const SPEC: Spec = Spec {
    id: "heston",
    title: "Heston's model",
    blurb: "Let the variance wander, and meet skewed returns, the smile, and biased steps.",
    trial_name: "paths",
    trials: 50_000,
    presets: &[
        Preset::new("stock", "A stock", ""),
        Preset::new("skew", "Skew", "view=smile"),
        Preset::new("smile", "Smile", "view=smile&rho=0&xi=1"),
        Preset::new("feller", "Feller fails", far_from_feller!("")),
        Preset::new("absorb", "Absorbed at 0", far_from_feller!("&scheme=absorb")),
        Preset::new("bias", "Three schemes", far_from_feller!("&view=bias&scheme=full-truncation")),
    ],
};
