//! Three ways to turn one normal for each date into a standard Brownian motion on those dates.

use super::Bridge;
use crate::math::lanes::{LANES, Lanes};
use crate::math::matrix::{Matrix, cholesky};
use crate::random::{block_stream::BlockStream, draws::Draws, stream::Stream};

#[derive(Clone, Debug)]
pub enum Construction {
    /// Each step adds √dt Z. Holds every √dt.
    Increments(Vec<f64>),
    Bridge(Bridge),
    /// W = L Z, where L Lᵀ is the matrix of min(s, t). Holds L.
    Cholesky(Matrix),
}

/// Every constructor takes times that rise strictly from 0, with at least one later date.
impl Construction {
    pub fn increments(times: &[f64]) -> Self {
        Self::Increments(times.windows(2).map(|pair| (pair[1] - pair[0]).sqrt()).collect())
    }

    pub fn bridge(times: &[f64]) -> Self {
        Self::Bridge(Bridge::new(times))
    }

    /// Takes time n³ to prepare and n² for each path, but would serve any Gaussian process.
    pub fn cholesky(times: &[f64]) -> Result<Self, String> {
        let dates = &times[1..];
        let covariance = Matrix::from_fn(dates.len(), dates.len(), |i, j| dates[i].min(dates[j]));
        cholesky::factor(&covariance).map(Self::Cholesky).map_err(|breakdown| {
            format!(
                "Date {} is so close to the one before that Cholesky's method breaks down.",
                breakdown.row + 1
            )
        })
    }

    /// Writes the motion at time 0 and at every date.
    pub fn build(&self, normals: &[Lanes], motion: &mut [Lanes]) {
        motion[0] = [0.0; LANES];
        match self {
            Self::Increments(root_steps) => {
                for (date, (root, z)) in root_steps.iter().zip(normals).enumerate() {
                    motion[date + 1] = std::array::from_fn(|lane| motion[date][lane] + root * z[lane]);
                }
            }
            Self::Bridge(bridge) => bridge.build(normals.iter(), motion),
            Self::Cholesky(lower) => {
                for (i, position) in motion[1..].iter_mut().enumerate() {
                    *position = [0.0; LANES];
                    for (entry, z) in lower.row(i)[..=i].iter().zip(normals) {
                        position.iter_mut().zip(z).for_each(|(w, z)| *w += entry * z);
                    }
                }
            }
        }
    }
}

/// A block of standard motions, and the normals that made them.
pub struct Motions {
    draws: BlockStream,
    pub normals: Vec<Lanes>,
    pub motion: Vec<Lanes>,
}

impl Motions {
    pub fn new(dates: usize, stream: &mut Stream) -> Self {
        let draws = BlockStream::new(stream);
        Self { draws, normals: vec![[0.0; LANES]; dates], motion: vec![[0.0; LANES]; dates + 1] }
    }

    pub fn redraw(&mut self, construction: &Construction) {
        self.normals.iter_mut().for_each(|row| self.draws.normals(row));
        construction.build(&self.normals, &mut self.motion);
    }
}

/// The quadratic and the total variation of μt + σW, for a block of standard motions W at `times`.
pub fn variations(motion: &[Lanes], times: &[f64], drift: f64, vol: f64) -> (Lanes, Lanes) {
    let (mut squares, mut lengths) = ([0.0; LANES], [0.0; LANES]);
    for (ends, span) in motion.windows(2).zip(times.windows(2)) {
        for lane in 0..LANES {
            let step = drift * (span[1] - span[0]) + vol * (ends[1][lane] - ends[0][lane]);
            squares[lane] += step * step;
            lengths[lane] += step.abs();
        }
    }
    (squares, lengths)
}
