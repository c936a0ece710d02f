//! An option is worth the mean of its discounted payoffs, if you can estimate it.

pub mod asian;
pub mod barrier;
pub mod european;
pub mod longstaff_schwartz;
pub mod payoff_builder;
mod pricer;
pub mod quasi_random;
pub mod random_tree;
pub mod risk_neutral;
pub mod variance_reduction;
