use super::tail::Tail;
use super::*;
use crate::math::normal;
use crate::random::{block_stream::BlockStream, stream::Stream};
use crate::stats::{comoments::CoMoments, estimate::Estimate, moments::Moments};
use crate::testing::{assert_close, assert_within_error, reference};

fn portfolio(holdings: &[[f64; 3]], rho: f64) -> Portfolio {
    let correlations = Covariance::of_correlations(&common_correlation(holdings.len(), rho)).unwrap();
    Portfolio::new(
        holdings.iter().map(|&[value, drift, vol]| Holding { value, drift, vol }).collect(),
        &correlations,
    )
}

fn sample(portfolio: &Portfolio, time: f64, seed: u64, blocks: usize) -> Vec<f64> {
    let mut draws = BlockStream::new(&mut Stream::new(seed, 0));
    (0..blocks).flat_map(|_| portfolio.values(time, &portfolio.draw(&mut draws))).collect()
}

fn share_below(values: &[f64], level: f64) -> Option<Estimate> {
    Estimate::proportion(values.iter().filter(|&&value| value < level).count() as u64, values.len() as u64)
}

fn empty_tail(portfolio: &Portfolio, p: f64) -> Tail {
    let mut pilot = sample(portfolio, 1.0, 0, 64);
    pilot.sort_by(f64::total_cmp);
    Tail::around(&pilot, p)
}

#[test]
fn formula_and_simulation_match_the_reference() {
    for case in reference("two_stock_portfolio") {
        let holdings = [["value_1", "mu_1", "vol_1"], ["value_2", "mu_2", "vol_2"]];
        let pair = portfolio(&holdings.map(|names| names.map(|name| case.input(name))), case.input("rho"));
        let (time, target) = (case.input("maturity"), case.input("threshold") * pair.expected(0.0));
        assert_close(1.0 - pair.exact(time).unwrap().below(target), case.value(), 1e-9);
        assert_within_error(share_below(&sample(&pair, time, 1, 2000), target), 1.0 - case.value());
    }
}

#[test]
fn twin_stocks_in_lockstep_are_one_lognormal() {
    for (vol, time) in [(0.3, 1.0), (0.01, 1.0 / 365.0), (1.0, 30.0)] {
        let law = portfolio(&[[30.0, 0.1, vol], [70.0, 0.1, vol]], 1.0).exact(time).unwrap();
        let (mean, deviation, z) = (100.0 * (0.1 * time).exp(), vol * time.sqrt(), normal::quantile(0.05));
        let (level, mean_below) = law.tail(0.05);
        assert_close(level / (mean * (deviation * (z - deviation / 2.0)).exp()), 1.0, 1e-7);
        assert_close(mean_below, mean * normal::cdf(z - deviation) / 0.05, 1e-7 * mean);
    }
}

#[test]
fn the_exact_law_holds_for_short_sales_cash_and_extreme_correlations() {
    let pairs = [
        [[100.0, 0.1, 0.2], [80.0, 0.05, 0.4]],
        [[150.0, 0.1, 0.3], [-50.0, 0.1, 0.5]],
        [[-50.0, 0.0, 0.2], [150.0, -0.1, 2.0]],
        [[100.0, 0.03, 0.0], [100.0, 0.1, 0.3]],
        [[100.0, 0.1, 0.3], [100.0, 0.03, 0.0]],
        [[0.0, 0.1, 0.3], [100.0, 0.1, 0.3]],
    ];
    for holdings in pairs {
        for rho in [-1.0, -0.9999, 0.0, 0.9, 1.0] {
            let pair = portfolio(&holdings, rho);
            let (law, values) = (pair.exact(1.0).unwrap(), sample(&pair, 1.0, 1, 300));
            for p in [0.05, 0.5, 0.95] {
                assert_within_error(share_below(&values, law.quantile(p)), p);
            }
            let (mut tail, (level, mean_below)) = (empty_tail(&pair, 0.05), law.tail(0.05));
            tail.extend(&values);
            assert_within_error(tail.quantile(0.05), level);
            assert_within_error(tail.mean_below(0.05), mean_below);
        }
    }
}

#[test]
fn the_error_of_the_shortfall_is_its_spread_over_repeats() {
    let pair = portfolio(&[[50.0, 0.08, 0.3], [50.0, 0.1, 0.4]], 0.5);
    let (empty, exact) = (empty_tail(&pair, 0.05), pair.exact(1.0).unwrap().tail(0.05).1);
    let mut scores = Moments::default();
    for seed in 1..=300 {
        let mut tail = empty.clone();
        tail.extend(&sample(&pair, 1.0, seed, 100));
        let found = tail.mean_below(0.05).unwrap();
        scores.add((found.value - exact) / found.se.unwrap());
    }
    assert_within_error(scores.mean_estimate(), 0.0);
    assert_within_error(scores.deviation_estimate(), 1.0);
}

#[test]
fn ten_stocks_have_their_correlation_mean_and_deviation() {
    let holdings: Vec<_> = (1..=10).map(f64::from).map(|i| [10.0 * i, 0.01 * i, 0.1 + 0.02 * i]).collect();
    for rho in [-1.0 / 9.0, 0.6] {
        let ten = portfolio(&holdings, rho);
        let values = Moments::of(&sample(&ten, 2.0, 1, 500));
        assert_within_error(values.mean_estimate(), ten.expected(2.0));
        assert_within_error(values.deviation_estimate(), ten.deviation(2.0));
        let (mut draws, mut shocks) = (BlockStream::new(&mut Stream::new(1, 0)), CoMoments::default());
        for _ in 0..200 {
            let normals = ten.draw(&mut draws);
            shocks.extend(&ten.correlated(2, &normals), &ten.correlated(9, &normals));
        }
        assert_within_error(shocks.correlation_estimate(), rho);
    }
}

#[test]
fn a_drawn_way_ends_at_its_trial_and_has_the_right_law_on_the_way() {
    let pair = portfolio(&[[50.0, 0.08, 0.3], [70.0, 0.1, 0.4]], -0.6);
    let (mut stream, mut midway) = (Stream::new(1, 0), Moments::default());
    for _ in 0..5000 {
        let ends = [stream.normal(), stream.normal()];
        let way = pair.way_to(3.0, &ends, &mut stream);
        assert_close(way[0][63] + way[1][63], pair.values(3.0, &ends.map(|z| [z; LANES]))[0], 1e-9);
        midway.add(way[0][21] + way[1][21]);
    }
    assert_within_error(midway.mean_estimate(), pair.expected(1.0));
    assert_within_error(midway.deviation_estimate(), pair.deviation(1.0));
}
