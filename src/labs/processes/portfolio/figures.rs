use super::spec::View;
use super::{PATHS_SHOWN, PortfolioLab, Tally, Trial, sweep};
use crate::finance::exact_european::law::cell_means;
use crate::labs::prelude::*;
use crate::labs::processes::path_figures;
use crate::process::path::even_times;

/// By quadrature, for two stocks.
pub struct Theory {
    pub exact: Option<[f64; 3]>,
    density: Vec<Point>,
    pub sweep: Vec<(f64, [f64; 3])>,
}

impl PortfolioLab {
    pub(super) fn theory(&self) -> &Theory {
        self.theory.get_or_init(|| {
            let (portfolio, (low, high), swept) =
                (&self.case.portfolio, self.value_range(), !self.sweep.is_empty());
            let law = portfolio.exact(self.question.horizon);
            Theory {
                exact: self.question.exact(portfolio),
                density: law
                    .filter(|_| !swept && self.case.certain.is_none())
                    .map_or(Vec::new(), |law| cell_means(low, high, 90, &|x| law.below(x))),
                sweep: if swept && law.is_some() { sweep::exact(self) } else { Vec::new() },
            }
        })
    }

    /// Holds nearly all outcomes and the start, and the target unless that is far away.
    pub(super) fn value_range(&self) -> (f64, f64) {
        let (pilot, start, target) = (&self.case.pilot, self.question.start, self.question.target);
        if let Some(value) = self.case.certain {
            // The value falls in the middle of one of 60 bins.
            let reach = (1.3 * (value - start).abs()).max(0.13 * self.case.portfolio.gross(0.0));
            return (value - reach * 59.0 / 60.0, value + reach * 61.0 / 60.0);
        }
        let at = |share: f64| pilot[(share * pilot.len() as f64) as usize];
        let spread = at(0.95) - at(0.05);
        let low = at(0.0005).max(at(0.05) - 1.5 * spread).min(start);
        let high = at(0.9995).min(at(0.95) + spread).max(start);
        let near = (2.0 * low - high..=2.0 * high - low).contains(&target);
        if near {
            path_figures::padded(low.min(target), high.max(target))
        } else {
            path_figures::padded(low, high)
        }
    }

    fn peak(&self) -> f64 {
        let mut rough =
            Histogram::over(self.value_range(), if self.case.certain.is_some() { 60 } else { 30 });
        rough.extend(&self.case.pilot);
        rough.densities().into_iter().fold(path_figures::peak(&self.theory().density), f64::max)
    }

    pub(super) fn figures(&self, tally: &Tally, kept: &Kept<Self>) -> Report {
        let (layout, figures) = match self.view {
            View::Outcomes => (
                Layout::MainAndSide,
                vec![self.distribution(tally, kept), self.scatter(tally, kept), self.holdings(kept)],
            ),
            View::Paths => (Layout::Margin, self.paths(tally, kept)),
            View::Correlation => (Layout::Row, sweep::figures(self, tally)),
        };
        Report { figures, ..Report::new(layout) }
    }

    /// The final values at the value at risk and at the expected shortfall, if some outcomes are worse than others.
    fn bad_levels(&self, tally: &Tally) -> [Option<f64>; 2] {
        let [_, at_risk, shortfall] = self.case.estimates(&tally.risk, self.question);
        let level = |loss: Estimate| self.question.start - loss.value;
        [at_risk, shortfall].map(|loss| loss.filter(|_| self.case.certain.is_none()).map(level))
    }

    fn distribution(&self, tally: &Tally, kept: &Kept<Self>) -> Figure {
        let ((low, high), top, target) = (self.value_range(), 1.3 * self.peak(), self.question.target);
        let y = Axis::new("density", 0.0, top).named(vec![(0.0, "0".into())]);
        let mut figure =
            Figure::plot("values", "Final value", Axis::new("value of the portfolio", low, high), y);
        let ([at_risk, shortfall], bins) = (self.bad_levels(tally), &tally.bins);
        // Bars are cut at the two levels, so that each colour covers exactly its share.
        let between = |name: &str, role: Role, from: f64, to: f64| {
            let bar = |(bin, top)| Bar {
                from: bins.edge(bin).max(from),
                to: bins.edge(bin + 1).min(to),
                base: 0.0,
                top,
            };
            let bars = bins.densities().into_iter().enumerate().map(bar).filter(|bar| bar.from < bar.to);
            Layer::bars(name, role, bars.collect())
        };
        let worst = at_risk.unwrap_or(low).min(target);
        let name = format!("worst {}", format::percent(self.question.bad_share, 3));
        figure.add(between(&name, Role::Contrast, low, worst).keyed());
        figure.add(between("outcomes", Role::Sample, worst, target).outside(bins.below() + bins.above()));
        figure.add(between("target reached", Role::Second, target, high).keyed());
        if !self.theory().density.is_empty() {
            figure.add(Layer::curve("exact", Role::Exact, self.theory().density.clone()).size(1.5).keyed());
        }
        figure.add(Layer::vertical("start", Role::Muted, self.question.start).dashed());
        figure.add(Layer::vertical("target", Role::Second, target).labelled(0.9 * top));
        let losses =
            [(shortfall, "shortfall", Role::Third, 0.88), (at_risk, "at risk", Role::Contrast, 0.79)];
        for (level, name, role, height) in losses {
            let Some(level) = level else { continue };
            let corner = (level, height * top);
            figure.add(
                Layer::curve(name, role, vec![(level, 0.0), corner, (self.question.start, corner.1)])
                    .size(1.5),
            );
            figure.add(Layer::label(
                name,
                role,
                (level.midpoint(self.question.start), corner.1),
                Side::Above,
            ));
        }
        if let Some(trial) = kept.trials.latest() {
            charts::drop_into(&mut figure, bins, trial.total, 0.79 * top, (path_figures::GROWING, 1.0));
        }
        figure
    }

