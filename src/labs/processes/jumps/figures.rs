use super::spec::{View, param};
use super::{JumpsLab, Move, Tally};
use crate::finance::exact_european::law::ReturnLaw;
use crate::labs::prelude::*;
use crate::labs::processes::path_figures;

pub const BINS: usize = 60;
/// The share of returns beyond each end of the histogram.
const CUT_OFF: f64 = 2e-5;
/// A chance by Fourier inversion is noise below this.
const NOISE: f64 = 1e-9;

/// Curves from the exact laws: each pair is with jumps, and without.
pub struct Theory {
    densities: [Vec<Point>; 2],
    /// The chance of a log return of at most x.
    below: Vec<Point>,
    /// The chance of a fall of at least x.
    falls: [Vec<Point>; 2],
    pub fall_chances: [Option<f64>; 2],
    final_density: Vec<Point>,
}

pub fn return_range(law: &ReturnLaw) -> (f64, f64) {
    let [low, high] = [CUT_OFF, 1.0 - CUT_OFF].map(|p| law.quantile(p));
    path_figures::padded(low.min(-1e-4), high.max(1e-4))
}

/// The share of a histogram below each of its edges.
fn cumulative(histogram: &Histogram) -> impl Iterator<Item = Point> {
    let (total, mut below) = (histogram.total().max(1) as f64, histogram.below());
    histogram.counts().iter().enumerate().map(move |(bin, count)| {
        below += count;
        (histogram.edge(bin + 1), below as f64 / total)
    })
}

impl JumpsLab {
    /// Of the log return, at any time.
    pub(super) fn final_range(&self) -> (f64, f64) {
        let times = (0..=20).map(|i| self.horizon * f64::from(i) / 20.0);
        let at = |z: f64| {
            times.clone().map(move |time| self.cumulants[0] * time + z * (self.cumulants[1] * time).sqrt())
        };
        path_figures::padded(at(-3.0).fold(-0.001, f64::min), at(3.0).fold(0.001, f64::max))
    }

    fn deepest_fall(&self) -> f64 {
        (-self.return_range.0.exp_m1()).max(1.25 * self.fall).min(0.999)
    }

    pub(super) fn theory(&self) -> &Theory {
        self.theory.get_or_init(|| {
            let ((low, high), without_jumps) =
                (self.return_range, ReturnLaw::with_jumps(self.vol, &[], self.drift, self.dt()));
            let laws = [&self.step_law, &without_jumps];
            let grid = |low: f64, high: f64| (0..=90).map(move |i| low + (high - low) * f64::from(i) / 90.0);
            let chance = |law: &ReturnLaw, fall: f64| law.cdf((-fall).ln_1p());
            let [with_jumps, without] = laws.map(|law| chance(law, self.fall));
            let is_told = self.process.counts_jumps() || with_jumps > NOISE;
            // Two busy kinds of jump have too many pairs of counts to sum over.
            let terms: f64 =
                self.process.jumps().iter().map(|jumps| jumps.counts(self.horizon).len() as f64).product();
            let (final_low, final_high) = self.final_range();
            let final_law = (self.view == View::Final && terms < 20_000.0)
                .then(|| self.process.law(self.vol, self.growth, self.horizon));
            Theory {
                densities: laws.map(|law| law.density(low, high, 2 * BINS)),
                below: grid(low, high).map(|x| (x, self.step_law.cdf(x))).collect(),
                falls: laws.map(|law| {
                    grid(0.0, self.deepest_fall()).map(|fall| (fall, chance(law, fall))).collect()
                }),
                fall_chances: [is_told.then_some(with_jumps), Some(without)],
                final_density: final_law.map_or(Vec::new(), |law| law.density(final_low, final_high, 72)),
            }
        })
    }

