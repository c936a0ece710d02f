//! The scaled random walk: k steps of ±1/√k in each unit of time.

use crate::random::stream::Stream;

/// How many steps a walk of `rate` steps a unit has taken by `time`: floor(time × rate).
pub fn steps_by(time: f64, rate: usize) -> usize {
    // 0.29 × 100 is a hair under 29 in binary.
    (time * rate as f64 * (1.0 + 4.0 * f64::EPSILON)) as usize
}

/// One walk, as its coin tosses: a set bit is a head, and a step up.
#[derive(Clone, Debug)]
pub struct Walk {
    tosses: Vec<u64>,
    step_size: f64,
}

impl Walk {
    /// A walk that has yet to be tossed.
    pub fn new(steps: usize, step_size: f64) -> Self {
        Self { tosses: vec![0; steps / 64 + 1], step_size }
    }

    pub fn toss(&mut self, stream: &mut Stream) {
        self.tosses.fill_with(|| stream.bits());
    }

    /// The heads among the first `steps` tosses.
    pub fn heads(&self, steps: usize) -> u32 {
        let whole: u32 = self.tosses[..steps / 64].iter().map(|word| word.count_ones()).sum();
        whole + (self.tosses[steps / 64] & ((1 << (steps % 64)) - 1)).count_ones()
    }

    /// Heads less tails after `steps` steps, times the size of a step.
    pub fn position(&self, steps: usize) -> f64 {
        (2.0 * f64::from(self.heads(steps)) - steps as f64) * self.step_size
    }
}
