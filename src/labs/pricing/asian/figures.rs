use super::{AsianLab, TABLE_DATES, Tally, Theory};
use crate::labs::prelude::*;
use crate::labs::pricing::pricer::EstimatorName;
use crate::labs::pricing::pricer::estimate_cell;
use crate::process::path::even_times;

/// The name, role and shape of each average.
const LOOKS: [(&str, Role, Shape); 2] =
    [("arithmetic", Role::Sample, Shape::Dot), ("geometric", Role::Third, Shape::Diamond)];

impl AsianLab {
    pub(super) fn path_figure(&self, kept: &Kept<Self>) -> Figure {
        let option = &self.pricer.option;
        let mut figure =
            self.pricer.path_figure("A path and its average", self.pricer.path_window(&[option.strike]));
        figure.add(Layer::paths("other paths", Role::Muted, kept.lines.first().to_vec()).opacity(0.2));
        figure.add(self.pricer.strike_line("strike", Role::Guide));
        let Some(prices) = kept.details.latest() else { return figure };
        let times = even_times(option.maturity, self.dates());
        let path = charts::path(&times, prices);
        let running = charts::path(&times[1..], &self.average.running(&prices[1..]));
        let end = running[running.len() - 1];
        let dates = if self.dates() <= 60 { path[1..].to_vec() } else { Vec::new() };
        figure.add(Layer::curve("price", Role::Second, path).size(1.75).during(0.0, 0.7).keyed());
        figure.add(Layer::points("", Role::Second, dates).size(2.4).opacity(1.0).during(0.7, 0.7));
        figure.add(Layer::curve("average so far", Role::Sample, running).size(3.0).during(0.0, 0.7).keyed());
        figure.add(Layer::spot(Role::Sample, end).during(0.7, 0.7));
        figure
    }

    pub(super) fn spread_figure(&self, tally: &Tally, kept: &Kept<Self>, theory: &Theory) -> Figure {
        let (low, high) = tally.finals.range();
        let peak = |curve: &[Point]| curve.iter().fold(1.0 / (high - low), |peak, point| point.1.max(peak));
        // Without its exact law, the average is taken to be as much narrower as it is under GBM.
        let unknown = if theory.average_density.is_empty() { 1.8 } else { 1.0 };
        let top = 1.15 * peak(&theory.average_density).max(unknown * peak(&theory.final_density));
        let top = top.min(1.05 / tally.finals.width());
        let (x, y) = (Axis::new("price", low, high), Axis::new("density", 0.0, top));
        let mut figure = Figure::plot("spread", "Averaging narrows", x, y);
        figure.add(charts::density_bars("final", Role::Second, &tally.finals).opacity(0.35).keyed());
        figure.add(charts::density_bars("average", Role::Sample, &tally.averages).opacity(0.5).keyed());
        figure
            .add(Layer::curve("exact final", Role::Second, theory.final_density.clone()).size(1.5).dashed());
        figure.add(Layer::curve("exact average", Role::Exact, theory.average_density.clone()).size(1.5));
        if let Some(prices) = kept.details.latest() {
            let mean = self.average.running(&prices[1..])[self.dates() - 1];
            charts::drop_into(&mut figure, &tally.averages, mean, top, (0.7, 1.0));
        }
        figure
    }

    pub(super) fn dates_figure(&self, tally: &Tally, theory: &Theory) -> Figure {
        let (rough, deviation) = self.pricer.rough(theory.prices.map(|prices| prices[0]));
        let known = theory.table.iter().flatten().flatten().copied().chain([rough]);
        let (low, high) = known.fold((theory.european, theory.european), |(a, b), x| (a.min(x), b.max(x)));
        let margin = 0.12 * (high - low) + 0.04 * deviation;
        let x = Axis::log("dates", 0.85, 47.0)
            .named(TABLE_DATES.map(|dates| (dates as f64, dates.to_string())).into());
        let y = Axis::new("price", (low - margin).max(0.0), high + margin);
        let mut figure = Figure::plot("dates", "Price against the number of dates", x, y);
        figure.add(Layer::horizontal("European", Role::Second, theory.european).dashed());
        for (column, (name, role, shape)) in LOOKS.into_iter().enumerate() {
            let exact = TABLE_DATES.iter().zip(theory.table.iter().flatten());
            let exact = exact.map(|(&dates, row)| (dates as f64, row[column])).collect();
            figure.add(Layer::curve(&format!("exact {name}"), role, exact).size(1.0));
            let found = TABLE_DATES.iter().zip(&tally.table).filter_map(|(&dates, row)| {
                let estimate = row[column].estimate(self.pricer.option.discount())?;
                Some((charts::whisker(dates as f64, estimate), (dates as f64, estimate.value)))
            });
            let (whiskers, points) = found.unzip();
            figure.add(Layer::paths("", role, whiskers).size(1.5).opacity(0.8));
            figure.add(Layer::points(name, role, points).shape(shape).size(3.5).opacity(1.0).keyed());
        }
        figure
    }

    pub(super) fn dates_table(&self, tally: &Tally, theory: &Theory) -> Figure {
        let mut table = Table::new(match theory.table {
            Some(_) => &["dates", "arithmetic", "exact arithmetic", "geometric", "exact geometric"],
            None => &["dates", "arithmetic", "geometric"],
        });
        for (index, (row, dates)) in tally.table.iter().zip(TABLE_DATES).enumerate() {
            let mut cells = vec![Cell::fixed(dates as f64, 0)];
            for (column, (_, role, _)) in LOOKS.into_iter().enumerate() {
                cells.push(estimate_cell(row[column].estimate(self.pricer.option.discount())).role(role));
                let exact = theory.table.as_ref().map(|table| table[index][column]);
                cells.extend(exact.map(|exact| Cell::fixed(exact, format::decimals_for(exact, 5).min(8))));
            }
            table.rows.push(cells);
        }
        table.marked = Some(TABLE_DATES.len() - 1);
        let note = if self.pricer.uses(EstimatorName::Control) {
            "without the control"
        } else {
            "all from the same paths"
        };
        Figure::table("table", "Prices", table).note(note)
    }
}
