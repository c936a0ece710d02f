//! The exponential, the logarithm, and the sine and cosine, over lanes.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LOG2_E};

use wide::{f64x2, u64x2};

use super::{LANES, Lanes, PAIRS, ROUNDER, constants, map, pair, polynomial, set_pair};

/// ln 2 in two parts. The first is short, so that its multiples by an exponent are exact.
const LN_2_HIGH: f64 = 0.693_145_751_953_125;
const LN_2_LOW: f64 = 1.428_606_820_309_417_3e-6;

/// The exponential of every lane, with a relative error below 2e-15.
#[inline(never)]
pub fn exp(x: &Lanes) -> Lanes {
    map(x, exp_pair, |x| x.abs().simd_lt(f64x2::splat(708.0)), libm::exp)
}

/// e^x = 2^k e^r with |r| ≤ (ln 2)/2, where e^r is close to its [5/5] Padé approximant.
#[inline(always)]
fn exp_pair(x: f64x2) -> f64x2 {
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = x - k * LN_2_HIGH - k * LN_2_LOW;
    let square = r * r;
    let even = polynomial(square, [30.0, 3360.0, 30240.0]);
    let odd = r * polynomial(square, [1.0, 420.0, 15120.0]);
    f64x2::from_bits(((even + odd) / (even - odd)).to_bits() + (rounded.to_bits() << 52))
}

/// Turns `values` from e^`from` into e^`to`, adding a relative error below 5e-12. Along a path with small
/// steps this is much cheaper than `exp`: it needs no reduction of range, and the [3/3] approximant will do.
/// Each pair's index and old value go to `passing`, whose work then overlaps the slow division.
#[inline(always)]
pub fn follow_exp(values: &mut Lanes, from: &Lanes, to: &Lanes, mut passing: impl FnMut(usize, f64x2)) {
    let mut growth = Growth::new();
    for two in 0..PAIRS / 2 {
        for i in [2 * two, 2 * two + 1] {
            let old = pair(values, i);
            set_pair(values, i, old * growth.over(pair(to, i) - pair(from, i)));
            passing(i, old);
        }
    }
    if !growth.held() {
        *values = exp(to);
    }
}

/// The sum of the exponentials of rows `stride`, `2 stride` and so on. It follows them as `follow_exp`
/// does, with the same error, but several rows at a time, which keeps the running values in registers.
pub fn sum_exp(rows: &[Lanes], stride: usize) -> Lanes {
    const TILE: usize = 4;
    let (dates, mut values) = ((rows.len() - 1) / stride, exp(&rows[stride]));
    let (mut sums, mut next_sums) = (&mut values.clone(), &mut values.clone());
    for date in (1..dates).step_by(TILE) {
        let mut growth = Growth::new();
        if date + TILE <= dates {
            let tile: [&Lanes; TILE + 1] = std::array::from_fn(|k| &rows[(date + k) * stride]);
            for i in 0..PAIRS {
                let (mut value, mut sum) = (pair(&values, i), pair(sums, i));
                for k in 0..TILE {
                    value *= growth.over(pair(tile[k + 1], i) - pair(tile[k], i));
                    sum += value;
                }
                set_pair(&mut values, i, value);
                set_pair(next_sums, i, sum);
            }
            if growth.held() {
                (sums, next_sums) = (next_sums, sums);
                continue;
            }
        }
        for date in date + 1..=dates.min(date + TILE) {
            values = exp(&rows[date * stride]);
            sums.iter_mut().zip(&values).for_each(|(sum, value)| *sum += value);
        }
    }
    *sums
}

/// The [3/3] Padé approximant of the exponential, which remembers the largest step that it was given.
struct Growth {
    coefficients: [f64x2; 3],
    largest_square: f64x2,
}

impl Growth {
    #[inline(always)]
    fn new() -> Self {
        Self { coefficients: constants(&[12.0, 60.0, 120.0]), largest_square: f64x2::ZERO }
    }

