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

/// What is known of a distribution's moments, for a sample's mean and variance to be held against.
#[derive(Clone, Copy)]
pub struct Truth {
    mean: Option<f64>,
    variance: Option<f64>,
    /// The fourth central moment.
    fourth: Option<f64>,
    /// Moments of this order and above are infinite.
    tail_index: f64,
    /// The same as a pilot run suggests it, which proves nothing.
    seeming_index: f64,
}

impl Truth {
    pub fn known(mean: Option<f64>, variance: Option<f64>, fourth: Option<f64>, tail_index: f64) -> Self {
        Self { mean, variance, fourth, tail_index, seeming_index: tail_index }
    }

    pub fn of_tails(tail_index: f64, seeming_index: f64) -> Self {
        Self { seeming_index: seeming_index.min(tail_index), ..Self::known(None, None, None, tail_index) }
    }

    /// Whether the variance is infinite, or seems to be.
    pub fn has_wild_tail(&self) -> bool {
        self.seeming_index <= 2.0
    }

    /// The mean's error bar needs a finite variance.
    pub fn mean_readout(&self, moments: &Moments) -> Readout {
        let spread = match self.tail_index {
            ..=1.0 => return Readout::maybe("mean", "Mean", moments.mean()).note(NEVER_SETTLES),
            ..=2.0 => Spread::Untamed(Doubt::InfiniteVariance),
            _ => Spread::of(self.variance.map(f64::sqrt)).unless_heavy(self.has_wild_tail()),
        };
        Readout::estimate("mean", "Mean", moments.mean_given(spread)).exact(self.mean)
    }

    /// The variance's error bar needs a finite fourth moment.
    pub fn variance_readout(&self, moments: &Moments) -> Readout {
        if self.tail_index <= 2.0 {
            let note = if self.tail_index <= 1.0 { NEVER_SETTLES } else { "exact ∞ · it never settles" };
            return Readout::maybe("variance", "Variance", moments.variance()).note(note);
        }
        let estimate = match self.variance.zip(self.fourth) {
            Some((variance, fourth)) => moments.variance_given(variance, fourth),
            None => moments.variance_estimate(),
        };
        let readout = Readout::estimate("variance", "Variance", estimate).exact(self.variance);
        readout.withheld_if(self.seeming_index <= 4.0, Doubt::HeavyTail)
    }
}

/// A sample's mean (`order` 1) or variance (2), where only its exact value and the tail index are known.
pub fn moment(order: u8, moments: &Moments, exact: Option<f64>, tail_index: f64) -> Readout {
    match order {
        1 => Truth::known(exact, None, None, tail_index).mean_readout(moments),
        _ => Truth::known(None, exact, None, tail_index).variance_readout(moments),
    }
}

const NEVER_SETTLES: &str = "infinite or undefined: it never settles";

/// The tops of a histogram's bars, to lay over another's.
pub fn bar_tops(histogram: &Histogram) -> Vec<Point> {
    let top = |(bin, height)| (histogram.edge(bin) + histogram.width() / 2.0, height);
    histogram.densities().into_iter().enumerate().map(top).filter(|&(_, height)| height > 0.0).collect()
}

/// Equal bins on a range, widened if it is too narrow for doubles to divide.
pub fn bins((low, high): (f64, f64), count: usize) -> Histogram {
    Histogram::over(Axis::new("", low, high).range(), count)
}
