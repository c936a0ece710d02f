//! From uniform draws to any law you can write down.

pub mod acceptance_rejection;
pub mod box_muller;
mod comparison;
pub mod composition;
pub mod inverse_transform;
pub mod multivariate_normal;
pub mod normal_methods;
mod notation;
pub mod order_statistics;
pub mod transformations;
