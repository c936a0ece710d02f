use super::*;
use crate::math::normal;
use crate::process::model::heston::Scheme;
use crate::process::model::tests::{corners, every_model, heston, reference_model, simulate};
use crate::process::path::even_times;
use crate::stats::goodness::assert_follows;
use crate::testing::{assert_close, reference};

const DAY: f64 = 1.0 / 360.0;

fn put(strike: f64, maturity: f64) -> Contract {
    Contract { kind: Kind::Put, spot: 100.0, strike, rate: 0.0, dividend: 0.0, maturity }
}

#[test]
fn matches_the_reference() {
    for family in ["merton", "heston", "variance_gamma"] {
        for case in reference(family) {
            assert_close(price(&case.contract(), &reference_model(family, &case)), case.value(), 1e-8);
        }
    }
    assert_close(price(&put(100.0, 1.0), &heston([0.04, 0.5, 0.04, 1.0, -0.9], Scheme::Qe)), 4.403, 5e-4);
}

#[test]
fn heston_becomes_black_scholes_as_the_variance_stops_wandering() {
    for maturity in [DAY, 1.0, 30.0] {
        for (kappa, xi) in [(0.0, 0.0), (2.0, 0.0), (0.0, 1e-12), (2.0, 1e-10), (1e-12, 1e-12)] {
            let model = heston([0.09, kappa, 0.04, xi, -0.7], Scheme::Qe);
            let memory = if kappa == 0.0 { 1.0 } else { -(-kappa * maturity).exp_m1() / (kappa * maturity) };
            let vol = (0.04 + 0.05 * memory).sqrt();
            let law = ReturnLaw::new(&model, 0.0, maturity);
            for strike in [1.0, 60.0, 99.0, 100.0, 103.0, 400.0] {
                let option = put(strike, maturity);
                assert_close(price_under(&option, &law), black_scholes::price(&option, vol), 1e-7);
                let score = (strike / 100.0).ln() / (vol * maturity.sqrt()) + vol * maturity.sqrt() / 2.0;
                assert_close(law.cdf((strike / 100.0).ln()), normal::cdf(score), 1e-8);
            }
        }
    }
}

/// Nothing in the method makes prices convex or their slope the CDF, so a failed integral shows here.
#[test]
fn at_every_corner_the_slope_of_the_put_lies_between_the_chances_of_exercise() {
    for model in corners(Scheme::Absorb).iter().filter(|model| model.check(1.0).is_ok()) {
        for maturity in [DAY, 30.0] {
            let law = ReturnLaw::new(model, 0.0, maturity);
            let at = |strike: f64| {
                (strike, price_under(&put(strike, maturity), &law), law.cdf((strike / 100.0).ln()))
            };
            let points = [1e-3, 30.0, 90.0, 99.0, 99.9, 100.1, 101.0, 110.0, 300.0, 1e4].map(at);
            for pair in points.windows(2) {
                let slope = (pair[1].1 - pair[0].1) / (pair[1].0 - pair[0].0);
                assert!(
                    pair[0].2 - 1e-7 <= slope && slope <= pair[1].2 + 1e-7,
                    "{model:?} {maturity} {pair:?}"
                );
            }
        }
    }
}

#[test]
fn simulated_returns_follow_the_law() {
    let gentle = heston([0.09, 2.0, 0.04, 0.6, -0.7], Scheme::Qe);
    for model in every_model().into_iter().filter(Model::steps_exactly).chain([gentle]) {
        let (mut returns, law) = (Vec::new(), ReturnLaw::new(&model, 0.08, 0.5));
        simulate(&*model.paths(1.0, 0.08, even_times(0.5, 25)), 100, |block| {
            returns.extend(block.log_prices()[25])
        });
        assert_follows(&returns, |x| law.cdf(x));
        for p in [0.001, 0.5, 0.99] {
            assert_close(law.cdf(law.quantile(p)), p, 1e-8);
        }
        let mean: f64 =
            law.price_density(1.0, 0.0, 5.0, 500).iter().map(|(x, height)| x * height * 0.01).sum();
        assert_close(mean, 0.04f64.exp(), 1e-4);
    }
}

#[test]
fn implied_volatility_undoes_black_scholes_or_declines() {
    for (strike, maturity, vol) in [(100.0, DAY, 0.01), (70.0, 1.0, 0.2), (150.0, 30.0, 2.0)] {
        let option = Contract { rate: -0.01, ..put(strike, maturity) };
        assert_close(implied_vol(&option, black_scholes::price(&option, vol)).unwrap(), vol, 1e-7);
    }
    for price in [19.0, 20.0, 120.0, f64::NAN] {
        assert_eq!(implied_vol(&put(120.0, 1.0), price), None);
    }
}
