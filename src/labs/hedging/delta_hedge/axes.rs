//! Axes for a P&L whose law has no formula. They come from a small pilot run on a fixed stream, so they
//! depend on the settings alone.

use super::spec::param;
use crate::finance::{black_scholes, contract::Contract, hedging::BlockHedge};
use crate::labs::prelude::*;
use crate::process::path::{PathBlock, PathModel};

/// About a millisecond's work, in steps of GBM.
const PILOT_STEPS: f64 = 130_000.0;
/// Quantiles are read from bins this many times finer than the bars.
pub const BINS_PER_BAR: usize = 10;

/// The P&L of each kernel on the same few paths.
pub fn pilot(
    model: &dyn PathModel,
    cost_per_step: f64,
    kernels: &[BlockHedge],
) -> Result<Vec<Vec<f64>>, Refusal> {
    let blocks = PILOT_STEPS / (cost_per_step * (LANES * model.times().len()) as f64);
    let (mut draws, mut paths) = (BlockStream::new(&mut Stream::aside(0, 0)), PathBlock::default());
    let mut samples = vec![Vec::new(); kernels.len()];
    for _ in 0..(blocks.round() as usize).clamp(2, 16) {
        model.fill(&mut draws, &mut paths);
        samples.iter_mut().zip(kernels).for_each(|(sample, kernel)| sample.extend(kernel.pnl(&paths)));
    }
    samples.iter().try_for_each(|sample| check_finite(&Moments::of(sample)))?;
    Ok(samples)
}

pub fn check_finite(pnl: &Moments) -> Result<(), Refusal> {
    if [pnl.mean(), pnl.variance(), pnl.kurtosis()].into_iter().flatten().all(f64::is_finite) {
        return Ok(());
    }
    Err(param::maturity
        .refuse("Over so long a time these settings take the price beyond what a number can hold."))
}

/// The bars of the P&L histogram, one of whose edges is zero, and the height of its axis.
pub struct PnlAxes {
    pub low: f64,
    pub high: f64,
    pub bars: usize,
    pub top: f64,
    /// A closer range, for scatter plots: zero and nearly all of the P&L.
    pub bulk: (f64, f64),
}

impl PnlAxes {
    pub fn new(option: &Contract, true_vol: f64, samples: &[Vec<f64>]) -> Self {
        // The least reach does not depend on the hedge, so the histogram moves and narrows on a still axis.
        let reach = (0.9 * black_scholes::vega(option, true_vol) * true_vol).max(1e-4 * option.spot);
        let (mut low, mut high, mut narrowest) = (0f64, 0f64, f64::MAX);
        for sample in samples {
            let mut sorted = sample.clone();
            sorted.sort_by(f64::total_cmp);
            let at = |share: f64| sorted[(share * sorted.len() as f64) as usize];
            (low, high) = (low.min(at(0.003)), high.max(at(0.997)));
            narrowest = narrowest.min(at(0.75) - at(0.25));
        }
        let margin = 0.12 * (high - low).max(reach / 100.0);
        let bulk = (low - margin, high + margin);
        let (low, high) = (low.min(-reach), high.max(reach));
        let unit = round_up((high - low) / 10.0);
        let (below, above) = ((-low / unit).ceil(), (high / unit).ceil());
        let bars_per_unit = if narrowest < unit / 5.0 { 20.0 } else { 10.0 };
        let (low, high, bars) = (-below * unit, above * unit, ((below + above) * bars_per_unit) as usize);

        let mut peak: f64 = 0.0;
        for sample in samples {
            let mut histogram = Histogram::new(low, high, bars);
            histogram.extend(sample);
            // Noise lifts the pilot's tallest bar, so a broad peak is measured over three bars.
            for three in histogram.counts().windows(3) {
                let (middle, mean) = (three[1] as f64, three.iter().sum::<u64>() as f64 / 3.0);
                let count = mean.max(middle - middle.sqrt());
                peak = peak.max(1.25 * count / sample.len() as f64 / histogram.width());
            }
        }
        let notch = round_up(peak / 10.0);
        Self { low, high, bars, top: (peak / notch).ceil() * notch, bulk }
    }

    pub fn figure(&self, id: &str, title: &str) -> Figure {
        Figure::plot(
            id,
            title,
            Axis::new("seller's P&L at expiry", self.low, self.high),
            Axis::new("density", 0.0, self.top),
        )
    }
}

/// The least of 1, 2 or 5 times a power of ten that is no less than `x`.
fn round_up(x: f64) -> f64 {
    let power = 10f64.powf(x.log10().floor());
    power * [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * power >= x).unwrap_or(10.0)
}
