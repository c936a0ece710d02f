use super::spec::{View, WindowShown};
use super::{Backtest, Tally};
use crate::finance::hedging::Ledger;
use crate::labs::hedging::pnl_figures::axis_around;
use crate::labs::prelude::*;

/// More windows than this are joined in a line.
const MOST_DOTS: usize = 2000;
const PNL: &str = "P&L (% of starting price)";

impl Backtest {
    pub(super) fn draw(&self, tally: &Tally, shown: usize, report: &mut Report) {
        let pnls = &self.history.pnls[..tally.windows as usize];
        let latest = pnls.len().checked_sub(1);
        report.figures = match self.view {
            View::Detail => {
                let ledger = self.windows.ledger(shown);
                let mut figures = vec![
                    self.window_price(shown, &ledger),
                    self.books(shown, &ledger),
                    self.delta(shown, &ledger),
                ];
                if self.shown == WindowShown::Latest {
                    figures.iter_mut().for_each(|figure| figure.note = charts::THIS_TRIAL.into());
                }
                figures
            }
            View::File => vec![self.prices(None), self.source.account(), self.returns()],
            View::Windows => vec![self.prices(latest), self.distribution(pnls, tally), self.by_date(pnls)],
        };
    }

    fn all_rows(&self) -> (usize, usize) {
        (0, self.windows.prices.len() - 1)
    }

    fn prices(&self, window: Option<usize>) -> Figure {
        let (prices, name) = (&self.windows.prices, &self.source.reading.column);
        let line = self.timeline.line(0, prices);
        let heights: Vec<f64> = line.iter().map(|point| point.1).collect();
        let mut y = axis_around(name, &heights);
        // Decades of growth would flatten the early years.
        let (low, high) = (heights.iter().copied().fold(f64::MAX, f64::min), y.range().1);
        if high > 30.0 * low {
            y = Axis::log(name, 0.9 * low, high);
        }
        let (bottom, top) = y.range();
        let mut figure = Figure::plot("prices", "Prices", self.timeline.axis("date", self.all_rows()), y)
            .note(self.source.credit());
        figure.add(Layer::curve("price", Role::Second, line).size(1.25));
        if let Some((sale, expiry)) = window.map(|window| self.windows.rows(window)) {
            let sections = [sale, expiry].map(|row| (self.timeline.x(row), bottom, top));
            figure.add(Layer::band("this window", Role::Sample, sections.to_vec()));
            figure.add(
                Layer::curve("", Role::Sample, self.timeline.line(sale, &prices[sale..=expiry]))
                    .size(2.5)
                    .during(0.0, 0.7),
            );
        }
        figure
    }

    fn returns(&self) -> Figure {
        let line = self.timeline.line(1, &self.windows.log_returns);
        let reach = 3.0 * self.realised_vol / self.windows.periods_a_year.sqrt();
        let heights: Vec<f64> = line.iter().map(|point| point.1).chain([-reach, reach]).collect();
        let x = self.timeline.axis("date", self.all_rows());
        let sections = [x.range().0, x.range().1].map(|x| (x, -reach, reach));
        let mut figure = Figure::plot("returns", "Returns", x, axis_around("log return", &heights).percent());
        figure.add(Layer::band("three deviations", Role::Muted, sections.to_vec()).keyed());
        figure.add(Layer::curve("return", Role::Sample, line).size(1.0));
        figure
    }

    fn distribution(&self, pnls: &[f64], tally: &Tally) -> Figure {
        let ((low, high), real) = (self.history.range, self.histogram(self.history.range, pnls));
        let top = (1.15 * self.history.tallest * self.windows.count() as f64).max(1.2);
        let mut figure =
            Figure::plot("pnl", "P&L", Axis::new(PNL, low, high), Axis::new("windows", 0.0, top).whole());
        let bar = |(bin, &count): (usize, &u64)| Bar {
            from: real.edge(bin),
            to: real.edge(bin + 1),
            base: 0.0,
            top: count as f64,
        };
        figure.add(
            Layer::bars("real prices", Role::Sample, real.counts().iter().enumerate().map(bar).collect())
                .keyed(),
        );
        let expected =
            |(bin, share): (usize, f64)| (real.edge(bin) + real.width() / 2.0, share * pnls.len() as f64);
        let model = tally.gbm_histogram.shares().into_iter().enumerate().map(expected).collect();
        let name = format!("GBM at {}", format::percent(self.realised_vol, 3));
        figure.add(Layer::curve(&name, Role::Exact, model).keyed());
        if let Some(&pnl) = pnls.last() {
            let landing = (pnl, real.density_at(pnl) * real.width() * pnls.len() as f64);
            charts::drop_onto(&mut figure, landing, top, (0.7, 1.0));
        }
        figure
    }

