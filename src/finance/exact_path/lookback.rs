//! The expected highest and lowest price on equally spaced dates, time 0 included, by Spitzer's identity.

use crate::finance::black_scholes::black;
use crate::finance::contract::{Contract, Kind};

pub fn expected_high(option: &Contract, vol: f64, steps: usize) -> f64 {
    expected_extreme(option, vol, steps, Kind::Call)
}

pub fn expected_low(option: &Contract, vol: f64, steps: usize) -> f64 {
    expected_extreme(option, vol, steps, Kind::Put)
}

/// With `a(n) = E max(S_0, ..., S_n) / S_0` and `b(k) = E max(S_k / S_0, 1)`, the identity reads
/// `n a(n) = b(1) a(n-1) + ... + b(n) a(0)`; and the same with minima.
fn expected_extreme(option: &Contract, vol: f64, steps: usize, kind: Kind) -> f64 {
    let undiscounted = Contract { kind, strike: 1.0, rate: 0.0, ..*option };
    let (mut a, mut b) = (vec![1.0], Vec::with_capacity(steps));
    for n in 1..=steps {
        let time = option.maturity * n as f64 / steps as f64;
        b.push(1.0 + kind.sign() * black(&undiscounted, (option.carry() * time).exp(), vol * time.sqrt()));
        a.push(b.iter().zip(a.iter().rev()).map(|(b, a)| b * a).sum::<f64>() / n as f64);
    }
    option.spot * a[steps]
}
