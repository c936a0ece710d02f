//! Integration over finite and infinite ranges, through kinks, jumps and integrable singularities.
//! The integral of a typed formula is proved, or it is not given.

pub mod breaks;
mod cell;
mod fault;
mod piece;
mod proof;
pub mod rectangle;
mod sampled;
#[cfg(test)]
mod tests;

pub use fault::Fault;

use super::extended::Extended;
use super::formula::{Formula, analysis::Expression};
use super::roots;
use piece::Piece;
use sampled::Effort;

type Integrand<'a> = &'a mut dyn FnMut(f64) -> f64;

/// The most error that is accepted in the whole, as a share of ∫|f|.
const ACCEPTED: f64 = 1e-5;
/// Points closer than this share of their size count as one.
const RESOLUTION: f64 = 1e-12;

/// The integral from `lower` up to `upper` of a function of known shape: see [`Integral::sampled`].
#[cfg(test)]
pub fn integrate(mut f: impl FnMut(f64) -> f64, lower: f64, upper: f64) -> Result<f64, Fault> {
    Integral::sampled(&mut f, lower, upper, &[]).map(|integral| integral.total())
}

/// An integral as a function of its upper limit. Either end may be infinite, and an empty range has no area.
#[derive(Clone, Debug)]
pub struct Integral {
    pieces: Vec<Piece>,
    /// The area before each piece, and then the total.
    before: Vec<f64>,
    /// ∫|f|.
    size: f64,
    error: f64,
    /// The finite edges of a proof's cells. Between two of them the function has no surprise that matters.
    edges: Vec<f64>,
    is_bounded: bool,
}

impl Integral {
    pub fn proved(f: &Expression, lower: f64, upper: f64) -> Result<Self, Fault> {
        Self::proved_within(0.0, f, lower, upper)
    }

    /// For an integrand that may be nothing but rounding, so that an error of `negligible` is enough.
    pub fn proved_within(negligible: f64, f: &Expression, lower: f64, upper: f64) -> Result<Self, Fault> {
        let (cells, size) =
            proof::cells(f, lower, upper, negligible).map_err(|fault| fault.rounded(f, lower, upper))?;
        let (mut pieces, mut left_out) = (Vec::new(), 0.0);
        for cell in &cells {
            match cell.piece(f, size * 1e-13)? {
                Some(piece) => pieces.push(piece),
                None => left_out += (cell.error + (cell.error * 2.0 + cell.size).min(size * 1e-13)).rounded(),
            }
        }
        let mut edges: Vec<f64> =
            cells.iter().flat_map(|cell| [cell.low, cell.high]).filter(|x| x.is_finite()).collect();
        edges.dedup();
        let mut integral = Self {
            edges,
            is_bounded: cells.iter().all(|cell| cell.range.is_bounded()),
            ..Self::of_pieces(pieces, 1e-13)
        };
        integral.error += left_out;
        match integral.pieces.iter().max_by(|a, b| a.error.total_cmp(&b.error)) {
            Some(worst) if !integral.size.is_finite() => Err(Fault::TooLarge(worst.place())),
            // Here it is rounding that spoils the values.
            Some(worst) if integral.error > 2.0 * (ACCEPTED * integral.size + negligible) => {
                Err(Fault::Unsettled(worst.place()))
            }
            _ => Ok(integral),
        }
    }

    /// About ∫|f|, even where an `f64` cannot hold it.
    pub fn size_of(f: &Expression, lower: f64, upper: f64) -> Result<Extended, Fault> {
        proof::cells(f, lower, upper, 0.0).map(|(_, size)| size)
    }

    /// For an integral that draws depend on.
    pub fn for_drawing(formula: &Formula, lower: f64, upper: f64) -> Result<Self, Fault> {
        let proved = Self::proved(&formula.expression(), lower, upper)?;
        Ok(proved.confirming(Self::sampled(
            &mut |x| formula.at(&[x]),
            lower,
            upper,
            &formula.landmarks(lower, upper),
        )))
    }

    /// Links replay by the digits of a `sampled` integral, so those are kept wherever this proof confirms them.
    pub fn confirming(self, sampled: Result<Self, Fault>) -> Self {
        let Ok(sampled) = sampled else { return self };
        let gap_at = |x: f64| (sampled.up_to(x) - self.up_to(x)).abs();
        let gap = self.places(2).chain([f64::INFINITY]).map(gap_at).fold(0.0, f64::max);
        match gap <= 1e-8 * self.size + 2.0 * self.error {
            true => Self { pieces: sampled.pieces, before: sampled.before, error: self.error + gap, ..self },
            false => self,
        }
    }

    /// From values alone. `landmarks` are the points, in order, where `f` jumps, peaks or blows up. It is not
    /// evaluated at them, nor at the ends.
    pub fn sampled(f: Integrand, lower: f64, upper: f64, landmarks: &[f64]) -> Result<Self, Fault> {
        Self::with(sampled::FULL, f, lower, upper, landmarks)
    }

    /// The same to about eight digits, from far fewer values: for integrals within integrals.
    pub fn rough(f: Integrand, lower: f64, upper: f64, landmarks: &[f64]) -> Result<Self, Fault> {
        Self::with(sampled::ROUGH, f, lower, upper, landmarks)
    }

    fn with(effort: Effort, f: Integrand, lower: f64, upper: f64, landmarks: &[f64]) -> Result<Self, Fault> {
        Ok(Self::of_pieces(sampled::pieces(effort, f, lower, upper, landmarks)?, effort.sought))
    }

    /// A total below the share `rounding` of ∫|f| is what is left when areas cancel, and reads better as 0.
    fn of_pieces(pieces: Vec<Piece>, rounding: f64) -> Self {
        let (mut before, mut size, mut error) = (vec![0.0], 0.0, 0.0);
        for (index, piece) in pieces.iter().enumerate() {
            before.push(before[index] + piece.area);
            (size, error) = (size + piece.size, error + piece.error);
        }
        if before[pieces.len()].abs() < rounding * size {
            before[pieces.len()] = 0.0;
        }
        Self { pieces, before, size, error, edges: Vec::new(), is_bounded: false }
    }

    pub fn total(&self) -> f64 {
        self.before[self.pieces.len()]
    }

    /// The total, or 0 if that is within its error.
    pub fn value(&self) -> f64 {
        if self.total().abs() <= self.error { 0.0 } else { self.total() }
    }

    /// A bound, if the integral was proved.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// Whether the integrand was proved to have no pole.
    pub fn is_bounded(&self) -> bool {
        self.is_bounded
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

    /// Points in order, `per_cell` for each cell of a proof. With eight, they show every feature of the integrand.
    pub fn places(&self, per_cell: u32) -> impl Iterator<Item = f64> {
        let cell = move |ends: &[f64]| {
            let (low, high) = (ends[0], ends[1]);
            (0..per_cell).map(move |i| low + (high - low) / f64::from(per_cell) * f64::from(i))
        };
        self.edges.windows(2).flat_map(cell).chain(self.edges.last().copied())
    }

    /// The place and height of the highest point of `f`, which has no features but those of the proved integrand.
    pub fn summit(&self, f: Integrand) -> (f64, f64) {
        roots::maximum_among(f, &self.places(8).collect::<Vec<_>>())
    }
}

fn distinct(low: f64, high: f64) -> bool {
    high - low > RESOLUTION * low.abs().min(high.abs())
}
