//! Expectations from a characteristic function.
//!
//! With `K(p) = ln E[exp(pX)]`, the mean of a payoff of `X` is an integral of `exp(K(p) - pk)` times a simple
//! factor, up a line with `0 < Re p < 1`. There the integrand may oscillate for ever and hardly decay (a day's
//! variance gamma, Heston with a large `xi`). It is analytic off the real axis, so the line may be bent left or
//! right into a hyperbola, along one of which it dies out exponentially; on the hyperbola's own parameter the
//! trapezoid rule converges geometrically. This is Boyarchenko and Levendorskii's sinh acceleration.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::process::model::Model;

/// How far the hyperbolas lean from the vertical. A normal law's integrand decays up to π/4.
const LEAN: f64 = PI / 10.0;
/// The rule's error is about `exp(-2π LEAN / SPACING)`.
const SPACING: f64 = 0.06;
/// Enough to reach `|p| = 1e12`, beyond which rounding swamps the phase.
const NODES: usize = 560;
const NEGLIGIBLE: f64 = 1e-15;

#[derive(Clone, Debug)]
struct FourierNode {
    p: Complex64,
    cumulant: Complex64,
    /// The rule's weight, over `p`.
    weight: Complex64,
}

/// The law of `X = ln(S/F)`, as its cumulant function on both hyperbolas.
#[derive(Clone, Debug)]
pub(super) struct Transform([Vec<FourierNode>; 2]);

impl Transform {
    pub(super) fn new(model: &Model, horizon: f64, deviation: f64) -> Self {
        // Crossing the real axis close to 0 keeps exp(-pk) near 1, so that little cancels at any strike.
        let crossing = 1.0 / (32.0 * (1.0 + deviation));
        let hyperbola = |lean: f64| {
            let (sin, cos) = lean.sin_cos();
            let node = |index: usize| {
                let grown = (index as f64 * SPACING).exp();
                let (sinh, cosh) = ((grown - 1.0 / grown) / 2.0, (grown + 1.0 / grown) / 2.0);
                let p = Complex64::new(1.0 + 2.0 * sin * (cosh - 1.0), 2.0 * cos * sinh) * crossing;
                let slope_over_i = Complex64::new(cos * cosh, -sin * sinh) * (2.0 * crossing);
                // The lower half mirrors the upper, so every node but the first counts twice.
                let share = if index == 0 { 0.5 } else { 1.0 } * SPACING / PI;
                FourierNode { p, cumulant: model.cumulant(p, horizon), weight: slope_over_i * share / p }
            };
            (0..NODES).map(node).collect()
        };
        Self([hyperbola(LEAN), hyperbola(-LEAN)])
    }

    /// `P(X > k)`.
    pub(super) fn tail(&self, k: f64) -> f64 {
        self.integrate(k, |_| Complex64::ONE)
    }

    /// `E[min(exp(X - k), 1)]`.
    pub(super) fn capped(&self, k: f64) -> f64 {
        self.integrate(k, |p| (1.0 - p).inv())
    }

    /// The rule's error is in proportion to how large the integrand grows beside the hyperbola, where its
    /// oscillation turns into growth. So this uses the hyperbola beside which it stays the smaller.
    fn integrate(&self, k: f64, factor: fn(Complex64) -> Complex64) -> f64 {
        let exponent = |node: &FourierNode| node.cumulant - node.p * k;
        let beside = |pair: &[FourierNode]| {
            let (here, next) = (exponent(&pair[0]), exponent(&pair[1]));
            here.re + (next.im - here.im).abs() * (LEAN / SPACING)
        };
        let [right, left] = self.0.each_ref().map(|nodes| {
            let end = nodes.iter().position(|node| exponent(node).re < NEGLIGIBLE.ln()).unwrap_or(NODES);
            (&nodes[..end], nodes[..end].windows(2).map(beside).fold(0.0, f64::max))
        });
        let nodes = if right.1 <= left.1 { right.0 } else { left.0 };
        nodes.iter().map(|node| (exponent(node).exp() * node.weight * factor(node.p)).re).sum()
    }
}
