//! The standard normal law over lanes. `math::normal` is the scalar version.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use wide::f64x2;

use super::{LANES, Lanes, PAIRS, ROUNDER, elementary::ln_pair, map, pair, polynomial, set_pair};
use crate::math::normal;

/// The normal CDF of every lane, with an absolute error below 1e-10 and a relative one below 1e-6.
pub fn normal_cdf(x: &Lanes) -> Lanes {
    let table = CdfTable::get();
    map(x, |x| table.at(x), |x| x.abs().simd_lt(f64x2::splat(CdfTable::REACH)), normal::cdf)
}

const CELLS: usize = 1024;

/// The normal CDF as a cubic Taylor polynomial around the middle of each of many narrow cells.
pub struct CdfTable(Box<[[f64x2; 2]; CELLS]>);

impl CdfTable {
    const CELLS_PER_UNIT: f64 = 64.0;
    const MIDDLE: f64 = (CELLS / 2) as f64;
    /// Just under eight deviations, beyond which the CDF is within 1e-15 of 0 or 1.
    const REACH: f64 = (Self::MIDDLE - 1.0) / Self::CELLS_PER_UNIT;

    pub fn get() -> &'static Self {
        static TABLE: OnceLock<CdfTable> = OnceLock::new();
        TABLE.get_or_init(|| {
            let mut cells = Box::new([[f64x2::ZERO; 2]; CELLS]);
            let width = 1.0 / Self::CELLS_PER_UNIT;
            for (index, cell) in cells.iter_mut().enumerate() {
                let x = (index as f64 - Self::MIDDLE) * width;
                let slope = libm::exp(-x * x / 2.0) / TAU.sqrt() * width;
                let (second, third) = (-x * width / 2.0, (x * x - 1.0) * width * width / 6.0);
                *cell = [f64x2::new([normal::cdf(x), slope]), f64x2::new([second, third]) * slope];
            }
            Self(cells)
        })
    }

    /// The CDF with an absolute error below 1e-10, for use inside a kernel's own loop.
    #[inline(always)]
    pub fn at(&self, x: f64x2) -> f64x2 {
        let position =
            x.fast_max(f64x2::splat(-Self::REACH)).fast_min(f64x2::splat(Self::REACH)) * Self::CELLS_PER_UNIT;
        let rounded = position + (ROUNDER + Self::MIDDLE);
        let offset = position - (rounded - (ROUNDER + Self::MIDDLE));
        let [first, second] = rounded.to_bits().to_array();
        let (first, second) = (&self.0[first as usize % CELLS], &self.0[second as usize % CELLS]);
        let [c0, c1] = f64x2::transpose([first[0], second[0]]);
        let [c2, c3] = f64x2::transpose([first[1], second[1]]);
        ((c3 * offset + c2) * offset + c1) * offset + c0
    }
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
        let p = f64x2::new([p[lanes[0]], p[lanes[1]]]);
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
