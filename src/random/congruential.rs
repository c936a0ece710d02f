//! The linear congruential generator x ← (a x + c) mod m: its jumps, its period, and its lattice.

/// Its period is found by factoring, which takes time as the root of the modulus.
pub const MAX_MODULUS: f64 = (1u64 << 48) as f64;

#[derive(Clone, Copy, Debug)]
pub struct Congruential {
    pub multiplier: u64,
    pub increment: u64,
    pub modulus: u64,
}

impl Congruential {
    #[inline]
    pub fn next(self, x: u64) -> u64 {
        let Self { multiplier: a, increment: c, modulus: m } = self;
        if m.is_power_of_two() {
            a.wrapping_mul(x).wrapping_add(c) & (m - 1)
        } else if m <= 1 << 32 {
            (a * x + c) % m
        } else {
            ((u128::from(a) * u128::from(x) + u128::from(c)) % u128::from(m)) as u64
        }
    }

    /// The state `steps` after x. Two steps of a congruential generator are one step of another, so it doubles up.
    pub fn jump(mut self, mut x: u64, mut steps: u128) -> u64 {
        while steps > 0 {
            if steps % 2 == 1 {
                x = self.next(x);
            }
            let multiplier = Self { increment: 0, ..self }.next(self.multiplier);
            self = Self { multiplier, increment: self.next(self.increment), ..self };
            steps /= 2;
        }
        x
    }

    /// The length of the cycle that `start` falls into.
    pub fn period(self, start: u64) -> u64 {
        // The cycle is reached within log₂ m steps, and its length divides m Π(p - 1) over the primes p of m.
        let on_cycle = self.jump(start, 64);
        let (mut period, mut primes) = (u128::from(self.modulus), Vec::new());
        for prime in prime_factors(self.modulus) {
            period *= u128::from(prime - 1);
            primes.extend(prime_factors(prime - 1).into_iter().chain([prime]).map(u128::from));
        }
        for prime in primes {
            while period.is_multiple_of(prime) && self.jump(on_cycle, period / prime) == on_cycle {
                period /= prime;
            }
        }
        period as u64
    }

    /// The spectral test: the shortest whole h with h₁ + h₂a + h₃a² ≡ 0 (mod m). Successive triples lie on
    /// parallel planes with normal h, 1/|h| apart, and no other family of planes leaves wider gaps.
    pub fn plane_normal(self) -> [f64; 3] {
        let (a, m) = (i128::from(self.multiplier), i128::from(self.modulus));
        let dot = |u: [i128; 3], v: [i128; 3]| u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
        let less = |u: [i128; 3], times: i128, v: [i128; 3]| [0, 1, 2].map(|i| u[i] - times * v[i]);
        let reduced = |u, v| less(u, (2 * dot(u, v) + dot(v, v)).div_euclid(2 * dot(v, v)), v);
        // In three dimensions, a basis that none of these moves shortens holds the shortest vector (Minkowski).
        let mut basis = [[m, 0, 0], [-a, 1, 0], [-(a * a % m), 0, 1]];
        let mut unchanged = 0;
        while unchanged < 3 {
            let [u, v, w] = basis;
            let moves =
                [u, reduced(u, v), reduced(u, w), reduced(u, less(v, 1, w)), reduced(u, less(v, -1, w))];
            let best = moves.into_iter().min_by_key(|&h| dot(h, h)).unwrap_or(u);
            unchanged = if best == u { unchanged + 1 } else { 0 };
            basis = [v, w, best];
        }
        basis.into_iter().min_by_key(|&h| dot(h, h)).unwrap_or_default().map(|entry| entry as f64)
    }
}

