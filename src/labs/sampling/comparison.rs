//! A sample held against the distribution that it should follow.

use crate::labs::prelude::*;
use crate::stats::goodness::chi_square;

pub type Cdf<'a> = &'a dyn Fn(f64) -> f64;

/// The law's probability below the histogram's range, in each bin, and above.
fn slot_shares(histogram: &Histogram, cdf: Cdf) -> Vec<f64> {
    let inner = (0..=histogram.counts().len()).map(|bin| cdf(histogram.edge(bin)));
    let levels: Vec<f64> = [0.0].into_iter().chain(inner).chain([1.0]).collect();
    levels.windows(2).map(|pair| (pair[1] - pair[0]).max(0.0)).collect()
}

/// The height that the tallest density bar tends to, which is finite even where the density is not.
pub fn tallest_bar(histogram: &Histogram, cdf: Cdf) -> f64 {
    let shares = slot_shares(histogram, cdf);
    shares[1..shares.len() - 1].iter().copied().fold(0.0, f64::max) / histogram.width()
}

/// The chi-square test's p-value; none while there are too few trials.
pub fn p_value(histogram: &Histogram, cdf: Cdf) -> Option<f64> {
    let counts = [&[histogram.below()], histogram.counts(), &[histogram.above()]].concat();
    // A draw that rounds onto the end of the support is no evidence against the law.
    let shares: Vec<f64> =
        slot_shares(histogram, cdf).iter().map(|share| share.max(f64::MIN_POSITIVE)).collect();
    chi_square(&counts, &shares).map(|test| test.p_value)
}

pub fn fit(histogram: &Histogram, cdf: Cdf) -> Readout {
    let p = p_value(histogram, cdf);
    let verdict = match p {
        None => "too few draws yet",
        Some(..0.001) => "the law is rejected",
        Some(..0.05) => "low: try another seed",
        Some(_) => "consistent with the law",
    };
    Readout::maybe("p_value", "Chi-square p-value", p).digits(2).note(verdict)
}

/// A sample's mean (`order` 1) or variance (2), for a law whose moments are finite below `tail_index`.
/// An error bar needs the moment of twice the order.
pub fn moment(order: u8, moments: &Moments, exact: Option<f64>, tail_index: f64) -> Readout {
    let (id, label, estimate) = match order {
        1 => ("mean", "Mean", moments.mean_estimate()),
        _ => ("variance", "Variance", moments.variance_estimate()),
    };
    if tail_index > 2.0 * f64::from(order) {
        return Readout::estimate(id, label, estimate).exact(exact);
    }
    let note = if tail_index > f64::from(order) {
        "tails too heavy for an error bar"
    } else {
        "the law has none: it never settles"
    };
    Readout::maybe(id, label, estimate.map(|estimate| estimate.value)).exact(exact).note(note)
}

/// The tops of a histogram's bars, to lay over another's.
pub fn bar_tops(histogram: &Histogram) -> Vec<Point> {
    let top = |(bin, height)| (histogram.edge(bin) + histogram.width() / 2.0, height);
    histogram.densities().into_iter().enumerate().map(top).filter(|&(_, height)| height > 0.0).collect()
}

/// Equal bins on a range, widened if it is too narrow for doubles to divide.
pub fn bins((low, high): (f64, f64), count: usize) -> Histogram {
    Histogram::over(Axis::new("", low, high).range(), count)
}
