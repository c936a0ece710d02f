use super::{Brackets, MOST_NODES_IN_A_TREE, RandomTree, Tally, Theory};
use crate::finance::early_exercise::random_tree::{TreeNode, nodes};
use crate::labs::prelude::*;
use crate::labs::pricing::pricer::payoffs;

pub const BRANCHES_LABELLED: usize = 3;
const DATES_LABELLED: usize = 2;

/// The nodes of a tree on each date from the first, each with the index of its parent on the date before.
fn generations(root: &TreeNode, branches: usize, dates: usize) -> Vec<Vec<(usize, &TreeNode)>> {
    let mut all = vec![vec![(0, root)]];
    for date in 0..dates {
        let mut next = Vec::new();
        for (parent, (_, node)) in all[date].iter().enumerate() {
            next.extend(node.successors.iter().take(branches).map(|successor| (parent, successor)));
        }
        all.push(next);
    }
    all
}

impl RandomTree {
    fn time(&self, date: usize) -> f64 {
        self.option.maturity * date as f64 / self.dates as f64
    }

    /// Whether the high estimate exercises here.
    fn exercises(&self, node: &TreeNode) -> bool {
        self.option.payoff(node.price) > node.holding
    }

    pub(super) fn tree_figure(&self, root: Option<&TreeNode>) -> Figure {
        let Contract { spot, strike, maturity, .. } = self.option;
        let log_return =
            ((self.option.carry() - self.vol * self.vol / 2.0) * maturity, self.vol * maturity.sqrt());
        let x = charts::time_axis(1.02 * maturity);
        let mut figure = Figure::plot(
            "tree",
            "The latest tree",
            x,
            Axis::over("price", payoffs::price_window(spot, log_return, &[strike])),
        );
        if self.branches_drawn() < self.branches {
            figure = figure.note(&format!("{} of {} branches", self.branches_drawn(), self.branches));
        }
        figure.add(Layer {
            label_at: None,
            ..Layer::horizontal("strike", Role::Muted, strike).dashed().keyed()
        });
        let Some(root) = root else { return figure };
        let all = generations(root, self.branches, self.dates);
        let (mut held, mut exercised) = (Vec::new(), Vec::new());
        for date in 1..=self.dates {
            let place = |node: &TreeNode| (self.time(date), node.price);
            let edge = |&(parent, node): &(usize, &TreeNode)| {
                vec![(self.time(date - 1), all[date - 1][parent].1.price), place(node)]
            };
            let weight = (all[date].len() as f64).powf(-0.25);
            let edges =
                Layer::paths(&format!("to date {date}"), Role::Guide, all[date].iter().map(edge).collect());
            let share = |date: usize| 0.7 * date as f64 / self.dates as f64;
            figure.add(
                edges
                    .size((2.8 * weight).max(0.75))
                    .opacity((1.9 * weight.powf(1.4)).min(0.9))
                    .during(share(date - 1), share(date)),
            );
            for (_, node) in &all[date] {
                if self.exercises(node) { &mut exercised } else { &mut held }.push(place(node));
            }
        }
        let size = if held.len() + exercised.len() > 200 { 1.8 } else { 3.0 };
        let held = Layer::points("held", Role::Muted, held);
        for layer in [held, Layer::points("exercised", Role::Second, exercised).shape(Shape::Diamond)] {
            figure.add(layer.size(size).during(0.7, 0.7).keyed());
        }
        if let Some(node) = self.narrated(root) {
            let role = if self.exercises(node) { Role::Second } else { Role::Muted };
            figure.add(Layer::spot(role, (self.time(1), node.price)).during(0.85, 0.85));
        }
        figure
    }

