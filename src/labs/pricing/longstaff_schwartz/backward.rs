//! The backward pass, replayed one date at a time.

use super::LongstaffSchwartzLab;
use crate::finance::early_exercise::longstaff_schwartz::paths::BackwardPaths;
use crate::finance::early_exercise::regression::FittedCurve;
use crate::labs::prelude::*;
use crate::process::path::even_times;

impl LongstaffSchwartzLab {
    pub(super) fn date_row(&self, done: usize) -> Row {
        let date = self.method.dates - done;
        let stage = self.fitted().rule.on(date);
        Row::of([
            ("date", date as f64),
            ("in the money", stage.in_the_money as f64),
            ("exercised", stage.exercised as f64),
            ("value so far", self.fitted().values[done].mean().unwrap_or(f64::NAN)),
        ])
    }

    pub(super) fn backward_report(&self, done: usize) -> Report {
        let (values, mut report) = (&self.fitted().values[..done], Report::new(Layout::MainAndSide));
        let date = (done > 0).then(|| self.method.dates + 1 - done);
        let european = self.if_random(values.first().and_then(Moments::mean_estimate));
        let so_far = self.if_random(values.last().and_then(in_sample_mean));
        let note = match date {
            _ if so_far.is_some_and(|mean| mean.value == 0.0) => "no path has paid".into(),
            Some(date) if date > 1 => format!("exercise from date {date} on"),
            _ => "the rule has seen these paths".to_string(),
        };
        let value =
            |id, label| Readout::estimate(id, label, so_far).biased(true).note(&note).role(Role::Guide);
        let european = Readout::estimate("european", "European", european);
        if self.table.is_some() {
            report.layout = Layout::PairOverStrip;
            report.figure(self.working_table(date));
            report.figure(self.regression_figure(date));
            report.figure(self.regressions_table(done));
            report.readout(value("price", "Price, in sample"));
            report.readout(european);
        } else {
            report.figure(self.regression_figure(date));
            report.figure(self.fitting_paths_figure(date));
            report.figure(self.value_figure(values));
            report.readout(value("in_sample", "On the fitting paths"));
            report.readout(value("price", "Price, in sample").minor());
            report.readout(european.exact(self.theory().european));
            report.readout(Readout::value("lattice", "Bermudan, on a lattice", self.theory().lattice.value));
        }
        let stage = date.map(|date| self.fitted().rule.on(date));
        let exercised =
            Readout::maybe("exercised", "Exercise on this date", stage.map(|stage| stage.exercised as f64));
        report.readout(
            exercised.role(Role::Second).note(&format!("of {} paths", format::count(self.paths as u64))),
        );
        if let Some(date) = date {
            self.narrate_date(&mut report, date);
        }
        report
    }

    /// Typed paths are no random sample, so their mean has no standard error.
    fn if_random(&self, mean: Option<Estimate>) -> Option<Estimate> {
        mean.map(|mean| Estimate { se: mean.se.filter(|_| self.table.is_none()), ..mean })
    }

    fn narrate_date(&self, report: &mut Report, date: usize) {
        let stage = self.fitted().rule.on(date);
        let paths =
            |count: usize| format!("{} of {}", format::count(count as u64), format::count(self.paths as u64));
        report.step("date", format!("{date} of {}", self.method.dates));
        report.step("select", paths(stage.in_the_money));
        report.step(
            "regress",
            match &stage.continuation {
                Some(curve) => format!("degree {}", curve.degree()),
                None if date == self.method.dates => "nothing follows".into(),
                None => "no paths".into(),
            },
        );
        report.outcome("decide", paths(stage.exercised), Role::Second);
    }

    fn fitting_paths_figure(&self, date: Option<usize>) -> Figure {
        let (sample, dates) = (&self.fitted().sample, self.method.dates);
        let first = date.unwrap_or(dates + 1);
        let times = even_times(self.method.option.maturity, dates);
        let path = |path: usize| {
            let prices = [self.method.option.spot].into_iter().chain(sample.0.iter().map(|row| row[path]));
            charts::path(&times, &prices.collect::<Vec<_>>())
        };
        let mut figure = self.paths_frame("The boundary so far");
        figure.add(Layer::paths(
            "fitting paths",
            Role::Muted,
            (0..sample.count().min(20)).map(path).collect(),
        ));
        self.add_boundaries(&mut figure, first);
        if let Some(date) = date {
            figure.add(Layer::vertical("", Role::Second, times[date]));
        }
        figure
    }

