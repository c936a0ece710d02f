//! Heston paths by three schemes, two lanes to an instruction.

use wide::f64x2;

use super::heston::{Heston, Scheme};
use super::step_lengths;
use crate::math::lanes::{self, LANES, Lanes, PAIRS, pair, set_pair};
use crate::process::path::{PathBlock, PathModel};
use crate::random::draws::Draws;

/// Above this ratio of the next variance's own variance to its squared mean, QE turns exponential.
const SWITCH: f64 = 1.5;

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
        }
    }
}

/// One step's constants.
#[derive(Clone, Debug)]
pub struct HestonStep {
    model: Heston,
    dt: f64,
    growth: f64,
    /// From variance v, the next has mean `mean[0] + mean[1] v` and variance `xi² (spread[0] + spread[1] v)`.
    mean: [f64; 2],
    spread: [f64; 2],
}

impl HestonStep {
    pub fn new(model: Heston, drift: f64, dt: f64) -> Self {
        let (kept, memory) = ((-model.kappa * dt).exp(), model.memory(dt));
        let pull = model.theta * model.kappa * memory;
        Self {
            model,
            dt,
            growth: drift * dt,
            mean: [pull, kept],
            spread: [pull * memory / 2.0, kept * memory],
        }
    }

    pub fn advance(&self, draws: &mut dyn Draws, state: &mut HestonState) {
        draws.normals(&mut state.z_price);
        draws.normals(&mut state.z_variance);
        match self.model.scheme {
            Scheme::Qe => {
                draws.uniforms(&mut state.uniform);
                self.quadratic_exponential(state);
            }
            Scheme::FullTruncation => self.euler(state, f64::NEG_INFINITY),
            Scheme::Absorb => self.euler(state, 0.0),
        }
    }

    /// The exact mean and deviation of the variance one step after it is `variance`, which QE matches,
    /// and whether it does so with its exponential law.
    pub fn matched(&self, variance: f64) -> (f64, f64, bool) {
        let (mean, spread) = self.moments(f64x2::splat(variance));
        let deviation = self.model.xi * spread.to_array()[0].sqrt();
        (mean.to_array()[0], deviation, self.is_near_zero(mean, spread).any())
    }

    fn euler(&self, state: &mut HestonState, floor: f64) {
        let Heston { kappa, theta, xi, rho, .. } = self.model;
        let (own, floor) = ((1.0 - rho * rho).sqrt(), f64x2::splat(floor));
        for i in 0..PAIRS {
            let (v, z) = (pair(&state.variance, i), pair(&state.z_variance, i));
            let used = v.fast_max(f64x2::ZERO) * self.dt;
            let deviation = used.sqrt();
            let shock = z * rho + pair(&state.z_price, i) * own;
            let log_price = pair(&state.log_price, i) + self.growth - used * 0.5 + deviation * shock;
            let next = v + (theta * self.dt - used) * kappa + deviation * z * xi;
            set_pair(&mut state.log_price, i, log_price);
            set_pair(&mut state.variance, i, next.fast_max(floor));
        }
    }

    #[inline]
    fn moments(&self, v: f64x2) -> (f64x2, f64x2) {
        (v * self.mean[1] + self.mean[0], v * self.spread[1] + self.spread[0])
    }

    #[inline]
    fn is_near_zero(&self, mean: f64x2, spread: f64x2) -> f64x2 {
        (spread * (self.model.xi * self.model.xi / SWITCH)).simd_gt(mean * mean)
    }

