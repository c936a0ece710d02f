//! Which moments X = g(Y) has, where its distribution has no name.

use super::Transformations;
use crate::labs::prelude::*;
use crate::labs::sampling::comparison::Truth;
use crate::stats::tail_index;

impl Transformations {
    pub(super) fn work_out_truth(&self) -> Truth {
        if let Some(law) = self.exact {
            let fourth = law.mean().and_then(|mean| law.fourth_moment_about(mean));
            return Truth::known(law.mean(), law.variance(), fourth, law.tail_index());
        }
        let (_, pilot) = self.draw(&mut Stream::aside(0, 2), tail_index::PILOT);
        Truth::of_tails(self.inherited_index(), tail_index::hill(pilot))
    }

    /// The least tail index that X takes from the end of one input's range, with the others held at ordinary values.
    /// If g grows there as P^(-1/α) in the tail probability P, moments of order α and above are infinite.
    fn inherited_index(&self) -> f64 {
        let laws = &self.inputs.laws;
        let used = || (0..laws.len()).filter(|&k| self.g.uses(k));
        // Dependent inputs go into their tails together.
        if self.inputs.correlation != 0.0 && used().count() > 1 {
            return f64::INFINITY;
        }
        let ordinary: Vec<f64> =
            laws.iter().zip(0..).map(|(law, k)| law.quantile(0.62 + 0.03 * f64::from(k))).collect();
        let index = |(k, is_upper): (usize, bool)| {
            let [near, far, farthest] = [-26, -37, -48].map(|power| {
                let (mut inputs, tail) = (ordinary.clone(), 2f64.powi(power));
                inputs[k] = laws[k].quantile(if is_upper { 1.0 - tail } else { tail });
                self.g.at(&inputs).abs().log2()
            });
            let (first, second) = (11.0 / (far - near), 11.0 / (farthest - far));
            // Only a true power law gives the same index twice. Rounding lets a whole number be itself.
            (second > 0.0 && (first / second - 1.0).abs() < 0.01).then(|| (100.0 * second).round() / 100.0)
        };
        used().flat_map(|k| [(k, false), (k, true)]).filter_map(index).fold(f64::INFINITY, f64::min)
    }
}
