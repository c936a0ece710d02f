//! A typed distribution function, which may jump and may be flat.

use super::{SLACK, check_range};
use crate::math::formula::{Formula, analysis::Expression};
use crate::math::number::brief;
use crate::math::quadrature::Integral;
use crate::math::roots;

/// Less probability than this is lost to the rounding of 1 − F.
const TAIL: f64 = 1e-14;

/// The formula on its range, 0 below it and 1 above. A value above 0 at the lower end is an atom there.
#[derive(Clone, Debug)]
pub struct TypedCdf {
    formula: Formula,
    /// Points (x, F(x)) in order, the last of which has F = 1. They bracket any quantile.
    table: Vec<(f64, f64)>,
}

impl TypedCdf {
    pub fn new(formula: Formula, lower: f64, upper: f64) -> Result<Self, String> {
        check_range(lower, upper)?;
        let mut cdf =
            Self { table: tabulate(&formula, lower, upper, &survey(&formula, lower, upper))?, formula };
        // Look again where the probability turned out to be, since the first survey may be coarse there.
        let (mut points, low, high) = (cdf.points(), cdf.quantile(0.001), cdf.quantile(0.999));
        roots::survey(low, high, 1024).into_iter().for_each(|x| roots::insert(&mut points, x));
        cdf.table = tabulate(&cdf.formula, lower, upper, &points)?;
        // A narrow bump may still lie between those points, but not between the places of a proved integral.
        let (low, high) = (cdf.quantile(TAIL), cdf.quantile(1.0 - TAIL));
        let (from, to) =
            (if lower.is_finite() { lower } else { low }, if upper.is_finite() { upper } else { high });
        if let Ok(integral) = Integral::proved(&cdf.formula.expression(), from, to) {
            points.extend(integral.places(8));
            points.sort_unstable_by(f64::total_cmp);
            tabulate(&cdf.formula, lower, upper, &points)?;
        }
        Ok(cdf)
    }

    fn points(&self) -> Vec<f64> {
        self.table.iter().map(|&(x, _)| x).collect()
    }

    pub fn cdf(&self, x: f64) -> f64 {
        let known = self.table.partition_point(|&(point, _)| point <= x);
        match (self.table[..known].last(), self.table.get(known)) {
            (Some(&(_, below)), Some(&(_, above))) => self.formula.at(&[x]).max(below).min(above),
            (None, _) => 0.0,
            (_, None) => 1.0,
        }
    }

    /// The probability of the lower end itself.
    pub fn first_atom(&self) -> Option<f64> {
        Some(self.table[0].1).filter(|&atom| atom > SLACK)
    }

    /// The least x with F(x) ≥ p, by bisection.
    pub fn quantile(&self, p: f64) -> f64 {
        let above = self.table.partition_point(|&(_, value)| value < p.min(1.0));
        let (low, high) = (self.table[above.saturating_sub(1)].0, self.table[above].0);
        roots::least(|x| self.formula.at(&[x]) >= p, low, high)
    }

    /// None if it diverges, or rests on a tail so far out that 1 - F is lost to rounding.
    pub fn mean(&self) -> Option<f64> {
        let (low, median, high) = (self.quantile(TAIL), self.quantile(0.5), self.quantile(1.0 - TAIL));
        let area = |f: Expression, from, to| Integral::proved_within(TAIL * (high - low), &f, from, to).ok();
        let below = area(self.formula.expression(), low, median)?.total();
        let above = area(Expression::from(1.0) - self.formula.expression(), median, high)?.total();
        let has_bounded_tails = (high - low) * TAIL <= 1e-6 * (below + above);
        let mean = median + above - below;
        has_bounded_tails.then_some(if mean.abs() < SLACK * (below + above) { 0.0 } else { mean })
    }
}

/// Points at every scale, and close to each side of each landmark and end.
fn survey(formula: &Formula, lower: f64, upper: f64) -> Vec<f64> {
    let mut points = roots::survey(lower, upper, 256);
    for landmark in formula.landmarks(lower, upper).into_iter().chain([lower, upper]) {
        for offset in (-20..8).map(|power| 4f64.powi(power) * landmark.abs().max(1.0)) {
            let near = [landmark - offset, landmark + offset].into_iter().filter(|&x| lower < x && x < upper);
            near.for_each(|x| roots::insert(&mut points, x));
        }
    }
    points
}

/// The values at `points`, if they are those of a CDF.
fn tabulate(formula: &Formula, lower: f64, upper: f64, points: &[f64]) -> Result<Vec<(f64, f64)>, String> {
    let mut all: Vec<(f64, f64)> = points.iter().map(|&x| (x, formula.at(&[x]))).collect();
    // A formula may fail at an end itself, or overflow far out in a tail, once it has reached 0 or 1.
    let is_defined = |&(_, value): &(f64, f64)| value.is_finite();
    let last = all.iter().rposition(is_defined).filter(|&i| upper.is_infinite() || i + 2 >= all.len());
    if let Some(last) = last.filter(|&i| all[i].1 >= 1.0 - SLACK) {
        all.truncate(last + 1);
    }
    let first = all.iter().position(is_defined).filter(|&i| lower.is_infinite() || i <= 1);
    all.drain(..first.filter(|&i| all[i].1 <= SLACK).unwrap_or(0));

    let said = |(x, value): (f64, f64)| format!("F({}) = {}", brief(x), brief(value));
    if let Some(&(x, _)) = all.iter().find(|point| point.1.is_nan()) {
        return Err(format!("The CDF is undefined at x = {}.", brief(x)));
    }
    let extreme = |sign: f64| all.iter().copied().reduce(|a, b| if sign * b.1 > sign * a.1 { b } else { a });
    if let Some(lowest) = extreme(-1.0).filter(|point| point.1 < -SLACK) {
        return Err(format!("The CDF is negative: {}.", said(lowest)));
    }
    let (mut highest, mut deepest_fall) = (all[0], (all[0], all[0]));
    for &point in &all {
        highest = if point.1 >= highest.1 { point } else { highest };
        if highest.1 - point.1 > deepest_fall.0.1 - deepest_fall.1.1 {
            deepest_fall = (highest, point);
        }
    }
    let ((from, to), end) = (deepest_fall, all[all.len() - 1]);
    if from.1 - to.1 > SLACK {
        return Err(format!("The CDF is decreasing: it falls from {} to {}.", said(from), said(to)));
    }
    if (end.1 - 1.0).abs() > SLACK {
        let (side, gap) = (if end.1 > 1.0 { "above" } else { "short of" }, brief((end.1 - 1.0).abs()));
        return Err(format!("The CDF must end at 1, but {}, which is {gap} {side} 1.", said((upper, end.1))));
    }
    if lower.is_infinite() && all[0].1 > SLACK {
        return Err(format!("The CDF must start from 0, but {}.", said((lower, all[0].1))));
    }
    let mut reached = 0.0;
    for (x, value) in &mut all {
        reached = if *x == end.0 { 1.0 } else { value.clamp(reached, 1.0) };
        *value = reached;
    }
    Ok(all)
}
