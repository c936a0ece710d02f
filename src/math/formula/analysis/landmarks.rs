//! Where a formula does something sudden, read from its parts.
//!
//! No grid of values is sure to find the peak of `exp(-(x - 1000)^2)`, but any grid finds where
//! `x - 1000` changes sign. So do jumps, kinks and poles show: some part crosses zero or another part.

use crate::math::formula::node::{Binary, Node, Unary};
use crate::math::roots;

/// A part with more crossings than fit is oscillating, which an adaptive method sees for itself.
const MOST: usize = 40;

pub fn find(root: &Node, variable: usize, point: &[f64], lower: f64, upper: f64) -> Vec<f64> {
    let grid = roots::survey(lower, upper, 64);
    let mut search =
        LandmarkSearch { line: Line { variable, point: point.to_vec() }, grid, found: Vec::new() };
    search.visit(root);
    search.found.retain(|&x| lower < x && x < upper);
    search.found
}

struct LandmarkSearch {
    line: Line,
    grid: Vec<f64>,
    found: Vec<f64>,
}

impl LandmarkSearch {
    /// Inner parts come first and their landmarks join the grid, so both edges of `|x - 3| < 1e-6` are seen.
    fn visit(&mut self, node: &Node) {
        if !node.uses(self.line.variable) {
            return;
        }
        node.children().iter().for_each(|child| self.visit(child));
        match node {
            Node::Unary(Unary::Exp, exponent) => self.add_summit(exponent),
            Node::Unary(Unary::Line { offset: 0.0, .. }, _) => {}
            Node::Unary(Unary::Line { .. } | Unary::Call(_), _)
            | Node::Binary(Binary::Add | Binary::Subtract, _) => {
                self.add_crossings(node, &Node::Constant(0.0));
            }
            Node::Binary(Binary::Min | Binary::Max | Binary::Less | Binary::AtMost, pair) => {
                self.add_crossings(&pair[0], &pair[1]);
            }
            _ => {}
        }
    }

    fn add_crossings(&mut self, a: &Node, b: &Node) {
        let mut gap = |x| self.line.value(a, x) - self.line.value(b, x);
        let (mut crossings, mut last) = (Vec::new(), None::<(f64, bool)>);
        let mut exact_zero = None;
        for &x in &self.grid {
            let here = gap(x);
            if here == 0.0 || here.is_nan() {
                exact_zero = exact_zero.or((here == 0.0).then_some(x));
                continue;
            }
            let positive = here > 0.0;
            if let Some((before, _)) = last.filter(|&(_, was_positive)| was_positive != positive) {
                if self.found.len() + crossings.len() >= MOST {
                    return;
                }
                let bisect = || roots::least(|x| gap(x) * here.signum() >= 0.0, before, x);
                crossings.push(exact_zero.unwrap_or_else(bisect));
            }
            (last, exact_zero) = (Some((x, positive)), None);
        }
        crossings.into_iter().for_each(|x| self.add(x));
    }

    fn add_summit(&mut self, node: &Node) {
        let mut height = |x| self.line.value(node, x);
        let heights: Vec<f64> = self.grid.iter().map(|&x| height(x)).collect();
        let top = (0..heights.len()).fold(0, |top, i| if heights[top] >= heights[i] { top } else { i });
        if top > 0 && top + 1 < heights.len() {
            let (x, summit) = roots::climb(&mut height, self.grid[top - 1], self.grid[top + 1]);
            if summit > heights[top] + 1.0 && self.found.len() < MOST {
                self.add(x);
            }
        }
    }

    fn add(&mut self, x: f64) {
        roots::insert(&mut self.grid, x);
        roots::insert(&mut self.found, x);
    }
}

/// The line through a point on which one variable moves.
struct Line {
    variable: usize,
    point: Vec<f64>,
}

impl Line {
    fn value(&mut self, node: &Node, x: f64) -> f64 {
        self.point[self.variable] = x;
        node.at(&self.point)
    }
}
