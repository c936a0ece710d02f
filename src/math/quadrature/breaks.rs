//! Finding every jump, kink and pole of an expression in one variable, by bisection on its ranges.

use crate::math::formula::analysis::Expression;

/// The place to split a finite stretch on one side of zero: the geometric mean where it spans many scales.
/// None if its ends are neighbouring numbers.
pub fn middle(low: f64, high: f64) -> Option<f64> {
    let (near, far) = (low.abs().min(high.abs()), low.abs().max(high.abs()));
    let middle = if near > 0.0 && far > 4.0 * near {
        (near.sqrt() * far.sqrt()).copysign(low)
    } else {
        low.midpoint(high)
    };
    (low < middle && middle < high).then_some(middle)
}

/// Halves a stretch for as long as only one half may hold a break. A lone break ends between neighbouring numbers.
pub fn narrowed(f: &Expression, (mut low, mut high): (f64, f64), work: &mut usize) -> (f64, f64) {
    while let Some(middle) = middle(low, high) {
        *work += 2 * f.cost();
        match [(low, middle), (middle, high)].map(|half| f.range(&[half]).is_smooth) {
            [false, true] => high = middle,
            [true, false] => low = middle,
            _ => break,
        }
    }
    (low, high)
}

/// Stretches, in order, on each of which `f` is smooth. They fill a finite range on one side of zero, but for
/// the gaps between neighbouring numbers in which a break lies. None if there are more than `most`.
pub fn smooth_stretches(f: &Expression, lower: f64, upper: f64, most: usize) -> Option<Vec<(f64, f64)>> {
    let (mut stretches, mut pending, mut work) = (Vec::new(), vec![(lower, upper)], 0);
    while let Some((from, to)) = pending.pop() {
        let range = f.range(&[(from, to)]);
        if stretches.len() > most || work > 1000 * most || range.is_undefined() {
            return None;
        } else if range.is_smooth {
            stretches.push((from, to));
        } else if middle(from, to).is_some() {
            let (low, high) = narrowed(f, (from, to), &mut work);
            let edges = [to, high, middle(low, high).unwrap_or(low), low, from];
            pending.extend(edges.windows(2).map(|ends| (ends[1], ends[0])).filter(|(low, high)| low < high));
        } else if !range.is_bounded() {
            return None;
        }
    }
    Some(stretches)
}
