use crate::labs::prelude::*;

pub const MOST_STOCKS: usize = 10;
const PAIR: &[&str] = &["two"];
const LISTED: &[&str] = &["common", "matrix"];

const fn value(label: &'static str, default: &'static str) -> Setting<f64> {
    let amount = Setting::number(label, default, -1e12, 1e12).slider(-20_000.0, 20_000.0);
    amount.help("The amount first held; negative for a short sale").when("stocks", PAIR).more()
}

const fn of_pair(like: Setting<f64>, label: &'static str, default: &'static str) -> Setting<f64> {
    like.unshared().label(label).default(default).symbol("").when("stocks", PAIR).more()
}

choice!(View {
    Outcomes: ("outcomes", "Outcomes"),
    Paths: ("paths", "Paths"),
    Correlation: ("correlation", "As correlation moves")
});
choice!(Stocks {
    Two: ("two", "Two"),
    Common: ("common", "A list, one correlation"),
    Matrix: ("matrix", "A list and a matrix")
});

settings! {
    view: View = Setting::views(),
    stocks: Stocks = Setting::choice("Stocks"),
    rho: f64 = Setting::number("Correlation", "0.3", -1.0, 1.0)
        .symbol("ρ")
        .slider(-1.0, 1.0)
        .role(Role::Guide)
        .when("stocks", &["two", "common"]),
    correlations: Vec<Vec<f64>> =
        Setting::matrix("Correlations", "1,0.7,0.2;0.7,1,-0.1;0.2,-0.1,1").when("stocks", &["matrix"]),
    threshold: f64 = Setting::number("Target", "1.1", 0.0, 1e6)
        .unit("× start")
        .slider(0.7, 1.5)
        .help("1.1 is a gain of 10% of the starting value or, if that is not positive, of the gross exposure")
        .role(Role::Second),
    confidence: f64 =
        Setting::percent("Confidence", "0.95", 0.5, 0.9999).slider(0.8, 0.999).role(Role::Contrast),
    maturity: f64 = market::MATURITY.default("0.5").label("Horizon").more(),
    value_1: f64 = value("Amount 1", "10000"),
    mu_1: f64 = of_pair(market::DRIFT, "Drift 1", "0.15"),
    vol_1: f64 = of_pair(market::VOL, "Volatility 1", "0.2"),
    value_2: f64 = value("Amount 2", "7500"),
    mu_2: f64 = of_pair(market::DRIFT, "Drift 2", "0.12"),
    vol_2: f64 = of_pair(market::VOL, "Volatility 2", "0.18"),
    values: Vec<f64> = Setting::list("Amounts", "5000,3000,2000", -1e12, 1e12, MOST_STOCKS)
        .help("One for each of 2 to 10 stocks; negative for a short sale")
        .when("stocks", LISTED)
        .more(),
    mus: Vec<f64> = Setting::list("Drifts", "0.1,0.12,0.06", -1.0, 1.0, MOST_STOCKS)
        .help("One for each stock, or one for all")
        .when("stocks", LISTED)
        .more(),
    vols: Vec<f64> = Setting::list("Volatilities", "0.2,0.35,0.15", 0.0, 3.0, MOST_STOCKS)
        .help("One for each stock, or one for all")
        .when("stocks", LISTED)
        .more(),
}

pub const SPEC: Spec = Spec {
    id: "portfolio",
    title: "A portfolio",
    blurb: "Hold correlated stocks, and measure the probability of a gain and the size of a bad loss.",
    trial_name: "outcomes",
    trials: 200_000,
    presets: &[
        Preset::new("two", "Two stocks", ""),
        Preset::new("opposed", "Opposed", "rho=-0.8"),
        Preset::new("long-short", "Long and short", "value_1=20000&value_2=-10000&rho=0.8"),
        Preset::new("three", "Three, with a matrix", "stocks=matrix"),
        Preset::new(
            "ten",
            "Ten stocks",
            "stocks=common&values=1000,1000,1000,1000,1000,1000,1000,1000,1000,1000&mus=0.1&vols=0.3\
             &view=correlation&trials=50000",
        ),
    ],
};
