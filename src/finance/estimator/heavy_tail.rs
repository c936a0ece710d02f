//! An infinite variance that does an interval no harm.

use crate::process::model::Model;

/// Whether the price's moment of order 1.75 is finite at every horizon, as in Heston's model with a negative
/// correlation. If its variance explodes nonetheless, that is so far out in the tail that a widened interval covers.
pub fn barely_lacks_variance(model: &Model, horizon: f64) -> bool {
    const ORDER: f64 = 1.75;
    let Model::Heston(heston) = model else { return false };
    let pull = heston.kappa - ORDER * heston.rho * heston.xi;
    !model.has_finite_variance(horizon)
        && heston.rho < 0.0
        && pull * pull >= heston.xi * heston.xi * ORDER * (ORDER - 1.0)
}
