//! From draws to paths to payoffs to independent samples.

use super::{Estimator, Technique, shaped_draws::ShapedDraws, table::DrawTable};
use crate::finance::payoff::Payoff;
use crate::math::lanes::{LANES, Lanes};
use crate::process::path::{PathBlock, PathModel};
use crate::random::stream::Stream;

/// One block of paths, and what each of them counts for.
pub struct WeightedBlock {
    pub draws: DrawTable,
    pub paths: PathBlock,
    pub payoffs: Lanes,
    /// What the control pays; 0 without one.
    pub controls: Lanes,
    /// The likelihood ratio; 1 without importance sampling.
    pub weights: Lanes,
    /// The payoff, weighted and corrected. Values within a batch are not independent.
    pub values: Lanes,
    samples: Vec<f64>,
    batch: usize,
    /// How many paths of the first batch lie in earlier blocks.
    carried: usize,
}

impl WeightedBlock {
    /// The independent samples that are complete once the first `paths` paths of this block are counted.
    pub fn samples(&self, paths: usize) -> &[f64] {
        &self.samples[..(self.carried + paths) / self.batch]
    }
}

pub struct EstimatorRun<'a> {
    estimator: &'a Estimator,
    model: &'a dyn PathModel,
    source: ShapedDraws,
    block: WeightedBlock,
    /// The count and the sum of the values of the unfinished batch.
    open: (usize, f64),
}

impl<'a> EstimatorRun<'a> {
    pub(super) fn new(estimator: &'a Estimator, model: &'a dyn PathModel, stream: &mut Stream) -> Self {
        let block = WeightedBlock {
            draws: estimator.layout.table(),
            paths: PathBlock::default(),
            payoffs: [0.0; LANES],
            controls: [0.0; LANES],
            weights: [1.0; LANES],
            values: [0.0; LANES],
            samples: Vec::with_capacity(LANES),
            batch: estimator.batch(),
            carried: 0,
        };
        Self { estimator, model, source: ShapedDraws::new(estimator, stream), block, open: (0, 0.0) }
    }

    /// Leaves `WeightedBlock::draws` empty where no method shapes them, which saves writing and reading a large table.
    /// A model that takes uniforms too keeps its table: without it, the same draws would come in another order.
    pub fn without_draws(mut self) -> Self {
        let is_unshaped = matches!(self.estimator.method, Technique::Plain | Technique::Control { .. });
        if is_unshaped && self.block.draws.uniforms.is_empty() {
            self.block.draws = DrawTable::default();
        }
        self
    }

    pub fn next_block(&mut self, payoff: &dyn Payoff) -> &WeightedBlock {
        let payoffs = payoff.pay(self.draw());
        self.weigh(payoffs)
    }

    /// The next block of paths. `weigh` must follow.
    pub fn draw(&mut self) -> &PathBlock {
        let block = &mut self.block;
        block.weights = self.source.shape(self.estimator, &mut block.draws);
        block.draws.drive(self.model, &mut self.source.plain, &mut block.paths);
        &block.paths
    }

    /// Turns what the paths just drawn pay into samples.
    pub fn weigh(&mut self, payoffs: Lanes) -> &WeightedBlock {
        let block = &mut self.block;
        block.payoffs = payoffs;
        block.values = if let Technique::Control { control, .. } = &self.estimator.method {
            let beta = self.estimator.beta;
            block.controls = control.payoff.pay(&block.paths);
            // In this order a perfect control leaves no rounding noise to be mistaken for an error bar.
            std::array::from_fn(|i| (block.payoffs[i] - beta * block.controls[i]) + beta * control.mean)
        } else {
            std::array::from_fn(|i| block.payoffs[i] * block.weights[i])
        };

        block.carried = self.open.0;
        block.samples.clear();
        if block.batch == 1 {
            block.samples.extend(block.values);
            return block;
        }
        for value in block.values {
            self.open = (self.open.0 + 1, self.open.1 + value);
            if self.open.0 == block.batch {
                block.samples.push(self.open.1 / block.batch as f64);
                self.open = (0, 0.0);
            }
        }
        block
    }
}
