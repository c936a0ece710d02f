//! Searches along a line: for a root, for the point where a condition starts to hold, for a maximum.

/// A root between two finite points at which `f` has opposite signs, by Chandrupatla's method:
/// inverse quadratic interpolation where that is safe, and bisection elsewhere.
pub fn root(mut f: impl FnMut(f64) -> f64, low: f64, high: f64) -> Option<f64> {
    // `a` is the newest point, `b` the other end of the bracket, and `c` the point last dropped.
    let (mut a, mut fa, mut b, mut fb) = (low, f(low), high, f(high));
    if fa == 0.0 || fb == 0.0 {
        return Some(if fa == 0.0 { a } else { b });
    }
    if fa.signum() != -fb.signum() {
        return None;
    }
    let mut step = 0.5;
    for _ in 0..200 {
        let x = a + step * (b - a);
        let fx = f(x);
        if fx.is_nan() {
            return None;
        }
        let (c, fc) = if fx.signum() == fa.signum() { (a, fa) } else { (b, fb) };
        if fx.signum() != fa.signum() {
            (b, fb) = (a, fa);
        }
        (a, fa) = (x, fx);
        let least_step = 2.0 * f64::EPSILON * a.abs().max(b.abs()) / (b - a).abs();
        if fa == 0.0 || least_step >= 0.5 {
            break;
        }
        let (along, up) = ((a - b) / (c - b), (fa - fb) / (fc - fb));
        step = if up * up < along && (1.0 - up) * (1.0 - up) < 1.0 - along {
            fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        } else {
            0.5
        };
        step = step.max(least_step).min(1.0 - least_step);
    }
    Some(if fa.abs() < fb.abs() { a } else { b })
}

/// The least number above `low` at which a condition holds, given that it holds from there up to `high`.
/// Bisecting the floating-point numbers themselves takes at most 64 steps, whatever the range.
pub fn least(mut holds: impl FnMut(f64) -> bool, low: f64, high: f64) -> f64 {
    let rank = |x: f64| if x < 0.0 { -(x.abs().to_bits() as i64) } else { x.abs().to_bits() as i64 };
    let number = |rank: i64| f64::from_bits(rank.unsigned_abs()).copysign(rank as f64);
    let (mut low, mut high) = (rank(low), rank(high));
    while low + 1 < high {
        let middle = low.midpoint(high);
        if holds(number(middle)) { high = middle } else { low = middle }
    }
    number(high)
}

/// The place and height of the highest point on a finite interval, ends included. Undefined points are
/// passed over. A peak narrower than a thousandth of the interval needs an interval of its own.
pub fn maximum(mut f: impl FnMut(f64) -> f64, low: f64, high: f64) -> (f64, f64) {
    const CELLS: usize = 1024;
    let place = |i: usize| if i >= CELLS { high } else { low + (high - low) * (i as f64 / CELLS as f64) };
    let heights: Vec<f64> = (0..=CELLS).map(|i| f(place(i)).max(f64::NEG_INFINITY)).collect();
    let mut best = (low, heights[0]);
    for (i, &height) in heights.iter().enumerate() {
        if (i == 0 || height > heights[i - 1]) && (i == CELLS || height >= heights[i + 1]) {
            for top in [(place(i), height), climb(&mut f, place(i.saturating_sub(1)), place(i + 1))] {
                best = if top.1 > best.1 { top } else { best };
            }
        }
    }
    best
}

