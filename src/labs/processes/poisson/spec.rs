use crate::labs::prelude::*;

choice!(View {
    Counts: ("counts", "Counts and gaps"),
    Increments: ("increments", "Increments"),
    Survival: ("survival", "Survival")
});
choice!(TimeUnit { Minutes: ("minutes", "Minutes"), Days: ("days", "Days"), Years: ("years", "Years") });

settings! {
    view: View = Setting::views().display_only(),
    lambda: f64 = Setting::number("Rate", "3", 1e-9, 1e9)
        .symbol("λ")
        .log_slider(0.01, 30.0)
        .help("The mean number of arrivals in a unit of time"),
    horizon: f64 = Setting::number("Horizon", "4", 1e-9, 1e9).symbol("T").slider(0.5, 30.0),
    count: u64 = Setting::whole("Chance of", "12", 0.0, 1e7)
        .symbol("k")
        .slider(0.0, 40.0)
        .help("The readout gives the chance of exactly this many arrivals"),
    split: f64 = Setting::percent("Early part", "0.5", 0.001, 0.999)
        .symbol("s/T")
        .slider(0.05, 0.95)
        .role(Role::Guide)
        .help("The share of the horizon that comes before the time s"),
    unit: TimeUnit = Setting::choice("Time in").display_only().more(),
}

pub const SPEC: Spec = Spec {
    id: "poisson",
    title: "Poisson process",
    blurb: "Exponential gaps add up to arrivals that come at a steady rate, and without memory.",
    trial_name: "paths",
    trials: 50_000,
    presets: &[
        Preset::new("queue", "A queue", ""),
        Preset::new("crashes", "Market crashes", "lambda=0.02&horizon=10&count=2&split=0.1&unit=years"),
        Preset::new(
            "default",
            "Time to default",
            "view=survival&lambda=0.08&horizon=25&count=0&split=0.2&unit=years",
        ),
    ],
};
