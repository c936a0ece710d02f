use super::{MOST_NAMED, PayoffBuilder, Trial};
use crate::finance::payoff::{Payoff, Summary, Typed};
use crate::labs::prelude::*;
use crate::process::path::PathBlock;

impl PayoffBuilder {
    fn strike(&self) -> Option<f64> {
        self.typed.uses_strike().then_some(self.pricer.option.strike)
    }

    pub(super) fn path_figure(&self, kept: &Kept<Self>) -> Figure {
        let mut figure = self
            .pricer
            .path_figure("What the formula reads", self.pricer.path_window(self.strike().as_slice()));
        figure.add(Layer::paths("other paths", Role::Muted, kept.details.first().to_vec()).opacity(0.2));
        if self.typed.uses_strike() {
            figure.add(self.pricer.strike_line("K", Role::Guide));
        }
        for price in self.typed.dates() {
            let name = if self.typed.dates().len() <= MOST_NAMED { price.name.as_str() } else { "" };
            figure.add(Layer::vertical(name, Role::Exact, price.time).size(1.0).dashed());
        }
        let Some((trial, path)) = kept.latest() else { return figure };
        let end = path[path.len() - 1];
        figure.add(Layer::curve("this path", Role::Sample, path.clone()).size(2.5).during(0.0, 0.6));
        for (&summary, &value) in self.typed.used().iter().zip(&trial.read) {
            // Each level has a place of its own for its name, since two may nearly coincide.
            let (role, place) = match summary {
                Summary::Final => (Role::Sample, 0.2),
                Summary::Arithmetic => (Role::Second, 0.37),
                Summary::Geometric => (Role::Third, 0.54),
                Summary::High => (Role::Fourth, 0.7),
                Summary::Low => (Role::Contrast, 0.85),
            };
            let name = format!("{} = {}", summary.name(), format::number(value, 4));
            let level = Layer::curve(&name, role, vec![(0.0, value), (place * end.0, value), (end.0, value)]);
            figure.add(level.size(1.5).dashed().labelled(place * end.0).during(0.6, 0.7));
        }
        for (price, &value) in self.typed.dates().iter().zip(&trial.read[self.typed.used().len()..]) {
            figure.add(Layer::spot(Role::Exact, (price.time, value)).size(4.5).during(0.6, 0.6));
        }
        figure.add(Layer::spot(Role::Sample, end).during(0.6, 0.6));
        figure
    }

    /// The payoff against the final price, or the first dated one if `S` is not read: a curve if nothing else
    /// matters, and otherwise a cloud.
    pub(super) fn diagram(&self, kept: &Kept<Self>) -> Figure {
        let window = self.pricer.window(self.strike().as_slice());
        let (low, high) = *self.payoff_range.get_or_init(|| {
            self.pricer.undiscounted_range(&|paths: &PathBlock| Typed::without_faults(self.typed.pay(paths)))
        });
        let margin = 0.06 * (high - low);
        let dated = self.typed.dates().first().filter(|_| self.typed.used().is_empty());
        let name = dated.map_or("final price S".into(), |price| format!("price {}", price.name));
        let price = |trial: &Trial| if dated.is_some() { trial.read[0] } else { trial.final_price };
        let (x, y) = (Axis::over(&name, window), Axis::new("payoff", low - margin, high + margin));
        let mut figure = Figure::plot("diagram", "Payoff against price", x, y).note(&kept.trials.note());
        let points = kept.trials.first().iter().map(|trial| (price(trial), trial.contribution.payoff));
        figure.add(Layer::points("paths", Role::Sample, points.collect()).opacity(0.4));
        if self.typed.names().len() <= 1 && !self.typed.reads_every_date() {
            figure.add(
                Layer::function("formula", Role::Exact, window, &|last| self.typed.at([last; 5])).size(1.0),
            );
        }
        if let Some(trial) = kept.trials.latest() {
            let (last, payoff) = (price(trial), trial.contribution.payoff);
            figure.add(Layer::flight(
                vec![(last, low - margin), (last, payoff), (window.0, payoff)],
                0.6,
                1.0,
            ));
            figure.add(Layer::spot(Role::Sample, (last, payoff)).during(0.8, 0.8));
        }
        figure
    }
}
