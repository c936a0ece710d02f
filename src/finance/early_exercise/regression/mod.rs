//! Least squares of a cash flow on functions of the price.
//!
//! The fit uses polynomials that are orthogonal on the data themselves (Forsythe's method). They span the same
//! functions as 1, S, S², ..., but there is no matrix to invert, so neither a high degree nor the scale of the
//! prices costs accuracy, and the degree stops rising when the data can tell no more.

#[cfg(test)]
mod tests;

use std::array;

use serde::{Deserialize, Serialize};
use wide::f64x2;

use crate::math::lanes::{self, LANES, Lanes, PAIRS, pair, set_pair};

/// A term this much smaller than the one before, in squared length, is rounding: the distinct prices are used up.
const EXHAUSTED: f64 = 1e-18;
/// Prices that differ by less than this share are the same price.
const SAME_PRICE: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Basis {
    /// 1, S, S², ...
    Powers,
    /// 1, ln S, (ln S)², ...
    LogPowers,
    /// `exp(-x/2) Lₖ(x)` with x = S/K and the Laguerre polynomials Lₖ.
    Laguerre,
}

/// One orthogonal function `p`, its part in the fit, and how it gives the next: `(x - shift) p - carry p_before`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Term {
    coefficient: f64,
    shift: f64,
    carry: f64,
}

/// A fitted function of the price.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FittedCurve {
    basis: Basis,
    strike: f64,
    /// The lowest and highest price that it was fitted to.
    pub range: (f64, f64),
    /// The polynomials are in `x = (S - origin) * scale`, or the same of ln S, which takes the range to [0, 1].
    origin: f64,
    scale: f64,
    terms: Vec<Term>,
}

/// `LANES` observations during a fit.
#[derive(Clone)]
struct Observations {
    x: Lanes,
    /// The latest function of even degree and the latest of odd degree.
    functions: [Lanes; 2],
}

/// Fits curves, reusing its memory from one to the next.
pub struct Regression {
    basis: Basis,
    degree: usize,
    strike: f64,
    blocks: Vec<Observations>,
}

impl Regression {
    pub fn new(basis: Basis, degree: usize, strike: f64) -> Self {
        Self { basis, degree, strike, blocks: Vec::new() }
    }

    /// Regresses the first `count` of `values` on as many `prices`, and leaves the residuals in their place.
    /// There is no curve through no points.
    #[inline(never)]
    pub fn fit(&mut self, prices: &mut [Lanes], values: &mut [Lanes], count: usize) -> Option<FittedCurve> {
        let first = *prices.as_flattened()[..count].first()?;
        let prices = &mut prices[..count.div_ceil(LANES)];
        prices.as_flattened_mut()[count..].fill(first);
        let mut curve = FittedCurve::empty(self.basis, self.strike, range(prices));
        if self.blocks.len() < prices.len() {
            self.blocks.resize(prices.len(), Observations { x: [0.0; LANES], functions: [[0.0; LANES]; 2] });
        }
        let blocks = &mut self.blocks[..prices.len()];

        let mut sums = InnerProducts::default();
        for (index, (block, (prices, values))) in
            blocks.iter_mut().zip(prices.iter().zip(&*values)).enumerate()
        {
            block.start(&curve, prices, (count - index * LANES).min(LANES));
            for i in 0..PAIRS {
                sums.add(pair(&block.x, i), pair(&block.functions[0], i), pair(values, i));
            }
        }
        let (mut length_before, highest) = (1.0, self.degree.min(count - 1));
        for degree in 0..=highest {
            let [length, moment, overlap] = std::mem::take(&mut sums).0.map(f64x2::reduce_add);
            if length <= EXHAUSTED * length_before {
                break;
            }
            let term =
                Term { coefficient: overlap / length, shift: moment / length, carry: length / length_before };
            curve.terms.push(term);
            length_before = length;
            for (block, residuals) in blocks.iter_mut().zip(&mut *values) {
                block.subtract(degree, &term, residuals, (degree < highest).then_some(&mut sums));
            }
        }
        Some(curve)
    }
}

impl FittedCurve {
    fn empty(basis: Basis, strike: f64, range: (f64, f64)) -> Self {
        let (low, high) = if basis == Basis::LogPowers { (range.0.ln(), range.1.ln()) } else { range };
        let scale = if range.1 - range.0 > SAME_PRICE * range.1 { 1.0 / (high - low) } else { 0.0 };
        Self { basis, strike, range, origin: low, scale, terms: Vec::new() }
    }

    /// Less than was asked for when there were too few distinct prices.
    pub fn degree(&self) -> usize {
        self.terms.len() - 1
    }

