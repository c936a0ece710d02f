use super::source;
use crate::labs::hedging::pieces::IMPLIED_VOL;
use crate::labs::prelude::*;

pub const SPEC: Spec = Spec {
    id: "backtest",
    title: "Back-test",
    blurb: "The same hedge on real prices, ours or yours, beside what the model promised.",
    trial_name: "windows",
    trials: 500_000,
    params: &[
        &[Param::views(&[("windows", "Every window"), ("detail", "One window"), ("file", "The file")])
            .display_only()],
        source::PARAMS,
        &[
            Param::whole("steps", "Window", "21", 1.0, 2520.0)
                .symbol("m")
                .unit("rows")
                .slider(2.0, 126.0)
                .help("The option's life. The hedge is rebalanced on every row."),
            Param::choice(
                "implied",
                "Sell at",
                &[
                    ("realised", "Realised volatility"),
                    ("fixed", "Fixed volatility"),
                    ("trailing", "Trailing volatility"),
                ],
            ),
            IMPLIED_VOL.default("0.1").slider(0.01, 0.6).when("implied", &["fixed"]),
            Param::whole("lookback", "Look back", "21", 2.0, 2520.0)
                .unit("rows")
                .slider(5.0, 126.0)
                .when("implied", &["trailing"]),
            Param::choice(
                "window",
                "Show",
                &[
                    ("worst", "The worst window"),
                    ("best", "The best window"),
                    ("latest", "The latest trial"),
                    ("chosen", "A window I choose"),
                ],
            )
            .when("view", &["detail"])
            .display_only(),
            Param::percent("position", "Starting", "0", 0.0, 1.0)
                .slider(0.0, 1.0)
                .help("From the first window to the last")
                .when("view", &["detail"])
                .when("window", &["chosen"])
                .display_only(),
            market::KIND.more(),
            market::STRIKE
                .default("100")
                .limits(1.0, 10_000.0)
                .slider(80.0, 120.0)
                .help("Each window's prices are scaled to start at 100")
                .more(),
            market::RATE.default("0"),
            market::DIVIDEND.help("A yield a year. For a currency, the interest that it earns."),
        ],
    ],
    presets: &[
        Preset::new("franc", "Franc", &[]),
        Preset::new("worst", "Worst month", &[("view", "detail"), ("implied", "trailing")]),
        Preset::new("dollar", "Dollar", &[("series", "eurusd")]),
        Preset::new("trailing", "Trailing", &[("series", "eurusd"), ("implied", "trailing")]),
    ],
};
