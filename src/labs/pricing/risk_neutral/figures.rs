//! The wheel, the tree and the running estimate.

use std::f64::consts::TAU;

use super::spec::View;
use super::{RiskNeutral, Tally, Trial};
use crate::labs::prelude::*;

/// Beyond these numbers of steps, there is no room to label every node, or to draw every edge.
const STEPS_LABELLED: usize = 4;
const STEPS_DRAWN: usize = 60;

/// The point at a share of a turn clockwise from the top.
fn on_wheel(turn: f64, radius: f64) -> Point {
    let (sine, cosine) = (TAU * turn).sin_cos();
    (radius * sine, radius * cosine)
}

fn arc(from: f64, to: f64, radius: f64) -> impl Iterator<Item = Point> {
    let pricer = (120.0 * (to - from)).ceil().max(1.0);
    (0..=pricer as u32).map(move |piece| on_wheel(from + (to - from) * f64::from(piece) / pricer, radius))
}

impl RiskNeutral {
    fn amount(&self, value: f64) -> String {
        let decimals = format::decimals_for(self.option.spot, 4);
        if value == 0.0 || value > 1e9 || decimals > 6 {
            format::number(value, 4)
        } else {
            format::fixed(value, decimals)
        }
    }

    pub(super) fn wheel_figure(&self, kept: &Kept<Self>) -> Figure {
        let (axis, steps) = (Axis::new("", -1.16, 1.16).hidden(), self.tree.steps());
        let mut figure = Figure::plot("wheel", "The wheel", axis.clone(), axis).equal_scales();
        figure = figure.note("each sector is a final price");
        let (mut spokes, mut labels) = (Vec::new(), Vec::new());
        let typical = 2.0 * self.tree.payoff_deviation(self.p) + self.tree.expected_payoff(self.p);
        for (ups, &to) in self.cumulative.iter().enumerate() {
            let from = if ups == 0 { 0.0 } else { self.cumulative[ups - 1] };
            let (chance, payoff) = (to - from, self.tree.value(steps, ups));
            if chance < 5e-4 {
                continue;
            }
            let (role, shade) = if payoff > 0.0 {
                (Role::Guide, 0.14 + 0.36 * (payoff / typical).min(1.0))
            } else {
                (Role::Muted, 0.12)
            };
            figure
                .add(Layer::area("", role, arc(from, to, 1.0).chain([(0.0, 0.0)]).collect()).opacity(shade));
            spokes.push(vec![on_wheel(from, 1.0), (0.0, 0.0), on_wheel(to, 1.0)]);
            let price = self.amount(self.tree.price(steps, ups));
            let middle = from.midpoint(to);
            if chance >= 0.09 && steps <= 2 * STEPS_LABELLED {
                labels
                    .push((on_wheel(middle, 0.7), format!("{price}\n{}%", format::fixed(100.0 * chance, 1))));
            } else if chance >= 0.055 {
                labels.push((on_wheel(middle, 0.8), price));
            }
        }
        figure.add(Layer::paths("", Role::Muted, spokes).opacity(0.6));
        figure.add(Layer::curve("", Role::Muted, arc(0.0, 1.0, 1.0).collect()).size(1.5));
        figure.add(Layer::labels(Role::Exact, labels, Side::Centre));
        let landing =
            |(index, trial): (usize, &Trial)| on_wheel(trial.spin, 1.045 + 0.024 * (index % 5) as f64);
        let spins = kept.trials.first().iter().enumerate().map(landing).collect();
        figure.add(Layer::points("spins", Role::Sample, spins).size(1.7));
        if let Some(trial) = kept.trials.latest() {
            figure.add(
                Layer::curve("", Role::Sample, arc(0.0, trial.spin, 1.0).collect())
                    .size(2.5)
                    .during(0.0, 0.55),
            );
            figure.add(Layer::spot(Role::Sample, on_wheel(trial.spin, 1.0)).during(0.55, 0.55));
        }
        figure
    }

