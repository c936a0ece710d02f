//! Seeded streams and the methods that turn them into other laws.

pub mod block_stream;
pub mod congruential;
pub mod draws;
pub mod envelope;
pub mod inversion;
pub mod quasi;
pub mod samplers;
pub mod stream;
