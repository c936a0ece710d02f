//! The paths that have a choice on one date, packed together for the regression.
//!
//! Which paths these are cannot be predicted, so the loops avoid branches. They are faster when not inlined.

use crate::finance::contract::Contract;
use crate::math::lanes::{LANES, Lanes};

pub struct InTheMoney {
    count: usize,
    paths: Vec<u32>,
    /// Places in `paths`.
    exercising: Vec<u32>,
    pub prices: Vec<Lanes>,
    /// What holding on pays, in that date's money. The regression leaves its residuals here.
    pub values: Vec<Lanes>,
}

impl InTheMoney {
    pub fn with_room_for(paths: usize) -> Self {
        let prices = vec![[0.0; LANES]; paths.div_ceil(LANES)];
        Self { count: 0, paths: vec![0; paths], exercising: vec![0; paths], values: prices.clone(), prices }
    }

    /// Chooses among all paths, given their prices and their cash flows discounted to today. Returns how many.
    #[inline(never)]
    pub fn gather(&mut self, option: &Contract, prices: &[f64], cash: &[f64], discount: f64) -> usize {
        let (sign, strike, growth, mut count) = (option.kind.sign(), option.strike, 1.0 / discount, 0);
        let paths = &mut self.paths[..];
        for (path, price) in prices.iter().enumerate() {
            // Every path is written down, and only a chosen one moves the pen on.
            paths[count] = path as u32;
            count += usize::from(sign * (price - strike) > 0.0);
        }
        let points = self.prices.as_flattened_mut().iter_mut().zip(self.values.as_flattened_mut());
        for (&path, (price, value)) in paths[..count].iter().zip(points) {
            (*price, *value) = (prices[path as usize], cash[path as usize] * growth);
        }
        self.count = count;
        count
    }

    /// Pays each path whose payoff beats its fitted value, which is its own less the residual. Returns how many.
    #[inline(never)]
    pub fn exercise(&mut self, option: &Contract, cash: &mut [f64], discount: f64) -> usize {
        let (sign, strike, growth, mut count) = (option.kind.sign(), option.strike, 1.0 / discount, 0);
        let (paths, prices) = (&self.paths[..self.count], self.prices.as_flattened());
        let points = paths.iter().zip(prices).zip(self.values.as_flattened());
        let exercising = &mut self.exercising[..];
        for (index, ((&path, price), residual)) in points.enumerate() {
            exercising[count] = index as u32;
            count += usize::from(sign * (price - strike) > cash[path as usize] * growth - residual);
        }
        for &index in &exercising[..count] {
            cash[paths[index as usize] as usize] = discount * sign * (prices[index as usize] - strike);
        }
        count
    }
}
