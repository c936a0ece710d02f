//! Geometric Brownian motion, stepped exactly.

use super::path::{PathBlock, PathModel};
use crate::math::lanes::LANES;
use crate::random::draws::Draws;

/// `ln S' = ln S + (drift - vol²/2) dt + vol √dt Z`, where `drift` is the price's expected growth rate.
#[derive(Clone, Debug)]
pub struct Gbm {
    spot: f64,
    times: Vec<f64>,
    /// The mean and deviation of each step's log return.
    steps: Vec<(f64, f64)>,
}

impl Gbm {
    pub fn new(spot: f64, drift: f64, vol: f64, times: Vec<f64>) -> Self {
        let log_return = |dt: f64| ((drift - vol * vol / 2.0) * dt, vol * dt.sqrt());
        let steps = times.windows(2).map(|pair| log_return(pair[1] - pair[0])).collect();
        Self { spot, times, steps }
    }
}

impl PathModel for Gbm {
    fn times(&self) -> &[f64] {
        &self.times
    }

    fn fill(&self, draws: &mut dyn Draws, paths: &mut PathBlock) {
        let rows = paths.start(self.spot, &self.times);
        let mut z = [0.0; LANES];
        for (step, &(mean, deviation)) in self.steps.iter().enumerate() {
            draws.normals(&mut z);
            let (past, future) = rows.split_at_mut(step + 1);
            for ((next, now), z) in future[0].iter_mut().zip(&past[step]).zip(&z) {
                *next = now + mean + deviation * z;
            }
        }
    }
}