    /// Clenshaw's recurrence, on as many prices at a time as the registers hold.
    pub fn at(&self, prices: &Lanes) -> Lanes {
        const GROUP: usize = 4;
        let logs = (self.basis == Basis::LogPowers).then(|| lanes::ln(prices));
        let (variable, mut values) = (logs.as_ref().unwrap_or(prices), [0.0; LANES]);
        for first in (0..PAIRS).step_by(GROUP) {
            let x: [f64x2; GROUP] =
                array::from_fn(|i| (pair(variable, first + i) - self.origin) * self.scale);
            let (mut sums, mut above, mut carry) = ([f64x2::ZERO; GROUP], [f64x2::ZERO; GROUP], 0.0);
            for term in self.terms.iter().rev() {
                for ((sum, above), &x) in sums.iter_mut().zip(&mut above).zip(&x) {
                    (*sum, *above) = ((x - term.shift) * *sum + (term.coefficient - carry * *above), *sum);
                }
                carry = term.carry;
            }
            sums.into_iter().enumerate().for_each(|(i, sum)| set_pair(&mut values, first + i, sum));
        }
        if self.basis == Basis::Laguerre {
            values.iter_mut().zip(self.laguerre_weights(prices)).for_each(|(value, weight)| *value *= weight);
        }
        values
    }

    /// The coefficients of 1, S, S², ..., if that is the basis.
    pub fn power_coefficients(&self) -> Option<Vec<f64>> {
        let zeros = vec![0.0; self.terms.len()];
        let (mut sum, mut function, mut before) = (zeros.clone(), zeros.clone(), zeros);
        function[0] = 1.0;
        for term in &self.terms {
            for power in 0..sum.len() {
                sum[power] += term.coefficient * function[power];
                let raised = if power == 0 { 0.0 } else { function[power - 1] };
                let times_x = self.scale * (raised - self.origin * function[power]);
                before[power] = times_x - term.shift * function[power] - term.carry * before[power];
            }
            std::mem::swap(&mut function, &mut before);
        }
        (self.basis == Basis::Powers).then_some(sum)
    }

    /// Counting from the lowest price changes only a constant factor, and keeps the weights from vanishing.
    fn laguerre_weights(&self, prices: &Lanes) -> Lanes {
        lanes::exp(&prices.map(|price| (0.5 * (self.origin - price) / self.strike).clamp(-300.0, 300.0)))
    }
}

impl Observations {
    /// Sets the first function. It is zero beyond `count` lanes, and so is every later one: they take no part.
    fn start(&mut self, curve: &FittedCurve, prices: &Lanes, count: usize) {
        let logs = (curve.basis == Basis::LogPowers).then(|| lanes::ln(prices));
        let variable = logs.as_ref().unwrap_or(prices);
        for i in 0..PAIRS {
            set_pair(&mut self.x, i, (pair(variable, i) - curve.origin) * curve.scale);
            set_pair(&mut self.functions[0], i, f64x2::ONE);
            set_pair(&mut self.functions[1], i, f64x2::ZERO);
        }
        if curve.basis == Basis::Laguerre {
            self.functions[0] = curve.laguerre_weights(prices);
        }
        if count < LANES {
            self.functions[0][count..].fill(0.0);
        }
    }

    /// Takes a term out of the residuals and, given sums to add to, makes the next function.
    #[inline]
    fn subtract(
        &mut self,
        degree: usize,
        term: &Term,
        residuals: &mut Lanes,
        sums: Option<&mut InnerProducts>,
    ) {
        let [even, odd] = &mut self.functions;
        let (function, other) = if degree.is_multiple_of(2) { (even, odd) } else { (odd, even) };
        let [coefficient, shift, carry] = [term.coefficient, term.shift, term.carry].map(f64x2::splat);
        let Some(sums) = sums else {
            return (0..PAIRS)
                .for_each(|i| set_pair(residuals, i, pair(residuals, i) - coefficient * pair(function, i)));
        };
        for i in 0..PAIRS {
            let (x, now) = (pair(&self.x, i), pair(function, i));
            let (residual, next) =
                (pair(residuals, i) - coefficient * now, (x - shift) * now - carry * pair(other, i));
            set_pair(residuals, i, residual);
            set_pair(other, i, next);
            sums.add(x, next, residual);
        }
    }
}

/// The sums of p², x p² and y p.
#[derive(Default)]
struct InnerProducts([f64x2; 3]);

impl InnerProducts {
    #[inline(always)]
    fn add(&mut self, x: f64x2, p: f64x2, y: f64x2) {
        let [length, moment, overlap] = self.0;
        self.0 = [length + p * p, moment + x * (p * p), overlap + y * p];
    }
}

fn range(prices: &[Lanes]) -> (f64, f64) {
    let (mut low, mut high) = (pair(&prices[0], 0), pair(&prices[0], 0));
    for block in prices {
        for i in (0..PAIRS).step_by(2) {
            let (a, b) = (pair(block, i), pair(block, i + 1));
            (low, high) = (low.fast_min(a.fast_min(b)), high.fast_max(a.fast_max(b)));
        }
    }
    let ([low, other_low], [high, other_high]) = (low.to_array(), high.to_array());
    (low.min(other_low), high.max(other_high))
}
