//! The variance that comes of outcomes too rare for a run to have drawn them: jumps, and far final shocks.
//!
//! Pilot paths are valued with and without such an outcome. The mean squared difference, times its probability, is
//! a part of the variance that is known before any trial has met it.

use super::{Estimator, MAX_SHIFT, Technique, table::DrawTable};
use crate::finance::payoff::Payoff;
use crate::math::lanes::{LANES, Lanes};
use crate::math::normal;
use crate::process::path::{PathBlock, PathModel};
use crate::random::{block_stream::BlockStream, stream::Stream};

/// Above this probability on a path, any run meets the jumps by itself.
const RARE_BELOW: f64 = 0.1;

/// The pilot's final shocks go this many standard deviations out.
const REACH: f64 = MAX_SHIFT + 2.0;
/// Longer paths than this would make the pilot of the tails slow.
const MOST_DIMENSIONS: usize = 2000;

#[derive(Clone, Copy, Debug, Default)]
pub struct RareOutcomes {
    /// That a path has a jump, if they are rare and change its value.
    pub jump_probability: Option<f64>,
    /// The part of one sample's standard deviation that they cause.
    pub deviation: f64,
}

struct Pilot<'a> {
    estimator: &'a Estimator,
    model: &'a dyn PathModel,
    payoff: &'a dyn Payoff,
    table: DrawTable,
    plain: BlockStream,
    paths: PathBlock,
    blocks: usize,
}

impl RareOutcomes {
    pub(super) fn of(estimator: &Estimator, model: &dyn PathModel, payoff: &dyn Payoff) -> Self {
        let dimensions = estimator.layout.dimensions();
        let has_tails =
            estimator.layout.has_shocks() && dimensions <= MOST_DIMENSIONS && estimator.shift == 0.0;
        if !has_tails && !estimator.layout.has_uniforms() {
            return Self::default();
        }
        let (table, plain) = (estimator.layout.table(), BlockStream::new(&mut Stream::aside(0, 2)));
        let blocks = (1000 / dimensions).clamp(1, 16);
        let mut pilot = Pilot { estimator, model, payoff, table, plain, paths: PathBlock::default(), blocks };
        let jumps = pilot.jumps().filter(|&(_, variance)| variance > 0.0);
        let variance =
            jumps.map_or(0.0, |(_, variance)| variance) + if has_tails { pilot.tails() } else { 0.0 };
        Self {
            jump_probability: jumps.map(|(probability, _)| probability),
            deviation: (variance / estimator.batch() as f64).sqrt(),
        }
    }
}

impl Pilot<'_> {
    /// The probability of a jump on a path, and the variance that jumps add, if they are rare.
    fn jumps(&mut self) -> Option<(f64, f64)> {
        let (shift, rows) = (self.estimator.shift, self.table.uniforms.len());
        let each = self.trigger_probability()?;
        let probability = each * rows as f64;
        // A batch that spreads its uniforms evenly always has its share of events that are not rare within it.
        if probability > RARE_BELOW || each * self.estimator.batch() as f64 > 0.5 {
            return None;
        }
        let mut mean_square = 0.0;
        for block in 0..self.blocks {
            self.table.fill_independently(&mut self.plain);
            self.table.uniforms.fill([0.5; LANES]);
            // Under importance sampling, a jump counts for most on the paths that the shift has made rare.
            let weights = if shift == 0.0 {
                [1.0; LANES]
            } else {
                let shocks = self.spread_evenly(block).map(|place| REACH * place);
                self.estimator.layout.move_shocks(&mut self.table, |lane, _| shocks[lane]);
                shocks.map(|z| 2.0 * REACH * normal::pdf(z) * (shift * (shift / 2.0 - z)).exp())
            };
            let calm = self.values();
            for lane in 0..LANES {
                self.table.uniforms[(lane * self.blocks + block) * 37 % rows][lane] = 1.0 - each / 2.0;
            }
            mean_square += self.squared_change(&calm, &weights);
        }
        Some((probability, probability * (1.0 - probability) * mean_square))
    }

    /// The variance that final shocks add by going beyond an edge, which lies within a batch's outermost stratum.
    fn tails(&mut self) -> f64 {
        let edge = (-normal::quantile(0.35 / self.estimator.batch() as f64)).max(2.0);
        let (mut layout, mut mean_square) = (self.estimator.layout.clone(), 0.0);
        layout.aim(self.model);
        for block in 0..self.blocks {
            let shocks = self.spread_evenly(block).map(|place| edge.copysign(place) + (REACH - edge) * place);
            self.table.fill_independently(&mut self.plain);
            layout.move_shocks(&mut self.table, |lane, _| edge.copysign(shocks[lane]));
            let at_edge = self.values();
            layout.move_shocks(&mut self.table, |lane, _| shocks[lane]);
            mean_square +=
                self.squared_change(&at_edge, &shocks.map(|z| 2.0 * (REACH - edge) * normal::pdf(z)));
        }
        mean_square
    }

    /// This block's share of an even grid on (-1, 1).
    fn spread_evenly(&self, block: usize) -> Lanes {
        std::array::from_fn(|lane| {
            (2 * (lane * self.blocks + block) + 1) as f64 / (LANES * self.blocks) as f64 - 1.0
        })
    }

    /// The payoffs of the table's paths, less the control's part.
    fn values(&mut self) -> Lanes {
        self.table.drive(self.model, &mut self.plain, &mut self.paths);
        let mut values = self.payoff.pay(&self.paths);
        if let Technique::Control { control, .. } = &self.estimator.method {
            let controls = control.payoff.pay(&self.paths);
            values.iter_mut().zip(controls).for_each(|(value, own)| *value -= self.estimator.beta * own);
        }
        values
    }

    /// This block's part of the weighted mean square of the change in value since `before`.
    fn squared_change(&mut self, before: &Lanes, weights: &Lanes) -> f64 {
        let after = self.values();
        let squares = (0..LANES).map(|i| weights[i] * (after[i] - before[i]).powi(2));
        squares.filter(|square| square.is_finite()).sum::<f64>() / (LANES * self.blocks) as f64
    }

    /// How near to 1 the first uniform must be to move the final price, if no ordinary value of it does.
    fn trigger_probability(&mut self) -> Option<f64> {
        self.table.uniforms.first()?;
        self.table.normals.fill([0.3; LANES]);
        let (mut from, mut span) = (1.0, 48.0);
        // Two rounds on a grid of powers of two, the second within one cell of the first.
        for _ in 0..2 {
            span /= (LANES - 1) as f64;
            self.table.uniforms[0] = std::array::from_fn(|lane| 1.0 - (-from - span * lane as f64).exp2());
            self.table.drive(self.model, &mut self.plain, &mut self.paths);
            let prices = self.paths.final_prices();
            from += span * prices.iter().position(|&price| price != prices[0])?.checked_sub(1)? as f64;
        }
        Some((-from).exp2())
    }
}