    /// Draws the next variance v' from a law with the right mean and variance. The log price then moves by
    /// `A v' - ln E[exp(A v')]`, its part that is correlated with the variance, and by an independent normal.
    /// Both parts have exponentials of mean 1, so the price grows at exactly its drift.
    fn quadratic_exponential(&self, state: &mut HestonState) {
        let Heston { kappa, xi, rho, .. } = self.model;
        // Andersen's A and a are carried as `lean` = A ξ and `scale` = a/ξ², so that ξ may be 0.
        let lean = rho * (1.0 + kappa * self.dt / 2.0) - xi * rho * rho * self.dt / 4.0;
        let mut step = QeStep { next: [0.0; LANES], shift: [0.0; LANES], correction: [0.0; LANES] };
        let mut near_zero = f64x2::ZERO;
        for i in 0..PAIRS {
            // v' = (√centre + ξ √scale Z)²
            let (mean, spread) = self.moments(pair(&state.variance, i));
            let centre = (mean * mean - spread * (xi * xi / 2.0)).fast_max(f64x2::ZERO).sqrt();
            let scale = spread * 0.5 / (mean + centre + f64::MIN_POSITIVE);
            let z = pair(&state.z_variance, i);
            let shock = ((centre * scale).sqrt() * 2.0 + scale * z * xi) * z;
            let room = 1.0 - scale * (2.0 * lean * xi);
            set_pair(&mut step.next, i, (centre + shock * xi).fast_max(f64x2::ZERO));
            set_pair(&mut step.shift, i, (shock - centre * scale * (2.0 * lean) / room) * lean);
            set_pair(&mut step.correction, i, room);
            near_zero |= self.is_near_zero(mean, spread);
        }
        if near_zero.any() {
            self.redraw_near_zero(state, lean / xi, &mut step);
        }
        let (log_correction, weight) = (lanes::ln(&step.correction), (1.0 - rho * rho) * self.dt / 2.0);
        for i in 0..PAIRS {
            let own = (pair(&state.variance, i) + pair(&step.next, i)) * weight;
            let drift = pair(&step.shift, i) + (pair(&log_correction, i) - own) * 0.5 + self.growth;
            let log_price = pair(&state.log_price, i) + drift + own.sqrt() * pair(&state.z_price, i);
            set_pair(&mut state.log_price, i, log_price);
        }
        state.variance = step.next;
    }

    /// Near zero, v' is either 0 or exponential with mean `tail`.
    fn redraw_near_zero(&self, state: &HestonState, a: f64, step: &mut QeStep) {
        let xi_squared = self.model.xi * self.model.xi;
        let (mut tails, mut odds) = ([0.0; LANES], [0.0; LANES]);
        for i in 0..PAIRS {
            let (mean, spread) = self.moments(pair(&state.variance, i));
            let tail = (spread * xi_squared / (mean + f64::MIN_POSITIVE) + mean) * 0.5 + f64::MIN_POSITIVE;
            set_pair(&mut tails, i, tail);
            set_pair(&mut odds, i, (mean / (tail * (1.0 - pair(&state.uniform, i)))).fast_max(f64x2::ONE));
        }
        let exponentials = lanes::ln(&odds);
        for i in 0..PAIRS {
            let (mean, spread) = self.moments(pair(&state.variance, i));
            let (near_zero, tail) = (self.is_near_zero(mean, spread), pair(&tails, i));
            let (next, room) = (tail * pair(&exponentials, i), 1.0 - tail * a);
            let reciprocal_mean = room / (room + mean * a);
            let replace = |row: &mut Lanes, value| set_pair(row, i, near_zero.select(value, pair(row, i)));
            replace(&mut step.next, next);
            replace(&mut step.shift, next * a);
            replace(&mut step.correction, reciprocal_mean * reciprocal_mean);
        }
    }
}

/// The next variance, and the correlated move of the log price, which is `shift + ln(correction) / 2`.
struct QeStep {
    next: Lanes,
    shift: Lanes,
    correction: Lanes,
}

pub(super) struct HestonPaths {
    spot: f64,
    v0: f64,
    times: Vec<f64>,
    steps: Vec<HestonStep>,
}

impl HestonPaths {
    pub(super) fn new(spot: f64, drift: f64, model: Heston, times: Vec<f64>) -> Self {
        let steps = step_lengths(&times).map(|dt| HestonStep::new(model, drift, dt)).collect();
        Self { spot, v0: model.v0, times, steps }
    }
}

impl PathModel for HestonPaths {
    fn times(&self) -> &[f64] {
        &self.times
    }

    fn fill(&self, draws: &mut dyn Draws, paths: &mut PathBlock) {
        let rows = paths.start(self.spot, &self.times);
        let mut state = HestonState::new(self.spot, self.v0);
        for (row, step) in rows[1..].iter_mut().zip(&self.steps) {
            step.advance(draws, &mut state);
            *row = state.log_price;
        }
    }
}
