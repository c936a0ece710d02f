//! Methods that turn uniforms into other laws, one to a file.

pub mod box_muller;
pub mod composition;
pub mod copula;
mod higher_moments;
pub mod known;
pub mod law;
pub mod multivariate_normal;
pub mod normal_methods;
pub mod numerical_inversion;
pub mod order_statistic;
pub mod polar;
pub mod rational;
pub mod rejection;
#[cfg(test)]
mod testing;
