//! Tests of the path models, and the models that other tests borrow.

use super::*;
use crate::finance::contract::Contract;
use crate::math::lanes::{LANES, Lanes};
use crate::process::path::{PathBlock, even_times};
use crate::random::{block_stream::BlockStream, draws::Draws, stream::Stream};
use crate::stats::moments::Moments;
use crate::testing::{Case, assert_close, assert_within_error, reference};

/// The model of a case in the `merton`, `heston` or `variance_gamma` family.
pub fn reference_model(family: &str, case: &Case) -> Model {
    let input = |name| case.input(name);
    match family {
        "merton" => merton(input("vol"), input("jump_rate"), input("jump_mean"), input("jump_vol")),
        "heston" => heston(["v0", "kappa", "theta", "xi", "rho"].map(input), Scheme::Qe),
        _ => variance_gamma(input("sigma"), input("nu"), input("theta")),
    }
}

pub fn merton(vol: f64, rate: f64, mean: f64, jump_vol: f64) -> Model {
    Model::Merton { vol, jumps: Jumps { rate, mean, vol: jump_vol } }
}

pub fn heston([v0, kappa, theta, xi, rho]: [f64; 5], scheme: Scheme) -> Model {
    Model::Heston(Heston { v0, kappa, theta, xi, rho, scheme, substeps: 1 })
}

pub fn variance_gamma(sigma: f64, nu: f64, theta: f64) -> Model {
    Model::VarianceGamma(VarianceGamma { sigma, nu, theta })
}

/// The Feller condition is far from met.
const HARD: [f64; 5] = [0.04, 0.5, 0.04, 1.0, -0.9];
const SCHEMES: [Scheme; 3] = [Scheme::Qe, Scheme::FullTruncation, Scheme::Absorb];

/// One model of each kind, and Heston's by each scheme.
pub fn every_model() -> Vec<Model> {
    let exact = [Model::Gbm { vol: 0.3 }, merton(0.2, 3.0, -0.1, 0.15), variance_gamma(0.25, 0.3, -0.2)];
    exact.into_iter().chain(SCHEMES.map(|scheme| heston(HARD, scheme))).collect()
}

pub fn simulate(model: &dyn PathModel, blocks: usize, mut read: impl FnMut(&PathBlock)) {
    let (mut draws, mut paths) = (BlockStream::new(&mut Stream::new(1, 0)), PathBlock::default());
    for _ in 0..blocks {
        model.fill(&mut draws, &mut paths);
        read(&paths);
    }
}

fn simulated_price(model: Model, option: &Contract, steps: usize, blocks: usize) -> Moments {
    let paths = model.paths(option.spot, option.carry(), even_times(option.maturity, steps));
    let mut payoffs = Moments::default();
    simulate(&*paths, blocks, |block| {
        payoffs.extend(&block.final_prices().map(|price| option.discount() * option.payoff(price)));
    });
    payoffs
}

#[test]
fn simulation_matches_every_reference_case() {
    for family in ["merton", "heston", "variance_gamma"] {
        for case in reference(family) {
            let (model, option) = (reference_model(family, &case), case.contract());
            let (steps, blocks) = if model.steps_exactly() {
                (3, 2000)
            } else {
                ((8.0 * option.maturity).max(24.0) as usize, 500)
            };
            assert_within_error(simulated_price(model, &option, steps, blocks).mean_estimate(), case.value());
        }
    }
}

#[test]
fn the_discounted_price_is_a_martingale_on_uneven_dates() {
    let steep = [[0.09, 3.0, 0.04, 0.6, 0.5], [0.0, 8.0, 0.09, 0.0, -1.0]].map(|set| heston(set, Scheme::Qe));
    let times = [0.0, 0.01, 0.5, 0.6, 1.5];
    for model in every_model().into_iter().chain(steep) {
        // A martingale's next move has mean zero whatever has happened so far: here, after a rise and after a fall.
        let (mut ends, mut moves) = (Moments::default(), [Moments::default(); 2]);
        simulate(&*model.paths(100.0, 0.07, times.to_vec()), 1500, |block| {
            let discounted =
                |date: usize| block.prices(date).map(|price| price * (-0.07 * times[date]).exp());
            let (middle, end) = (discounted(2), discounted(4));
            ends.extend(&end);
            (0..LANES).for_each(|i| moves[usize::from(middle[i] > 100.0)].add(end[i] - middle[i]));
        });
        assert_within_error(ends.mean_estimate(), 100.0);
        moves.iter().for_each(|moves| assert_within_error(moves.mean_estimate(), 0.0));
    }
}

