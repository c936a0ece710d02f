//! A normal by rejection: its size from under an exponential envelope, and then a random sign.

/// The size |Z| that two uniforms propose, and whether it is kept, as a share √(π/2e) are.
#[inline]
pub fn propose(u1: f64, u2: f64) -> (f64, bool) {
    let size = -u1.ln();
    (size, u2 < (-0.5 * (size - 1.0) * (size - 1.0)).exp())
}

#[inline]
pub fn normal(mut uniform: impl FnMut() -> f64) -> f64 {
    loop {
        if let (size, true) = propose(uniform(), uniform()) {
            return if uniform() < 0.5 { -size } else { size };
        }
    }
}
