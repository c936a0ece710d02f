//! The exact value of a typed payoff, where its shape allows one.

use std::f64::consts::TAU;

use super::{AverageLaw, expected_high, expected_low, log_return};
use crate::finance::contract::{Contract, Kind};
use crate::finance::exact_european::{law::ReturnLaw, price_under};
use crate::finance::payoff::{Average, Summary, Typed};
use crate::math::formula::analysis::Expression;
use crate::math::quadrature::{Integral, breaks};
use crate::process::model::Model;

/// Prices are taken to lie within this factor of the spot.
const WIDEST: f64 = 1e30;
/// Each straight piece costs the price of an option.
const MOST_PIECES: usize = 200;
/// The error of a probability from a Fourier transform or a grid.
const NOISE: f64 = 1e-10;

/// The value on `steps` equally spaced dates of
/// - a weighted sum of summaries, such as a lookback;
/// - straight pieces in one of `S`, `avg` and `geo`, such as a digital, a straddle or a capped note;
/// - any function of `S`.
///
/// Under a model other than GBM, only the distribution of `S` and the mean of `avg` are known.
pub fn typed(payoff: &Typed, option: &Contract, model: &Model, steps: usize) -> Option<f64> {
    let market = Market { option, model, steps };
    if !payoff.dates().is_empty() {
        return None;
    }
    let with = |summaries: [Expression; 5]| {
        let constants = payoff.point([0.0; 5]).into_iter().skip(5).map(Expression::from);
        payoff.formula().expression().of(&summaries.into_iter().chain(constants).collect::<Vec<_>>())
    };
    let whole = with(std::array::from_fn(Expression::variable));
    let has_one_branch = whole.range(&[(option.spot / WIDEST, option.spot * WIDEST); 5]).is_smooth;
    let expected = match (whole.linear_around(&[option.spot; 5]).filter(|_| has_one_branch), payoff.used()) {
        (Some(sum), used) => {
            let terms =
                used.iter().map(|&summary| Some(sum.slopes[summary as usize] * market.mean(summary)?));
            sum.intercept + terms.sum::<Option<f64>>()?
        }
        (None, &[summary]) => market.expect(&with([Expression::X; 5]), summary)?,
        _ => return None,
    };
    Some(option.discount() * expected).filter(|value| value.is_finite())
}

struct Market<'a> {
    option: &'a Contract,
    model: &'a Model,
    steps: usize,
}

impl Market<'_> {
    fn vol(&self) -> Option<f64> {
        if let Model::Gbm { vol } = *self.model { Some(vol) } else { None }
    }

    fn mean(&self, summary: Summary) -> Option<f64> {
        let (option, steps) = (self.option, self.steps);
        Some(match summary {
            Summary::Final => option.forward(),
            Summary::Arithmetic if option.carry() == 0.0 => option.spot,
            Summary::Arithmetic => expected_average(option, steps),
            Summary::Geometric => {
                AverageLaw::new(option, self.vol()?, steps, Average::Geometric).above(0.0).1
            }
            Summary::High => expected_high(option, self.vol()?, steps),
            Summary::Low => expected_low(option, self.vol()?, steps),
        })
    }

    /// The mean of a payoff that reads one summary.
    fn expect(&self, pay: &Expression, summary: Summary) -> Option<f64> {
        let average = match summary {
            Summary::Final => return self.expect_at_maturity(pay),
            Summary::Arithmetic => Average::Arithmetic,
            Summary::Geometric => Average::Geometric,
            Summary::High | Summary::Low => return None,
        };
        let lines = straight_pieces(pay, self.option.spot, &|_| false)?;
        let distribution =
            AverageLaw::new(self.option, self.vol().filter(|&vol| vol > 0.0)?, self.steps, average);
        expect_lines(&lines, &|level| distribution.above(level))
    }

    fn expect_at_maturity(&self, pay: &Expression) -> Option<f64> {
        let option = self.option;
        let returns = ReturnLaw::new(self.model, option.carry(), option.maturity);
        if returns.deviation() == 0.0 {
            return Some(pay.at(&[option.forward()]));
        }
        if let Some(vol) = self.vol() {
            let (mean, deviation) = log_return(option, vol, option.maturity);
            let price = (Expression::X * deviation + mean).exp() * option.spot;
            let weighted = pay.of(&[price]) * (Expression::X.squared() * -0.5).exp() / TAU.sqrt();
            return Integral::proved(&weighted, f64::NEG_INFINITY, f64::INFINITY)
                .ok()
                .map(|mean| mean.value());
        }
        let above = |strike: f64| {
            let probability = 1.0 - returns.cdf((strike / option.spot).ln());
            let call = price_under(&Contract { kind: Kind::Call, strike, ..*option }, &returns);
            (probability, call / option.discount() + strike * probability)
        };
        let has_atom = |price: f64| {
            let x = (price / option.spot).ln();
            returns.cdf(x + 1e-12) - returns.cdf(x - 1e-12) > 10.0 * NOISE
        };
        expect_lines(&straight_pieces(pay, option.spot, &has_atom)?, &above)
    }
}

