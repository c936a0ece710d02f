use std::f64::consts::{E, PI};

use statrs::distribution::{Beta, Cauchy, ContinuousCDF, Normal};

use crate::labs::testing::{finish, open, refusal};
use crate::stats::goodness::{REJECT_BELOW, assert_counts_follow, assert_follows, ks_p_value};
use crate::testing::{assert_close, assert_within_error};

fn link(keys: &str) -> String {
    format!("acceptance-rejection?trials=40000&{keys}")
}

/// The sample of each dart, if it gave one.
fn outcomes(keys: &str) -> Vec<Option<f64>> {
    open(&link(keys)).unwrap().raw_trials(40_000).rows.iter().map(|row| row[5].value).collect()
}

fn accepted(keys: &str) -> Vec<f64> {
    outcomes(keys).into_iter().flatten().collect()
}

#[test]
fn the_accepted_follow_the_target_under_every_proposal() {
    let (beta, normal) = (Beta::new(4.0, 3.0).unwrap(), Normal::standard());
    assert_follows(&accepted(""), |x| beta.cdf(x));
    assert_follows(&accepted("preset=tightest"), |x| beta.cdf(x));
    assert_follows(&accepted("proposal=normal&centre=0.6&scale=0.25&a=2"), |x| beta.cdf(x));
    assert_follows(&accepted("preset=normal"), |x| normal.cdf(x));
    assert_follows(&accepted("target=exp(-x^2/2)&lower=-inf&upper=inf&proposal=cauchy&a=1.6"), |x| {
        normal.cdf(x)
    });
}

#[test]
fn a_dart_gives_a_sample_exactly_when_it_passes_the_textbook_test() {
    for row in open(&link("proposal=normal&centre=0.6&scale=0.4")).unwrap().raw_trials(5000).rows {
        let [y, u, f, ag] = [1, 2, 3, 4].map(|column| row[column].value.unwrap());
        assert_eq!(row[5].value, (u <= f / ag).then_some(y));
    }
}

#[test]
fn throws_for_one_sample_are_geometric() {
    let mut counts = [0; 40];
    for misses in outcomes("").split_inclusive(Option::is_some) {
        counts[misses.len().min(40) - 1] += 1;
    }
    let law: Vec<f64> =
        (0..40).map(|misses| (2f64 / 3.0).powi(misses) / if misses < 39 { 3.0 } else { 1.0 }).collect();
    assert_counts_follow(&counts, &law);
}

#[test]
fn the_least_constant_matches_closed_forms() {
    let cases = [
        ("", 2.0736),
        ("preset=normal", (2.0 * E / PI).sqrt()),
        ("preset=too-low", 7.0 * (5f64 / 6.0).powi(5)),
        ("target=exp(-x^2/2)&lower=-inf&upper=inf&proposal=cauchy", (2.0 * PI / E).sqrt()),
        ("target=x exp(-x)&upper=inf&proposal=exponential&scale=2", 4.0 / E),
        ("target=x", 2.0),
        ("target=1%2B(0.3<x-floor(x)<0.3001)(1%2B8(floor(x)=77))&upper=100", 1000.0 / 100.0108),
        ("target=exp(-x)&upper=inf&proposal=exponential", 1.0),
        ("target=if(x<5, 1, 0)&upper=inf&proposal=exponential", 5f64.exp() / 5.0),
    ];
    for (keys, least) in cases {
        assert_close(finish(&link(keys)).get("best_a").value.expect(keys), least, 1e-7 * least);
    }
}

#[test]
fn a_valid_envelope_accepts_one_dart_in_a_without_a_notice() {
    for (keys, a) in [("", 3.0), ("preset=tightest", 2.0736), ("preset=normal", (2.0 * E / PI).sqrt())] {
        let report = finish(&link(keys));
        assert_within_error(report.estimate("acceptance"), 1.0 / a);
        assert!(report.notices.is_empty(), "{keys}: {:?}", report.notices);
    }
}

#[test]
fn an_envelope_that_is_too_low_is_noticed_and_gives_the_wrong_law() {
    assert!(finish(&link("preset=too-low")).notice_text("envelope-too-low").unwrap().contains("2.813"));
    let beta = Beta::new(2.0, 6.0).unwrap();
    assert!(ks_p_value(&accepted("preset=too-low"), |x| beta.cdf(x)) < REJECT_BELOW);
    // 2x under a roof of 1 loses a quarter, and what is left has mean 11/18.
    let report = finish(&link("target=2x&a=1"));
    assert_close(report.get("acceptance").exact.unwrap(), 0.75, 1e-9);
    assert_within_error(report.estimate("mean"), 11.0 / 18.0);
}

#[test]
fn no_constant_covers_a_heavier_tail_or_a_pole() {
    let gamma = "target=x exp(-x)&upper=inf&proposal=exponential";
    for keys in
        ["preset=light-tails&a=1000", gamma, "target=1/sqrt(x)", "target=-ln(1-x)", "target=1/sqrt(|x-0.3|)"]
    {
        let report = finish(&link(keys));
        assert!(
            report.notice_text("no-constant").is_some() && report.get("best_a").value.is_none(),
            "{keys}"
        );
    }
    assert!(
        ks_p_value(&accepted("preset=light-tails"), |x| Cauchy::new(0.0, 1.0).unwrap().cdf(x)) < REJECT_BELOW
    );
}

#[test]
fn a_tail_that_oscillates_is_covered_by_one_as_heavy() {
    let report = finish(&link("target=(sin x/x)^2&lower=-inf&upper=inf&proposal=cauchy&a=2"));
    let ratios = (1..400_000).map(|i| f64::from(i) / 1e5).map(|x| (x.sin() / x).powi(2) * (1.0 + x * x));
    assert_close(report.get("best_a").value.unwrap(), ratios.fold(0.0, f64::max), 2e-5);
    assert_within_error(report.estimate("acceptance"), 0.5);
}

#[test]
fn a_multiple_of_a_density_is_normalised_and_the_page_says_so() {
    let report = finish(&link("target=x^3(1-x)^2"));
    assert!(report.notice_text("normalised").unwrap().contains("0.016666667"));
    assert_within_error(report.estimate("mean"), 4.0 / 7.0);
}

#[test]
fn unsound_settings_name_their_field() {
    for (keys, field) in [
        ("target=x-0.5", "target"),
        ("target=60x^", "target"),
        ("upper=inf", "proposal"),
        ("lower=2", "upper"),
        ("a=0", "a"),
    ] {
        assert_eq!(refusal(&link(keys)).field, field, "{keys}");
    }
}
