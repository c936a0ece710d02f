//! Brownian motion: the random walk that tends to it, and three ways to build it from normal draws.

pub mod construction;
pub mod walk;

use crate::math::lanes::{LANES, Lanes};

/// One date, drawn given the nearest dates on either side that are known already.
#[derive(Clone, Copy, Debug)]
pub struct Infill {
    pub date: usize,
    pub left: usize,
    /// For the last date, which has nothing to its right, this is time 0.
    pub right: usize,
    /// How far the date lies from left to right, from 0 to 1.
    pub fraction: f64,
    pub deviation: f64,
}

/// The Brownian bridge: the last date first, then the middle of every gap, coarse to fine.
#[derive(Clone, Debug)]
pub struct Bridge {
    infills: Vec<Infill>,
}

impl Bridge {
    /// `times` rises strictly from 0 and holds at least one later date.
    pub fn new(times: &[f64]) -> Self {
        let last = times.len() - 1;
        let end = Infill { date: last, left: 0, right: 0, fraction: 0.0, deviation: times[last].sqrt() };
        let (mut infills, mut gaps, mut next) = (vec![end], vec![(0, last)], 0);
        while let Some(&(left, right)) = gaps.get(next) {
            next += 1;
            if right - left > 1 {
                let date = (left + right) / 2;
                let fraction = (times[date] - times[left]) / (times[right] - times[left]);
                let deviation = (fraction * (times[right] - times[date])).sqrt();
                infills.push(Infill { date, left, right, fraction, deviation });
                gaps.extend([(left, date), (date, right)]);
            }
        }
        Self { infills }
    }

    /// In the order in which they use the draws.
    pub fn infills(&self) -> &[Infill] {
        &self.infills
    }

    /// Writes the motion at time 0 and at every date, from one row of normals for each date.
    pub fn build<'a>(&self, normals: impl Iterator<Item = &'a Lanes>, motion: &mut [Lanes]) {
        motion[0] = [0.0; LANES];
        for (infill, z) in self.infills.iter().zip(normals) {
            let (left, right) = (&motion[infill.left], &motion[infill.right]);
            motion[infill.date] = std::array::from_fn(|lane| {
                left[lane] + infill.fraction * (right[lane] - left[lane]) + infill.deviation * z[lane]
            });
        }
    }
}

#[cfg(test)]
mod tests;
