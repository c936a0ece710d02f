//! Options that may be exercised early: an exact value, and two ways to simulate one.
//!
//! Exercise is allowed on the dates `maturity * i / dates` for i = 1..=dates, and not at time 0.

pub mod lattice;
pub mod longstaff_schwartz;
pub mod random_tree;
pub mod regression;
