//! Fitting a method on paths of its own, which the estimate never counts.

use super::{ControlVariate, MAX_SHIFT, layout::DrawLayout};
use crate::finance::payoff::Payoff;
use crate::math::lanes::LANES;
use crate::process::path::{PathBlock, PathModel};
use crate::random::{block_stream::BlockStream, stream::Stream};
use crate::stats::comoments::CoMoments;

const PILOT_PATHS: usize = 1024;

/// The slope of the payoff on the control, which leaves the least variance; 0 if the control never moved.
pub fn beta(
    model: &dyn PathModel,
    payoff: &dyn Payoff,
    control: &ControlVariate,
    stream: &mut Stream,
) -> f64 {
    let (mut draws, mut paths, mut pairs) =
        (BlockStream::new(stream), PathBlock::default(), CoMoments::default());
    for _ in 0..PILOT_PATHS / LANES {
        model.fill(&mut draws, &mut paths);
        pairs.extend(&control.payoff.pay(&paths), &payoff.pay(&paths));
    }
    pairs.line().map(|(_, slope)| slope).filter(|slope| slope.is_finite()).unwrap_or(0.0)
}

/// The shift θ, to a twentieth of a deviation, with the least second moment E[payoff² exp(θ²/2 - θZ)].
/// The pilot spreads its final shocks Z evenly, far into both tails, so it finds payoffs that plain paths
/// would never reach. It is 0 if no path pays.
pub fn shift(model: &dyn PathModel, payoff: &dyn Payoff, layout: &DrawLayout, stream: &mut Stream) -> f64 {
    const REACH: f64 = MAX_SHIFT + 2.0;
    const NOTCHES: f64 = 20.0;
    let (mut plain, mut table, mut paths) = (BlockStream::new(stream), layout.table(), PathBlock::default());
    // Each paying path's shock, and the logarithm of its squared payoff times the normal density.
    let mut paying = Vec::new();
    for first in (0..PILOT_PATHS).step_by(LANES) {
        table.fill_independently(&mut plain);
        let spread = |lane, _| REACH * ((2 * (first + lane) + 1) as f64 / PILOT_PATHS as f64 - 1.0);
        let shocks = layout.move_shocks(&mut table, spread);
        table.drive(model, &mut plain, &mut paths);
        let pays = shocks.into_iter().zip(payoff.pay(&paths)).filter(|(_, pay)| pay.is_normal());
        paying.extend(pays.map(|(z, pay)| (z, 2.0 * pay.abs().ln() - z * z / 2.0)));
    }
    let largest = paying.iter().fold(f64::MIN, |largest, path| largest.max(path.1));
    let second_moment = |notch: f64| {
        let shift = notch / NOTCHES;
        paying.iter().map(|(z, log)| (log - largest + shift * (shift / 2.0 - z)).exp()).sum::<f64>()
    };
    // The second moment is convex in the shift, so ever shorter steps downhill find its least value.
    let (mut notch, mut least) = (0.0f64, second_moment(0.0));
    for step in [64.0, -64.0, 16.0, -16.0, 4.0, -4.0, 1.0, -1.0] {
        while (notch + step).abs() <= MAX_SHIFT * NOTCHES {
            let moment = second_moment(notch + step);
            if moment >= least {
                break;
            }
            (notch, least) = (notch + step, moment);
        }
    }
    notch / NOTCHES
}
