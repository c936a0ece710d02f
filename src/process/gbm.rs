//! Geometric Brownian motion, stepped exactly.

use super::path::{PathBlock, PathModel};
use crate::random::draws::Draws;

/// `ln S' = ln S + (drift - vol²/2) dt + vol √dt Z`, where `drift` is the price's expected growth rate.
#[derive(Clone, Debug)]
pub struct Gbm {
    spot: f64,
    /// The drift, if there is no volatility.
    certain_drift: Option<f64>,
    times: Vec<f64>,
    /// The mean and deviation of each step's log return.
    steps: Vec<(f64, f64)>,
}

impl Gbm {
    pub fn new(spot: f64, drift: f64, vol: f64, times: Vec<f64>) -> Self {
        let log_return = |dt: f64| ((drift - vol * vol / 2.0) * dt, vol * dt.sqrt());
        let steps = times.windows(2).map(|ends| log_return(ends[1] - ends[0])).collect();
        Self { spot, certain_drift: (vol == 0.0).then_some(drift), times, steps }
    }
}

impl PathModel for Gbm {
    fn times(&self) -> &[f64] {
        &self.times
    }

    fn fill(&self, draws: &mut dyn Draws, paths: &mut PathBlock) {
        let rows = paths.start(self.spot, &self.times);
        for (step, &law) in self.steps.iter().enumerate() {
            let (past, future) = rows.split_at_mut(step + 1);
            draws.step(&past[step], law, &mut future[0]);
        }
        if let Some(drift) = self.certain_drift {
            paths.make_certain(drift, &self.times);
        }
    }
}
