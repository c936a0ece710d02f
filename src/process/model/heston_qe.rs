//! Andersen's quadratic-exponential step, tuned: short loops with few branches, on rows that are never cleared.
//!
//! The next variance v' comes from a law with the right mean and variance. The log price then moves by
//! `A v' - ln E[exp(A v')]`, its part that is correlated with the variance, and by an independent normal.
//! Both parts have exponentials of mean 1, so the price grows at exactly its drift. The tests hold the
//! step as Andersen writes it.

use std::hint::black_box;

use wide::f64x2;

use super::heston::Heston;
use super::heston_paths::HestonState;
use crate::math::lanes::{self, LANES, Lanes, PAIRS, pair, set_bits, set_pair};

/// Above this ratio of the next variance's own variance to its squared mean, the law turns exponential.
const SWITCH: f64 = 1.5;
/// While `|A| ξ² memory` is below this, every `cut` is within ±0.045, where six terms give `ln(1 - cut)` to 6e-11.
const SHORT_STEP: f64 = 0.03;

#[derive(Clone, Debug)]
pub(super) struct QeStep {
    xi: f64,
    growth: f64,
    /// From variance v, the next has mean `mean[0] + mean[1] v` and variance `xi² (spread[0] + spread[1] v)`.
    mean: [f64; 2],
    spread: [f64; 2],
    /// Andersen's A times ξ, which stays finite as ξ goes to 0.
    lean: f64,
    /// The variance of the price's own shock is this times v + v'.
    own: f64,
    is_short: bool,
}

/// The next variance, and the correlated move of the log price, which is `shift + ln(1 - cut) / 2`.
#[derive(Clone, Debug)]
pub(super) struct Scratch {
    next: Lanes,
    shift: Lanes,
    cut: Lanes,
    spare: [Lanes; 3],
}

impl Scratch {
    pub(super) fn new() -> Self {
        Self { next: [0.0; LANES], shift: [0.0; LANES], cut: [0.0; LANES], spare: [[0.0; LANES]; 3] }
    }
}

/// Values for a hot loop. V8 builds a SIMD constant anew on every turn, unless it is hidden like this.
#[inline(always)]
fn splats<const N: usize>(values: [f64; N]) -> [f64x2; N] {
    black_box(&values).map(f64x2::splat)
}

impl QeStep {
    pub(super) fn new(model: Heston, drift: f64, dt: f64) -> Self {
        let Heston { kappa, theta, xi, rho, .. } = model;
        let (kept, memory) = ((-kappa * dt).exp(), model.memory(dt));
        let (pull, lean) =
            (theta * kappa * memory, rho * (1.0 + kappa * dt / 2.0) - xi * rho * rho * dt / 4.0);
        Self {
            xi,
            growth: drift * dt,
            mean: [pull, kept],
            spread: [pull * memory / 2.0, kept * memory],
            lean,
            own: (1.0 - rho * rho) * dt / 2.0,
            is_short: (lean * xi * memory).abs() < SHORT_STEP,
        }
    }

    pub(super) fn matched(&self, v: f64) -> (f64, f64, bool) {
        let (mean, spread) = (self.mean[0] + self.mean[1] * v, self.spread[0] + self.spread[1] * v);
        (mean, self.xi * spread.sqrt(), spread * (self.xi * self.xi / SWITCH) > mean * mean)
    }

    pub(super) fn advance(&self, state: &mut HestonState) {
        if self.quadratic(state) {
            self.exponential(state);
        }
        let Scratch { next, shift, cut, .. } = &mut state.scratch;
        if self.is_short {
            let [c6, c5, c4, c3, c2, c1] = splats([-1.0 / 12.0, -0.1, -0.125, -1.0 / 6.0, -0.25, -0.5]);
            for i in 0..PAIRS {
                let (y, square) = (pair(cut, i), pair(cut, i) * pair(cut, i));
                let half_log = y * (c1 + c2 * y + square * (c3 + c4 * y + square * (c5 + c6 * y)));
                set_pair(shift, i, pair(shift, i) + half_log);
            }
        } else {
            let logs = lanes::ln(&cut.map(|cut| 1.0 - cut));
            shift.iter_mut().zip(&logs).for_each(|(shift, log)| *shift += log / 2.0);
        }
        let [half] = splats([0.5]);
        for i in 0..PAIRS {
            let own = (pair(&state.variance, i) + pair(next, i)) * self.own;
            let drifted = pair(&state.log_price, i) + pair(shift, i) + (self.growth - own * half);
            set_pair(&mut state.log_price, i, drifted + own.sqrt() * pair(&state.z_price, i));
            set_pair(&mut state.variance, i, pair(next, i));
        }
    }

    /// `v' = (√centre + ξ √scale Z)²` in every lane. Says whether any lane is too near zero for it. Those
    /// get a centre of 0, which makes their scale the quotient that `exponential` needs.
    fn quadratic(&self, state: &mut HestonState) -> bool {
        let Scratch { next, shift, cut, spare: [centres, scales, near_zero] } = &mut state.scratch;
        let [zero, half, one, tiny] = splats([0.0, 0.5, 1.0, f64::MIN_POSITIVE]);
        let mut any_near_zero = zero;
        for i in 0..PAIRS {
            let v = pair(&state.variance, i);
            let (mean, spread) = (v * self.mean[1] + self.mean[0], v * self.spread[1] + self.spread[0]);
            let near = (spread * (self.xi * self.xi / SWITCH)).simd_gt(mean * mean);
            let centre = ((mean * mean - spread * (self.xi * self.xi / 2.0)) & !near).fast_max(zero).sqrt();
            set_pair(centres, i, centre);
            set_pair(scales, i, spread * half / (mean + centre + tiny));
            set_pair(near_zero, i, near & one);
            any_near_zero |= near;
        }
        for i in 0..PAIRS {
            let (product, y) =
                (pair(centres, i) * pair(scales, i), pair(scales, i) * (2.0 * self.lean * self.xi));
            set_pair(cut, i, y);
            set_pair(shift, i, product * (-2.0 * self.lean * self.lean) / (one - y));
            set_pair(next, i, product.sqrt());
        }
        for i in 0..PAIRS {
            let (root, z) = (pair(next, i), pair(&state.z_variance, i));
            let shock = (root + root + pair(scales, i) * z * self.xi) * z;
            set_pair(next, i, (pair(centres, i) + shock * self.xi).fast_max(zero));
            set_pair(shift, i, pair(shift, i) + shock * self.lean);
        }
        any_near_zero.any()
    }

