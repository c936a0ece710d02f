//! Randomness in time: arrivals, walks, and the paths of prices.

pub mod brownian;
pub mod gbm;
pub mod heston;
pub mod jumps;
mod path_figures;
pub mod poisson;
pub mod portfolio;
pub mod random_walk;
pub mod thinning;
