//! `QeStep::plain` in single precision and with no branch, for the short steps that most runs take.
//!
//! The log price stays in double precision. The loops are short so that their turns overlap.

use wide::f32x4;

use super::{QeStep, SWITCH};
use crate::math::lanes::single::{self, QUADS, Rounded, Row, splats, widen};
use crate::math::lanes::{constants, pair, set_pair};
use crate::process::model::heston_paths::HestonState;

/// While `|A| ξ² memory` is below this, every `cut` is within ±0.045, where six terms give `ln(1 - cut)` to 6e-11.
const SHORT_STEP: f64 = 0.03;
/// When a step moves the variance by this share of itself, its noise dwarfs the rounding of the constants.
const LEAST_NOISE: f64 = 0.03;
/// Keeps a divisor from 0, also after it is multiplied by the least uniform.
const TINY: f32 = 1e-20;

/// The constants of each loop.
#[derive(Clone, Debug)]
pub(super) struct TunedStep {
    matching: [f32; 8],
    correcting: [f32; 4],
    drawing: [f32; 4],
    moving: [f32; 3],
}

/// Rows that pass from loop to loop. They are kept because clearing them anew would be a call to the host.
#[derive(Clone, Debug, Default)]
pub struct Scratch {
    variance: Rounded,
    draw: Rounded,
    /// From the variance to the mean of the next.
    rise: Row,
    near_zero: Row,
    product: Row,
    scale: Row,
    tail: Row,
    odds: Row,
    next: Row,
    /// The correlated move of the log price is `shift + ln(1 - cut) / 2`.
    shift: Row,
    cut: Row,
}

impl TunedStep {
    pub(super) fn new(step: &QeStep, memory: f64, usual_variance: f64) -> Option<Self> {
        let QeStep { xi, growth, mean, spread, lean, own, .. } = *step;
        let (a, tiny) = (lean / xi, f64::from(TINY));
        let round = |x: f64| x as f32;
        let is_noisy = xi * memory.sqrt() > LEAST_NOISE * usual_variance.max(1e-6).sqrt();
        (is_noisy && (lean * xi * memory).abs() < SHORT_STEP).then(|| Self {
            matching: [
                mean[0],
                mean[1] - 1.0,
                spread[0] / 2.0,
                spread[1] / 2.0,
                xi * xi,
                SWITCH / 2.0,
                tiny,
                0.5,
            ]
            .map(round),
            correcting: [a, 2.0 * lean * xi, -2.0 * lean * lean, 1.0].map(round),
            drawing: [xi, lean, a, 0.0].map(round),
            moving: [own, growth, 0.5].map(round),
        })
    }

    pub(super) fn advance(&self, state: &mut HestonState) {
        let any_near_zero = self.match_moments(state);
        self.correct(state, any_near_zero);
        self.draw(state);
        self.move_prices(state);
    }

    /// Lanes near zero get a centre of 0, which makes their scale the quotient that their tail needs.
    fn match_moments(&self, HestonState { variance, scratch: rows, .. }: &mut HestonState) -> bool {
        let [pull, decay, spread_0, spread_1, xi_squared, switch, tiny, half] = splats(&self.matching);
        let mut any_near_zero = f32x4::ZERO;
        let variance = rows.variance.set(|i| pair(variance, i));
        for (i, &v) in variance.iter().enumerate() {
            let (rise, half_spread) = (pull + decay * v, spread_0 + spread_1 * v);
            let (mean, half_variance) = (v + rise, half_spread * xi_squared);
            // Equality catches a variance so small that both sides underflow.
            let near = half_variance.simd_ge(mean * mean * switch);
            let centre = ((mean * mean - half_variance) & !near).sqrt();
            let scale = half_spread / (mean + centre + tiny);
            (rows.rise[i], rows.near_zero[i]) = (rise, near);
            (rows.scale[i], rows.product[i]) = (scale, centre * scale);
            rows.tail[i] = scale * xi_squared + (mean * half + tiny);
            any_near_zero |= near;
        }
        any_near_zero.any()
    }

    /// The martingale correction and, where a lane is near zero, its exponential draw.
    fn correct(&self, HestonState { uniform, scratch: rows, .. }: &mut HestonState, any_near_zero: bool) {
        let [a, cut_per_scale, shift_per_product, one] = splats(&self.correcting);
        for i in 0..QUADS {
            rows.cut[i] = rows.scale[i] * cut_per_scale;
            rows.shift[i] = rows.product[i] * shift_per_product / (one - rows.cut[i]);
        }
        if !any_near_zero {
            return;
        }
        let [unit] = constants(&[1.0]);
        for (i, &above) in rows.draw.set(|i| unit - pair(uniform, i)).iter().enumerate() {
            let (mean, tail) = (rows.variance.row()[i] + rows.rise[i], rows.tail[i]);
            // E[exp(A v')] = 1 / (1 - x)
            let x = mean * a / (one - (tail - mean) * a);
            rows.cut[i] = rows.near_zero[i].select(x * (one + one - x), rows.cut[i]);
            rows.odds[i] = (mean / (tail * above)).fast_max(one);
        }
        single::ln_in_place(&mut rows.odds);
    }

    fn draw(&self, HestonState { z_variance, scratch: rows, .. }: &mut HestonState) {
        let [xi, lean, a, zero] = splats(&self.drawing);
        for (i, &z) in rows.draw.set(|i| pair(z_variance, i)).iter().enumerate() {
            let (root, width) = (rows.product[i].sqrt(), rows.scale[i] * xi);
            let shock = (root + root + width * z) * z;
            // As a small change to v, so that the rounding of a constant does not compound.
            let quadratic = (rows.variance.row()[i] + (rows.rise[i] + (shock - width) * xi)).fast_max(zero);
            let (near, exponential) = (rows.near_zero[i], rows.tail[i] * rows.odds[i]);
            rows.next[i] = near.select(exponential, quadratic);
            rows.shift[i] += near.select(exponential * a, shock * lean);
        }
    }

    fn move_prices(&self, HestonState { log_price, variance, z_price, scratch: rows, .. }: &mut HestonState) {
        let [c1, c2, c3, c4, c5, c6] = splats(&[-0.5, -0.25, -1.0 / 6.0, -0.125, -0.1, -1.0 / 12.0]);
        for (shift, &y) in rows.shift.iter_mut().zip(&rows.cut) {
            *shift += y * (c1 + c2 * y + y * y * (c3 + c4 * y + y * y * (c5 + c6 * y)));
        }
        let [own_share, growth, half] = splats(&self.moving);
        for (i, &z) in rows.draw.set(|i| pair(z_price, i)).iter().enumerate() {
            let own = (rows.variance.row()[i] + rows.next[i]) * own_share;
            let moved = widen(own.sqrt() * z + (rows.shift[i] + (growth - own * half)));
            for (side, next) in widen(rows.next[i]).into_iter().enumerate() {
                set_pair(log_price, 2 * i + side, pair(log_price, 2 * i + side) + moved[side]);
                set_pair(variance, 2 * i + side, next);
            }
        }
    }
}
