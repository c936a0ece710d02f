//! A stretch of an integral, with a bound on the error of the best way to integrate it.

use std::cmp::Ordering;

use super::piece::{DEGREE, LEAST_POWER, Piece};
use super::{Fault, distinct};
use crate::math::extended::Extended;
use crate::math::formula::analysis::{Expression, Range};

#[derive(Clone, Copy)]
pub struct Cell {
    pub low: f64,
    pub high: f64,
    /// About the area under |f|.
    pub size: Extended,
    pub error: Extended,
    pub range: Range,
    rule: Rule,
}

#[derive(Clone, Copy)]
enum Rule {
    /// The middle of the range stands for the function.
    Level,
    /// The polynomial through Chebyshev points.
    Polynomial,
    /// From `edge` to a singular `limit`, the function goes on as a power of the distance from `anchor`.
    Trend { edge: f64, limit: f64, anchor: f64, power: f64, area: Extended },
}

/// The least `error` over discs whose radii are these multiples of a cell's half-width. A larger disc gives
/// faster convergence, until it meets a singularity or the function grows too much.
pub fn least_over_discs(error: &dyn Fn(f64) -> Extended) -> Extended {
    let usual = error(4.0);
    let descend = |ratios: &[f64]| {
        let mut least = usual;
        for &ratio in ratios {
            match error(ratio) {
                found if found < least => least = found,
                _ if least.is_finite() => break,
                _ => {}
            }
        }
        least
    };
    match usual.is_finite().then(|| descend(&[8.0, 32.0, 256.0, 4096.0, 1e6])) {
        Some(least) if least < usual => least,
        _ => descend(&[2.5, 1.6]),
    }
}

impl Cell {
    pub fn new(f: &Expression, low: f64, high: f64) -> Result<Self, Fault> {
        let (range, middle) = (f.range(&[(low, high)]), low.midpoint(high));
        let mut cell =
            Self { low, high, size: Extended::ZERO, error: Extended::ZERO, range, rule: Rule::Level };
        if range.is_undefined() {
            // Rounding may take the last few numbers of a range out of the formula's domain.
            return if distinct(low, high) { Err(Fault::Undefined(middle)) } else { Ok(cell) };
        }
        let (width, value) = (Extended::from(high) - low, f.extended_at(&[middle]));
        if range.is_point() && !range.is_bounded() && distinct(low, high) {
            return Err(Fault::of_value(middle, value.rounded()));
        }
        cell.size = if value.is_finite() { width * value.abs() } else { Extended::ZERO };
        // Bounds may hold where a part is undefined. Such a cell is split until that part stands alone.
        let is_seen_defined = range.is_total || [low, middle, high].iter().all(|&x| !f.at(&[x]).is_nan());
        let is_bounded = range.is_bounded() && (is_seen_defined || !distinct(low, high));
        cell.error = if is_bounded { width * (range.high - range.low) / 2.0 } else { Extended::INFINITY };
        if range.is_smooth && !range.is_point() {
            // Trefethen, "Approximation Theory and Approximation Practice", theorem 8.2: a function that is at most M on
            // the Bernstein ellipse ρ is within 4 M ρ⁻ⁿ / (ρ − 1) of its interpolant. The disc holds the ellipse.
            let error = least_over_discs(&|ratio| {
                let rho = ratio + (ratio * ratio - 1.0).sqrt();
                let reach = f.reach(&[(middle, ratio * (high - middle).max(middle - low))]);
                width * reach * (4.0 / rho.powi(DEGREE as i32) / (rho - 1.0))
            });
            if error < cell.error {
                (cell.error, cell.rule) = (error, Rule::Polynomial);
            }
        }
        Ok(cell)
    }

    /// The last stretch before a pole or an infinite end, where floating-point numbers run out. This is the one
    /// place where a trend is followed and not proved.
    pub fn trend(f: &Expression, edge: f64, limit: f64) -> Result<Self, Fault> {
        let (anchor, step) = if limit.is_finite() { (limit, 16.0) } else { (0.0, 1.0 / 16.0) };
        // A range in place of a value gives the envelope of a function that oscillates.
        let offsets = [1.0, step, step * step].map(|factor| (edge - anchor) * factor);
        let ranges = offsets.map(|offset| f.range(&[(anchor + offset, anchor + offset)]));
        // The area near each probe, and the powers of the distance at which that shrinks.
        let weights = |height: fn(Range) -> Extended| [0, 1, 2].map(|i| height(ranges[i]) * offsets[i].abs());
        let decays = |weights: [Extended; 3]| [0, 1].map(|i| (weights[i + 1] / weights[i]).ln() / 16f64.ln());
        let (most, least) = (weights(Range::magnitude), weights(Range::least_magnitude));
        let (range, last, [power, earlier_power]) = (ranges[0], most[0], decays(most));
        let distance = (edge - anchor).abs();
        let (area, error) = if range.is_undefined() {
            return Err(Fault::Undefined(edge));
        } else if !last.is_finite() && limit.is_finite() {
            return Err(Fault::TooLarge(edge));
        } else if !least[0].is_finite() || decays(least).iter().all(|&power| power < 1e-6) {
            return Err(Fault::Divergent(limit));
        } else if power > LEAST_POWER && (power + earlier_power).is_finite() {
            // A power that still drifts, as that of 1/(x ln² x) does, has 1/power e-folds in which to go on.
            let drift = (power - earlier_power).abs() / 16f64.ln();
            let area = (range.low + range.high) * (distance / 2.0 / power);
            (area, (range.high - range.low) * (distance / power) + last * (3.0 * drift / power.powi(3)))
        } else {
            (Extended::ZERO, last * 1000.0)
        };
        let rule = Rule::Trend { edge, limit, anchor, power, area };
        Ok(Self { low: edge.min(limit), high: edge.max(limit), size: area.abs(), error, range, rule })
    }

    /// For a cell that cannot be split.
    pub fn is_lone_jump(&self) -> bool {
        self.range.is_bounded() && !self.range.is_smooth
    }

    /// Where to say that trouble lies.
    pub fn place(&self) -> f64 {
        if let Rule::Trend { limit, .. } = self.rule { limit } else { self.low.midpoint(self.high) }
    }

    /// None if it has no area, or one that may be 0 and is at most `negligible`: no draw should land there.
    pub fn piece(&self, f: &Expression, negligible: Extended) -> Result<Option<Piece>, Fault> {
        let (low, high, error) = (self.low, self.high, self.error.rounded());
        let piece = match self.rule {
            Rule::Polynomial => Piece::fit(&mut |x| f.at(&[x]), low, high)?.proved(error),
            Rule::Level => {
                let area = (self.range.low + self.range.high) * (Extended::from(high) - low) / 2.0;
                if self.range.is_undefined() || area.abs() <= negligible.min(self.error * 2.0) {
                    return Ok(None);
                }
                Piece::end(high, low, low, 1.0, area.rounded(), error)
            }
            Rule::Trend { area, .. } if area.abs() <= negligible => return Ok(None),
            Rule::Trend { edge, limit, anchor, power, area } => {
                Piece::end(edge, limit, anchor, power, area.rounded(), error)
            }
        };
        if piece.size.is_finite() { Ok(Some(piece)) } else { Err(Fault::TooLarge(self.place())) }
    }
}

/// By error, which is never NaN.
impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        self.error.partial_cmp(&other.error).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cell {}
