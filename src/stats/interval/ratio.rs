//! The interval of a ratio.

use crate::stats::estimate::{Basis, Estimate};

/// Up to this relative standard error, a ratio's interval is as good as symmetric.
const SYMMETRIC_UP_TO: f64 = 0.1;

impl Estimate {
    /// This positive estimate over another that is independent of it.
    pub fn over(self, below: Self) -> Option<Self> {
        let ratio = Some(self.value / below.value).filter(|ratio| ratio.is_finite() && *ratio > 0.0)?;
        let Some(((_, top), (_, bottom))) = self.interval().zip(below.interval()) else {
            let basis = if self.interval().is_none() { self.basis } else { below.basis };
            return Some(Self { value: ratio, se: None, basis });
        };
        let relative = self.se.zip(below.se).map(|(a, b)| (a / self.value).hypot(b / below.value));
        if let Some(relative) = relative.filter(|&relative| relative <= SYMMETRIC_UP_TO) {
            let basis = if self.basis == Basis::Normal { below.basis } else { self.basis };
            return Some(Self { basis, ..Self::new(ratio, ratio * relative) });
        }
        // Independent errors add in quadrature on the scale of logarithms.
        let factor = (top / self.value).ln().hypot((bottom / below.value).ln()).exp();
        Some(Self::between(ratio, ratio / factor, ratio * factor))
    }
}
