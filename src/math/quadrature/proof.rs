//! Cuts a range into cells until the bounds on their errors add up to almost nothing. No pulse or peak can hide,
//! because a bound holds for the whole of its cell (Petras, "Self-validating integration and approximation of
//! piecewise analytic functions", 2002).

use std::collections::BinaryHeap;

use super::breaks::{middle, narrowed};
use super::cell::Cell;
use super::{ACCEPTED, Fault};
use crate::math::extended::{Extended, power_of_two};
use crate::math::formula::analysis::Expression;

/// The cells reach out to about 10¹⁰⁰, and in to its inverse.
const FARTHEST: f64 = power_of_two(332);
/// They come within this share of a pole's distance from zero.
const NEAREST: f64 = power_of_two(-40);

/// The error sought, as a share of ∫|f|, until so much work is done. Work is counted in parts of the formula
/// evaluated, and not in time, so that every machine gives the same answer.
const STAGES: [(f64, usize); 3] = [(1e-12, 500_000), (1e-9, 2_500_000), (0.9 * ACCEPTED, 12_000_000)];

pub struct Proof<'a> {
    f: &'a Expression,
    lower: f64,
    upper: f64,
    /// Those that a split can improve, the worst first.
    open: BinaryHeap<Cell>,
    closed: Vec<Cell>,
    work: usize,
}

/// The cells in order, and about ∫|f|. An error below `negligible` is accepted whatever that is.
pub fn cells(
    f: &Expression,
    lower: f64,
    upper: f64,
    negligible: f64,
) -> Result<(Vec<Cell>, Extended), Fault> {
    let scale = lower.abs().max(upper.abs()).min(1.0);
    let attempt =
        |innermost: f64| Proof::new(f, lower, upper, innermost.max(f64::MIN_POSITIVE))?.refine(negligible);
    attempt(scale / FARTHEST).or_else(|fault| match fault {
        Fault::Divergent(0.0) => Err(fault),
        // In x/(eˣ − 1), x is lost to rounding long before it underflows.
        _ if fault.place().abs() < scale * NEAREST => {
            attempt(scale * NEAREST).map_err(|second| match second {
                Fault::Divergent(_) => second,
                _ => fault,
            })
        }
        _ => Err(fault),
    })
}

impl<'a> Proof<'a> {
    fn new(f: &'a Expression, lower: f64, upper: f64, innermost: f64) -> Result<Self, Fault> {
        let mut proof = Self { f, lower, upper, open: BinaryHeap::new(), closed: Vec::new(), work: 0 };
        for sign in [-1.0, 1.0] {
            // On this side of zero, the distances from it.
            let (mut near, mut far) =
                if sign > 0.0 { (lower.max(0.0), upper) } else { ((-upper).max(0.0), -lower) };
            let ordered = |a: f64, b: f64| if sign > 0.0 { (a, b) } else { (-b, -a) };
            if near >= far {
                continue;
            }
            if near == 0.0 {
                near = innermost.min(far);
                let (low, high) = ordered(0.0, near);
                let cell = Cell::new(f, low, high).ok().filter(|cell| cell.error.is_finite());
                proof.closed.push(cell.map_or_else(|| Cell::trend(f, sign * near, 0.0), Ok)?);
            }
            if far.is_infinite() {
                far = (near / NEAREST).clamp(FARTHEST, f64::MAX / 2.0).max(near);
                proof.closed.push(Cell::trend(f, sign * far, sign * f64::INFINITY)?);
            }
            let (low, high) = ordered(near, far);
            proof.add(low, high)?;
        }
        // A typed π/2 is not quite the pole of tan x, but stands for it.
        for end in [lower, upper].into_iter().filter(|end| end.is_normal()) {
            let around = f.range(&[(end.next_down().next_down(), end.next_up().next_up())]);
            if !around.is_undefined() && !around.is_bounded() {
                proof.close_around_pole(end)?;
            }
        }
        Ok(proof)
    }

    fn add(&mut self, low: f64, high: f64) -> Result<(), Fault> {
        if low < high {
            self.open.push(Cell::new(self.f, low, high)?);
            self.work += 5 * self.f.cost() + 80;
        }
        Ok(())
    }

