use super::{EuropeanLab, MOST_RUNS, Tally, Theory};
use crate::labs::prelude::*;
use crate::labs::pricing::pricer::estimate_cell;
use crate::stats::estimate::Z_95;

impl EuropeanLab {
    pub(super) fn finals_figure(&self, tally: &Tally, kept: &Kept<Self>, theory: &Theory) -> Figure {
        let (option, finals) = (&self.pricer.option, &tally.finals);
        let (low, high) = finals.range();
        // The height of the fullest bar, which is three cells of the density wide.
        let bar_heights =
            theory.density.chunks(3).map(|cells| cells.iter().map(|cell| cell.1).sum::<f64>() / 3.0);
        let top = 1.25 * bar_heights.fold(1.0 / (high - low), f64::max);
        let (x, y) = (Axis::new("final price", low, high), Axis::new("density", 0.0, top));
        let mut figure = Figure::plot("finals", "Final prices", x, y);
        let bar = |(bin, top)| Bar { from: finals.edge(bin), to: finals.edge(bin + 1), base: 0.0, top };
        let bars = finals.densities().into_iter().enumerate().map(bar);
        let (paying, worthless) = bars.partition(|bar| option.payoff(bar.from.midpoint(bar.to)) > 0.0);
        figure.add(Layer::bars("pays nothing", Role::Muted, worthless).keyed());
        figure
            .add(Layer::bars("pays", Role::Sample, paying).outside(finals.below() + finals.above()).keyed());
        figure.add(Layer::curve("exact density", Role::Exact, theory.density.clone()).keyed());
        figure.add(Layer::vertical("strike", Role::Guide, option.strike).dashed());
        if let Some(last) = kept.trials.latest().map(|trial| trial.final_price) {
            charts::drop_into(&mut figure, finals, last, top, (0.0, 0.6));
        }
        figure
    }

    fn run_paths(&self) -> u64 {
        self.run_samples * self.pricer.batch() as u64
    }

    pub(super) fn runs_figure(&self, tally: &Tally, theory: &Theory) -> Figure {
        let planned = self.pricer.trials.div_ceil(self.run_paths()).min(MOST_RUNS);
        let reach = 5.5 * self.pricer.rough(Some(theory.price)).1 / (self.run_paths() as f64).sqrt();
        let x = Axis::new("run", 0.4, planned as f64 + 0.6).whole();
        let y = Axis::new("price", theory.price - reach, theory.price + reach);
        let title = format!("Runs of {} paths", format::count(self.run_paths()));
        let mut figure = Figure::plot("runs", &title, x, y);
        let across = vec![(0.0, theory.price), (planned as f64 + 1.0, theory.price)];
        figure.add(Layer::curve("exact", Role::Exact, across).size(1.5).dashed().keyed());
        let (runs, size) = (self.finished_runs(tally), if planned > 25 { 1.0 } else { 1.7 });
        for (covering, name, role, shape) in [
            (true, "95% interval", Role::Sample, Shape::Dot),
            (false, "misses", Role::Contrast, Shape::Diamond),
        ] {
            let chosen =
                (1..).map(f64::from).zip(&runs).filter(|(_, run)| run.covers(theory.price) == covering);
            let (whiskers, points) =
                chosen.map(|(x, run)| (charts::whisker(x, *run), (x, run.value))).unzip();
            figure.add(Layer::paths("", role, whiskers).size(1.3 * size).opacity(0.8));
            figure.add(Layer::points(name, role, points).shape(shape).size(2.6 * size).opacity(1.0).keyed());
        }
        if let Some(under_way) = tally.runs.get(runs.len()).and_then(Moments::textbook_mean) {
            let x = runs.len() as f64 + 1.0;
            figure.add(
                Layer::paths("", Role::Muted, vec![charts::whisker(x, under_way)])
                    .size(1.3 * size)
                    .opacity(1.0),
            );
            figure.add(Layer::spot(Role::Sample, (x, under_way.value)));
        }
        figure
    }

    pub(super) fn runs_table(&self, tally: &Tally, theory: &Theory) -> Figure {
        let mut table = Table::new(&["run", "price", "error"]);
        for (index, run) in tally.runs[..5].iter().enumerate() {
            let estimate = run.textbook_mean();
            let error = estimate.map_or(f64::NAN, |estimate| estimate.value / theory.price - 1.0);
            let text =
                if error.is_finite() { format::fixed(100.0 * error, 1) + "%" } else { format::BLANK.into() };
            table.rows.push(vec![
                Cell::fixed(index as f64 + 1.0, 0),
                estimate_cell(estimate),
                Cell::shown(error, text),
            ]);
        }
        Figure::table("first-runs", "The first five", table)
    }

    pub(super) fn error_figure(&self, tally: &Tally, theory: &Theory) -> Figure {
        let (pricer, batch) = (&self.pricer, self.pricer.batch() as f64);
        let ratio =
            (theory.deviation.unwrap_or(pricer.rough(Some(theory.price)).1) / theory.price).clamp(1e-6, 1e6);
        let most = (pricer.trials as f64).max(3.0 * (ratio / self.accuracy).powi(2)).max(100.0);
        let floor = (ratio / (most * batch).sqrt()).min(self.accuracy) / 2.0;
        let y = Axis::log("standard error ÷ price", floor, ratio.max(2.0 * self.accuracy)).percent();
        let mut figure = Figure::plot("error", "The cost of accuracy", Axis::log("paths", 10.0, most), y);
        figure.add(Layer::horizontal("wanted", Role::Guide, self.accuracy).labelled(10.0));
        if theory.deviation.is_some() {
            let line = [10.0, (10.0 * most).sqrt(), most].map(|paths: f64| (paths, ratio / paths.sqrt()));
            figure.add(Layer::curve("deviation ÷ √n", Role::Exact, line.into()).size(1.5).dashed().keyed());
        }
        let relative = |(samples, estimate): (u64, Estimate)| {
            let point = (samples as f64 * batch, estimate.se? / estimate.value);
            (point.0 >= 10.0 && estimate.value > 0.0).then_some(point)
        };
        let history =
            tally.priced.samples.history_by(&Moments::textbook_mean).into_iter().filter_map(relative);
        figure.add(Layer::curve("this run", Role::Sample, history.collect()).keyed());
        if let Some(needed) = self.trials_needed(tally, self.accuracy) {
            let crossing = (needed.value, self.accuracy);
            figure.add(
                Layer::curve("", Role::Guide, vec![(needed.value, floor), crossing]).size(1.25).dashed(),
            );
            figure.add(
                Layer::points("paths needed", Role::Guide, vec![crossing]).size(4.5).opacity(1.0).keyed(),
            );
        }
        figure
    }

    pub(super) fn accuracy_table(&self, tally: &Tally) -> Figure {
        let mut table = Table::new(&["error", "one standard error", "95% interval"]);
        for accuracy in [0.1, 0.01, 0.001, 0.0001] {
            let paths = |error: f64| {
                let needed = self.trials_needed(tally, error).map_or(f64::NAN, |needed| needed.value.ceil());
                let unit = 10f64.powf((needed.log10().floor() - 1.0).max(0.0));
                Cell::number((needed / unit).round() * unit, 2)
            };
            let name = Cell::shown(accuracy, format::percent(accuracy, 2));
            table.rows.push(vec![name, paths(accuracy), paths(accuracy / Z_95)]);
        }
        Figure::table("needed", "Paths needed", table).note("100 times as many for each digit")
    }
}