/// The mean of the arithmetic average under every model: the average of the forward prices.
pub fn expected_average(option: &Contract, steps: usize) -> f64 {
    let growth = option.carry() * option.maturity / steps as f64;
    option.spot * (1..=steps).map(|date| (growth * date as f64).exp()).sum::<f64>() / steps as f64
}

/// `intercept + slope x`, from `start` up to the start of the next line.
struct LinearPiece {
    start: f64,
    intercept: f64,
    slope: f64,
}

/// The payoff between its breaks, if it is straight between all of them. None too if it jumps at a price that
/// `has_atom`, since rounding then decides what is paid.
fn straight_pieces(pay: &Expression, spot: f64, has_atom: &dyn Fn(f64) -> bool) -> Option<Vec<LinearPiece>> {
    let mut lines = Vec::<LinearPiece>::new();
    for (from, to) in breaks::smooth_stretches(pay, spot / WIDEST, spot * WIDEST, 20 * MOST_PIECES)? {
        let around = pay.range(&[(from * (1.0 - 1e-14), from * (1.0 + 1e-14))]);
        if (around.high - around.low).rounded() > 1e-12 * from && has_atom(from) {
            return None;
        }
        let Some(middle) = breaks::middle(from, to) else { continue };
        let line = pay.linear_around(&[middle])?;
        let (intercept, slope) = (line.intercept, line.slopes[0]);
        if lines.last().is_none_or(|last| (last.intercept, last.slope) != (intercept, slope)) {
            lines.push(LinearPiece { start: if lines.is_empty() { 0.0 } else { from }, intercept, slope });
        }
    }
    (lines.len() <= MOST_PIECES).then_some(lines)
}

