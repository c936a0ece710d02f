//! The highest ratio of a target to its proposal, which is the least valid constant.

use super::Proposal;
use crate::math::roots;
use crate::math::typed_law::TypedDensity;

/// Below this a density has lost digits to underflow.
const FAINTEST: f64 = 1e-290;

/// None if the ratio grows without bound, in a tail or at a pole.
pub fn highest_ratio(
    target: &TypedDensity,
    proposal: &Proposal,
    (lower, upper): (f64, f64),
    landmarks: &[f64],
) -> Option<f64> {
    let mut ln_ratio = |x: f64| match target.pdf(x) {
        height if height > FAINTEST && height.is_finite() => height.ln() - proposal.ln_density(x),
        _ => f64::NEG_INFINITY,
    };
    let (centre, spread) = (target.quantile(0.5), target.quantile(0.9) - target.quantile(0.1));
    let mut places: Vec<f64> = (1..200).map(|i| target.quantile(f64::from(i) / 200.0)).collect();
    places.extend(roots::survey(lower, upper, 500));

    for (&limit, side) in
        [lower, upper].iter().chain(landmarks).flat_map(|limit| [(limit, -1.0), (limit, 1.0)])
    {
        let approach: Vec<f64> = if limit.is_finite() {
            (0..36).map(|halvings| limit + side * spread * 0.5f64.powi(halvings)).collect()
        } else {
            (0..100).map(|doublings| centre + limit.signum() * spread * 2f64.powi(doublings)).collect()
        };
        if let Some(last) = approach.iter().rposition(|&x| ln_ratio(x).is_finite()).filter(|&last| last >= 2)
        {
            let [first, second, third] = [2, 1, 0].map(|back| ln_ratio(approach[last - back]));
            let still_growing = third - second > 1e-6 && third - second > 0.75 * (second - first);
            // A target that stops dead has no tail, whatever the ratio did up to there.
            let faded = limit.is_infinite() && target.pdf(approach[last]) * spread < 1e-12;
            // Three rising values can be a wave, as in (sin x / x)², but not ten.
            let keeps_rising =
                last + 1 == approach.len() && approach[last - 9..].is_sorted_by_key(|&x| ln_ratio(x));
            if still_growing && first.is_finite() && (keeps_rising || faded && last + 1 < approach.len()) {
                return None;
            }
        }
        places.extend(approach);
    }

    places.retain(|x| (lower..=upper).contains(x));
    let (best, height) = places.iter().map(|&x| (x, ln_ratio(x))).max_by(|a, b| a.1.total_cmp(&b.1))?;
    let gap = 1e-9 * spread;
    let left = places.iter().copied().filter(|&x| x < best - gap).reduce(f64::max).unwrap_or(best);
    let right = places.iter().copied().filter(|&x| x > best + gap).reduce(f64::min).unwrap_or(best);
    let height = height.max(roots::climb(&mut ln_ratio, left, right).1);
    // A narrow peak may lie between all those places, but not between those of the target's proved integral.
    let summit = target.integral().summit(&mut ln_ratio).1;
    Some(if summit > height + 1e-10 { summit } else { height }.exp())
        .filter(|ratio| ratio.is_finite() && *ratio > 0.0)
}
