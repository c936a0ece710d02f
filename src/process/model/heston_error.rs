//! How far a scheme's distribution of the log price lies from Heston's.
//!
//! The distance is read from the characteristic function, E[exp(pX)] at imaginary p. Under the model, its value given
//! the present log price x and variance v is known at every time: U = exp(px + C + Dv). So the scheme's error is the sum,
//! over its steps, of the mean change that one step makes to U, and from a given state that mean has a closed form. Only
//! the states are simulated. The noise is then a share of the error, however small that is, and a few paths are enough.

use num_complex::Complex64;

use super::heston::Heston;
use super::heston_paths::{HestonState, HestonStep};
use super::{Model, step_lengths};
use crate::math::lanes::LANES;
use crate::random::{block_stream::BlockStream, stream::Stream};

const BLOCKS: usize = 4;
/// Per standard deviation of the log return.
const FREQUENCIES: [f64; 4] = [0.5, 1.0, 2.0, 4.0];
/// The error of a step changes slowly, so one step stands for all of those in this share of the time before it.
const SPACING: f64 = 0.1;

impl Heston {
    /// How far the scheme's distribution on the last of `times` is from the model's: from 0, to 2 at most.
    pub fn scheme_error(&self, times: &[f64]) -> f64 {
        // An unstable scheme can overflow, and `min` turns a NaN into 2 as well.
        self.characteristic_errors(times)
            .iter()
            .fold(0.0, |largest, error| error.norm().min(2.0).max(largest))
    }

    /// The scheme's characteristic function less the model's, at the last of `times`, for each of `FREQUENCIES`.
    fn characteristic_errors(&self, times: &[f64]) -> [Complex64; FREQUENCIES.len()] {
        let horizon = times[times.len() - 1];
        let mut errors = [Complex64::ZERO; FREQUENCIES.len()];
        let deviation = Model::Heston(*self).log_return(0.0, horizon).1;
        if deviation < 1e-9 {
            return errors;
        }
        let mut draws = BlockStream::new(&mut Stream::aside(0, 2));
        let mut states = vec![HestonState::new(1.0, self.v0); BLOCKS];
        let (mut time, mut counted) = (0.0, 0.0);
        for length in step_lengths(times) {
            let dt = length / self.substeps as f64;
            let step = HestonStep::new(*self, 0.0, dt);
            for _ in 0..self.substeps {
                time += dt;
                let left = (horizon - time).max(0.0);
                if time - counted >= SPACING * time || left < dt / 2.0 {
                    let weight = (time - counted) / dt / (BLOCKS * LANES) as f64;
                    for (error, frequency) in errors.iter_mut().zip(FREQUENCIES) {
                        let p = Complex64::new(0.0, frequency / deviation);
                        *error += self.local_errors(&step, &states, p, dt, left) * weight;
                    }
                    counted = time;
                }
                states.iter_mut().for_each(|state| step.advance(&mut draws, state));
            }
        }
        errors
    }

    /// The sum over the paths of the mean change in U during a step of `dt`, after which `left` years remain.
    fn local_errors(
        &self,
        step: &HestonStep,
        states: &[HestonState],
        p: Complex64,
        dt: f64,
        left: f64,
    ) -> Complex64 {
        let coefficients = |time: f64| {
            let c = Self { v0: 0.0, ..*self }.cumulant(p, time);
            (c, Self { v0: 1.0, theta: 0.0, ..*self }.cumulant(p, time))
        };
        let ((c_before, d_before), (c, d)) = (coefficients(left + dt), coefficients(left));
        let mut sum = Complex64::ZERO;
        for state in states {
            for (&x, &v) in state.log_price.iter().zip(&state.variance) {
                sum += (p * x + c).exp() * step.transform(v, p, d) - (p * x + c_before + d_before * v).exp();
            }
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::process::model::{heston::Scheme, tests::simulate};
    use crate::process::path::even_times;
    use crate::stats::moments::Moments;
    use crate::testing::assert_close;

    const HARD: Heston =
        Heston { v0: 0.04, kappa: 0.5, theta: 0.04, xi: 1.0, rho: -0.9, scheme: Scheme::Qe, substeps: 1 };

    #[test]
    fn the_errors_are_those_that_many_paths_show() {
        for (heston, maturity, dates) in [
            (Heston { kappa: 10.0, xi: 0.5, ..HARD }, 5.0, 5),
            (Heston { kappa: 2.0, xi: 0.0, v0: 0.25, ..HARD }, 2.0, 1),
            (HARD, 2.0, 1),
            (Heston { scheme: Scheme::FullTruncation, substeps: 3, ..HARD }, 1.0, 2),
            (Heston { scheme: Scheme::Absorb, ..HARD }, 1.0, 24),
        ] {
            let (model, times) = (Model::Heston(heston), even_times(maturity, dates));
            let powers = FREQUENCIES.map(|u| Complex64::new(0.0, u / model.log_return(0.0, maturity).1));
            let mut found = [[Moments::default(); 2]; FREQUENCIES.len()];
            simulate(&*model.paths(1.0, 0.0, times.clone()), 1000, |paths| {
                for ([real, imaginary], p) in found.iter_mut().zip(powers) {
                    real.extend(&paths.log_prices()[dates].map(|x| (p.im * x).cos()));
                    imaginary.extend(&paths.log_prices()[dates].map(|x| (p.im * x).sin()));
                }
            });
            let (size, noise) = (heston.scheme_error(&times), 64_000f64.sqrt().recip());
            assert!(size > 8.0 * noise, "{heston:?} has too small an error to test: {size}");
            for (([real, imaginary], p), error) in
                found.iter().zip(powers).zip(heston.characteristic_errors(&times))
            {
                let seen = Complex64::new(real.mean().unwrap(), imaginary.mean().unwrap());
                // The rule needs the error to a factor of two, and this asks for a quarter.
                let gap = seen - heston.cumulant(p, maturity).exp() - error;
                assert!(gap.norm() < 4.0 * noise + size / 4.0, "{heston:?} at {p}: {error} is off by {gap}");
            }
        }
    }

    #[test]
    fn eulers_error_halves_with_the_step_and_a_constant_variance_has_none() {
        let smooth = Heston { kappa: 2.0, xi: 0.2, scheme: Scheme::FullTruncation, ..HARD };
        let error = |heston: Heston, substeps| Heston { substeps, ..heston }.scheme_error(&[0.0, 1.0]);
        assert_close((error(smooth, 32) / error(smooth, 512)).log2() / 4.0, 1.0, 0.1);
        for scheme in [Scheme::Qe, Scheme::FullTruncation, Scheme::Absorb] {
            assert_close(error(Heston { xi: 0.0, rho: 0.0, scheme, ..HARD }, 3), 0.0, 1e-12);
        }
    }
}
