//! Adaptive integration over finite and infinite ranges, through kinks, jumps and integrable singularities.
//!
//! The range is cut at zero and at the given landmarks. Pieces shrink geometrically towards each cut and grow
//! towards infinity, so no scale is overlooked; then the least accurate are halved until all are good.

mod approach;
mod piece;
#[cfg(test)]
mod tests;

use super::formula::Formula;
use super::number::brief;
use piece::Piece;

type Integrand<'a> = &'a mut dyn FnMut(f64) -> f64;

#[derive(Clone, Copy)]
struct Effort {
    /// The error sought in each piece, as a share of ∫|f|.
    sought: f64,
    /// How many times wider each graded piece is than the next.
    grading: f64,
}

const FULL: Effort = Effort { sought: 1e-13, grading: 2.0 };
const ROUGH: Effort = Effort { sought: 1e-8, grading: 16.0 };

/// The most error that is accepted in the whole, as a share of ∫|f|.
const ACCEPTED: f64 = 1e-5;
const MOST_SPLITS: usize = 2000;
/// Points closer than this share of their size count as one.
const RESOLUTION: f64 = 1e-12;

/// Why there is no integral, and where.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Undefined(f64),
    TooLarge(f64),
    Divergent(f64),
    Unsettled(f64),
}

impl Fault {
    /// A sentence about `subject`, such as "The density", a function of `variable`.
    pub fn describe(self, subject: &str, variable: &str) -> String {
        let (Self::Undefined(x) | Self::TooLarge(x) | Self::Divergent(x) | Self::Unsettled(x)) = self;
        let (what, preposition) = match self {
            Self::Undefined(_) => ("is undefined", "at"),
            Self::TooLarge(_) => ("is infinite, or too large to compute,", "at"),
            Self::Divergent(_) => ("is not integrable: its integral diverges", "near"),
            Self::Unsettled(_) => ("may not be integrable: its integral does not settle", "near"),
        };
        let (preposition, sign) = if x.is_finite() { (preposition, '=') } else { ("as", '→') };
        format!("{subject} {what} {preposition} {variable} {sign} {}.", brief(x))
    }

    fn of_value(x: f64, value: f64) -> Self {
        if value.is_nan() { Self::Undefined(x) } else { Self::TooLarge(x) }
    }
}

/// The integral from `lower` up to `upper`, either of which may be infinite. A peak that is narrow for
/// its distance from zero and from the ends needs a landmark: see [`Integral::new`].
#[cfg(test)]
pub fn integrate(mut f: impl FnMut(f64) -> f64, lower: f64, upper: f64) -> Result<f64, Fault> {
    Integral::new(&mut f, lower, upper, &[]).map(|integral| integral.total())
}

/// An integral as a function of its upper limit.
#[derive(Clone, Debug)]
pub struct Integral {
    pieces: Vec<Piece>,
    /// The area before each piece, and then the total.
    before: Vec<f64>,
}

impl Integral {
    /// Of a formula in one variable, which knows its own landmarks.
    pub fn of(formula: &Formula, lower: f64, upper: f64) -> Result<Self, Fault> {
        Self::new(&mut |x| formula.at(&[x]), lower, upper, &formula.landmarks(lower, upper))
    }

    /// `landmarks` are points, in order, where `f` may jump, peak or blow up. It is not evaluated at
    /// them, nor at the ends. An empty range has no area.
    pub fn new(f: Integrand, lower: f64, upper: f64, landmarks: &[f64]) -> Result<Self, Fault> {
        Self::with(FULL, f, lower, upper, landmarks)
    }

    /// To about eight digits, from far fewer values: for integrals within integrals.
    pub fn rough(f: Integrand, lower: f64, upper: f64, landmarks: &[f64]) -> Result<Self, Fault> {
        Self::with(ROUGH, f, lower, upper, landmarks)
    }

    fn with(effort: Effort, f: Integrand, lower: f64, upper: f64, landmarks: &[f64]) -> Result<Self, Fault> {
        let mut pieces = Vec::new();
        if lower < upper {
            for ends in cuts(lower, upper, landmarks).windows(2) {
                approach::cover(effort, f, ends[0], ends[1], &mut pieces)?;
            }
        }
        let (pieces, size) = refine(effort, f, pieces)?;
        let mut before = vec![0.0];
        for (index, piece) in pieces.iter().enumerate() {
            before.push(before[index] + piece.area);
        }
        // What is left when areas cancel is rounding, and reads better as the 0 that it stands for.
        if before[pieces.len()].abs() < effort.sought * size {
            before[pieces.len()] = 0.0;
        }
        Ok(Self { pieces, before })
    }

    pub fn total(&self) -> f64 {
        self.before[self.pieces.len()]
    }

    pub fn up_to(&self, x: f64) -> f64 {
        let index = self.pieces.partition_point(|piece| piece.high <= x);
        let within = self.pieces.get(index).filter(|piece| piece.low < x);
        self.before[index] + within.map_or(0.0, |piece| piece.up_to(x))
    }

    /// The least x at which the integral of a function that is nowhere negative reaches `area`.
    pub fn reaching(&self, area: f64) -> f64 {
        let index = self.before[1..].partition_point(|&sum| sum < area.min(self.total()));
        self.pieces.get(index).map_or(f64::NAN, |piece| piece.reaching(area - self.before[index]))
    }
}

fn distinct(low: f64, high: f64) -> bool {
    high - low > RESOLUTION * low.abs().min(high.abs())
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

/// The pieces once they are accurate, and ∫|f|.
fn refine(effort: Effort, f: Integrand, mut pieces: Vec<Piece>) -> Result<(Vec<Piece>, f64), Fault> {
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
        _ => Ok((pieces, size)),
    }
}
