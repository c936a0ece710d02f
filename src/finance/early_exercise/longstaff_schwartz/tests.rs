use super::paths::BridgedPaths;
use super::*;
use crate::finance::{black_scholes, early_exercise::lattice::Bermudan};
use crate::process::gbm::Gbm;
use crate::process::path::{PathBlock, PathModel, even_times};
use crate::random::{block_stream::BlockStream, stream::Stream};
use crate::stats::comoments::CoMoments;
use crate::testing::{assert_close, assert_within_error, reference};

const PUT: Contract =
    Contract { kind: Kind::Put, spot: 36.0, strike: 40.0, rate: 0.06, dividend: 0.0, maturity: 1.0 };
const CUBIC: LongstaffSchwartz =
    LongstaffSchwartz { option: PUT, dates: 10, basis: Basis::Powers, degree: 3 };

fn fit(method: LongstaffSchwartz, vol: f64, paths: usize) -> Rule {
    method.fit(&mut BridgedPaths::new(method, vol, paths, &mut Stream::aside(1, 0)), &mut |_, _| {})
}

/// The values by the rule, at maturity and with hindsight, on fresh paths.
fn fresh(method: LongstaffSchwartz, rule: &Rule, vol: f64, paths: usize) -> [Moments; 3] {
    let option = method.option;
    let model = Gbm::new(option.spot, option.carry(), vol, even_times(option.maturity, method.dates));
    let (mut draws, mut block) = (BlockStream::new(&mut Stream::new(1, 0)), PathBlock::default());
    let mut values = [Moments::default(); 3];
    for _ in 0..paths.div_ceil(LANES) {
        model.fill(&mut draws, &mut block);
        let outcome = method.follow(rule, 1, &|date| block.prices(date));
        values[0].extend(&outcome.by_rule);
        values[1].extend(&outcome.at_maturity);
        values[2].extend(&outcome.with_hindsight);
    }
    values
}

/// Within four standard errors, and below that by at most a share `bias`.
#[track_caller]
fn assert_low_estimate(values: &Moments, exact: f64, bias: f64) {
    let (found, error) = values.mean_estimate().map(|mean| (mean.value, 4.0 * mean.se.unwrap())).unwrap();
    assert!(found <= exact + error && found >= exact * (1.0 - bias) - error, "{found} ± {error} for {exact}");
}

#[test]
fn the_eight_paths_of_the_paper_are_reproduced() {
    let option = Contract { spot: 1.0, strike: 1.1, maturity: 3.0, ..PUT };
    let method = LongstaffSchwartz { option, dates: 3, basis: Basis::Powers, degree: 2 };
    let mut table = PriceTable(vec![
        vec![1.09, 1.16, 1.22, 0.93, 1.11, 0.76, 0.92, 0.88],
        vec![1.08, 1.26, 1.07, 0.97, 1.56, 0.77, 0.84, 1.22],
        vec![1.34, 1.54, 1.03, 0.92, 1.52, 0.90, 1.01, 1.34],
    ]);
    let rule = method.fit(&mut table, &mut |_, _| {});
    for (date, published) in [(2, [-1.070, 2.983, -1.814]), (1, [2.038, -3.335, 1.356])] {
        let found = rule.on(date).continuation.as_ref().unwrap().power_coefficients().unwrap();
        found.iter().zip(published).for_each(|(&found, published)| assert_close(found, published, 5e-4));
    }
    assert_close(rule.in_sample.mean().unwrap(), 0.1144, 5e-5);
    let outcome = method.follow(&rule, 1, &|date| array::from_fn(|lane| table.0[date - 1][lane % 8]));
    assert_eq!(outcome.date[..8], [0.0, 0.0, 3.0, 1.0, 0.0, 1.0, 1.0, 1.0]);
    assert_close(Moments::of(&outcome.by_rule).mean().unwrap(), 0.1144, 5e-5);
    assert_close(Moments::of(&outcome.at_maturity).mean().unwrap(), 0.0564, 5e-5);
}

#[test]
fn every_bermudan_of_the_reference_is_within_the_error_and_half_a_percent() {
    for case in reference("bermudan_put").into_iter().chain(reference("bermudan_call")) {
        let (method, vol) =
            (LongstaffSchwartz { option: case.contract(), dates: case.steps(), ..CUBIC }, case.input("vol"));
        let [by_rule, ..] = fresh(method, &fit(method, vol, 20_000), vol, 20_000);
        assert_low_estimate(&by_rule, case.value(), 0.005);
    }
}

