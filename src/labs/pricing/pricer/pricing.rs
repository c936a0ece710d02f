//! A chunk's paths on their way to a price: drawn, valued and tallied.

use super::{Pricer, batched::mean_of_samples, payoffs::payoff_bins};
use crate::finance::estimator::EstimatorRun;
use crate::labs::prelude::*;
use crate::process::path::PathBlock;

pub struct Pricing<'a> {
    run: EstimatorRun<'a>,
    discount: f64,
    samples: Vec<f64>,
}

/// A block of paths, of which the first `count` are trials. Only `samples` are discounted.
pub struct ValuedBlock<'a> {
    pub count: usize,
    pub paths: &'a PathBlock,
    pub payoffs: &'a Lanes,
    pub weights: &'a Lanes,
    /// The payoffs, weighted and corrected.
    pub values: &'a Lanes,
    /// The independent samples that these trials complete.
    pub samples: &'a [f64],
    discount: f64,
}

/// What one path adds to the price.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Contribution {
    pub payoff: f64,
    pub(super) weight: f64,
    /// Weighted, corrected and discounted.
    pub(super) value: f64,
}

tally! {
    pub struct Priced(pricer: &Pricer, first: u64) {
        pub paths: u64,
        pub paid: u64,
        /// Of the estimator's independent samples, discounted.
        pub samples: Trace = Trace::new(first / pricer.batch() as u64),
        /// Of each path's discounted value.
        pub(super) values: Histogram = payoff_bins(pricer.scale.range),
    }
}

impl Pricer {
    /// The price from the estimator's independent samples, with an error that counts the outcomes not yet drawn.
    pub fn price_from(&self, samples: &Moments) -> Option<Estimate> {
        Some(samples.held_to(mean_of_samples(samples, self.batch())?, self.spread()))
    }

    pub(super) fn spread(&self) -> Spread {
        Spread::of(Some(self.option.discount() * self.estimator.rare_outcomes().deviation))
    }

    pub fn start(&self, stream: &mut Stream) -> Pricing<'_> {
        let run = self.estimator.run(&*self.paths, stream).without_draws();
        Pricing { run, discount: self.option.discount(), samples: Vec::new() }
    }
}

impl Pricing<'_> {
    pub fn draw(&mut self) -> &PathBlock {
        self.run.draw()
    }

    /// Takes what the paths just drawn pay.
    pub fn value(&mut self, payoffs: Lanes, count: usize) -> ValuedBlock<'_> {
        let (block, discount) = (self.run.weigh(payoffs), self.discount);
        self.samples.clear();
        self.samples.extend(block.samples(count).iter().map(|sample| discount * sample));
        let (paths, payoffs, weights, values) = (&block.paths, &block.payoffs, &block.weights, &block.values);
        ValuedBlock { count, paths, payoffs, weights, values, samples: &self.samples, discount }
    }
}

impl Priced {
    pub fn add(&mut self, block: &ValuedBlock) {
        self.paths += block.count as u64;
        self.paid += block.payoffs[..block.count].iter().filter(|&&payoff| payoff != 0.0).count() as u64;
        self.samples.extend(block.samples);
        self.values.extend(&block.values.map(|value| block.discount * value)[..block.count]);
    }

    pub fn estimate(&self) -> Option<Estimate> {
        self.samples.moments().mean_estimate()
    }
}

impl ValuedBlock<'_> {
    pub fn contribution(&self, path: usize) -> Contribution {
        let value = self.discount * self.values[path];
        Contribution { payoff: self.payoffs[path], weight: self.weights[path], value }
    }
}

impl Contribution {
    /// The last columns of an export.
    pub fn cells(&self) -> [(&'static str, f64); 3] {
        [("payoff", self.payoff), ("weight", self.weight), ("discounted value", self.value)]
    }
}
