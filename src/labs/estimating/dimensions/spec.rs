use crate::labs::prelude::*;

choice!(Combination {
    Product: ("product", "Product of the h(xᵢ)"),
    Average: ("average", "Average of the h(xᵢ)")
});
choice!(GridRule {
    Midpoint: ("midpoint", "Midpoint (order 2)"),
    Gauss: ("gauss", "Two-point Gauss (order 4)")
});

settings! {
    dimension: usize = Setting::whole("Dimension", "10", 1.0, 1000.0).slider(1.0, 30.0).symbol("d"),
    h: Formula = Setting::formula("Each axis", "pi/2 sin(pi x)", &["x"]).symbol("h(x)").help(
    "A function on [0, 1]. It is scaled to have integral 1, so the exact answer is 1 in every dimension.",
),
    combine: Combination = Setting::choice("Integrand"),
    rule: GridRule = Setting::choice("Grid rule").role(Role::Contrast),
}

pub const SPEC: Spec = Spec {
    id: "dimensions",
    title: "Many dimensions",
    blurb: "A grid wins on a line and is hopeless in twenty dimensions. Random points keep their pace.",
    trial_name: "points",
    trials: 100_000,
    presets: &[
        Preset::new("ten", "Ten dimensions", ""),
        Preset::new("one", "One", "dimension=1"),
        Preset::new("four", "Four: a tie in slope", "dimension=4"),
        Preset::new("twenty", "Twenty", "dimension=20"),
        Preset::new("year", "252 trading days", "dimension=252&combine=average&trials=20000"),
        Preset::new("needle", "Both fail", "dimension=100&trials=20000"),
    ],
};
