//! Merton's model: geometric Brownian motion with lognormal jumps at Poisson times, stepped exactly.
//!
//! Merton, "Option pricing when underlying stock returns are discontinuous", 1976.

use num_complex::Complex64;

use super::{exp_m1, step_lengths};
use crate::math::lanes::{LANES, Lanes};
use crate::process::path::{PathBlock, PathModel};
use crate::random::draws::Draws;

/// `rate` jumps a year, each of which multiplies the price by `exp(mean - vol²/2 + vol W)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Jumps {
    pub rate: f64,
    pub mean: f64,
    pub vol: f64,
}

impl Jumps {
    /// The growth rate that the jumps add to the price, by which the drift must be lowered.
    pub fn compensator(&self) -> f64 {
        self.rate * self.mean.exp_m1()
    }

    /// The mean of one jump in the log price.
    pub fn log_mean(&self) -> f64 {
        self.mean - self.vol * self.vol / 2.0
    }

    /// The first four cumulants of a year's jumps in the log price: `rate` times the moments of one jump.
    pub fn yearly_cumulants(&self) -> [f64; 4] {
        let (m, v) = (self.log_mean(), self.vol * self.vol);
        let moments = [m, m * m + v, m * (m * m + 3.0 * v), m * m * (m * m + 6.0 * v) + 3.0 * v * v];
        moments.map(|moment| self.rate * moment)
    }

    pub(super) fn cumulant(&self, p: Complex64, horizon: f64) -> Complex64 {
        let one_jump = p * self.log_mean() + p * p * (self.vol * self.vol / 2.0);
        (exp_m1(one_jump) * self.rate - p * self.compensator()) * horizon
    }

    /// Every number of jumps up to `horizon` that is not negligible, with its probability.
    pub fn counts(&self, horizon: f64) -> Vec<(f64, f64)> {
        let expected = self.rate * horizon;
        // Each weight follows from the one before, and the sum scales them: exp(-expected) may underflow.
        let (mut count, mut weight) = ((expected - 9.0 * expected.sqrt()).max(0.0).floor(), 1.0);
        let (mut counts, mut total) = (Vec::new(), 0.0);
        while weight > 1e-20 * total {
            counts.push((count, weight));
            total += weight;
            count += 1.0;
            weight *= expected / count;
        }
        counts.iter_mut().for_each(|(_, weight)| *weight /= total);
        counts
    }
}

/// The jumps within one step. They take two draws however many there are: the count inverts one uniform,
/// and the sum of m normal jumps is one normal with m times the mean and variance.
#[derive(Clone, Debug)]
pub struct JumpStep {
    jumps: Jumps,
    fewest: f64,
    cumulative: Vec<f64>,
}

impl JumpStep {
    pub fn new(jumps: Jumps, dt: f64) -> Self {
        let counts = jumps.counts(dt);
        let accumulate = |sum: &mut f64, &(_, weight): &(f64, f64)| {
            *sum += weight;
            Some(*sum)
        };
        // The last count takes whatever is left, so rounding cannot leave a uniform beyond the table.
        let cumulative = counts[..counts.len() - 1].iter().scan(0.0, accumulate).collect();
        Self { jumps, fewest: counts[0].0, cumulative }
    }

    /// Adds this step's jumps to every log price, and returns how many each had.
    pub fn add(&self, draws: &mut dyn Draws, log_prices: &mut Lanes) -> Lanes {
        let (mut u, mut w, mut counts) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
        draws.uniforms(&mut u);
        draws.normals(&mut w);
        let no_jump = if self.fewest > 0.0 { 0.0 } else { self.cumulative.first().copied().unwrap_or(1.0) };
        for lane in (0..LANES).filter(|&lane| u[lane] > no_jump) {
            let count = self.fewest + self.cumulative.partition_point(|&below| below < u[lane]) as f64;
            log_prices[lane] += count * self.jumps.log_mean() + self.jumps.vol * count.sqrt() * w[lane];
            counts[lane] = count;
        }
        counts
    }
}

pub(super) struct MertonPaths {
    spot: f64,
    times: Vec<f64>,
    /// The mean and deviation of each step's diffusion, and which of `tables` holds its jumps.
    steps: Vec<(f64, f64, usize)>,
    tables: Vec<JumpStep>,
}

impl MertonPaths {
    pub(super) fn new(spot: f64, drift: f64, vol: f64, jumps: Jumps, times: Vec<f64>) -> Self {
        let log_drift = drift - jumps.compensator() - vol * vol / 2.0;
        let (mut steps, mut tables, mut tabled) = (Vec::new(), Vec::new(), f64::INFINITY);
        for dt in step_lengths(&times) {
            // Even steps differ only by rounding, and share a table.
            if (dt - tabled).abs() > 1e-10 * dt {
                tables.push(JumpStep::new(jumps, dt));
                tabled = dt;
            }
            steps.push((log_drift * dt, vol * dt.sqrt(), tables.len() - 1));
        }
        Self { spot, times, steps, tables }
    }
}

impl PathModel for MertonPaths {
    fn times(&self) -> &[f64] {
        &self.times
    }

    fn fill(&self, draws: &mut dyn Draws, paths: &mut PathBlock) {
        let rows = paths.start(self.spot, &self.times);
        let (mut log_prices, mut z) = (rows[0], [0.0; LANES]);
        for (row, &(mean, deviation, table)) in rows[1..].iter_mut().zip(&self.steps) {
            draws.normals(&mut z);
            log_prices.iter_mut().zip(&z).for_each(|(x, z)| *x += mean + deviation * z);
            self.tables[table].add(draws, &mut log_prices);
            *row = log_prices;
        }
        // With neither drift nor diffusion, a path stays at the spot until it jumps.
        if matches!(self.steps[0], (0.0, 0.0, _)) {
            paths.allow_standstill();
        }
    }
}
