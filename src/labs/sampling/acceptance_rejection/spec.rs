use crate::labs::prelude::*;

pub const MAX_A: f64 = 1e6;

choice!(ProposalFamily {
    Uniform: ("uniform", "Uniform on the range"),
    Exponential: ("exponential", "Exponential"),
    Normal: ("normal", "Normal"),
    Cauchy: ("cauchy", "Cauchy")
});

settings! {
    target: Formula = Setting::formula("Target", "60 x^3 (1-x)^2", &["x"])
        .symbol("f(x)")
        .help("A density, or any multiple of one"),
    proposal: ProposalFamily = Setting::choice("Proposal").symbol("g").role(Role::Guide),
    a: f64 = Setting::number("Constant", "3", 0.01, MAX_A).symbol("a").slider(1.0, 6.0).role(Role::Guide),
    scale: f64 = Setting::number("Scale of g", "1", 1e-6, 1e6)
        .slider(0.2, 4.0)
        .role(Role::Guide)
        .when("proposal", &["exponential", "normal", "cauchy"]),
    centre: f64 = Setting::number("Centre of g", "0", -1e9, 1e9)
        .slider(-3.0, 3.0)
        .role(Role::Guide)
        .when("proposal", &["normal", "cauchy"])
        .more(),
    lower: f64 = Setting::number("Lower end", "0", -1e9, 1e9).or_infinite().help("A number, or -inf").more(),
    upper: f64 = Setting::number("Upper end", "1", -1e9, 1e9).or_infinite().help("A number, or inf").more(),
    random_sign: bool =
        Setting::switch("Random sign", false).help("Sample |X|, then toss a coin for its sign").more(),
}

pub const SPEC: Spec = Spec {
    id: "acceptance-rejection",
    title: "Acceptance–rejection",
    blurb: "Throw darts under an easy curve and keep those that land under the hard one.",
    trial_name: "darts",
    trials: 100_000,
    presets: &[
        Preset::new("beta", "Beta(4, 3)", ""),
        Preset::new("tightest", "Tightest envelope", "a=2.0736"),
        Preset::new(
            "normal",
            "Normal from exponential",
            "target=sqrt(2/pi) exp(-x^2/2)&upper=inf&proposal=exponential&a=1.3154893&random_sign=1",
        ),
        Preset::new("too-low", "Envelope too low", "target=42 x (1-x)^5&a=1"),
        Preset::new(
            "light-tails",
            "Tails too light",
            "target=1/(pi (1+x^2))&lower=-inf&upper=inf&proposal=normal&scale=1.5&a=1.6",
        ),
    ],
};