    #[inline(always)]
    fn over(&mut self, step: f64x2) -> f64x2 {
        let ([c12, c60, c120], square) = (self.coefficients, step * step);
        self.largest_square = self.largest_square.fast_max(square);
        let (even, odd) = (square * c12 + c120, step * (square + c60));
        (even + odd) / (even - odd)
    }

    /// Whether every step was small enough for the error bound.
    #[inline(always)]
    fn held(&self) -> bool {
        !self.largest_square.simd_gt(f64x2::splat(SMALL_STEP * SMALL_STEP)).any()
    }
}

const SMALL_STEP: f64 = 0.125;

/// The natural logarithm of every lane, with a relative error below 1e-15.
pub fn ln(x: &Lanes) -> Lanes {
    let ordinary = |x: f64x2| x.simd_ge(f64x2::splat(f64::MIN_POSITIVE)) & x.simd_le(f64x2::splat(f64::MAX));
    map(x, ln_pair, ordinary, libm::log)
}

/// For positive, finite, normal numbers only.
/// x = 2^k m with m between √½ and √2, and ln m = 2 artanh s for s = (m - 1)/(m + 1).
#[inline(always)]
pub fn ln_pair(x: f64x2) -> f64x2 {
    // The offset makes the exponent step up at √2 and not at 2.
    let offset = x.to_bits() + u64x2::splat(1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let k = f64x2::from_bits((offset >> 52) + u64x2::splat(ROUNDER.to_bits())) - (ROUNDER + 1023.0);
    let m = f64x2::from_bits((offset & u64x2::splat((1 << 52) - 1)) + u64x2::splat(FRAC_1_SQRT_2.to_bits()));
    let s = (m - 1.0) / (m + 1.0);
    // The [7/8] Padé approximant of artanh s.
    let square = s * s;
    let above = polynomial(square, [-15159.0, 147455.0, -345345.0, 225225.0]);
    let below = polynomial(square, [1225.0, -44100.0, 242550.0, -420420.0, 225225.0]);
    k * LN_2_HIGH + ((s + s) * (above / below) + k * LN_2_LOW)
}

/// The sine and cosine of 2πu for every lane with |u| < 2^49, with an absolute error below 1e-15.
pub fn sin_cos_turns(u: &Lanes) -> (Lanes, Lanes) {
    let (mut sines, mut cosines) = ([0.0; LANES], [0.0; LANES]);
    for i in 0..PAIRS {
        // Whole quarter turns come off exactly, and leave an angle of at most π/4.
        let quarters = pair(u, i) * 4.0;
        let rounded = quarters + ROUNDER;
        let angle = (quarters - (rounded - ROUNDER)) * FRAC_PI_2;
        let square = angle * angle;
        let sin = angle * polynomial(square, const { taylor::<8>(1) });
        let cos = polynomial(square, const { taylor::<9>(0) });

        let whole = rounded.to_bits();
        let odd = f64x2::from_bits(u64x2::ZERO - (whole & u64x2::ONE));
        let swap = (sin ^ cos) & odd;
        let half_turn = |quarters: u64x2| f64x2::from_bits(quarters >> 1 << 63);
        set_pair(&mut sines, i, sin ^ swap ^ half_turn(whole));
        set_pair(&mut cosines, i, cos ^ swap ^ half_turn(whole + u64x2::ONE));
    }
    (sines, cosines)
}

/// The coefficients (-1)^k / (2k + first)! of the cosine (`first` = 0) or sine (1), highest first.
const fn taylor<const N: usize>(first: usize) -> [f64; N] {
    let mut coefficients = [1.0; N];
    let mut k = 1;
    while k < N {
        let power = 2 * k + first;
        coefficients[N - 1 - k] = -coefficients[N - k] / (power * (power - 1)) as f64;
        k += 1;
    }
    coefficients
}