#[test]
fn bridged_paths_have_the_covariance_of_brownian_motion() {
    let mut paths = BridgedPaths::new(CUBIC, 0.2, 50_000, &mut Stream::new(1, 0));
    let mut logs: Vec<Vec<f64>> =
        (1..=10).rev().map(|date| paths.on(date).iter().map(|s| s.ln()).collect()).collect();
    logs.reverse();
    for date in [1, 4, 9] {
        let (time, moments, mut pairs) =
            (CUBIC.time(date), Moments::of(&logs[date - 1]), CoMoments::default());
        assert_within_error(moments.mean_estimate(), 36f64.ln() + 0.04 * time);
        assert_within_error(moments.variance_estimate(), 0.04 * time);
        pairs.extend(&logs[date - 1], &logs[9]);
        assert_within_error(pairs.correlation_estimate(), time.sqrt());
    }
}

#[test]
fn every_basis_is_sound_at_a_high_degree_and_at_any_scale() {
    let exact = Bermudan::new(&PUT, 0.2, 10).value;
    for basis in [Basis::Powers, Basis::LogPowers, Basis::Laguerre] {
        let values = [1.0, 1e-8, 1e10].map(|scale| {
            let option = Contract { spot: 36.0 * scale, strike: 40.0 * scale, ..PUT };
            let method = LongstaffSchwartz { option, basis, degree: 20, ..CUBIC };
            let [by_rule, ..] = fresh(method, &fit(method, 0.2, 20_000), 0.2, 10_000);
            assert_low_estimate(&by_rule, exact * scale, 0.005);
            by_rule.mean().unwrap() / scale
        });
        values.iter().for_each(|&value| assert_close(value, values[0], 1e-9));
    }
}

#[test]
fn with_no_path_in_the_money_there_is_no_regression() {
    let method = LongstaffSchwartz { option: Contract { spot: 100.0, strike: 20.0, ..PUT }, ..CUBIC };
    let rule = fit(method, 0.2, 1000);
    assert!(
        (1..10).all(|date| rule.on(date).continuation.is_none() && method.boundary(&rule, date).is_none())
    );
    assert_eq!(rule.in_sample.mean(), Some(0.0));
    assert_eq!(method.follow(&rule, 1, &|_| [10.0; LANES]).date, [10.0; LANES]);
}

#[test]
fn few_paths_flatter_the_rule_in_sample_but_not_on_fresh_paths() {
    let (method, exact) = (LongstaffSchwartz { degree: 20, ..CUBIC }, Bermudan::new(&PUT, 0.2, 10).value);
    for paths in [1, 2, 5, 20] {
        let mut own = BridgedPaths::new(method, 0.2, paths, &mut Stream::new(2, 0));
        let rule = method.fit(&mut own, &mut |_, _| {});
        // A curve through every point knows each path's future.
        let hindsight = method.follow(&rule, 1, &|date| own.sample.block(date, 0)).with_hindsight;
        assert_close(rule.in_sample.mean().unwrap(), Moments::of(&hindsight[..paths]).mean().unwrap(), 1e-9);
        assert!(fresh(method, &rule, 0.2, 10_000)[0].mean().unwrap() < exact);
    }
}

#[test]
fn the_european_lies_below_hindsight_above_and_the_boundary_near_the_exact_one() {
    let (rule, exact) = (fit(CUBIC, 0.2, 100_000), Bermudan::new(&PUT, 0.2, 10));
    let [_, at_maturity, with_hindsight] = fresh(CUBIC, &rule, 0.2, 20_000);
    assert_within_error(at_maturity.mean_estimate(), black_scholes::price(&PUT, 0.2));
    assert!(with_hindsight.mean_estimate().unwrap().interval().unwrap().0 > 1.3 * exact.value);
    for date in 1..=10 {
        assert_close(CUBIC.boundary(&rule, date).unwrap() / exact.boundary(date)[0], 1.0, 0.02);
    }
}

#[test]
fn zero_volatility_exercises_on_the_best_date() {
    let method = LongstaffSchwartz { option: Contract { dividend: 0.12, maturity: 30.0, ..PUT }, ..CUBIC };
    let [by_rule, ..] = fresh(method, &fit(method, 0.0, 100), 0.0, 64);
    assert_close(by_rule.mean().unwrap(), Bermudan::new(&method.option, 0.0, 10).value, 1e-9);
}