    fn scatter(&self, tally: &Tally, kept: &Kept<Self>) -> Figure {
        let axis = |stock: usize| {
            let (low, high) =
                path_figures::padded(self.stock_return(stock, -3.3), self.stock_return(stock, 3.3));
            let side = if self.case.portfolio.holdings()[stock].value < 0.0 { " (short)" } else { "" };
            Axis::new(&format!("stock {}{side}", stock + 1), low, high).percent()
        };
        let mut figure = Figure::plot("scatter", "Returns of two stocks", axis(0), axis(1));
        let worst = self.bad_levels(tally)[0].unwrap_or(f64::NEG_INFINITY);
        let class = |value: f64| if value >= self.question.target { 2 } else { usize::from(value > worst) };
        let returns =
            |trial: &Trial| (self.stock_return(0, trial.shocks[0]), self.stock_return(1, trial.shocks[1]));
        let looks = [
            ("worst", Role::Contrast, Shape::Cross),
            ("between", Role::Sample, Shape::Dot),
            ("reached", Role::Second, Shape::Diamond),
        ];
        for (index, (name, role, shape)) in looks.into_iter().enumerate() {
            let points = kept.trials.first().iter().filter(|trial| class(trial.total) == index);
            figure.add(Layer::points(name, role, points.map(returns).collect()).shape(shape).size(1.9));
        }
        if let Some(trial) = kept.trials.latest() {
            let role = looks[class(trial.total)].1;
            figure.add(
                Layer::spot(role, returns(trial))
                    .size(4.5)
                    .during(path_figures::GROWING, path_figures::GROWING),
            );
        }
        figure
    }

    /// Each holding's way to its final value. A trial needs only the end, so the way has a stream of its own.
    fn way(&self, trial: &Trial) -> Vec<Lanes> {
        let mut stream = Stream::aside(self.seed, 1 + trial.number);
        self.case.portfolio.way_to(self.question.horizon, &trial.normals, &mut stream)
    }

    fn path(&self, values: &Lanes) -> Vec<Point> {
        charts::path(&even_times(self.question.horizon, LANES - 1), values)
    }

    fn total_path(&self, trial: &Trial) -> Vec<Point> {
        let way = self.way(trial);
        self.path(&std::array::from_fn(|date| way.iter().map(|holding| holding[date]).sum()))
    }

    fn holdings(&self, kept: &Kept<Self>) -> Figure {
        let way = kept.trials.latest().map_or(Vec::new(), |trial| self.way(trial));
        let [long, short] = [1.0, -1.0].map(|side| {
            let held = way.iter().filter(|values| side * values[0] > 0.0);
            held.map(|values| self.path(&values.map(|value| value / values[0] - 1.0))).collect::<Vec<_>>()
        });
        // A return on a net value near 0 would dwarf those of the stocks.
        let (start, gross) = (self.question.start, self.case.portfolio.gross(0.0));
        let (name, base) = if start >= gross / 10.0 { ("total", start) } else { ("gain ÷ gross", gross) };
        let total = kept.trials.latest().map_or(Vec::new(), |trial| self.total_path(trial));
        let total: Vec<Point> =
            total.into_iter().map(|(time, value)| (time, (value - start) / base)).collect();
        let returns = long.iter().chain(&short).flatten().chain(&total).map(|point| point.1);
        let (low, high) =
            path_figures::padded(returns.clone().fold(-0.02, f64::min), returns.fold(0.02, f64::max));
        let (x, y) = (charts::time_axis(self.question.horizon), Axis::new("return", low, high).percent());
        let mut figure = Figure::plot("holdings", "On the way", x, y).note(charts::THIS_TRIAL);
        let long_name = if self.case.portfolio.has_short_sale() { "long" } else { "stocks" };
        for (name, role, stocks) in [(long_name, Role::Muted, long), ("short", Role::Fourth, short)] {
            if !stocks.is_empty() {
                figure.add(
                    Layer::paths(name, role, stocks).opacity(0.9).keyed().during(0.0, path_figures::GROWING),
                );
            }
        }
        figure.add(Layer::curve(name, Role::Sample, total).keyed().during(0.0, path_figures::GROWING));
        figure
    }

    fn paths(&self, tally: &Tally, kept: &Kept<Self>) -> Vec<Figure> {
        let ((low, high), latest) = (self.value_range(), kept.trials.latest());
        let (x, y) =
            (charts::time_axis(self.question.horizon), Axis::new("value of the portfolio", low, high));
        let mut figure = Figure::plot("paths", "Value paths", x, y);
        let earlier = kept.trials.earlier().iter().take(PATHS_SHOWN);
        figure.add(Layer::paths(
            "paths",
            Role::Sample,
            earlier.map(|trial| self.total_path(trial)).collect(),
        ));
        figure.add(Layer::horizontal("target", Role::Second, self.question.target).labelled(0.0));
        if let Some(level) = self.bad_levels(tally)[0] {
            let name = format!("worst {} end below", format::percent(self.question.bad_share, 3));
            figure.add(Layer::horizontal(&name, Role::Contrast, level).dashed().labelled(0.0));
        }
        if let Some(trial) = latest {
            path_figures::grow(&mut figure, "this path", Role::Sample, self.total_path(trial));
        }
        let end = latest.map(|trial| trial.total);
        vec![figure, path_figures::margin("Final", &tally.bins, &self.theory().density, self.peak(), end)]
    }
}