    pub(super) fn figures(&self, tally: &Tally, kept: &Kept<Self>) -> Report {
        let (layout, figures) = match self.view {
            View::Returns => (
                Layout::MainAndSide,
                vec![self.twins(kept), self.histogram(tally), self.probability_plot(tally)],
            ),
            View::Falls => (
                Layout::MainAndSide,
                vec![self.falls(tally), self.histogram(tally), self.probability_plot(tally)],
            ),
            View::Final => (Layout::Margin, self.many_paths(tally, kept)),
        };
        Report { figures, ..Report::new(layout) }
    }

    fn return_axis(&self) -> Axis {
        let label = if self.is_daily() { "daily log return" } else { "log return over a step" };
        Axis::over(label, self.return_range).percent()
    }

    fn twins(&self, kept: &Kept<Self>) -> Figure {
        let trial = kept.details.latest().cloned().unwrap_or_default();
        let prices = trial.with_jumps.iter().chain(&trial.without_jumps).map(|point| point.1);
        let (low, high) = path_figures::padded(
            prices.clone().fold(0.9 * self.spot, f64::min),
            prices.fold(1.1 * self.spot, f64::max),
        );
        let (x, y) = (charts::time_axis(self.horizon), Axis::new("price", low, high));
        let mut figure = Figure::plot("twins", "One noise", x, y).note(charts::THIS_TRIAL);
        figure.add(
            Layer::curve("no jumps", Role::Muted, trial.without_jumps).size(1.25).keyed().during(0.0, 1.0),
        );
        figure.add(
            Layer::curve("with jumps", Role::Sample, trial.with_jumps).size(1.5).keyed().during(0.0, 1.0),
        );
        let at = |step: &Move, log_return: f64| (step.step as f64 * self.dt(), self.price(log_return));
        if self.process.counts_jumps() {
            let strokes =
                trial.jumps.iter().map(|step| vec![at(step, step.to - step.jump), at(step, step.to)]);
            figure.add(
                Layer::paths("", Role::Contrast, strokes.collect()).size(2.5).opacity(1.0).during(1.0, 1.0),
            );
            let landings = trial.jumps.iter().map(|step| at(step, step.to)).collect();
            let name = if trial.jumps.len() < super::JUMPS_MARKED { "jump" } else { "first jumps" };
            figure.add(Layer::points(name, Role::Contrast, landings).opacity(1.0).keyed().during(1.0, 1.0));
        }
        if kept.trials.latest().is_some() {
            let landing = at(&trial.largest, trial.largest.to);
            figure.add(Layer::spot(Role::Contrast, landing).size(4.5).during(1.0, 1.0));
        }
        figure
    }

    fn histogram(&self, tally: &Tally) -> Figure {
        let [exact, without_jumps] = self.theory().densities.clone();
        let width = self.return_range.1 - self.return_range.0;
        let y = Axis::log("density (log)", 10.0 * CUT_OFF / width, 3.0 * path_figures::peak(&exact));
        let mut figure = Figure::plot("returns", "Fat tails", self.return_axis(), y);
        figure.add(charts::density_bars("returns", Role::Sample, &tally.return_bins));
        figure.add(Layer::curve("no jumps", Role::Muted, without_jumps).dashed().keyed());
        figure.add(Layer::curve("exact", Role::Exact, exact).size(1.5).keyed());
        figure
    }

    /// On this scale of probability a normal law is a straight line.
    fn probability_plot(&self, tally: &Tally) -> Figure {
        let ticks = [1e-4, 0.01, 0.5, 0.99, 0.9999].map(|p| (normal::quantile(p), format::percent(p, 4)));
        let y = Axis::new("share below", -4.5, 4.5).named(ticks.into());
        let mut figure = Figure::plot("probability", "Normal probability plot", self.return_axis(), y);
        let score =
            |(x, share): Point| (share > NOISE && share < 1.0 - NOISE).then(|| (x, normal::quantile(share)));
        let line = [-4.5, 4.5].map(|z| (self.step_law.mean() + z * self.step_law.deviation(), z));
        figure.add(Layer::curve("normal", Role::Muted, line.into()).dashed().keyed());
        let exact = self.theory().below.iter().copied().filter_map(score).collect();
        figure.add(Layer::curve("exact", Role::Exact, exact).size(1.25));
        let points = cumulative(&tally.return_bins).filter_map(score).filter(|point| point.1.abs() < 4.5);
        figure.add(Layer::points("returns", Role::Sample, points.collect()).size(2.2).opacity(1.0));
        figure
    }