#[test]
fn the_schemes_have_their_known_biases_far_from_the_feller_condition() {
    let option = Contract { strike: 100.0, maturity: 1.0, ..reference("heston")[0].contract() };
    for (scheme, known) in SCHEMES.into_iter().zip([4.403, 4.70, 6.48]) {
        let price = simulated_price(heston(HARD, scheme), &option, 52, 1000).mean_estimate();
        assert_within_error(price, known);
    }
}

#[test]
fn log_returns_have_the_stated_mean_and_deviation() {
    let more = [
        variance_gamma(0.3, 4.0, -0.2),
        merton(0.1, 100.0, -0.02, 0.03),
        heston([0.09, 2.0, 0.04, 0.5, -0.7], Scheme::Qe),
    ];
    for model in every_model().into_iter().filter(Model::steps_exactly).chain(more) {
        let steps = if model.steps_exactly() { 2 } else { 40 };
        let mut returns = Moments::default();
        simulate(&*model.paths(1.0, 0.05, even_times(2.0, steps)), 600, |block| {
            returns.extend(&block.log_prices()[steps]);
        });
        let (mean, deviation) = model.log_return(0.05, 2.0);
        assert_within_error(returns.mean_estimate(), mean);
        assert_within_error(returns.deviation_estimate(), deviation);
    }
}

#[test]
fn the_count_of_jumps_is_poisson_even_where_its_first_probability_underflows() {
    for mean in [0.0, 0.01, 3.0, 3000.0] {
        let jumps = Jumps { rate: mean, mean: 0.0, vol: 0.1 };
        let (step, mut draws) = (merton::JumpStep::new(jumps, 1.0), BlockStream::new(&mut Stream::new(1, 0)));
        let mut counts = vec![0; 3500];
        for _ in 0..500 {
            step.add(&mut draws, &mut [0.0; LANES]).iter().for_each(|&count| counts[count as usize] += 1);
        }
        if mean == 0.0 {
            assert_eq!(counts[0], 500 * LANES as u64);
        } else {
            let law: Vec<f64> = (0..3500).map(|k| crate::math::special::poisson_pmf(k, mean)).collect();
            crate::stats::goodness::assert_counts_follow(&counts, &law);
        }
    }
}

#[test]
fn the_yearly_cumulants_are_the_taylor_coefficients_of_the_cumulant_function() {
    let (jumps, clock) =
        (Jumps { rate: 3.0, mean: -0.2, vol: 0.3 }, VarianceGamma { sigma: 0.3, nu: 0.4, theta: -0.2 });
    let models = [Model::Merton { vol: 0.0, jumps }, Model::VarianceGamma(clock)];
    for (model, cumulants) in models.iter().zip([jumps.yearly_cumulants(), clock.yearly_cumulants()]) {
        for (order, factorial) in [(2, 2.0), (3, 6.0), (4, 24.0)] {
            // Cauchy's integral round the unit circle.
            let points = (0..32).map(|i| Complex64::cis(f64::from(i) * std::f64::consts::TAU / 32.0));
            let sum: f64 = points.map(|p| (model.cumulant(p, 1.0) / p.powi(order)).re).sum();
            assert_close(cumulants[order as usize - 1], factorial * sum / 32.0, 1e-10);
        }
    }
}

