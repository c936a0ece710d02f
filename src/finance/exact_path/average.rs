//! The law of the average price: lognormal if geometric, and a mixture of lognormals if arithmetic.

use super::{NO_NOISE, REACH, log_return};
use crate::finance::{black_scholes::black, contract::Contract, payoff::Average};
use crate::math::normal;

/// The recursion costs `steps^1.5`. Beyond this many dates, the law is extrapolated from fewer, which
/// prices to about 1e-10 of the spot in ordinary markets and 1e-6 at a volatility of 200% for 30 years.
const MOST_RECURSED: usize = 260;
const EXTRAPOLATED_FROM: [usize; 5] = [24, 48, 80, 128, 192];

#[derive(Clone, Copy, Debug)]
struct LognormalComponent {
    weight: f64,
    mean: f64,
    log_deviation: f64,
}

/// The risk-neutral law of the average over equally spaced dates, time 0 left out.
#[derive(Clone, Debug)]
pub struct AverageLaw(Vec<LognormalComponent>);

impl AverageLaw {
    pub fn new(option: &Contract, vol: f64, steps: usize, average: Average) -> Self {
        Self(match average {
            Average::Geometric => vec![geometric(option, vol, steps)],
            Average::Arithmetic if vol == 0.0 => vec![certain(option, steps)],
            Average::Arithmetic if steps <= MOST_RECURSED => arithmetic(option, vol, steps),
            Average::Arithmetic => extrapolated(option, vol, steps),
        })
    }

    /// The value of a call or put on the average.
    pub fn price(&self, option: &Contract) -> f64 {
        let value = |part: &LognormalComponent| part.weight * black(option, part.mean, part.log_deviation);
        self.0.iter().map(value).sum::<f64>().max(0.0)
    }

    /// The chance that the average is above a level, and the part of its mean that lies there.
    pub fn above(&self, level: f64) -> (f64, f64) {
        self.0.iter().fold(
            (0.0, 0.0),
            |(chance, part), &LognormalComponent { weight, mean, log_deviation }| {
                let d1 = (mean / level).ln() / log_deviation + log_deviation / 2.0;
                (chance + weight * normal::cdf(d1 - log_deviation), part + weight * mean * normal::cdf(d1))
            },
        )
    }

    /// Zero where the average is certain, and so has no density.
    pub fn density(&self, average: f64) -> f64 {
        let spread = self.0.iter().filter(|part| part.log_deviation > 0.0 && average > 0.0);
        let density = |&LognormalComponent { weight, mean, log_deviation }: &LognormalComponent| {
            let z = (average / mean).ln() / log_deviation + log_deviation / 2.0;
            weight * normal::pdf(z) / (average * log_deviation)
        };
        spread.map(density).sum::<f64>().max(0.0)
    }
}

/// Step i of n counts in n - i + 1 of the log prices, so their mean is normal.
fn geometric(option: &Contract, vol: f64, steps: usize) -> LognormalComponent {
    let n = steps as f64;
    let (mean, deviation) = log_return(option, vol, option.maturity / n);
    let log_deviation = deviation * ((n + 1.0) * (2.0 * n + 1.0) / (6.0 * n)).sqrt();
    let growth = mean * (n + 1.0) / 2.0 + log_deviation * log_deviation / 2.0;
    LognormalComponent { weight: 1.0, mean: option.spot * growth.exp(), log_deviation }
}

/// With no volatility, and exactly the spot if there is no drift either.
fn certain(option: &Contract, steps: usize) -> LognormalComponent {
    let growth = option.carry() * option.maturity / steps as f64;
    let mean_growth = (1..=steps).map(|date| (growth * date as f64).exp()).sum::<f64>() / steps as f64;
    LognormalComponent { weight: 1.0, mean: option.spot * mean_growth, log_deviation: 0.0 }
}

/// Carverhill and Clewlow's recursion. With gross returns R, the prices sum to
/// `S0 R1 (1 + R2 (1 + ... (1 + Rn)))`. The law of each bracket's logarithm follows from that of the
/// bracket inside it, and given the outermost the sum is lognormal.
fn arithmetic(option: &Contract, vol: f64, steps: usize) -> Vec<LognormalComponent> {
    let period = option.maturity / steps as f64;
    let (mean, deviation) = log_return(option, vol, period);
    let mut bracket = vec![Atom { at: 0.0, mass: 1.0 }];
    for _ in 1..steps {
        bracket = add_normal(&bracket, mean, deviation);
        bracket.iter_mut().for_each(|atom| atom.at = atom.at.exp().ln_1p());
    }
    let first_share = option.spot * (option.carry() * period).exp() / steps as f64;
    let part = |atom: &Atom| LognormalComponent {
        weight: atom.mass,
        mean: first_share * atom.at.exp(),
        log_deviation: deviation,
    };
    bracket.iter().map(part).collect()
}

