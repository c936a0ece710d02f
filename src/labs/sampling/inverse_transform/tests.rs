use crate::engine::report::Report;
use crate::labs::testing::{finish, refusal};
use crate::stats::goodness::REJECT_BELOW;
use crate::testing::{assert_close, assert_within_error};

fn run(keys: &str) -> Report {
    finish(&format!("inverse-transform?trials=20000&{keys}"))
}

#[test]
fn every_law_fits_its_histogram_and_its_mean() {
    for (keys, mean) in [
        ("lambda=2&mirror=1", 0.5),
        ("preset=uniform", 3.5),
        ("preset=table&values=10,-1,0.5&probabilities=0.1,0.5,0.4", 0.7),
        ("preset=geometric&p=1e-17", 1e17),
        ("preset=poisson&lambda=604800", 604_800.0),
        ("preset=lognormal", 0.125f64.exp()),
        ("preset=cdf", 1.0 - (1.0 / 6.0 + 3.0 / 7.0 + 3.0 / 8.0 + 1.0 / 9.0) / 8.0),
        ("preset=cdf&cdf=if(x<0.5,x/2,x)", 0.5625),
        ("preset=density&density=1/sqrt(x)", 1.0 / 3.0),
        ("preset=mixture", 1.625),
        ("preset=fourier", -1.5),
        ("preset=fourier&law=gamma", 3.0),
    ] {
        let report = run(keys);
        assert_close(report.get("mean").exact.unwrap() / mean, 1.0, 1e-9);
        assert_within_error(report.estimate("mean"), mean);
        assert!(report.get("fit").value.unwrap() > REJECT_BELOW, "{keys}");
        assert!(report.notices.iter().all(|notice| !notice.warning), "{keys}");
    }
}

#[test]
fn a_short_fourier_series_is_called_biased_and_fails_the_fit() {
    let report = run("preset=fourier&terms=6");
    assert!(report.notice_text("truncated").is_some() && report.get("fit").value.unwrap() < REJECT_BELOW);
}

#[test]
fn a_heavy_tail_gets_no_error_bar() {
    let cauchy = run("preset=density&density=(1 - -x^2)^-1&lower=-inf&upper=inf");
    assert!(cauchy.notice_text("no-mean").is_some() && cauchy.get("mean").se.is_none());
    let pareto = run("preset=density&density=x^-2.5&lower=1&upper=inf");
    assert!(pareto.notice_text("heavy-tail").is_some() && pareto.get("mean").se.is_none());
}

#[test]
fn what_is_no_law_is_refused_at_its_field() {
    for (keys, field, words) in [
        ("preset=cdf&cdf=1-x", "cdf", "decreasing"),
        ("preset=density&density=1/x", "density", "not integrable"),
        ("preset=density&upper=0", "upper", "must be below"),
        ("preset=table&values=1,2&probabilities=0.5,0.6", "probabilities", "sum to 1.1"),
    ] {
        let refusal = refusal(&format!("inverse-transform?{keys}"));
        assert!(refusal.field == field && refusal.message.contains(words), "{keys}: {refusal:?}");
    }
}
