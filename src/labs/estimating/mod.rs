//! A mean of random draws estimates an integral, and says how far off it may be.

pub mod dimensions;
pub mod generators;
pub mod integration;
