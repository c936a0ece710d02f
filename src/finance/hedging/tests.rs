use super::*;
use crate::finance::contract::Kind;
use crate::math::lanes::LANES;
use crate::process::gbm::Gbm;
use crate::process::path::{PathBlock, PathModel, even_times};
use crate::random::{block_stream::BlockStream, stream::Stream};
use crate::stats::moments::Moments;
use crate::testing::{assert_close, assert_within_error, reference};

const CALL: Contract =
    Contract { kind: Kind::Call, spot: 100.0, strike: 100.0, rate: 0.01, dividend: 0.01, maturity: 0.5 };

const PUT: Contract =
    Contract { kind: Kind::Put, spot: 40.0, strike: 45.0, rate: 0.08, dividend: 0.03, maturity: 2.0 };

fn for_each_block(model: &dyn PathModel, blocks: usize, mut visit: impl FnMut(&PathBlock)) {
    let (mut draws, mut paths) = (BlockStream::new(&mut Stream::new(1, 0)), PathBlock::default());
    for _ in 0..blocks {
        model.fill(&mut draws, &mut paths);
        visit(&paths);
    }
}

fn gbm(option: &Contract, drift: f64, vol: f64, steps: usize) -> Gbm {
    Gbm::new(option.spot, drift, vol, even_times(option.maturity, steps))
}

fn simulate(hedge: Hedge, model: &dyn PathModel, blocks: usize) -> Moments {
    let (kernel, mut pnl) = (BlockHedge::new(hedge, model.times(), 1), Moments::default());
    for_each_block(model, blocks, |paths| pnl.extend(&kernel.pnl(paths)));
    pnl
}

#[test]
fn two_steps_worked_by_hand() {
    // With no volatility the delta is 1 in the money and 0 out of it.
    let option = Contract { strike: 90.0, rate: 0.1, dividend: 0.0, maturity: 1.0, ..CALL };
    let hedge = Hedge { cost: 0.01, ..Hedge::new(option, 0.0) };
    let ledger = hedge.ledger(&[0.0, 0.25, 1.0], &[100.0, 80.0, 95.0]);
    let first_cash = (100.0 - 90.0 * (-0.1f64).exp()) - 100.0 - 1.0;
    let second_cash = first_cash * 1.025 + 80.0 - 0.8;
    assert_eq!(ledger.entries.iter().map(|entry| entry.delta).collect::<Vec<_>>(), [1.0, 0.0, 0.0]);
    assert_close(ledger.entries[0].cash, first_cash, 1e-12);
    assert_close(ledger.entries[1].cash, second_cash, 1e-12);
    assert_close(ledger.pnl(), second_cash * 1.075 - 5.0, 1e-12);
    assert_close(ledger.at_expiry().costs, (1.025 + 0.8) * 1.075, 1e-12);
}

#[test]
fn the_block_kernel_agrees_with_the_ledger_path_by_path() {
    let wild = Contract { rate: -0.05, maturity: 30.0, ..PUT };
    let hedges = [
        (Hedge::new(CALL, 0.2), 0.3),
        (Hedge { hedge_vol: 0.3, cost: 0.01, ..Hedge::new(PUT, 0.4) }, 0.3),
        (Hedge::new(CALL, 0.0), 0.3),
        (Hedge::new(PUT, 0.0), 0.0),
        (Hedge::new(Contract { maturity: 1.0 / 365.0, ..CALL }, 0.01), 2.0),
        (Hedge::new(wild, 2.0), 2.0),
    ];
    for (hedge, vol) in hedges {
        let uneven = even_times(1.0, 50).iter().map(|share| share * share * hedge.option.maturity).collect();
        let model = Gbm::new(hedge.option.spot, 0.1, vol, uneven);
        for every in [1, 7, 50] {
            let thin =
                |all: &[f64]| all[..50].iter().step_by(every).chain(&all[50..]).copied().collect::<Vec<_>>();
            let kernel = BlockHedge::new(hedge, model.times(), every);
            for_each_block(&model, 2, |paths| {
                for (lane, pnl) in kernel.pnl(paths).into_iter().enumerate() {
                    let prices = thin(&paths.path(lane));
                    let highest = prices.iter().copied().fold(0.0, f64::max);
                    assert_close(pnl, hedge.ledger(&thin(model.times()), &prices).pnl(), 1e-9 * highest);
                }
            });
        }
    }
}

#[test]
fn the_mean_and_deviation_match_the_reference() {
    for case in reference("hedging_pnl") {
        let hedge = Hedge::new(case.contract(), case.input("implied_vol"));
        let (drift, vol) = (case.input("drift"), case.input("vol"));
        let model = gbm(&hedge.option, drift, vol, case.steps());
        let pnl = simulate(hedge, &model, 1600);
        for (found, name, error) in
            [(pnl.mean_estimate(), "value", "std_error"), (pnl.deviation_estimate(), "sd", "sd_std_error")]
        {
            let found = found.unwrap();
            assert_close(found.value, case.output(name), 4.0 * found.se.unwrap().hypot(case.output(error)));
        }
        assert_close(hedge.mean_pnl(model.times(), drift, vol), case.value(), case.tolerance());
    }
}

#[test]
fn the_exact_mean_holds_with_drift_and_few_steps() {
    for option in [CALL, PUT] {
        let (hedge, model) =
            (Hedge { hedge_vol: 0.15, ..Hedge::new(option, 0.4) }, gbm(&option, 0.25, 0.3, 5));
        assert_within_error(
            simulate(hedge, &model, 4000).mean_estimate(),
            hedge.mean_pnl(model.times(), 0.25, 0.3),
        );
    }
}

#[test]
fn the_pnl_converges_to_the_dollar_gamma_sum_path_by_path() {
    for hedge in [Hedge::new(CALL, 0.2), Hedge { hedge_vol: 0.3, cost: 0.001, ..Hedge::new(PUT, 0.4) }] {
        let gaps = [16, 256, 4096].map(|steps| {
            let (model, mut gaps) = (gbm(&hedge.option, 0.05, 0.3, steps), Vec::new());
            for_each_block(&model, 1, |paths| {
                let ledgers = (0..LANES).map(|lane| hedge.ledger(model.times(), &paths.path(lane)));
                gaps.extend(ledgers.map(|ledger| (ledger.pnl() - ledger.at_expiry().explained).abs()));
            });
            (Moments::of(&gaps).mean().unwrap(), gaps.into_iter().fold(0.0, f64::max))
        });
        // The gap is of third order in a step's return, so it falls faster than the hedging error's 1/√steps.
        assert!(gaps[1].0 < gaps[0].0 / 4.0 && gaps[2].0 < gaps[1].0 / 4.0, "{gaps:?}");
        assert!(gaps[2].1 < hedge.premium() / 100.0, "{gaps:?}");
    }
}

#[test]
fn the_deviation_halves_when_rebalances_quadruple() {
    let hedge = Hedge::new(CALL, 0.3);
    let [few, many] = [256, 1024]
        .map(|steps| simulate(hedge, &gbm(&CALL, 0.0, 0.3, steps), 150).deviation_estimate().unwrap());
    assert_close(few.value, 2.0 * many.value, 4.0 * few.se.unwrap().hypot(2.0 * many.se.unwrap()));
    assert_within_error(many, hedge.deviation_rule(0.3, 1024));
}
