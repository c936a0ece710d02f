//! Arithmetic on a block of paths at once.

/// How many paths are simulated side by side.
pub const LANES: usize = 64;

/// One value for each path of a block.
pub type Lanes = [f64; LANES];

/// The exponential of every lane.
pub fn exp(x: &Lanes) -> Lanes {
    x.map(f64::exp)
}

/// The natural logarithm of every lane.
pub fn ln(x: &Lanes) -> Lanes {
    x.map(f64::ln)
}
