//! A stretch of consecutive trials with a stream of its own.

use super::kept::{Keeper, Kept, KeptTrials};
use super::lab::Lab;
use crate::figure::Point;
use crate::math::lanes::LANES;
use crate::random::stream::Stream;

pub struct Chunk<L: Lab> {
    /// How many trials of the run come before this chunk.
    pub first: u64,
    /// How many to simulate, perhaps none. Fewer must give a prefix of what more would.
    pub count: usize,
    pub stream: Stream,
    /// Milliseconds, for a lab that measures its own speed.
    pub clock: fn() -> f64,
    /// The kernel offers every trial to these, in order.
    pub trials: Keeper<L::Trial>,
    pub details: Keeper<L::Detail>,
    /// Paths thinned to what a figure can show, for the background. The latest is not kept.
    pub lines: Keeper<Vec<Point>>,
}

/// A chunk of any lab, before it is simulated.
pub(super) struct Span {
    pub first: u64,
    pub count: usize,
    pub stream: Stream,
    pub clock: fn() -> f64,
}

impl<L: Lab> Chunk<L> {
    pub(super) fn for_display(lab: &L, span: Span) -> Self {
        Self::keeping([lab.trials_shown(), lab.details_shown(), lab.lines_shown()], span.first, span)
    }

    /// Keeps every trial.
    pub(super) fn for_export(span: Span) -> Self {
        Self::keeping([span.count, 0, 0], 0, span)
    }

    fn keeping(
        [trials, details, lines]: [usize; 3],
        before: u64,
        Span { first, count, stream, clock }: Span,
    ) -> Self {
        let (trials, details) = (Keeper::new(trials, before, count), Keeper::new(details, before, count));
        let lines = Keeper::new(lines, before, count).without_latest();
        Self { first, count, stream, clock, trials, details, lines }
    }

    pub(super) fn into_kept(self) -> Kept<L> {
        KeptTrials { trials: self.trials, details: self.details, lines: self.lines }
    }

    /// For trials that are simulated side by side: how many there are in each block. All but the last are full.
    pub fn blocks(&self) -> impl Iterator<Item = usize> + use<L> {
        self.blocks_of(LANES)
    }

    pub fn blocks_of(&self, size: usize) -> impl Iterator<Item = usize> + use<L> {
        let count = self.count;
        (0..count).step_by(size).map(move |start| size.min(count - start))
    }
}

/// A chunk size for trials that each take about `cost` draws: a few milliseconds' work, and a power of two.
pub fn trials_for_cost(cost: f64) -> u64 {
    1 << (262_144.0 / cost.max(1.0)).log2().clamp(0.0, 16.0) as u32
}

/// The same in whole blocks.
pub fn blocks_for_cost(cost: f64) -> u64 {
    trials_for_cost(cost).max(LANES as u64)
}
