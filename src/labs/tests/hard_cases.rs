//! Settings under which the textbook interval misleads get an honest one or none, and the page says why.

use crate::engine::guard::{FAR_FROM_EXACT, UNSEEN_OUTCOMES};
use crate::figure::Body;
use crate::labs::testing::finish;

const MERTON: &str = "model=merton&jump_rate=0.0001&jump_mean=-1&kind=put&strike=25";

#[test]
fn an_outcome_that_has_not_been_drawn_is_within_the_interval_and_noticed() {
    for (link, id, exact) in [
        ("integration?g=exp(-(x-500)^2/2)/sqrt(2pi)&lower=-inf&upper=inf", "estimate", 1.0),
        ("integration?g=x+if(x>0.999999,1e6,0)&lower=0&upper=1", "estimate", 1.5),
        ("composition?components=0.99999 normal(0,1) 0.00001 normal(100000,1)", "mean", 1.0),
        ("composition?components=0.999999 exp(1) 0.000001 exp(0.0000001)", "mean", 11.0),
        (&format!("european?{MERTON}&method=importance"), "price", 0.000_920_76),
    ] {
        let report = finish(link);
        let estimate = report.estimate(id).unwrap();
        assert!(estimate.se.is_some() && estimate.covers(exact), "{link}: {estimate:?}");
        let notice = report.notices.iter().find(|notice| notice.id == UNSEEN_OUTCOMES).expect(link);
        assert_eq!(notice.actions.len(), 1, "{link}");
    }
}

#[test]
fn a_rare_large_payoff_widens_the_interval_under_each_estimator() {
    for method in ["plain", "antithetic", "stratified", "latin", "sobol"] {
        let report = finish(&format!("payoff-builder?payoff=S+if(S>160,1e7,0)&method={method}&trials=4096"));
        let (price, exact) = (report.estimate("price").unwrap(), report.get("price").exact.unwrap());
        assert!(exact > 41.0 && price.se.is_some() && price.covers(exact), "{method}: {price:?}, {exact}");
    }
}

#[test]
fn a_heavy_tail_has_no_interval_and_no_band() {
    for (link, id, words) in [
        ("integration?g=1/sqrt(x)&lower=0&upper=1", "estimate", "infinite variance"),
        ("integration?g=x^-0.4&lower=0&upper=1", "deviation", "tail too heavy"),
        ("transformations?inputs=t(2)&g=Y1", "mean", "infinite variance"),
        ("transformations?inputs=t(2)&g=Y1", "variance", "exact ∞"),
        ("transformations?inputs=t(2);normal&g=3Y1+Y2", "variance", "exact ∞"),
        ("transformations?inputs=t(3)&g=Y1^2", "variance", "exact ∞"),
        ("transformations?inputs=exp(1.5)&g=exp(Y1)", "variance", "exact ∞"),
        ("transformations?inputs=t(4)&g=1+Y1", "variance", "tail too heavy"),
        ("transformations?inputs=uniform(0,1)&g=1/Y1", "mean", "never settles"),
        ("transformations?inputs=cauchy(0,1)&g=abs(Y1)", "mean", "never settles"),
        ("transformations?inputs=normal&g=exp(5Y1)", "mean", "tail too heavy"),
        ("transformations?inputs=normal&g=1/(Y1-1)", "mean", "tail too heavy"),
        ("composition?components=0.99999 normal(0,1) 0.00001 t(2)", "variance", "exact ∞"),
        (
            "composition?components=0.999999 normal(0,1) 0.000001 normal(3000,1)",
            "variance",
            "too few rare outcomes",
        ),
        ("european?vol=3&maturity=2", "price", "tail too heavy"),
        ("gbm?vol=3&maturity=2&trials=1000", "mean", "tail too heavy"),
        ("hedging?model=merton&jump_rate=0.0001&trials=1000", "sd_pnl", "too few rare outcomes"),
    ] {
        let report = finish(link);
        let readout = report.get(id);
        assert!(
            readout.interval.is_none() && readout.printed().footnote.contains(words),
            "{link}: {readout:?}"
        );
        for figure in report.figures.iter().filter(|figure| figure.id == "convergence" && id != "deviation") {
            let Body::Plot(plot) = &figure.body else { continue };
            assert!(plot.layers.iter().all(|layer| layer.name != "95% interval"), "{link}");
        }
    }
}

#[test]
fn a_bounded_function_of_a_heavy_tail_keeps_its_intervals() {
    for link in ["inputs=cauchy(0,1)&g=atan(Y1)", "inputs=t(2)&g=min(abs(Y1),50)", "inputs=2 normal&g=Y1 Y2"]
    {
        let report = finish(&format!("transformations?{link}"));
        assert!(report.get("mean").se.is_some() && report.notices.is_empty(), "{link}");
        assert!(report.get("variance").se.is_some(), "{link}");
    }
}

#[test]
fn the_guard_speaks_where_no_theory_foresees_the_miss() {
    for link in [
        "integration?g=exp(-(x-5000)^2/2)&lower=-inf&upper=inf&trials=1000",
        "payoff-builder?payoff=S+if(S>160,1e7,0)&method=control&trials=4096",
    ] {
        assert!(finish(link).notice_text(FAR_FROM_EXACT).unwrap().contains("all the trials agree"), "{link}");
    }
}

#[test]
fn too_few_hits_give_no_variance_ratio_unless_it_is_beyond_doubt() {
    let report = finish("variance-reduction?preset=far");
    for id in ["ratio_antithetic", "ratio_stratified"] {
        assert_eq!(
            (report.get(id).value, &*report.get(id).printed().footnote),
            (None, "too few hits to tell")
        );
    }
    assert!(report.get("variance_ratio").interval.unwrap().0 > 10.0);
}

#[test]
fn a_certain_profit_is_its_own_quantile() {
    let report = finish("hedging?vol=0&implied_vol=0&rate=0&dividend=0&trials=2000");
    for id in ["mean_pnl", "quantile_01", "quantile_05", "median", "quantile_95"] {
        assert_eq!((report.get(id).value, report.get(id).interval), (Some(0.0), None), "{id}");
    }
}
