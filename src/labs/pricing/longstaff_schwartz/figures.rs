//! What both passes draw: the regression on one date, and the exercise boundary.

use std::array;

use super::LongstaffSchwartzLab;
use super::spec::View;
use crate::labs::prelude::*;
use crate::labs::pricing::pricer::payoffs;

impl LongstaffSchwartzLab {
    /// Empty axes for paths, with the exact exercise region.
    pub(super) fn paths_frame(&self, title: &str) -> Figure {
        let option = self.method.option;
        let log_return = (
            (option.carry() - self.vol * self.vol / 2.0) * option.maturity,
            self.vol * option.maturity.sqrt(),
        );
        let (low, high) =
            payoffs::price_window(option.spot, (log_return.0, 0.8 * log_return.1), &[option.strike]);
        let (x, y) = (charts::time_axis(option.maturity), Axis::new("price", low, high));
        let mut figure = Figure::plot("paths", title, x, y);
        let deep = if option.kind == Kind::Put { low } else { high };
        let section = |date: usize| {
            let edges = self.theory().lattice.boundary(date);
            let (near, far) = (*edges.first()?, edges.get(1).copied().unwrap_or(deep));
            Some((self.method.time(date), near.min(far), near.max(far)))
        };
        let region = (1..=self.method.dates).filter_map(section).collect();
        figure.add(Layer::band("best to exercise", Role::Second, region).opacity(0.08));
        if let Some((time, from, to)) =
            section(self.method.dates.div_ceil(2)).filter(|_| self.view == View::Fresh)
        {
            figure.add(Layer::label(
                "best to exercise",
                Role::Second,
                (time, from.midpoint(to)),
                Side::Centre,
            ));
        }
        figure.add(Layer::horizontal("strike", Role::Muted, option.strike).size(1.0));
        figure
    }

    pub(super) fn add_boundaries(&self, figure: &mut Figure, first: usize) {
        let lattice = &self.theory().lattice;
        let edges: Vec<_> =
            (1..=self.method.dates).map(|date| (self.method.time(date), lattice.boundary(date))).collect();
        let edge = |index: usize| -> Vec<Point> {
            edges
                .iter()
                .map(|(time, prices)| (*time, prices.get(index).copied().unwrap_or(f64::NAN)))
                .collect()
        };
        let fitted = self.fitted_boundary(first);
        if self.method.dates <= 12 {
            figure.add(Layer::points("", Role::Guide, fitted.clone()).opacity(1.0));
        }
        figure.add(Layer::curve("fitted", Role::Guide, fitted).keyed());
        figure.add(Layer::curve("exact", Role::Exact, edge(0)).size(1.5).dashed().keyed());
        if edges.iter().any(|(_, prices)| prices.len() > 1) {
            figure.add(Layer::curve("exact, far side", Role::Exact, edge(1)).size(1.5).dashed());
        }
    }

    fn fitted_boundary(&self, first: usize) -> Vec<Point> {
        let point =
            |date: usize| (self.method.time(date), self.theory().boundary[date - 1].unwrap_or(f64::NAN));
        (first..=self.method.dates).map(point).collect()
    }

    /// The prices in the money, out to where the kept paths thin out, and the greatest amount to show.
    fn money_window(&self) -> ((f64, f64), f64) {
        let (option, sample) = (self.method.option, &self.fitted().sample.0);
        let deepest =
            |row: &Vec<f64>| row.iter().take(100).map(|&price| option.payoff(price)).fold(0.0, f64::max);
        let deepest = sample.iter().map(deepest).fold(0.0, f64::max);
        let depth = if deepest > 0.0 { 1.08 * deepest } else { 0.25 * option.strike };
        let (near, far) = (option.strike, (option.strike + option.kind.sign() * depth).max(0.0));
        ((near.min(far), near.max(far)), depth)
    }

    /// No date gives the axes and the payoff alone.
    pub(super) fn regression_figure(&self, date: Option<usize>) -> Figure {
        let (method, fitted, (window, top)) = (&self.method, self.fitted(), self.money_window());
        let title = date.map_or("The regression".into(), |date| format!("Regression, date {date}"));
        let (x, y) = (Axis::over("price S, in the money", window), Axis::new("value", -0.03 * top, top));
        let mut figure = Figure::plot("regression", &title, x, y);
        if let Some(date) = date {
            let decisions = method.decisions(&fitted.rule, &fitted.sample, date);
            let points = |exercise: bool| {
                let chosen = decisions.iter().filter(|path| path.payoff > 0.0 && path.exercise == exercise);
                chosen.map(|path| (path.price, path.held)).collect()
            };
            let (size, opacity) = if decisions.len() > 100 { (1.9, 0.5) } else { (3.2, 0.9) };
            let held = Layer::points("hold", Role::Sample, points(false));
            let exercised = Layer::points("exercise", Role::Second, points(true)).shape(Shape::Diamond);
            for layer in [held, exercised] {
                figure.add(layer.size(size).opacity(opacity).keyed());
            }
        }
        let far_end = if method.option.kind == Kind::Put { window.0 } else { window.1 };
        let payoff = [window.0, window.1].map(|price| (price, method.option.payoff(price)));
        let label_at = far_end + 0.08 * (method.option.strike - far_end);
        figure.add(Layer::curve("payoff", Role::Second, payoff.to_vec()).size(1.5).labelled(label_at));
        if let Some(date) = date.filter(|&date| date < method.dates) {
            self.add_continuations(&mut figure, date, window);
        }
        figure
    }

    fn add_continuations(&self, figure: &mut Figure, date: usize, window: (f64, f64)) {
        if let Some(curve) = &self.fitted().rule.on(date).continuation {
            let (low, high) = (curve.range.0.max(window.0), curve.range.1.min(window.1));
            let prices: Lanes = array::from_fn(|i| low + (high - low) * i as f64 / (LANES - 1) as f64);
            let line = prices.into_iter().zip(curve.at(&prices)).collect();
            figure.add(Layer::curve("fit", Role::Guide, line).size(2.5).labelled(self.method.option.strike));
        }
        if self.table.is_none() {
            let exact = |price: f64| self.theory().lattice.continuation(date, price).unwrap_or(f64::NAN);
            figure.add(Layer::function("exact", Role::Exact, window, &exact).size(1.25).dashed().keyed());
        }
    }
}
