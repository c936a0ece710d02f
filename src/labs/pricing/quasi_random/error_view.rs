//! Error against the number of points, the slopes fitted to it, and the error bar from independent scrambles.

use super::{QuasiRandom, Tally};
use crate::labs::prelude::*;
use crate::random::quasi::{MAX_POINTS, Sequence};
use crate::stats::{comoments::CoMoments, estimate::Z_95};

/// Slopes are fitted from this many points on, once the first few have stopped dominating.
const FITTED_FROM: f64 = 16.0;

/// 1, 2, 4, ... as far as `points`.
fn checkpoints(points: u64) -> impl Iterator<Item = u64> {
    (0..).map(|power| 1 << power).take_while(move |&count| count <= points)
}

/// The intercept and slope of ln error on ln n, given three points or more.
fn fitted_line(errors: &[Point]) -> Option<(f64, f64)> {
    let (mut logs, mut count) = (CoMoments::default(), 0);
    for (n, error) in errors.iter().filter(|point| point.0 >= FITTED_FROM) {
        logs.add(n.ln(), error.ln());
        count += 1;
    }
    logs.line().filter(|_| count >= 3)
}

impl QuasiRandom {
    /// The rough deviation of one value, from points that no run uses. It only scales the axes.
    fn deviation(&self) -> f64 {
        *self.deviation.get_or_init(|| {
            let (mut scratch, mut values) =
                (self.problem.scratch(&mut Stream::new(0, 0)), Moments::default());
            for first in (0..1024).step_by(LANES) {
                values.extend(&self.problem.values(Sequence::Scrambled(0), first, true, &mut scratch));
            }
            values.deviation().unwrap_or(0.0).max(1e-9 * self.exact()).max(if values.mean() > Some(0.0) {
                0.0
            } else {
                self.exact()
            })
        })
    }

    fn last_point(&self) -> f64 {
        self.asked_for.clamp(16, MAX_POINTS.into()) as f64
    }

    /// The root mean square of the runs' distances from the exact value; none if that is only rounding.
    fn error(&self, means: &[f64]) -> Option<f64> {
        let squares: f64 = means.iter().map(|mean| (mean - self.exact()).powi(2)).sum();
        Some((squares / means.len() as f64).sqrt()).filter(|&error| error > 1e-13 * self.exact())
    }

    /// A series' error at each checkpoint, perhaps without one of its runs.
    fn errors(&self, means: &[(u64, Vec<f64>)], left_out: Option<usize>) -> Vec<Point> {
        let error_at = |(points, means): &(u64, Vec<f64>)| {
            let mut means = means.clone();
            if let Some(run) = left_out {
                means.swap_remove(run);
            }
            Some((*points as f64, self.error(&means)?))
        };
        means.iter().filter_map(error_at).collect()
    }

    /// The errors along one run are not independent, so the slope's own error is a jackknife over the runs.
    fn slope_estimate(&self, slope: f64, means: &[(u64, Vec<f64>)], runs: usize) -> Estimate {
        let slope_without = |run| Some(fitted_line(&self.errors(means, Some(run)))?.1);
        let slopes: Vec<f64> = (0..runs).filter_map(slope_without).collect();
        let se = Moments::of(&slopes).deviation().unwrap_or(0.0) * (runs - 1) as f64 / (runs as f64).sqrt();
        Estimate::new(slope, se).allowing_for(runs as f64, 1.0)
    }

