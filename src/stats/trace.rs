//! The history of a running mean, in memory that grows only with the logarithm of the trials.

use serde::{Deserialize, Serialize};

use super::{estimate::Estimate, merge::Merge, moments::Moments};

/// The moments of all values so far, and as they stood at checkpoints 3% to 6% apart.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trace {
    /// How many values come before this tally's.
    offset: u64,
    total: Moments,
    checkpoints: Vec<Moments>,
}

impl Trace {
    /// For a chunk whose first value is number `first` of the run, counting from 0.
    pub fn new(first: u64) -> Self {
        Self { offset: first, total: Moments::default(), checkpoints: Vec::new() }
    }

    pub fn extend(&mut self, mut values: &[f64]) {
        while !values.is_empty() {
            let seen = self.offset + self.total.count();
            let due = next_checkpoint(seen) - seen;
            let (now, rest) = values.split_at(due.min(values.len() as u64) as usize);
            self.total.extend(now);
            if now.len() as u64 == due {
                self.checkpoints.push(self.total);
            }
            values = rest;
        }
    }

    pub fn moments(&self) -> &Moments {
        &self.total
    }

    /// The count and the estimate of the mean at each checkpoint, and now.
    pub fn history(&self) -> Vec<(u64, Estimate)> {
        self.history_by(&Moments::mean_estimate)
    }

    pub fn history_by(&self, estimate: &dyn Fn(&Moments) -> Option<Estimate>) -> Vec<(u64, Estimate)> {
        let past = self.checkpoints.iter().filter(|moments| moments.count() < self.total.count());
        past.chain([&self.total]).filter_map(|at| Some((at.count(), estimate(at)?))).collect()
    }
}

/// The next count that has only five significant bits.
fn next_checkpoint(count: u64) -> u64 {
    let spacing = 1 << count.max(1).ilog2().saturating_sub(4);
    (count / spacing + 1) * spacing
}

impl Merge for Trace {
    fn merge(&mut self, later: &Self) {
        for checkpoint in &later.checkpoints {
            let mut from_the_start = self.total;
            from_the_start.merge(checkpoint);
            self.checkpoints.push(from_the_start);
        }
        self.total.merge(&later.total);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn the_history_is_the_running_mean_across_chunks() {
        let values: Vec<f64> = (1..=10_000).map(f64::from).collect();
        let mut trace = Trace::new(0);
        for (index, chunk) in values.chunks(777).enumerate() {
            let mut part = Trace::new(777 * index as u64);
            part.extend(chunk);
            trace.merge(&part);
        }
        let history = trace.history();
        assert!(history.len() < 200 && history.windows(2).all(|pair| pair[0].0 < pair[1].0));
        assert_eq!((history[0].0, history[history.len() - 1].0), (1, 10_000));
        for (count, estimate) in history {
            assert_close(estimate.value, (count + 1) as f64 / 2.0, 1e-9);
        }
    }
}
