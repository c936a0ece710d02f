use crate::labs::prelude::*;
use crate::random::congruential::MAX_MODULUS;

choice!(View {
    Triples: ("triples", "Triples"),
    Pairs: ("pairs", "Pairs"),
    Sequence: ("sequence", "Period and seed"),
    Duties: ("duties", "Six duties")
});

settings! {
    view: View = Setting::views(),
    multiplier: u64 =
        Setting::whole("Multiplier", "65539", 0.0, MAX_MODULUS).symbol("a").role(Role::Contrast),
    increment: u64 = Setting::whole("Increment", "0", 0.0, MAX_MODULUS).symbol("c").role(Role::Contrast),
    modulus: u64 = Setting::whole("Modulus", "2147483648", 2.0, MAX_MODULUS)
        .symbol("m")
        .role(Role::Contrast)
        .help("Up to 2^48. You can type 2^31 or 2^31-1."),
    turn: f64 = Setting::number("Turn", "-35.6", -360.0, 360.0)
        .slider(-180.0, 180.0)
        .unit("°")
        .when("view", &["triples"])
        .display_only(),
    tilt: f64 = Setting::number("Tilt", "20", -90.0, 90.0)
        .slider(-90.0, 90.0)
        .unit("°")
        .when("view", &["triples"])
        .display_only()
        .more(),
    zoom: f64 = Setting::number("Zoom", "1", 1.0, 1e6)
        .log_slider(1.0, 1e4)
        .unit("×")
        .when("view", &["pairs"])
        .help("Stretches the strip at the left edge of the square."),
}

pub const SPEC: Spec = Spec {
    id: "generators",
    title: "Generators",
    blurb: "Arithmetic that passes for chance, and the famous generator whose triples lie on fifteen planes.",
    trial_name: "numbers",
    trials: 150_000,
    presets: &[
        Preset::new("randu", "RANDU", ""),
        Preset::new(
            "tiny",
            "Sixteen states",
            "multiplier=5&increment=3&modulus=16&view=sequence&trials=1000",
        ),
        Preset::new("lattice", "A lattice", "multiplier=65&increment=1&modulus=2048&view=pairs&trials=2048"),
        Preset::new(
            "minimal",
            "16807, magnified",
            "multiplier=16807&modulus=2147483647&view=pairs&zoom=2000&trials=2000000",
        ),
        Preset::new(
            "drand48",
            "48 bits",
            "multiplier=25214903917&increment=11&modulus=281474976710656&view=duties",
        ),
    ],
};
