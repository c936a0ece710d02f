//! Least squares of a cash flow on functions of the price.
//!
//! The fit uses polynomials that are orthogonal on the data themselves (Forsythe's method). They span the same
//! functions as 1, S, S², ..., but there is no matrix to invert, so neither a high degree nor the scale of the
//! prices costs accuracy, and the degree stops rising when the data can tell no more.

use serde::{Deserialize, Serialize};

use crate::math::lanes::{self, LANES, Lanes};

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
pub struct Curve {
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
struct Block {
    x: Lanes,
    function: Lanes,
    before: Lanes,
}

/// Fits curves, reusing its memory from one to the next.
pub struct Regression {
    basis: Basis,
    degree: usize,
    strike: f64,
    blocks: Vec<Block>,
}

impl Regression {
    pub fn new(basis: Basis, degree: usize, strike: f64) -> Self {
        Self { basis, degree, strike, blocks: Vec::new() }
    }

    /// Regresses the first `count` of `values` on as many `prices`, and leaves the residuals in their place.
    /// There is no curve through no points.
    pub fn fit(&mut self, prices: &mut [Lanes], values: &mut [Lanes], count: usize) -> Option<Curve> {
        let first = *prices.as_flattened()[..count].first()?;
        let prices = &mut prices[..count.div_ceil(LANES)];
        prices.as_flattened_mut()[count..].fill(first);
        let mut curve = Curve::empty(self.basis, self.strike, range(prices));
        self.blocks.clear();
        self.blocks.extend(prices.iter().map(|prices| curve.start(prices)));
        // Where every function is zero, the padding of the last block takes no part.
        self.blocks.last_mut()?.function[(count - 1) % LANES + 1..].fill(0.0);

        let mut length_before = 1.0;
        let mut sums = Sums::default();
        self.blocks.iter().zip(&*values).for_each(|(block, values)| sums.add(block, values));
        loop {
            let [length, moment, overlap] = sums.totals();
            if length <= EXHAUSTED * length_before {
                return Some(curve);
            }
            let term =
                Term { coefficient: overlap / length, shift: moment / length, carry: length / length_before };
            curve.terms.push(term);
            let last = curve.terms.len() > self.degree.min(count - 1);
            (length_before, sums) = (length, Sums::default());
            for (block, residuals) in self.blocks.iter_mut().zip(&mut *values) {
                block.add_to(residuals, -term.coefficient);
                if !last {
                    block.advance(&term);
                    sums.add(block, residuals);
                }
            }
            if last {
                return Some(curve);
            }
        }
    }
}

impl Curve {
    fn empty(basis: Basis, strike: f64, range: (f64, f64)) -> Self {
        let (low, high) = if basis == Basis::LogPowers { (range.0.ln(), range.1.ln()) } else { range };
        let scale = if range.1 - range.0 > SAME_PRICE * range.1 { 1.0 / (high - low) } else { 0.0 };
        Self { basis, strike, range, origin: low, scale, terms: Vec::new() }
    }

    /// Less than was asked for when there were too few distinct prices.
    pub fn degree(&self) -> usize {
        self.terms.len() - 1
    }

    pub fn at(&self, prices: &Lanes) -> Lanes {
        let (mut block, mut sum) = (self.start(prices), [0.0; LANES]);
        for (degree, term) in self.terms.iter().enumerate() {
            block.add_to(&mut sum, term.coefficient);
            if degree < self.degree() {
                block.advance(term);
            }
        }
        sum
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

    /// The first function of the basis at these prices.
    #[inline]
    fn start(&self, prices: &Lanes) -> Block {
        let mut x = if self.basis == Basis::LogPowers { lanes::ln(prices) } else { *prices };
        x.iter_mut().for_each(|x| *x -= self.origin);
        let function = match self.basis {
            // Counting from the lowest price changes only a constant factor, and keeps the weight from vanishing.
            Basis::Laguerre => lanes::exp(&x.map(|x| (-0.5 / self.strike * x).clamp(-300.0, 300.0))),
            Basis::Powers | Basis::LogPowers => [1.0; LANES],
        };
        x.iter_mut().for_each(|x| *x *= self.scale);
        Block { x, function, before: [0.0; LANES] }
    }
}

impl Block {
    #[inline]
    fn add_to(&self, sums: &mut Lanes, coefficient: f64) {
        sums.iter_mut().zip(&self.function).for_each(|(sum, function)| *sum += coefficient * function);
    }

    #[inline]
    fn advance(&mut self, term: &Term) {
        for ((function, before), x) in self.function.iter_mut().zip(&mut self.before).zip(&self.x) {
            (*function, *before) = ((x - term.shift) * *function - term.carry * *before, *function);
        }
    }
}

/// The sums of p², x p² and y p, kept lane by lane so that they are added side by side.
struct Sums([Lanes; 3]);

impl Default for Sums {
    fn default() -> Self {
        Self([[0.0; LANES]; 3])
    }
}

impl Sums {
    #[inline]
    fn add(&mut self, block: &Block, values: &Lanes) {
        let [lengths, moments, overlaps] = &mut self.0;
        for (lane, function) in block.function.iter().enumerate() {
            let square = function * function;
            lengths[lane] += square;
            moments[lane] += square * block.x[lane];
            overlaps[lane] += function * values[lane];
        }
    }

