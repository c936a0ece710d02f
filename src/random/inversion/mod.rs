//! Sampling by inversion: X is the least x with F(x) ≥ U.

mod atom_and_gap;
mod exponential;
mod fourier;
mod geometric;
mod normal;
mod poisson;
pub mod table;
#[cfg(test)]
mod tests;
mod typed;
mod uniform;

pub use atom_and_gap::AtomAndGap;
pub use exponential::Exponential;
pub use fourier::Fourier;
pub use geometric::Geometric;
pub use normal::{Lognormal, Normal};
pub use poisson::Poisson;
pub use uniform::Uniform;

/// A law that one uniform samples. The draw never falls as the uniform rises, so whatever is done to
/// spread the uniforms evenly also spreads the draws.
pub trait Inversion {
    /// The least x with F(x) ≥ u, for u in (0, 1).
    fn quantile(&self, u: f64) -> f64;

    fn cdf(&self, x: f64) -> f64;

    /// None where it does not exist.
    fn mean(&self) -> Option<f64>;
}

fn positive(name: &str, value: f64) -> Result<f64, String> {
    if value > 0.0 && value.is_finite() { Ok(value) } else { Err(format!("The {name} must be above 0.")) }
}
