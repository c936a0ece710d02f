//! The quadratic-exponential step, with the martingale correction (Andersen, "Simple and efficient simulation of the
//! Heston stochastic volatility model", Journal of Computational Finance 11(3), 2008).
//!
//! The log price moves by K₀* + K₁ v + K₂ v′ + √(K₃ v + K₄ v′) Z, where v′ is the next variance. The paper has ε for
//! our ξ, and we take its γ₁ = γ₂ = ½.
//!
//! The step stands here three times, and each version is tested against the one before: as the paper writes it,
//! below; in `rescaled`, which holds as ξ goes to 0; and in `tuned`, which is fast.

mod rescaled;
#[cfg(test)]
mod tests;
mod tuned;

pub(super) use rescaled::QeStep;
pub(super) use tuned::Workspace;

/// Above this ψ the next variance is drawn from the exponential distribution, and otherwise from the quadratic.
const PSI_CRITICAL: f64 = 1.5;

/// From the variance `v`, two independent normals and a uniform: the next variance, and the move of the log price
/// without its drift.
#[cfg(test)]
fn andersens_step(model: super::heston::Heston, dt: f64, v: f64, [z_v, z, u]: [f64; 3]) -> (f64, f64) {
    let super::heston::Heston { kappa, theta, xi, rho, .. } = model;

    // The exact mean m and variance s² of the next variance.
    let decay = (-kappa * dt).exp();
    let m = theta + (v - theta) * decay;
    let s2 = xi * xi * (1.0 - decay) / kappa * (v * decay + theta * (1.0 - decay) / 2.0);
    let psi = s2 / (m * m);

    // The integral of the variance over the step is taken by the trapezoidal rule, so K₄ = K₃.
    let k2 = dt / 2.0 * (kappa * rho / xi - 0.5) + rho / xi;
    let k3 = dt / 2.0 * (1.0 - rho * rho);
    let big_a = k2 + k3 / 2.0;

    // Either distribution has that mean and variance. M is the mean of exp(A v′), which exists for A < 1/(2a)
    // or A < β: `Heston::check` refuses a step too long for that.
    let (next, ln_big_m) = if psi <= PSI_CRITICAL {
        let b2 = 2.0 / psi - 1.0 + (2.0 / psi).sqrt() * (2.0 / psi - 1.0).sqrt();
        let a = m / (1.0 + b2);
        let divisor = 1.0 - 2.0 * big_a * a;
        (a * (b2.sqrt() + z_v).powi(2), big_a * b2 * a / divisor - divisor.ln() / 2.0)
    } else {
        let p = (psi - 1.0) / (psi + 1.0);
        let beta = (1.0 - p) / m;
        let next = if u <= p { 0.0 } else { ((1.0 - p) / (1.0 - u)).ln() / beta };
        (next, (p + beta * (1.0 - p) / (beta - big_a)).ln())
    };

    // The martingale correction: K₀* + K₁ v is -ln M - K₃ v / 2, so the price grows at exactly its drift.
    (next, k2 * next - ln_big_m - k3 * v / 2.0 + (k3 * (v + next)).sqrt() * z)
}
