//! `Envelope::throw` for many darts at once, which is what makes a typed target fast.

use wide::{f64x2, i64x2};

use super::{Dart, Envelope};
use crate::math::lanes::{LANES, Lanes, PAIRS, each_pair, pair, set_pair};
use crate::random::{draws::Draws, stream::Stream};

const BLOCKS: usize = 8;
const VOLLEY: usize = BLOCKS * LANES;

/// The latest volley of darts, field by field. Aligned, so that no SIMD load straddles two cache lines.
#[repr(C, align(16))]
pub struct Darts {
    y: [Lanes; BLOCKS],
    u: [Lanes; BLOCKS],
    envelope: [Lanes; BLOCKS],
    target: [Lanes; BLOCKS],
    accepted: Accepted,
}

/// The accepted darts of a volley, in order.
pub struct Accepted {
    count: usize,
    places: [usize; VOLLEY],
    samples: [f64; VOLLEY],
}

impl Default for Darts {
    fn default() -> Self {
        let zeros = [[0.0; LANES]; BLOCKS];
        let accepted = Accepted { count: 0, places: [0; VOLLEY], samples: [0.0; VOLLEY] };
        Self { y: zeros, u: zeros, envelope: zeros, target: zeros, accepted }
    }
}

impl Darts {
    pub const AT_ONCE: usize = VOLLEY;

    /// Draws each dart's Y and U, and finds the heights a g(Y) and f(Y).
    #[inline(never)]
    pub fn throw(&mut self, envelope: &Envelope, draws: &mut dyn Draws) {
        for block in 0..BLOCKS {
            envelope.proposal.draw(draws, &mut self.y[block]);
            draws.uniforms(&mut self.u[block]);
            envelope.proposal.scaled_densities(&self.y[block], envelope.a, &mut self.envelope[block]);
        }
        envelope.target.formula().over(&[self.y.as_flattened()], self.target.as_flattened_mut());
        let [lower, upper, normaliser] =
            [envelope.range.0, envelope.range.1, 1.0 / envelope.target.mass()].map(f64x2::splat);
        for (y, target) in self.y.iter().zip(&mut self.target) {
            each_pair(|i| {
                let (y, height) = (pair(y, i), pair(target, i));
                let counts = y.simd_ge(lower) & y.simd_le(upper) & height.simd_gt(f64x2::ZERO);
                set_pair(target, i, normaliser * (height & counts));
            });
        }
    }

    /// Accepts those of the first `count` darts that pass `test`.
    #[inline]
    pub fn accept_if(&mut self, count: usize, test: impl Fn(Dart) -> bool) {
        let mut accepted = 0;
        for block in 0..count.min(VOLLEY).div_ceil(LANES) {
            // A branch on each test would be mispredicted at random. In this form the tests compile to SIMD, and
            // their results are gathered as bits.
            let passes: [i64; LANES] =
                std::array::from_fn(|lane| -i64::from(test(self.get(block * LANES + lane))));
            let bits =
                |i: usize| u64::from(i64x2::from_array([passes[2 * i], passes[2 * i + 1]]).to_bitmask());
            let mut mask = (0..PAIRS).fold(0, |mask, i| mask | bits(i) << (2 * i));
            mask &= u64::MAX >> (LANES - (count - block * LANES).min(LANES));
            while mask != 0 {
                let place = (block * LANES + mask.trailing_zeros() as usize) % VOLLEY;
                self.accepted.places[accepted % VOLLEY] = place;
                self.accepted.samples[accepted % VOLLEY] = self.get(place).y;
                (accepted, mask) = (accepted + 1, mask & (mask - 1));
            }
        }
        self.accepted.count = accepted;
    }

    /// Negates each accepted sample with probability ½. Every dart has a coin, so the coins do not depend on `a`.
    pub fn toss_for_signs(&mut self, coins: &mut Stream) {
        let tosses = [(); VOLLEY / 64].map(|()| coins.bits());
        let Accepted { count, places, samples } = &mut self.accepted;
        for (sample, place) in samples.iter_mut().zip(&places[..*count]) {
            *sample *= [1.0, -1.0][(tosses[place / 64] >> (place % 64)) as usize & 1];
        }
    }

    #[inline]
    pub fn get(&self, place: usize) -> Dart {
        let at = |column: &[Lanes; BLOCKS]| column.as_flattened()[place];
        Dart { y: at(&self.y), u: at(&self.u), envelope: at(&self.envelope), target: at(&self.target) }
    }

    pub fn accepted(&self) -> &Accepted {
        &self.accepted
    }
}

impl Accepted {
    pub fn places(&self) -> &[usize] {
        &self.places[..self.count]
    }

    pub fn samples(&self) -> &[f64] {
        &self.samples[..self.count]
    }

    /// None if the dart at `place` was rejected.
    pub fn sample_of(&self, place: usize) -> Option<f64> {
        self.places().binary_search(&place).ok().map(|index| self.samples[index])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::formula::Formula;
    use crate::random::{block_stream::BlockStream, envelope::Proposal};
    use crate::testing::assert_close;

    #[test]
    fn a_volley_is_the_same_darts_thrown_one_by_one() {
        for proposal in [
            Proposal::Uniform { lower: 0.0, upper: 1.0 },
            Proposal::Exponential { start: 0.0, scale: 0.6 },
            Proposal::Normal { centre: 0.6, scale: 0.4 },
            Proposal::Cauchy { centre: 0.5, scale: 0.3 },
        ] {
            let target = Formula::parse("x^3 (1-x)^2", &["x"]).unwrap();
            let envelope = Envelope::new(target, (0.0, 1.0), proposal, 4.0).unwrap();
            let (mut draws, mut darts) = (BlockStream::new(&mut Stream::new(1, 0)), Darts::default());
            let (mut again, mut uniforms, mut plain) = (draws.clone(), [[0.0; LANES]; 2], Vec::new());
            for _ in 0..BLOCKS {
                uniforms.iter_mut().for_each(|row| again.uniforms(row));
                plain.extend((0..LANES).map(|lane| envelope.throw(uniforms[0][lane], uniforms[1][lane])));
            }
            darts.throw(&envelope, &mut draws);
            darts.accept_if(500, |dart| dart.height() < dart.target);
            for (place, expected) in plain.into_iter().enumerate() {
                let numbers = |dart: Dart| [dart.y, dart.u, dart.envelope, dart.target];
                for (found, expected) in numbers(darts.get(place)).into_iter().zip(numbers(expected)) {
                    assert_close(found, expected, 1e-12);
                }
                let is_accepted = place < 500 && expected.u <= expected.target / expected.envelope;
                assert_eq!(darts.accepted().sample_of(place), is_accepted.then_some(darts.get(place).y));
            }
        }
    }
}
