//! `QeStep::plain` in single precision and with no branch, for the short steps that most runs take.
//!
//! The log price stays in double precision. The loops are short so that their turns overlap.

use wide::f32x4;

use super::{PSI_CRITICAL, QeStep};
use crate::math::lanes::single::{self, QUADS, Rounded, SingleLanes, splats, widen};
use crate::math::lanes::{constants, pair, set_pair};
use crate::process::model::heston_paths::HestonState;

/// While `|A| ξ² decay_integral` is below this, 2Aa is within ±0.045, where six terms give ln(1 - 2Aa) to 6e-11.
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
pub struct Workspace {
    variance: Rounded,
    draw: Rounded,
    /// m less the present variance.
    rise: SingleLanes,
    is_exponential: SingleLanes,
    /// a b² times a/ξ².
    product: SingleLanes,
    scaled_a: SingleLanes,
    exponential_mean: SingleLanes,
    /// ln((1 - p) / (1 - U)), or 0 if U ≤ p.
    log_ratio: SingleLanes,
    next: SingleLanes,
    /// The correlated move of the log price is `shift + ln(1 - 2Aa) / 2`. An exponential lane has its own
    /// correction put in that form.
    shift: SingleLanes,
    two_aa: SingleLanes,
}

impl TunedStep {
    pub(super) fn new(step: &QeStep, decay_integral: f64, usual_variance: f64) -> Option<Self> {
        let QeStep { xi, growth, m, scaled_s2, scaled_big_a, k3, .. } = *step;
        let (big_a, tiny) = (scaled_big_a / xi, f64::from(TINY));
        let round = |x: f64| x as f32;
        let is_noisy = usual_variance > 0.0
            && xi * decay_integral.sqrt() > LEAST_NOISE * usual_variance.max(1e-6).sqrt();
        (is_noisy && (scaled_big_a * xi * decay_integral).abs() < SHORT_STEP).then(|| Self {
            matching: [
                m[0],
                m[1] - 1.0,
                scaled_s2[0] / 2.0,
                scaled_s2[1] / 2.0,
                xi * xi,
                PSI_CRITICAL / 2.0,
                tiny,
                0.5,
            ]
            .map(round),
            correcting: [big_a, 2.0 * scaled_big_a * xi, -2.0 * scaled_big_a * scaled_big_a, 1.0].map(round),
            drawing: [xi, scaled_big_a, big_a, 0.0].map(round),
            moving: [k3, growth, 0.5].map(round),
        })
    }

    pub(super) fn advance(&self, state: &mut HestonState) {
        let any_exponential = self.match_moments(state);
        self.correct(state, any_exponential);
        self.draw(state);
        self.move_prices(state);
    }

    /// Exponential lanes get an a b² of 0, which makes their a the quotient that 1/β needs.
    fn match_moments(&self, HestonState { variance, workspace: rows, .. }: &mut HestonState) -> bool {
        let [m_from_zero, decay_less_one, s2_constant, s2_slope, xi_squared, half_psi_critical, tiny, half] =
            splats(&self.matching);
        let mut any_exponential = f32x4::ZERO;
        let variance = rows.variance.set(|i| pair(variance, i));
        for (i, &v) in variance.iter().enumerate() {
            let (rise, half_scaled_s2) = (m_from_zero + decay_less_one * v, s2_constant + s2_slope * v);
            let (m, half_s2) = (v + rise, half_scaled_s2 * xi_squared);
            // Equality catches a variance so small that both sides underflow.
            let is_exponential = half_s2.simd_ge(m * m * half_psi_critical);
            let a_b2 = ((m * m - half_s2) & !is_exponential).sqrt();
            let scaled_a = half_scaled_s2 / (m + a_b2 + tiny);
            (rows.rise[i], rows.is_exponential[i]) = (rise, is_exponential);
            (rows.scaled_a[i], rows.product[i]) = (scaled_a, a_b2 * scaled_a);
            rows.exponential_mean[i] = scaled_a * xi_squared + (m * half + tiny);
            any_exponential |= is_exponential;
        }
        any_exponential.any()
    }

    /// The martingale correction and, where a lane is exponential, its draw.
    fn correct(&self, HestonState { uniform, workspace: rows, .. }: &mut HestonState, any_exponential: bool) {
        let [big_a, two_aa_per_scaled_a, shift_per_product, one] = splats(&self.correcting);
        for i in 0..QUADS {
            rows.two_aa[i] = rows.scaled_a[i] * two_aa_per_scaled_a;
            rows.shift[i] = rows.product[i] * shift_per_product / (one - rows.two_aa[i]);
        }
        if !any_exponential {
            return;
        }
        let [unit] = constants(&[1.0]);
        for (i, &above) in rows.draw.set(|i| unit - pair(uniform, i)).iter().enumerate() {
            let (m, exponential_mean) = (rows.variance.row()[i] + rows.rise[i], rows.exponential_mean[i]);
            // E[exp(A v')] = 1 / (1 - x)
            let x = m * big_a / (one - (exponential_mean - m) * big_a);
            rows.two_aa[i] = rows.is_exponential[i].select(x * (one + one - x), rows.two_aa[i]);
            rows.log_ratio[i] = (m / (exponential_mean * above)).fast_max(one);
        }
        single::ln_in_place(&mut rows.log_ratio);
    }

    fn draw(&self, HestonState { z_variance, workspace: rows, .. }: &mut HestonState) {
        let [xi, scaled_big_a, big_a, zero] = splats(&self.drawing);
        for (i, &z) in rows.draw.set(|i| pair(z_variance, i)).iter().enumerate() {
            let (root, width) = (rows.product[i].sqrt(), rows.scaled_a[i] * xi);
            let shock = (root + root + width * z) * z;
            // As a small change to v, so that the rounding of a constant does not compound.
            let quadratic = (rows.variance.row()[i] + (rows.rise[i] + (shock - width) * xi)).fast_max(zero);
            let (is_exponential, exponential) =
                (rows.is_exponential[i], rows.exponential_mean[i] * rows.log_ratio[i]);
            rows.next[i] = is_exponential.select(exponential, quadratic);
            rows.shift[i] += is_exponential.select(exponential * big_a, shock * scaled_big_a);
        }
    }

    fn move_prices(
        &self,
        HestonState { log_price, variance, z_price, workspace: rows, .. }: &mut HestonState,
    ) {
        let [c1, c2, c3, c4, c5, c6] = splats(&[-0.5, -0.25, -1.0 / 6.0, -0.125, -0.1, -1.0 / 12.0]);
        for (shift, &y) in rows.shift.iter_mut().zip(&rows.two_aa) {
            *shift += y * (c1 + c2 * y + y * y * (c3 + c4 * y + y * y * (c5 + c6 * y)));
        }
        let [k3, growth, half] = splats(&self.moving);
        for (i, &z) in rows.draw.set(|i| pair(z_price, i)).iter().enumerate() {
            let independent_variance = (rows.variance.row()[i] + rows.next[i]) * k3;
            let moved = widen(
                independent_variance.sqrt() * z + (rows.shift[i] + (growth - independent_variance * half)),
            );
            for (side, next) in widen(rows.next[i]).into_iter().enumerate() {
                set_pair(log_price, 2 * i + side, pair(log_price, 2 * i + side) + moved[side]);
                set_pair(variance, 2 * i + side, next);
            }
        }
    }
}
