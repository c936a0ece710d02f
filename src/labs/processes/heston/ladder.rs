//! The option's price by every scheme, as the steps double.

use super::{HestonLab, Tally};
use crate::labs::prelude::*;
use crate::labs::processes::path_figures;
use crate::process::model::Model;
use crate::process::model::heston::{Heston, Scheme};
use crate::process::model::heston_paths::{HestonState, HestonStep};

pub const STEPS: [usize; 6] = [2, 4, 8, 16, 32, 64];
const SCHEMES: [(Scheme, &str, Role, Shape); 3] = [
    (Scheme::Qe, "QE", Role::Second, Shape::Dot),
    (Scheme::FullTruncation, "truncation", Role::Fourth, Shape::Diamond),
    (Scheme::Absorb, "absorb", Role::Contrast, Shape::Cross),
];

tally! {
    #[derive(Default)]
    pub struct SchemeLadder {
        payoffs: [[Moments; STEPS.len()]; SCHEMES.len()],
    }
}

/// What sets the axes. No formula gives a scheme's bias, so it is a small run that ignores the seed.
#[derive(Default)]
pub struct LadderScale {
    range: (f64, f64),
    /// Of one payoff.
    pub deviation: f64,
}

impl LadderScale {
    pub fn new(lab: &HestonLab) -> Self {
        let (mut pilot, mut draws) = (SchemeLadder::default(), BlockStream::new(&mut Stream::aside(0, 0)));
        (0..64).for_each(|_| pilot.add(lab, &mut draws, 3, LANES));
        let mut scale = Self { range: (lab.exact, lab.exact), deviation: 0.0 };
        for payoffs in pilot.payoffs.iter().flatten() {
            let Some((low, high)) = payoffs.mean_estimate().and_then(Estimate::interval) else { continue };
            scale.range = (scale.range.0.min(low), scale.range.1.max(high));
            scale.deviation = scale.deviation.max(payoffs.deviation().unwrap_or(0.0));
        }
        Self { range: path_figures::padded(scale.range.0, scale.range.1), ..scale }
    }
}

impl SchemeLadder {
    /// Adds `count` fresh paths to each of the first `rungs` rungs on which its scheme is sound.
    pub fn add(&mut self, lab: &HestonLab, draws: &mut dyn Draws, rungs: usize, count: usize) {
        for (row, (scheme, ..)) in self.payoffs.iter_mut().zip(SCHEMES) {
            for (payoffs, steps) in row.iter_mut().zip(STEPS).take(rungs) {
                let (model, dt) = (Heston { scheme, ..lab.model }, lab.option.maturity / steps as f64);
                if Model::Heston(model).check(dt).is_ok() {
                    let step = HestonStep::new(model, lab.option.carry(), dt);
                    let mut state = HestonState::new(lab.option.spot, model.v0);
                    (0..steps).for_each(|_| step.advance(draws, &mut state));
                    payoffs.extend(&lab.option.discounted_payoffs(&lanes::exp(&state.log_price))[..count]);
                }
            }
        }
    }

    pub fn figure(&self, lab: &HestonLab, tally: &Tally, scale: &LadderScale) -> Figure {
        let own = lab.steps as f64;
        let x = Axis::log("steps m", own.min(2.0) / 1.2, own.max(64.0) * 1.2);
        let y = Axis::over("price of the option", scale.range);
        let mut figure = Figure::plot("bias", "Bias against steps", x, y);
        figure.add(Layer::horizontal("exact", Role::Exact, lab.exact).dashed().labelled(0.0));
        for (row, (_, name, role, shape)) in self.payoffs.iter().zip(SCHEMES) {
            let point = |(payoffs, steps): (&Moments, usize)| Some((steps as f64, payoffs.mean_estimate()?));
            let points: Vec<_> = row.iter().zip(STEPS).filter_map(point).collect();
            figure.add(
                Layer::curve("", role, points.iter().map(|(x, price)| (*x, price.value)).collect())
                    .size(1.25),
            );
            figure.add(path_figures::error_bars(role, &points));
            figure.add(path_figures::dots(name, role, &points).shape(shape).size(4.0).keyed());
        }
        let own: Vec<_> =
            tally.payoffs.moments().mean_estimate().map(|price| (own, price)).into_iter().collect();
        figure.add(path_figures::error_bars(Role::Sample, &own));
        figure.add(path_figures::dots("your run", Role::Sample, &own).shape(Shape::Ring).size(6.0).keyed());
        figure
    }
}
