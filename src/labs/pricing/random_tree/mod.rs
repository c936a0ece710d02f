//! Broadie and Glasserman's random tree. A trial is one tree.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use crate::finance::early_exercise::lattice::Bermudan;
use crate::finance::early_exercise::random_tree::{Grower, TreeNode, nodes};
use crate::labs::models;
use crate::labs::prelude::*;
use crate::labs::pricing::pricer::payoffs;

pub const LAB: Entry = Entry::of::<RandomTree>(&SPEC);

/// A tree cannot be paused or shared between cores, so one must take well under a second; a run, a minute or two.
const MOST_NODES_IN_A_TREE: f64 = 1e7;
const MOST_NODES_IN_A_RUN: f64 = 1e10;
/// The largest tree that a trial grows only for comparison.
const MOST_NODES_COMPARED: f64 = 5000.0;
const MOST_NODES_DRAWN: f64 = 1100.0;

struct RandomTree {
    option: Contract,
    vol: f64,
    dates: usize,
    branches: usize,
    /// Other numbers of branches, to show the bracket closing.
    others: Vec<usize>,
    view: View,
    trials: u64,
    theory: OnceCell<Theory>,
}

struct Theory {
    exact: f64,
    /// How far from it the estimates lie with two branches, at their worst.
    reach: f64,
}

tally! {
    #[derive(Default)]
    struct Brackets {
        high: Moments,
        low: Moments,
    }
}

tally! {
    struct Tally(lab: &RandomTree) {
        chosen: Brackets,
        middle: Moments,
        paid: u64,
        others: Vec<Brackets> = vec![Brackets::default(); lab.others.len()],
    }
}

impl Brackets {
    fn add(&mut self, root: &TreeNode) {
        self.high.add(root.value.high);
        self.low.add(root.value.low);
    }
}

impl Lab for RandomTree {
    type Settings = Settings;
    type Tally = Tally;
    /// The high and the low estimate.
    type Trial = Point;
    type Detail = TreeNode;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let Settings { view, branches, steps: dates, vol, trials, .. } = *settings;
        let compared = |&other: &usize| other != branches && nodes(other, dates) <= MOST_NODES_COMPARED;
        let others = [2, 4, 8, 16, 32, 64].into_iter().filter(compared).collect();
        let option = market::contract!(settings);
        let lab = Self { option, vol, dates, branches, others, view, trials, theory: OnceCell::new() };
        lab.check_cost(trials)?;
        Ok(lab)
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost(self.nodes_in_a_trial())
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let mut tally = Tally::empty(self);
        let (mut grower, mut compared) = (self.grower(&mut chunk.stream), self.grower(&mut chunk.stream));
        for _ in 0..chunk.count {
            let noted = if chunk.details.wants_any_of(1) { self.branches_drawn() } else { 0 };
            let root = grower.grow(self.branches, noted);
            tally.chosen.add(&root);
            tally.paid += u64::from(root.value.high > 0.0);
            tally.middle.add(root.value.high.midpoint(root.value.low));
            chunk.trials.offer(|| (root.value.high, root.value.low));
            chunk.details.offer(|| root.clone());
            for (&branches, brackets) in self.others.iter().zip(&mut tally.others) {
                brackets.add(&compared.grow(branches, 0));
            }
        }
        tally
    }

    fn row(&self, &(high, low): &Point) -> Row {
        Row::of([("high", high), ("low", low)])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let (theory, root) = (self.theory.get_or_init(|| self.work_out_theory()), kept.details.latest());
        let mut report = Report::new(Layout::MainAndSide);
        report.figure(match self.view {
            View::Tree => self.tree_figure(root),
            View::Nodes => self.nodes_figure(root),
        });
        report.figure(self.bracket_figure(tally, theory));
        report.figure(self.cost_figure());
        self.add_readouts(&mut report, tally, theory.exact);
        let rare = payoffs::rare_payoffs(tally.paid, tally.middle.count(), self.trials);
        let draws = self.trials * self.branches as u64;
        let heavy = models::heavy_tail((self.vol * self.vol * self.option.maturity).exp_m1(), draws);
        report.notices.extend(rare.or(heavy.filter(|_| self.option.kind == Kind::Call)));
        if let Some(root) = root {
            self.narrate(&mut report, root);
        }
        Ok(report)
    }
}

/// The most branches, up to `branches`, that keep a tree within `limit` nodes; 1 if even two do not.
fn branches_within(branches: usize, dates: usize, limit: f64) -> usize {
    (2..=branches).take_while(|&branches| nodes(branches, dates) <= limit).last().unwrap_or(1)
}

impl RandomTree {
    fn grower(&self, stream: &mut Stream) -> Grower {
        Grower::new(self.option, self.vol, self.dates, stream)
    }

