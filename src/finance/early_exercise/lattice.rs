//! Bermudan and American values under Black-Scholes, by backward Gaussian convolution on a lattice of log prices.
//!
//! A sum over nodes integrates a smooth function against a Gaussian almost exactly. The value has a kink at the
//! exercise boundary, so the nodes next to it get the weights of a polynomial integrated up to the boundary.

use std::array;

use crate::finance::contract::{Contract, Kind};
use crate::math::normal;

/// How far the lattice reaches from the mean log price, and one step from a node, in their own deviations.
const REACH: f64 = 7.5;
/// The share of the lattice, around its middle, that is too far from its ends to feel them.
const TRUSTED: f64 = 0.65;
/// A gain from exercise below this share of the strike is rounding.
const NO_GAIN: f64 = 1e-10;
/// The nodes of the polynomial around a kink, which lies between the middle two.
const STENCIL: usize = 6;

/// The solution for one option. A call is solved as the put with spot and strike, and rate and dividend, swapped.
pub struct Bermudan {
    pub value: f64,
    option: Contract,
    /// The put's mean log return in one step, which the lattice follows.
    drift: f64,
    spacing: f64,
    /// For each date from the first, the value of holding on at each node, as a share of the put's strike.
    holding: Vec<Vec<f64>>,
    /// For each date from the first, where on the lattice exercise starts or stops, from the lowest node up.
    kinks: Vec<Vec<f64>>,
}

impl Bermudan {
    pub fn new(option: &Contract, vol: f64, dates: usize) -> Self {
        let put = as_put(option);
        let dt = put.maturity / dates as f64;
        let per_deviation = (48.0 / (dates as f64).sqrt()).max(2.5);
        let (drift, spacing) = ((put.carry() - vol * vol / 2.0) * dt, vol * dt.sqrt() / per_deviation);
        let weights = step_weights(per_deviation, (-put.rate * dt).exp());
        let half = (REACH * per_deviation * (dates as f64).sqrt()).ceil() as usize;
        let (nodes, margin) = (2 * half + 1, weights.len() / 2);
        let shape: Vec<f64> =
            (0..nodes + 2 * margin).map(|j| ((j as f64 - (half + margin) as f64) * spacing).exp()).collect();

        let (mut holding, mut kinks) = (vec![Vec::new(); dates], vec![Vec::new(); dates]);
        let mut hold = vec![0.0; nodes];
        for date in (1..=dates).rev() {
            let middle = put.spot / put.strike * (drift * date as f64).exp();
            // Beyond the lattice the price is far from the boundary: exercise now, or hold to maturity.
            let left = dt * (dates - date) as f64;
            let (bond, share) = ((-put.rate * left).exp(), (-put.dividend * left).exp());
            let mut values: Vec<f64> =
                shape.iter().map(|s| (1.0 - middle * s).max(bond - share * middle * s).max(0.0)).collect();
            let gains: Vec<f64> =
                hold.iter().zip(&shape[margin..]).map(|(c, s)| 1.0 - middle * s - c).collect();
            let inside = &mut values[margin..margin + nodes];
            inside.copy_from_slice(&hold);
            kinks[date - 1] = add_exercise(inside, &gains);
            holding[date - 1] = std::mem::replace(&mut hold, convolve(&values, &weights));
        }
        Self { value: put.strike * hold[half].max(0.0), option: *option, drift, spacing, holding, kinks }
    }

    /// The prices at which exercise starts or stops on a date, from the strike outwards. Negative rates can give two.
    /// Those that no path comes near are left out.
    pub fn boundary(&self, date: usize) -> Vec<f64> {
        let Contract { kind, spot, .. } = self.option;
        let trusted = self.kinks[date - 1].iter().rev().filter(|&&node| self.trusts(node));
        let growths =
            trusted.map(|node| (self.drift * date as f64 + (node - self.middle()) * self.spacing).exp());
        growths.map(|growth| if kind == Kind::Put { spot * growth } else { spot / growth }).collect()
    }

    /// The value of not exercising on a date, at any price that paths come near.
    pub fn continuation(&self, date: usize, price: f64) -> Option<f64> {
        let Contract { kind, spot, strike, .. } = self.option;
        let (growth, unit) = if kind == Kind::Put { (price / spot, strike) } else { (spot / price, price) };
        let node = self.middle() + (growth.ln() - self.drift * date as f64) / self.spacing;
        self.trusts(node).then(|| {
            let near = &self.holding[date - 1][node as usize + 1 - STENCIL / 2..];
            unit * interpolate(near, node.fract()).max(0.0)
        })
    }

