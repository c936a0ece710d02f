//! Variance gamma: Brownian motion on a clock that ticks in gamma-distributed amounts, stepped exactly.
//!
//! Madan, Carr and Chang, "The variance gamma process and option pricing", 1998.

use num_complex::Complex64;
use rand_distr::Gamma;

use super::{ln_1p, step_lengths};
use crate::math::lanes::{self, LANES, Lanes};
use crate::process::path::{PathBlock, PathModel};
use crate::random::draws::Draws;

/// The log price moves by `theta G + sigma √G Z` while the clock moves by `G`, which has mean `dt` and
/// variance `nu dt`. `nu` is positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VarianceGamma {
    pub sigma: f64,
    pub nu: f64,
    pub theta: f64,
}

impl VarianceGamma {
    /// The growth rate that those moves add to the price, by which the drift must be lowered.
    pub fn compensator(&self) -> f64 {
        -(-self.tilt(1.0)).ln_1p() / self.nu
    }

    /// The first four cumulants of a year's moves.
    pub fn yearly_cumulants(&self) -> [f64; 4] {
        let (normal, clock) = (self.sigma * self.sigma, self.theta * self.theta * self.nu);
        let third = self.theta * self.nu * (3.0 * normal + 2.0 * clock);
        let fourth = 3.0 * self.nu * (normal * normal + 4.0 * normal * clock + 2.0 * clock * clock);
        [self.theta, normal + clock, third, fourth]
    }

    /// `E[S^p]` is finite while this is below 1.
    fn tilt(&self, p: f64) -> f64 {
        self.nu * p * (self.theta + self.sigma * self.sigma * p / 2.0)
    }

    pub(super) fn has_moment(&self, p: f64) -> bool {
        self.tilt(p) < 1.0
    }

    pub(super) fn check(&self) -> Result<(), String> {
        if self.has_moment(1.0) {
            return Ok(());
        }
        Err(format!(
            "The variance gamma price has a mean only while ν(θ + σ²/2) is below 1, and it is {:.3}. \
             Lower ν, θ or σ.",
            self.tilt(1.0)
        ))
    }

    pub(super) fn cumulant(&self, p: Complex64, horizon: f64) -> Complex64 {
        let tilt = p * (self.theta + p * (self.sigma * self.sigma / 2.0)) * self.nu;
        -(ln_1p(-tilt) / self.nu + p * self.compensator()) * horizon
    }
}

/// The moves within one step, without the drift.
#[derive(Clone, Debug)]
pub struct ClockStep {
    model: VarianceGamma,
    shape: f64,
    /// Has one more than `shape` if that is below 1.
    clock: Option<Gamma<f64>>,
}

impl ClockStep {
    pub fn new(model: VarianceGamma, dt: f64) -> Self {
        let shape = dt / model.nu;
        Self { model, shape, clock: Gamma::new(if shape < 1.0 { shape + 1.0 } else { shape }, model.nu).ok() }
    }

    /// Moves every log price with its normal `z`, and returns how far each clock moved.
    pub fn add(&self, draws: &mut dyn Draws, z: &Lanes, log_prices: &mut Lanes) -> Lanes {
        let mut ticks = [0.0; LANES];
        if let Some(clock) = &self.clock {
            let stream = draws.extra();
            ticks.fill_with(|| stream.sample(clock));
            if self.shape < 1.0 {
                // Gamma(a) is Gamma(a + 1) times U^(1/a), and that power is far quicker over lanes. The floor,
                // e⁻²⁰⁰ of a tick, keeps it clear of the slow subnormal numbers.
                let logs = lanes::ln(&std::array::from_fn(|_| stream.uniform()));
                let powers = lanes::exp(&logs.map(|log| (log / self.shape).max(-200.0)));
                ticks.iter_mut().zip(&powers).for_each(|(tick, power)| *tick *= power);
            }
        }
        for ((x, g), z) in log_prices.iter_mut().zip(&ticks).zip(z) {
            *x += self.model.theta * g + self.model.sigma * g.sqrt() * z;
        }
        ticks
    }
}

pub(super) struct VarianceGammaPaths {
    spot: f64,
    times: Vec<f64>,
    /// Each step's drift of the log price, and its clock.
    steps: Vec<(f64, ClockStep)>,
}

impl VarianceGammaPaths {
    pub(super) fn new(spot: f64, drift: f64, model: VarianceGamma, times: Vec<f64>) -> Self {
        let log_drift = drift - model.compensator();
        let steps = step_lengths(&times).map(|dt| (log_drift * dt, ClockStep::new(model, dt))).collect();
        Self { spot, times, steps }
    }
}

impl PathModel for VarianceGammaPaths {
    fn times(&self) -> &[f64] {
        &self.times
    }

    fn fill(&self, draws: &mut dyn Draws, paths: &mut PathBlock) {
        let rows = paths.start(self.spot, &self.times);
        let (mut log_prices, mut z) = (rows[0], [0.0; LANES]);
        for (row, (drift, step)) in rows[1..].iter_mut().zip(&self.steps) {
            draws.normals(&mut z);
            log_prices.iter_mut().for_each(|x| *x += drift);
            step.add(draws, &z, &mut log_prices);
            *row = log_prices;
        }
    }
}