/// The same from `places`, in order, which must be close enough to show every hill.
pub fn maximum_among(f: &mut dyn FnMut(f64) -> f64, places: &[f64]) -> (f64, f64) {
    let heights: Vec<f64> = places.iter().map(|&x| f(x).max(f64::NEG_INFINITY)).collect();
    let higher = |best: (f64, f64), point: (f64, f64)| if point.1 > best.1 { point } else { best };
    let mut best = places
        .iter()
        .copied()
        .zip(heights.iter().copied())
        .reduce(higher)
        .unwrap_or((0.0, f64::NEG_INFINITY));
    for (i, &height) in heights.iter().enumerate() {
        let (left, right) = (i.saturating_sub(1), (i + 1).min(places.len() - 1));
        // A hill's top is taken to rise above its best point by no more than that rises above its neighbours.
        let rise = height - heights[left].min(heights[right]);
        if height >= heights[left].max(heights[right]) && height + rise > best.1 {
            best = higher(best, climb(f, places[left], places[right]));
        }
    }
    best
}

/// The top of the one hill between two points, by golden-section search.
pub fn climb(f: &mut dyn FnMut(f64) -> f64, mut low: f64, mut high: f64) -> (f64, f64) {
    const SHORTER_PART: f64 = 0.381_966_011_250_105;
    let mut best = low.midpoint(high);
    let mut height = f(best).max(f64::NEG_INFINITY);
    for _ in 0..64 {
        let x = best + SHORTER_PART * (if high - best > best - low { high } else { low } - best);
        let (found, mut loser) = (f(x), x);
        if found > height {
            (loser, best, height) = (best, x, found);
        }
        if loser < best { low = loser } else { high = loser }
    }
    (best, height)
}

/// Finite points of a range, in order, at which to look at an unknown function: the ends of `cells` equal
/// cells if the range is finite, and points at every scale from 2⁻²⁰ to 2¹⁰⁰ on both sides of zero.
pub fn survey(lower: f64, upper: f64, cells: u32) -> Vec<f64> {
    let scales = || std::iter::successors(Some(1.0 / 1_048_576.0), |x| Some(2.0 * x)).take(121);
    let mut points: Vec<f64> = scales().map(|x| -x).collect();
    points.reverse();
    points.extend([0.0].into_iter().chain(scales()));
    points.retain(|&x| lower < x && x < upper);
    let even = (1..cells).map(|i| lower + (upper - lower) * (f64::from(i) / f64::from(cells)));
    even.chain([lower, upper]).filter(|x| x.is_finite()).for_each(|x| insert(&mut points, x));
    points
}

/// Adds a point to an ordered list that does not hold it yet.
pub fn insert(points: &mut Vec<f64>, x: f64) {
    let place = points.partition_point(|&point| point < x);
    if points.get(place) != Some(&x) {
        points.insert(place, x);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn a_smooth_root_takes_few_steps_and_a_jump_is_still_found() {
        let mut calls = 0;
        let cubic = |x: f64| {
            calls += 1;
            x * x * x - 2.0
        };
        assert_close(root(cubic, 0.0, 10.0).unwrap(), 2f64.cbrt(), 1e-15);
        assert!(calls < 20, "{calls} calls");
        assert_close(root(|x| if x < 0.3 { 1.0 } else { -1.0 }, 0.0, 1.0).unwrap(), 0.3, 1e-15);
        assert_eq!([root(|x| x * x + 1.0, -1.0, 1.0), root(f64::ln, -1.0, 2.0)], [None, None]);
    }

    #[test]
    fn the_least_point_is_exact_at_any_scale() {
        for edge in [-1e300, -0.3, 0.0, 1e-300, 7.0] {
            assert_eq!(least(|x| x >= edge, f64::NEG_INFINITY, f64::INFINITY), edge);
        }
    }

    #[test]
    fn the_maximum_is_the_highest_hill_or_an_end() {
        let (place, height) = maximum(|x| 60.0 * x.powi(3) * (1.0 - x).powi(2), 0.0, 1.0);
        assert_close(place, 0.6, 1e-7);
        assert_close(height, 2.0736, 1e-14);
        assert_close(maximum(|x| (50.0 * x).sin() - (x - 0.41).abs() * 1e-6, 0.0, 1.0).0, 0.408407, 1e-6);
        assert_eq!(maximum(f64::sqrt, -1.0, 4.0), (4.0, 2.0));
    }
}
