//! Adaptive integration from a function's values alone. It can miss what lies between them, so it is trusted only
//! for a function of known shape. For a typed formula, a proof must confirm it.
//!
//! The range is cut at zero and at the given landmarks. Pieces shrink geometrically towards each cut and grow
//! towards infinity, so no scale is overlooked; then the least accurate are halved until all are good.

use super::piece::{LEAST_POWER, Piece};
use super::{ACCEPTED, Fault, Integrand, RESOLUTION, distinct};

#[derive(Clone, Copy)]
pub struct Effort {
    /// The error sought in each piece, as a share of ∫|f|.
    pub sought: f64,
    /// How many times wider each graded piece is than the next.
    grading: f64,
}

pub const FULL: Effort = Effort { sought: 1e-13, grading: 2.0 };
pub const ROUGH: Effort = Effort { sought: 1e-8, grading: 16.0 };

const MOST_SPLITS: usize = 2000;
/// How far the grading goes towards infinity, and its inverse towards zero.
const FARTHEST: f64 = 1e30;

#[derive(Clone, Copy)]
struct Probe {
    x: f64,
    value: f64,
    /// From the anchor.
    distance: f64,
}

impl Probe {
    /// About the area between this probe and the next.
    fn weight(self) -> f64 {
        self.value.abs() * self.distance
    }
}

pub fn pieces(
    effort: Effort,
    f: Integrand,
    lower: f64,
    upper: f64,
    landmarks: &[f64],
) -> Result<Vec<Piece>, Fault> {
    let mut pieces = Vec::new();
    if lower < upper {
        for ends in cuts(lower, upper, landmarks).windows(2) {
            cover(effort, f, ends[0], ends[1], &mut pieces)?;
        }
    }
    refine(effort, f, pieces)
}

fn cuts(lower: f64, upper: f64, landmarks: &[f64]) -> Vec<f64> {
    let (negative, others) = landmarks.split_at(landmarks.partition_point(|&x| x < 0.0));
    let mut cuts = vec![lower];
    for &x in negative.iter().chain(&[0.0]).chain(others) {
        if distinct(cuts[cuts.len() - 1], x) && distinct(x, upper) {
            cuts.push(x);
        }
    }
    cuts.push(upper);
    cuts
}

fn refine(effort: Effort, f: Integrand, mut pieces: Vec<Piece>) -> Result<Vec<Piece>, Fault> {
    let size = |pieces: &[Piece]| pieces.iter().map(|piece| piece.size).sum::<f64>();
    let most = pieces.len() + MOST_SPLITS;
    loop {
        let sought = effort.sought * size(&pieces);
        let worst = pieces.iter().map(Piece::curable_error).fold(0.0, f64::max);
        if worst <= sought || pieces.len() >= most || !sought.is_finite() {
            break;
        }
        let threshold = sought.max(worst.min(f64::MAX) / 1000.0);
        for piece in std::mem::take(&mut pieces) {
            if piece.curable_error() > threshold {
                let middle = piece.low.midpoint(piece.high);
                pieces.extend([Piece::fit(f, piece.low, middle)?, Piece::fit(f, middle, piece.high)?]);
            } else {
                pieces.push(piece);
            }
        }
    }
    let (size, error) = (size(&pieces), pieces.iter().map(|piece| piece.error).sum::<f64>());
    match pieces.iter().max_by(|a, b| a.error.total_cmp(&b.error)) {
        Some(worst) if !(size + error).is_finite() => Err(Fault::TooLarge(worst.place())),
        Some(worst) if error > ACCEPTED * size => Err(Fault::Unsettled(worst.place())),
        _ => Ok(pieces),
    }
}

/// Adds pieces from `low` to `high`, of which at most one is infinite.
fn cover(effort: Effort, f: Integrand, low: f64, high: f64, pieces: &mut Vec<Piece>) -> Result<(), Fault> {
    if !distinct(low, high) {
        pieces.push(Piece::fit(f, low, high)?);
        return Ok(());
    }
    let step = |x: f64| (x.abs() * 1e-6).max(1.0);
    let (middle, anchors) = match (low.is_finite(), high.is_finite()) {
        (true, true) => (low.midpoint(high), [low, high]),
        (true, false) => (low + step(low), [low; 2]),
        (false, _) => (high - step(high), [high; 2]),
    };
    pieces.extend(approach(effort, f, middle, low, anchors[0])?.into_iter().rev());
    pieces.extend(approach(effort, f, middle, high, anchors[1])?);
    Ok(())
}

