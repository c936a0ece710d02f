//! What the tree of a formula tells about its values on a whole range.

mod landmarks;

use super::Formula;

impl Formula {
    /// Where a formula in one variable may jump, bend, peak or blow up, in order.
    pub fn landmarks(&self, lower: f64, upper: f64) -> Vec<f64> {
        self.landmarks_after(&[], lower, upper)
    }

    /// The same along the last variable, with those before it held at `fixed`.
    pub fn landmarks_after(&self, fixed: &[f64], lower: f64, upper: f64) -> Vec<f64> {
        self.landmarks_along(fixed.len(), &[fixed, &[0.0]].concat(), lower, upper)
    }

    /// The same along any variable, with the others held at their values in `point`.
    pub fn landmarks_along(&self, variable: usize, point: &[f64], lower: f64, upper: f64) -> Vec<f64> {
        landmarks::find(&self.root, variable, point, lower, upper)
    }
}
