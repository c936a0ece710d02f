//! The fitted rule on paths that it has not seen.

use super::spec::{View, param};
use super::{LongstaffSchwartzLab, Trial};
use crate::finance::early_exercise::lattice;
use crate::labs::models;
use crate::labs::prelude::*;
use crate::labs::pricing::pricer::payoffs;
use crate::process::gbm::Gbm;
use crate::process::path::{PathBlock, PathModel, even_times};

/// Up to 60, and up to 6,000 vertices in all.
pub fn paths_shown(dates: usize) -> usize {
    (6000 / dates.min(400)).min(60)
}

tally! {
    pub struct Tally(dates: usize, first: u64) {
        price: Trace = Trace::new(first),
        european: Moments,
        hindsight: Moments,
        /// The date of exercise; paths that are never exercised fall below the bins.
        dates: Histogram = Histogram::of_integers(1.0, dates as f64, 50),
    }
}

impl Tally {
    fn paid(&self) -> u64 {
        self.dates.total() - self.dates.below()
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Path {
    prices: Vec<f64>,
    /// 0 for never.
    exercised_on: usize,
}

impl Path {
    /// The date on which the option's life ends.
    fn end(&self) -> usize {
        if self.exercised_on == 0 { self.prices.len() - 1 } else { self.exercised_on }
    }
}

impl LongstaffSchwartzLab {
    pub(super) fn follow_fresh_paths(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (option, dates) = (self.method.option, self.method.dates);
        let mut tally = Tally::empty(dates, chunk.first);
        let model = Gbm::new(option.spot, option.carry(), self.vol, even_times(option.maturity, dates));
        let (mut draws, mut block) = (BlockStream::new(&mut chunk.stream), PathBlock::default());
        for count in chunk.blocks() {
            model.fill(&mut draws, &mut block);
            let outcome = self.method.follow(&self.fitted().rule, 1, &|date| block.prices(date));
            tally.price.extend(&outcome.by_rule[..count]);
            tally.european.extend(&outcome.at_maturity[..count]);
            tally.hindsight.extend(&outcome.with_hindsight[..count]);
            tally.dates.extend(&outcome.date[..count]);

            chunk.trials.offer_each(count, |i| Trial::Path {
                date: outcome.date[i],
                by_rule: outcome.by_rule[i],
                at_maturity: outcome.at_maturity[i],
                with_hindsight: outcome.with_hindsight[i],
            });
            chunk.details.offer_each(count, |i| Path {
                prices: block.path(i),
                exercised_on: outcome.date[i] as usize,
            });
        }
        tally
    }

    pub(super) fn fresh_report(&self, tally: &Tally, kept: &Kept<Self>) -> Report {
        let (theory, mut report) = (self.theory(), Report::new(Layout::MainAndSide));
        let exact = theory.lattice.value;
        self.add_readouts(&mut report, tally);
        if self.view == View::Compare {
            let american = *self.american.get_or_init(|| lattice::american(&self.method.option, self.vol));
            report.readout(Readout::maybe("american", "American, on a lattice", american).minor());
            report.figure(self.values_figure(&report.readouts, american));
            report.figure(self.fresh_paths_figure(kept));
            report.figure(self.dates_figure(tally));
        } else {
            report.figure(self.fresh_paths_figure(kept));
            report.figure(self.regression_figure(Some(self.shown_date)).drag_turns(param::shown, 1.0));
            let deviation = self.fitted().rule.in_sample.deviation().unwrap_or(0.0).max(exact / 4.0);
            let names = ("fresh paths", "price");
            report.figure(charts::convergence(
                &tally.price,
                self.trials,
                names,
                Some(exact),
                (exact, deviation),
            ));
        }
        self.add_notices(&mut report, tally);
        if let Some(trial) = kept.details.latest() {
            self.narrate(&mut report, trial);
        }
        report
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let (theory, in_sample) = (self.theory(), &self.fitted().rule.in_sample);
        let exact = theory.lattice.value;
        let readout = |id, label, mean: Option<Estimate>, note| {
            Readout::estimate(id, label, mean)
                .note(if mean.is_some_and(|mean| mean.value == 0.0) { "no path has paid" } else { note })
                .heavy_tailed(self.heavy_tail().is_some())
        };
        let price = payoffs::price(
            "Price, on fresh paths",
            tally.price.moments().mean_estimate(),
            tally.paid(),
            Some(exact),
        );
        let is_heavy = self.heavy_tail().is_some();
        if is_heavy {
            charts::remove_band(report);
        }
        let price = price.heavy_tailed(is_heavy);
        report.readout(if tally.paid() > 0 { price.note("biased low") } else { price }.biased(true));
        let own = readout(
            "in_sample",
            "On the fitting paths",
            super::backward::in_sample_mean(in_sample),
            "the rule has seen them",
        );
        report.readout(own.biased(true).role(Role::Guide));
        report.readout(
            readout("european", "European", tally.european.mean_estimate(), "").exact(theory.european),
        );
        let cheat = readout(
            "hindsight",
            "With hindsight",
            tally.hindsight.mean_estimate(),
            "cheats by looking ahead",
        );
        report.readout(cheat.biased(true).role(Role::Contrast));
        report.readout(Readout::value("lattice", "Bermudan, on a lattice", exact).minor());
    }

    fn heavy_tail(&self) -> Option<Notice> {
        let option = self.method.option;
        models::heavy_tail((self.vol * self.vol * option.maturity).exp_m1(), self.trials)
            .filter(|_| option.kind == Kind::Call)
    }

    fn add_notices(&self, report: &mut Report, tally: &Tally) {
        let rare = payoffs::rare_payoffs(tally.paid(), tally.dates.total(), self.trials);
        if let Some(doubt) = rare.or(self.heavy_tail()) {
            return report.notice(doubt);
        }
        let exact = self.theory().lattice.value;
        let Some(Estimate { value, se: Some(se), .. }) = tally.price.moments().mean_estimate() else {
            return;
        };
        if tally.price.moments().count() >= 1000 && exact - value > (4.0 * se).max(0.005 * exact) {
            let text = format!(
                "The price is {} too low: the rule exercises at the wrong times. Try more fitting paths, or another degree.",
                format::percent(1.0 - value / exact, 2)
            );
            report.notice(Notice::warning("poor-rule", text));
        }
    }

    fn narrate(&self, report: &mut Report, trial: &Path) {
        let (date, price) = (trial.end(), trial.prices[trial.end()]);
        let payoff = self.method.option.payoff(price);
        report.step("walk", format!("{} on date {date}", format::number(price, 4)));
        let continuation = self.method.continuation(&self.fitted().rule, date, &[price; LANES])[0];
        if trial.exercised_on == 0 {
            report.step("compare", "never".into());
            report.outcome("expire", "0".into(), Role::Muted);
        } else {
            report.step(
                "compare",
                format!("{} > {}", format::number(payoff, 4), format::number(continuation, 4)),
            );
            report.outcome("exercise", format::number(payoff * self.method.discount(date), 4), Role::Sample);
        }
    }

    fn fresh_paths_figure(&self, kept: &Kept<Self>) -> Figure {
        let times = even_times(self.method.option.maturity, self.method.dates);
        let life = |trial: &Path| charts::path(&times[..=trial.end()], &trial.prices);
        let end = |trial: &Path| (times[trial.end()], trial.prices[trial.end()]);
        let mut figure = self.paths_frame(if self.view == View::Fresh {
            "Fresh paths meet the boundary"
        } else {
            "Boundary"
        });
        let shown = kept.details.first();
        figure.add(Layer::paths("paths", Role::Sample, shown.iter().map(life).collect()).opacity(0.3));
        self.add_boundaries(&mut figure, 1);
        let exercised = shown.iter().filter(|trial| trial.exercised_on > 0).map(end).collect();
        figure.add(Layer::points("exercised", Role::Second, exercised).shape(Shape::Diamond).keyed());
        if let Some(trial) = kept.details.latest() {
            figure.add(Layer::curve("", Role::Sample, life(trial)).during(0.0, 0.8));
            let role = if trial.exercised_on > 0 { Role::Second } else { Role::Muted };
            figure.add(Layer::spot(role, end(trial)).during(0.8, 0.8));
        }
        figure
    }

    fn dates_figure(&self, tally: &Tally) -> Figure {
        let (rule, dates) = (&self.fitted().rule, &tally.dates);
        // Not every path that would exercise on a date lives to see it, so the fit gives only a rough height.
        let on_first = rule.on(1).exercised as f64 / self.paths as f64;
        let top = (5.0 / dates.counts().len() as f64).max(1.2 * on_first).min(1.0);
        let x = Axis::new("date", dates.range().0, dates.range().1).whole();
        let mut figure =
            Figure::plot("dates", "When paths exercise", x, Axis::new("share", 0.0, top).percent());
        figure.add(charts::share_bars("paths", Role::Second, dates).outside(0));
        match Estimate::proportion(dates.below(), dates.total()) {
            Some(never) => figure.note(&format!("{} never do", format::percent(never.value, 3))),
            None => figure,
        }
    }

    /// The main readouts on one axis.
    fn values_figure(&self, readouts: &[Readout], american: Option<f64>) -> Figure {
        let (theory, fitted) = (self.theory(), self.fitted());
        let exact = theory.lattice.value;
        let own = self.method.follow(&fitted.rule, 1, &|date| fitted.sample.block(date, 0)).with_hindsight;
        let top = 1.35 * Moments::of(&own[..self.paths.min(LANES)]).mean().unwrap_or(0.0).max(1.6 * exact);
        let rows = [(2, "European"), (0, "fresh"), (1, "in sample"), (3, "hindsight")];
        let names = rows.iter().zip(0..).map(|(row, place)| (f64::from(place), row.1.into())).collect();
        let (x, y) = (Axis::new("valued by", -0.6, 3.6).named(names), Axis::new("value", 0.0, top));
        let mut figure = Figure::plot("values", "Four values of one option", x, y).note("with 95% intervals");
        for (&(index, name), place) in rows.iter().zip(0..) {
            let (readout, at) = (&readouts[index], f64::from(place));
            let Some(value) = readout.value else { continue };
            let role = readout.role.unwrap_or(Role::Muted);
            figure.add(Layer::bars(name, role, vec![Bar::centred(at, 0.6, value)]));
            if let Some((low, high)) = readout.interval {
                let whisker =
                    [(-0.06, low), (0.06, low), (0.0, low), (0.0, high), (-0.06, high), (0.06, high)];
                figure.add(
                    Layer::curve("", Role::Exact, whisker.map(|(x, y)| (at + x, y)).to_vec()).size(1.25),
                );
            }
            figure.add(Layer::label(&format::number(value, 4), Role::Exact, (at, value / 2.0), Side::Centre));
        }
        let american =
            american.map_or(String::new(), |value| format!("\n(American {})", format::number(value, 4)));
        let name = format!("exact {}{american}", format::number(exact, 4));
        figure.add(Layer::horizontal(&name, Role::Exact, exact).dashed().labelled(0.0));
        figure
    }
}
