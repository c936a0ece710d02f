use super::PRICE;
use crate::labs::models::{self, ModelName, ModelSettings};
use crate::labs::prelude::*;

choice!(View {
    Pnl: ("pnl", "P&L"),
    Overlay: ("overlay", "Overlay"),
    Path: ("path", "One path"),
    Gamma: ("gamma", "Dollar gamma"),
    Final: ("final", "Final price"),
    Frequency: ("frequency", "Frequency")
});
choice!(HedgeAt { Implied: ("implied", "Implied volatility"), True: ("true", "True volatility") });

settings! {
    view: View = Setting::views(),
    vol: f64 = models::VOL
        .label("True vol")
        .slider(0.05, 0.6)
        .role(PRICE)
        .help("The volatility with which the stock moves. Jumps add to it"),
    implied_vol: f64 = market::IMPLIED_VOL,
    steps: usize = market::STEPS
        .label("Rebalances")
        .default("126")
        .limits(1.0, 10_000.0)
        .log_slider(1.0, 1000.0)
        .help("126 in half a year is once a trading day"),
    compare: Vec<f64> = Setting::list("Compare with", "0.2,0.3,0.4", 0.0, 3.0, 4)
        .help("Up to four implied volatilities, hedged on the same paths")
        .when("view", &["overlay"]),
    moment: f64 = Setting::percent("Date", "0.5", 0.0, 1.0)
        .slider(0.0, 1.0)
        .help("The share of the option's life that has passed. The nearest rebalance is narrated")
        .when("view", &["path"])
        .display_only(),
    cost: f64 = market::COST,
    model: ModelName = models::MODEL,
    hedge_at: HedgeAt = Setting::choice("Hedge at")
    .help("The volatility in the delta. Under other models the true one is that of the log return to expiry")
    .more(),
    models: ModelSettings,
    substeps: usize = models::SUBSTEPS,
    kind: Kind = market::KIND.more(),
    spot: f64 = market::SPOT.default("100").more(),
    strike: f64 = market::STRIKE.default("100").more(),
    maturity: f64 = market::MATURITY.default("0.5").more(),
    rate: f64 = market::RATE.default("0.01"),
    dividend: f64 = market::DIVIDEND.default("0.01"),
    drift: f64 = market::DRIFT.default("0").more(),
}

pub const SPEC: Spec = Spec {
    id: "hedging",
    title: "Hedging P&L",
    blurb: "Sell an option at one volatility, hedge it while the stock moves with another, and count what is left.",
    trial_name: "paths",
    trials: 100_000,
    presets: &[
        Preset::new("implied-20", "Sold at 20%", ""),
        Preset::new("implied-40", "At 40%", "implied_vol=0.4"),
        Preset::new("implied-30", "At 30%", "implied_vol=0.3"),
        Preset::new("true-vol", "Hedge at true vol", "implied_vol=0.4&hedge_at=true"),
        Preset::new("costs", "Costs", "implied_vol=0.3&cost=0.002&view=frequency&trials=20000"),
        Preset::new(
            "jumps",
            "Jumps",
            "model=merton&vol=0.2&jump_rate=2&jump_mean=-0.12&jump_vol=0.1&implied_vol=0.3&view=frequency\
             &trials=20000",
        ),
        Preset::new("heston", "Heston", "model=heston&xi=0.6&implied_vol=0.3&trials=30000"),
        Preset::new("vg", "Variance gamma", "model=vg&implied_vol=0.3&trials=20000"),
    ],
};
