//! Two laws given by their characteristic functions. Their CDFs are known too, which checks the recovery.

use num_complex::Complex64;

use crate::math::{normal, special};

#[derive(Clone, Copy)]
pub enum Characteristic {
    /// A standard normal plus a Poisson number of normal falls.
    Jumps,
    /// The sum of three standard exponentials.
    Gamma,
}

const FALLS: f64 = 0.3;
const FALL_MEAN: f64 = -5.0;
const FALL_VARIANCE: f64 = 1.0;
const SHAPE: f64 = 3.0;

impl Characteristic {
    pub fn phi(self, t: f64) -> Complex64 {
        match self {
            Self::Jumps => {
                let one_fall = Complex64::new(-FALL_VARIANCE * t * t / 2.0, FALL_MEAN * t).exp();
                (FALLS * (one_fall - 1.0) - t * t / 2.0).exp()
            }
            Self::Gamma => Complex64::new(1.0, -t).powf(-SHAPE),
        }
    }

    /// It holds all but about 10⁻¹⁰ of the probability.
    pub fn window(self) -> (f64, f64) {
        match self {
            Self::Jumps => (-48.0, 8.0),
            Self::Gamma => (-2.0, 30.0),
        }
    }

    pub fn cdf(self, x: f64) -> f64 {
        let after = |falls: f64| normal::cdf((x - falls * FALL_MEAN) / (1.0 + falls * FALL_VARIANCE).sqrt());
        match self {
            Self::Jumps => {
                (0..12).map(|falls| special::poisson_pmf(falls, FALLS) * after(falls as f64)).sum()
            }
            Self::Gamma => special::gamma_cdf(x, SHAPE, 1.0),
        }
    }

    pub fn mean(self) -> f64 {
        match self {
            Self::Jumps => FALLS * FALL_MEAN,
            Self::Gamma => SHAPE,
        }
    }
}
