//! A barrier that is checked on dates: the density of the surviving paths, carried from date to date.
//!
//! The density lives on panels of Gauss-Legendre nodes that start at the barrier, where it is cut off,
//! and run away from it. Positions are headroom: the log distance that is left to the barrier.

use std::ops::Range;

use super::barrier::{Ending, side_of};
use super::{NO_NOISE, REACH, log_return};
use crate::finance::{black_scholes, payoff::Barrier};
use crate::math::normal;

const NODES: usize = 12;
type Panel = [f64; NODES];

/// The positive half of the 12-point Gauss-Legendre rule on (-1, 1): node and weight.
const HALF_RULE: [(f64, f64); NODES / 2] = [
    (0.12523340851146894, 0.24914704581340288),
    (0.3678314989981802, 0.23349253653835478),
    (0.5873179542866175, 0.20316742672306584),
    (0.7699026741943047, 0.16007832854334633),
    (0.9041172563704748, 0.10693932599531818),
    (0.9815606342467192, 0.047175336386511835),
];

/// A panel's width, in deviations of the shortest step.
const PANEL_WIDTH: f64 = 4.0;

/// The most pairs of panels to multiply: some tens of milliseconds, and enough for 1,000 even dates.
const MOST_WORK: f64 = 7e5;

#[derive(Clone, Debug)]
pub struct DiscreteBarrier {
    pub price: f64,
    /// The chance of having passed every check so far, at time 0 and on each date.
    pub survival: Vec<f64>,
}

/// None if the dates are so many, or two of them so close, that the grid would take too long.
pub fn discrete_barrier(barrier: &Barrier, vol: f64) -> Option<DiscreteBarrier> {
    let (option, times, side) = (&barrier.option, barrier.schedule.times(), barrier.style.side());
    let steps = barrier.schedule.steps();
    let vanilla = black_scholes::price(option, vol);
    let shortest = times.windows(2).fold(option.maturity, |least, pair| least.min(pair[1] - pair[0]));
    if vol * option.maturity.sqrt() < NO_NOISE {
        return Some(without_noise(barrier, vanilla));
    }
    let grid = LogPriceGrid { barrier, vol, width: PANEL_WIDTH * vol * shortest.sqrt() };
    if grid.work() > MOST_WORK {
        return None;
    }
    let (survivors, mut survival) = grid.before_last_step();

    // The last step has a closed form, so the payoff's kink needs no place on the grid.
    let (drift, deviation) = log_return(option, vol, times[steps] - times[steps - 1]);
    let watched = barrier.schedule.checks() == steps;
    let clear = if watched { side_of(-side) } else { (f64::NEG_INFINITY, f64::INFINITY) };
    let (mut paid, mut alive) = (0.0, 0.0);
    for (headroom, mass) in survivors {
        let ending = Ending { mean: drift - side * headroom, deviation, log_weight: mass.ln() };
        paid += ending.payoff(barrier, clear);
        alive += ending.mass(clear);
    }
    survival.push(alive.min(1.0));
    let out = (option.discount() * paid).clamp(0.0, vanilla);
    // What is left of the vanilla below the grid's accuracy is rounding, not value.
    let knocked_in = if vanilla - out > 1e-10 * vanilla { vanilla - out } else { 0.0 };
    Some(DiscreteBarrier { price: if barrier.style.knocks_out() { out } else { knocked_in }, survival })
}

fn without_noise(barrier: &Barrier, vanilla: f64) -> DiscreteBarrier {
    let (mut clear, mut survival) = (1.0, vec![1.0]);
    for (index, time) in barrier.schedule.times()[1..].iter().enumerate() {
        if barrier.is_reached_without_noise(*time) && index < barrier.schedule.checks() {
            clear = 0.0;
        }
        survival.push(clear);
    }
    DiscreteBarrier { price: barrier.style.share(clear) * vanilla, survival }
}

struct LogPriceGrid<'a> {
    barrier: &'a Barrier,
    vol: f64,
    width: f64,
}

/// How a step of some length moves mass between panels that lie `offsets` apart.
struct Kernel {
    period: f64,
    offsets: Range<i64>,
    /// For each offset and each node that is left, the shares that arrive at each node.
    shares: Vec<[Panel; NODES]>,
}

