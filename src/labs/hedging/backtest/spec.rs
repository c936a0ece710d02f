use crate::labs::prelude::*;

/// A new file is read without the answers given for the last.
const NEW_FILE: &str =
    "series=own&column=&sheet=&ticker=&date_order=auto&decimal=auto&frequency=auto&reversed=0";

const OWN: &[&str] = &["own"];

choice!(View {
    Windows: ("windows", "Every window"),
    Detail: ("detail", "One window"),
    File: ("file", "The file")
});
choice!(PriceSource {
    Eurchf: ("eurchf", "EUR/CHF, 2014–15"),
    Eurusd: ("eurusd", "EUR/USD, 2020–24"),
    Own: ("own", "Your own file")
});
choice!(DateOrderChoice {
    Auto: ("auto", "As the file shows"),
    Dmy: ("dmy", "Day first"),
    Mdy: ("mdy", "Month first"),
    Ymd: ("ymd", "Year first")
});
choice!(DecimalChoice {
    Auto: ("auto", "As the file shows"),
    Point: ("point", "Decimal point"),
    Comma: ("comma", "Decimal comma")
});
choice!(FrequencyChoice {
    Auto: ("auto", "As the dates show"),
    TradingDays: ("252", "Each trading day"),
    EveryDay: ("365", "Every day"),
    Weekly: ("52", "Weekly"),
    Monthly: ("12", "Monthly")
});
choice!(SoldAt {
    Realised: ("realised", "Realised volatility"),
    Fixed: ("fixed", "Fixed volatility"),
    Trailing: ("trailing", "Trailing volatility")
});
choice!(WindowShown {
    Worst: ("worst", "The worst window"),
    Best: ("best", "The best window"),
    Latest: ("latest", "The latest trial"),
    Chosen: ("chosen", "A window I choose")
});

settings! {
    view: View = Setting::views().display_only(),
    series: PriceSource = Setting::choice("Prices"),
    file: String = Setting::file("Your file", NEW_FILE).help("CSV, text or .xlsx. It stays on this device."),
    column: String = Setting::text("Column", "", 1).when("series", OWN),
    sheet: String = Setting::text("Sheet", "", 1).when("series", OWN).help("For a workbook with several").more(),
    ticker: String = Setting::text("Security", "", 1)
        .when("series", OWN)
        .help("For a file that lists several, one below the other")
        .more(),
    date_order: DateOrderChoice = Setting::choice("Dates")
        .when("series", OWN)
        .help("For a file in which no date tells day from month")
        .more(),
    decimal: DecimalChoice = Setting::choice("Numbers")
        .when("series", OWN)
        .help("For a file in which 1,234 could be read either way")
        .more(),
    frequency: FrequencyChoice = Setting::choice("Prices come").when("series", OWN).more(),
    reversed: bool = Setting::switch("Newest first", false)
        .when("series", OWN)
        .help("For a column of prices without dates")
        .more(),
    steps: usize = Setting::whole("Window", "21", 1.0, 2520.0)
        .symbol("m")
        .unit("rows")
        .slider(2.0, 126.0)
        .help("The option's life. The hedge is rebalanced on every row."),
    implied: SoldAt = Setting::choice("Sell at"),
    implied_vol: f64 = market::IMPLIED_VOL.default("0.1").slider(0.01, 0.6).when("implied", &["fixed"]),
    lookback: usize = Setting::whole("Look back", "21", 2.0, 2520.0)
        .unit("rows")
        .slider(5.0, 126.0)
        .when("implied", &["trailing"]),
    window: WindowShown = Setting::choice("Show").when("view", &["detail"]).display_only(),
    position: f64 = Setting::percent("Starting", "0", 0.0, 1.0)
        .slider(0.0, 1.0)
        .help("From the first window to the last")
        .when("view", &["detail"])
        .when("window", &["chosen"])
        .display_only(),
    kind: Kind = market::KIND.more(),
    strike: f64 = market::STRIKE
        .default("100")
        .limits(1.0, 10_000.0)
        .slider(80.0, 120.0)
        .help("Each window's prices are scaled to start at 100")
        .more(),
    rate: f64 = market::RATE.default("0"),
    dividend: f64 = market::DIVIDEND.help("A yield a year. For a currency, the interest that it earns."),
}

pub const SPEC: Spec = Spec {
    id: "backtest",
    title: "Back-test",
    blurb: "The same hedge on real prices, ours or yours, beside what the model promised.",
    trial_name: "windows",
    trials: 500_000,
    presets: &[
        Preset::new("franc", "Franc", ""),
        Preset::new("worst", "Worst month", "view=detail&implied=trailing"),
        Preset::new("dollar", "Dollar", "series=eurusd"),
        Preset::new("trailing", "Trailing", "series=eurusd&implied=trailing"),
    ],
};
