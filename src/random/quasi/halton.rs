//! Halton's sequence: the digits of 1, 2, 3, ... mirrored about the point, in one prime base for each dimension.

use super::MAX_DIMENSIONS;

/// The base of each dimension.
pub static PRIMES: [u16; MAX_DIMENSIONS] = {
    let mut primes = [0; MAX_DIMENSIONS];
    let (mut found, mut candidate) = (0, 2);
    while found < MAX_DIMENSIONS {
        let mut tried = 0;
        while tried < found && candidate % primes[tried] != 0 {
            tried += 1;
        }
        if tried == found {
            primes[found] = candidate;
            found += 1;
        }
        candidate += 1;
    }
    primes
};

/// Point 0 mirrors the number 1. Unlike Sobol's, this sequence is as even from any start.
pub fn coordinate(point: u32, dimension: usize) -> f64 {
    let base = u32::from(PRIMES[dimension]);
    let (mut rest, mut mirrored, mut scale) = (point + 1, 0.0, 1.0);
    while rest > 0 {
        mirrored = mirrored * f64::from(base) + f64::from(rest % base);
        scale *= f64::from(base);
        rest /= base;
    }
    mirrored / scale
}
