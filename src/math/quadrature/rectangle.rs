//! An integral over a rectangle, with a bound on its error. The worst box is halved until the bounds are small.

use std::collections::BinaryHeap;

use super::cell::least_over_discs;
use crate::math::extended::Extended;
use crate::math::formula::analysis::{Expression, Range};

/// The error sought, as a share of ∫|f|. Along a curved edge, ten times less costs three times the work.
const SOUGHT: f64 = 2e-5;
/// With more error than this, the bounds are of no use.
const ACCEPTED: f64 = 2e-4;
/// A box around a pole is left out once it is this share of the rectangle.
const SMALLEST: f64 = 1e-14;
/// In boxes, times the parts of the formula.
const MOST_WORK: usize = 1_000_000;

/// The four-point Gauss-Legendre rule on (−1, 1), with weights that sum to 1.
const GAUSS: [(f64, f64); 4] = [
    (-0.861_136_311_594_052_6, 0.173_927_422_568_726_92),
    (-0.339_981_043_584_856_26, 0.326_072_577_431_273_05),
    (0.339_981_043_584_856_26, 0.326_072_577_431_273_05),
    (0.861_136_311_594_052_6, 0.173_927_422_568_726_92),
];

/// The ends of x and of y.
pub type Sides = [(f64, f64); 2];

/// A number that is within `error` of `value`.
#[derive(Clone, Copy, Debug)]
struct Enclosure {
    value: f64,
    error: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    whole: Enclosure,
    /// Nothing is left out, and the error is as small as was sought.
    is_tight: bool,
}

impl Bounds {
    /// The integral: `candidate` if it is within the bounds, and otherwise their middle, if they are tight.
    pub fn settle(self, candidate: Option<f64>) -> Option<f64> {
        let Enclosure { value, error } = self.whole;
        let confirmed = candidate.filter(|candidate| (candidate - value).abs() <= error + 1e-6 * value.abs());
        confirmed.or(self.is_tight.then_some(value))
    }
}

/// None if the bounds stay too wide.
pub fn bounds(f: &Expression, rectangle: Sides) -> Option<Bounds> {
    let area = |sides: Sides| (sides[0].1 - sides[0].0) * (sides[1].1 - sides[1].0);
    // Each box has its sides, the side to halve next, and its part of the integral. The bits of a positive number
    // are in the order of its size, so they serve as the heap's key.
    let (mut boxes, mut worst_first) = (Vec::<(Sides, usize, Enclosure)>::new(), BinaryHeap::new());
    let (mut pending, mut has_pole) = (vec![(rectangle, 0)], false);
    loop {
        for (sides, next) in pending.drain(..) {
            let mean = mean_over(f, sides);
            let error = (area(sides) * mean.error).abs().min(f64::INFINITY);
            if error.is_infinite() && area(sides) < SMALLEST * area(rectangle) {
                has_pole = true;
            } else {
                worst_first.push((error.to_bits(), boxes.len()));
            }
            boxes.push((sides, next, Enclosure { value: area(sides) * mean.value, error }));
        }
        let sum = |term: fn(Enclosure) -> f64| {
            worst_first.iter().map(|&(_, index)| term(boxes[index].2)).sum::<f64>()
        };
        let (error, size) = (sum(|part| part.error), sum(|part| part.value.abs()));
        if error <= SOUGHT * size || boxes.len() * f.cost() > MOST_WORK {
            let whole = Enclosure { value: sum(|part| part.value), error: error + 1e-12 * size };
            let bounds = Bounds { whole, is_tight: !has_pole && error <= SOUGHT * size };
            return (error <= ACCEPTED * size && size.is_finite()).then_some(bounds);
        }
        for _ in 0..=worst_first.len() / 16 {
            let (sides, next, _) = boxes[worst_first.pop()?.1];
            let side = side_across_a_break(f, sides).unwrap_or(next);
            let (low, high) = sides[side];
            let middle = Some(low.midpoint(high)).filter(|&middle| low < middle && middle < high)?;
            for half in [(low, middle), (middle, high)] {
                pending.push(([0, 1].map(|i| if i == side { half } else { sides[i] }), 1 - side));
            }
        }
    }
}

