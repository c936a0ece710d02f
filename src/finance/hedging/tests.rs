use super::*;
use crate::finance::contract::Kind;
use crate::testing::assert_close;

const CALL: Contract =
    Contract { kind: Kind::Call, spot: 100.0, strike: 100.0, rate: 0.01, dividend: 0.01, maturity: 0.5 };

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
