//! A European option on the forward binomial tree, valued with risk-neutral and with true probabilities.

use super::contract::Contract;

/// In each step of length h the price is multiplied by `u, d = exp((r - q) h ± vol √h)`.
/// A node is named by its step and by the number of up moves that lead to it.
#[derive(Clone, Debug)]
pub struct Tree {
    option: Contract,
    steps: usize,
    /// `vol √h`.
    spread: f64,
    /// The option's value at every node.
    values: Vec<Vec<f64>>,
}

impl Tree {
    pub fn new(option: Contract, vol: f64, steps: usize) -> Self {
        let spread = vol * (option.maturity / steps as f64).sqrt();
        let mut tree = Self { option, steps, spread, values: vec![Vec::new(); steps + 1] };
        let (p, discount) = (tree.risk_neutral_probability(), (-option.rate * tree.step_length()).exp());
        tree.values[steps] = (0..=steps).map(|ups| option.payoff(tree.price(steps, ups))).collect();
        for step in (0..steps).rev() {
            tree.values[step] = (0..=step).map(|ups| discount * tree.expected_next(p, step, ups)).collect();
        }
        tree
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    pub fn step_length(&self) -> f64 {
        self.option.maturity / self.steps as f64
    }

    pub fn price(&self, step: usize, ups: usize) -> f64 {
        let growth = self.option.carry() * self.step_length() * step as f64;
        self.option.spot * (growth + self.spread * (2.0 * ups as f64 - step as f64)).exp()
    }

    pub fn value(&self, step: usize, ups: usize) -> f64 {
        self.values[step][ups]
    }

    /// `(exp((r - q) h) - d) / (u - d)`, in a form that holds at zero volatility too.
    pub fn risk_neutral_probability(&self) -> f64 {
        1.0 / (1.0 + self.spread.exp())
    }

    /// The chance of an up move that makes the price grow at `drift` on average: `(exp(drift h) - d) / (u - d)`.
    /// There is none outside `drift_range`.
    pub fn true_probability(&self, drift: f64) -> Option<f64> {
        let premium = (drift - self.option.carry()) * self.step_length();
        // With no premium and no volatility the ratio is 0/0, and its limit is 0.
        let extra = if premium.abs() < 1e-16 { 0.0 } else { premium.exp_m1() / (2.0 * self.spread.sinh()) };
        Some(self.risk_neutral_probability() + extra).filter(|&p| p > 0.0 && p < 1.0)
    }

    /// The growth rates of a price that always falls and of one that always rises.
    pub fn drift_range(&self) -> (f64, f64) {
        let reach = self.spread / self.step_length();
        (self.option.carry() - reach, self.option.carry() + reach)
    }

    /// The option's expected return over the next step, when an up move has chance `p`: the one rate that
    /// discounts its expected value to its value at this node. A worthless option has none.
    pub fn discount_rate(&self, p: f64, step: usize, ups: usize) -> Option<f64> {
        let growth = self.expected_next(p, step, ups) / self.value(step, ups);
        Some(growth.ln() / self.step_length()).filter(|rate| rate.is_finite())
    }

    /// The discount factor along a path of moves (true for up), at the rates of the nodes that it passes.
    /// A path that meets a worthless node has none, and needs none.
    pub fn path_discount(&self, p: f64, moves: &[bool]) -> Option<f64> {
        let (mut discount, mut ups) = (1.0, 0);
        for (step, &up) in moves.iter().enumerate() {
            discount *= self.value(step, ups) / self.expected_next(p, step, ups);
            ups += usize::from(up);
        }
        Some(discount).filter(|discount| discount.is_finite())
    }

    /// The variance of a payoff discounted along its path, over its squared mean. Zero for a worthless option.
    pub fn relative_variance(&self, p: f64) -> f64 {
        let mut squares = vec![1.0; self.steps + 1];
        for step in (0..self.steps).rev() {
            for ups in 0..=step {
                let mean = self.expected_next(p, step, ups);
                let part = |ups: usize| squares[ups] * (self.value(step + 1, ups) / mean).powi(2);
                squares[ups] =
                    if mean > 0.0 { (p * part(ups + 1) + (1.0 - p) * part(ups)).min(1e200) } else { 1.0 };
            }
        }
        squares[0] - 1.0
    }

    /// The one rate that discounts the expected payoff to the right price, if the option has any value.
    pub fn single_rate(&self, p: f64) -> Option<f64> {
        Some((self.expected_payoff(p) / self.value(0, 0)).ln() / self.option.maturity)
            .filter(|rate| rate.is_finite())
    }

    /// The chance of each final node, by its number of up moves, when an up move has chance `p`.
    pub fn final_chances(&self, p: f64) -> Vec<f64> {
        let mut chances = vec![0.0; self.steps + 1];
        chances[0] = 1.0;
        for step in 1..=self.steps {
            for ups in (1..=step).rev() {
                chances[ups] = p * chances[ups - 1] + (1.0 - p) * chances[ups];
            }
            chances[0] *= 1.0 - p;
        }
        chances
    }

    pub fn expected_payoff(&self, p: f64) -> f64 {
        self.final_chances(p).iter().zip(&self.values[self.steps]).map(|(chance, pays)| chance * pays).sum()
    }

    pub fn payoff_deviation(&self, p: f64) -> f64 {
        let (mean, chances) = (self.expected_payoff(p), self.final_chances(p));
        let squares =
            chances.iter().zip(&self.values[self.steps]).map(|(chance, pays)| chance * (pays - mean).powi(2));
        squares.sum::<f64>().sqrt()
    }

    fn expected_next(&self, p: f64, step: usize, ups: usize) -> f64 {
        p * self.value(step + 1, ups + 1) + (1.0 - p) * self.value(step + 1, ups)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finance::contract::Kind;
    use crate::testing::{assert_close, reference};

    const CALL: Contract =
        Contract { kind: Kind::Call, spot: 41.0, strike: 40.0, rate: 0.08, dividend: 0.0, maturity: 1.0 };

    #[test]
    fn the_tree_and_its_final_nodes_alone_match_the_reference() {
        for case in reference("binomial_forward_tree") {
            let tree = Tree::new(case.contract(), case.input("vol"), case.steps());
            let p = tree.risk_neutral_probability();
            assert_close(p, case.output("p_star"), 1e-15);
            assert_close(tree.value(0, 0), case.value(), 1e-12);
            assert_close(case.contract().discount() * tree.expected_payoff(p), case.value(), 1e-12);
        }
    }

    #[test]
    fn an_expected_return_of_15_percent_gives_the_textbook_rates() {
        let tree = Tree::new(CALL, 0.3, 3);
        let p = tree.true_probability(0.15).unwrap();
        assert_close(p, 0.5246, 5e-5);
        for (step, ups, rate) in [(0, 0, 0.357), (1, 1, 0.323), (2, 2, 0.269), (1, 0, 0.495), (2, 1, 0.495)] {
            assert_close(tree.discount_rate(p, step, ups).unwrap(), rate, 5e-4);
        }
        assert_eq!(tree.discount_rate(p, 2, 0), None);
    }

    #[test]
    fn the_variance_of_a_walk_is_the_sum_over_all_paths() {
        let (tree, p) = (Tree::new(CALL, 0.3, 3), 0.6);
        let square = |path: u32| {
            let (moves, ups) = ([1, 2, 4].map(|bit| path & bit > 0), path.count_ones() as i32);
            let discounted = tree.value(3, ups as usize) * tree.path_discount(p, &moves).unwrap_or(0.0);
            p.powi(ups) * (1.0 - p).powi(3 - ups) * (discounted / tree.value(0, 0)).powi(2)
        };
        assert_close(tree.relative_variance(p), (0..8).map(square).sum::<f64>() - 1.0, 1e-12);
    }

    #[test]
    fn a_drift_that_no_probability_gives_has_none() {
        let tree = Tree::new(CALL, 0.3, 3);
        let (low, high) = tree.drift_range();
        assert_close(tree.true_probability(low + 1e-9).unwrap(), 0.0, 1e-8);
        assert_close(tree.true_probability(high - 1e-9).unwrap(), 1.0, 1e-8);
        assert_eq!((tree.true_probability(low - 1e-9), tree.true_probability(high + 1e-9)), (None, None));
    }

    #[test]
    fn zero_volatility_gives_the_discounted_forward_payoff() {
        let tree = Tree::new(CALL, 0.0, 3);
        assert_close(tree.value(0, 0), 41.0 - 40.0 * CALL.discount(), 1e-12);
        assert_eq!((tree.true_probability(0.08), tree.true_probability(0.15)), (Some(0.5), None));
    }
}
