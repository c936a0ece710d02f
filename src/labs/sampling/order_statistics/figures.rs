//! Uniforms crossing to the CDF, the three routes' histograms, and their costs.

use super::{OrderStatistics, ROUTES, RouteTrial, Tally, comparison};
use crate::labs::prelude::*;
use crate::random::samplers::order_statistic::Route;

impl OrderStatistics {
    pub(super) fn route_figure(&self, trial: Option<&RouteTrial>) -> Figure {
        let (law, level) = (self.statistic.law, self.statistic.level());
        let (parent, own) = (law.visible_range(0.002), self.empty.range());
        let (low, high) = (parent.0.min(own.0), parent.1.max(own.1));
        // The uniforms stand in a margin, clear of the curve and of the axis.
        let edge = low - 0.03 * (high - low);
        let (x, y) = (Axis::new("x", edge - 0.02 * (high - low), high), Axis::new("u = F(x)", -0.03, 1.02));
        let mut figure = Figure::plot("route", "The CDF keeps order", x, y);

        let (least, most) = (level.quantile(1e-4), level.quantile(1.0 - 1e-4));
        let levels = || (0..=120).map(|k| least + (most - least) * f64::from(k) / 120.0);
        let width = 0.16 * (high - low) / levels().map(|u| level.pdf(u)).fold(0.0, f64::max);
        let outline = levels().map(|u| (edge + width * level.pdf(u), u)).chain([(edge, most), (edge, least)]);
        let name = format!("uniform of rank {}: {level}", self.statistic.rank);
        figure.add(Layer::area(&name, Role::Guide, outline.collect()).opacity(0.22).keyed());
        figure.add(
            Layer::function(&format!("F: {law}"), Role::Exact, (edge, high), &|x| law.cdf(x))
                .labelled(law.quantile(0.85)),
        );

        let Some(trial) = trial else { return figure };
        let way = |x: f64| vec![(edge, law.cdf(x)), (x, law.cdf(x)), (x, 0.0)];
        let mut start = 0.2;
        if self.route == Route::SortDraws {
            start = 0.5;
            let ways =
                trial.sorted.iter().step_by(trial.sorted.len().div_ceil(100)).map(|&x| way(x)).collect();
            figure.add(Layer::paths("", Role::Muted, ways).opacity(0.7).during(0.0, start));
            let uniforms = trial.sorted.iter().map(|&x| (edge, law.cdf(x))).collect();
            figure.add(Layer::points("uniforms", Role::Guide, uniforms).size(3.0));
            let draws = trial.sorted.iter().map(|&x| (x, 0.0)).collect();
            figure.add(Layer::points("draws", Role::Sample, draws).size(3.0).during(start, start));
        } else if self.route == Route::SortUniforms {
            figure.add(
                Layer::points("uniforms", Role::Guide, trial.sorted.iter().map(|&u| (edge, u)).collect())
                    .size(3.0),
            );
        }
        figure.add(Layer::curve("", Role::Sample, way(trial.value)).during(start, 0.75));
        figure.add(Layer::spot(Role::Guide, (edge, law.cdf(trial.value))));
        figure.add(Layer::spot(Role::Sample, (trial.value, 0.0)).during(0.75, 0.75));
        figure
    }

    pub(super) fn histogram_figure(&self, tally: &Tally, latest: Option<&RouteTrial>) -> Figure {
        let (statistic, (low, high)) = (&self.statistic, self.empty.range());
        let top = 1.3 * comparison::tallest_bar(&self.empty, &|x| statistic.cdf(x));
        let x = Axis::new(&format!("rank {} of {}", statistic.rank, statistic.size), low, high);
        let mut figure = Figure::plot("histogram", "One law", x, Axis::new("density", 0.0, top));
        let chosen = &tally[self.route as usize];
        figure.add(charts::density_bars(self.route.label(), Role::Sample, &chosen.histogram).keyed());
        figure.add(
            Layer::function("exact", Role::Exact, (low, high), &|x| statistic.pdf(x))
                .size(1.5)
                .labelled(statistic.quantile(0.9)),
        );
        let others = ROUTES.into_iter().filter(|&route| route != self.route);
        for (route, (role, shape)) in others.zip([(Role::Third, Shape::Diamond), (Role::Second, Shape::Ring)])
        {
            let tops = comparison::bar_tops(&tally[route as usize].histogram);
            figure.add(Layer::points(route.label(), role, tops).shape(shape).size(2.6).opacity(1.0).keyed());
        }
        if let Some(trial) = latest {
            charts::drop_into(&mut figure, &chosen.histogram, trial.value, top, (0.75, 1.0));
        }
        figure
    }

    pub(super) fn cost_table(&self, tally: &Tally) -> Figure {
        let mut table = Table::new(&["Route", "Draws", "Comparisons", "Inversions"]);
        for (route, tally) in ROUTES.into_iter().zip(tally) {
            let draws = Cell::fixed(if route == Route::Beta { 1.0 } else { self.statistic.size as f64 }, 0);
            let comparisons = Cell::number(tally.comparisons.mean().unwrap_or(f64::NAN), 3);
            let inversions = Cell::fixed(self.inversions(route) as f64, 0);
            table.rows.push(vec![Cell::text(route.label()), draws, comparisons, inversions]);
        }
        table.marked = Some(self.route as usize);
        Figure::table("costs", "Three costs", table).note("for one sample")
    }
}
