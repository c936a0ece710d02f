//! From the settings to a factor, with a word for each thing that can go wrong on the way.

use super::MOST_VARIABLES;
use super::spec::{Factorisation, Given, Settings, param};
use crate::engine::param_id::Change;
use crate::labs::prelude::*;
use crate::math::matrix::covariance::{self, Covariance, CovarianceFault};
use crate::math::matrix::{Matrix, cholesky, spectral::Spectrum};

const REPAIR: &str = "Use the nearest valid matrix";

pub struct Factoring {
    /// The covariance that was asked for.
    pub target: Matrix,
    pub factor: Matrix,
    /// Cholesky's attempt, if it was chosen.
    pub cholesky: Option<Result<Matrix, cholesky::Breakdown>>,
    /// Why no law has this covariance, if none has.
    pub impossible: Option<CovarianceFault>,
    pub decompose: fn(&Matrix) -> Option<Spectrum>,
}

impl Factoring {
    pub fn new(settings: &Settings) -> Result<Self, Refusal> {
        let target = match settings.given {
            Given::Matrix => typed_covariance(&settings.covariance)?,
            Given::Rho => Matrix::from_fn(2, 2, |i, j| if i == j { 1.0 } else { settings.rho }),
        };
        let method = settings.factor;
        let decompose = match method {
            Factorisation::Cholesky | Factorisation::Eigen => Spectrum::eigen,
            Factorisation::Svd => Spectrum::singular,
        };
        let (factor, impossible) = match Covariance::new(&target) {
            Ok(valid) if method == Factorisation::Cholesky => (valid.factor(), None),
            Ok(valid) => (valid.principal_factor(decompose), None),
            // It runs as careless software would, so that the miss can be seen.
            Err(fault @ CovarianceFault::Impossible { .. }) => {
                let spectrum =
                    decompose(&target).ok_or_else(|| param::covariance.refuse(fault.to_string()))?;
                (spectrum.factor(), Some(fault))
            }
            Err(fault) => {
                let refusal = param::covariance.refuse(fault.to_string());
                return Err(repair(&target)
                    .into_iter()
                    .fold(refusal, |refusal, set| refusal.offer(REPAIR, set)));
            }
        };
        let cholesky = (method == Factorisation::Cholesky).then(|| cholesky::factor(&target));
        Ok(Self { target, factor, cholesky, impossible, decompose })
    }

    pub fn notice(&self) -> Option<Notice> {
        if let Some(fault) = &self.impossible {
            let text = format!("{fault} The draws shown ignore that, so they miss the target.");
            let notice = Notice::warning("impossible", text);
            return Some(
                repair(&self.target).into_iter().fold(notice, |notice, set| notice.offer(REPAIR, set)),
            );
        }
        let row = self.cholesky.as_ref()?.as_ref().err()?.row + 1;
        let text = format!(
            "The matrix is singular: variable {row} has no randomness of its own, so Cholesky meets a zero in row {row}. \
             It is still a valid covariance, and the eigen factor is used instead."
        );
        Some(Notice::info("singular", text))
    }
}

fn typed_covariance(rows: &[Vec<f64>]) -> Result<Matrix, Refusal> {
    let refuse = |message| Err(param::covariance.refuse(message));
    if !(2..=MOST_VARIABLES).contains(&rows.len()) {
        let size = format!("{} × {}", rows.len(), rows[0].len());
        return refuse(format!(
            "The matrix is {size}. It must be from 2 × 2 to {MOST_VARIABLES} × {MOST_VARIABLES}."
        ));
    }
    for (i, row) in rows.iter().enumerate() {
        let unusable =
            |(j, entry): (usize, &f64)| entry.abs() > 1e30 || (i == j && *entry > 0.0 && *entry < 1e-30);
        if let Some(j) = row.iter().enumerate().position(unusable) {
            let place = format!("row {}, column {}", i + 1, j + 1);
            return refuse(format!(
                "The entry in {place} is out of range. Choose units that put it between 10⁻³⁰ and 10³⁰."
            ));
        }
    }
    Ok(Matrix::from_rows(rows))
}

/// Higham's nearest correlations at the same variances. They lie on the edge of the possible, so they keep every
/// digit: rounding could push them back over it.
fn repair(target: &Matrix) -> Option<[Change; 1]> {
    Some([param::covariance.to(covariance::repaired(target)?.to_rows())])
}
