//! The labs, one folder for each chapter.

// A new option of a choice must be handled wherever the choice is matched.
#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod charts;
mod estimating;
mod hedging;
mod market;
mod models;
mod prelude;
mod pricing;
mod processes;
pub mod registry;
mod sampling;
mod step_bias;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