    fn middle(&self) -> f64 {
        (self.holding[0].len() / 2) as f64
    }

    fn trusts(&self, node: f64) -> bool {
        (node - self.middle()).abs() <= TRUSTED * self.middle()
    }
}

/// The value with exercise at any time, extrapolated from Bermudan values, which fall short by
/// `a dt + b dt^1.5 + c dt² + ...`. None if the dates are too far apart for the extrapolation to settle.
pub fn american(option: &Contract, vol: f64) -> Option<f64> {
    let mut values = [32, 64, 128, 256].map(|dates| Bermudan::new(option, vol, dates).value).to_vec();
    let floor = values[3].max(option.payoff(option.spot));
    let mut last_change = 0.0;
    for order in [1.0, 1.5, 2.0] {
        let ratio = f64::exp2(order);
        last_change = (values[1] - values[0]).abs();
        values = values.windows(2).map(|pair| (ratio * pair[1] - pair[0]) / (ratio - 1.0)).collect();
    }
    (last_change <= 5e-4 * floor).then(|| values[0].max(floor))
}

fn as_put(option: &Contract) -> Contract {
    let &Contract { kind, spot, strike, rate, dividend, maturity } = option;
    match kind {
        Kind::Put => *option,
        Kind::Call => {
            Contract { kind: Kind::Put, spot: strike, strike: spot, rate: dividend, dividend: rate, maturity }
        }
    }
}

/// The discounted chance of each move in one step.
fn step_weights(per_deviation: f64, discount: f64) -> Vec<f64> {
    let most = (REACH * per_deviation).ceil() as i32;
    (-most..=most).map(|j| discount * normal::pdf(f64::from(j) / per_deviation) / per_deviation).collect()
}

fn convolve(values: &[f64], weights: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0; values.len() + 1 - weights.len()];
    for (offset, weight) in weights.iter().enumerate() {
        sums.iter_mut().zip(&values[offset..]).for_each(|(sum, value)| *sum += weight * value);
    }
    sums
}

/// Adds the gain from exercise wherever there is one, and returns the kinks that this leaves.
fn add_exercise(values: &mut [f64], gains: &[f64]) -> Vec<f64> {
    for (value, &gain) in values.iter_mut().zip(gains) {
        *value += if gain > NO_GAIN { gain } else { 0.0 };
    }
    let mut kinks = Vec::new();
    for (first, near) in gains.windows(STENCIL).enumerate() {
        let exercised_below = near[STENCIL / 2 - 1] > NO_GAIN;
        if exercised_below == (near[STENCIL / 2] > NO_GAIN) {
            continue;
        }
        let mut kink = 0.5;
        for halvings in 2..32 {
            let lies_above = (interpolate(near, kink) > NO_GAIN) == exercised_below;
            kink += if lies_above { 1.0 } else { -1.0 } / f64::from(1u32 << halvings);
        }
        let side = if exercised_below { 1.0 } else { -1.0 };
        for ((value, gain), weight) in values[first..].iter_mut().zip(near).zip(end_weights(kink)) {
            *value += side * weight * gain;
        }
        kinks.push((first + STENCIL / 2 - 1) as f64 + kink);
    }
    kinks
}

/// What to add to the weights of a plain sum over the nodes below `end` to make it the integral up to `end`.
fn end_weights(end: f64) -> [f64; STENCIL] {
    // Euler-Maclaurin's terms at the last node below, from central differences.
    let mut weights = [-11.0, 82.0, -720.0, -82.0, 11.0, 0.0].map(|weight| weight / 1440.0);
    // The rest of the way by three-point Gauss-Legendre, which is exact for the polynomial.
    let offset = 0.15f64.sqrt();
    for (point, share) in [(0.5 - offset, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.5 + offset, 5.0 / 18.0)] {
        weights
            .iter_mut()
            .zip(lagrange(end * point))
            .for_each(|(weight, basis)| *weight += end * share * basis);
    }
    weights
}

/// The polynomial through the first values, at a share `t` of the way between its middle two nodes.
fn interpolate(values: &[f64], t: f64) -> f64 {
    lagrange(t).iter().zip(values).map(|(weight, value)| weight * value).sum()
}

