//! Marsaglia and Tsang's ziggurat over lanes. It is a rejection method, so the law is exact, tails included.
//!
//! Layers of equal area cover the bell. A draw picks a layer and a point across it, and the point stands
//! if the whole height of the layer is under the bell there, as it is in all but 1 of 230 draws.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use wide::{f64x2, u64x2};

use crate::math::lanes::{Lanes, PAIRS, constants, set_pair};
use crate::math::normal;
use crate::random::stream::Stream;

pub const LAYERS: usize = 1024;

/// Where the tail starts: the one value for which the layers close exactly at the top of the bell.
pub const TAIL: f64 = 4.038_849_846_109_504;

/// So many pairs share one flag of doubt.
const GROUP: usize = 4;

pub struct Ziggurat {
    /// Eight times each layer's half-width, and the half-width of the layer above, from the bottom up. The bottom
    /// layer's overhang has the area of the tail, and stands for it.
    pub widths: Box<[f64x2; LAYERS]>,
    /// The height of each layer's top.
    pub tops: Vec<f64>,
}

#[inline(always)]
fn layer(bits: u64) -> usize {
    (bits as usize >> 4) % LAYERS
}

fn bell(x: f64) -> f64 {
    libm::exp(-x * x / 2.0)
}

impl Ziggurat {
    pub fn get() -> &'static Self {
        static TABLE: OnceLock<Ziggurat> = OnceLock::new();
        TABLE.get_or_init(|| {
            let area = TAIL * bell(TAIL) + TAU.sqrt() * normal::cdf(-TAIL);
            let mut table = Self { widths: Box::new([f64x2::ZERO; LAYERS]), tops: Vec::new() };
            let (mut edge, mut top) = (area / bell(TAIL), 0.0);
            for (layer, widths) in table.widths.iter_mut().enumerate() {
                top += area / edge;
                let next = if layer + 1 < LAYERS { (-2.0 * libm::log(top)).sqrt() } else { 0.0 };
                *widths = f64x2::from_array([8.0 * edge, next]);
                table.tops.push(top);
                edge = next;
            }
            table
        })
    }

    /// Proposes a normal for each lane from its `bits`: the top 50 pick the point and the next ten the layer.
    /// Returns a flag for each group of pairs, set if a point there needs a `review`.
    #[inline(always)]
    pub fn propose(&self, out: &mut Lanes, mut bits: impl FnMut(usize) -> u64x2) -> u32 {
        let (widths, mut doubtful) = (&*self.widths, 0);
        let [one, middle] = constants(&[1.0, 1.125]);
        for group in 0..PAIRS / GROUP {
            let mut outside = f64x2::ZERO;
            for i in GROUP * group..GROUP * (group + 1) {
                let bits = bits(i);
                let [even, odd] = bits.to_array();
                let [width, safe] = f64x2::transpose([widths[layer(even)], widths[layer(odd)]]);
                // The bits make a number from 1 to 1.25.
                let x = ((f64x2::from_bits(bits >> 14) | one) - middle) * width;
                set_pair(out, i, x);
                outside |= x.abs().simd_ge(safe);
            }
            doubtful |= u32::from(outside.any()) << group;
        }
        doubtful
    }

    #[inline(always)]
    pub fn review(&self, out: &mut Lanes, mut doubtful: u32, bits: &[u64x2; PAIRS], retries: &mut Stream) {
        while doubtful != 0 {
            let group = doubtful.trailing_zeros() as usize;
            for lane in 2 * GROUP * group..2 * GROUP * (group + 1) {
                let layer = layer(bits[lane / 2].as_array()[lane % 2]);
                if out[lane].abs() >= self.widths[layer].as_array()[1] {
                    out[lane] = self.settle(layer, out[lane], retries);
                }
            }
            doubtful &= doubtful - 1;
        }
    }

    /// Decides a point that the layer above does not cover.
    #[inline(never)]
    fn settle(&self, layer: usize, x: f64, retries: &mut Stream) -> f64 {
        let u = retries.uniform();
        if layer == 0 {
            return normal::quantile(u * normal::cdf(-TAIL)).copysign(x);
        }
        let (bottom, top) = (self.tops[layer - 1], self.tops[layer]);
        // After a rejection any independent normal will do.
        if bottom + u * (top - bottom) < bell(x) { x } else { retries.normal() }
    }
}
