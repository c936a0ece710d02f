//! Correlated stocks, each a geometric Brownian motion, bought and then held.

pub mod pair;
pub mod tail;
#[cfg(test)]
mod tests;

use crate::math::lanes::{self, LANES, Lanes};
use crate::math::matrix::{Matrix, covariance::Covariance};
use crate::random::{draws::Draws, stream::Stream};

/// `value` is the amount first held, negative for a short sale; `drift` is its expected growth rate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Holding {
    pub value: f64,
    pub drift: f64,
    pub vol: f64,
}

impl Holding {
    pub fn expected(&self, time: f64) -> f64 {
        self.value * (self.drift * time).exp()
    }

    /// The log return to `time`, when the stock's own Brownian motion has reached `noise`.
    #[inline]
    pub fn log_return(&self, time: f64, noise: f64) -> f64 {
        (self.drift - self.vol * self.vol / 2.0) * time + self.vol * noise
    }
}

#[derive(Clone, Debug)]
pub struct Portfolio {
    holdings: Vec<Holding>,
    correlations: Matrix,
    factor: Matrix,
}

impl Portfolio {
    /// `correlations` has a row for each holding.
    pub fn new(holdings: Vec<Holding>, correlations: &Covariance) -> Self {
        Self { holdings, correlations: correlations.matrix().clone(), factor: correlations.factor() }
    }

    pub fn holdings(&self) -> &[Holding] {
        &self.holdings
    }

    /// One row of independent normals for each stock.
    pub fn draw(&self, draws: &mut dyn Draws) -> Vec<Lanes> {
        let mut normals = vec![[0.0; LANES]; self.holdings.len()];
        normals.iter_mut().for_each(|row| draws.normals(row));
        normals
    }

    /// The mix of the independent `normals` that moves one stock.
    pub fn correlated(&self, stock: usize, normals: &[Lanes]) -> Lanes {
        let mut mixed = [0.0; LANES];
        for (&weight, row) in self.factor.row(stock).iter().zip(normals).filter(|(weight, _)| **weight != 0.0)
        {
            mixed.iter_mut().zip(row).for_each(|(sum, z)| *sum += weight * z);
        }
        mixed
    }

    /// The value of one holding at `time`, in one exact step.
    pub fn holding_values(&self, stock: usize, time: f64, normals: &[Lanes]) -> Lanes {
        let (holding, root) = (self.holdings[stock], time.sqrt());
        let log_returns = self.correlated(stock, normals).map(|z| holding.log_return(time, root * z));
        lanes::exp(&log_returns).map(|growth| holding.value * growth)
    }

    pub fn values(&self, time: f64, normals: &[Lanes]) -> Lanes {
        let mut totals = [0.0; LANES];
        for stock in 0..self.holdings.len() {
            let values = self.holding_values(stock, time, normals);
            totals.iter_mut().zip(&values).for_each(|(total, value)| *total += value);
        }
        totals
    }

    /// How each holding may have come to the value that the independent normals `ends` give it at `horizon`:
    /// Brownian bridges, with one lane for each of `LANES` even dates from 0.
    pub fn way_to(&self, horizon: f64, ends: &[f64], stream: &mut Stream) -> Vec<Lanes> {
        let last = (LANES - 1) as f64;
        let bridge = |end: &f64| {
            let mut walk = [0.0; LANES];
            for date in 1..LANES {
                walk[date] = walk[date - 1] + stream.normal() / last.sqrt();
            }
            std::array::from_fn(|date| {
                horizon.sqrt() * (walk[date] + (end - walk[LANES - 1]) * date as f64 / last)
            })
        };
        let motions: Vec<Lanes> = ends.iter().map(bridge).collect();
        let values = |(stock, holding): (usize, &Holding)| {
            let noise = self.correlated(stock, &motions);
            let log_returns =
                std::array::from_fn(|date| holding.log_return(horizon * date as f64 / last, noise[date]));
            lanes::exp(&log_returns).map(|growth| holding.value * growth)
        };
        self.holdings.iter().enumerate().map(values).collect()
    }

    pub fn expected(&self, time: f64) -> f64 {
        cancelled(self.holdings.iter().map(|holding| holding.expected(time)).sum(), self.gross(time))
    }

    /// The gross exposure: the expected values of the holdings, long or short, all counted as positive.
    pub fn gross(&self, time: f64) -> f64 {
        self.holdings.iter().map(|holding| holding.expected(time).abs()).sum()
    }

    pub fn has_short_sale(&self) -> bool {
        self.holdings.iter().any(|holding| holding.value < 0.0)
    }

    /// Exactly 0 for a perfect hedge.
    pub fn deviation(&self, time: f64) -> f64 {
        let (mut variance, mut size) = (0.0, 0.0);
        for (i, one) in self.holdings.iter().enumerate() {
            for (other, rho) in self.holdings.iter().zip(self.correlations.row(i)) {
                let covariance =
                    one.expected(time) * other.expected(time) * (rho * one.vol * other.vol * time).exp_m1();
                (variance, size) = (variance + covariance, size + covariance.abs());
            }
        }
        cancelled(variance, size).max(0.0).sqrt()
    }

    /// The exact law of the value at `time`, which only a pair of stocks has.
    pub fn exact(&self, time: f64) -> Option<pair::PairLaw> {
        let &[first, second] = &self.holdings[..] else { return None };
        Some(pair::PairLaw::new([first, second], self.correlations.row(0)[1], time))
    }
}

/// 0 if the `sum` of terms of this total `size` is no more than their rounding, as that of 0.1, 0.2 and -0.3 is.
fn cancelled(sum: f64, size: f64) -> f64 {
    if sum.abs() < 4.0 * f64::EPSILON * size { 0.0 } else { sum }
}

/// The matrix in which every pair of stocks has correlation `rho`; valid from `-1 / (stocks - 1)` to 1.
pub fn common_correlation(stocks: usize, rho: f64) -> Matrix {
    Matrix::from_fn(stocks, stocks, |i, j| if i == j { 1.0 } else { rho })
}
