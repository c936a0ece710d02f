//! How many trials each success took. A wait may begin in one chunk and end in another.

use serde::{Deserialize, Serialize};

use super::{histogram::Histogram, merge::Merge};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Waits {
    /// Kept apart, because failures in earlier chunks may belong to it.
    first: Option<u64>,
    /// Short waits are counted by their length, which is quicker than finding their bins.
    short: [u64; 32],
    others: Histogram,
    /// Failures since the latest success.
    pending: u64,
}

impl Waits {
    pub fn new(bins: Histogram) -> Self {
        Self { first: None, short: [0; 32], others: bins, pending: 0 }
    }

    /// Adds `trials` more, of which those at the rising places `successes` succeeded.
    pub fn extend(&mut self, trials: usize, successes: &[usize]) {
        if let Some(first) = successes.first() {
            self.succeed_after(*first as u64 + 1);
        }
        for wait in successes.windows(2).map(|pair| pair[1] - pair[0]) {
            match self.short.get_mut(wait) {
                Some(count) => *count += 1,
                None => self.others.add(wait as f64),
            }
        }
        self.pending += (trials - successes.last().map_or(0, |last| last + 1)) as u64;
    }

    fn succeed_after(&mut self, trials: u64) {
        let wait = std::mem::take(&mut self.pending) + trials;
        match self.first {
            Some(_) => self.others.add(wait as f64),
            None => self.first = Some(wait),
        }
    }

    pub fn histogram(&self) -> Histogram {
        let mut all = self.others.clone();
        self.first.iter().for_each(|&wait| all.add(wait as f64));
        self.short.iter().enumerate().for_each(|(wait, &count)| all.add_times(wait as f64, count));
        all
    }
}

impl Merge for Waits {
    fn merge(&mut self, later: &Self) {
        if let Some(wait) = later.first {
            self.succeed_after(wait);
        }
        self.short.merge(&later.short);
        self.others.merge(&later.others);
        self.pending += later.pending;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_and_long_waits_land_in_their_own_bins() {
        let mut waits = Waits::new(Histogram::of_integers(31.0, 33.0, 3));
        waits.extend(300, &[30, 61, 93, 126, 127, 227]);
        let histogram = waits.histogram();
        assert_eq!((histogram.below(), histogram.counts(), histogram.above()), (1, &[2, 1, 1][..], 1));
    }

    #[test]
    fn a_wait_is_whole_however_the_trials_are_split() {
        let outcomes = b"..xx....x.x..";
        let empty = Waits::new(Histogram::of_integers(1.0, 5.0, 5));
        for size in 1..=outcomes.len() {
            let mut all = empty.clone();
            for chunk in outcomes.chunks(size) {
                let mut part = empty.clone();
                part.extend(chunk.len(), &(0..chunk.len()).filter(|&i| chunk[i] == b'x').collect::<Vec<_>>());
                all.merge(&part);
            }
            assert_eq!((all.histogram().counts(), all.pending), (&[1, 1, 1, 0, 1][..], 2));
        }
    }
}