/// The output after three successive ones, knowing only the modulus. Each difference is a times the one
/// before, and Euclid's algorithm finds an a that does that.
pub fn predict(modulus: u64, outputs: [u64; 3]) -> u64 {
    let (m, [first, second, third]) = (i128::from(modulus), outputs.map(i128::from));
    // Both pairs keep: remainder ≡ factor × (second - first).
    let (mut old, mut new) = ((m, 0), ((second - first).rem_euclid(m), 1));
    while new.0 != 0 {
        let times = old.0 / new.0;
        (old, new) = (new, (old.0 - times * new.0, old.1 - times * new.1));
    }
    let multiplier = (old.1 * ((third - second) / old.0)).rem_euclid(m);
    (third + multiplier * (third - second)).rem_euclid(m) as u64
}

/// Each prime once.
fn prime_factors(mut n: u64) -> Vec<u64> {
    let (mut primes, mut trial) = (Vec::new(), 2);
    while trial * trial <= n {
        if n.is_multiple_of(trial) {
            primes.push(trial);
            while n.is_multiple_of(trial) {
                n /= trial;
            }
        }
        trial += 1 + trial % 2;
    }
    primes.extend((n > 1).then_some(n));
    primes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::stream::Stream;

    const RANDU: Congruential = Congruential { multiplier: 65_539, increment: 0, modulus: 1 << 31 };
    const MINIMAL: Congruential = Congruential { multiplier: 16_807, increment: 0, modulus: (1 << 31) - 1 };

    fn random(stream: &mut Stream, most: u64) -> (Congruential, u64) {
        let modulus = 2 + stream.bits() % (most - 1);
        let [multiplier, increment, start] = [(); 3].map(|()| stream.bits() % modulus);
        (Congruential { multiplier, increment, modulus }, start)
    }

    #[test]
    fn the_classic_generators_have_their_known_figures() {
        // The C++ standard requires this 10,000th output of minstd_rand0.
        assert_eq!(MINIMAL.jump(1, 10_000), 1_043_618_065);
        assert_eq!((MINIMAL.period(1), RANDU.period(1), RANDU.period(42)), ((1 << 31) - 2, 1 << 29, 1 << 28));
        assert_eq!(RANDU.plane_normal().map(f64::abs), [9.0, 6.0, 1.0]);
    }

    #[test]
    fn period_and_planes_agree_with_brute_force() {
        let mut stream = Stream::new(1, 0);
        for _ in 0..300 {
            let (generator, start) = random(&mut stream, 500);
            let on_cycle = (0..500).fold(start, |x, _| generator.next(x));
            let later = std::iter::successors(Some(on_cycle), |&x| Some(generator.next(x))).skip(1);
            assert_eq!(generator.period(start), 1 + later.take_while(|&x| x != on_cycle).count() as u64);

            let (a, m) = (generator.multiplier as i64, generator.modulus as i64);
            let all = (0..21i64.pow(3)).map(|i| [i % 21 - 10, i / 21 % 21 - 10, i / 441 - 10]);
            let normals = all.filter(|h| *h != [0; 3] && (h[0] + h[1] * a + h[2] * a * a) % m == 0);
            let shortest = normals.map(|h| h.iter().map(|entry| entry * entry).sum::<i64>()).min().unwrap();
            assert_eq!(
                generator.plane_normal().iter().map(|entry| entry * entry).sum::<f64>(),
                shortest as f64
            );
        }
    }

    #[test]
    fn any_generator_is_predicted_and_jumps_as_it_steps() {
        let mut stream = Stream::new(2, 0);
        for most in [4, 100, 1 << 32, 1 << 48].repeat(100) {
            let (generator, start) = random(&mut stream, most);
            let outputs = [0, 1, 2].map(|steps| generator.jump(start, steps));
            assert_eq!(predict(generator.modulus, outputs), generator.next(outputs[2]));
            assert_eq!(generator.jump(start, 37), (0..37).fold(start, |x, _| generator.next(x)));
            // Hermite's bound on the shortest vector of any lattice in three dimensions.
            let length = generator.plane_normal().iter().map(|entry| entry * entry).sum::<f64>().sqrt();
            assert!(length <= 1.1225 * (generator.modulus as f64).cbrt());
        }
    }
}
