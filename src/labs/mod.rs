//! The labs, one folder for each chapter, and the engine that runs them.

mod charts;
pub mod engine;
mod estimating;
mod hedging;
mod market;
mod models;
mod prelude;
mod pricing;
mod processes;
pub mod registry;
mod sampling;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
