//! Contracts, their exact values, and the estimators and hedges that simulate them.

pub mod black_scholes;
pub mod contract;
