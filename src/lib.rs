//! The kernels of Monte Carlo Lab.

mod finance;
mod math;
mod process;
mod random;
mod stats;
#[cfg(test)]
mod testing;