impl LogPriceGrid<'_> {
    /// The survivors on the last date but one, as headroom and mass, and the total mass on each date.
    fn before_last_step(&self) -> (Vec<(f64, f64)>, Vec<f64>) {
        let (times, start) = (self.barrier.schedule.times(), self.barrier.headroom());
        if times.len() == 2 {
            return (vec![(start, 1.0)], vec![1.0]);
        }
        let total = |masses: &[Panel]| masses.as_flattened().iter().sum::<f64>().min(1.0);
        let mut panels = self.panels(times[1]);
        let mut masses: Vec<Panel> = panels.clone().map(|to| self.arrivals(start, to, times[1])).collect();
        let mut survival = vec![1.0, total(&masses)];
        let mut kernel = Kernel { period: 0.0, offsets: 0..0, shares: Vec::new() };
        for pair in times[1..times.len() - 1].windows(2) {
            let period = pair[1] - pair[0];
            if (period - kernel.period).abs() > 1e-12 * period {
                kernel = self.kernel(period);
            }
            let next = self.panels(pair[1]);
            masses = kernel.carry(&masses, panels, next.clone());
            panels = next;
            survival.push(total(&masses));
        }
        let nodes = panels.flat_map(|panel| (0..NODES).map(move |node| self.node(panel, node).0));
        (nodes.zip(masses.into_flattened()).collect(), survival)
    }

    fn work(&self) -> f64 {
        let count = |range: Range<i64>| (range.end - range.start).max(1) as f64;
        let times = self.barrier.schedule.times();
        let pairs = |pair: &[f64]| count(self.panels(pair[0])) * count(self.offsets(pair[1] - pair[0]));
        // The closed form on a panel's nodes costs about as much as fifty products.
        times.windows(2).map(pairs).sum::<f64>() + 50.0 * count(self.panels(times[times.len() - 2]))
    }

    /// The panels within reach of `from` after a period. A call weighs outcomes by price, hence the variance.
    fn reach(&self, from: f64, period: f64) -> Range<i64> {
        let (drift, deviation) = log_return(&self.barrier.option, self.vol, period);
        let (centre, radius) = (from - self.barrier.style.side() * drift, (REACH + deviation) * deviation);
        let panel = |headroom: f64| (headroom / self.width).floor().clamp(-1e18, 1e18) as i64;
        panel(centre - radius)..panel(centre + radius) + 1
    }

    fn panels(&self, time: f64) -> Range<i64> {
        let reach = self.reach(self.barrier.headroom(), time);
        reach.start.max(0)..reach.end.max(0)
    }

    fn offsets(&self, period: f64) -> Range<i64> {
        let reach = self.reach(0.0, period);
        reach.start..reach.end + 1
    }

    /// A node's headroom and quadrature weight.
    fn node(&self, panel: i64, node: usize) -> (f64, f64) {
        let (x, weight) = HALF_RULE[node / 2];
        let x = if node.is_multiple_of(2) { x } else { -x };
        ((panel as f64 + (1.0 + x) / 2.0) * self.width, weight * self.width / 2.0)
    }

    /// The share of the mass at `from` that each node of a panel stands for after a period.
    fn arrivals(&self, from: f64, panel: i64, period: f64) -> Panel {
        let (drift, deviation) = log_return(&self.barrier.option, self.vol, period);
        let centre = from - self.barrier.style.side() * drift;
        std::array::from_fn(|node| {
            let (headroom, weight) = self.node(panel, node);
            weight * normal::pdf((headroom - centre) / deviation) / deviation
        })
    }

    fn kernel(&self, period: f64) -> Kernel {
        let offsets = self.offsets(period);
        let shares = |offset| std::array::from_fn(|node| self.arrivals(self.node(0, node).0, offset, period));
        Kernel { period, shares: offsets.clone().map(shares).collect(), offsets }
    }
}

impl Kernel {
    /// Mass that lands outside the panels `to` has crossed the barrier, or is negligible.
    fn carry(&self, masses: &[Panel], from: Range<i64>, to: Range<i64>) -> Vec<Panel> {
        let mut moved = vec![[0.0; NODES]; (to.end - to.start) as usize];
        for (panel, masses) in from.zip(masses) {
            for (offset, shares) in self.offsets.clone().zip(&self.shares) {
                if to.contains(&(panel + offset)) {
                    let target = &mut moved[(panel + offset - to.start) as usize];
                    let mut sums = *target;
                    for (mass, shares) in masses.iter().zip(shares) {
                        sums.iter_mut().zip(shares).for_each(|(sum, share)| *sum += mass * share);
                    }
                    *target = sums;
                }
            }
        }
        moved
    }
}
