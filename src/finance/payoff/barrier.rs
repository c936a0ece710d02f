//! Options that are knocked out, or in, when the price reaches a barrier.

use wide::f64x2;

use super::{European, Payoff};
use crate::finance::contract::Contract;
use crate::math::lanes::{self, LANES, Lanes, PAIRS, pair, set_pair};
use crate::process::path::{PathBlock, even_times};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BarrierStyle {
    UpOut,
    UpIn,
    DownOut,
    DownIn,
}

impl BarrierStyle {
    /// +1 for a barrier that is reached from below, and -1 from above.
    pub fn side(self) -> f64 {
        if matches!(self, Self::UpOut | Self::UpIn) { 1.0 } else { -1.0 }
    }

    pub fn knocks_out(self) -> bool {
        matches!(self, Self::UpOut | Self::DownOut)
    }

    /// The share of the vanilla payoff that is paid, given the chance that the barrier was never reached.
    pub fn share(self, clear: f64) -> f64 {
        if self.knocks_out() { clear } else { 1.0 - clear }
    }
}

/// The dates of a path, and how many of them the barrier is checked on. Time 0 is never a check.
#[derive(Clone, Debug, PartialEq)]
pub struct Schedule {
    times: Vec<f64>,
    checks: usize,
}

impl Schedule {
    pub fn even(maturity: f64, steps: usize, watch_expiry: bool) -> Self {
        Self { times: even_times(maturity, steps), checks: steps - usize::from(!watch_expiry) }
    }

    /// Checks on exactly these dates. The path runs on to `maturity` if they end before it.
    pub fn typed(maturity: f64, dates: &[f64]) -> Result<Self, String> {
        let mut times = vec![0.0];
        for (index, &date) in dates.iter().enumerate() {
            let (place, previous) = (index + 1, times[index]);
            if date.is_nan() || date <= previous {
                let earlier = if index == 0 { "time 0".into() } else { format!("date {index} ({previous})") };
                return Err(format!("Date {place} ({date}) must come after {earlier}."));
            }
            if date > maturity {
                return Err(format!("Date {place} ({date}) is after the maturity, {maturity}."));
            }
            times.push(date);
        }
        if times[dates.len()] < maturity {
            times.push(maturity);
        }
        Ok(Self { times, checks: dates.len() })
    }

    /// Time 0, every check, and maturity: the dates to give a model.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    pub fn steps(&self) -> usize {
        self.times.len() - 1
    }

    /// The barrier is checked on dates `1..=checks`, which is all of them or all but maturity.
    pub fn checks(&self) -> usize {
        self.checks
    }
}

/// A barrier option without rebate, checked on the dates of its schedule. Touching counts as reaching.
#[derive(Clone, Debug)]
pub struct Barrier {
    pub option: Contract,
    pub style: BarrierStyle,
    pub level: f64,
    pub schedule: Schedule,
}

impl Barrier {
    /// How far the log price starts from the barrier; zero or less if it is there already.
    pub fn headroom(&self) -> f64 {
        self.style.side() * (self.level.ln() - self.option.spot.ln())
    }

    /// Whether a price with no volatility is at the barrier, or past it, at `time`.
    pub fn is_reached_without_noise(&self, time: f64) -> bool {
        let price = Contract { maturity: time, ..self.option }.forward();
        self.style.side() * (price.ln() - self.level.ln()) >= 0.0
    }

    /// How many checks each path passes before it first reaches the barrier; all of them if it never does.
    pub fn checks_passed(&self, paths: &PathBlock) -> Lanes {
        let (rows, level) = (&paths.log_prices()[1..=self.schedule.checks], f64x2::splat(self.level.ln()));
        if self.style.side() > 0.0 {
            leading_rows(rows, |log_price| log_price.simd_lt(level))
        } else {
            leading_rows(rows, |log_price| log_price.simd_gt(level))
        }
    }

