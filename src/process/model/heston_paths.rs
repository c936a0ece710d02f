//! Heston paths by three schemes, two lanes to an instruction.

use num_complex::Complex64;
use wide::f64x2;

use super::heston::{Heston, Scheme};
use super::heston_qe::{QeStep, Workspace};
use super::step_lengths;
use crate::math::lanes::{LANES, Lanes, PAIRS, constants, each_pair, pair, set_pair};
use crate::math::normal;
use crate::process::path::{PathBlock, PathModel};
use crate::random::draws::Draws;

/// A block of paths at one date, and the draws of the step that led there.
#[derive(Clone, Debug)]
pub struct HestonState {
    pub log_price: Lanes,
    /// Negative at times under full truncation.
    pub variance: Lanes,
    /// The normal that moves the variance.
    pub z_variance: Lanes,
    /// The normal, independent of that one, for the rest of the price's move.
    pub z_price: Lanes,
    /// What QE draws the variance with when it is near zero.
    pub uniform: Lanes,
    pub(super) workspace: Workspace,
}

impl HestonState {
    pub fn new(spot: f64, v0: f64) -> Self {
        let zeros = [0.0; LANES];
        Self {
            log_price: [spot.ln(); LANES],
            variance: [v0; LANES],
            z_variance: zeros,
            z_price: zeros,
            uniform: zeros,
            workspace: Workspace::default(),
        }
    }

    /// Adds 1 to the count of each path whose variance is 0 or less.
    #[inline]
    pub fn count_zero_variances(&self, counts: &mut Lanes) {
        let [zero, one] = constants(&[0.0, 1.0]);
        each_pair(|i| set_pair(counts, i, pair(counts, i) + (pair(&self.variance, i).simd_le(zero) & one)));
    }
}

/// One step's constants.
#[derive(Clone, Debug)]
pub struct HestonStep {
    pub(super) model: Heston,
    dt: f64,
    growth: f64,
    qe: QeStep,
}

impl HestonStep {
    pub fn new(model: Heston, drift: f64, dt: f64) -> Self {
        Self { model, dt, growth: drift * dt, qe: QeStep::new(model, drift, dt) }
    }

    pub fn advance(&self, draws: &mut dyn Draws, state: &mut HestonState) {
        draws.normals(&mut state.z_price);
        draws.normals(&mut state.z_variance);
        match self.model.scheme {
            Scheme::Qe => {
                draws.uniforms(&mut state.uniform);
                self.qe.advance(state);
            }
            Scheme::FullTruncation => self.euler(state, f64::NEG_INFINITY),
            Scheme::Absorb => self.euler(state, 0.0),
        }
    }

    /// The exact mean and deviation of the variance one step after it is `variance`, which QE matches,
    /// and whether it does so with its exponential law.
    pub fn matched(&self, variance: f64) -> (f64, f64, bool) {
        self.qe.matched(variance)
    }

    /// E[exp(p × the move of the log price + d × the next variance)] from the variance `v`, if there is no drift.
    pub(super) fn transform(&self, v: f64, p: Complex64, d: Complex64) -> Complex64 {
        match self.model.scheme {
            Scheme::Qe => self.qe.transform(v, p, d),
            Scheme::FullTruncation | Scheme::Absorb => self.eulers_transform(v, p, d),
        }
    }

    fn eulers_transform(&self, v: f64, p: Complex64, d: Complex64) -> Complex64 {
        const REACH: f64 = 4.0;
        const NODES: usize = 8;
        let Heston { kappa, theta, xi, rho, scheme, .. } = self.model;
        let v_plus_dt = v.max(0.0) * self.dt;
        // With Z for the variance's normal, the next variance is `mean + deviation Z`, and the price's factor
        // has the mean exp(constant + slope Z).
        let (mean, deviation) = (v + kappa * (theta * self.dt - v_plus_dt), xi * v_plus_dt.sqrt());
        let constant = p * (p * (1.0 - rho * rho) - 1.0) * (v_plus_dt / 2.0);
        let slope = p * (rho * v_plus_dt.sqrt());
        let tilt = slope + d * deviation;
        let unfloored = || (constant + d * mean + tilt * tilt / 2.0).exp();
        if scheme != Scheme::Absorb || mean >= REACH * deviation {
            return unfloored();
        }
        if mean <= -REACH * deviation {
            return (constant + slope * slope / 2.0).exp();
        }
        // What absorption changes, by the midpoint rule over the Z that make the variance negative.
        let width = (REACH - mean / deviation) / NODES as f64;
        let change = |node: usize| {
            let z = (node as f64 + 0.5) * width - REACH;
            (constant + slope * z).exp()
                * (1.0 - (d * (mean + deviation * z)).exp())
                * (width * normal::pdf(z))
        };
        unfloored() + (0..NODES).map(change).sum::<Complex64>()
    }

