//! Independent draws, a block at a time. `Stream` is the scalar version.

#[cfg(test)]
mod tests;
mod ziggurat;

use wide::{f64x2, u64x2};

use super::{draws::Draws, stream::Stream};
use crate::math::lanes::{Lanes, PAIRS, constants, pair, set_pair};
use ziggurat::{GROUP, Ziggurat};

/// The plain source of draws: every value independent of every other.
#[derive(Clone, Debug)]
pub struct BlockStream {
    generators: Generators,
    /// The bits behind the latest normals.
    bits: [u64x2; PAIRS],
    /// For the few normals that need more than one draw.
    retries: Stream,
    extra: Stream,
}

impl BlockStream {
    pub fn new(stream: &mut Stream) -> Self {
        let (mut seeds, extra) = (stream.fork(), stream.fork());
        let state = std::array::from_fn(|_| u64x2::from_array([seeds.bits(), seeds.bits()]));
        Self { generators: Generators(state), bits: [u64x2::ZERO; PAIRS], retries: seeds, extra }
    }

    /// Works on a copy of the generators, which can then stay in registers.
    #[inline(always)]
    fn generate(&mut self, mut take: impl FnMut(&mut Self, usize, u64x2)) {
        let mut generators = self.generators;
        for group in 0..PAIRS / GROUP {
            for i in GROUP * group..GROUP * (group + 1) {
                take(self, i, generators.bits());
            }
        }
        self.generators = generators;
    }

    /// Sets each pair of `out` to `place(its index, two normals)`.
    #[inline(always)]
    fn place_normals(&mut self, out: &mut Lanes, place: impl Fn(usize, f64x2) -> f64x2) {
        self.generate(|source, i, bits| source.bits[i] = bits);
        Ziggurat::get().fill(out, &self.bits, &mut self.retries, place);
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
        self.generate(|_, i, bits| set_pair(out, i, (f64x2::from_bits(bits >> 12) | one) - offset));
    }

    fn extra(&mut self) -> &mut Stream {
        &mut self.extra
    }
}

/// Two Xoshiro256+ generators side by side, for the even and the odd lanes. It is the member of the family
/// meant for floating point: cheaper than Xoshiro256++, but weak in its lowest bits, so four go unused.
#[derive(Clone, Copy, Debug)]
struct Generators([u64x2; 4]);

impl Generators {
    #[inline(always)]
    fn bits(&mut self) -> u64x2 {
        let [a, b, c, d] = self.0;
        let (ac, bd) = (a ^ c, b ^ d);
        self.0 = [a ^ bd, b ^ ac, ac ^ b << 17, bd << 45 | bd >> 19];
        a + d
    }
}
