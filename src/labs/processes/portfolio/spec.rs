//! The parameters, and the portfolio that they describe.

use crate::labs::prelude::*;
use crate::math::matrix::Matrix;
use crate::math::matrix::covariance::{self, Covariance};
use crate::process::portfolio::{Holding, Portfolio, common_correlation};

const MOST_STOCKS: usize = 10;
const PAIR: &[&str] = &["two"];
const LISTED: &[&str] = &["common", "matrix"];

const fn value(id: &'static str, label: &'static str, default: &'static str) -> Param {
    let param = Param::number(id, label, default, -1e12, 1e12).slider(0.0, 20_000.0);
    param.help("The amount first held; negative for a short sale").when("stocks", PAIR).more()
}

const fn of_pair(like: Param, id: &'static str, label: &'static str, default: &'static str) -> Param {
    Param { id, label, default, symbol: "", ..like }.when("stocks", PAIR).more()
}

pub const SPEC: Spec = Spec {
    id: "portfolio",
    title: "A portfolio",
    blurb: "Hold correlated stocks, and measure the chance of a gain and the size of a bad loss.",
    trial_name: "outcomes",
    trials: 200_000,
    params: &[&[
        Param::views(&[
            ("outcomes", "Outcomes"),
            ("paths", "Paths"),
            ("correlation", "As correlation moves"),
        ]),
        Param::choice(
            "stocks",
            "Stocks",
            &[("two", "Two"), ("common", "A list, one correlation"), ("matrix", "A list and a matrix")],
        ),
        Param::number("rho", "Correlation", "0.3", -1.0, 1.0)
            .symbol("ρ")
            .slider(-1.0, 1.0)
            .role(Role::Guide)
            .when("stocks", &["two", "common"]),
        Param::matrix("correlations", "Correlations", "1,0.7,0.2;0.7,1,-0.1;0.2,-0.1,1")
            .when("stocks", &["matrix"]),
        Param::number("threshold", "Target", "1.1", 0.0, 1e6)
            .unit("× start")
            .slider(0.7, 1.5)
            .role(Role::Second),
        Param::percent("confidence", "Confidence", "0.95", 0.5, 0.9999)
            .slider(0.8, 0.999)
            .role(Role::Contrast),
        market::MATURITY.default("0.5").label("Horizon").more(),
        value("value_1", "Amount 1", "10000"),
        of_pair(market::DRIFT, "mu_1", "Drift 1", "0.15"),
        of_pair(market::VOL, "vol_1", "Volatility 1", "0.2"),
        value("value_2", "Amount 2", "7500"),
        of_pair(market::DRIFT, "mu_2", "Drift 2", "0.12"),
        of_pair(market::VOL, "vol_2", "Volatility 2", "0.18"),
        Param::list("values", "Amounts", "5000,3000,2000", -1e12, 1e12, MOST_STOCKS)
            .help("One for each of 2 to 10 stocks; negative for a short sale")
            .when("stocks", LISTED)
            .more(),
        Param::list("mus", "Drifts", "0.1,0.12,0.06", -1.0, 1.0, MOST_STOCKS)
            .help("One for each stock, or one for all")
            .when("stocks", LISTED)
            .more(),
        Param::list("vols", "Volatilities", "0.2,0.35,0.15", 0.0, 3.0, MOST_STOCKS)
            .help("One for each stock, or one for all")
            .when("stocks", LISTED)
            .more(),
    ]],
    presets: &[
        Preset::new("two", "Two stocks", &[]),
        Preset::new("opposed", "Opposed", &[("rho", "-0.8")]),
        Preset::new(
            "long-short",
            "Long and short",
            &[("value_1", "20000"), ("value_2", "-10000"), ("rho", "0.8")],
        ),
        Preset::new("three", "Three, with a matrix", &[("stocks", "matrix")]),
        Preset::new(
            "ten",
            "Ten stocks",
            &[
                ("stocks", "common"),
                ("values", "1000,1000,1000,1000,1000,1000,1000,1000,1000,1000"),
                ("mus", "0.1"),
                ("vols", "0.3"),
                ("view", "correlation"),
                ("trials", "50000"),
            ],
        ),
    ],
};

