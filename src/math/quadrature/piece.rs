//! One stretch of an integral: a Chebyshev series through 17 values (Clenshaw-Curtis), or a power law at an end.

use super::{Fault, Integrand};

pub const DEGREE: usize = 16;
/// An area that shrinks more slowly than this power of the distance cannot be told from an infinite one.
pub const LEAST_POWER: f64 = 0.005;

/// cos(jπ/16) for a whole turn.
const COSINES: [f64; 2 * DEGREE] = {
    let quarter = [
        1.0,
        0.980_785_280_403_230_4,
        0.923_879_532_511_286_7,
        0.831_469_612_302_545_2,
        std::f64::consts::FRAC_1_SQRT_2,
        0.555_570_233_019_602_2,
        0.382_683_432_365_089_8,
        0.195_090_322_016_128_28,
    ];
    let (mut all, mut j) = ([0.0; 2 * DEGREE], 0);
    while j < quarter.len() {
        (all[j], all[(2 * DEGREE - j) % (2 * DEGREE)]) = (quarter[j], quarter[j]);
        (all[DEGREE - j], all[DEGREE + j]) = (-quarter[j], -quarter[j]);
        j += 1;
    }
    all
};

#[derive(Clone, Debug)]
pub struct Piece {
    pub low: f64,
    pub high: f64,
    pub area: f64,
    /// About the area under |f|.
    pub size: f64,
    pub error: f64,
    shape: PieceShape,
}

#[derive(Clone, Debug)]
enum PieceShape {
    /// The area so far, in Chebyshev polynomials on [-1, 1], and the error that rounding x alone explains.
    Series { terms: Box<[f64; DEGREE + 2]>, noise: f64 },
    /// Between x and `limit` lies the share ((x - anchor) / (edge - anchor))^power of the area.
    End { edge: f64, limit: f64, anchor: f64, power: f64 },
}

impl Piece {
    pub fn fit(f: Integrand, low: f64, high: f64) -> Result<Self, Fault> {
        let half = (high - low) / 2.0;
        let mut values = [0.0; DEGREE + 1];
        for (j, value) in values.iter_mut().enumerate() {
            // Measuring from the nearer end keeps a point that is very close to a cut from rounding onto it.
            let node = COSINES[j];
            let x = if node > 0.0 { high - half * (1.0 - node) } else { low + half * (1.0 + node) };
            *value = f(x);
            if !value.is_finite() {
                return Err(Fault::of_value(x, *value));
            }
        }
        let variation: f64 = values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum();
        let noise = 4.0 * f64::EPSILON * low.abs().max(high.abs()) * variation;

        values[0] /= 2.0;
        values[DEGREE] /= 2.0;
        let weight = 2.0 * half / DEGREE as f64;
        let mut heights = [0.0; DEGREE + 3];
        for (k, height) in heights[..=DEGREE].iter_mut().enumerate() {
            let products = values.iter().enumerate().map(|(j, value)| value * COSINES[j * k % (2 * DEGREE)]);
            *height = weight * products.sum::<f64>();
        }
        heights[DEGREE] /= 2.0;

        let mut terms = Box::new([0.0; DEGREE + 2]);
        for k in 1..terms.len() {
            terms[k] = (heights[k - 1] - heights[k + 1]) / (2 * k) as f64;
            terms[0] += if k % 2 == 1 { terms[k] } else { -terms[k] };
        }
        Ok(Self {
            low,
            high,
            area: 2.0 * terms.iter().skip(1).step_by(2).sum::<f64>(),
            size: weight * values.iter().map(|value| value.abs()).sum::<f64>(),
            error: heights[DEGREE - 2..].iter().map(|height| height.abs()).sum(),
            shape: PieceShape::Series { terms, noise },
        })
    }

    /// From `edge` to `limit`, where the area left shrinks as the `power` of the distance from `anchor`.
    pub fn end(edge: f64, limit: f64, anchor: f64, power: f64, area: f64, error: f64) -> Self {
        let shape =
            PieceShape::End { edge, limit, anchor, power: if limit.is_finite() { power } else { -power } };
        Self { low: edge.min(limit), high: edge.max(limit), area, size: area.abs(), error, shape }
    }

    /// With a `bound` on the error of the series, to which rounding adds its own.
    pub fn proved(self, bound: f64) -> Self {
        let noise = if let PieceShape::Series { noise, .. } = self.shape { noise } else { 0.0 };
        Self { error: bound.max(self.error) + noise, ..self }
    }

    /// The error, if halving the piece can reduce it.
    pub fn curable_error(&self) -> f64 {
        match self.shape {
            PieceShape::Series { noise, .. } if self.error > noise => self.error,
            _ => 0.0,
        }
    }

    /// Where to say that trouble lies.
    pub fn place(&self) -> f64 {
        match self.shape {
            PieceShape::Series { .. } => self.low.midpoint(self.high),
            PieceShape::End { limit, .. } => limit,
        }
    }

    pub fn up_to(&self, x: f64) -> f64 {
        match self.shape {
            PieceShape::Series { ref terms, .. } => {
                series(terms, 2.0 * (x - self.low) / (self.high - self.low) - 1.0).0
            }
            PieceShape::End { edge, limit, anchor, power } => {
                let share = ((x - anchor) / (edge - anchor)).powf(power);
                self.area * if limit < edge { share } else { 1.0 - share }
            }
        }
    }

    /// The inverse of `up_to`.
    pub fn reaching(&self, area: f64) -> f64 {
        let share = if area > 0.0 { (area / self.area).min(1.0) } else { 0.0 };
        match self.shape {
            PieceShape::Series { ref terms, .. } => {
                self.low + (self.high - self.low) * (solve(terms, area, 2.0 * share - 1.0) + 1.0) / 2.0
            }
            PieceShape::End { edge, limit, anchor, power } => {
                let share = if limit < edge { share } else { 1.0 - share };
                (anchor + (edge - anchor) * share.powf(1.0 / power)).clamp(f64::MIN, f64::MAX)
            }
        }
    }
}

/// The value and slope of a Chebyshev series, by Clenshaw's recurrence.
fn series(terms: &[f64; DEGREE + 2], t: f64) -> (f64, f64) {
    let (mut sum, mut previous, mut slope, mut previous_slope) = (0.0, 0.0, 0.0, 0.0);
    for term in terms[1..].iter().rev() {
        (slope, previous_slope) = (2.0 * t * slope + (2.0 * sum - previous_slope), slope);
        (sum, previous) = (2.0 * t * sum + (term - previous), sum);
    }
    (terms[0] + t * sum - previous, sum + t * slope - previous_slope)
}

/// Newton's method from `t`, with bisection whenever a step would leave the bracket.
fn solve(terms: &[f64; DEGREE + 2], target: f64, mut t: f64) -> f64 {
    let (mut low, mut high) = (-1.0, 1.0);
    for _ in 0..60 {
        let (value, slope) = series(terms, t);
        if value < target {
            low = t
        } else {
            high = t
        }
        let next = t - (value - target) / slope;
        if (next - t).abs() < 1e-9 {
            return next.clamp(low, high);
        }
        t = if low < next && next < high { next } else { low.midpoint(high) };
    }
    t
}