    /// The date on which a path that passed so many checks reached the barrier, if it did.
    pub fn hit_date(&self, passed: f64) -> Option<usize> {
        (passed < self.schedule.checks as f64).then_some(passed as usize + 1)
    }

    /// The steps that settle a path's payoff: one that is knocked out needs no more.
    pub fn steps_needed(&self, passed: f64) -> usize {
        self.hit_date(passed).filter(|_| self.style.knocks_out()).unwrap_or(self.schedule.steps())
    }

    /// What a path pays, given what the vanilla pays on it and how many checks it passed.
    pub fn settle(&self, vanilla: f64, passed: f64) -> f64 {
        vanilla * self.style.share(f64::from(self.hit_date(passed).is_none()))
    }
}

/// For each lane, how many rows come before the first that is not clear. A few lanes at a time go through
/// all the rows, so that their counts stay in registers.
fn leading_rows(rows: &[Lanes], is_clear: impl Fn(f64x2) -> f64x2) -> Lanes {
    const STRIP: usize = 4;
    let mut counts = [0.0; LANES];
    for strip in 0..PAIRS / STRIP {
        let (mut clear, mut passed) = ([f64x2::ONE; STRIP], [f64x2::ZERO; STRIP]);
        for row in rows {
            for i in 0..STRIP {
                clear[i] &= is_clear(pair(row, STRIP * strip + i));
                passed[i] += clear[i];
            }
        }
        for (i, passed) in passed.into_iter().enumerate() {
            set_pair(&mut counts, STRIP * strip + i, passed);
        }
    }
    counts
}

impl Payoff for Barrier {
    fn pay(&self, paths: &PathBlock) -> Lanes {
        let (vanilla, passed) = (European(self.option).pay(paths), self.checks_passed(paths));
        std::array::from_fn(|lane| self.settle(vanilla[lane], passed[lane]))
    }
}

/// The same option watched at every instant, when the log price is a Brownian motion of volatility `vol`.
///
/// Between two dates on which it stands `a` and `b` short of the barrier, the log price is a Brownian
/// bridge, which touches the barrier with probability `exp(-2ab / (vol² dt))`.
#[derive(Clone, Debug)]
pub struct Bridged {
    pub barrier: Barrier,
    pub vol: f64,
}

impl Bridged {
    /// Below this exponent, `1 - exp` rounds to 1.
    const NEGLIGIBLE: f64 = -40.0;

    /// The chance that each path never touched the barrier, given its prices on the dates.
    pub fn chance_clear(&self, paths: &PathBlock) -> Lanes {
        let (side, log_level) = (self.barrier.style.side(), self.barrier.level.ln());
        let room = |log_price: f64| {
            let room = side * (log_level - log_price);
            if room > 0.0 { room } else { 0.0 }
        };
        let (mut clear, mut exponents) = ([1.0; LANES], [0.0; LANES]);
        for (rows, times) in paths.log_prices().windows(2).zip(self.barrier.schedule.times.windows(2)) {
            // Finite even at zero volatility, so that no room at all still gives a certain touch.
            let scale = (-2.0 / (self.vol * self.vol * (times[1] - times[0]))).max(f64::MIN);
            for ((exponent, &before), &after) in exponents.iter_mut().zip(&rows[0]).zip(&rows[1]) {
                let exact = scale * (room(before) * room(after));
                *exponent = if exact > Self::NEGLIGIBLE { exact } else { Self::NEGLIGIBLE };
            }
            for (clear, touch) in clear.iter_mut().zip(&lanes::exp(&exponents)) {
                *clear *= 1.0 - touch;
            }
        }
        clear
    }
}

impl Payoff for Bridged {
    fn pay(&self, paths: &PathBlock) -> Lanes {
        let (vanilla, clear) = (European(self.barrier.option).pay(paths), self.chance_clear(paths));
        std::array::from_fn(|lane| vanilla[lane] * self.barrier.style.share(clear[lane]))
    }
}
