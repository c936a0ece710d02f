//! The exact value of a typed payoff, where its shape allows one.

use super::{AverageLaw, expected_high, expected_low, log_return};
use crate::finance::contract::{Contract, Kind};
use crate::finance::exact_european::{law::ReturnLaw, price_under};
use crate::finance::payoff::{Average, Summary, Typed, VARIABLES};
use crate::math::{formula::Formula, normal, quadrature::Integral};
use crate::process::model::Model;

/// The value on `steps` equally spaced dates of
/// - a weighted sum of summaries, such as a lookback;
/// - straight pieces in one of `S`, `avg` and `geo`, such as a digital, a straddle or a capped note;
/// - any function of `S`.
///
/// Under a model other than GBM, only the law of `S` and the mean of `avg` are known.
pub fn typed(payoff: &Typed, option: &Contract, model: &Model, steps: usize) -> Option<f64> {
    let market = Market { option, model, steps };
    let expected = match (weights(payoff), payoff.used()) {
        (Some((constant, weights)), used) => {
            let terms = used.iter().map(|&summary| Some(weights[summary as usize] * market.mean(summary)?));
            constant + terms.sum::<Option<f64>>()?
        }
        (None, &[summary]) => market.expect(payoff, summary)?,
        _ => return None,
    };
    Some(option.discount() * expected).filter(|value| value.is_finite())
}

/// Fractions in (0, 1) that fall into no pattern.
fn scattered(count: u32) -> impl Iterator<Item = f64> {
    (1..=count).map(|i| (f64::from(i * i) * std::f64::consts::SQRT_2).fract())
}

fn agree(found: f64, expected: f64, scale: f64) -> bool {
    (found - expected).abs() <= 1e-11 * scale
}

/// The constant and the weights, if the payoff is a weighted sum of summaries. A formula of plain
/// arithmetic is a rational function, so it is such a sum everywhere if it is at scattered points.
fn weights(payoff: &Typed) -> Option<(f64, [f64; 5])> {
    let operators = VARIABLES.iter().fold(payoff.text().to_owned(), |text, name| text.replace(name, " "));
    if !operators.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || ".+-−*×·/%()".contains(c)) {
        return None;
    }
    const UNIT: f64 = 1024.0;
    let constant = payoff.at([0.0; 5]);
    let alone = |index| std::array::from_fn(|other| if other == index { UNIT } else { 0.0 });
    let weights: [f64; 5] = std::array::from_fn(|index| (payoff.at(alone(index)) - constant) / UNIT);
    let mut fractions = scattered(20);
    let fits = (0..4).all(|_| {
        let point = [(); 5].map(|()| UNIT * fractions.next().unwrap_or(0.0));
        let sum: f64 = point.iter().zip(&weights).map(|(value, weight)| value * weight).sum();
        let scale = constant.abs() + UNIT * weights.iter().map(|weight| weight.abs()).sum::<f64>();
        agree(payoff.at(point), constant + sum, scale)
    });
    fits.then_some((constant, weights))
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
            Summary::Arithmetic => expected_average(option, steps),
            Summary::Geometric => {
                AverageLaw::new(option, self.vol()?, steps, Average::Geometric).above(0.0).1
            }
            Summary::High => expected_high(option, self.vol()?, steps),
            Summary::Low => expected_low(option, self.vol()?, steps),
        })
    }

    /// The mean of a payoff that reads one summary.
    fn expect(&self, payoff: &Typed, summary: Summary) -> Option<f64> {
        let option = self.option;
        let formula = Formula::parse(payoff.text(), &["S0", "K", summary.name()]).ok()?;
        let cuts = formula.landmarks_after(&[option.spot, option.strike], 0.0, f64::INFINITY);
        let pay = |value: f64| payoff.at([value; 5]);
        let average = match summary {
            Summary::Final => return self.expect_at_maturity(&pay, &cuts),
            Summary::Arithmetic => Average::Arithmetic,
            Summary::Geometric => Average::Geometric,
            Summary::High | Summary::Low => return None,
        };
        let lines = straight_pieces(&pay, &cuts, option.spot)?;
        let law = AverageLaw::new(option, self.vol().filter(|&vol| vol > 0.0)?, self.steps, average);
        Some(expect_lines(&lines, &|level| law.above(level)))
    }

    fn expect_at_maturity(&self, pay: &dyn Fn(f64) -> f64, cuts: &[f64]) -> Option<f64> {
        let option = self.option;
        let law = ReturnLaw::new(self.model, option.carry(), option.maturity);
        if law.deviation() == 0.0 {
            return Some(pay(option.forward()));
        }
        if let Some(lines) = straight_pieces(pay, cuts, option.spot) {
            let above = |strike: f64| {
                let chance = 1.0 - law.cdf((strike / option.spot).ln());
                let call = price_under(&Contract { kind: Kind::Call, strike, ..*option }, &law);
                (chance, call / option.discount() + strike * chance)
            };
            return Some(expect_lines(&lines, &above));
        }
        const WIDEST: f64 = 37.0;
        let (mean, deviation) = log_return(option, self.vol()?, option.maturity);
        let scores: Vec<f64> = cuts.iter().map(|cut| ((cut / option.spot).ln() - mean) / deviation).collect();
        let mut weighted = |z: f64| pay(option.spot * (mean + deviation * z).exp()) * normal::pdf(z);
        let total = Integral::new(&mut weighted, -WIDEST, WIDEST, &scores).ok()?.total();
        // A payoff that still counts at the ends of the range has a mean beyond it, or none.
        (weighted(-WIDEST).abs() + weighted(WIDEST).abs() <= 1e-12 * total.abs() + 1e-200).then_some(total)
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

/// The payoff between its cuts, if it is straight between all of them.
fn straight_pieces(pay: &dyn Fn(f64) -> f64, cuts: &[f64], spot: f64) -> Option<Vec<LinearPiece>> {
    let piece = |index: usize| {
        let (start, end) = (if index == 0 { 0.0 } else { cuts[index - 1] }, cuts.get(index));
        let point =
            |u: f64| start + end.map_or((start + spot) * (u / (1.0 - u)).powi(2), |end| u * (end - start));
        let (a, b) = (point(0.25), point(0.75));
        let slope = (pay(b) - pay(a)) / (b - a);
        let intercept = pay(a) - slope * a;
        let on_line = |x: f64| agree(pay(x), intercept + slope * x, intercept.abs() + (slope * x).abs());
        scattered(200).map(point).all(on_line).then_some(LinearPiece { start, intercept, slope })
    };
    (0..=cuts.len()).map(piece).collect()
}

/// `above` gives the chance of ending above a level, and the part of the mean that lies there.
fn expect_lines(lines: &[LinearPiece], above: &dyn Fn(f64) -> (f64, f64)) -> f64 {
    let (mut total, mut beyond) = (0.0, (0.0, 0.0));
    for line in lines.iter().rev() {
        let (chance, part) = above(line.start);
        total += line.intercept * (chance - beyond.0) + line.slope * (part - beyond.1);
        beyond = (chance, part);
    }
    total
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