pub fn portfolio(settings: &Settings) -> Result<Portfolio, Refusal> {
    let is_pair = settings.choice("stocks") == "two";
    let holdings = if is_pair {
        let holding = |ids: [&str; 3]| {
            let [value, drift, vol] = ids.map(|id| settings.number(id));
            Holding { value, drift, vol }
        };
        vec![holding(["value_1", "mu_1", "vol_1"]), holding(["value_2", "mu_2", "vol_2"])]
    } else {
        listed(settings)?
    };
    let total: f64 = holdings.iter().map(|holding| holding.value).sum();
    if total < 1e-6 {
        let message = format!(
            "The amounts add up to {}. The target is a multiple of their sum, which must be at least 0.000001.",
            format::number(total, 6)
        );
        return Err(Refusal::new(if is_pair { "value_1" } else { "values" }, message));
    }
    let correlations = if settings.choice("stocks") == "matrix" {
        typed(settings, holdings.len())?
    } else {
        common(holdings.len(), settings.number("rho"))?
    };
    Ok(Portfolio::new(holdings, &correlations))
}

fn listed(settings: &Settings) -> Result<Vec<Holding>, Refusal> {
    let values = settings.list("values");
    if values.len() < 2 {
        return Err(Refusal::new("values", format!("List an amount for each of 2 to {MOST_STOCKS} stocks.")));
    }
    let each = |id: &'static str| match settings.list(id) {
        &[all] => Ok(vec![all; values.len()]),
        list if list.len() == values.len() => Ok(list.to_vec()),
        list => Err(Refusal::new(
            id,
            format!(
                "There are {} amounts and {} of these. Give one for each stock, or one for all.",
                values.len(),
                list.len()
            ),
        )),
    };
    let (drifts, vols) = (each("mus")?, each("vols")?);
    Ok((0..values.len()).map(|i| Holding { value: values[i], drift: drifts[i], vol: vols[i] }).collect())
}

pub fn least_correlation(stocks: usize) -> f64 {
    -1.0 / (stocks - 1) as f64
}

pub fn common(stocks: usize, rho: f64) -> Result<Covariance, Refusal> {
    Covariance::of_correlations(&common_correlation(stocks, rho)).map_err(|_| {
        let least = least_correlation(stocks);
        let message = format!(
            "{stocks} stocks cannot all move against each other so strongly: their common correlation is at least −1/{} = {}.",
            stocks - 1,
            format::number(least, 3)
        );
        Refusal::new("rho", message).offer("Use the least", vec![("rho", format::exact(least))])
    })
}

fn typed(settings: &Settings, stocks: usize) -> Result<Covariance, Refusal> {
    let matrix = Matrix::from_rows(settings.matrix("correlations"));
    if matrix.rows() != stocks {
        let message = format!(
            "There are {stocks} amounts, so the matrix needs {stocks} rows, and it has {}.",
            matrix.rows()
        );
        return Err(Refusal::new("correlations", message));
    }
    Covariance::of_correlations(&matrix).map_err(|fault| {
        let refusal = Refusal::new("correlations", fault.to_string());
        let nearest =
            covariance::repaired(&matrix).filter(|nearest| Covariance::of_correlations(nearest).is_ok());
        let Some(nearest) = nearest else { return refusal };
        let row =
            |row: &Vec<f64>| row.iter().map(|&entry| format::exact(entry)).collect::<Vec<_>>().join(",");
        let text = nearest.to_rows().iter().map(row).collect::<Vec<_>>().join(";");
        refusal.offer("Use the nearest valid matrix", vec![("correlations", text)])
    })
}
