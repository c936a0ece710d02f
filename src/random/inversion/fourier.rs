//! A CDF recovered from a characteristic function φ(t) = E exp(itX), by one fast Fourier transform.
//!
//! On a window of length L from a that holds nearly all the probability, the density is a Fourier series
//! whose coefficients are values of φ. Integrated term by term, with tₖ = 2πk/L,
//!
//! F(a + y) = y/L + 2 Re Σ dₖ (exp(-itₖy) - 1), where dₖ = i φ(tₖ) exp(-itₖa) / 2πk and k = 1, 2, …

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{Inversion, Uniform, table};

const POINTS: usize = 4096;

/// The recovered CDF at equally spaced points, joined by straight lines.
#[derive(Clone, Debug)]
pub struct Fourier {
    window: Uniform,
    cumulative: Vec<f64>,
}

impl Fourier {
    pub const MAX_TERMS: usize = POINTS / 2;

    pub fn new(phi: &dyn Fn(f64) -> Complex64, lower: f64, upper: f64, terms: usize) -> Result<Self, String> {
        let window = Uniform::new(lower, upper)?;
        if terms > Self::MAX_TERMS {
            return Err(format!("The series can have at most {} terms.", Self::MAX_TERMS));
        }
        let mut sums = vec![Complex64::ZERO; POINTS];
        for (k, coefficient) in sums.iter_mut().enumerate().skip(1).take(terms) {
            let t = TAU * k as f64 / (upper - lower);
            *coefficient = Complex64::I * phi(t) * Complex64::cis(-t * lower) / (TAU * k as f64);
        }
        fft(&mut sums);
        // A series that is cut short ripples, and a CDF may not fall.
        let (mut reached, mut cumulative) = (0.0, Vec::new());
        for (j, sum) in sums.iter().enumerate() {
            reached = (j as f64 / POINTS as f64 + 2.0 * (sum - sums[0]).re).max(reached).min(1.0);
            cumulative.push(reached);
        }
        cumulative.push(1.0);
        Ok(Self { window, cumulative })
    }
}

impl Inversion for Fourier {
    fn quantile(&self, u: f64) -> f64 {
        let cell = table::binary_search(&self.cumulative[1..], u).row;
        let (below, above) = (self.cumulative[cell], self.cumulative[cell + 1]);
        self.window.quantile((cell as f64 + (u - below) / (above - below)) / POINTS as f64)
    }

    fn cdf(&self, x: f64) -> f64 {
        let place = self.window.cdf(x) * POINTS as f64;
        let cell = (place as usize).min(POINTS - 1);
        self.cumulative[cell] + (self.cumulative[cell + 1] - self.cumulative[cell]) * (place - cell as f64)
    }

    fn mean(&self) -> Option<f64> {
        let area_under = (self.cumulative.iter().sum::<f64>() - 0.5) / POINTS as f64;
        Some(self.window.quantile(1.0 - area_under))
    }
}

/// Replaces each entry j by Σ values[k] exp(-2πi jk/n), for n a power of two (Cooley and Tukey).
fn fft(values: &mut [Complex64]) {
    let n = values.len();
    for k in 0..n {
        let reversed = k.reverse_bits() >> (usize::BITS - n.ilog2());
        if k < reversed {
            values.swap(k, reversed);
        }
    }
    for half in (0..n.ilog2()).map(|level| 1 << level) {
        for k in 0..half {
            let turn = Complex64::cis(-TAU * k as f64 / (2 * half) as f64);
            for even in (k..n).step_by(2 * half) {
                let (a, b) = (values[even], turn * values[even + half]);
                (values[even], values[even + half]) = (a + b, a - b);
            }
        }
    }
}
