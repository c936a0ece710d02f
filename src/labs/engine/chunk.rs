//! A stretch of consecutive trials with a stream of its own.

use crate::figure::{Cell, Table};
use crate::random::stream::Stream;

pub struct Chunk {
    /// How many trials of the run come before this chunk.
    pub first: u64,
    /// How many to simulate, perhaps none. Fewer must give a prefix of what more would.
    pub count: usize,
    pub stream: Stream,
    /// Milliseconds, for a lab that measures its own speed.
    pub clock: fn() -> f64,
    pub(super) log: Option<Table>,
}

impl Chunk {
    /// The sizes of the blocks of at most `size` trials that make up the chunk.
    pub fn blocks(&self, size: usize) -> impl Iterator<Item = usize> + use<> {
        let count = self.count;
        (0..count).step_by(size).map(move |start| size.min(count - start))
    }

    /// Whether the raw trials are being exported.
    #[inline]
    pub fn recording(&self) -> bool {
        self.log.is_some()
    }

    /// Adds the next trial's row to an export, and does nothing otherwise. NaN is an empty cell.
    #[inline(never)]
    pub fn record(&mut self, row: &[(&str, f64)]) {
        let Some(log) = &mut self.log else { return };
        if log.columns.len() == 1 {
            log.columns.extend(row.iter().map(|(name, _)| (*name).into()));
        }
        let values = [log.rows.len() as f64 + 1.0].into_iter().chain(row.iter().map(|(_, value)| *value));
        log.rows.push(values.map(|value| Cell::shown(value, String::new())).collect());
    }
}

/// A chunk size for trials that each take about `cost` draws: a few milliseconds' work, and a power of two.
pub fn trials_for_cost(cost: f64) -> u64 {
    1 << (262_144.0 / cost.max(1.0)).log2().clamp(0.0, 16.0) as u32
}