#[test]
fn only_variance_gamma_takes_a_varying_number_of_draws() {
    struct Counting(BlockStream, usize, bool);
    impl Draws for Counting {
        fn normals(&mut self, out: &mut Lanes) {
            self.1 += 1;
            self.0.normals(out);
        }
        fn uniforms(&mut self, out: &mut Lanes) {
            self.1 += 1;
            self.0.uniforms(out);
        }
        fn extra(&mut self) -> &mut Stream {
            self.2 = true;
            self.0.extra()
        }
    }
    for (model, each_step) in
        every_model().into_iter().zip([Some(1), Some(3), None, Some(3), Some(2), Some(2)])
    {
        let mut draws = Counting(BlockStream::new(&mut Stream::new(1, 0)), 0, false);
        model.paths(1.0, 0.0, even_times(1.0, 7)).fill(&mut draws, &mut PathBlock::default());
        assert_eq!(each_step.map(|each| 7 * each), (!draws.2).then_some(draws.1));
    }
}

/// Every combination of the ends, and some middles, of the accepted ranges.
pub fn corners(scheme: Scheme) -> Vec<Model> {
    let mut models = Vec::new();
    for vol in [0.0, 0.2, 2.0] {
        for (mean, jump_vol) in [(-1.0, 0.0), (-0.02, 0.05), (1.0, 1.0), (0.0, 0.0)] {
            models.extend([0.0, 100.0].map(|rate| merton(vol, rate, mean, jump_vol)));
        }
        for nu in [1e-4, 0.2, 5.0] {
            models.extend([-2.0, 0.0, 0.15].map(|theta| variance_gamma(vol, nu, theta)));
        }
    }
    for (v0, theta) in [(0.0, 0.0), (0.0, 0.04), (0.04, 0.0), (0.04, 0.04), (4.0, 4.0)] {
        for kappa in [0.0, 0.5, 50.0] {
            for xi in [0.0, 1e-8, 0.01, 1.0, 5.0] {
                models.extend(
                    [-1.0, -0.7, 0.0, 0.9, 1.0].map(|rho| heston([v0, kappa, theta, xi, rho], scheme)),
                );
            }
        }
    }
    models
}

#[test]
fn every_corner_gives_finite_paths_or_a_refusal() {
    for model in SCHEMES.into_iter().flat_map(corners) {
        for (horizon, steps) in [(1.0 / 365.0, 20), (30.0, 1), (4.0, 20)] {
            let (mean, deviation) = model.log_return(-0.05, horizon);
            if model.check(horizon / steps as f64).is_ok() {
                assert!(mean.is_finite() && deviation.is_finite(), "{model:?}");
                assert!(model.relative_variance(horizon) >= 0.0, "{model:?}");
                simulate(&*model.paths(100.0, -0.05, even_times(horizon, steps)), 1, |block| {
                    assert!(block.log_prices()[steps].iter().all(|x| x.is_finite()), "{model:?} {horizon}");
                    assert!(block.final_prices().iter().all(|x| x.is_finite()), "{model:?} {horizon}");
                });
            }
        }
    }
}

#[test]
fn a_price_without_a_mean_is_refused_by_name() {
    assert!(variance_gamma(1.0, 2.0, 0.0).check(1.0).unwrap_err().contains("ν(θ + σ²/2)"));
    assert!(heston([0.04, 1.0, 0.04, 2.0, 0.5], Scheme::Qe).check(1.5).unwrap_err().contains("1.000 years"));
}

#[test]
fn the_second_moment_blows_up_when_it_is_said_to() {
    for (kappa, rho) in [(0.5, 0.0), (0.1, 0.9), (2.0, 0.5)] {
        let model = Heston { v0: 0.04, kappa, theta: 0.04, xi: 1.0, rho, scheme: Scheme::Qe, substeps: 1 };
        // March the Riccati equation for p = 2 until it passes every bound.
        let (mut d, mut time) = (0.0f64, 0.0);
        while d < 1e9 {
            d += 1e-4 * (1.0 - (kappa - 2.0 * rho) * d + d * d / 2.0);
            time += 1e-4;
        }
        assert_close(model.variance_explodes_at(), time, 3e-3);
    }
    assert!(heston(HARD, Scheme::Qe).has_finite_variance(1e9));
    assert!(!variance_gamma(0.5, 2.0, 0.1).has_finite_variance(0.1));
    assert_close(Model::Gbm { vol: 0.3 }.relative_variance(2.0), 0.18f64.exp_m1(), 1e-15);
}
