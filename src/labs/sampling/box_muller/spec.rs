use crate::labs::prelude::*;

choice!(Transform { BoxMuller: ("box-muller", "Box–Muller"), Polar: ("polar", "Polar (Marsaglia)") });

settings! {
    method: Transform = Setting::choice("Method"),
    grid: usize = Setting::whole("Grid cells", "6", 1.0, 40.0)
        .slider(2.0, 16.0)
        .help("Along each side")
        .display_only(),
    reuse: bool = Setting::switch("Reuse U₁", false)
        .help("The mistake of setting U₂ = U₁")
        .when("method", &["box-muller"])
        .more(),
}

pub const SPEC: Spec = Spec {
    id: "box-muller",
    title: "Box–Muller",
    blurb: "Wrap the unit square round the origin, and two uniforms become two normals.",
    trial_name: "pairs",
    trials: 100_000,
    presets: &[
        Preset::new("box-muller", "Box–Muller", ""),
        Preset::new("polar", "Polar method", "method=polar"),
        Preset::new("reused", "One uniform used twice", "reuse=1"),
    ],
};
