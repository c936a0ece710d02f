//! Broadie and Glasserman's random tree: two estimates, one biased high and one low, that bracket the value.
//!
//! Broadie and Glasserman, "Pricing American-style securities using simulation", 1997.

use serde::{Deserialize, Serialize};

use crate::finance::contract::Contract;
use crate::math::lanes::{self, LANES, Lanes};
use crate::random::{block_stream::BlockStream, draws::Draws, stream::Stream};

/// The nodes of a tree below its root: b + b² + ... + b^dates.
pub fn nodes(branches: usize, dates: usize) -> f64 {
    (0..dates).fold(0.0, |below, _| branches as f64 * (1.0 + below))
}

/// The two estimates of the option's value at a node.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Bracket {
    pub high: f64,
    pub low: f64,
}

/// A node that is kept for display, with the first few of its successors.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct TreeNode {
    pub price: f64,
    pub value: Bracket,
    /// The discounted mean of its successors' high estimates.
    pub holding: f64,
    pub successors: Vec<TreeNode>,
}

/// Grows trees depth first, so it holds only the successors of the nodes on one path.
pub struct Grower {
    option: Contract,
    dates: usize,
    discount: f64,
    /// The mean and deviation of one step's log return.
    log_return: (f64, f64),
    draws: BlockStream,
    /// Growth factors are drawn a block at a time.
    growths: Lanes,
    used: usize,
    /// The discounted low estimates of the successors of every open node.
    lows: Vec<f64>,
}

impl Grower {
    pub fn new(option: Contract, vol: f64, dates: usize, stream: &mut Stream) -> Self {
        let dt = option.maturity / dates as f64;
        Self {
            option,
            dates,
            discount: (-option.rate * dt).exp(),
            log_return: ((option.carry() - vol * vol / 2.0) * dt, vol * dt.sqrt()),
            draws: BlockStream::new(stream),
            growths: [0.0; LANES],
            used: LANES,
            lows: Vec::new(),
        }
    }

    /// A new tree with two or more `branches` at each node, of which the first `kept` are returned.
    pub fn grow(&mut self, branches: usize, kept: usize) -> TreeNode {
        self.node(self.option.spot, 0, branches, kept)
    }

    fn node(&mut self, price: f64, date: usize, branches: usize, kept: usize) -> TreeNode {
        let (first, mut highs, mut successors) = (self.lows.len(), 0.0, Vec::new());
        for branch in 0..branches {
            let next = price * self.growth();
            let value = if date + 1 == self.dates {
                let payoff = self.option.payoff(next);
                let value = Bracket { high: payoff, low: payoff };
                if branch < kept {
                    successors.push(TreeNode { price: next, value, ..TreeNode::default() });
                }
                value
            } else {
                let successor = self.node(next, date + 1, branches, if branch < kept { kept } else { 0 });
                let value = successor.value;
                if branch < kept {
                    successors.push(successor);
                }
                value
            };
            highs += self.discount * value.high;
            self.lows.push(self.discount * value.low);
        }
        let holding = highs / branches as f64;
        // Today is not an exercise date.
        let payoff = if date == 0 { 0.0 } else { self.option.payoff(price) };
        let value = Bracket { high: payoff.max(holding), low: low(payoff, &self.lows[first..]) };
        self.lows.truncate(first);
        TreeNode { price, value, holding, successors }
    }

    #[inline]
    fn growth(&mut self) -> f64 {
        if self.used == LANES {
            self.refill();
        }
        self.used += 1;
        self.growths[self.used - 1]
    }

    fn refill(&mut self) {
        let (mean, deviation) = self.log_return;
        self.draws.normals(&mut self.growths);
        self.growths.iter_mut().for_each(|z| *z = mean + deviation * *z);
        (self.growths, self.used) = (lanes::exp(&self.growths), 0);
    }
}

/// Each successor in turn values a decision that the others made, so no decision sees the future that it is paid by.
fn low(payoff: f64, successors: &[f64]) -> f64 {
    let (total, count) = (successors.iter().sum::<f64>(), successors.len() as f64);
    let paid = |&own: &f64| if payoff * (count - 1.0) > total - own { payoff } else { own };
    successors.iter().map(paid).sum::<f64>() / count
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finance::black_scholes;
    use crate::stats::{estimate::Estimate, moments::Moments};
    use crate::testing::{assert_close, assert_within_error, reference};

    /// A call with two dates and a large dividend, and its value.
    fn call() -> (Contract, f64) {
        let case = reference("bermudan_call").into_iter().find(|case| case.steps() == 2).unwrap();
        (case.contract(), case.value())
    }

    fn estimates(dates: usize, branches: usize, trees: usize) -> [Estimate; 2] {
        let mut grower = Grower::new(call().0, 0.2, dates, &mut Stream::new(1, 0));
        let (mut lows, mut highs) = (Moments::default(), Moments::default());
        for _ in 0..trees {
            let Bracket { high, low } = grower.grow(branches, 0).value;
            assert!(low <= high * (1.0 + 1e-12));
            lows.add(low);
            highs.add(high);
        }
        [lows, highs].map(|values| values.mean_estimate().unwrap())
    }

    #[test]
    fn the_low_estimate_of_a_node_worked_by_hand() {
        // Without 14 the others average 4, so exercise for 5; without a 4 they average 9, so hold for 4.
        assert_close(low(5.0, &[14.0, 4.0, 4.0]), 13.0 / 3.0, 1e-15);
    }

    #[test]
    fn the_estimates_bracket_the_value_and_close_in_as_branches_grow() {
        let exact = call().1;
        let [low, high] = estimates(2, 3, 100_000);
        assert!(low.value + 4.0 * low.se.unwrap() < exact && exact < high.value - 4.0 * high.se.unwrap());
        let [finer_low, finer_high] = estimates(2, 100, 400);
        assert!(finer_high.value - finer_low.value < (high.value - low.value) / 10.0);
        assert_within_error(finer_low, exact);
        assert_within_error(finer_high, exact);
    }

    #[test]
    fn with_one_date_both_are_the_european_estimate() {
        let [low, high] = estimates(1, 10, 5000);
        assert_close(low.value, high.value, 1e-12);
        assert_within_error(high, black_scholes::price(&call().0, 0.2));
    }

    #[test]
    fn keeping_nodes_changes_nothing_and_keeps_as_many_as_are_counted() {
        fn below(node: &TreeNode) -> f64 {
            node.successors.iter().map(|successor| 1.0 + below(successor)).sum()
        }
        let grow = |kept| Grower::new(call().0, 0.2, 3, &mut Stream::new(1, 0)).grow(4, kept);
        assert_eq!((below(&grow(4)), below(&grow(2)), nodes(4, 3)), (84.0, 14.0, 84.0));
        assert_eq!((grow(4).value.low, grow(4).value.high), (grow(0).value.low, grow(0).value.high));
    }
}
