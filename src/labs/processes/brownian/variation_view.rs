//! The squares of a path's moves add up to σ²t, while the moves themselves add up to ever more.

use super::{Brownian, Path, REACH};
use crate::labs::prelude::*;
use crate::process::bridge::construction::variations;

tally! {
    pub(super) struct Tally(lab: &Brownian) {
        squares: Moments,
        lengths: Moments,
        histogram: Histogram = Histogram::new(0.0, lab.squares_top(), 81),
    }
}

/// The expected sums of squared and of absolute moves, and the variance of the first.
#[derive(Default)]
struct Expected {
    squares: f64,
    length: f64,
    variance: f64,
}

/// Every `stride`-th value, and the last.
fn coarsened(values: &[f64], stride: usize) -> Vec<f64> {
    let (last, before) = values.split_last().expect("time 0");
    before.iter().step_by(stride).chain([last]).copied().collect()
}

fn moves(values: &[f64]) -> impl Iterator<Item = f64> {
    values.windows(2).map(|pair| pair[1] - pair[0])
}

impl Brownian {
    fn expected(&self, stride: usize) -> Expected {
        let mut sums = Expected::default();
        for dt in moves(&coarsened(&self.times, stride)) {
            let (mean, deviation) = (self.drift * dt, self.vol * dt.sqrt());
            let ratio = if deviation > 0.0 { mean.abs() / deviation } else { f64::INFINITY };
            sums.squares += mean * mean + deviation * deviation;
            sums.length +=
                2.0 * deviation * normal::pdf(ratio) + mean.abs() * (2.0 * normal::cdf(ratio) - 1.0);
            sums.variance += deviation * deviation * (2.0 * deviation * deviation + 4.0 * mean * mean);
        }
        sums
    }

    /// Wide enough for the sums on a coarse grid too, so that refining it visibly narrows them.
    fn squares_top(&self) -> f64 {
        let expected = self.expected(1);
        let top = (expected.squares + REACH * expected.variance.sqrt()).max(1.6 * expected.squares);
        if top > 1e-200 { top } else { 1.0 }
    }

    pub(super) fn running_squares(&self, motion: &[f64]) -> Vec<Point> {
        let mut sums = vec![0.0];
        moves(&self.scaled(motion)).for_each(|step| sums.push(sums[sums.len() - 1] + step * step));
        charts::path(&self.times, &sums)
    }

    /// Returns each path's quadratic variation.
    pub(super) fn count_variation(&self, tally: &mut Tally, motion: &[Lanes], count: usize) -> Lanes {
        let (squares, lengths) = variations(motion, &self.times, self.drift, self.vol);
        tally.squares.extend(&squares[..count]);
        tally.lengths.extend(&lengths[..count]);
        tally.histogram.extend(&squares[..count]);
        squares
    }

    pub(super) fn show_variation(&self, report: &mut Report, tally: &Tally, kept: &Kept<Self>) {
        let trial = kept.details.latest();
        let (expected, limit, top) =
            (self.expected(1), self.vol * self.vol * self.horizon(), self.squares_top());
        let mut running =
            Figure::plot("squares", "Quadratic variation", self.time_axis(), Axis::new("Σ (ΔX)²", 0.0, top));
        running
            .add(Layer::paths("first paths", Role::Sample, kept.lines.first().to_vec()).opacity(0.3).keyed());
        let line = vec![(0.0, 0.0), (self.horizon(), limit)];
        running.add(Layer::curve("σ²t", Role::Exact, line).dashed().size(1.5).keyed());
        if let Some(trial) = trial {
            running.add(
                Layer::curve("this path", Role::Sample, self.running_squares(&trial.motion)).during(0.0, 0.8),
            );
        }
        report.figure(running);

        // A sum of few squares is skewed, and peaks well above a normal law of the same variance.
        let peak = (if self.dates() < 8 { 2.0 } else { 0.55 } / expected.variance.sqrt())
            .min(1.05 / tally.histogram.width());
        let mut totals = Figure::plot(
            "totals",
            "Their total",
            Axis::new("Σ (ΔX)²", 0.0, top),
            Axis::new("density", 0.0, peak),
        );
        totals.add(charts::density_bars("simulated", Role::Sample, &tally.histogram));
        totals.add(Layer::vertical("σ²T", Role::Exact, limit).dashed());
        report.figure(totals);
        report.figure(self.refinement_figure(trial));

        report.readouts.iter_mut().for_each(|readout| readout.minor = true);
        let squares =
            Readout::estimate("quadratic_variation", "Sum of squared moves", tally.squares.mean_estimate());
        report.readout(squares.exact(expected.squares).note(&format!("limit {}", format::number(limit, 4))));
        let spread =
            Readout::estimate("variation_deviation", "Its deviation", tally.squares.deviation_estimate());
        report.readout(spread.exact(expected.variance.sqrt()));
        report.readout(
            Readout::estimate("length", "Distance travelled", tally.lengths.mean_estimate())
                .exact(expected.length),
        );
    }

    /// The narrated path, seen through ever more of its dates.
    fn refinement_figure(&self, trial: Option<&Path>) -> Figure {
        let strides = || (0..=self.dates().next_power_of_two().ilog2()).rev().map(|power| 1usize << power);
        let (coarse, fine) = (self.expected(self.dates()), self.expected(1));
        let y =
            Axis::log("sum", fine.squares.min(coarse.length) / 10.0, 3.0 * fine.length.max(coarse.squares));
        let mut figure = Figure::plot(
            "refinement",
            "Look ever closer",
            Axis::log("pieces", 1.0, self.dates().max(2) as f64),
            y,
        );
        let pieces = |stride: usize| self.dates().div_ceil(stride) as f64;
        for (name, role, squared) in [("Σ |ΔX|", Role::Contrast, false), ("Σ (ΔX)²", Role::Sample, true)]
        {
            let mean = |sums: Expected| if squared { sums.squares } else { sums.length };
            let means = strides().map(|stride| (pieces(stride), mean(self.expected(stride)))).collect();
            figure.add(Layer::curve(&format!("mean {name}"), role, means).size(1.25).dashed());
            let Some(path) = trial.map(|trial| self.scaled(&trial.motion)) else { continue };
            let sum = |stride| {
                moves(&coarsened(&path, stride))
                    .map(|step| if squared { step * step } else { step.abs() })
                    .sum()
            };
            let dots =
                Layer::points(name, role, strides().map(|stride| (pieces(stride), sum(stride))).collect());
            figure.add(dots.shape(if squared { Shape::Dot } else { Shape::Diamond }).opacity(1.0).keyed());
        }
        figure
    }
}
