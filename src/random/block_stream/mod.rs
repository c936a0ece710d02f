//! Independent draws, a block at a time. `Stream` is the scalar version.

#[cfg(test)]
mod tests;
mod ziggurat;

use wide::{f64x2, u64x2};

use super::{draws::Draws, stream::Stream};
use crate::math::lanes::{LANES, Lanes, PAIRS, set_pair};
use ziggurat::Ziggurat;

/// The plain source of draws: every value independent of every other.
#[derive(Clone, Debug)]
pub struct BlockStream {
    /// Two Xoshiro256++ generators side by side, for the even and the odd lanes.
    state: [u64x2; 4],
    /// For the few normals that need more than one draw.
    retries: Stream,
    extra: Stream,
}

impl BlockStream {
    pub fn new(stream: &mut Stream) -> Self {
        let (mut seeds, extra) = (stream.fork(), stream.fork());
        let state = std::array::from_fn(|_| u64x2::new([seeds.bits(), seeds.bits()]));
        Self { state, retries: seeds, extra }
    }

    /// Hands `take` each pair's index and its random bits.
    #[inline(always)]
    fn for_each_pair(&mut self, mut take: impl FnMut(usize, u64x2)) {
        let rotate = |bits: u64x2, left: u32| bits << left | bits >> (64 - left);
        let [mut a, mut b, mut c, mut d] = self.state;
        for i in 0..PAIRS {
            take(i, rotate(a + d, 23) + a);
            let shifted = b << 17;
            c ^= a;
            d ^= b;
            b ^= c;
            a ^= d;
            c ^= shifted;
            d = rotate(d, 45);
        }
        self.state = [a, b, c, d];
    }
}

impl Draws for BlockStream {
    fn normals(&mut self, out: &mut Lanes) {
        let mut bits = [0; LANES];
        self.for_each_pair(|i, pair| [bits[2 * i], bits[2 * i + 1]] = pair.to_array());
        Ziggurat::get().fill(&bits, &mut self.retries, out);
    }

    fn uniforms(&mut self, out: &mut Lanes) {
        self.for_each_pair(|i, bits| set_pair(out, i, one_to_two(bits) - (1.0 - f64::EPSILON / 2.0)));
    }

    fn extra(&mut self) -> &mut Stream {
        &mut self.extra
    }
}

/// The top 52 bits as a number in [1, 2).
#[inline(always)]
fn one_to_two(bits: u64x2) -> f64x2 {
    f64x2::from_bits(bits >> 12 | u64x2::splat(1f64.to_bits()))
}
