//! Sums over a slice, four values at a time. A plain loop would wait for each addition before the next.

use wide::f64x2;

/// The sum of each of the `terms` of the deviations of `xs` and `ys` from `origin`. Terms are zero at the origin.
#[inline(always)]
pub fn of_deviations<const N: usize>(
    (xs, ys): (&[f64], &[f64]),
    origin: (f64, f64),
    terms: impl Fn(f64x2, f64x2) -> [f64x2; N],
) -> [f64; N] {
    let mut sums = [[f64x2::ZERO; N]; 2];
    let mut add = |x: &[f64; 4], y: &[f64; 4]| {
        for (half, sums) in sums.iter_mut().enumerate() {
            let pair = |four: &[f64; 4]| f64x2::from_array([four[2 * half], four[2 * half + 1]]);
            let terms = terms(pair(x) - origin.0, pair(y) - origin.1);
            (0..N).for_each(|term| sums[term] += terms[term]);
        }
    };
    let ((x_fours, x_rest), (y_fours, y_rest)) = (xs.as_chunks(), ys.as_chunks());
    x_fours.iter().zip(y_fours).for_each(|(x, y)| add(x, y));
    let padded =
        |rest: &[f64], origin| std::array::from_fn(|index| rest.get(index).copied().unwrap_or(origin));
    add(&padded(x_rest, origin.0), &padded(y_rest, origin.1));
    std::array::from_fn(|term| {
        let [even, odd] = (sums[0][term] + sums[1][term]).to_array();
        even + odd
    })
}

/// Measured from the first value, so that equal values have exactly that mean, and so no variance.
pub fn mean(values: &[f64]) -> Option<f64> {
    let &origin = values.first()?;
    let [excess] = of_deviations((values, values), (origin, origin), |d, _| [d]);
    Some(origin + excess / values.len() as f64)
}
