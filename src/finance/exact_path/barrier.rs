//! A barrier that is watched at every instant, by the reflection principle.

use super::{NO_NOISE, log_return};
use crate::finance::{black_scholes, contract::Kind, payoff::Barrier};
use crate::math::normal;

/// The value under continuous monitoring, whatever the schedule.
pub fn continuous_barrier(barrier: &Barrier, vol: f64) -> f64 {
    let (option, side) = (&barrier.option, barrier.style.side());
    let Some((free, mirrored)) = reflect(barrier, vol, option.maturity) else {
        let clear = continuous_survival(barrier, vol, option.maturity);
        return barrier.style.share(clear) * black_scholes::price(option, vol);
    };
    let touched_and_returned = mirrored.payoff(barrier, side_of(-side));
    let expected = if barrier.style.knocks_out() {
        free.payoff(barrier, side_of(-side)) - touched_and_returned
    } else {
        free.payoff(barrier, side_of(side)) + touched_and_returned
    };
    option.discount() * expected.max(0.0)
}

/// The chance that the price has not touched the barrier by `time`.
pub fn continuous_survival(barrier: &Barrier, vol: f64, time: f64) -> f64 {
    let side = barrier.style.side();
    match reflect(barrier, vol, time) {
        Some((free, mirrored)) => (free.mass(side_of(-side)) - mirrored.mass(side_of(-side))).clamp(0.0, 1.0),
        None => f64::from(barrier.headroom() > 0.0 && !barrier.is_reached_without_noise(time)),
    }
}

/// The law of where the price ends, and that of its mirror image, which on the near side of the barrier
/// is the law of the paths that touched it. None if the price starts on the barrier, or has no noise.
fn reflect(barrier: &Barrier, vol: f64, time: f64) -> Option<(Ending, Ending)> {
    let (drift, deviation) = log_return(&barrier.option, vol, time);
    let start = -barrier.style.side() * barrier.headroom();
    (barrier.headroom() > 0.0 && deviation >= NO_NOISE).then(|| {
        let log_weight = -2.0 * drift * start / (deviation * deviation);
        let free = Ending { mean: drift + start, deviation, log_weight: 0.0 };
        (free, Ending { mean: drift - start, deviation, log_weight })
    })
}

/// An interval of `ln(price / barrier)`.
pub(super) type Region = (f64, f64);

/// Everything above the barrier if `sign` is positive, and otherwise everything below.
pub(super) fn side_of(sign: f64) -> Region {
    if sign > 0.0 { (0.0, f64::INFINITY) } else { (f64::NEG_INFINITY, 0.0) }
}

/// A normal law of `ln(price / barrier)`. Its weight is a logarithm, since at low volatility a mirror
/// image has a weight that overflows and a tail that underflows.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    pub mean: f64,
    pub deviation: f64,
    pub log_weight: f64,
}

impl Ending {
    pub fn mass(&self, (low, high): Region) -> f64 {
        if low >= high {
            return 0.0;
        }
        let (low, high) = ((low - self.mean) / self.deviation, (high - self.mean) / self.deviation);
        let (low, high) = if low > 0.0 { (-high, -low) } else { (low, high) };
        (self.log_weight + normal::ln_cdf(high)).exp() - (self.log_weight + normal::ln_cdf(low)).exp()
    }

    /// The expected vanilla payoff of the paths that end in a region.
    pub fn payoff(&self, barrier: &Barrier, (low, high): Region) -> f64 {
        let option = &barrier.option;
        let strike = (option.strike / barrier.level).ln();
        let paying = match option.kind {
            Kind::Call => (low.max(strike), high),
            Kind::Put => (low, high.min(strike)),
        };
        let variance = self.deviation * self.deviation;
        let log_weight = self.log_weight + self.mean + variance / 2.0;
        let by_price = Self { mean: self.mean + variance, log_weight, ..*self };
        option.kind.sign() * (barrier.level * by_price.mass(paying) - option.strike * self.mass(paying))
    }
}