/// `above` gives the probability of ending above a level, and the part of the mean that lies there. None if the
/// value rests on probabilities so small that they are noise.
fn expect_lines(lines: &[LinearPiece], above: &dyn Fn(f64) -> (f64, f64)) -> Option<f64> {
    let (mut total, mut size, mut noise, mut beyond) = (0.0, 0.0, 0.0, (0.0, 0.0));
    for line in lines.iter().rev() {
        let (probability, part) = above(line.start);
        let term = line.intercept * (probability - beyond.0) + line.slope * (part - beyond.1);
        (total, size, beyond) = (total + term, size + term.abs(), (probability, part));
        noise += NOISE * line.intercept.abs();
    }
    (noise <= 1e-3 * size).then_some(total)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finance::{black_scholes, exact_european, exact_path::asian};
    use crate::process::model::merton::Jumps;
    use crate::testing::assert_close;

    const CALL: Contract =
        Contract { kind: Kind::Call, spot: 100.0, strike: 102.0, rate: 0.05, dividend: 0.02, maturity: 1.0 };
    const GBM: Model = Model::Gbm { vol: 0.3 };

    fn value(text: &str, model: &Model) -> Option<f64> {
        typed(&Typed::new(text, CALL.spot, CALL.strike).unwrap(), &CALL, model, 12)
    }

    #[test]
    fn straight_pieces_are_calls_and_puts_under_any_model() {
        let merton = Model::Merton { vol: 0.2, jumps: Jumps { rate: 1.0, mean: -0.1, vol: 0.15 } };
        for model in [GBM, merton, Model::Gbm { vol: 0.0 }] {
            let price = |kind, strike| exact_european::price(&Contract { kind, strike, ..CALL }, &model);
            let call = |strike| price(Kind::Call, strike);
            assert_close(value("|S - K|", &model).unwrap(), call(102.0) + price(Kind::Put, 102.0), 1e-9);
            assert_close(value("S > K", &model).unwrap(), (call(101.999) - call(102.001)) / 0.002, 1e-8);
            let note = 100.0 * CALL.discount() + call(100.0) - call(120.0);
            assert_close(value("100 min(max(S/S0, 1), 1.2)", &model).unwrap(), note, 1e-9);
        }
    }

    #[test]
    fn averages_extremes_and_curves_have_their_closed_forms() {
        let gbm = |text| value(text, &GBM).unwrap();
        assert_close(gbm("max(avg - K, 0)"), asian(&CALL, 0.3, 12, Average::Arithmetic), 1e-9);
        assert_close(gbm("max(geo - K, 0)"), asian(&CALL, 0.3, 12, Average::Geometric), 1e-9);
        let lookback = CALL.discount() * (CALL.forward() - expected_low(&CALL, 0.3, 12));
        assert_close(gbm("S - low"), lookback, 1e-9);
        assert_close(gbm("(2S - 2low) / 2 + K - K"), lookback, 1e-9);
        let square = CALL.discount() * CALL.forward().powi(2) * 0.09f64.exp();
        assert_close(gbm("S^2"), square, 1e-7);
        assert_close(gbm("S*S"), square, 1e-7);
        assert_close(gbm("sqrt(max(S - K, 0))^2"), black_scholes::price(&CALL, 0.3), 1e-8);
        assert_close(gbm("K"), CALL.strike * CALL.discount(), 1e-12);
    }

    #[test]
    fn no_pulse_in_a_payoff_is_missed() {
        let merton = Model::Merton { vol: 0.2, jumps: Jumps { rate: 1.0, mean: -0.1, vol: 0.15 } };
        let digitals = |model: &Model, pulses: &mut dyn Iterator<Item = (f64, f64)>| {
            let returns = ReturnLaw::new(model, CALL.carry(), CALL.maturity);
            let below = |price: f64| returns.cdf((price / CALL.spot).ln());
            CALL.discount() * pulses.map(|(from, to)| below(to) - below(from)).sum::<f64>()
        };
        let tenths = |count| (0..count).map(|k| (f64::from(k), f64::from(k) + 0.1));
        assert_close(value("S - floor(S) < 0.1", &GBM).unwrap(), digitals(&GBM, &mut tenths(3000)), 1e-6);
        let found = value("if(S < 90, S - floor(S) < 0.1, 0)", &merton).unwrap();
        assert_close(found, digitals(&merton, &mut tenths(90)), 1e-12);
        for text in ["S - floor(S) < 0.1", "S + 1e6 exp(-1e12 (S - 93)^2)", "1e30 (S > 1e5)"] {
            assert_eq!(value(text, &merton), None, "{text}");
        }
    }

    #[test]
    fn a_jump_in_the_payoff_at_an_atom_of_the_price_has_no_value() {
        let still = Contract { rate: 0.0, dividend: 0.0, ..CALL };
        let pure_jumps = Model::Merton { vol: 0.0, jumps: Jumps { rate: 1.0, mean: 0.0, vol: 0.15 } };
        let value = |text| typed(&Typed::new(text, 100.0, 100.0).unwrap(), &still, &pure_jumps, 1);
        assert_eq!([value("S >= K"), value("S == S0")], [None, None]);
        assert!(value("S > 90").is_some() && value("max(S - K, 0)").is_some());
    }

    #[test]
    fn no_value_is_claimed_for_other_shapes() {
        for text in
            ["high * low", "S / avg", "max(S - avg, 0)", "S - low + (100 < S < 100.1)", "avg^2", "exp(S)"]
        {
            assert_eq!(value(text, &GBM), None, "{text}");
        }
        for text in ["ln(S - K)", "1 / (S - K)^2", "1/0"] {
            assert_eq!(value(text, &GBM), None, "{text}");
        }
    }
}
