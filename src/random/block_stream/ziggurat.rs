//! Marsaglia and Tsang's ziggurat over lanes. It is a rejection method, so the law is exact, tails included.
//!
//! Layers of equal area cover the bell. A draw picks a layer and a point across it, and the point stands
//! if the whole height of the layer is under the bell there, as it is in all but 1 of 230 draws.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use wide::{f64x2, u64x2};

use super::one_to_two;
use crate::math::lanes::{LANES, Lanes, PAIRS, set_pair};
use crate::math::normal;
use crate::random::stream::Stream;

pub const LAYERS: usize = 1024;

/// Where the tail starts: the one value for which the layers close exactly at the top of the bell.
pub const TAIL: f64 = 4.038_849_846_109_504;

pub struct Ziggurat {
    /// Each layer's full width and the half-width of the layer above, from the bottom up. The bottom
    /// layer's overhang has the area of the tail, and stands for it.
    pub widths: Box<[f64x2; LAYERS]>,
    /// The height of each layer's top.
    pub tops: Vec<f64>,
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
                *widths = f64x2::new([2.0 * edge, next]);
                table.tops.push(top);
                edge = next;
            }
            table
        })
    }

    /// One normal from each word of `bits`: the lowest bits pick the layer and the top 52 the point.
    #[inline]
    pub fn fill(&self, bits: &[u64; LANES], retries: &mut Stream, out: &mut Lanes) {
        let layer = |lane: usize| bits[lane] as usize % LAYERS;
        let mut doubtful = 0u64;
        for i in (0..PAIRS).rev() {
            let [width, safe] = f64x2::transpose([self.widths[layer(2 * i)], self.widths[layer(2 * i + 1)]]);
            let x = (one_to_two(u64x2::new([bits[2 * i], bits[2 * i + 1]])) - 1.5) * width;
            set_pair(out, i, x);
            doubtful = doubtful << 2 | u64::from(x.abs().simd_ge(safe).to_bitmask());
        }
        while doubtful != 0 {
            let lane = doubtful.trailing_zeros() as usize;
            out[lane] = self.settle(layer(lane), out[lane], retries);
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
