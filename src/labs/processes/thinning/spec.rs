use crate::labs::prelude::*;

settings! {
    intensity: Formula = Setting::formula("Intensity", "5 + 4sin(t)", &["t"]).symbol("λ(t)"),
    bound: f64 = Setting::number("Bound", "9", 1e-9, 1e9).symbol("λ*").slider(1.0, 30.0).role(Role::Guide),
    horizon: f64 = Setting::number("Horizon", "10", 1e-9, 1e9).symbol("T").slider(1.0, 30.0),
    from: f64 = Setting::percent("Count from", "0.3", 0.0, 1.0)
        .symbol("a/T")
        .slider(0.0, 1.0)
        .role(Role::Second)
        .help("One end of the interval, as a share of the horizon"),
    to: f64 = Setting::percent("Count to", "0.6", 0.0, 1.0)
        .symbol("b/T")
        .slider(0.0, 1.0)
        .role(Role::Second)
        .help("The other end of the interval, as a share of the horizon"),
}

pub const SPEC: Spec = Spec {
    id: "thinning",
    title: "Thinning",
    blurb: "Make too many arrivals, then drop some: a Poisson process whose rate changes with time.",
    trial_name: "paths",
    trials: 20_000,
    presets: &[
        Preset::new("waves", "Waves", ""),
        Preset::new(
            "trading-day",
            "Trading day",
            "intensity=4 + 1.5(t - 3.25)^2&bound=20&horizon=6.5&from=0&to=0.2",
        ),
        Preset::new("news", "News", "intensity=1 + if(t > 3, 24e^(-2(t - 3)), 0)&bound=25&from=0.3&to=0.4"),
        Preset::new("too-low", "Too low", "bound=6&from=0&to=0.3"),
    ],
};