    fn falls(&self, tally: &Tally) -> Figure {
        let (theory, deepest) = (self.theory(), self.deepest_fall());
        let (fall, period) =
            if self.is_daily() { ("fall in a day", "days") } else { ("fall in a step", "steps") };
        let x = Axis::new(fall, 0.0, deepest).percent();
        let y = Axis::log(&format!("share of {period} with a fall this large"), 1e-8, 1.0);
        let mut figure = Figure::plot("falls", "How rare is a large fall?", x, y).drag_sets(param::fall);
        let [exact, without_jumps] = theory.falls.clone();
        figure.add(Layer::vertical(&format::percent(self.fall, 3), Role::Guide, self.fall).dashed());
        figure.add(Layer::curve("no jumps", Role::Muted, without_jumps).dashed().keyed());
        figure.add(Layer::curve("with jumps", Role::Exact, exact).size(1.5).keyed());
        let seen = cumulative(&tally.return_bins).filter(|&(x, share)| x < 0.0 && share > 0.0);
        let seen = seen.map(|(x, share)| (-x.exp_m1(), share)).collect();
        figure.add(Layer::points("simulated", Role::Sample, seen).opacity(1.0).keyed());
        for (chance, role) in theory.fall_chances.into_iter().zip([Role::Sample, Role::Muted]) {
            let (Some(chance), Some(years)) = (chance, self.years_between(chance)) else { continue };
            let (at, years) = ((self.fall, chance.max(2e-8)), format::number(years, 2));
            // Both curves fall to the right, so there is room above the upper one and below the lower.
            let is_below = role == Role::Muted && self.fall > 0.25 * deepest || self.fall > 0.7 * deepest;
            let (side, lift) = if is_below { (Side::Left, 0.6) } else { (Side::Right, 1.8) };
            figure.add(Layer::label(&format!(" once in {years} years "), role, (at.0, lift * at.1), side));
            figure.add(Layer::points("", role, vec![at]).shape(Shape::Ring).size(5.5).opacity(1.0));
        }
        figure
    }

    fn many_paths(&self, tally: &Tally, kept: &Kept<Self>) -> Vec<Figure> {
        let (bins, latest, span) = (&tally.final_bins, kept.trials.latest(), (0.0, self.horizon));
        let y = path_figures::log_price_axis("price, on a log scale", self.spot, bins.range());
        let mut figure = Figure::plot("paths", "Price paths", charts::time_axis(self.horizon), y);
        figure.add(Layer::paths("paths", Role::Sample, kept.lines.earlier().to_vec()));
        if let Some(path) = kept.details.latest() {
            path_figures::grow(&mut figure, "this path", Role::Sample, path.with_jumps.clone());
        }
        let mean =
            Layer::function("mean at drift μ", Role::Exact, span, &|time| self.price(self.drift * time));
        figure.add(mean.size(2.5).keyed());
        if self.growth != self.drift {
            let mean =
                Layer::function("true mean", Role::Contrast, span, &|time| self.price(self.growth * time));
            figure.add(mean.size(2.5).dashed().keyed());
        }
        let law = &self.theory().final_density;
        let normal_peak = normal::pdf(0.0) / (self.cumulants[1] * self.horizon).sqrt().max(bins.width());
        let peak = path_figures::peak(law).max(normal_peak);
        vec![
            figure,
            path_figures::log_margin(self.spot, bins, law, peak, latest.map(|trial| trial.log_return)),
        ]
    }
}
