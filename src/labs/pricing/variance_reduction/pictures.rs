//! How each method works, drawn from the paths of the narrated valuation.

use super::spec::ComparedMethod;
use super::{ShownPath, VarianceReductionLab};
use crate::labs::prelude::*;

/// How far the axes reach, in deviations of the final shock.
const REACH: f64 = 3.5;
const PAIRS_JOINED: usize = 24;
const MOST_GRID_LINES: usize = 20;

fn dots(name: &str, role: Role, paths: &[ShownPath], place: impl Fn(&ShownPath) -> Point) -> Layer {
    Layer::points(name, role, paths.iter().map(place).collect()).opacity(0.65)
}

impl VarianceReductionLab {
    pub(super) fn picture(&self, paths: &[ShownPath]) -> Figure {
        let mut figure = match self.method {
            ComparedMethod::Plain => self.plain(paths),
            ComparedMethod::Antithetic => self.antithetic(paths),
            ComparedMethod::Control => self.regression(paths),
            ComparedMethod::Importance => self.importance(paths),
            ComparedMethod::Stratified => self.strata(paths),
            ComparedMethod::Latin | ComparedMethod::Sobol if self.product.steps == 1 => self.strata(paths),
            ComparedMethod::Latin | ComparedMethod::Sobol => self.square(paths),
        };
        if !paths.is_empty() && paths.len() < self.draws {
            figure = figure.note(&format!("{} of {} paths", paths.len(), format::count(self.draws as u64)));
        }
        figure
    }

    fn payoff_axis(&self) -> Axis {
        let top =
            Some(self.product.most_paid(3.0)).filter(|&top| top > 0.0).unwrap_or(self.product.option.spot);
        Axis::new("discounted payoff", -top / 40.0, 1.05 * top)
    }

    fn against_shock(&self, title: &str) -> Figure {
        let mut figure =
            Figure::plot("picture", title, Axis::new("final shock Z", -REACH, REACH), self.payoff_axis());
        figure.add(Layer::horizontal("price", Role::Exact, self.exact()).size(1.0).dashed());
        figure
    }

    fn plain(&self, paths: &[ShownPath]) -> Figure {
        let mut figure = self.against_shock("Shocks fall where they may");
        figure.add(dots("paths", Role::Sample, paths, |path| (path.shock, path.payoff)));
        figure
    }

    fn antithetic(&self, paths: &[ShownPath]) -> Figure {
        let mut figure = self.against_shock("Each path has a mirror image");
        let place = |path: &ShownPath| (path.shock, path.payoff);
        let pairs = || paths.chunks_exact(2);
        let joins = pairs().take(PAIRS_JOINED).map(|pair| pair.iter().map(place).collect()).collect();
        figure.add(Layer::paths("", Role::Muted, joins).during(0.0, 0.5));
        let side = |member: usize| pairs().map(|pair| place(&pair[member])).collect::<Vec<_>>();
        figure.add(Layer::points("Z", Role::Sample, side(0)).keyed());
        figure.add(
            Layer::points("−Z", Role::Guide, side(1))
                .shape(Shape::Ring)
                .gliding_from(side(0))
                .during(0.0, 0.5)
                .keyed(),
        );
        let means = pairs().map(|pair| (0.0, (pair[0].payoff + pair[1].payoff) / 2.0)).collect();
        figure.add(
            Layer::points("pair average", Role::Second, means).shape(Shape::Diamond).during(0.5, 0.5).keyed(),
        );
        figure
    }

    fn regression(&self, paths: &[ShownPath]) -> Figure {
        let (beta, mean) = (self.estimators[self.method.index()].beta(), self.control_mean());
        let (option, (low, high)) = (&self.product.option, self.payoff_axis().range());
        let v = self.product.vol * option.maturity.sqrt();
        let stock = |z: f64| mean * (z * v - v * v / 2.0).exp();
        let x = match self.is_geometric {
            true => Axis::new("control: discounted geometric payoff", low, high),
            false => Axis::new(
                "control: discounted final price",
                0.9 * stock(-REACH),
                stock(REACH).max(1.1 * mean),
            ),
        };
        let line = Layer::function(
            &format!("slope β = {}", format::number(beta, 3)),
            Role::Guide,
            x.range(),
            &|x| self.exact() + beta * (x - mean),
        );
        let mut figure = Figure::plot("picture", "Payoff against control", x, self.payoff_axis());
        figure.add(line.size(1.25).keyed());
        figure.add(Layer::vertical("known mean", Role::Exact, mean).size(1.0).dashed());
        figure.add(dots("paths", Role::Sample, paths, |path| (path.control, path.payoff)).keyed());
        let corrected =
            dots("corrected", Role::Second, paths, |path| (mean, path.payoff - beta * (path.control - mean)));
        let origins = paths.iter().map(|path| (path.control, path.payoff)).collect();
        figure.add(corrected.shape(Shape::Diamond).gliding_from(origins).during(0.2, 0.8).keyed());
        figure
    }