/// The side to halve, if `f` has a break along one of the box's two middle lines and not along the other.
fn side_across_a_break(f: &Expression, sides: Sides) -> Option<usize> {
    let [x, y] = sides.map(|(low, high)| (low.midpoint(high), low.midpoint(high)));
    let is_smooth = [[sides[0], y], [x, sides[1]]].map(|line| f.range(&line).is_smooth);
    (is_smooth[0] != is_smooth[1]).then_some(usize::from(is_smooth[0]))
}

/// The mean of `f` over a box, by the best of the rules that apply.
fn mean_over(f: &Expression, sides: Sides) -> Enclosure {
    let range = f.range(&sides);
    let level = between(range.low.rounded(), range.high.rounded());
    let finer = match range {
        _ if range.is_point() => None,
        Range { is_smooth: true, .. } => Some(by_gauss(f, sides)),
        _ => across_a_jump(f, sides),
    };
    finer.filter(|finer| finer.error < level.error).unwrap_or(level)
}

fn between(low: f64, high: f64) -> Enclosure {
    match (high - low).is_finite() {
        true => Enclosure { value: low.midpoint(high), error: (high - low) / 2.0 },
        false => Enclosure { value: 0.0, error: f64::INFINITY },
    }
}

/// The value at (u, v), where the box is the square from −1 to 1.
fn at(f: &Expression, sides: Sides, place: [f64; 2]) -> f64 {
    f.at(&[0, 1].map(|i| sides[i].0.midpoint(sides[i].1) + place[i] * (sides[i].1 - sides[i].0) / 2.0))
}

/// The most that the terms of `f`'s Taylor series from `degree` on add up to in the box, by Cauchy's estimate, with
/// those after that degree counted `extra` more times.
fn remainder(f: &Expression, sides: Sides, degree: i32, extra: f64) -> f64 {
    let within = |ratio: f64| {
        let reach: Extended =
            f.reach(&sides.map(|(low, high)| (low.midpoint(high), ratio * (high - low) / 2.0)));
        reach * ((1.0 + extra / ratio) / (ratio.powi(degree) * (1.0 - 1.0 / ratio)))
    };
    least_over_discs(&within).rounded()
}

/// The rule is exact to degree 7, and both it and the true mean are off by at most the remainder.
fn by_gauss(f: &Expression, sides: Sides) -> Enclosure {
    let row = |(v, weight): (f64, f64)| {
        weight * GAUSS.iter().map(|&(u, weight)| weight * at(f, sides, [u, v])).sum::<f64>()
    };
    Enclosure { value: GAUSS.map(row).iter().sum(), error: 2.0 * remainder(f, sides, 8, 0.0) }
}

/// An edge that crosses the box lies between two parallel lines, which bound the share of the box on each side.
fn across_a_jump(f: &Expression, sides: Sides) -> Option<Enclosure> {
    let jump = f.jump_within(&sides)?;
    let gap = |place| at(&jump.gap, sides, place);
    let slopes =
        [gap([1.0, 0.0]) - gap([-1.0, 0.0]), gap([0.0, 1.0]) - gap([0.0, -1.0])].map(|rise| rise.abs() / 2.0);
    // The curvature, and the error of each central difference.
    let margin = remainder(&jump.gap, sides, 2, 2.0);
    let shares = [-margin, margin].map(|shift| share_below(shift - gap([0.0; 2]), slopes));
    let [below, above] = [jump.below, jump.above].map(|side| side.range(&sides));
    let mixed =
        |share: f64, below: Extended, above: Extended| (below * share + above * (1.0 - share)).rounded();
    let [a, b] = shares.map(|share| mixed(share, below.low, above.low));
    let [c, d] = shares.map(|share| mixed(share, below.high, above.high));
    (a + b + c + d).is_finite().then(|| between(a.min(b), c.max(d)))
}

/// P(a U + b V < level), for U and V uniform from −1 to 1. Their sum has a trapezoid for its density.
fn share_below(level: f64, [a, b]: [f64; 2]) -> f64 {
    let (wide, narrow, distance) = (a.max(b), a.min(b), level.abs());
    let tail = match distance {
        _ if distance >= wide + narrow => 0.0,
        _ if distance > wide - narrow => (wide + narrow - distance).powi(2) / (8.0 * wide * narrow),
        _ => 0.5 - distance / (2.0 * wide),
    };
    if level < 0.0 { tail } else { 1.0 - tail }
}
