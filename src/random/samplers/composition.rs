//! Composition: pick a component by its weight, then draw from that component alone.

use super::law::{self, Law};
use crate::random::stream::Stream;

pub const MOST_COMPONENTS: usize = 6;

#[derive(Clone, Debug)]
pub struct Mixture {
    /// Weights, which sum to 1, and their laws.
    components: Vec<(f64, Law)>,
}

impl Mixture {
    /// Reads `0.7 normal(0, 1); 0.3 exponential(2)`.
    pub fn read(text: &str) -> Result<Self, String> {
        let mut components = Vec::new();
        for (weight, law) in law::entries(text, MOST_COMPONENTS)? {
            match weight {
                Some(weight @ 0.0..=1.0) => components.push((weight, law)),
                Some(weight) => {
                    return Err(format!("The weight of {law} is {weight}, but must be from 0 to 1."));
                }
                None => return Err(format!("Give {law} a weight, as in “0.5 {law}”.")),
            }
        }
        let total: f64 = components.iter().map(|(weight, _)| weight).sum();
        if (total - 1.0).abs() > 1e-9 {
            let total = (total * 1e10).round() / 1e10;
            return Err(format!("The weights sum to {total}, not 1. Fractions such as 1/3 are allowed."));
        }
        Ok(Self { components })
    }

    pub fn components(&self) -> &[(f64, Law)] {
        &self.components
    }

    /// The components that can be picked.
    fn live(&self) -> impl Iterator<Item = (f64, Law)> {
        self.components.iter().copied().filter(|&(weight, _)| weight > 0.0)
    }

    /// The component in whose stretch of the unit interval `u` falls.
    #[inline]
    pub fn pick(&self, u: f64) -> usize {
        let (mut reached, mut picked) = (0.0, 0);
        for (k, &(weight, _)) in self.components.iter().enumerate() {
            if u >= reached && weight > 0.0 {
                picked = k;
            }
            reached += weight;
        }
        picked
    }

    /// The uniform that chose, the component chosen, and the draw from it.
    #[inline]
    pub fn sample(&self, stream: &mut Stream) -> (f64, usize, f64) {
        let u = stream.uniform();
        let picked = self.pick(u);
        (u, picked, self.components[picked].1.sample(stream))
    }

    /// The common mistake: one draw from every component, left in `draws`, and their weighted average.
    pub fn average(&self, stream: &mut Stream, draws: &mut [f64; MOST_COMPONENTS]) -> f64 {
        let terms = self.components.iter().zip(draws).map(|(&(weight, law), draw)| {
            *draw = law.sample(stream);
            weight * *draw
        });
        terms.sum()
    }

    pub fn pdf(&self, x: f64) -> f64 {
        self.live().map(|(weight, law)| weight * law.pdf(x)).sum()
    }

    pub fn cdf(&self, x: f64) -> f64 {
        self.live().map(|(weight, law)| weight * law.cdf(x)).sum()
    }

    pub fn tail_index(&self) -> f64 {
        self.live().map(|(_, law)| law.tail_index()).fold(f64::INFINITY, f64::min)
    }

    pub fn mean(&self) -> Option<f64> {
        self.live().map(|(weight, law)| Some(weight * law.mean()?)).sum()
    }

    /// The variance within the components plus that between their means.
    pub fn variance(&self) -> Option<f64> {
        let mean = self.mean()?;
        self.live().map(|(weight, law)| Some(weight * (law.variance()? + (law.mean()? - mean).powi(2)))).sum()
    }

    /// The fourth central moment.
    pub fn fourth_moment(&self) -> Option<f64> {
        let mean = self.mean()?;
        self.live().map(|(weight, law)| Some(weight * law.fourth_moment_about(mean)?)).sum()
    }

    /// The variance of `average`, in which each weight counts twice.
    pub fn variance_of_average(&self) -> Option<f64> {
        self.live().map(|(weight, law)| Some(weight * weight * law.variance()?)).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::goodness::{REJECT_BELOW, assert_counts_follow, assert_follows, ks_p_value};
    use crate::stats::moments::Moments;
    use crate::testing::assert_within_error;

    #[test]
    fn a_hyperexponential_follows_its_closed_form_at_any_mix_of_scales() {
        for (weight, fast, slow) in [(0.7, 3.0, 0.5), (0.999, 1e6, 1e-6)] {
            let mixture =
                Mixture::read(&format!("{weight} exp({fast}); {} exp({slow})", 1.0 - weight)).unwrap();
            let (mut stream, mut picks, mut sample) = (Stream::new(1, 0), [0; 2], Vec::new());
            for _ in 0..100_000 {
                let (_, picked, x) = mixture.sample(&mut stream);
                picks[picked] += 1;
                sample.push(x);
            }
            assert_counts_follow(&picks, &[weight, 1.0 - weight]);
            assert_follows(&sample, |x| {
                1.0 - weight * (-fast * x).exp() - (1.0 - weight) * (-slow * x).exp()
            });
            assert_within_error(Moments::of(&sample).variance_estimate(), mixture.variance().unwrap());
        }
    }

    #[test]
    fn averaging_keeps_the_mean_and_loses_the_law() {
        let (mixture, mut stream) = (Mixture::read("0.4 n(-2, 1); 0.6 n(2, 1)").unwrap(), Stream::new(1, 0));
        let sample: Vec<f64> =
            (0..5000).map(|_| mixture.average(&mut stream, &mut Default::default())).collect();
        assert_within_error(Moments::of(&sample).mean_estimate(), mixture.mean().unwrap());
        assert_within_error(Moments::of(&sample).variance_estimate(), mixture.variance_of_average().unwrap());
        assert!(ks_p_value(&sample, |x| mixture.cdf(x)) < REJECT_BELOW);
    }

    #[test]
    fn a_component_without_weight_is_never_picked_and_spoils_no_moment() {
        let mixture = Mixture::read("0 cauchy; 1 normal; 0 cauchy").unwrap();
        assert_eq!(([0.0, 1.0].map(|u| mixture.pick(u)), mixture.variance()), ([1, 1], Some(1.0)));
    }

    #[test]
    fn weights_that_are_no_probabilities_are_named() {
        let message = |text| Mixture::read(text).unwrap_err();
        assert!(message("0.7 normal; 0.2 exp").contains("sum to 0.9,"));
        assert!(message("-0.2 exp(3); 1.2 normal").contains("exponential(3) is -0.2"));
        assert!(message("0.5 normal; t(4)").contains("Give t(4) a weight"));
    }
}
