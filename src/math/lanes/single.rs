//! Four lanes at a time in single precision, for increments whose rounding is tested to leave no bias.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2};
use std::hint::black_box;

use wide::{bytemuck, f32x4, f64x2, i32x4};

use super::{LANES, each_pair};

/// How many SIMD registers a block fills.
pub const QUADS: usize = LANES / 4;

/// One value for each path of a block.
pub type SingleLanes = [f32x4; QUADS];

/// Values for a hot loop, hidden as `constants` hides them.
#[inline(always)]
pub fn splats<const N: usize>(values: &[f32; N]) -> [f32x4; N] {
    black_box(values).map(f32x4::splat)
}

/// A block rounded to single precision.
#[derive(Clone, Debug, Default)]
pub struct Rounded([f32x4; QUADS + 1]);

impl Rounded {
    /// Each pair is written with two zeros after it, which the next overwrites: asked to join two pairs in a
    /// register, the compiler rounds one lane at a time.
    #[inline(always)]
    pub fn set(&mut self, pair: impl Fn(usize) -> f64x2) -> &SingleLanes {
        let singles: &mut [f32] = bytemuck::cast_slice_mut(&mut self.0);
        each_pair(|i| singles[2 * i..2 * i + 4].copy_from_slice(narrow(pair(i)).as_array()));
        self.row()
    }

    #[inline(always)]
    pub fn row(&self) -> &SingleLanes {
        self.0.first_chunk().expect("a row is shorter")
    }
}

#[inline(always)]
fn narrow(pair: f64x2) -> f32x4 {
    #[cfg(target_feature = "simd128")]
    return std::arch::wasm32::f32x4_demote_f64x2_zero(pair.into()).into();
    #[cfg(not(target_feature = "simd128"))]
    f32x4::from_array([pair.as_array()[0] as f32, pair.as_array()[1] as f32, 0.0, 0.0])
}

#[inline(always)]
pub fn widen(x: f32x4) -> [f64x2; 2] {
    let lower = |x: f32x4| {
        #[cfg(target_feature = "simd128")]
        return f64x2::from(std::arch::wasm32::f64x2_promote_low_f32x4(x.into()));
        #[cfg(not(target_feature = "simd128"))]
        f64x2::from_array([x.as_array()[0].into(), x.as_array()[1].into()])
    };
    [lower(x), lower(x.shuffle_consts::<2, 3, 2, 3>())]
}

/// Replaces positive, finite, normal numbers by their logarithms, with a relative error below 3e-7.
/// The method is that of `ln_pair`, with the series of artanh.
#[inline(always)]
pub fn ln_in_place(row: &mut SingleLanes) {
    let [one, root_half, ln_2, c1, c3, c5, c7, c9] =
        splats(&[1.0, FRAC_1_SQRT_2, LN_2, 2.0, 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0, 2.0 / 9.0]);
    for x in row {
        let k: i32x4 = (x.to_bits() - root_half.to_bits()).cast_signed() >> 23;
        let m = f32x4::from_bits(x.to_bits() - (k.cast_unsigned() << 23));
        let s = (m - one) / (m + one);
        let (square, fourth) = (s * s, (s * s) * (s * s));
        let series = c1 + square * (c3 + c5 * square + fourth * (c7 + c9 * square));
        *x = f32x4::from_i32x4(k) * ln_2 + s * series;
    }
}