/// The law is smooth in `1 / steps`, so Lagrange's polynomial through a few short schedules gives a long one.
fn extrapolated(option: &Contract, vol: f64, steps: usize) -> Vec<LognormalComponent> {
    let gap = |from: usize, to: usize| 1.0 / from as f64 - 1.0 / to as f64;
    let mut parts = Vec::new();
    for known in EXTRAPOLATED_FROM {
        let others = EXTRAPOLATED_FROM.into_iter().filter(|&other| other != known);
        let factor: f64 = others.map(|other| gap(steps, other) / gap(known, other)).product();
        let scaled = |part: LognormalComponent| LognormalComponent { weight: factor * part.weight, ..part };
        parts.extend(arithmetic(option, vol, known).into_iter().map(scaled));
    }
    parts
}

#[derive(Clone, Copy)]
struct Atom {
    at: f64,
    mass: f64,
}

/// The law of a variable, given as ascending atoms, plus an independent normal: its density on an even
/// grid, where the trapezoid rule integrates so smooth a function to about 1e-12.
fn add_normal(atoms: &[Atom], mean: f64, deviation: f64) -> Vec<Atom> {
    if deviation < NO_NOISE {
        return atoms.iter().map(|atom| Atom { at: atom.at + mean, ..*atom }).collect();
    }
    let spacing = (deviation / 1.7).min(0.5);
    let dz = spacing / deviation;
    // A call weighs each outcome by its price, which moves what matters up by one variance.
    let width = ((2.0 * REACH + deviation) / dz) as usize + 2;
    let cell_of = |atom: &Atom| (atom.at - atoms[0].at) / spacing;
    let shape: Vec<f64> = (0..width).map(|i| dz * normal::pdf(i as f64 * dz - REACH)).collect();
    let mut masses = vec![0.0; cell_of(&atoms[atoms.len() - 1]) as usize + width];
    for atom in atoms {
        // pdf(z - shift) = pdf(z) exp(z shift - shift² / 2): one product a cell, not one exponential.
        let cell = cell_of(atom);
        let shift = cell.fract() * dz;
        let (mut tilt, ratio) = (atom.mass * (-shift * (REACH + shift / 2.0)).exp(), (dz * shift).exp());
        for (mass, shape) in masses[cell as usize..].iter_mut().zip(&shape) {
            *mass += tilt * shape;
            tilt *= ratio;
        }
    }
    let start = atoms[0].at + mean - REACH * deviation;
    let grid = masses.iter().enumerate().map(|(i, &mass)| Atom { at: start + i as f64 * spacing, mass });
    without_tails(grid.collect())
}

/// Drops the ends that count neither for the probability nor for the expected price.
fn without_tails(mut atoms: Vec<Atom>) -> Vec<Atom> {
    const NEGLIGIBLE: f64 = 1e-17;
    let heaviest = atoms.iter().fold(atoms[0], |best, &atom| if atom.mass > best.mass { atom } else { best });
    while atoms.pop_if(|top| top.mass * (top.at - heaviest.at).exp() < NEGLIGIBLE).is_some() {}
    atoms.drain(..atoms.iter().take_while(|atom| atom.mass < NEGLIGIBLE).count());
    atoms
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finance::contract::Kind;
    use crate::testing::assert_close;

    #[test]
    fn extrapolation_agrees_with_the_recursion() {
        for (vol, maturity, accuracy) in [(0.3, 1.0, 1e-9), (0.3, 30.0, 1e-8), (2.0, 30.0, 1e-4)] {
            let option =
                Contract { kind: Kind::Put, spot: 100.0, strike: 100.0, rate: 0.05, dividend: 0.0, maturity };
            let price = |parts| AverageLaw(parts).price(&option);
            assert_close(
                price(extrapolated(&option, vol, 730)),
                price(arithmetic(&option, vol, 730)),
                accuracy,
            );
        }
    }
}