    fn by_date(&self, pnls: &[f64]) -> Figure {
        let (x, (low, high)) = (self.timeline.axis("date of sale", self.all_rows()), self.history.range);
        let ends = x.range();
        let mut figure = Figure::plot("by-date", "Each window's P&L", x, Axis::new("P&L (%)", low, high))
            .note("neighbours overlap, so they are not independent");
        let first = self.windows.rows(0).0;
        if let Some((mean, deviation)) = self.history.model {
            let sections = [ends.0, ends.1].map(|x| (x, mean - 2.0 * deviation, mean + 2.0 * deviation));
            figure.add(Layer::band("GBM, two deviations", Role::Muted, sections.to_vec()).keyed());
        }
        figure.add(Layer::zero_line());
        figure.add(if self.windows.count() <= MOST_DOTS {
            let dots = (first..).zip(pnls).map(|(row, &pnl)| (self.timeline.x(row), pnl));
            Layer::points("P&L", Role::Sample, dots.collect())
        } else {
            Layer::curve("P&L", Role::Sample, self.timeline.line(first, pnls)).size(1.0).opacity(0.7)
        });
        if let Some(&pnl) = pnls.last() {
            figure.add(
                Layer::spot(Role::Sample, (self.timeline.x(first + pnls.len() - 1), pnl)).during(0.7, 0.7),
            );
        }
        figure
    }

    /// A figure of one window, with a line for each list of values.
    fn window_figure(
        &self,
        window: usize,
        (id, title): (&str, &str),
        y: Axis,
        lines: &[(&str, Role, &[f64])],
    ) -> Figure {
        let rows = self.windows.rows(window);
        let dates = format!("{} to {}", self.source.series.label(rows.0), self.source.series.label(rows.1));
        let mut figure = Figure::plot(id, title, self.timeline.axis(&dates, rows), y);
        for &(name, role, values) in lines {
            let curve = Layer::curve(name, role, self.timeline.line(rows.0, values));
            let curve = if self.shown == WindowShown::Latest { curve.during(0.0, 1.0) } else { curve };
            figure.add(if role == Role::Guide {
                curve.dashed().keyed()
            } else if lines.len() > 1 {
                curve.keyed()
            } else {
                curve
            });
        }
        figure
    }

    fn window_price(&self, window: usize, ledger: &Ledger) -> Figure {
        let (prices, strike) =
            (ledger.entries.iter().map(|entry| entry.price).collect::<Vec<_>>(), self.windows.option.strike);
        let y = axis_around("price, scaled to 100", &[&prices[..], &[strike]].concat());
        let mut figure =
            self.window_figure(window, ("window", "The price"), y, &[("price", Role::Second, &prices)]);
        figure.add(Layer::horizontal("strike", Role::Muted, strike).dashed());
        figure.note(self.source.credit())
    }

    fn books(&self, window: usize, ledger: &Ledger) -> Figure {
        let (portfolio, owed): (Vec<f64>, Vec<f64>) =
            ledger.entries.iter().map(|entry| (entry.portfolio, entry.option_value)).unzip();
        let y = axis_around("value", &[&portfolio[..], &owed, &[0.0]].concat());
        let lines = [("portfolio", Role::Sample, &portfolio[..]), ("option", Role::Guide, &owed[..])];
        self.window_figure(window, ("books", "The hedge and the debt"), y, &lines)
    }

    fn delta(&self, window: usize, ledger: &Ledger) -> Figure {
        let deltas: Vec<f64> = ledger.entries.iter().map(|entry| entry.delta).collect();
        let y = axis_around("delta", &[&deltas[..], &[0.0, self.windows.option.kind.sign()]].concat());
        let mut figure = self
            .window_figure(window, ("delta", "Shares held"), y, &[])
            .note("set on each date and kept until the next");
        let corners = self.timeline.line(self.windows.rows(window).0, &deltas);
        let steps = corners.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1)]).collect();
        figure.add(Layer::curve("delta", Role::Third, steps));
        figure
    }
}