    pub(super) fn tree_figure(&self, latest: Option<&Trial>) -> Figure {
        let (tree, steps, on_wheel) = (&self.tree, self.tree.steps(), self.view == View::Wheel);
        let is_labelled = steps <= STEPS_LABELLED;
        // With labels the tree is a diagram; without them it needs a scale.
        let place = |step: usize, ups: usize| {
            (step as f64, if is_labelled { 2.0 * ups as f64 - step as f64 } else { tree.price(step, ups) })
        };
        let (last, margin) = (steps as f64, if is_labelled { 0.13 } else { 0.03 });
        let x = Axis::new("step", -margin * last, (1.0 + 1.5 * margin) * last).whole();
        let (x, y) = if is_labelled {
            (
                Axis::new("", x.range().0, x.range().1).hidden(),
                Axis::new("", -1.2 * last, 1.2 * last).hidden(),
            )
        } else {
            let (low, high) =
                (tree.price(steps, 0).min(self.option.spot), tree.price(steps, steps).max(self.option.spot));
            (x, Axis::log("price", low / (high / low).powf(0.03), high * (high / low).powf(0.03)))
        };
        let note = match (is_labelled, on_wheel) {
            (true, true) => "price, and the option's value",
            (true, false) => "price, value, and discount rate",
            (false, _) => "",
        };
        let mut figure = Figure::plot("tree", "The tree", x, y).note(note);
        let rising = |downs: usize| vec![place(downs, 0), place(steps, steps - downs)];
        let falling = |ups: usize| vec![place(ups, ups), place(steps, ups)];
        let edges =
            (0..steps).step_by(steps.div_ceil(STEPS_DRAWN)).flat_map(|i| [rising(i), falling(i)]).collect();
        figure.add(Layer::paths("", Role::Muted, edges).opacity(if steps > 20 { 0.3 } else { 0.7 }));
        if !is_labelled {
            figure.add(Layer::horizontal("strike", Role::Muted, self.option.strike).dashed().labelled(0.0));
            let paying = (0..=steps).filter(|&ups| tree.value(steps, ups) > 0.0).map(|ups| place(steps, ups));
            figure.add(Layer::points("pays", Role::Guide, paying.collect()).keyed());
        }
        if let Some(trial) = latest {
            let ups_by = |step: usize| trial.moves[..step].iter().filter(|&&up| up).count();
            if !on_wheel {
                let walk = (0..=steps).map(|step| place(step, ups_by(step))).collect();
                figure.add(Layer::curve("", Role::Sample, walk).size(3.0).during(0.0, 0.7));
            }
            let (x, y) = place(steps, trial.ups);
            figure.add(
                Layer::spot(Role::Sample, (x + if is_labelled { 0.14 * last } else { 0.0 }, y))
                    .during(0.7, 0.7),
            );
        }
        if is_labelled {
            self.label_nodes(&mut figure, &place);
        }
        figure
    }

    fn label_nodes(&self, figure: &mut Figure, place: &dyn Fn(usize, usize) -> Point) {
        let tree = &self.tree;
        for step in 0..=tree.steps() {
            for ups in 0..=step {
                let (is_final, value) = (step == tree.steps(), tree.value(step, ups));
                let mut text = format!("{}\n{}", self.amount(tree.price(step, ups)), self.amount(value));
                if !is_final && self.view != View::Wheel {
                    let rate = tree.discount_rate(self.p, step, ups);
                    text +=
                        &rate.map_or(String::new(), |rate| format!("\n{}%", format::fixed(100.0 * rate, 1)));
                }
                let role = if is_final && value > 0.0 { Role::Guide } else { Role::Exact };
                figure.add(Layer::label(&text, role, place(step, ups), Side::Boxed));
            }
        }
    }

    pub(super) fn convergence_figure(&self, tally: &Tally) -> Figure {
        let (tree, exact) = (&self.tree, self.tree.value(0, 0));
        let discount = self.single_discount(self.discount_rate);
        let mut centre = exact;
        let mut deviation = self.option.discount() * tree.payoff_deviation(tree.risk_neutral_probability());
        if self.view == View::OneRate {
            let wrong = discount * tree.expected_payoff(self.p);
            (centre, deviation) = (exact.midpoint(wrong), deviation.max(2.0 * (wrong - exact).abs()));
        }
        let names = (if self.view == View::Wheel { "spins" } else { "walks" }, "price");
        let mut figure =
            charts::convergence(&tally.price, self.trials, names, Some(exact), (centre, deviation));
        if self.view == View::OneRate {
            let history = tally.payoffs.history();
            let wrong = history.iter().map(|(count, mean)| (*count as f64, discount * mean.value)).collect();
            figure.add(
                Layer::curve("at one rate", Role::Contrast, wrong).labelled((self.trials as f64).powf(0.8)),
            );
        }
        figure
    }
}
