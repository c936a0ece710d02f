//! The covariance of a sample of pairs, without keeping the sample.

use serde::{Deserialize, Serialize};

use super::estimate::{Doubt, Estimate, FEWEST_SAMPLES, Z_95};
use super::{merge::Merge, sums};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CoMoments {
    count: u64,
    mean_x: f64,
    mean_y: f64,
    xx: f64,
    xy: f64,
    yy: f64,
}

impl CoMoments {
    pub fn add(&mut self, x: f64, y: f64) {
        self.merge(&Self { count: 1, mean_x: x, mean_y: y, ..Self::default() });
    }

    /// Several times faster than adding the pairs one by one.
    pub fn extend(&mut self, xs: &[f64], ys: &[f64]) {
        debug_assert_eq!(xs.len(), ys.len());
        let Some((mean_x, mean_y)) = sums::mean(xs).zip(sums::mean(ys)) else { return };
        let [xx, xy, yy] =
            sums::of_deviations((xs, ys), (mean_x, mean_y), |dx, dy| [dx * dx, dx * dy, dy * dy]);
        self.merge(&Self { count: xs.len() as u64, mean_x, mean_y, xx, xy, yy });
    }

    pub fn covariance(&self) -> Option<f64> {
        (self.count > 1).then(|| self.xy / (self.count - 1) as f64)
    }

    pub fn correlation(&self) -> Option<f64> {
        let spread = self.xx.sqrt() * self.yy.sqrt();
        (spread > 0.0).then(|| (self.xy / spread).clamp(-1.0, 1.0))
    }

    /// Its error, (1 - r²)/√(n - 1), holds for pairs that are jointly normal or independent. For few
    /// pairs it is widened to reach the farther end of Fisher's interval.
    pub fn correlation_estimate(&self) -> Option<Estimate> {
        let r = self.correlation().filter(|_| self.count > 2)?;
        let (se, n) = ((1.0 - r * r) / ((self.count - 1) as f64).sqrt(), self.count as f64);
        let reach = r.abs() - (r.abs().atanh() - Z_95 / (n - 3.0).sqrt()).tanh();
        let estimate = Estimate::new(r, se).widened(reach / (Z_95 * se));
        Some(estimate.withheld_if(self.count < FEWEST_SAMPLES, Doubt::FewSamples))
    }

    /// The intercept and slope of the least-squares line of y on x.
    pub fn line(&self) -> Option<(f64, f64)> {
        let slope = self.xy / self.xx;
        (self.xx > 0.0).then_some((self.mean_y - slope * self.mean_x, slope))
    }
}

impl Merge for CoMoments {
    #[inline]
    fn merge(&mut self, later: &Self) {
        if self.count == 0 {
            *self = *later;
            return;
        }
        let share = later.count as f64 / (self.count + later.count) as f64;
        let (dx, dy) = (later.mean_x - self.mean_x, later.mean_y - self.mean_y);
        let weight = self.count as f64 * share;
        self.xx += later.xx + weight * dx * dx;
        self.xy += later.xy + weight * dx * dy;
        self.yy += later.yy + weight * dy * dy;
        self.mean_x += share * dx;
        self.mean_y += share * dy;
        self.count += later.count;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn a_worked_sample_gives_the_same_line_however_it_is_split() {
        let (xs, ys) = ([1.0, 2.0, 3.0, 4.0, 5.0], [2.0, 4.0, 5.0, 4.0, 5.0]);
        for cut in 0..=xs.len() {
            let mut pairs = CoMoments::default();
            pairs.extend(&xs[..cut], &ys[..cut]);
            xs.iter().zip(&ys).skip(cut).for_each(|(&x, &y)| pairs.add(x, y));
            let (intercept, slope) = pairs.line().unwrap();
            assert_close(intercept, 2.2, 1e-14);
            assert_close(slope, 0.6, 1e-14);
            assert_close(pairs.covariance().unwrap(), 1.5, 1e-14);
            assert_close(pairs.correlation().unwrap(), 0.6f64.sqrt(), 1e-14);
        }
    }
}
