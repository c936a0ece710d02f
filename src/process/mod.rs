//! Random processes in time.

pub mod gbm;
pub mod path;
