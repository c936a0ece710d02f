use crate::labs::prelude::*;

pub const MAX_A: f64 = 1e6;

const PROPOSALS: &[(&str, &str)] = &[
    ("uniform", "Uniform on the range"),
    ("exponential", "Exponential"),
    ("normal", "Normal"),
    ("cauchy", "Cauchy"),
];

pub const SPEC: Spec = Spec {
    id: "acceptance-rejection",
    title: "Acceptance–rejection",
    blurb: "Throw darts under an easy curve and keep those that land under the hard one.",
    trial_name: "darts",
    trials: 100_000,
    params: &[&[
        Param::formula("target", "Target", "60 x^3 (1-x)^2", &["x"])
            .symbol("f(x)")
            .help("A density, or any multiple of one"),
        Param::choice("proposal", "Proposal", PROPOSALS).symbol("g").role(Role::Guide),
        Param::number("a", "Constant", "3", 0.01, MAX_A).symbol("a").slider(1.0, 6.0).role(Role::Guide),
        Param::number("scale", "Scale of g", "1", 1e-6, 1e6)
            .slider(0.2, 4.0)
            .role(Role::Guide)
            .when("proposal", &["exponential", "normal", "cauchy"]),
        Param::number("centre", "Centre of g", "0", -1e9, 1e9)
            .slider(-3.0, 3.0)
            .role(Role::Guide)
            .when("proposal", &["normal", "cauchy"])
            .more(),
        Param::number("lower", "Lower end", "0", -1e9, 1e9).or_infinite().help("A number, or -inf").more(),
        Param::number("upper", "Upper end", "1", -1e9, 1e9).or_infinite().help("A number, or inf").more(),
        Param::switch("random_sign", "Random sign", false)
            .help("Sample |X|, then toss a coin for its sign")
            .more(),
    ]],
    presets: &[
        Preset::new("beta", "Beta(4, 3)", &[]),
        Preset::new("tightest", "Tightest envelope", &[("a", "2.0736")]),
        Preset::new(
            "normal",
            "Normal from exponential",
            &[
                ("target", "sqrt(2/pi) exp(-x^2/2)"),
                ("upper", "inf"),
                ("proposal", "exponential"),
                ("a", "1.3154893"),
                ("random_sign", "1"),
            ],
        ),
        Preset::new("too-low", "Envelope too low", &[("target", "42 x (1-x)^5"), ("a", "1")]),
        Preset::new(
            "light-tails",
            "Tails too light",
            &[
                ("target", "1/(pi (1+x^2))"),
                ("lower", "-inf"),
                ("upper", "inf"),
                ("proposal", "normal"),
                ("scale", "1.5"),
                ("a", "1.6"),
            ],
        ),
    ],
};
