use crate::labs::prelude::*;
use crate::random::samplers::normal_methods::NormalMethod;

choice!(View {
    Compare: ("compare", "Side by side"),
    Tails: ("tails", "Tails"),
    Error: ("error", "Approximation error")
});
options!(NormalMethod {
    Inversion: ("inversion", "Numerical inversion"),
    Rational: ("rational", "Rational approximation"),
    BoxMuller: ("box-muller", "Box–Muller"),
    Polar: ("polar", "Polar"),
    Rejection: ("rejection", "Rejection"),
    Ziggurat: ("ziggurat", "Ziggurat"),
    Twelve: ("twelve", "Sum of twelve")
});

settings! {
    view: View = Setting::views().display_only(),
    method: NormalMethod = Setting::choice("Follow").display_only(),
}

pub const SPEC: Spec = Spec {
    id: "normal-methods",
    title: "Normal methods",
    blurb: "Seven ways to a normal: which are exact, which are cheap, and which is fastest on this device.",
    trial_name: "pairs",
    trials: 200_000,
    presets: &[
        Preset::new("side-by-side", "Side by side", ""),
        Preset::new("rational", "A formula", "method=rational&view=error"),
        Preset::new("light-tails", "Light tails", "method=twelve&view=tails"),
    ],
};
