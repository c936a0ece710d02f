//! Payoffs that are mostly zero: their price, warnings, bins and figure.

use crate::labs::prelude::*;

/// With fewer paying trials than this, their mean is too far from normal for a 95% interval to hold.
const ENOUGH_PAID: u64 = 30;

/// The `price` readout. Until one of the trials has paid, it says so in place of an error bar.
pub fn price(label: &str, estimate: Option<Estimate>, paid: u64, exact: Option<f64>) -> Readout {
    let unpaid = estimate.is_some() && paid == 0;
    let estimate = if unpaid { Some(Estimate::new(0.0, 0.0)) } else { estimate };
    let readout = Readout::estimate("price", label, estimate).exact(exact).role(Role::Sample);
    if unpaid { readout.note("no trial has paid yet") } else { readout }
}

/// Warns when no trial has paid, or too few. `done` of the `planned` trials have run; the first few of any
/// run may well not pay, so it waits for a hundred or for the end.
pub fn rare_payoffs(paid: u64, done: u64, planned: u64) -> Option<Notice> {
    if paid == 0 && done >= planned.min(100) {
        // The upper end of the 95% interval for no hits.
        let bound = format::percent(-(0.025f64.ln() / done as f64).exp_m1(), 2);
        let text = format!(
            "No trial has paid yet, so there is no error bar. The probability of a payoff may still be up to {bound}."
        );
        return Some(Notice::warning("none-paid", text));
    }
    (paid < ENOUGH_PAID && done >= planned.min(1000) && paid < done / 10).then(|| {
        let text = format!(
            "Only {paid} of {} trials paid, so the error bar is wide and rough.",
            format::count(done)
        );
        Notice::warning("few-paid", text)
    })
}

/// The prices to show for paths from `spot` whose log return has this mean and deviation. It takes in each
/// of `marks`, such as a strike, unless that would crush the rest.
pub fn price_window(spot: f64, (mean, deviation): (f64, f64), marks: &[f64]) -> (f64, f64) {
    let at = |log_return: f64| spot * log_return.clamp(-100.0, 100.0).exp();
    let margin = 0.002 + 0.5 * deviation.min(1.0) + 0.05 * mean.abs().min(1.0);
    // A wide lognormal has a long, empty upper tail, which is cut sooner.
    let top = mean + 3.3 * deviation / (1.0 + deviation / 2.0);
    let (low, high) = (at((mean - 3.2 * deviation).min(0.0) - margin / 5.0), at(top.max(0.0) + margin / 5.0));
    let (low, high) = (low.min(at(-margin)), high.max(at(margin)));
    let width = high - low;
    let near = marks.iter().filter(|&&mark| low - width <= mark && mark <= high + width);
    let (low, high) = near
        .fold((low, high), |(low, high), mark| (low.min(mark - width / 12.0), high.max(mark + width / 12.0)));
    (if low < high / 8.0 { 0.0 } else { low }, high)
}

/// Bins for payoffs from `low` to `high`. One is centred on zero, where so many payoffs fall.
pub fn payoff_bins((low, high): (f64, f64)) -> Histogram {
    const BINS: f64 = 24.0;
    let width = ((high - low) / BINS).max(1e-9 * high.abs()).max(1e-100);
    let (first, last) = ((low / width).round(), (high / width).round());
    Histogram::new((first - 0.5) * width, (last + 0.5) * width, (last - first) as usize + 1)
}

/// The discounted payoffs, up to a share of `top`, with their mean and the latest one dropping in.
pub fn payoff_figure(payoffs: &Histogram, top: f64, mean: Option<f64>, latest: Option<f64>) -> Figure {
    let (x, y) = (Axis::over("discounted payoff", payoffs.range()), Axis::new("share", 0.0, top).percent());
    let mut figure = Figure::plot("payoffs", "Payoffs", x, y);
    figure.add(charts::share_bars("payoffs", Role::Sample, payoffs));
    if let Some(mean) = mean {
        figure.add(Layer::vertical("price", Role::Sample, mean).dashed());
    }
    if let Some(payoff) = latest {
        charts::drop_into_shares(&mut figure, payoffs, payoff, top, (0.7, 1.0));
    }
    figure
}
