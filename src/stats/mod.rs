//! Tallies that merge, and what can be estimated from them.

pub mod comoments;
pub mod estimate;
pub mod first_and_latest;
pub mod goodness;
pub mod histogram;
pub mod interval;
pub mod merge;
pub mod moments;
mod sums;
pub mod tail_index;
pub mod trace;
pub mod waits;
