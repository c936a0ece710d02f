//! Marsaglia and Tsang's ziggurat over lanes. It is a rejection method, so the law is exact, tails included.
//!
//! Layers of equal area cover the bell. A draw picks a layer and a point across it, and the point stands
//! if the whole height of the layer is under the bell there, as it is in all but 1 of 230 draws.

use std::f64::consts::TAU;
use std::hint::black_box;
use std::sync::OnceLock;

use wide::{bytemuck, f64x2, u64x2};

use crate::math::lanes::{Lanes, PAIRS, constants, set_bits, set_pair};
use crate::math::normal;
use crate::random::stream::Stream;

pub const LAYERS: usize = 1024;

/// Where the tail starts: the one value for which the layers close exactly at the top of the bell.
pub const TAIL: f64 = 4.038_849_846_109_504;

/// So many pairs share one flag of doubt.
pub const GROUP: usize = 4;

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

    /// Makes a normal for each lane from its `bits`, of which the top 50 pick the point and the next ten the
    /// layer, and sets each pair of `out` to `place(its index, its normals)`.
    #[inline(always)]
    pub fn fill(
        &self,
        out: &mut Lanes,
        bits: &[u64x2; PAIRS],
        retries: &mut Stream,
        place: impl Fn(usize, f64x2) -> f64x2,
    ) {
        let (widths, [one, middle]) = (&*self.widths, constants(&[1.0, 1.125]));
        // Reading a word from memory is cheaper than taking it out of a register, which the compiler prefers.
        let words: &[[u64; 2]; PAIRS] = black_box(bytemuck::cast_ref(bits));
        let propose = |i: usize| {
            let [width, safe] = f64x2::transpose([widths[layer(words[i][0])], widths[layer(words[i][1])]]);
            // The bits make a number from 1 to 1.25.
            let x = ((f64x2::from_bits(bits[i] >> 14) | one) - middle) * width;
            (x, x.abs().simd_ge(safe))
        };
        let mut doubtful = 0;
        for group in 0..PAIRS / GROUP {
            let mut any_outside = f64x2::ZERO;
            for i in GROUP * group..GROUP * (group + 1) {
                let (x, outside) = propose(i);
                set_pair(out, i, place(i, x));
                any_outside |= outside;
            }
            doubtful |= u64::from(any_outside.to_bitmask() != 0) << group;
        }
        for group in set_bits(doubtful) {
            let first = GROUP * group % PAIRS;
            let outside = (0..GROUP).fold(0, |mask, i| mask | propose(first + i).1.to_bitmask() << (2 * i));
            for lane in set_bits(outside.into()) {
                let (i, side) = ((first + lane / 2) % PAIRS, lane % 2);
                let z = self.settle(layer(words[i][side]), propose(i).0.as_array()[side], retries);
                out[2 * i + side] = place(i, f64x2::splat(z)).as_array()[side];
            }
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
