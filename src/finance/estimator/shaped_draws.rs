//! How each method shapes the draws of a block.

use super::{Estimator, Technique, table::DrawTable};
use crate::math::lanes::{self, LANES, Lanes};
use crate::random::{block_stream::BlockStream, quasi::Sequence, stream::Stream};

pub struct ShapedDraws {
    pub plain: BlockStream,
    /// For strata, shuffles and scrambles.
    design: Stream,
    /// The place in its batch of the next path. A batch may span blocks.
    member: usize,
    /// Each dimension's slices in a Latin hypercube; those from `member` on are still free.
    slices: Vec<u16>,
    scramble: Sequence,
}

impl ShapedDraws {
    pub fn new(estimator: &Estimator, stream: &mut Stream) -> Self {
        let slices = match estimator.method {
            Technique::LatinHypercube { points } => {
                (0..points * estimator.layout.dimensions()).map(|i| (i % points) as u16).collect()
            }
            _ => Vec::new(),
        };
        let plain = BlockStream::new(stream);
        Self { plain, design: stream.fork(), member: 0, slices, scramble: Sequence::Scrambled(0) }
    }

    /// Writes the next block's draws, and returns each path's weight.
    pub fn shape(&mut self, estimator: &Estimator, table: &mut DrawTable) -> Lanes {
        let (layout, batch, first) = (&estimator.layout, estimator.batch(), self.member);
        let member = |lane: usize| (first + lane) % batch;
        self.member = member(LANES);
        match estimator.method {
            Technique::Plain | Technique::Control { .. } => table.fill_independently(&mut self.plain),
            Technique::Antithetic => {
                table.fill_independently(&mut self.plain);
                for pair in table.normals.as_flattened_mut().chunks_exact_mut(2) {
                    pair[1] = -pair[0];
                }
                for pair in table.uniforms.as_flattened_mut().chunks_exact_mut(2) {
                    pair[1] = 1.0 - pair[0];
                }
            }
            Technique::Stratified { strata } => {
                table.fill_independently(&mut self.plain);
                let uniforms = std::array::from_fn(|lane| within(member(lane), strata, &mut self.design));
                let shocks = lanes::normal_quantile(&uniforms);
                layout.move_shocks(table, |lane, _| shocks[lane]);
            }
            Technique::LatinHypercube { points } => layout.place(table, |lane, dimension| {
                // One step of a Fisher-Yates shuffle.
                let free = &mut self.slices[dimension * points..][member(lane)..points];
                free.swap(0, (self.design.uniform() * free.len() as f64) as usize);
                within(free[0].into(), points, &mut self.design)
            }),
            Technique::Importance { .. } => {
                table.fill_independently(&mut self.plain);
                let shocks = layout.move_shocks(table, |_, shock| shock + estimator.shift);
                return likelihood_ratios(&shocks, estimator.shift);
            }
            Technique::Sobol { bridge, .. } => {
                let members: [usize; LANES] = std::array::from_fn(member);
                layout.place(table, |lane, dimension| {
                    if (members[lane], dimension) == (0, 0) {
                        self.scramble = Sequence::Scrambled(self.design.bits());
                    }
                    self.scramble.coordinate(members[lane] as u32, dimension)
                });
                if bridge {
                    layout.apply_bridge(table);
                }
            }
        }
        [1.0; LANES]
    }
}

/// A uniform within one of `slices` equal parts of (0, 1), which rounding cannot carry to 1.
fn within(slice: usize, slices: usize, stream: &mut Stream) -> f64 {
    ((slice as f64 + stream.uniform()) / slices as f64).min(1.0 - f64::EPSILON / 2.0)
}

/// The standard normal density over that of a normal with mean `shift`.
fn likelihood_ratios(shocks: &Lanes, shift: f64) -> Lanes {
    lanes::exp(&shocks.map(|shock| shift * (shift / 2.0 - shock)))
}
