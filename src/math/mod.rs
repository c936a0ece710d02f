//! Mathematics that knows nothing of randomness.

pub mod extended;
pub mod formula;
pub mod lanes;
pub mod matrix;
pub mod normal;
pub mod number;
pub mod outline;
pub mod quadrature;
pub mod roots;
pub mod special;
pub mod typed_law;
