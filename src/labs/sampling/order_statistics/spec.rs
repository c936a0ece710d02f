use crate::labs::prelude::*;
use crate::labs::sampling::notation;
use crate::random::samplers::order_statistic::Route;

options!(Route {
    SortDraws: ("sort-draws", "Sort draws"),
    SortUniforms: ("sort-uniforms", "Sort uniforms"),
    Beta: ("beta", "One beta")
});

settings! {
    method: Route = Setting::choice("Route").display_only(),
    rank: usize =
        Setting::whole("Rank", "3", 1.0, 1000.0).slider(1.0, 30.0).symbol("i").help("1 is the smallest"),
    size: usize = Setting::whole("Out of", "9", 1.0, 1000.0).log_slider(1.0, 300.0).symbol("n"),
    law: String = Setting::text("Distribution", "normal(0, 1)", 1).help(notation::LAW_HELP),
}

pub const SPEC: Spec = Spec {
    id: "order-statistics",
    title: "Order statistics",
    blurb: "The i-th smallest of n draws, without making the n draws.",
    trial_name: "samples",
    trials: 30_000,
    presets: &[
        Preset::new("sort-draws", "Sort draws", ""),
        Preset::new("sort-uniforms", "Sort uniforms", "method=sort-uniforms"),
        Preset::new("beta", "One beta", "method=beta"),
        Preset::new("first-default", "First of 20 defaults", "law=exponential(0.02)&rank=1&size=20"),
        Preset::new("best-day", "Best of 250 days", "method=beta&rank=250&size=250&trials=10000"),
    ],
};