/// Pieces from `start` to `limit`. Their distance from `anchor` shrinks if that is the limit, or else grows.
fn approach(effort: Effort, f: Integrand, start: f64, limit: f64, anchor: f64) -> Result<Vec<Piece>, Fault> {
    let probes = probe(effort, f, start, limit, anchor)?;
    let (last, least_weight) = (probes[probes.len() - 1], effort.sought / 10.0 * heaviest(&probes));
    let is_level =
        |probe: &Probe| limit.is_finite() && (probe.value - last.value).abs() <= last.value.abs() / 4.0;
    // Once the function is level, or too small to matter, one piece does for the rest.
    let level_from = probes.iter().rposition(|probe| !is_level(probe)).map_or(0, |index| index + 1);
    let small_from =
        probes.iter().rposition(|probe| probe.weight() > least_weight).map_or(0, |index| index + 1);
    let graded = level_from.min(small_from).min(probes.len() - 1);

    let mut edges: Vec<f64> = probes[..=graded].iter().map(|probe| probe.x).collect();
    if limit.is_finite() && graded + 1 < probes.len() {
        edges.push(last.x);
    }
    let mut pieces = Vec::new();
    for ends in edges.windows(2) {
        pieces.push(Piece::fit(f, ends[0].min(ends[1]), ends[0].max(ends[1]))?);
    }
    if last.weight() > least_weight {
        pieces.push(remainder(&probes, limit, anchor)?);
    }
    Ok(pieces)
}

fn heaviest(probes: &[Probe]) -> f64 {
    probes.iter().map(|probe| probe.weight()).fold(0.0, f64::max)
}

/// At least one probe, all with finite values.
fn probe(effort: Effort, f: Integrand, start: f64, limit: f64, anchor: f64) -> Result<Vec<Probe>, Fault> {
    let span = (start - anchor).abs();
    let nearest =
        (anchor.abs() * RESOLUTION).max(span.min(1.0) / FARTHEST).min(span / effort.grading.powi(4));
    let (mut probes, mut x, mut offset) = (Vec::<Probe>::new(), start, start - anchor);
    loop {
        let value = f(x);
        if !value.is_finite() {
            // Far out in a tail, e^x/(1 + e^x)² is ∞/∞, but by then it no longer matters.
            let faded = |last: &Probe| last.weight() <= 10.0 * effort.sought * heaviest(&probes);
            return match probes.last() {
                Some(last) if faded(last) && (limit.is_infinite() || last.distance < 1e-9 * span) => {
                    Ok(probes)
                }
                Some(_) if value.is_infinite() && (limit.is_infinite() || probes.len() > 4) => {
                    Err(Fault::Divergent(limit))
                }
                _ => Err(Fault::of_value(x, value)),
            };
        }
        probes.push(Probe { x, value, distance: (x - anchor).abs() });
        offset *= if limit.is_finite() { 1.0 / effort.grading } else { effort.grading };
        x = anchor + offset;
        if offset.abs() <= nearest || offset.abs() > span * FARTHEST || !x.is_finite() {
            return Ok(probes);
        }
    }
}

/// What lies beyond the last probe, supposing that the function goes on as a power of the distance.
fn remainder(probes: &[Probe], limit: f64, anchor: f64) -> Result<Piece, Fault> {
    let &[.., a, b, last] = probes else { return Err(Fault::Unsettled(limit)) };
    let decay = |a: Probe, b: Probe| (a.weight() / b.weight()).ln() / (a.distance / b.distance).ln().abs();
    let (power, drift) = (decay(b, last), (decay(b, last) - decay(a, b)).abs());
    if power > LEAST_POWER && drift < power {
        // A power that still drifts, as that of 1/(x ln x) does, will go on drifting for many more steps.
        let area = last.value * last.distance / power;
        Ok(Piece::end(last.x, limit, anchor, power, area, 30.0 * area.abs() * drift / power))
    } else if drift < LEAST_POWER || last.weight() >= heaviest(probes) {
        Err(Fault::Divergent(limit))
    } else {
        Ok(Piece::end(last.x, limit, anchor, 1.0, 0.0, a.weight() + b.weight() + last.weight()))
    }
}
