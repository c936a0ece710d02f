//! One valuation of the option by one method.

use super::{ComparedMethod, FEW_PAID, ValuationsTally, VarianceReductionLab};
use crate::finance::estimator::WeightedBlock;
use crate::labs::prelude::*;
use crate::stats::merge::Merge;

const PATHS_SHOWN: usize = 512;

/// One path. Money is discounted.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct ShownPath {
    /// W(T)/√T.
    pub shock: f64,
    /// The normals that the method's first two dimensions gave.
    pub leading: Point,
    pub payoff: f64,
    pub control: f64,
    pub weight: f64,
}

/// One method's valuation.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Valuation {
    pub value: f64,
    pub mean_payoff: f64,
    pub mean_control: f64,
    pub paid: u64,
    pub shown: Vec<ShownPath>,
}

impl VarianceReductionLab {
    pub(super) fn value(
        &self,
        method: ComparedMethod,
        tallied: &mut ValuationsTally,
        stream: &mut Stream,
        are_noted: bool,
    ) -> Valuation {
        let (estimator, discount) = (&self.estimators[method.index()], self.product.option.discount());
        let paths = self.draws.next_multiple_of(estimator.batch());
        // Strata come in order, so the first few would all lie on one side.
        let stride = if method == ComparedMethod::Stratified { paths.div_ceil(PATHS_SHOWN) } else { 1 };
        let mut run = estimator.run(&self.model, stream);
        let (mut valuation, mut pairs) = (Valuation::default(), CoMoments::default());
        for first in (0..paths).step_by(LANES) {
            let (block, count) = (run.next_block(&self.product), LANES.min(paths - first));
            let [payoffs, controls, values] =
                [&block.payoffs, &block.controls, &block.values].map(|row| &row[..count]);
            let share = |row: &[f64]| discount * row.iter().sum::<f64>() / paths as f64;
            valuation.value += share(values);
            valuation.mean_payoff += share(payoffs);
            valuation.mean_control += share(controls);
            valuation.paid += payoffs.iter().filter(|&&payoff| payoff > 0.0).count() as u64;
            tallied
                .samples
                .extend(&block.samples(count).iter().map(|sample| discount * sample).collect::<Vec<_>>());
            if method == ComparedMethod::Control {
                pairs.extend(controls, payoffs);
            } else if method == ComparedMethod::Antithetic {
                payoffs.chunks_exact(2).for_each(|pair| pairs.add(pair[0], pair[1]));
            }
            if are_noted {
                let shown = (0..count)
                    .filter(|i| (first + i) % stride == 0)
                    .take(PATHS_SHOWN - valuation.shown.len());
                valuation.shown.extend(shown.map(|i| self.shown_path(block, i, method)));
            }
        }
        tallied.pairs.merge(&pairs);
        tallied.correlations.extend(pairs.correlation().filter(|_| valuation.paid >= FEW_PAID).as_slice());
        tallied.valuations += 1;
        tallied.paths += paths as u64;
        tallied.paid += valuation.paid;
        valuation
    }

    fn shown_path(&self, block: &WeightedBlock, i: usize, method: ComparedMethod) -> ShownPath {
        let (shock, leading) = self.shocks(&block.draws.normals, i, method == ComparedMethod::Sobol);
        let [payoff, control] =
            [block.payoffs[i], block.controls[i]].map(|paid| self.product.option.discount() * paid);
        ShownPath { shock, leading, payoff, control, weight: block.weights[i] }
    }

    /// A path's final shock and its two leading normals. The bridge has turned those into steps, so it is undone.
    fn shocks(&self, normals: &[Lanes], lane: usize, may_be_bridged: bool) -> (f64, Point) {
        let (maturity, steps) = (self.product.option.maturity, normals.len());
        let motion = |date: usize| {
            normals[..date].iter().map(|row| row[lane]).sum::<f64>() * (maturity / steps as f64).sqrt()
        };
        let shock = motion(steps) / maturity.sqrt();
        let middle =
            self.bridge.as_ref().filter(|_| may_be_bridged).and_then(|bridge| bridge.infills().get(1));
        let leading = match middle {
            Some(middle) => {
                (shock, (motion(middle.date) - middle.fraction * motion(steps)) / middle.deviation)
            }
            None => (normals[0][lane], normals.get(1).map_or(0.0, |row| row[lane])),
        };
        (shock, leading)
    }
}
