//! Random processes in time.

pub mod arrivals;
pub mod bridge;
pub mod gbm;
pub mod model;
pub mod path;
pub mod portfolio;
pub mod trail;