    fn value_figure(&self, values: &[Moments]) -> Figure {
        let (theory, all) = (self.theory(), &self.fitted().values);
        let means = all.iter().filter_map(Moments::mean).chain([theory.european, theory.lattice.value]);
        let (low, high) =
            means.fold((f64::INFINITY, 0.0), |(low, high), mean| (mean.min(low), mean.max(high)));
        let y = Axis::new("value", low - 0.15 * (high - low), high + 0.25 * (high - low));
        let x = Axis::new("exercise allowed from (years)", 0.0, self.method.option.maturity);
        let mut figure = Figure::plot("value", "Each date adds value", x, y);
        figure.add(Layer::horizontal("European", Role::Muted, theory.european).labelled(0.0));
        figure.add(Layer::horizontal("exact", Role::Exact, theory.lattice.value).dashed());
        let point = |(done, cash): (usize, &Moments)| {
            Some((self.method.time(self.method.dates - done), cash.mean()?))
        };
        let line: Vec<Point> = values.iter().enumerate().filter_map(point).collect();
        let latest = line.last().copied();
        figure.add(Layer::curve("in sample", Role::Guide, line));
        latest.into_iter().for_each(|point| figure.add(Layer::spot(Role::Guide, point).size(3.5)));
        figure
    }

    /// The calculation of one date, path by path.
    fn working_table(&self, date: Option<usize>) -> Figure {
        let fitted = self.fitted();
        let mut table = Table::new(&["Path", "Price", "Payoff", "Later", "Estimate", "Choice", "Cash flow"]);
        let Some(date) = date else {
            return Figure::table("working", "The working", table).note("Step starts from the last date");
        };
        let decimals = format::decimals_for(self.method.option.strike, 5);
        let brief = decimals.saturating_sub(2);
        let is_round = |price: &f64| (price * 10f64.powi(brief as i32) + 1e-7).fract() < 2e-7;
        let typed = if fitted.sample.0.iter().flatten().chain([&self.method.option.strike]).all(is_round) {
            brief
        } else {
            decimals
        };
        for (path, decision) in self.method.decisions(&fitted.rule, &fitted.sample, date).iter().enumerate() {
            let in_the_money = decision.payoff > 0.0;
            let amount =
                |value: f64, shown: bool| Cell::fixed(if shown { value } else { f64::NAN }, decimals);
            let regressed = in_the_money && date < self.method.dates;
            let choice = match (decision.exercise, in_the_money) {
                (true, _) => Cell::text("exercise").role(Role::Second),
                (false, true) => Cell::text("hold").role(Role::Sample),
                (false, false) => Cell::text("out").role(Role::Muted),
            };
            let cash_flow = decision.paid_on.checked_sub(1).map_or(format::BLANK.into(), |row| {
                let payoff = self.method.option.payoff(fitted.sample.0[row][path]);
                format!("{},\u{a0}date\u{a0}{}", format::fixed(payoff, typed), decision.paid_on)
            });
            table.rows.push(vec![
                Cell::number(path as f64 + 1.0, 3),
                Cell::fixed(decision.price, typed),
                amount(decision.payoff, in_the_money).role(Role::Second),
                amount(decision.held, regressed),
                amount(decision.continuation, regressed).role(Role::Guide),
                choice,
                Cell::text(&cash_flow),
            ]);
        }
        Figure::table("working", &format!("Date {date}"), table)
            .note("“Later”: what holding on pays, discounted")
    }

    fn regressions_table(&self, done: usize) -> Figure {
        let mut table = Table::new(&["Date", "Estimated value of holding on"]);
        for date in (1..=self.method.dates).rev().take(done) {
            let curve = match &self.fitted().rule.on(date).continuation {
                Some(curve) => formula(curve),
                None if date == self.method.dates => "0, at maturity".into(),
                None => "none: no path is in the money".into(),
            };
            table.rows.push(vec![Cell::number(date as f64, 3), Cell::text(&curve).role(Role::Guide)]);
        }
        Figure::table("regressions", "The regressions", table)
    }
}

fn formula(curve: &FittedCurve) -> String {
    let Some(coefficients) = curve.power_coefficients().filter(|all| all.len() <= 4) else {
        return format!("a curve of degree {}", curve.degree());
    };
    let mut text = String::new();
    for (coefficient, power) in coefficients.into_iter().zip(["", " S", " S²", " S³"]) {
        text += match (text.is_empty(), coefficient < 0.0) {
            (true, true) => "−",
            (true, false) => "",
            (false, true) => " − ",
            (false, false) => " + ",
        };
        let size = coefficient.abs();
        text += &if size < 1e-4 {
            format::number(size, 4)
        } else {
            format::fixed(size, format::decimals_for(size, 4))
        };
        text += power;
    }
    text
}

/// From a hundred paths on it keeps the textbook error: the rule's bias far exceeds any correction to that.
pub(super) fn in_sample_mean(cash: &Moments) -> Option<Estimate> {
    let mean = cash.mean_estimate()?;
    if cash.count() >= 100 && mean.se.is_some() { cash.textbook_mean() } else { Some(mean) }
}
