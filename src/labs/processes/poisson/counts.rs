//! A count against its Poisson law, for the labs that make arrivals.

use crate::labs::prelude::*;
use crate::labs::processes::path_figures;
use crate::math::special::{poisson_cdf, poisson_pmf};

/// Bins for all but about one count in 10,000.
pub fn histogram(mean: f64, most_bins: usize) -> Histogram {
    let reach = 3.9 * mean.sqrt();
    Histogram::of_integers((mean - reach).floor().max(0.0), (mean + reach).ceil() + 2.0, most_bins)
}

/// The middle of each bin, and its chance under the Poisson law.
pub fn law(histogram: &Histogram, mean: f64) -> Vec<Point> {
    let below = |edge: f64| if edge < 0.0 { 0.0 } else { poisson_cdf(edge as u64, mean) };
    let point = |bin| {
        let (from, to) = (histogram.edge(bin), histogram.edge(bin + 1));
        let middle = (from + to) / 2.0;
        (
            middle,
            if histogram.width() == 1.0 { poisson_pmf(middle as u64, mean) } else { below(to) - below(from) },
        )
    };
    (0..histogram.counts().len()).map(point).collect()
}

/// `latest` is the narrated trial's count, which lands as its animation ends.
pub fn figure(title: &str, name: &str, histogram: &Histogram, mean: f64, latest: Option<u64>) -> Figure {
    let mut figure = bars(title, name, histogram, mean, latest);
    figure.add(Layer::points("Poisson", Role::Exact, law(histogram, mean)).opacity(1.0).keyed());
    figure
}

/// The same without the exact probabilities. The `mean` only sets the axis.
pub fn bars(title: &str, name: &str, histogram: &Histogram, mean: f64, latest: Option<u64>) -> Figure {
    let top = 1.3 * path_figures::peak(&law(histogram, mean));
    let y = Axis::new("share of paths", 0.0, top.min(1.05)).percent();
    let mut figure = Figure::plot("counts", title, Axis::over(name, histogram.range()).whole(), y);
    figure.add(charts::share_bars("simulated", Role::Sample, histogram));
    if let Some(count) = latest.map(|count| count as f64) {
        charts::drop_into_shares(&mut figure, histogram, count, top, (0.8, 1.0));
    }
    figure
}
