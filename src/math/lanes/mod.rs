//! Arithmetic on a block of paths at once.
//!
//! The functions use only operations that IEEE 754 defines exactly, two lanes at a time, so they give the
//! same digits natively and as WebAssembly SIMD. Each is tested against its scalar counterpart.

mod elementary;
mod gaussian;
pub mod single;
#[cfg(test)]
mod tests;

pub use elementary::{exp, follow_exp, ln, sin_cos_turns, sum_exp};
pub use gaussian::{normal_cdf_into, normal_quantile};
use wide::{bytemuck, f64x2};

/// How many paths are simulated side by side.
pub const LANES: usize = 64;

/// One value for each path of a block.
pub type Lanes = [f64; LANES];

pub const ZEROS: Lanes = [0.0; LANES];

/// How many SIMD registers a block fills.
pub const PAIRS: usize = LANES / 2;

/// Adding this to a number below 2^51 rounds it, and leaves the whole number in the sum's lowest bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// Lanes `2 * index` and `2 * index + 1`.
#[inline(always)]
pub fn pair(lanes: &Lanes, index: usize) -> f64x2 {
    f64x2::from_array([lanes[2 * index], lanes[2 * index + 1]])
}

#[inline(always)]
pub fn set_pair(lanes: &mut Lanes, index: usize, value: f64x2) {
    [lanes[2 * index], lanes[2 * index + 1]] = value.to_array();
}

/// `of(a, b)` for each path.
#[inline(always)]
pub fn combine(a: &Lanes, b: &Lanes, of: impl Fn(f64, f64) -> f64) -> Lanes {
    std::array::from_fn(|lane| of(a[lane], b[lane]))
}

#[inline(always)]
pub fn add_to(sums: &mut Lanes, terms: &Lanes) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}

/// One path's value in each row.
pub fn column(rows: &[Lanes], lane: usize) -> Vec<f64> {
    rows.iter().map(|row| row[lane]).collect()
}

/// Constants for a hot loop. V8 builds a SIMD constant anew on every turn, unless it is hidden like this.
#[inline(always)]
pub fn constants<const N: usize>(values: &'static [f64; N]) -> [f64x2; N] {
    std::hint::black_box(values).map(f64x2::splat)
}

/// Calls `each` with the index of every pair, four to a turn: a short body would be mostly loop.
#[inline(always)]
pub fn each_pair(mut each: impl FnMut(usize)) {
    for four in 0..PAIRS / 4 {
        for i in 4 * four..4 * four + 4 {
            each(i);
        }
    }
}

/// Horner's rule, with the highest power's coefficient first.
#[inline(always)]
fn polynomial<const N: usize>(x: f64x2, coefficients: [f64; N]) -> f64x2 {
    let mut sum = f64x2::splat(coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum * x + coefficient;
    }
    sum
}

/// Applies `fast` to every lane, then redoes with `rare` the few that are not `ordinary`.
#[inline(always)]
fn map(
    x: &Lanes,
    fast: impl Fn(f64x2) -> f64x2,
    ordinary: impl Fn(f64x2) -> f64x2,
    rare: fn(f64) -> f64,
) -> Lanes {
    let mut all_ordinary = !f64x2::ZERO;
    for i in 0..PAIRS {
        all_ordinary &= ordinary(pair(x, i));
    }
    if all_ordinary.all() {
        return from_pairs(|i| fast(pair(x, i)));
    }
    let one = |x: f64x2| if ordinary(x).all() { fast(x).as_array()[0] } else { rare(x.as_array()[0]) };
    std::array::from_fn(|lane| one(f64x2::splat(x[lane])))
}

/// Builds a block without first clearing it, which in WebAssembly is a call to the host.
#[inline(always)]
fn from_pairs(pair: impl FnMut(usize) -> f64x2) -> Lanes {
    bytemuck::cast(std::array::from_fn::<_, PAIRS, _>(pair))
}
