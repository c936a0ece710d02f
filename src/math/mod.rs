//! Mathematics that knows nothing of randomness.

pub mod lanes;
pub mod normal;
