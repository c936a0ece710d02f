//! A function on the unit cube made from one function h of each coordinate.
//!
//! Its sum over a product grid follows from the sum along one axis, so the error of a grid of 10²⁰ points
//! is known exactly without visiting them.

use super::spec::{Combination, GridRule, Settings};
use crate::labs::prelude::*;
use crate::math::quadrature::Integral;

/// The most points along one axis.
const FINEST: u32 = 4096;

pub struct CubeIntegrand {
    h: Formula,
    pub combination: Combination,
    /// The integral of h as typed, which it is divided by.
    pub mass: f64,
    /// The variance of the scaled h at a uniform point.
    variance: f64,
    /// From coarse to fine.
    pub grids: Vec<ProductGrid>,
    /// Where the rule's points lie in each of its cells.
    nodes: &'static [f64],
}

#[derive(Clone, Copy)]
pub struct ProductGrid {
    pub per_axis: u32,
    /// The rule's value for the scaled h.
    along_axis: f64,
}

impl ProductGrid {
    pub fn cost(self, dimension: usize) -> f64 {
        f64::from(self.per_axis).powi(dimension as i32)
    }
}

impl CubeIntegrand {
    pub fn new(settings: &Settings) -> Result<Self, String> {
        let h = settings.h.clone();
        let mass = Integral::for_drawing(&h, 0.0, 1.0).map_err(|fault| fault.describe("h", "x"))?.total();
        if mass == 0.0 {
            return Err("h integrates to 0, so it cannot be scaled to 1. Add a constant to it.".into());
        }
        let square = Integral::proved(&(h.expression() / mass).squared(), 0.0, 1.0);
        let square = square.map_err(|fault| fault.describe("The square of h", "x"))?;
        let sampled =
            Integral::sampled(&mut |x| (h.at(&[x]) / mass).powi(2), 0.0, 1.0, &h.landmarks(0.0, 1.0));
        let square = square.confirming(sampled);
        let variance =
            Some(square.total() - 1.0).filter(|&variance| variance > square.error()).unwrap_or(0.0);
        let nodes: &[f64] = match settings.rule {
            GridRule::Midpoint => &[0.5],
            // Gauss's two points lie 1/√12 to either side of the middle.
            GridRule::Gauss => &[0.211_324_865_405_187_1, 0.788_675_134_594_812_9],
        };
        let mut integrand =
            Self { h, combination: settings.combine, mass, variance, grids: Vec::new(), nodes };
        let all_cells = std::iter::successors(Some(1), |&cells| {
            Some(if cells < 64 { cells + 1 } else { cells + (1 << u32::ilog2(cells)) / 4 })
        });
        for per_axis in
            all_cells.map(|cells| cells * nodes.len() as u32).take_while(|&per_axis| per_axis <= FINEST)
        {
            let sum: f64 = integrand.at_points(&integrand.axis(per_axis), 1).iter().sum();
            integrand.grids.push(ProductGrid { per_axis, along_axis: sum / f64::from(per_axis) });
        }
        Ok(integrand)
    }

    /// The grid's points along one axis.
    pub fn axis(&self, per_axis: u32) -> Vec<f64> {
        let cells = per_axis / self.nodes.len() as u32;
        (0..cells)
            .flat_map(|cell| self.nodes.iter().map(move |node| (f64::from(cell) + node) / f64::from(cells)))
            .collect()
    }

    /// The value at each run of `dimension` coordinates.
    pub fn at_points(&self, coordinates: &[f64], dimension: usize) -> Vec<f64> {
        let mut heights = vec![0.0; coordinates.len()];
        self.h.over(&[coordinates], &mut heights);
        let scale = 1.0 / self.mass;
        let combine = |point: &[f64]| {
            let scaled = point.iter().map(|height| height * scale);
            match self.combination {
                Combination::Product => scaled.product(),
                Combination::Average => scaled.sum::<f64>() / dimension as f64,
            }
        };
        heights.chunks(dimension).map(combine).collect()
    }

    /// Of the value at one random point.
    pub fn deviation(&self, dimension: usize) -> f64 {
        let d = dimension as f64;
        let variance = match self.combination {
            Combination::Product => (d * self.variance.ln_1p()).exp_m1(),
            Combination::Average => self.variance / d,
        };
        variance.sqrt()
    }

    pub fn on_grid(&self, grid: ProductGrid, dimension: usize) -> f64 {
        match self.combination {
            Combination::Product => grid.along_axis.powi(dimension as i32),
            Combination::Average => grid.along_axis,
        }
    }

    pub fn grid_error(&self, grid: ProductGrid, dimension: usize) -> f64 {
        (self.on_grid(grid, dimension) - 1.0).abs()
    }

    /// The finest grid of at most `budget` points.
    pub fn finest_grid(&self, dimension: usize, budget: f64) -> Option<ProductGrid> {
        self.grids.iter().copied().rfind(|grid| grid.cost(dimension) <= budget)
    }

    /// The coarsest grid that is at least this accurate.
    pub fn coarsest_grid(&self, dimension: usize, error: f64) -> Option<ProductGrid> {
        self.grids.iter().copied().find(|&grid| self.grid_error(grid, dimension) <= error)
    }
}
