//! Independent draws, a block at a time. `Stream` is the scalar version.

#[cfg(test)]
mod tests;
mod ziggurat;

use std::hint::black_box;

use wide::{bytemuck, f64x2, i32x4, u64x2};

use super::{draws::Draws, stream::Stream};
use crate::math::lanes::{LANES, Lanes, constants, each_pair, pair, set_pair};
use ziggurat::{LAYERS, Ziggurat, wait_for_rim};

/// The plain source of draws: every value independent of every other.
#[derive(Clone, Debug)]
pub struct BlockStream {
    generators: XoshiroPair,
    /// The bits that choose the latest normals' layers, 16 for each.
    layers: [u64x2; LANES / 8],
    /// For the few normals from the ziggurat's rim, and how many others come before the next.
    rim: Stream,
    until_rim: usize,
    extra: Stream,
}

impl BlockStream {
    pub fn new(stream: &mut Stream) -> Self {
        let (mut rim, extra) = (stream.fork(), stream.fork());
        let generators = XoshiroPair(std::array::from_fn(|_| u64x2::from_array([rim.bits(), rim.bits()])));
        Self { generators, layers: [u64x2::ZERO; LANES / 8], until_rim: wait_for_rim(&mut rim), rim, extra }
    }

    /// Sets each pair of `out` to `place(its index, two normals)`.
    #[inline(always)]
    fn place_normals(&mut self, out: &mut Lanes, place: impl Fn(usize, f64x2) -> f64x2) {
        // A copy of the generators can stay in registers.
        let (table, mut generators) = (Ziggurat::get(), self.generators);
        self.layers.iter_mut().for_each(|bits| *bits = generators.bits());
        // Reading a word from memory is cheaper than taking it out of a register, which the compiler prefers.
        let layers: &[[u64; 2]; LANES / 8] = black_box(bytemuck::cast_ref(&self.layers));
        let odd = *black_box(&i32x4::ONE);
        for (eight, layers) in layers.iter().enumerate() {
            for (four, layers) in layers.iter().enumerate() {
                let step = |lane: usize| table.steps[(layers >> (16 * lane)) as usize / 8 % LAYERS];
                let points = bytemuck::cast::<_, i32x4>(generators.bits()) | odd;
                for (two, points) in [points, points.shuffle_consts::<2, 3, 2, 3>()].into_iter().enumerate() {
                    let (lane, i) = (2 * two, 4 * eight + 2 * four + two);
                    let z =
                        f64x2::from_i32x4_lower2(points) * f64x2::from_array([step(lane), step(lane + 1)]);
                    set_pair(out, i, place(i, z));
                }
            }
        }
        self.generators = generators;

        while self.until_rim < LANES {
            let (lane, z) = (self.until_rim, table.rim(&mut self.rim));
            out[lane] = place(lane / 2, f64x2::splat(z)).as_array()[lane % 2];
            self.until_rim += 1 + wait_for_rim(&mut self.rim);
        }
        self.until_rim -= LANES;
    }
}

impl Draws for BlockStream {
    fn normals(&mut self, out: &mut Lanes) {
        self.place_normals(out, |_, z| z);
    }

    fn step(&mut self, now: &Lanes, (mean, deviation): (f64, f64), next: &mut Lanes) {
        self.place_normals(next, |i, z| pair(now, i) + mean + deviation * z);
    }

    fn uniforms(&mut self, out: &mut Lanes) {
        let [one, offset] = constants(&[1.0, 1.0 - f64::EPSILON / 2.0]);
        let mut generators = self.generators;
        each_pair(|i| set_pair(out, i, (f64x2::from_bits(generators.bits() >> 12) | one) - offset));
        self.generators = generators;
    }

    fn extra(&mut self) -> &mut Stream {
        &mut self.extra
    }
}

/// Two Xoshiro256+ generators side by side, for the even and the odd lanes. It is the member of the family
/// meant for floating point: cheaper than Xoshiro256++, but weak in its lowest three bits, which choose no layer.
#[derive(Clone, Copy, Debug)]
struct XoshiroPair([u64x2; 4]);

impl XoshiroPair {
    #[inline(always)]
    fn bits(&mut self) -> u64x2 {
        let [a, b, c, d] = self.0;
        let (ac, bd) = (a ^ c, b ^ d);
        self.0 = [a ^ bd, b ^ ac, ac ^ b << 17, bd << 45 | bd >> 19];
        a + d
    }
}
