//! A simulated value with its error.

use serde::{Deserialize, Serialize};

/// The half-width of a 95% interval, in standard errors.
pub const Z_95: f64 = 1.959_963_984_540_054;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub value: f64,
    /// One standard error, where the trials so far can tell it.
    pub se: Option<f64>,
}

impl Estimate {
    /// An error of zero is dropped: trials that all agree say nothing of how far the next may stray.
    pub fn new(value: f64, se: f64) -> Self {
        Self { value, se: (se > 0.0 && se.is_finite()).then_some(se) }
    }

    /// The share of `trials` that were hits; none before the first trial.
    pub fn proportion(hits: u64, trials: u64) -> Option<Self> {
        let (share, n) = (hits as f64 / trials as f64, trials as f64);
        (trials > 0).then(|| Self::new(share, (share * (1.0 - share) / n).sqrt()))
    }

    /// `offset + factor * self`.
    pub fn affine(self, offset: f64, factor: f64) -> Self {
        Self { value: offset + factor * self.value, se: self.se.map(|se| se * factor.abs()) }
    }

    /// The 95% interval.
    pub fn interval(self) -> Option<(f64, f64)> {
        self.se.map(|se| (self.value - Z_95 * se, self.value + Z_95 * se))
    }

    /// The 95% interval, or the value alone where it has no error bar.
    pub fn bounds(self) -> (f64, f64) {
        self.interval().unwrap_or((self.value, self.value))
    }

    /// Whether the bounds hold `exact`, up to rounding. Without an error bar, only the right value covers.
    pub fn covers(self, exact: f64) -> bool {
        let ((low, high), rounding) = (self.bounds(), 1e-12 * exact.abs());
        (low - rounding..=high + rounding).contains(&exact)
    }
}
