//! The paths that a rule is fitted to.

use std::array;

use serde::{Deserialize, Serialize};

use super::LongstaffSchwartz;
use crate::math::lanes::{self, LANES, Lanes};
use crate::random::{block_stream::BlockStream, draws::Draws, stream::Stream};

/// Price paths that are read one date at a time, from the last date down to the first.
pub trait BackwardPaths {
    fn count(&self) -> usize;

    /// The price of every path.
    fn on(&mut self, date: usize) -> &[f64];
}

/// Paths that are given whole, stored date by date from the first.
#[derive(Clone, Serialize, Deserialize)]
pub struct PriceTable(pub Vec<Vec<f64>>);

impl PriceTable {
    /// The prices of a block of paths from the path `first`. Spare lanes repeat the last path.
    pub fn block(&self, date: usize, first: usize) -> Lanes {
        array::from_fn(|lane| self.0[date - 1][(first + lane).min(self.count() - 1)])
    }
}

impl BackwardPaths for PriceTable {
    fn count(&self) -> usize {
        self.0[0].len()
    }

    fn on(&mut self, date: usize) -> &[f64] {
        &self.0[date - 1]
    }
}

/// Risk-neutral geometric Brownian motion, drawn backward with the Brownian bridge so that no path is stored.
pub struct BridgedPaths {
    method: LongstaffSchwartz,
    vol: f64,
    count: usize,
    draws: BlockStream,
    /// The Brownian motion on the date last read, in deviations of one step.
    motion: Vec<Lanes>,
    prices: Vec<Lanes>,
    /// The first few paths, which alone are kept, for display.
    pub sample: PriceTable,
}

impl BridgedPaths {
    pub fn new(method: LongstaffSchwartz, vol: f64, count: usize, stream: &mut Stream) -> Self {
        let motion = vec![[0.0; LANES]; count.div_ceil(LANES)];
        let kept = count.min(LANES * (800 / method.dates).clamp(2, 8));
        let (draws, sample) = (BlockStream::new(stream), PriceTable(vec![vec![0.0; kept]; method.dates]));
        Self { method, vol, count, draws, prices: motion.clone(), motion, sample }
    }
}

impl BackwardPaths for BridgedPaths {
    fn count(&self) -> usize {
        self.count
    }

    fn on(&mut self, date: usize) -> &[f64] {
        let (option, i) = (self.method.option, date as f64);
        // Given W(i + 1), W(i) has mean W(i + 1) i/(i + 1) and variance i/(i + 1).
        let pull = i / (i + 1.0);
        let deviation = if date == self.method.dates { i.sqrt() } else { pull.sqrt() };
        let mean = option.spot.ln() + (option.carry() - self.vol * self.vol / 2.0) * self.method.time(date);
        let step = self.vol * self.method.time(1).sqrt();
        // exp(ln S) is S only up to rounding, which would put a price that stays at the strike in the money.
        let certain = option.spot * (option.carry() * self.method.time(date)).exp();
        let mut block = [0.0; LANES];
        for (motion, prices) in self.motion.iter_mut().zip(&mut self.prices) {
            self.draws.normals(&mut block);
            for (w, slot) in motion.iter_mut().zip(&mut block) {
                *w = pull * *w + deviation * *slot;
                *slot = mean + step * *w;
            }
            *prices = if self.vol == 0.0 { [certain; LANES] } else { lanes::exp(&block) };
        }
        let (prices, kept) = (self.prices.as_flattened(), self.sample.count());
        self.sample.0[date - 1].copy_from_slice(&prices[..kept]);
        &prices[..self.count]
    }
}
