//! The few trials that are kept whole, for display or export. A kernel offers every trial, as a closure that
//! would build it, and only those that are wanted are built. Choosing them draws nothing from any stream.

use serde::{Deserialize, Serialize};

use super::lab::Lab;
use crate::figure::{Point, format};
use crate::stats::first_and_latest::{First, Latest};
use crate::stats::merge::Merge;

/// What a report can show of single trials.
pub type Kept<L> = KeptTrials<<L as Lab>::Trial, <L as Lab>::Detail>;

#[derive(Clone, Serialize, Deserialize)]
pub struct KeptTrials<Trial, Detail> {
    pub trials: Keeper<Trial>,
    pub details: Keeper<Detail>,
    pub lines: Keeper<Vec<Point>>,
}

/// Keeps the first trials of a run, and the latest.
#[derive(Clone, Serialize, Deserialize)]
pub struct Keeper<T> {
    first: First<T>,
    latest: Latest<T>,
    /// How many trials they were chosen from.
    of: u64,
    /// How many of the chunk's trials are still to be offered.
    #[serde(skip)]
    left: usize,
    /// An offer that leaves fewer than this has a trial to keep. It spares a kernel's loop all but one comparison.
    #[serde(skip)]
    wanted_below: usize,
    #[serde(skip)]
    keeps_latest: bool,
}

impl<Trial, Detail> KeptTrials<Trial, Detail> {
    /// For a lab that offers both.
    pub fn latest(&self) -> Option<(&Trial, &Detail)> {
        self.trials.latest().zip(self.details.latest())
    }
}

impl<T> Keeper<T> {
    /// For `count` trials that have `before` others before them, in a run that keeps its first `shown`.
    #[inline(never)]
    pub(super) fn new(shown: usize, before: u64, count: usize) -> Self {
        let (first, latest, of) = (First::new(shown, before), Latest::default(), count as u64);
        let mut keeper = Self { first, latest, of, left: count, wanted_below: 0, keeps_latest: true };
        keeper.look_ahead();
        keeper
    }

    pub(super) fn without_latest(mut self) -> Self {
        self.keeps_latest = false;
        self.look_ahead();
        self
    }

    fn look_ahead(&mut self) {
        self.wanted_below = if self.first.has_room() { usize::MAX } else { usize::from(self.keeps_latest) };
    }

    /// Offers the next trial.
    #[inline]
    pub fn offer(&mut self, trial: impl Fn() -> T) {
        self.offer_each(1, |_| trial());
    }

    /// Offers the next `count` trials, numbered from 0.
    #[inline]
    pub fn offer_each(&mut self, count: usize, trial: impl Fn(usize) -> T) {
        self.left -= count;
        if self.left < self.wanted_below {
            self.keep(count, &trial);
        }
    }

    #[cold]
    fn keep(&mut self, count: usize, trial: &dyn Fn(usize) -> T) {
        (0..count.min(self.first.room_left())).for_each(|index| self.first.offer(|| trial(index)));
        if self.keeps_latest && self.left == 0 && count > 0 {
            self.latest.set(trial(count - 1));
        }
        self.look_ahead();
    }

    /// Whether any of the next `count` trials will be built, for a kernel that must take notes as they run.
    #[inline]
    pub fn wants_any_of(&self, count: usize) -> bool {
        self.left - count < self.wanted_below
    }

    pub fn first(&self) -> &[T] {
        self.first.items()
    }

    /// For a figure of the first trials, once there are others.
    pub fn note(&self) -> String {
        format::first_of(self.first().len(), self.of)
    }

    /// The trial that Step narrates.
    pub fn latest(&self) -> Option<&T> {
        self.latest.get()
    }

    /// The first trials, less the latest, which a figure animates.
    pub fn earlier(&self) -> &[T] {
        &self.first()[..self.of.saturating_sub(1).min(self.first().len() as u64) as usize]
    }
}

impl<T: Clone> Merge for Keeper<T> {
    #[inline(never)]
    fn merge(&mut self, later: &Self) {
        self.first.merge(&later.first);
        self.latest.merge(&later.latest);
        self.of += later.of;
    }
}

impl<Trial: Clone, Detail: Clone> Merge for KeptTrials<Trial, Detail> {
    fn merge(&mut self, later: &Self) {
        self.trials.merge(&later.trials);
        self.details.merge(&later.details);
        self.lines.merge(&later.lines);
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    #[test]
    fn the_latest_trial_is_not_among_the_earlier() {
        let mut keeper = Keeper::new(5, 0, 3);
        keeper.offer_each(3, |trial| trial);
        assert_eq!((keeper.earlier(), keeper.note()), (&[0, 1][..], String::new()));
    }

    #[test]
    fn without_the_latest_nothing_is_built_once_the_first_are_kept() {
        let mut keeper = Keeper::new(2, 0, 5).without_latest();
        keeper.offer_each(3, |trial| trial);
        keeper.offer_each(2, |_| unreachable!());
        assert_eq!((keeper.first(), keeper.latest()), (&[0, 1][..], None));
    }

    #[test]
    fn only_the_first_trials_and_the_last_of_each_chunk_are_built() {
        for (chunk, block) in [(20, 20), (20, 3), (7, 1), (4, 3), (1, 1)] {
            let (mut all, built) = (Keeper::new(5, 0, 0), RefCell::new(Vec::new()));
            for before in (0..20).step_by(chunk) {
                let end = (before + chunk).min(20);
                let mut keeper = Keeper::new(5, before as u64, end - before);
                for start in (before..end).step_by(block) {
                    let (count, had) = (block.min(end - start), built.borrow().len());
                    let is_wanted = keeper.wants_any_of(count);
                    keeper.offer_each(count, |index| {
                        built.borrow_mut().push(start + index);
                        start + index
                    });
                    assert_eq!(is_wanted, built.borrow().len() > had);
                }
                all.merge(&keeper);
            }
            assert_eq!((all.first(), all.latest()), (&[0, 1, 2, 3, 4][..], Some(&19)));
            assert_eq!((all.earlier(), all.note()), (all.first(), "first 5".into()));
            assert!(built.take().iter().all(|&trial| trial < 5 || trial == 19 || (trial + 1) % chunk == 0));
        }
    }
}