fn lagrange(t: f64) -> [f64; STENCIL] {
    let position = t + (STENCIL / 2 - 1) as f64;
    array::from_fn(|j| {
        let others = (0..STENCIL).filter(|&k| k != j).map(|k| k as f64);
        let (above, below) = others.fold((1.0, 1.0), |(a, b), k| (a * (position - k), b * (j as f64 - k)));
        above / below
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finance::black_scholes;
    use crate::testing::{assert_close, reference};

    const PUT: Contract =
        Contract { kind: Kind::Put, spot: 36.0, strike: 40.0, rate: 0.06, dividend: 0.0, maturity: 1.0 };

    #[test]
    fn bermudan_values_match_the_reference() {
        for case in reference("bermudan_put").into_iter().chain(reference("bermudan_call")) {
            let found = Bermudan::new(&case.contract(), case.input("vol"), case.steps()).value;
            assert_close(found, case.value(), case.tolerance());
        }
    }

    #[test]
    fn american_values_match_the_reference() {
        for case in reference("american") {
            assert_close(
                american(&case.contract(), case.input("vol")).unwrap(),
                case.value(),
                case.tolerance(),
            );
        }
    }

    #[test]
    fn an_option_that_is_never_exercised_early_is_european_in_every_corner() {
        for (kind, rate, dividend) in
            [(Kind::Call, 0.08, 0.0), (Kind::Put, 0.0, 0.0), (Kind::Put, -0.05, 0.02)]
        {
            for (vol, maturity) in [(0.0, 1.0), (1e-9, 1.0), (0.01, 1.0 / 365.0), (0.3, 1.0), (2.0, 30.0)] {
                for dates in [1, 7, 60] {
                    let option = Contract { kind, rate, dividend, maturity, ..PUT };
                    let solved = Bermudan::new(&option, vol, dates);
                    assert_close(solved.value, black_scholes::price(&option, vol), 1e-6);
                    assert!(
                        (1..dates).all(|date| solved.boundary(date).is_empty()),
                        "{option:?} {vol} {dates}"
                    );
                }
            }
        }
    }

    #[test]
    fn a_long_american_put_is_the_perpetual_one_or_is_not_given() {
        let option = Contract { spot: 40.0, rate: 0.15, maturity: 50.0, ..PUT };
        assert_eq!(american(&option, 0.05), None);
        for vol in [0.1, 0.2, 0.4, 0.8, 1.5] {
            let power = 2.0 * option.rate / (vol * vol);
            let perpetual = 40.0 / (1.0 + power) * f64::powf(power / (1.0 + power), power);
            american(&option, vol).into_iter().for_each(|value| assert_close(value / perpetual, 1.0, 1e-3));
        }
    }

    #[test]
    fn zero_volatility_picks_the_best_date() {
        let option = Contract { dividend: 0.12, maturity: 30.0, ..PUT };
        let on_date = |year: i32| black_scholes::price(&Contract { maturity: year.into(), ..option }, 0.0);
        assert_close(Bermudan::new(&option, 0.0, 30).value, (1..=30).map(on_date).fold(0.0, f64::max), 1e-9);
    }

    #[test]
    fn on_the_last_date_but_one_the_boundary_is_where_the_payoff_meets_black_scholes() {
        let call = Contract { kind: Kind::Call, dividend: 0.1, ..PUT };
        let two_sided = Contract { rate: -0.02, dividend: -0.06, spot: 25.0, ..PUT };
        for (option, edges) in [(PUT, 1), (call, 1), (two_sided, 2)] {
            let solved = Bermudan::new(&option, 0.2, 4);
            assert_eq!(solved.boundary(3).len(), edges);
            for price in solved.boundary(3) {
                let held = black_scholes::price(&Contract { spot: price, maturity: 0.25, ..option }, 0.2);
                assert_close(option.payoff(price), held, 1e-6);
                assert_close(solved.continuation(3, price).unwrap(), held, 1e-6);
            }
        }
    }

    #[test]
    fn on_an_early_date_the_boundary_is_where_the_payoff_meets_the_remaining_option() {
        let price = Bermudan::new(&PUT, 0.2, 50).boundary(10)[0];
        let remaining = Bermudan::new(&Contract { spot: price, maturity: 0.8, ..PUT }, 0.2, 40);
        assert_close(remaining.value, PUT.payoff(price), 1e-6);
    }
}
