//! Taking a formula apart: into the terms of its sum, and by how it scales with its variables.

use super::Formula;
use super::node::{Binary, Node, Unary};

/// What takes a variable's place.
#[derive(Clone, Copy)]
pub enum Substitute {
    Variable(usize),
    Number(f64),
}

impl Formula {
    /// The formula with each variable replaced, by its index. The result reads no dates, and keeps the text.
    pub fn substituted(&self, substitute: &dyn Fn(usize) -> Substitute) -> Self {
        let root = self.root.rebuilt(&|node| {
            let Node::Variable(index) = node else { return None };
            Some(match substitute(*index) {
                Substitute::Variable(other) => Node::Variable(other),
                Substitute::Number(value) => Node::Constant(value),
            })
        });
        Self { dates: Vec::new(), ..self.with_root(root) }
    }

    /// Formulas that add up to this one, if it is a sum or a multiple of one. They keep its text and its dates.
    pub fn terms(&self) -> Vec<Self> {
        terms(&self.root).into_iter().map(|term| self.with_root(term)).collect()
    }

    /// The power of c by which the formula grows when each variable that `scales` is multiplied by c > 0, if its
    /// tree shows that it is homogeneous.
    pub fn degree(&self, scales: &dyn Fn(usize) -> bool) -> Option<f64> {
        degree(&self.root, scales)
    }

    pub(super) fn with_root(&self, root: Node) -> Self {
        Self { spare_blocks: root.spare_blocks(), root, ..self.clone() }
    }
}

fn terms(node: &Node) -> Vec<Node> {
    let scaled =
        |node: &Node, scale: f64| terms(node).into_iter().map(|term| term.scaled(scale)).collect::<Vec<_>>();
    match node {
        Node::Unary(Unary::Line { scale, offset }, x) => {
            [scaled(x, *scale), vec![Node::Constant(*offset)]].concat()
        }
        Node::Binary(op, sides) => match (op, &**sides) {
            (Binary::Add, [a, b]) => [terms(a), terms(b)].concat(),
            (Binary::Subtract, [a, b]) => [terms(a), scaled(b, -1.0)].concat(),
            (Binary::Divide, [a, Node::Constant(divisor)]) => scaled(a, divisor.recip()),
            _ => vec![node.clone()],
        },
        _ => vec![node.clone()],
    }
}

fn degree(node: &Node, scales: &dyn Fn(usize) -> bool) -> Option<f64> {
    let of = |node: &Node| degree(node, scales);
    let unscaled = |node: &Node| of(node).filter(|&degree| degree == 0.0);
    // Zero has every degree.
    let shared = |a: &Node, b: &Node| match (a, b) {
        (Node::Constant(0.0), other) | (other, Node::Constant(0.0)) => of(other),
        _ => of(a).filter(|&degree| Some(degree) == of(b)),
    };
    match node {
        Node::Constant(_) => Some(0.0),
        Node::Variable(index) => Some(f64::from(scales(*index))),
        Node::Unary(Unary::Line { offset: 0.0, .. } | Unary::Abs, x) => of(x),
        Node::Unary(Unary::Sqrt, x) => Some(of(x)? / 2.0),
        Node::Unary(_, x) => unscaled(x),
        Node::Power(power, x) => Some(of(x)? * f64::from(*power)),
        Node::Binary(op, sides) => match (op, &**sides) {
            (Binary::Add | Binary::Subtract | Binary::Min | Binary::Max, [a, b]) => shared(a, b),
            (Binary::Less | Binary::AtMost | Binary::Equal, [a, b]) => shared(a, b).and(Some(0.0)),
            (Binary::Multiply, [a, b]) => Some(of(a)? + of(b)?),
            (Binary::Divide, [a, b]) => Some(of(a)? - of(b)?),
            (_, [a, b]) => unscaled(a).and(unscaled(b)),
        },
        Node::If(parts) => of(&parts[0]).and(shared(&parts[1], &parts[2])),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    fn formula(text: &str) -> Formula {
        Formula::parse(text, &["x", "y", "k"]).unwrap()
    }

    #[test]
    fn a_degree_is_claimed_only_for_a_homogeneous_formula() {
        let degree = |text| formula(text).degree(&|variable| variable < 2);
        for (text, expected) in [
            ("max(x - k y, 0)", 1.0),
            ("ln(x/y)^2 - k", 0.0),
            ("if(x > 2y, sqrt(x y), 0)", 1.0),
            ("x y^2", 3.0),
        ] {
            assert_eq!(degree(text), Some(expected), "{text}");
        }
        for text in
            ["max(x - y - k, 0)", "max(x - y, 1)", "(x - y) (x < 1e9)", "if(x > 1, x, y)", "2^x", "floor(x)"]
        {
            assert_eq!(degree(text), None, "{text}");
        }
    }

    #[test]
    fn terms_add_up_and_substitutes_take_their_places() {
        let (whole, point) = (formula("3 - (max(x, k) - 2(y^2 + if(x > y, k, 1)))/7"), [1.5, -0.5, 4.0]);
        assert_close(whole.terms().iter().map(|term| term.at(&point)).sum(), whole.at(&point), 1e-14);
        assert!(whole.terms().iter().filter(|term| term.uses(0) || term.uses(1)).count() == 3);
        let swapped = whole.substituted(&|variable| {
            [Substitute::Variable(1), Substitute::Number(3.0), Substitute::Variable(2)][variable]
        });
        assert_close(swapped.at(&point), whole.at(&[-0.5, 3.0, 4.0]), 1e-14);
    }
}
