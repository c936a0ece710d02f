//! Independent draws, a block at a time. `Stream` is the scalar version.

#[cfg(test)]
mod tests;
mod ziggurat;

use wide::{f64x2, u64x2};

use super::{draws::Draws, stream::Stream};
use crate::math::lanes::{Lanes, PAIRS, set_pair};
use ziggurat::Ziggurat;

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
}

// Both methods work on a copy of the generators, which can then stay in registers.
impl Draws for BlockStream {
    fn normals(&mut self, out: &mut Lanes) {
        let (ziggurat, mut generators) = (Ziggurat::get(), self.generators);
        let doubtful = ziggurat.propose(out, |i| {
            self.bits[i] = generators.bits();
            self.bits[i]
        });
        self.generators = generators;
        ziggurat.review(out, doubtful, &self.bits, &mut self.retries);
    }

    fn uniforms(&mut self, out: &mut Lanes) {
        let mut generators = self.generators;
        for i in 0..PAIRS {
            let one_to_two = f64x2::from_bits(generators.bits() >> 12) | f64x2::ONE;
            set_pair(out, i, one_to_two - (1.0 - f64::EPSILON / 2.0));
        }
        self.generators = generators;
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