    /// Lines across (0, 1) that hold equally many paths between them, and that number.
    fn grid(&self) -> (Vec<f64>, usize) {
        if self.method == ComparedMethod::Sobol {
            return ((1..8).map(|line| f64::from(line) / 8.0).collect(), 0);
        }
        let between = self.draws.div_ceil(MOST_GRID_LINES);
        let between =
            (between..=2 * between).find(|&count| self.draws.is_multiple_of(count)).unwrap_or(between);
        (
            (between..self.draws).step_by(between).map(|line| line as f64 / self.draws as f64).collect(),
            between,
        )
    }

    fn grid_note(between: usize) -> String {
        if between == 0 { String::new() } else { format!("exactly {between} between two lines") }
    }

    fn strata(&self, paths: &[ShownPath]) -> Figure {
        let ((lines, between), (low, high)) = (self.grid(), self.payoff_axis().range());
        let title = if self.method == ComparedMethod::Sobol {
            "Evenly spread shocks"
        } else {
            "One path in each stratum"
        };
        let x = Axis::new("quantile of the final shock", 0.0, 1.0);
        let mut figure =
            Figure::plot("picture", title, x, self.payoff_axis()).note(&Self::grid_note(between));
        figure.add(
            Layer::paths("", Role::Guide, lines.iter().map(|&u| vec![(u, low), (u, high)]).collect())
                .opacity(0.25),
        );
        figure.add(Layer::horizontal("price", Role::Exact, self.exact()).size(1.0).dashed());
        figure.add(dots("paths", Role::Sample, paths, |path| (normal::cdf(path.shock), path.payoff)));
        figure
    }

    fn square(&self, paths: &[ShownPath]) -> Figure {
        let (lines, between) = self.grid();
        let (title, names) = match (self.method == ComparedMethod::Sobol, &self.bridge) {
            (true, Some(_)) => ("Even in the square", ["U₁: the end of the path", "U₂: its middle"]),
            (true, None) => ("Even in the square", ["U₁: the first step", "U₂: the second step"]),
            (false, _) => ("Even on every axis", ["U₁: the first step", "U₂: the second step"]),
        };
        let [x, y] = names.map(|name| Axis::new(name, 0.0, 1.0));
        let mut figure = Figure::plot("picture", title, x, y).note(&Self::grid_note(between)).equal_scales();
        let both_ways = lines.iter().flat_map(|&u| [vec![(u, 0.0), (u, 1.0)], vec![(0.0, u), (1.0, u)]]);
        figure.add(Layer::paths("", Role::Guide, both_ways.collect()).opacity(0.25));
        let place = |path: &ShownPath| (normal::cdf(path.leading.0), normal::cdf(path.leading.1));
        let ticks =
            paths.iter().map(place).flat_map(|(u, v)| [vec![(u, 0.0), (u, 0.02)], vec![(0.0, v), (0.02, v)]]);
        figure.add(Layer::paths("", Role::Sample, ticks.collect()));
        figure.add(dots("paths", Role::Sample, paths, place).opacity(0.9));
        figure
    }

    fn importance(&self, paths: &[ShownPath]) -> Figure {
        let shift = self.estimators[self.method.index()].shift();
        let range = (shift.min(0.0) - REACH, shift.max(0.0) + REACH);
        let (x, y) = (Axis::over("final shock Z", range), Axis::new("density", 0.0, 0.5));
        let mut figure = Figure::plot("picture", "Draw where it pays", x, y);
        // Heights only spread the dots under their curve; the golden ratio does that evenly.
        let place = |(index, path): (usize, &ShownPath)| {
            (path.shock, normal::pdf(path.shock - shift) * ((index + 1) as f64 * 0.618_034).fract())
        };
        let landed = |pays: bool| {
            paths.iter().enumerate().filter(|(_, path)| (path.payoff > 0.0) == pays).map(place).collect()
        };
        figure.add(Layer::points("pays", Role::Sample, landed(true)).keyed());
        figure.add(Layer::points("does not", Role::Muted, landed(false)).shape(Shape::Cross).keyed());
        figure.add(
            Layer::function("true law", Role::Exact, range, &normal::pdf)
                .size(1.5)
                .labelled(-1.2 * shift.signum()),
        );
        let drawn = Layer::function("drawn from", Role::Guide, range, &|z| normal::pdf(z - shift));
        figure.add(drawn.labelled(shift + 1.2 * shift.signum()));
        if let Some(path) = paths.first() {
            let heights = [path.shock - shift, path.shock].map(|z| (path.shock, normal::pdf(z)));
            figure.add(Layer::flight(heights.to_vec(), 0.0, 0.6));
            figure.add(Layer::spot(Role::Guide, heights[0]).size(4.0));
            figure.add(Layer::spot(Role::Exact, heights[1]).size(4.0).during(0.6, 0.6));
        }
        figure
    }
}
