//! The exact value of a European option, and the exact law of the final price, under every model.

mod fourier;
pub mod law;
#[cfg(test)]
mod tests;

use self::law::ReturnLaw;
use super::black_scholes;
use super::contract::{Contract, Kind};
use crate::math::roots;
use crate::process::model::Model;

/// Good to about 1e-10 of the larger of the strike and the forward. The model must have passed its `check`.
pub fn price(option: &Contract, model: &Model) -> f64 {
    match *model {
        Model::Gbm { vol } => black_scholes::price(option, vol),
        _ => price_under(option, &ReturnLaw::new(model, option.carry(), option.maturity)),
    }
}

/// For many strikes at once: `law` is that of the option's maturity, with its carry as the drift.
pub fn price_under(option: &Contract, law: &ReturnLaw) -> f64 {
    // A call pays S - min(S, K), and a put K - min(S, K). That minimum is bounded, so tails cannot spoil it.
    let capped = option.spot * law.capped_mean(option.strike / option.spot);
    let whole = if option.kind == Kind::Call { option.forward() } else { option.strike };
    option.discount() * (whole - capped).max(0.0)
}

/// The volatility at which Black and Scholes give `price`; none if the price is so near one of its
/// no-arbitrage bounds, or beyond it, that it does not tell.
pub fn implied_vol(option: &Contract, price: f64) -> Option<f64> {
    const HIGHEST_DEVIATION: f64 = 20.0;
    let forward = option.forward();
    let excess = |deviation: f64| black_scholes::black(option, forward, deviation) - price;
    let noise = 1e-9 * option.discount() * option.strike.max(forward);
    let tells = option.maturity > 0.0 && excess(0.0) < -noise && excess(HIGHEST_DEVIATION) > noise;
    tells.then(|| Some(roots::root(excess, 0.0, HIGHEST_DEVIATION)? / option.maturity.sqrt()))?
}
