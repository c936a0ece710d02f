//! The standard normal law over lanes. `math::normal` is the scalar version.

use std::f64::consts::TAU;
use std::hint::black_box;
use std::sync::OnceLock;

use wide::{bytemuck, f64x2};

use super::{LANES, Lanes, PAIRS, ROUNDER, constants, elementary::ln_pair, pair, polynomial, set_pair};
use crate::math::normal;

/// Sets `out` to Φ(`slope` × (x - `pivot`)), with an absolute error below 1e-10 and, within
/// eight deviations, a relative one below 1e-6.
#[inline(never)]
pub fn normal_cdf_into(out: &mut Lanes, x: &Lanes, pivot: f64, slope: f64) {
    // A sum with this ends in the byte offset of its cell.
    const INDEXER: f64 = ROUNDER * CELL_WIDTH / CELL_BYTES as f64 - FIRST + CELL_WIDTH / 2.0;
    let (cells, [low, high, indexer]) = (cubics(), constants(&[-REACH, REACH, INDEXER]));
    // Two short loops overlap their turns better than one long one.
    let offsets: [f64x2; PAIRS] = std::array::from_fn(|i| {
        let x = ((pair(x, i) - pivot) * slope).fast_max(low).fast_min(high);
        set_pair(out, i, x);
        x + indexer
    });
    let offsets: &[[u64; 2]; PAIRS] = black_box(bytemuck::cast_ref(&offsets));
    for (four, offsets) in offsets.as_chunks::<4>().0.iter().enumerate() {
        for (i, &[even, odd]) in offsets.iter().enumerate() {
            let i = 4 * four + i;
            let x = pair(out, i);
            let cell = |bits: u64| &cells[bits as usize / CELL_BYTES % CELLS];
            let [c0, c1] = f64x2::transpose([cell(even)[0], cell(odd)[0]]);
            let [c2, c3] = f64x2::transpose([cell(even)[1], cell(odd)[1]]);
            set_pair(out, i, ((c3 * x + c2) * x + c1) * x + c0);
        }
    }
}

const CELLS: usize = 1024;
const CELL_WIDTH: f64 = 1.0 / 64.0;
const CELL_BYTES: usize = size_of::<[f64x2; 2]>();
/// The middle of the first cell.
const FIRST: f64 = -8.0;
/// Beyond this the CDF is within 1e-15 of 0 or 1.
const REACH: f64 = -FIRST - CELL_WIDTH;

/// The CDF's cubic Taylor polynomial about the middle of each of many narrow cells.
fn cubics() -> &'static [[f64x2; 2]; CELLS] {
    static TABLE: OnceLock<Box<[[f64x2; 2]; CELLS]>> = OnceLock::new();
    TABLE.get_or_init(|| {
        let mut cells = Box::new([[f64x2::ZERO; 2]; CELLS]);
        for (index, cell) in cells.iter_mut().enumerate() {
            let m = FIRST + index as f64 * CELL_WIDTH;
            let t1 = libm::exp(-m * m / 2.0) / TAU.sqrt();
            let (t0, t2, t3) = (normal::cdf(m), -t1 * m / 2.0, t1 * (m * m - 1.0) / 6.0);
            // From powers of x - m to powers of x.
            let (c0, c1) = (t0 - m * (t1 - m * (t2 - m * t3)), t1 - m * (2.0 * t2 - 3.0 * m * t3));
            *cell = [f64x2::from_array([c0, c1]), f64x2::from_array([t2 - 3.0 * m * t3, t3])];
        }
        cells
    })
}

/// The normal quantile of every lane, with a relative error below 1e-14; infinite at 0 and 1.
/// The rational functions are those of Wichura's algorithm AS 241.
pub fn normal_quantile(p: &Lanes) -> Lanes {
    let mut x = [0.0; LANES];
    for i in 0..PAIRS {
        let q = pair(p, i) - 0.5;
        let r = 0.180_625 - q * q;
        set_pair(&mut x, i, q * polynomial(r, CENTRE_ABOVE) / polynomial(r, CENTRE_BELOW));
    }

    // About one lane in seven lies in a tail. Listing them without a branch saves as many wrong guesses.
    let (mut tails, mut count) = ([0; LANES + 1], 0);
    for (lane, p) in p.iter().enumerate() {
        tails[count] = lane as u8;
        count += usize::from((p - 0.5).abs() > 0.425);
    }
    for listed in tails[..count].chunks(2) {
        let lanes = [usize::from(listed[0]), usize::from(listed[listed.len() - 1])];
        let p = f64x2::from_array([p[lanes[0]], p[lanes[1]]]);
        let smaller = p.fast_min(1.0 - p);
        let r = (-ln_pair(smaller)).sqrt() - 1.6;
        let size = polynomial(r, TAIL_ABOVE) / polynomial(r, TAIL_BELOW);
        for (side, lane) in lanes.into_iter().enumerate() {
            let smaller = smaller.as_array()[side];
            let size = if smaller > FAR_TAIL { size.as_array()[side] } else { far_tail(smaller) };
            x[lane] = size.copysign(p.as_array()[side] - 0.5);
        }
    }
    x
}

/// About e^-25, where the rational function for the tail stops.
const FAR_TAIL: f64 = 1.4e-11;

#[cold]
fn far_tail(p: f64) -> f64 {
    if p < 0.0 { f64::NAN } else { normal::quantile(p) }
}

const CENTRE_ABOVE: [f64; 8] = [
    2509.0809287301227,
    33430.57558358813,
    67265.7709270087,
    45921.95393154987,
    13731.69376550946,
    1971.5909503065513,
    133.14166789178438,
    3.3871328727963665,
];
const CENTRE_BELOW: [f64; 8] = [
    5226.495278852854,
    28729.085735721943,
    39307.89580009271,
    21213.794301586597,
    5394.196021424751,
    687.1870074920579,
    42.31333070160091,
    1.0,
];
const TAIL_ABOVE: [f64; 8] = [
    0.0007745450142783414,
    0.022723844989269184,
    0.2417807251774506,
    1.2704582524523684,
    3.6478483247632045,
    5.769497221460691,
    4.630337846156546,
    1.4234371107496835,
];
const TAIL_BELOW: [f64; 8] = [
    1.0507500716444169e-09,
    0.0005475938084995345,
    0.015198666563616457,
    0.14810397642748008,
    0.6897673349851,
    1.6763848301838038,
    2.053191626637759,
    1.0,
];
