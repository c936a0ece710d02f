use super::*;
use crate::math::{lanes::LANES, normal};
use crate::process::model::heston::Scheme;
use crate::process::model::merton::{JumpStep, Jumps};
use crate::process::model::tests::{corners, every_model, heston, reference_model, simulate, variance_gamma};
use crate::process::path::even_times;
use crate::random::{block_stream::BlockStream, draws::Draws, stream::Stream};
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

/// Puts on a spot of 100 without interest, from QuantLib 1.44's `AnalyticHestonEngine`.
#[test]
fn heston_matches_quantlib_at_the_corners() {
    for (parameters, strike, days, value) in [
        ([0.04, 0.5, 0.04, 1.0, -0.9], 99.0, 1.0, 0.109408052),
        ([0.04, 0.5, 0.04, 5.0, -0.99], 100.0, 10800.0, 8.713112746),
        ([0.0001, 0.01, 0.0001, 5.0, 0.99], 101.0, 1.0, 1.000477246),
        ([0.04, 0.1, 0.04, 2.0, 0.9], 250.0, 10800.0, 162.326021925),
        ([4.0, 50.0, 4.0, 5.0, 0.5], 60.0, 10800.0, 59.999997724),
        ([0.09, 2.0, 0.04, 0.0001, -0.7], 120.0, 10800.0, 56.762796502),
        ([0.0004, 50.0, 1.0, 3.0, 0.0], 90.0, 7.0, 0.400321617),
        ([0.04, 1.0, 0.04, 1.0, 0.999], 95.0, 360.0, 1.477976953),
        ([0.01985, 0.0102, 0.0495, 1.1524, 0.999], 98.5128, 5.0, 0.034668907),
    ] {
        assert_close(price(&put(strike, days * DAY), &heston(parameters, Scheme::Qe)), value, 1e-8);
    }
}

/// Likewise, from Black's put integrated over the gamma clock by mpmath.
#[test]
fn variance_gamma_matches_an_integral_over_its_clock_at_the_corners() {
    for ([sigma, nu, theta], strike, days, value) in [
        ([0.2, 5.0, -0.14], 100.0, 1.0, 0.033191775),
        ([0.2, 0.2, -0.14], 99.0, 1.0, 0.068947918),
        ([0.3, 0.0001, -0.14], 100.0, 10800.0, 58.868711611),
        ([2.0, 0.2, -2.0], 150.0, 10800.0, 149.999988801),
        ([0.0, 0.5, -0.3], 95.0, 90.0, 2.065833580),
        ([0.6, 5.0, 0.019], 130.0, 360.0, 90.879663904),
    ] {
        assert_close(price(&put(strike, days * DAY), &variance_gamma(sigma, nu, theta)), value, 1e-8);
    }
}

#[test]
fn mertons_series_matches_fourier_inversion_at_a_hundred_jumps_a_year() {
    let model = Model::Merton { vol: 0.2, jumps: Jumps { rate: 100.0, mean: -0.02, vol: 0.05 } };
    for maturity in [DAY, 1.0, 30.0] {
        let transform = fourier::Transform::new(&model, maturity, model.log_return(0.0, maturity).1);
        for strike in [80f64, 100.0, 150.0] {
            let inverted = strike * (1.0 - transform.capped((strike / 100.0).ln()));
            assert_close(price(&put(strike, maturity), &model), inverted, 1e-8);
        }
    }
}

#[test]
fn separate_up_and_down_jumps_follow_their_mixture() {
    let sources = [Jumps { rate: 2.0, mean: 0.1, vol: 0.02 }, Jumps { rate: 1.0, mean: -0.3, vol: 0.1 }];
    let log_drift = 0.08 - 0.005 - sources.iter().map(Jumps::compensator).sum::<f64>();
    let (mut draws, mut returns) = (BlockStream::new(&mut Stream::new(1, 0)), Vec::new());
    for _ in 0..200 {
        let mut row = [0.0; LANES];
        draws.normals(&mut row);
        row = row.map(|z| log_drift + 0.1 * z);
        for jumps in sources {
            JumpStep::new(jumps, 1.0).add(&mut draws, &mut row);
        }
        returns.extend(row);
    }
    let law = ReturnLaw::with_jumps(0.1, &sources, 0.08, 1.0);
    assert_follows(&returns, |x| law.cdf(x));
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
    for model in every_model()
        .into_iter()
        .filter(Model::steps_exactly)
        .chain([gentle, variance_gamma(0.3, 0.01, -0.5)])
    {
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
