//! The Black-Scholes value and its sensitivities. Zero time or volatility gives the limit.
//!
//! Black and Scholes, "The pricing of options and corporate liabilities", 1973.

use super::contract::Contract;
use crate::math::normal;

/// The discounted expected payoff on a lognormal price with mean `forward` and log deviation `deviation`.
pub fn black(option: &Contract, forward: f64, deviation: f64) -> f64 {
    let (sign, d1) = (option.kind.sign(), d1(forward, option.strike, deviation));
    let expected = forward * normal::cdf(sign * d1) - option.strike * normal::cdf(sign * (d1 - deviation));
    (sign * option.discount() * expected).max(0.0)
}

pub fn price(option: &Contract, vol: f64) -> f64 {
    black(option, option.forward(), vol * option.maturity.sqrt())
}

pub fn delta(option: &Contract, vol: f64) -> f64 {
    let sign = option.kind.sign();
    sign * dividend_discount(option) * normal::cdf(sign * option_d1(option, vol))
}

/// Zero when no uncertainty is left, also at the strike, where the limit does not exist.
pub fn gamma(option: &Contract, vol: f64) -> f64 {
    let deviation = vol * option.maturity.sqrt();
    if deviation == 0.0 {
        return 0.0;
    }
    dividend_discount(option) * normal::pdf(option_d1(option, vol)) / (option.spot * deviation)
}

pub fn vega(option: &Contract, vol: f64) -> f64 {
    dividend_discount(option) * normal::pdf(option_d1(option, vol)) * option.spot * option.maturity.sqrt()
}

fn dividend_discount(option: &Contract) -> f64 {
    (-option.dividend * option.maturity).exp()
}

fn option_d1(option: &Contract, vol: f64) -> f64 {
    d1(option.forward(), option.strike, vol * option.maturity.sqrt())
}

fn d1(forward: f64, strike: f64, deviation: f64) -> f64 {
    let moneyness = (forward / strike).ln();
    let standardised = if moneyness == 0.0 { 0.0 } else { moneyness / deviation };
    standardised + deviation / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finance::contract::Kind;
    use crate::testing::{assert_close, reference};

    const CALL: Contract =
        Contract { kind: Kind::Call, spot: 100.0, strike: 102.0, rate: 0.05, dividend: 0.02, maturity: 1.0 };

    #[test]
    fn matches_the_reference() {
        for case in reference("black_scholes") {
            let (option, vol) = (case.contract(), case.input("vol"));
            assert_close(price(&option, vol), case.value(), 1e-12);
            assert_close(delta(&option, vol), case.output("delta"), 1e-14);
            assert_close(gamma(&option, vol), case.output("gamma"), 1e-14);
        }
    }

    #[test]
    fn vega_is_the_slope_of_the_price() {
        assert_close(vega(&CALL, 0.3), (price(&CALL, 0.3001) - price(&CALL, 0.2999)) / 0.0002, 1e-6);
    }

    #[test]
    fn zero_volatility_and_expiry_give_the_limits() {
        assert_close(price(&CALL, 0.0), 0.9945, 5e-5);
        let expiring = Contract { strike: 100.0, maturity: 0.0, ..CALL };
        assert_eq!((price(&expiring, 0.3), delta(&expiring, 0.3), gamma(&expiring, 0.3)), (0.0, 0.5, 0.0));
    }
}