    fn totals(&self) -> [f64; 3] {
        self.0.each_ref().map(|lanes| lanes.iter().sum())
    }
}

fn range(prices: &[Lanes]) -> (f64, f64) {
    let (mut lows, mut highs) = (prices[0], prices[0]);
    for block in prices {
        for ((low, high), &price) in lows.iter_mut().zip(&mut highs).zip(block) {
            *low = if price < *low { price } else { *low };
            *high = if price > *high { price } else { *high };
        }
    }
    (lows.into_iter().fold(f64::INFINITY, f64::min), highs.into_iter().fold(0.0, f64::max))
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;
    use crate::random::stream::Stream;
    use crate::testing::assert_close;

    const BASES: [Basis; 3] = [Basis::Powers, Basis::LogPowers, Basis::Laguerre];

    /// The curve's degree and its values at the points, after checking those against the residuals.
    fn fitted(basis: Basis, degree: usize, strike: f64, points: &[(f64, f64)]) -> (usize, Vec<f64>) {
        let (mut prices, mut values) = ([[f64::NAN; LANES]; 4], [[7.0; LANES]; 4]);
        for (i, &point) in points.iter().enumerate() {
            (prices.as_flattened_mut()[i], values.as_flattened_mut()[i]) = point;
        }
        let curve =
            Regression::new(basis, degree, strike).fit(&mut prices, &mut values, points.len()).unwrap();
        let found: Vec<f64> = points.iter().map(|&(price, _)| curve.at(&[price; LANES])[0]).collect();
        for ((found, point), residual) in found.iter().zip(points).zip(values.as_flattened()) {
            assert_close(found + residual, point.1, 1e-10 * strike);
        }
        (curve.degree(), found)
    }

    fn noisy_points(scale: f64) -> Vec<(f64, f64)> {
        let mut stream = Stream::new(1, 0);
        (0..150).map(|_| (scale * (0.5 + stream.uniform() / 2.0), scale * stream.uniform())).collect()
    }

    #[test]
    fn every_basis_agrees_with_a_library_solution_in_its_textbook_functions() {
        let points = noisy_points(40.0);
        for basis in BASES {
            let design = DMatrix::from_fn(points.len(), 3, |row, k| {
                let (price, x) = (points[row].0, points[row].0 / 40.0);
                match basis {
                    Basis::Powers => price.powi(k as i32),
                    Basis::LogPowers => price.ln().powi(k as i32),
                    Basis::Laguerre => (-x / 2.0).exp() * [1.0, 1.0 - x, 1.0 - 2.0 * x + x * x / 2.0][k],
                }
            });
            let q = design.qr().q();
            let projection = &q * q.tr_mul(&DVector::from_iterator(points.len(), points.iter().map(|p| p.1)));
            let (_, found) = fitted(basis, 2, 40.0, &points);
            found.iter().zip(&projection).for_each(|(&found, &expected)| assert_close(found, expected, 1e-9));
        }
    }

    #[test]
    fn a_polynomial_of_degree_twenty_is_recovered_at_any_scale() {
        for scale in [1e-9, 1.0, 1e12] {
            let chebyshev = |price: f64| scale * (20.0 * (4.0 * price / scale - 3.0).acos()).cos();
            let points: Vec<_> =
                noisy_points(scale).iter().map(|&(price, _)| (price, chebyshev(price))).collect();
            let (degree, found) = fitted(Basis::Powers, 20, scale, &points);
            assert_eq!(degree, 20);
            found.iter().zip(&points).for_each(|(&found, point)| assert_close(found, point.1, 1e-9 * scale));
        }
    }

    #[test]
    fn the_degree_stops_at_what_the_distinct_prices_can_tell() {
        for basis in BASES {
            assert!(
                Regression::new(basis, 3, 1.0).fit(&mut [[0.0; LANES]], &mut [[0.0; LANES]], 0).is_none()
            );
            assert_eq!(fitted(basis, 5, 1.0, &[(0.9, 0.25)]), (0, vec![0.25]));
            assert_eq!(fitted(basis, 5, 1.0, &[(0.9, 0.25), (0.9, 0.75)]), (0, vec![0.5, 0.5]));
            let (degree, found) = fitted(basis, 5, 1.0, &[(0.7, 1.0), (0.7, 3.0), (0.9, 4.0), (0.9, 6.0)]);
            assert_eq!(degree, 1);
            found
                .iter()
                .zip([2.0, 2.0, 5.0, 5.0])
                .for_each(|(&found, mean)| assert_close(found, mean, 1e-12));
        }
    }
}
