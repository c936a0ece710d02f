use super::*;
use crate::finance::contract::{Contract, Kind};
use crate::finance::payoff::{Asian, Average, European};
use crate::finance::{black_scholes, exact_european};
use crate::math::lanes::LANES;
use crate::process::model::{
    Model,
    heston::Scheme,
    tests::{heston, merton, variance_gamma},
};
use crate::process::{gbm::Gbm, path::even_times};
use crate::random::draws::Draws;
use crate::stats::moments::Moments;
use crate::testing::{assert_close, assert_within_error, reference};

const FORTY: Contract =
    Contract { kind: Kind::Call, spot: 40.0, strike: 40.0, rate: 0.08, dividend: 0.0, maturity: 1.0 };

fn gbm(option: &Contract, vol: f64, steps: usize) -> Gbm {
    Gbm::new(option.spot, option.carry(), vol, even_times(option.maturity, steps))
}

/// The reference value of an Asian call at the money, undiscounted.
fn expected_payoff(family: &str, option: &Contract, steps: usize) -> f64 {
    let cases = reference(family);
    let case = cases.iter().find(|case| case.contract() == *option && case.steps() == steps).unwrap();
    case.value() / option.discount()
}

fn geometric_control(option: &Contract, steps: usize) -> ControlVariate {
    let payoff = Asian { option: *option, average: Average::Geometric };
    ControlVariate::new(payoff, expected_payoff("asian_geometric", option, steps))
}