    pub(super) fn show_errors(&self, report: &mut Report, tally: &Tally) {
        let (deviation, last) = (self.deviation(), self.last_point());
        let y = Axis::log(
            "error of one run",
            deviation / last / if self.problem.dimensions() < 3 { 200.0 } else { 10.0 },
            3.0 * deviation,
        );
        let mut figure = Figure::plot("errors", "Error", Axis::log("points n", 1.0, last), y);
        for (name, power) in [("1/√n", 0.5), ("1/n", 1.0)] {
            let line = vec![(1.0, deviation), (last, deviation / last.powf(power))];
            figure.add(Layer::curve(name, Role::Muted, line).size(1.0).dashed().labelled(last / 2.0));
        }
        let mut table = Table::new(&["points", "slope", "error now"]);
        let mut slopes = Vec::new();
        for (index, series) in self.series.iter().enumerate() {
            let means: Vec<_> =
                checkpoints(tally.points).map(|points| (points, tally.means(index, points))).collect();
            let errors = self.errors(&means, None);
            let line = fitted_line(&errors);
            if let Some(((intercept, slope), end)) = line.zip(errors.last()) {
                let ends = [FITTED_FROM, end.0].map(|n| (n, (intercept + slope * n.ln()).exp()));
                figure.add(Layer::curve("", series.role, ends.to_vec()).size(if series.runs.len() > 1 {
                    2.0
                } else {
                    1.0
                }));
            }
            let shape = [Shape::Dot, Shape::Cross, Shape::Diamond, Shape::Ring, Shape::Diamond][index];
            figure.add(Layer::paths("", series.role, vec![errors.clone()]).opacity(0.25));
            figure.add(
                Layer::points(series.name, series.role, errors).shape(shape).size(3.2).opacity(1.0).keyed(),
            );
            let slope = line.map(|(_, slope)| self.slope_estimate(slope, &means, series.runs.len()));
            let slope =
                Readout::estimate(&format!("slope_{}", series.id), &format!("Slope, {}", series.name), slope);
            let value = slope.value.unwrap_or(f64::NAN);
            let margin = slope.se.map_or(String::new(), |se| format!(" ± {}", format::fixed(Z_95 * se, 2)));
            table.rows.push(vec![
                Cell::text(series.name).role(series.role),
                Cell::shown(value, format::fixed(value, 2) + &margin),
                Cell::number(self.error(&tally.means(index, tally.points)).unwrap_or(f64::NAN), 2),
            ]);
            slopes.push(slope.exact((series.id == "random").then_some(-0.5)).minor());
        }
        report.figure(figure);
        report.figure(self.runs_figure(tally));
        report.figure(Figure::table("slopes", "Fitted slopes", table).note("from 16 points on"));

        report.readout(
            Readout::estimate("gain", "Variance ratio", variance_ratio(tally, 1, 0))
                .note("random over scrambled"),
        );
        if let Some(other) = self.series.iter().position(|series| series.id == "other") {
            let (without, with) = if self.series[0].bridge { (other, 0) } else { (0, other) };
            let help =
                Readout::estimate("bridge_gain", "The bridge's help", variance_ratio(tally, without, with));
            report.readout(help.note("variance without over with"));
        }
        slopes.into_iter().for_each(|slope| report.readout(slope));
    }

    /// Each run's estimate, on a scale that suits the random runs at the last point.
    fn runs_figure(&self, tally: &Tally) -> Figure {
        let reach = 3.5 * self.deviation() / self.last_point().sqrt();
        let x = Axis::new("estimate of one run", self.exact() - reach, self.exact() + reach);
        let mut figure = Figure::plot("runs", "Independent runs", x, Axis::new("", 0.0, 2.0).hidden());
        for (index, (series, shape)) in self.series.iter().zip([Shape::Dot, Shape::Cross]).enumerate() {
            let (floor, means) = (index as f64, tally.means(index, tally.points));
            if let Some((low, high)) = tally.estimate(index, tally.points).and_then(Estimate::interval)
                && self.heavy_tail(tally).is_none()
            {
                let sections = [low, high].map(|x| (x, floor + 0.05, floor + 0.95));
                figure.add(
                    Layer::band(&format!("95% interval, {}", series.id), series.role, sections.to_vec())
                        .opacity(0.25),
                );
            }
            let place = |(run, &mean): (usize, &f64)| {
                (mean, floor + 0.1 + 0.8 * (run as f64 + 0.5) / means.len() as f64)
            };
            figure.add(
                Layer::points(series.id, series.role, means.iter().enumerate().map(place).collect())
                    .shape(shape)
                    .size(2.2)
                    .keyed(),
            );
        }
        figure.add(Layer::vertical("exact", Role::Exact, self.exact()).size(1.0).dashed());
        figure
    }
}

/// The variance among one series' runs over that among another's, which is independent of it.
fn variance_ratio(tally: &Tally, above: usize, below: usize) -> Option<Estimate> {
    let variance = |series| Moments::of(&tally.means(series, tally.points)).variance_estimate();
    variance(above)?.over(variance(below)?)
}