    /// The first branches and dates as a diagram, with the numbers of every node.
    pub(super) fn nodes_figure(&self, root: Option<&TreeNode>) -> Figure {
        let branches = self.branches_drawn().min(BRANCHES_LABELLED);
        let dates = self.dates.min(DATES_LABELLED);
        let name =
            |date: usize| (date as f64, if date == 0 { "today".into() } else { format!("date {date}") });
        let x = Axis::new("", -0.3, dates as f64 + 0.45).named((0..=dates).map(name).collect());
        let mut figure = Figure::plot("nodes", "The latest tree", x, Axis::new("", 0.0, 1.0).hidden());

        let is_whole = (branches, dates) == (self.branches, self.dates);
        figure = figure
            .note(&format!("{}◆ the high estimate exercises", if is_whole { "" } else { "a part of it; " }));
        let Some(root) = root else { return figure };

        let all = generations(root, branches, dates);
        let place =
            |date: usize, index: usize| (date as f64, 1.0 - (index as f64 + 0.5) / all[date].len() as f64);
        let amount = |value: f64| format::fixed(value, format::decimals_for(self.option.strike, 5).min(8));
        let (mut edges, mut held, mut exercised) = (Vec::new(), Vec::new(), Vec::new());
        for (date, generation) in all.iter().enumerate() {
            for (index, &(parent, node)) in generation.iter().enumerate() {
                let [price, high, low] = [node.price, node.value.high, node.value.low].map(amount);
                let exercises = date > 0 && self.exercises(node);
                let price = format!("{}S {price}", if exercises { "◆ " } else { "" });
                let text = match generation.len() {
                    _ if date == self.dates => format!("{price} pays {high}"),
                    1..=4 => format!("{price}\nhigh {high}\nlow {low}"),

                    _ => format!("{price}: {low} to {high}"),
                };
                if exercises { &mut exercised } else { &mut held }.push((place(date, index), text));
                if date > 0 {
                    edges.push(vec![place(date - 1, parent), place(date, index)]);
                }
            }
        }
        figure.add(Layer::paths("", Role::Guide, edges).size(1.5).opacity(0.7));
        figure.add(Layer::labels(Role::Exact, held, Side::Boxed));
        figure.add(Layer::labels(Role::Second, exercised, Side::Boxed));
        figure
    }

    pub(super) fn bracket_figure(&self, tally: &Tally, theory: &Theory) -> Figure {
        let mut all: Vec<(usize, &Brackets)> = self.others.iter().copied().zip(&tally.others).collect();
        all.insert(
            self.others.partition_point(|&other| other < self.branches),
            (self.branches, &tally.chosen),
        );
        let x = Axis::log("branches b", 1.7, 1.2 * all[all.len() - 1].0.max(8) as f64);
        let y = Axis::new("value", (theory.exact - theory.reach).max(0.0), theory.exact + theory.reach);
        let mut figure = Figure::plot("bracket", "The bracket closes", x, y);
        figure.add(Layer::vertical("", Role::Guide, self.branches as f64).size(1.0));
        figure.add(Layer::horizontal("exact", Role::Exact, theory.exact).dashed().labelled(0.0));
        for (name, role, shape) in
            [("high", Role::Contrast, Shape::Diamond), ("low", Role::Sample, Shape::Dot)]
        {
            let (mut points, mut whiskers) = (Vec::new(), Vec::new());
            for &(branches, brackets) in &all {
                let values = if name == "high" { brackets.high } else { brackets.low };
                let (at, Some(mean)) = (branches as f64, values.mean_estimate()) else { continue };
                points.push((at, mean.value));
                whiskers.extend(mean.interval().map(|(from, to)| vec![(at, from), (at, to)]));
            }
            figure.add(Layer::paths("", role, whiskers).size(1.5).opacity(0.8));
            figure.add(Layer::curve("", role, points.clone()).size(1.5));
            figure.add(Layer::points(name, role, points).shape(shape).opacity(1.0).keyed());
        }
        figure
    }

    pub(super) fn cost_figure(&self) -> Figure {
        let last = (self.dates + 2).max(15);
        let x = Axis::new("dates m", 0.5, last as f64 + 0.5).whole();
        let mut figure = Figure::plot("cost", "The cost explodes", x, Axis::log("nodes", 1.0, 1e12));
        let cost = |dates: usize| (dates as f64, nodes(self.branches, dates));
        figure.add(
            Layer::horizontal("this page's limit", Role::Muted, MOST_NODES_IN_A_TREE)
                .dashed()
                .labelled(if self.branches > 6 { f64::INFINITY } else { 0.0 }),
        );
        let name = format!("{} branches", self.branches);
        figure.add(Layer::curve(&name, Role::Guide, (1..=last).map(cost).collect()).keyed());
        figure.add(
            Layer::points("this tree", Role::Guide, vec![cost(self.dates)]).size(4.5).opacity(1.0).keyed(),
        );
        figure
    }
}
