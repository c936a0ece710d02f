//! The portfolio that the settings describe.

use super::spec::{MOST_STOCKS, Settings, Stocks, param};
use crate::labs::prelude::*;
use crate::math::matrix::Matrix;
use crate::math::matrix::covariance::{self, Covariance};
use crate::process::portfolio::{Holding, Portfolio, common_correlation};

pub fn portfolio(settings: &Settings) -> Result<Portfolio, Refusal> {
    let Settings { value_1, mu_1, vol_1, value_2, mu_2, vol_2, .. } = *settings;
    let pair = [
        Holding { value: value_1, drift: mu_1, vol: vol_1 },
        Holding { value: value_2, drift: mu_2, vol: vol_2 },
    ];
    let (holdings, amounts) = match settings.stocks {
        Stocks::Two => (pair.into(), param::value_1.untyped()),
        Stocks::Common | Stocks::Matrix => (listed(settings)?, param::values.untyped()),
    };
    if holdings.iter().map(|holding| holding.value.abs()).sum::<f64>() < 1e-6 {
        return Err(
            amounts.refuse("The portfolio is empty. Hold at least 0.000001 of a stock, long or short.")
        );
    }
    let correlations = match settings.stocks {
        Stocks::Two | Stocks::Common => common(holdings.len(), settings.rho)?,
        Stocks::Matrix => typed(settings, holdings.len())?,
    };
    Ok(Portfolio::new(holdings, &correlations))
}

fn listed(settings: &Settings) -> Result<Vec<Holding>, Refusal> {
    let values = &settings.values;
    if values.len() < 2 {
        return Err(param::values.refuse(format!("List an amount for each of 2 to {MOST_STOCKS} stocks.")));
    }
    let each = |id: ParamId<Vec<f64>>, list: &[f64]| match list {
        &[all] => Ok(vec![all; values.len()]),
        list if list.len() == values.len() => Ok(list.to_vec()),
        list => Err(id.refuse(format!(
            "There are {} amounts and {} of these. Give one for each stock, or one for all.",
            values.len(),
            list.len()
        ))),
    };
    let (drifts, vols) = (each(param::mus, &settings.mus)?, each(param::vols, &settings.vols)?);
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
        param::rho.refuse( message).offer("Use the least", [param::rho.to(least)])
    })
}

fn typed(settings: &Settings, stocks: usize) -> Result<Covariance, Refusal> {
    let matrix = Matrix::from_rows(&settings.correlations);
    if matrix.rows() != stocks {
        let message = format!(
            "There are {stocks} amounts, so the matrix needs {stocks} rows, and it has {}.",
            matrix.rows()
        );
        return Err(param::correlations.refuse(message));
    }
    Covariance::of_correlations(&matrix).map_err(|fault| {
        let refusal = param::correlations.refuse(fault.to_string());
        let nearest =
            covariance::repaired(&matrix).filter(|nearest| Covariance::of_correlations(nearest).is_ok());
        let Some(nearest) = nearest else { return refusal };
        refusal.offer("Use the nearest valid matrix", [param::correlations.to(nearest.to_rows())])
    })
}
