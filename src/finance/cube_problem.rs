//! Functions on the unit cube whose means are known, on which to try quasi-random points.

use std::f64::consts::E;

use crate::finance::contract::Contract;
use crate::finance::estimator::{DrawLayout, DrawTable};
use crate::finance::exact_path;
use crate::finance::payoff::{Asian, Average, Payoff};
use crate::math::lanes::{self, LANES, Lanes};
use crate::math::normal;
use crate::process::{gbm::Gbm, path::PathBlock, path::even_times};
use crate::random::{block_stream::BlockStream, quasi::Sequence, stream::Stream};

pub enum CubeProblem {
    /// The product of exp(x)/(e - 1) over this many coordinates.
    Smooth(usize),
    /// Whether the normal quantiles of d coordinates add up to less than √d.
    Step(usize),
    /// The discounted payoff, with a coordinate for each date.
    Asian(Box<AsianProblem>),
}

pub struct AsianProblem {
    pub payoff: Asian,
    pub vol: f64,
    model: Gbm,
    layout: DrawLayout,
}

/// Room to work in, kept from block to block.
pub struct Scratch {
    table: DrawTable,
    paths: PathBlock,
    /// Never read: the table holds all that GBM draws.
    spare: BlockStream,
}

impl CubeProblem {
    pub fn asian(option: Contract, vol: f64, steps: usize) -> Self {
        let model = Gbm::new(option.spot, option.carry(), vol, even_times(option.maturity, steps));
        let payoff = Asian { option, average: Average::Arithmetic };
        Self::Asian(Box::new(AsianProblem { payoff, vol, layout: DrawLayout::of(&model), model }))
    }

    pub fn dimensions(&self) -> usize {
        match self {
            Self::Smooth(dimensions) | Self::Step(dimensions) => *dimensions,
            Self::Asian(asian) => asian.layout.dimensions(),
        }
    }

    pub fn exact(&self) -> f64 {
        match self {
            Self::Smooth(_) => 1.0,
            Self::Step(_) => normal::cdf(1.0),
            Self::Asian(asian) => {
                exact_path::asian(&asian.payoff.option, asian.vol, self.dimensions(), Average::Arithmetic)
            }
        }
    }

    pub fn scratch(&self, stream: &mut Stream) -> Scratch {
        let table = if let Self::Asian(asian) = self { asian.layout.table() } else { DrawTable::default() };
        Scratch { table, paths: PathBlock::default(), spare: BlockStream::new(stream) }
    }

    /// The function at a block of consecutive points, from number `first`.
    pub fn values(&self, sequence: Sequence, first: u32, bridge: bool, scratch: &mut Scratch) -> Lanes {
        let coordinate = |lane: usize, dimension| sequence.coordinate(first + lane as u32, dimension);
        let sum = |term: fn(&Lanes) -> Lanes| {
            let mut sums = [0.0; LANES];
            for dimension in 0..self.dimensions() {
                let terms = term(&std::array::from_fn(|lane| coordinate(lane, dimension)));
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
            }
            sums
        };
        match self {
            Self::Smooth(_) => lanes::exp(&sum(|x| x.map(|x| x - (E - 1.0).ln()))),
            Self::Step(d) => {
                sum(lanes::normal_quantile).map(|sum| f64::from(u8::from(sum < (*d as f64).sqrt())))
            }
            Self::Asian(asian) => {
                asian.layout.place(&mut scratch.table, coordinate);
                if bridge {
                    asian.layout.apply_bridge(&mut scratch.table);
                }
                scratch.table.drive(&asian.model, &mut scratch.spare, &mut scratch.paths);
                let discount = asian.payoff.option.discount();
                asian.payoff.pay(&scratch.paths).map(|payoff| discount * payoff)
            }
        }
    }
}