    fn nodes_in_a_trial(&self) -> f64 {
        self.others.iter().chain([&self.branches]).map(|&branches| nodes(branches, self.dates)).sum()
    }

    fn branches_drawn(&self) -> usize {
        branches_within(self.branches, self.dates, MOST_NODES_DRAWN)
    }

    fn check_cost(&self, trials: u64) -> Result<(), Refusal> {
        let (size, count) = (nodes(self.branches, self.dates), |value: f64| format::number(value, 3));
        if size > MOST_NODES_IN_A_TREE {
            let message = format!(
                "A tree with {} branches and {} dates has {} nodes. The limit is {} nodes in a tree.",
                self.branches,
                self.dates,
                count(size),
                count(MOST_NODES_IN_A_TREE)
            );
            return Err(match branches_within(self.branches, self.dates, MOST_NODES_IN_A_TREE) {
                1 => param::steps.refuse(message + " For this many dates, use Longstaff–Schwartz."),
                most => param::branches.refuse(message).offer(
                    &format!("Use {most} branches and 20 trees"),
                    [param::branches.to(most), param::trials.to(20)],
                ),
            });
        }
        let most = (MOST_NODES_IN_A_RUN / self.nodes_in_a_trial()).floor();
        if trials as f64 > most {
            let message = format!(
                "{} trees would take too long. The limit is {} nodes in a run, which here is {} trees.",
                format::count(trials),
                count(MOST_NODES_IN_A_RUN),
                count(most)
            );
            let fewer = [param::trials.to(most as u64)];
            return Err(param::trials.refuse(message).offer(&format!("Use {}", count(most)), fewer));
        }
        Ok(())
    }

    fn work_out_theory(&self) -> Theory {
        let exact = Bermudan::new(&self.option, self.vol, self.dates).value;
        // A pilot with a fixed seed, which only sets an axis.
        let (mut grower, mut pilot) = (self.grower(&mut Stream::aside(0, 0)), Brackets::default());
        for _ in 0..(2e5 / nodes(2, self.dates)).clamp(1.0, 2000.0) as usize {
            pilot.add(&grower.grow(2, 0));
        }
        let distance = |values: Moments| {
            values
                .mean_estimate()
                .map_or(0.0, |mean| (mean.value - exact).abs() + 3.0 * mean.se.unwrap_or(exact))
        };
        Theory { exact, reach: distance(pilot.high).max(distance(pilot.low)) }
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally, exact: f64) {
        let (high, low) = (tally.chosen.high.mean_estimate(), tally.chosen.low.mean_estimate());
        let unpaid = high.is_some_and(|high| high.value == 0.0);
        let side = |id, label, estimate: Option<Estimate>, role| {
            let note = estimate.map_or(String::new(), |mean| {
                let side = if mean.value < exact { "below" } else { "above" };
                format!("{} {side} exact", format::number((mean.value - exact).abs(), 2))
            });
            let note = if unpaid { "no tree has paid" } else { &note };
            Readout::estimate(id, label, estimate).biased(true).role(role).note(note)
        };
        report.readout(side("low", "Low estimate", low, Role::Sample));
        report.readout(side("high", "High estimate", high, Role::Contrast));

        let ends = low.and_then(Estimate::interval).zip(high.and_then(Estimate::interval));
        let bracket = ends
            .map(|((from, _), (_, to))| format!("{} to {}", format::number(from, 3), format::number(to, 3)));
        let note = bracket
            .map_or(if unpaid { "no tree has paid" } else { "" }.into(), |ends| format!("bracket {ends}"));
        let middle = Readout::estimate("price", "Price, their midpoint", tally.middle.mean_estimate());
        report.readout(middle.exact(exact).biased(true).note(&note));
        report.readout(
            Readout::value("nodes", "Nodes in a tree", nodes(self.branches, self.dates)).role(Role::Guide),
        );
    }

    fn narrate(&self, report: &mut Report, root: &TreeNode) {
        let text = |value: f64| format::number(value, 3);
        let payoff = |node: &TreeNode| self.option.payoff(node.price);
        report.step("grow", format!("{} nodes", format::number(nodes(self.branches, self.dates), 3)));
        if let Some(node) = self.narrated(root) {
            report.step("node", format!("S = {}", format::number(node.price, 4)));
            report.step("high", format!("max({}, {})", text(payoff(node)), text(node.holding)));
            report.step("low", text(node.value.low));
        }
        report.outcome("root", format!("{} to {}", text(root.value.low), text(root.value.high)), Role::Exact);
    }

    /// Of the first nodes of the first date, the one with the most at stake.
    fn narrated<'a>(&self, root: &'a TreeNode) -> Option<&'a TreeNode> {
        let depth = |node: &TreeNode| self.option.kind.sign() * node.price;
        root.successors.iter().take(figures::BRANCHES_LABELLED).max_by(|a, b| depth(a).total_cmp(&depth(b)))
    }
}
