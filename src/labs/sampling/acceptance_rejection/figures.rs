use super::{AcceptanceRejection, Tally, Theory, Trial};
use crate::labs::prelude::*;
use crate::random::envelope::{Envelope, Proposal};

/// The stretch of x to show: the range if the target fills it, and otherwise its bulk. A heavy tail is cut sooner.
pub(super) fn window(envelope: &Envelope, (lower, upper): (f64, f64)) -> (f64, f64) {
    let at = |p| envelope.target.quantile(p);
    let reach = 4.0 * (at(0.75) - at(0.25));
    let (low, high) = (at(0.0001).max(at(0.5) - reach), at(0.9999).min(at(0.5) + reach));
    let near = if matches!(envelope.proposal, Proposal::Uniform { .. }) { 8.0 } else { 0.5 } * (high - low);
    (if low - lower <= near { lower } else { low }, if upper - high <= near { upper } else { high })
}

impl AcceptanceRejection {
    pub(super) fn empty_histogram(&self) -> Histogram {
        let (low, high) = self.window;
        if self.random_sign { Histogram::new(-high, high, 32) } else { Histogram::new(low, high, 32) }
    }

    /// The place and height of the target's peak. A pole counts for what it reaches a little way off.
    fn peak(&self, theory: &Theory) -> Point {
        let ((low, high), target) = (self.window, &self.envelope.target);
        let places = (0..100).map(|i| low + (high - low) * (f64::from(i) + 0.5) / 100.0);
        let graph = if target.integral().is_bounded() { &theory.graphs[1][..] } else { &[] };
        let heights = places.map(|x| (x, target.pdf(x))).chain(graph.iter().copied());
        heights
            .filter(|(_, height)| height.is_finite())
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or((low, 1.0))
    }

    /// The window, widened towards where most darts land.
    pub(super) fn darts_range(&self) -> (f64, f64) {
        let (proposal, (low, high)) = (self.envelope.proposal, self.window);
        let [first, last] = [0.03, 0.97].map(|p| proposal.quantile(p));
        match proposal {
            Proposal::Normal { .. } | Proposal::Cauchy { .. } => {
                let margin = (high - low) / 2.0;
                (low.min(first).max(low - margin), high.max(last).min(high + margin))
            }
            Proposal::Uniform { .. } | Proposal::Exponential { .. } => self.window,
        }
    }

    pub(super) fn darts_figure(&self, kept: &Kept<Self>, theory: &Theory) -> Figure {
        let (envelope, (peak_at, peak), (low, high)) =
            (&self.envelope, self.peak(theory), self.darts_range());
        let roof =
            (0..=100).map(|i| envelope.height(low + (high - low) * f64::from(i) / 100.0)).fold(0.0, f64::max);
        let (x, y) =
            (Axis::new("proposal Y", low, high), Axis::new("height U·a·g(Y)", 0.0, 1.09 * roof.max(peak)));
        let mut figure = Figure::plot("darts", "Darts under the envelope", x, y).note(&kept.trials.note());
        if theory.is_too_low {
            let section = |&(x, height): &Point| (x, envelope.covered(x), height);
            figure.add(
                Layer::band("out of reach", Role::Third, theory.graphs[0].iter().map(section).collect())
                    .opacity(0.22)
                    .keyed(),
            );
        }
        let landed = |accepted: bool| {
            kept.trials
                .first()
                .iter()
                .filter(|trial| trial.sample.is_some() == accepted)
                .map(|Trial { dart, .. }| (dart.y, dart.height()))
                .collect()
        };
        figure.add(Layer::points("accepted", Role::Sample, landed(true)).size(2.3).keyed());
        figure.add(
            Layer::points("rejected", Role::Contrast, landed(false))
                .shape(Shape::Cross)
                .size(2.2)
                .opacity(0.7)
                .keyed(),
        );
        let roof_label_at = if theory.is_too_low { 0.85 } else { 0.12 };
        let roof = Layer::function("envelope a·g", Role::Guide, (low, high), &|x| envelope.height(x));
        figure.add(roof.size(2.25).labelled(low + roof_label_at * (high - low)));
        figure.add(charts::graph("target f", theory.graphs[0].clone()).labelled(peak_at));
        if let Some(trial) = kept.trials.latest() {
            mark_dart(&mut figure, trial);
        }
        figure
    }

    pub(super) fn accepted_figure(&self, tally: &Tally, kept: &Kept<Self>, theory: &Theory) -> Figure {
        let (envelope, range) = (&self.envelope, tally.histogram.range());
        let unfolded = |graph: Vec<Point>| match self.random_sign {
            true => {
                let mirrored = graph.iter().rev().map(|&(x, height)| (-x, height));
                mirrored.chain(graph.iter().copied()).map(|(x, height)| (x, height / 2.0)).collect()
            }
            false => graph,
        };
        let top = 1.3 * self.peak(theory).1 * if self.random_sign { 0.5 } else { 1.0 };
        let (x, y) = (Axis::over("accepted X", range), Axis::new("density", 0.0, top));
        let mut figure = Figure::plot("accepted", "Accepted values", x, y);
        figure.add(charts::density_bars("accepted", Role::Sample, &tally.histogram));
        let target = charts::graph("target", unfolded(theory.graphs[1].clone()));
        if let Some(covered) = theory.covered.filter(|&covered| theory.is_too_low && covered > 0.0) {
            let sampled = theory.graphs[1].iter().map(|&(x, _)| (x, envelope.covered(x) / covered));
            let wrong = Layer::curve("density sampled", Role::Contrast, unfolded(sampled.collect()));
            figure.add(target.keyed());
            figure.add(wrong.dashed().keyed());
        } else {
            figure = figure.note("against the target");
            figure.add(target);
        }
        if let Some(sample) = kept.trials.latest().and_then(|trial| trial.sample) {
            charts::drop_into(&mut figure, &tally.histogram, sample, top, (0.65, 1.0));
        }
        figure
    }

    pub(super) fn throws_figure(&self, tally: &Tally, theory: &Theory) -> Figure {
        let waits = tally.waits.histogram();
        let ln_miss = (-(theory.covered.unwrap_or(1.0) / self.envelope.a).min(1.0 - f64::EPSILON)).ln_1p();
        let longer_than = |edge: f64| (edge.floor() * ln_miss).exp();
        let geometric = |bin: usize| {
            let (from, to) = (waits.edge(bin), waits.edge(bin + 1));
            ((from + to) / 2.0, longer_than(from) - longer_than(to))
        };
        let exact: Vec<Point> = (0..waits.counts().len()).map(geometric).collect();
        let x = Axis::new("throws N", waits.range().0, waits.range().1).whole();
        let y = Axis::new("share", 0.0, (1.25 * exact[0].1).min(1.05)).percent();
        let mut figure = Figure::plot("throws", "Throws for one sample", x, y);
        figure.add(charts::share_bars("samples", Role::Sample, &waits));
        if theory.covered.is_some() {
            figure.add(Layer::points("geometric", Role::Exact, exact).size(3.0).opacity(1.0).keyed());
        }
        figure
    }
}

/// The dart rises from its proposal to its height.
fn mark_dart(figure: &mut Figure, Trial { dart, sample }: &Trial) {
    let landing = (dart.y, dart.height());
    figure.add(Layer::flight(vec![(dart.y, 0.0), landing], 0.0, 0.55));
    figure.add(
        Layer::spot(if sample.is_some() { Role::Sample } else { Role::Contrast }, landing).during(0.55, 0.55),
    );
}
