//! Euler's and Milstein's steps for geometric Brownian motion, whose exact step shows how wrong they are.

use crate::math::lanes::{self, LANES, Lanes};
use crate::math::normal;
use crate::random::draws::Draws;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Approximation {
    /// `S' = S (1 + drift dt + vol dW)`: a path's error shrinks like `√dt`.
    Euler,
    /// Adds Itô's term `S vol² (dW² - dt) / 2`: a path's error shrinks like `dt`.
    Milstein,
}

/// `dS = drift S dt + vol S dW` up to `horizon`. Prices are relative to the first.
#[derive(Clone, Copy, Debug)]
pub struct Diffusion {
    pub drift: f64,
    pub vol: f64,
    pub horizon: f64,
}

impl Diffusion {
    /// The logarithm of the exact factor over a time `dt` in which the noise moves by `dw`.
    #[inline]
    pub fn log_factor(&self, dt: f64, dw: f64) -> f64 {
        (self.drift - self.vol * self.vol / 2.0) * dt + self.vol * dw
    }

    /// What the approximation multiplies the price by instead. It can be negative.
    #[inline]
    pub fn factor(&self, approximation: Approximation, dt: f64, dw: f64) -> f64 {
        1.0 + self.drift * dt + self.vol * dw + self.ito_weight(approximation) * (dw * dw - dt)
    }

    #[inline]
    fn ito_weight(&self, approximation: Approximation) -> f64 {
        if approximation == Approximation::Milstein { self.vol * self.vol / 2.0 } else { 0.0 }
    }

    /// The approximate final prices, with one step for each row of `noise`.
    pub fn final_prices(&self, approximation: Approximation, noise: &[Lanes]) -> Lanes {
        let (dt, mut prices) = (self.horizon / noise.len() as f64, [1.0; LANES]);
        for row in noise {
            prices.iter_mut().zip(row).for_each(|(price, &dw)| *price *= self.factor(approximation, dt, dw));
        }
        prices
    }

    /// The root of the mean squared gap between the approximate and the exact final price. Steps are
    /// independent, so each term of `E[A²] - 2 E[AB] + E[B²]` is a power of its value for one step.
    pub fn strong_error(&self, approximation: Approximation, steps: usize) -> f64 {
        let dt = self.horizon / steps as f64;
        let (growth, variance) = (self.drift * dt, self.vol * self.vol * dt);
        let noise = variance * (1.0 + self.ito_weight(approximation) * dt);
        let exact = ((2.0 * growth + variance) * steps as f64).exp_m1();
        let mixed = compound(growth.exp_m1() * (1.0 + growth + noise) + growth + noise, steps);
        let approximate = compound(growth * (2.0 + growth) + noise, steps);
        (exact - 2.0 * mixed + approximate).max(0.0).sqrt()
    }

    /// The chance that one of Euler's factors is negative, so that the price passes through zero.
    pub fn chance_euler_goes_negative(&self, steps: usize) -> f64 {
        let dt = self.horizon / steps as f64;
        let (centre, deviation) = (1.0 + self.drift * dt, self.vol * dt.sqrt());
        let each = if deviation > 0.0 { normal::cdf(-centre / deviation) } else { f64::from(centre < 0.0) };
        -compound(-each, steps)
    }

    /// The error in the mean final price, the same for both approximations. It shrinks like `dt`.
    pub fn weak_error(&self, steps: usize) -> f64 {
        let growth = self.drift * self.horizon;
        compound(growth / steps as f64, steps) - growth.exp_m1()
    }
}

/// `(1 + rate)^times - 1`, accurate for a small rate.
fn compound(rate: f64, times: usize) -> f64 {
    if rate > -1.0 { (rate.ln_1p() * times as f64).exp_m1() } else { (1.0 + rate).powi(times as i32) - 1.0 }
}

/// Joins neighbouring rows of noise: the same Brownian paths in half as many steps.
pub fn coarsen(noise: &mut Vec<Lanes>) {
    let half = noise.len() / 2;
    for row in 0..half {
        noise[row] = std::array::from_fn(|lane| noise[2 * row][lane] + noise[2 * row + 1][lane]);
    }
    noise.truncate(half);
}

/// A block of paths by the exact step, with the noise that drove them.
pub struct ExactPaths {
    stock: Diffusion,
    /// The Brownian increment of each step.
    pub noise: Vec<Lanes>,
    /// From time 0 to each date.
    pub log_returns: Vec<Lanes>,
}

impl ExactPaths {
    pub fn new(stock: Diffusion, steps: usize) -> Self {
        Self { stock, noise: vec![[0.0; LANES]; steps], log_returns: vec![[0.0; LANES]; steps + 1] }
    }

    pub fn redraw(&mut self, draws: &mut impl Draws) {
        let (stock, dt) = (self.stock, self.stock.horizon / self.noise.len() as f64);
        for (step, dw) in self.noise.iter_mut().enumerate() {
            draws.normals(dw);
            *dw = dw.map(|z| z * dt.sqrt());
            self.log_returns[step + 1] =
                lanes::combine(&self.log_returns[step], dw, |so_far, dw| so_far + stock.log_factor(dt, dw));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Approximation::{Euler, Milstein};
    use super::*;
    use crate::random::{block_stream::BlockStream, draws::Draws, stream::Stream};
    use crate::stats::moments::Moments;
    use crate::testing::{assert_close, assert_within_error};

    const STOCK: Diffusion = Diffusion { drift: 0.1, vol: 0.3, horizon: 2.0 };

    #[test]
    fn simulated_errors_on_the_same_noise_match_the_theory_at_every_step_size() {
        let mut draws = BlockStream::new(&mut Stream::new(1, 0));
        let mut tallies = [[[Moments::default(); 2]; 2]; 7];
        for _ in 0..600 {
            let mut noise = vec![[0.0; LANES]; 64];
            for row in &mut noise {
                draws.normals(row);
                *row = row.map(|z| z * (STOCK.horizon / 64.0).sqrt());
            }
            let end = |lane: usize| noise.iter().map(|row| row[lane]).sum();
            let exact: Lanes = std::array::from_fn(|lane| STOCK.log_factor(STOCK.horizon, end(lane)).exp());
            for level in &mut tallies {
                for ([gaps, squares], approximation) in level.iter_mut().zip([Euler, Milstein]) {
                    let prices = STOCK.final_prices(approximation, &noise);
                    let gap: Lanes = std::array::from_fn(|lane| prices[lane] - exact[lane]);
                    gaps.extend(&gap);
                    squares.extend(&gap.map(|gap| gap * gap));
                }
                coarsen(&mut noise);
            }
        }
        for (halvings, level) in tallies.iter().enumerate() {
            let steps = 64 >> halvings;
            for ([gaps, squares], approximation) in level.iter().zip([Euler, Milstein]) {
                assert_within_error(gaps.mean_estimate(), STOCK.weak_error(steps));
                assert_within_error(
                    squares.mean_estimate(),
                    STOCK.strong_error(approximation, steps).powi(2),
                );
            }
        }
    }

    #[test]
    fn the_strong_orders_are_a_half_and_one_and_the_weak_order_is_one() {
        let order = |error: &dyn Fn(usize) -> f64| (error(256) / error(512)).log2();
        assert_close(order(&|steps| STOCK.strong_error(Euler, steps)), 0.5, 0.005);
        assert_close(order(&|steps| STOCK.strong_error(Milstein, steps)), 1.0, 0.005);
        assert_close(order(&|steps| STOCK.weak_error(steps)), 1.0, 0.005);
    }
}
