use crate::labs::prelude::*;
use crate::labs::sampling::notation;

choice!(Mixing { Pick: ("pick", "Pick one"), Average: ("average", "Average them") });

settings! {
    components: String =
        Setting::text("Weights and components", "0.7 exponential(2)\n0.3 exponential(0.5)", 3)
            .help(notation::LAW_HELP),
    method: Mixing = Setting::choice("Method"),
    log: bool = Setting::switch("Log scale", false).help("Shows the tails").display_only(),
}

pub const SPEC: Spec = Spec {
    id: "composition",
    title: "Composition",
    blurb: "Pick a component by its weight, then draw from it alone.",
    trial_name: "draws",
    trials: 100_000,
    presets: &[
        Preset::new("hyperexponential", "Hyperexponential", ""),
        Preset::new("normal-mixture", "Normal mixture", "components=0.4 normal(-2, 0.7)\n0.6 normal(2, 1)"),
        Preset::new(
            "averaging",
            "The averaging mistake",
            "components=0.4 normal(-2, 0.7)\n0.6 normal(2, 1)&method=average",
        ),
        Preset::new("crisis", "Calm and crisis", "components=0.9 normal(0, 1)\n0.1 normal(-1, 3)&log=1"),
    ],
};