    /// Redoes the lanes near zero, where v' is either 0 or exponential with mean `tail`.
    fn exponential(&self, state: &mut HestonState) {
        let Scratch { next, shift, cut, spare: [means, tails, near_zero] } = &mut state.scratch;
        let ([half, one, tiny], a) = (splats([0.5, 1.0, f64::MIN_POSITIVE]), self.lean / self.xi);
        let mut positive = 0;
        for i in 0..PAIRS {
            let mean = pair(&state.variance, i) * self.mean[1] + self.mean[0];
            let tail = pair(tails, i) * (self.xi * self.xi) + mean * half + tiny;
            let near = pair(near_zero, i).simd_eq(one);
            set_pair(means, i, mean);
            set_pair(tails, i, tail);
            // E[exp(A v')] = 1 / (1 - x)
            let x = mean * a / (one - (tail - mean) * a);
            set_pair(cut, i, near.select(x * (one + one - x), pair(cut, i)));
            set_pair(next, i, pair(next, i) & !near);
            set_pair(shift, i, pair(shift, i) & !near);
            let leaves_zero = near & mean.simd_gt(tail * (one - pair(&state.uniform, i)));
            positive |= u64::from(leaves_zero.to_bitmask()) << (2 * i);
        }
        // Most of these lanes stay at 0, so only the others take a logarithm, two at a time.
        let mut positive = set_bits(positive);
        while let Some(first) = positive.next() {
            let two = [first, positive.next().unwrap_or(first)];
            let gather = |row: &Lanes| f64x2::from_array([row[two[0]], row[two[1]]]);
            let tail = gather(tails);
            let drawn = tail * lanes::ln_pair(gather(means) / (tail * (one - gather(&state.uniform))));
            for (lane, drawn) in two.into_iter().zip(drawn.to_array()) {
                (next[lane], shift[lane]) = (drawn, drawn * a);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::process::model::heston::Scheme;
    use crate::process::model::heston_paths::HestonStep;
    use crate::random::{block_stream::BlockStream, stream::Stream};
    use crate::testing::assert_close;

    /// The next variance and the move of the log price, in Andersen's own terms.
    fn plain_step(model: Heston, dt: f64, v: f64, [z_variance, z_price, u]: [f64; 3]) -> (f64, f64) {
        let Heston { kappa, theta, xi, rho, .. } = model;
        let kept = (-kappa * dt).exp();
        let m = theta + (v - theta) * kept;
        let psi = xi * xi * (1.0 - kept) / kappa * (v * kept + theta * (1.0 - kept) / 2.0) / (m * m);
        let (k2, k3) = (dt / 2.0 * (kappa * rho / xi - 0.5) + rho / xi, dt / 2.0 * (1.0 - rho * rho));
        let big_a = k2 + k3 / 2.0;
        let (next, log_mean) = if psi <= 1.5 {
            let b_squared = 2.0 / psi - 1.0 + (2.0 / psi).sqrt() * (2.0 / psi - 1.0).sqrt();
            let a = m / (1.0 + b_squared);
            let room = 1.0 - 2.0 * big_a * a;
            (a * (b_squared.sqrt() + z_variance).powi(2), big_a * b_squared * a / room - room.ln() / 2.0)
        } else {
            let p = (psi - 1.0) / (psi + 1.0);
            let beta = (1.0 - p) / m;
            let next = if u <= p { 0.0 } else { ((1.0 - p) / (1.0 - u)).ln() / beta };
            (next, (p + beta * (1.0 - p) / (beta - big_a)).ln())
        };
        (next, k2 * next - log_mean - k3 * v / 2.0 + (k3 * (v + next)).sqrt() * z_price)
    }

    #[test]
    fn the_tuned_step_is_the_plain_one_on_both_sides_of_the_short_limit() {
        let mut draws = BlockStream::new(&mut Stream::new(1, 0));
        for (xi, rho) in [(0.3, -0.7), (1.0, -0.9), (1.0, 0.9), (4.0, -0.2)] {
            for dt in [1.0 / 252.0, 0.032, 0.04, 1.0] {
                let model = Heston { v0: 0.04, kappa: 0.5, theta: 0.04, xi, rho, scheme: Scheme::Qe };
                let (step, mut state) = (HestonStep::new(model, 0.0, dt), HestonState::new(1.0, model.v0));
                for _ in 0..30 {
                    let before = state.clone();
                    step.advance(&mut draws, &mut state);
                    for lane in 0..LANES {
                        let draws = [state.z_variance[lane], state.z_price[lane], state.uniform[lane]];
                        let (next, moved) = plain_step(model, dt, before.variance[lane], draws);
                        assert_close(state.variance[lane], next, 1e-10);
                        assert_close(state.log_price[lane] - before.log_price[lane], moved, 1e-10);
                    }
                }
            }
        }
    }
}