fn every_method(control: ControlVariate, points: usize) -> [(&'static str, Technique); 9] {
    [
        ("plain", Technique::Plain),
        ("antithetic", Technique::Antithetic),
        ("control at 1", Technique::Control { control: control.clone(), beta: Some(1.0) }),
        ("fitted control", Technique::Control { control, beta: None }),
        ("stratified", Technique::Stratified { strata: points }),
        ("Latin hypercube", Technique::LatinHypercube { points }),
        ("importance", Technique::Importance { shift: None }),
        ("Sobol", Technique::Sobol { points, bridge: false }),
        ("Sobol and bridge", Technique::Sobol { points, bridge: true }),
    ]
}

/// The samples of `paths` paths, and the paths that make each.
fn simulate(
    method: Technique,
    model: &dyn PathModel,
    payoff: &dyn Payoff,
    seed: u64,
    paths: usize,
) -> (Moments, f64) {
    let estimator = Estimator::new(method, model, payoff, seed).unwrap();
    let (mut run, mut samples) = (estimator.run(model, &mut Stream::new(seed, 0)), Moments::default());
    for first in (0..paths).step_by(LANES) {
        samples.extend(run.next_block(payoff).samples(LANES.min(paths - first)));
    }
    assert_eq!(samples.count() as usize, paths / estimator.batch());
    (samples, estimator.batch() as f64)
}

#[track_caller]
fn assert_covers(name: &str, exact: f64, samples: impl Fn(u64) -> Moments) {
    const SEEDS: u64 = 400;
    let (mut covered, mut errors) = (0.0, Moments::default());
    for seed in 0..SEEDS {
        let estimate = samples(seed).mean_estimate().unwrap();
        let (low, high) = estimate.interval().unwrap();
        covered += f64::from(u8::from((low..high).contains(&exact))) / SEEDS as f64;
        errors.add((estimate.value - exact) / estimate.se.unwrap());
    }
    println!("{name} covers {covered:.4}");
    assert_close(covered, 0.95, 4.0 * (0.95 * 0.05 / SEEDS as f64).sqrt());
    // Sharper than the count: errors in units of their own bars have deviation 1.
    assert_within_error(errors.deviation_estimate(), 1.0);
}

#[test]
fn every_95_percent_interval_covers_95_percent_of_the_time() {
    let option = Contract { maturity: 0.25, ..FORTY };
    let (model, payoff) = (gbm(&option, 0.3, 3), Asian { option, average: Average::Arithmetic });
    let exact = expected_payoff("asian_arithmetic", &option, 3);
    for (name, method) in every_method(geometric_control(&option, 3), 8) {
        assert_covers(name, exact, |seed| simulate(method.clone(), &model, &payoff, seed, 2048).0);
    }
}

/// The hard case: a call's last stratum holds most of the variance, so the samples are few and skewed.
#[test]
fn intervals_cover_from_few_large_batches_too() {
    let (model, exact) = (gbm(&FORTY, 0.3, 1), black_scholes::price(&FORTY, 0.3) / FORTY.discount());
    let strata = ("100 sets of 200 strata", Technique::Stratified { strata: 200 }, 100 * 200);
    let scrambles = ("32 scrambles of 256 points", Technique::Sobol { points: 256, bridge: true }, 32 * 256);
    for (name, method, paths) in [strata, scrambles] {
        assert_covers(name, exact, |seed| simulate(method.clone(), &model, &European(FORTY), seed, paths).0);
    }
}

#[test]
fn two_hundred_draws_have_the_known_standard_errors() {
    let (monthly, asian) = (gbm(&FORTY, 0.3, 12), Asian { option: FORTY, average: Average::Arithmetic });
    let (one_step, european) = (gbm(&FORTY, 0.3, 1), European(FORTY));
    let control = |beta| Technique::Control { control: geometric_control(&FORTY, 12), beta };
    let rows: [(Technique, &Gbm, &dyn Payoff, usize, f64, f64); 5] = [
        (Technique::Plain, &monthly, &asian, 100_000, 3.6791, 0.374),
        (control(Some(1.0)), &monthly, &asian, 100_000, 3.6791, 0.0238),
        (control(None), &monthly, &asian, 100_000, 3.6791, 0.0159),
        (Technique::Plain, &one_step, &european, 100_000, 6.2845, 0.661),
        (Technique::Stratified { strata: 200 }, &one_step, &european, 2_000_000, 6.2845, 0.0451),
    ];
    for (method, model, payoff, paths, price, error) in rows {
        let (samples, batch) = simulate(method, model, payoff, 1, paths);
        assert_within_error(samples.mean_estimate().unwrap().affine(0.0, FORTY.discount()), price);
        let found =
            samples.deviation_estimate().unwrap().affine(0.0, FORTY.discount() * (batch / 200.0).sqrt());
        println!("{found:?} against {error}");
        assert_within_error(found, error);
    }
}

#[test]
fn the_antithetic_error_comes_from_pair_averages() {
    let option = Contract { spot: 100.0, strike: 100.0, rate: 0.05, ..FORTY };
    let (pairs, _) = simulate(Technique::Antithetic, &gbm(&option, 0.2, 1), &European(option), 2, 200_000);
    assert_eq!(pairs.count(), 100_000);
    let pay = |z: f64| option.payoff(100.0 * (0.03 + 0.2 * z).exp());
    let mean = black_scholes::price(&option, 0.2) / option.discount();
    let term = |z: f64| ((pay(z) + pay(-z)) / 2.0 - mean).powi(2) * crate::math::normal::pdf(z) / 1000.0;
    let variance: f64 = (-9000..9000).map(|i| term(f64::from(i) / 1000.0)).sum();
    // Treating the two paths as independent would give 14.72/√2 = 10.41.
    assert_close(variance.sqrt() * option.discount(), 7.35, 0.005);
    assert_within_error(pairs.variance_estimate(), variance);
    assert_within_error(pairs.mean_estimate(), mean);
}

#[test]
fn importance_sampling_prices_options_that_plain_paths_never_reach() {
    for (kind, strike) in [(Kind::Call, 250.0), (Kind::Put, 7.0)] {
        let option = Contract { kind, strike, ..FORTY };
        let (model, payoff) = (gbm(&option, 0.3, 4), European(option));
        assert_eq!(
            simulate(Technique::Plain, &model, &payoff, 3, 10_000).0.mean_estimate().unwrap().se,
            None
        );
        let found =
            simulate(Technique::Importance { shift: None }, &model, &payoff, 3, 10_000).0.mean_estimate();
        let exact = black_scholes::price(&option, 0.3) / option.discount();
        assert_within_error(found, exact);
        assert!(found.unwrap().se.unwrap() < 0.03 * exact);
    }
}

#[test]
fn every_method_is_unbiased_and_helps_under_every_model() {
    // Mild enough that the bias of Heston's steps is far below these errors.
    let mild = heston([0.09, 1.0, 0.09, 0.2, -0.7], Scheme::Qe);
    let models: [(Model, usize); 3] =
        [(merton(0.2, 3.0, -0.05, 0.1), 3), (variance_gamma(0.25, 0.2, -0.1), 3), (mild, 12)];
    for (model, steps) in models {
        let paths = model.paths(FORTY.spot, FORTY.carry(), even_times(1.0, steps));
        let exact = exact_european::price(&FORTY, &model) / FORTY.discount();
        let mut plain_error = None;
        for (name, method) in every_method(ControlVariate::final_price(FORTY.forward()), 32) {
            let estimate = simulate(method, &*paths, &European(FORTY), 8, 16_384).0.mean_estimate().unwrap();
            println!("{name}: {estimate:?} against {exact}");
            assert_within_error(estimate, exact);
            assert!(estimate.se <= *plain_error.get_or_insert(estimate.se));
        }
    }
}

#[test]
fn the_bridge_helps_sobol_points_on_an_asian_option() {
    let (model, payoff) = (gbm(&FORTY, 0.3, 12), Asian { option: FORTY, average: Average::Arithmetic });
    let [without, with] = [false, true].map(|bridge| {
        let (samples, _) = simulate(Technique::Sobol { points: 256, bridge }, &model, &payoff, 4, 256 * 100);
        assert_within_error(samples.mean_estimate(), expected_payoff("asian_arithmetic", &FORTY, 12));
        samples.deviation_estimate().unwrap().interval().unwrap()
    });
    assert!(with.1 < without.0, "{with:?} against {without:?}");
}

#[test]
fn sobol_points_serve_more_dates_than_they_have_dimensions() {
    let method = Technique::Sobol { points: 32, bridge: false };
    let (samples, _) = simulate(method, &gbm(&FORTY, 0.3, 600), &European(FORTY), 5, 4096);
    assert_within_error(samples.mean_estimate(), black_scholes::price(&FORTY, 0.3) / FORTY.discount());
}

#[test]
fn a_latin_hypercube_uses_every_slice_of_every_dimension_once_across_blocks() {
    let (model, payoff) = (gbm(&FORTY, 0.3, 3), European(FORTY));
    let estimator = Estimator::new(Technique::LatinHypercube { points: 96 }, &model, &payoff, 6).unwrap();
    let mut run = estimator.run(&model, &mut Stream::new(6, 0));
    let blocks: Vec<_> = (0..3).map(|_| run.next_block(&payoff).draws.clone()).collect();
    for dimension in 0..3 {
        let draws: Vec<f64> = blocks.iter().flat_map(|block| block.normals[dimension]).collect();
        for batch in draws.chunks(96) {
            let mut counts = [0; 96];
            batch.iter().for_each(|&z| counts[(crate::math::normal::cdf(z) * 96.0) as usize] += 1);
            assert_eq!(counts, [1; 96]);
        }
    }
}

#[test]
fn without_volatility_every_method_gives_the_certain_payoff() {
    let (model, payoff) = (gbm(&FORTY, 0.0, 4), European(FORTY));
    for (name, method) in every_method(ControlVariate::final_price(FORTY.forward()), 10) {
        println!("{name}");
        assert_close(
            simulate(method, &model, &payoff, 7, 200).0.mean().unwrap(),
            FORTY.forward() - 40.0,
            1e-12,
        );
    }
}

#[test]
fn unsound_combinations_are_refused_with_the_reason() {
    struct OnlyRejection;
    impl PathModel for OnlyRejection {
        fn times(&self) -> &[f64] {
            &[0.0, 1.0]
        }

        fn fill(&self, draws: &mut dyn Draws, paths: &mut PathBlock) {
            paths.start(1.0, self.times())[1].fill_with(|| draws.extra().normal());
        }
    }
    let daily = gbm(&FORTY, 0.3, 365);
    let rows: [(Technique, &dyn PathModel, &str); 8] = [
        (Technique::Antithetic, &OnlyRejection, "varying number of draws"),
        (Technique::Stratified { strata: 8 }, &OnlyRejection, "normal shocks"),
        (Technique::Stratified { strata: 0 }, &daily, "1 to 65536"),
        (Technique::Sobol { points: 65_537, bridge: true }, &daily, "1 to 65536"),
        (Technique::LatinHypercube { points: 20_000 }, &daily, "too large"),
        (Technique::Importance { shift: Some(9.0) }, &daily, "within 8 deviations"),
        (Technique::Importance { shift: Some(f64::NAN) }, &daily, "within 8 deviations"),
        (
            Technique::Control { control: ControlVariate::final_price(f64::INFINITY), beta: None },
            &daily,
            "finite mean",
        ),
    ];
    for (method, model, reason) in rows {
        let refusal = Estimator::new(method, model, &European(FORTY), 0).err().unwrap();
        assert!(refusal.contains(reason), "{refusal}");
    }
}
