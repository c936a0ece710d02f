//! Contracts, their exact values, and the estimators and hedges that simulate them.

pub mod binomial;
pub mod black_scholes;
pub mod contract;
pub mod cube_problem;
pub mod early_exercise;
pub mod estimator;
pub mod exact_european;
pub mod exact_path;
pub mod hedging;
pub mod payoff;
