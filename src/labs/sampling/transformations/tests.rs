use super::{NAMES, read_inputs};
use crate::labs::testing::{finish, open, refusal};
use crate::math::formula::Formula;
use crate::random::samplers::{copula::Copula, known};
use crate::stats::goodness::assert_follows;

fn recognised(inputs: &str, g: &str, rho: f64) -> Option<crate::random::samplers::law::Law> {
    known::law(&Formula::parse(g, &NAMES).unwrap(), &Copula::new(read_inputs(inputs).unwrap(), rho).unwrap())
}

#[test]
fn each_construction_is_recognised_and_its_draws_follow_that_law() {
    for (inputs, g, rho, name) in [
        ("2 exp(1)", "Y1 + Y2", 0.0, "gamma(2, 1)"),
        ("exp(2); gamma(3, 4)", "6Y1 + 3Y2/4", 0.0, "gamma(4, 3)"),
        ("3 normal", "Y1^2 + Y2*Y2 + Y3^2", 0.0, "chi-square(3)"),
        ("normal; chi2(0.5)", "Y1 sqrt(0.5/Y2)", 0.0, "t(0.5)"),
        ("gamma(4); gamma(3)", "1/(1 + Y2/Y1)", 0.0, "beta(4, 3)"),
        ("normal; t(2)", "Y2", 0.5, "t(2)"),
        ("gamma(0.1, 1)", "Y1", 0.0, "gamma(0.1, 1)"),
        ("normal", "5 - 2Y1", 0.0, "normal(5, 2)"),
        ("normal(1, 2); normal", "Y1 - 2Y2", 0.5, "normal(1, 2)"),
        ("normal", "exp(0.1 + 0.5Y1)", 0.0, "lognormal(0.1, 0.5)"),
        ("2 normal", "Y1/Y2", 0.6, "Cauchy(0.6, 0.8)"),
        ("exp(1); exp(2)", "min(Y1, Y2)", 0.0, "exponential(3)"),
    ] {
        let law = recognised(inputs, g, rho).expect(g);
        assert_eq!(law.to_string(), name);
        let link = format!("transformations?inputs={inputs}&g={}&rho={rho}", g.replace('+', "%2B"));
        let table = open(&link).unwrap().raw_trials(10_000);
        assert_follows(&table.rows.iter().filter_map(|row| row.last()?.value).collect::<Vec<_>>(), |x| {
            law.cdf(x)
        });
    }
}

#[test]
fn a_near_miss_has_no_exact_law() {
    for (inputs, g, rho) in [
        ("2 exp(1)", "Y1 + Y2", 0.3),
        ("2 exp(1)", "Y1 + 1.001Y2", 0.0),
        ("2 exp(1)", "Y1 + Y2 + 0.001", 0.0),
        ("exp(1)", "-Y1", 0.0),
        ("normal", "min(Y1, 5)", 0.0),
        ("normal", "Y1 + 1000(|Y1-0.3|<0.001)", 0.0),
        ("normal", "Y1 + 100exp(-1e6(Y1-0.3)^2)", 0.0),
        ("normal; chi2(5)", "Y1/sqrt(Y2/4)", 0.0),
        ("gamma(4, 1); gamma(3, 2)", "Y1/(Y1 + Y2)", 0.0),
        ("2 normal", "Y1 + Y2", -1.0),
    ] {
        assert_eq!(recognised(inputs, g, rho), None, "{g}");
    }
}

#[test]
fn a_function_that_cannot_be_run_is_refused_with_the_place() {
    assert!(refusal("transformations?inputs=normal&g=ln(Y1)").message.contains("undefined at Y1 = −"));
    assert!(refusal("transformations?inputs=normal&g=sqrt(3.8-Y1)").message.contains("undefined at Y1 = "));
    assert!(refusal("transformations?g=Y3").message.contains("end at Y2"));
    assert_eq!(refusal("transformations?inputs=3 normal&rho=-0.6").field, "rho");
    assert_eq!(refusal("transformations?inputs=9 normal").field, "inputs");
}

#[test]
fn an_unknown_heavy_tail_loses_its_error_bars() {
    let report = finish("transformations?g=Y1/Y2");
    assert!(report.notice_text("heavy-tail").is_some() && report.get("mean").se.is_none());
}
