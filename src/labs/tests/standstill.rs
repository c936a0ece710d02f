//! A price that nothing moves stays exactly at the spot, in every lab, whichever way exp(ln S) rounds.

use crate::labs::testing::finish;
use crate::math::normal;
use crate::testing::assert_within_error;

const SPOTS: [f64; 5] = [40.0, 100.0, 50.0, 0.1, 123.45];

/// Markets in which the price cannot move, each with a discount factor of 1.
const STILL: [&str; 5] = [
    "vol=0",
    "model=merton&vol=0&jump_rate=0",
    "model=merton&vol=0&jump_mean=0&jump_vol=0",
    "model=heston&v0=0&theta=0",
    "model=vg&vg_sigma=0&vg_theta=0",
];

#[track_caller]
fn assert_exactly(link: &str, id: &str, expected: f64) {
    let report = finish(link);
    let readout = report.get(id);
    assert_eq!(readout.value, Some(expected), "{link}: {id}");
    assert_eq!(readout.exact.unwrap_or(expected), expected, "{link}: the exact {id}");
}

#[test]
fn every_summary_of_a_still_path_equals_the_strike() {
    for spot in SPOTS {
        for market in STILL {
            for name in ["S", "avg", "geo", "high", "low", "S(T/3)"] {
                for (comparison, paid) in [(">=", 1.0), ("<=", 1.0), (">", 0.0), ("<", 0.0)] {
                    let keys = format!("{market}&rate=0&spot={spot}&strike={spot}&steps=7&trials=2");
                    assert_exactly(
                        &format!("payoff-builder?payoff=if({name}{comparison}K,1,0)&{keys}"),
                        "price",
                        paid,
                    );
                }
            }
        }
    }
}

#[test]
fn an_option_at_the_money_pays_nothing_when_the_dividend_cancels_the_rate() {
    for spot in SPOTS {
        for kind in ["call", "put"] {
            let keys =
                format!("vol=0&rate=0.05&dividend=0.05&spot={spot}&strike={spot}&kind={kind}&trials=3");
            for (lab, id) in [
                ("european?", "price"),
                ("european?", "chance_paid"),
                ("asian?", "price"),
                ("asian?", "other_price"),
                ("asian?steps=300&", "gap"),
                ("barrier?", "vanilla_price"),
                ("longstaff-schwartz?", "price"),
                ("random-tree?", "high"),
                ("risk-neutral?", "price"),
            ] {
                assert_exactly(&format!("{lab}{keys}"), id, 0.0);
            }
            assert_exactly(&format!("hedging?{keys}&implied_vol=0&rate=0&dividend=0"), "mean_pnl", 0.0);
        }
    }
}

#[test]
fn a_certain_price_touches_a_barrier_at_its_spot_or_at_its_forward() {
    for spot in SPOTS {
        for monitoring in ["even", "continuous"] {
            for (style, rate) in [("up-out", 0.0), ("down-out", 0.0), ("up-out", 0.08), ("down-out", -0.03)] {
                let level = spot * f64::exp(rate);
                let keys =
                    format!("vol=0&rate={rate}&spot={spot}&barrier={level}&monitoring={monitoring}&trials=2");
                assert_exactly(&format!("barrier?style={style}&{keys}"), "hit_chance", 1.0);
            }
        }
        let link =
            format!("payoff-builder?payoff=(S == S0 exp(0.08)) (high == S)&vol=0&spot={spot}&trials=2");
        assert_exactly(&link, "chance_paid", 1.0);
        assert_exactly(
            &format!("payoff-builder?payoff=avg-S0&vol=0&rate=0&spot={spot}&steps=3&trials=2"),
            "price",
            0.0,
        );
    }
}

#[test]
fn an_extreme_on_date_0_is_the_spot() {
    // With one date, the low is the spot if the price rises.
    let rises = normal::cdf((0.08 - 0.045) / 0.3);
    for spot in SPOTS {
        for (payoff, probability) in [
            ("low >= S0".into(), rises),
            (format!("low == {spot}"), rises),
            ("max(S0 - low, 0)".into(), 1.0 - rises),
            ("high - K".into(), rises),
            ("high <= S(0)".into(), 1.0 - rises),
        ] {
            let report = finish(&format!(
                "payoff-builder?payoff={payoff}&spot={spot}&strike={spot}&steps=1&trials=2000"
            ));
            assert_within_error(report.estimate("chance_paid"), probability);
        }
    }
}

#[test]
fn a_path_that_has_not_jumped_is_still_at_the_spot() {
    for spot in SPOTS {
        for name in ["S", "avg", "geo"] {
            let keys =
                format!("model=merton&vol=0&jump_rate=1&jump_mean=0&rate=0&spot={spot}&steps=5&trials=2000");
            let report = finish(&format!("payoff-builder?payoff={name} == S0&{keys}"));
            assert_within_error(report.estimate("price"), (-1f64).exp());
            assert!(report.get("price").exact.is_none_or(|exact| (exact - (-1f64).exp()).abs() < 1e-9));
        }
    }
}
