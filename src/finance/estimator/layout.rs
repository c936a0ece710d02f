//! What a model draws for one path, found by watching it, and what those draws mean.

use super::table::DrawTable;
use crate::math::lanes::{self, LANES, Lanes};
use crate::process::bridge::Bridge;
use crate::process::path::{PathBlock, PathModel};
use crate::random::{block_stream::BlockStream, stream::Stream};

/// A model draws, on each step, one normal for each of its factors: one under GBM, more with
/// jumps or a random variance.
#[derive(Clone, Debug)]
pub struct DrawLayout {
    normals: usize,
    uniforms: usize,
    root_steps: Vec<f64>,
    bridge: Bridge,
    /// A unit vector among the normals. The path's component along it is the *final shock*,
    /// a standard normal that is W(T)/√T under GBM.
    direction: Vec<f64>,
}

impl DrawLayout {
    pub fn of(model: &dyn PathModel) -> Self {
        let (normals, uniforms) = DrawTable::default().drive(model, &mut probe(), &mut PathBlock::default());
        let times = model.step_times();
        let root_steps = times.windows(2).map(|pair| (pair[1] - pair[0]).sqrt()).collect();
        Self { normals, uniforms, root_steps, bridge: Bridge::new(&times), direction: Vec::new() }
    }

    pub fn dimensions(&self) -> usize {
        self.normals + self.uniforms
    }

    pub fn table(&self) -> DrawTable {
        DrawTable { normals: vec![[0.0; LANES]; self.normals], uniforms: vec![[0.5; LANES]; self.uniforms] }
    }

    pub(super) fn has_shocks(&self) -> bool {
        self.normals > 0 && self.normals.is_multiple_of(self.root_steps.len())
    }

    pub(super) fn has_uniforms(&self) -> bool {
        self.uniforms > 0
    }

    fn factors(&self) -> usize {
        self.normals / self.root_steps.len()
    }

    /// Points the final shock where the final price rises fastest, by nudging each factor in turn.
    /// Any direction would be unbiased; this one removes the most variance from most payoffs.
    pub(super) fn aim(&mut self, model: &dyn PathModel) {
        let factors = self.factors();
        let nudge = 0.1 / self.root_steps.iter().map(|root| root * root).sum::<f64>().sqrt();
        let final_log_price = |factor: usize, nudge: f64| {
            let (mut table, mut plain, mut paths) = (self.table(), probe(), PathBlock::default());
            table.fill_independently(&mut plain);
            for (row, root) in table.normals[factor..].iter_mut().step_by(factors).zip(&self.root_steps) {
                row.iter_mut().for_each(|z| *z += nudge * root);
            }
            table.drive(model, &mut plain, &mut paths);
            paths.log_prices()[model.times().len() - 1].iter().sum::<f64>()
        };
        let unmoved = final_log_price(0, 0.0);
        let mut pulls: Vec<f64> =
            (0..factors).map(|factor| final_log_price(factor, nudge) - unmoved).collect();
        if !pulls.iter().map(|pull| pull * pull).sum::<f64>().is_normal() {
            pulls.fill(1.0);
        }
        self.direction =
            self.root_steps.iter().flat_map(|root| pulls.iter().map(move |pull| pull * root)).collect();
        let length = self.direction.iter().map(|x| x * x).sum::<f64>().sqrt();
        self.direction.iter_mut().for_each(|x| *x /= length);
    }

    /// Moves each path along the direction until its final shock is `target(lane, its shock now)`, and
    /// returns the new shocks. The rest of the path is independent of that shock, so it keeps its law.
    pub(super) fn move_shocks(
        &self,
        table: &mut DrawTable,
        mut target: impl FnMut(usize, f64) -> f64,
    ) -> Lanes {
        let mut old = [0.0; LANES];
        for (row, weight) in table.normals.iter().zip(&self.direction) {
            old.iter_mut().zip(row).for_each(|(shock, z)| *shock += weight * z);
        }
        let new: Lanes = std::array::from_fn(|lane| target(lane, old[lane]));
        for (row, weight) in table.normals.iter_mut().zip(&self.direction) {
            for ((z, new), old) in row.iter_mut().zip(&new).zip(&old) {
                *z += weight * (new - old);
            }
        }
        new
    }

    /// Makes points of the unit cube the draws of a block, asking for `coordinate(lane, dimension)` path by path.
    pub fn place(&self, table: &mut DrawTable, mut coordinate: impl FnMut(usize, usize) -> f64) {
        for lane in 0..LANES {
            for (dimension, row) in table.normals.iter_mut().chain(&mut table.uniforms).enumerate() {
                row[lane] = coordinate(lane, dimension);
            }
        }
        table.normals.iter_mut().for_each(|row| *row = lanes::normal_quantile(row));
    }

    /// Builds each factor's Brownian motion by the bridge and replaces its normals by that motion's steps.
    /// Their law is the same, but now the first dimensions decide the broad shape of the path.
    pub fn apply_bridge(&self, table: &mut DrawTable) {
        let factors = self.factors();
        let mut motion = vec![[0.0; LANES]; self.root_steps.len() + 1];
        for factor in 0..factors {
            self.bridge.build(table.normals[factor..].iter().step_by(factors), &mut motion);
            let rows = table.normals[factor..].iter_mut().step_by(factors);
            for ((row, ends), root) in rows.zip(motion.windows(2)).zip(&self.root_steps) {
                *row = std::array::from_fn(|lane| (ends[1][lane] - ends[0][lane]) / root);
            }
        }
    }
}

/// The same draws every time, so that a layout depends on the model alone.
fn probe() -> BlockStream {
    BlockStream::new(&mut Stream::aside(0, u64::from(u32::MAX)))
}
