//! The implied volatilities of options at many strikes, all priced on the same paths.

use super::{HestonLab, Tally};
use crate::finance::black_scholes;
use crate::finance::exact_european::{implied_vol, price_under};
use crate::labs::prelude::*;
use crate::labs::processes::path_figures;

pub const QUOTES: u32 = 11;

/// Options at even strikes between two log returns. Each is out of the money, where its price is least noisy.
pub fn quotes(option: &Contract, (low, high): (f64, f64), count: u32) -> Vec<Contract> {
    let (low, high) = (option.spot * low.exp(), option.spot * high.exp());
    let quote = |index: u32| {
        let strike = low + (high - low) * f64::from(index) / f64::from(count - 1);
        Contract { strike, kind: if strike < option.forward() { Kind::Put } else { Kind::Call }, ..*option }
    };
    (0..count).map(quote).collect()
}

fn strike_range(lab: &HestonLab) -> (f64, f64) {
    (lab.quotes[0].strike, lab.quotes[lab.quotes.len() - 1].strike)
}

pub fn exact(lab: &HestonLab) -> Vec<Point> {
    let (low, high) = strike_range(lab);
    let range = ((low / lab.option.spot).ln(), (high / lab.option.spot).ln());
    let point = |quote: &Contract| Some((quote.strike, implied_vol(quote, price_under(quote, &lab.law))?));
    quotes(&lab.option, range, 41).iter().filter_map(point).collect()
}

pub fn figure(lab: &HestonLab, tally: &Tally, exact: &[Point]) -> Figure {
    let ((low, high), flat) = (strike_range(lab), lab.model.mean_volatility(lab.option.maturity));
    let (least, most) =
        (exact.iter().map(|point| point.1).fold(flat, f64::min), path_figures::peak(exact).max(flat));
    let room = (0.2 * (most - least)).max(0.05 * most);
    let y = Axis::new("implied volatility", (least - room).max(0.0), most + room).percent();
    let (low, high) = path_figures::padded(low, high);
    let mut figure = Figure::plot("smile", "The smile", Axis::new("strike", low, high), y);
    figure
        .add(Layer::curve("steady variance", Role::Muted, vec![(low, flat), (high, flat)]).dashed().keyed());
    figure.add(Layer::curve("exact", Role::Exact, exact.to_vec()).size(1.5).keyed());
    let implied = |(quote, payoffs): (&Contract, &Moments)| {
        let price = payoffs.mean_estimate()?;
        let vol = implied_vol(quote, price.value)?;
        Some((quote.strike, Estimate::new(vol, price.se? / black_scholes::vega(quote, vol))))
    };
    let points: Vec<_> = lab.quotes.iter().zip(&tally.quotes).filter_map(implied).collect();
    figure.add(path_figures::error_bars(Role::Sample, &points));
    figure.add(path_figures::dots("simulated", Role::Sample, &points));
    figure
}