    fn refine(mut self, negligible: f64) -> Result<(Vec<Cell>, Extended), Fault> {
        let error_of = |cells: &[Cell]| cells.iter().map(|cell| cell.error).sum::<Extended>();
        loop {
            let size: Extended = self.open.iter().chain(&self.closed).map(|cell| cell.size).sum();
            let (curable, incurable) = (error_of(self.open.as_slice()), error_of(&self.closed));
            let stage = STAGES.iter().find(|(_, work)| self.work < *work);
            let is_done = stage
                .is_none_or(|&(sought, _)| curable <= (size * sought + negligible).max(incurable / 100.0));
            // Such as `x = 1`, which is zero but for lone points.
            if curable.is_zero()
                && self.open.iter().all(|cell| cell.size.is_zero())
                && self.closed.iter().all(|cell| (cell.error + cell.size).is_zero() || cell.is_lone_jump())
            {
                self.closed.retain(|cell| cell.error.is_zero());
                return Ok((self.in_order(), Extended::ZERO));
            }
            let is_hopeless = incurable > (size + curable) * ACCEPTED + negligible;
            if is_done || is_hopeless {
                let worst = |cells: &[Cell]| cells.iter().max().map_or(self.lower, Cell::place);
                match size * ACCEPTED + negligible {
                    accepted if incurable > accepted => return Err(Fault::Unsettled(worst(&self.closed))),
                    accepted if curable + incurable > accepted => {
                        return Err(Fault::Unproved(worst(self.open.as_slice())));
                    }
                    _ => {}
                }
                return Ok((self.in_order(), size));
            }
            // The totals are summed afresh, since errors differ too much in size to be subtracted.
            for _ in 0..=self.open.len() / 16 {
                if let Some(worst) = self.open.pop() {
                    self.split(worst)?;
                }
            }
        }
    }

    fn in_order(self) -> Vec<Cell> {
        let mut cells = [self.open.into_vec(), self.closed].concat();
        cells.sort_unstable_by(|a, b| a.low.total_cmp(&b.low));
        cells
    }

    fn split(&mut self, cell: Cell) -> Result<(), Fault> {
        if middle(cell.low, cell.high).is_none() {
            if cell.error.is_finite() {
                self.closed.push(cell);
                return Ok(());
            }
            self.open.push(cell);
            return self.close_around_pole(self.pole_near(cell.low));
        }
        let (low, high) = match cell.range.is_smooth {
            true => (cell.low, cell.high),
            false => narrowed(self.f, (cell.low, cell.high), &mut self.work),
        };
        let edges = [cell.low, low, middle(low, high).unwrap_or(low), high, cell.high];
        edges.windows(2).try_for_each(|ends| self.add(ends[0], ends[1]))
    }

    /// The number at which the function is largest or undefined, among the nearest few.
    fn pole_near(&self, x: f64) -> f64 {
        let height = |x: f64| self.f.extended_at(&[x]).abs();
        let neighbours =
            (0..8).flat_map(|steps| [x.to_bits().saturating_sub(steps), x.to_bits() + steps + 1]);
        let inside = neighbours.map(f64::from_bits).filter(|x| (self.lower..=self.upper).contains(x));
        inside.fold(x, |top, x| {
            if height(top).is_finite() && height(x).min(Extended::INFINITY) > height(top) { x } else { top }
        })
    }

    /// Replaces what lies nearest to a pole by the trend on each side.
    fn close_around_pole(&mut self, pole: f64) -> Result<(), Fault> {
        let reach = NEAREST * pole.abs().log2().ceil().exp2();
        let (from, to) = ((pole - reach).max(self.lower), (pole + reach).min(self.upper));
        let is_hit = |cell: &Cell| cell.low < to && from < cell.high;
        let hit: Vec<Cell> = self.open.iter().chain(&self.closed).copied().filter(is_hit).collect();
        self.work += 20 * self.f.cost() + self.open.len() + self.closed.len();
        self.open.retain(|cell| !is_hit(cell));
        self.closed.retain(|cell| !is_hit(cell));
        for cell in hit {
            if !(cell.low.is_finite() && cell.high.is_finite() && reach > 0.0) {
                return Err(Fault::Unsettled(pole));
            }
            self.add(cell.low, from)?;
            self.add(to, cell.high)?;
        }
        for edge in [from, to].into_iter().filter(|&edge| edge != pole) {
            self.closed.push(Cell::trend(self.f, edge, pole)?);
        }
        Ok(())
    }
}