    /// `eulers_step` for a block. The next variance is kept at `floor` or above.
    fn euler(&self, state: &mut HestonState, floor: f64) {
        let Heston { kappa, theta, xi, rho, .. } = self.model;
        let (independent, floor) = ((1.0 - rho * rho).sqrt(), f64x2::splat(floor));
        for i in 0..PAIRS {
            let (v, z) = (pair(&state.variance, i), pair(&state.z_variance, i));
            let v_plus_dt = v.fast_max(f64x2::ZERO) * self.dt;
            let deviation = v_plus_dt.sqrt();
            let shock = z * rho + pair(&state.z_price, i) * independent;
            let log_price = pair(&state.log_price, i) + self.growth - v_plus_dt * 0.5 + deviation * shock;
            let next = v + (theta * self.dt - v_plus_dt) * kappa + deviation * z * xi;
            set_pair(&mut state.log_price, i, log_price);
            set_pair(&mut state.variance, i, next.fast_max(floor));
        }
    }
}

/// Euler's step from the variance `v` and two independent normals: the next variance, which may be negative, and
/// the move of the log price without its drift. Only the positive part v⁺ drives either.
#[cfg(test)]
fn eulers_step(
    Heston { kappa, theta, xi, rho, .. }: Heston,
    dt: f64,
    v: f64,
    [z_v, z]: [f64; 2],
) -> (f64, f64) {
    let v_plus = v.max(0.0);
    let z_price = rho * z_v + (1.0 - rho * rho).sqrt() * z;
    let next = v + kappa * (theta - v_plus) * dt + xi * (v_plus * dt).sqrt() * z_v;
    (next, -v_plus / 2.0 * dt + (v_plus * dt).sqrt() * z_price)
}

pub(super) struct HestonPaths {
    spot: f64,
    model: Heston,
    times: Vec<f64>,
    /// For each date, the step that is taken `substeps` times to reach it.
    steps: Vec<HestonStep>,
}

impl HestonPaths {
    pub(super) fn new(spot: f64, drift: f64, model: Heston, times: Vec<f64>) -> Self {
        let step = |length: f64| HestonStep::new(model, drift, length / model.substeps as f64);
        Self { spot, model, steps: step_lengths(&times).map(step).collect(), times }
    }
}

impl PathModel for HestonPaths {
    fn times(&self) -> &[f64] {
        &self.times
    }

    fn substeps(&self) -> usize {
        self.model.substeps
    }

    fn fill(&self, draws: &mut dyn Draws, paths: &mut PathBlock) {
        let rows = paths.start(self.spot, &self.times);
        let mut state = HestonState::new(self.spot, self.model.v0);
        for (row, step) in rows[1..].iter_mut().zip(&self.steps) {
            for _ in 0..self.model.substeps {
                step.advance(draws, &mut state);
            }
            *row = state.log_price;
        }
        // Euler's first step from no variance adds nothing but the drift.
        if self.model.v0 == 0.0 {
            paths.allow_standstill();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{block_stream::BlockStream, stream::Stream};
    use crate::testing::assert_close;

    #[test]
    fn a_block_takes_eulers_step_on_every_path() {
        let (mut draws, drift, dt) = (BlockStream::new(&mut Stream::new(1, 0)), 0.05, 0.02);
        for (scheme, floor) in [(Scheme::FullTruncation, f64::NEG_INFINITY), (Scheme::Absorb, 0.0)] {
            let model = Heston { v0: 0.04, kappa: 0.5, theta: 0.04, xi: 1.0, rho: -0.9, scheme, substeps: 1 };
            let (step, mut state, mut negatives) =
                (HestonStep::new(model, drift, dt), HestonState::new(1.0, model.v0), 0);
            for _ in 0..50 {
                let before = state.clone();
                step.advance(&mut draws, &mut state);
                for lane in 0..LANES {
                    let normals = [state.z_variance[lane], state.z_price[lane]];
                    let (next, moved) = eulers_step(model, dt, before.variance[lane], normals);
                    assert_close(state.variance[lane], next.max(floor), 1e-14);
                    assert_close(state.log_price[lane] - before.log_price[lane], drift * dt + moved, 1e-14);
                    negatives += usize::from(next < 0.0);
                }
            }
            assert!(negatives > 0, "the floor was never reached");
        }
    }
}
