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
    fn peak(&self) -> Point {
        let (low, high) = self.window;
        let places = (0..100).map(|i| low + (high - low) * (f64::from(i) + 0.5) / 100.0);
        let heights =
            places.map(|x| (x, self.envelope.target.pdf(x))).filter(|(_, height)| height.is_finite());
        heights.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((low, 1.0))
    }

    pub(super) fn darts_figure(&self, kept: &Kept<Self>, theory: &Theory) -> Figure {
        let (envelope, (peak_at, peak)) = (&self.envelope, self.peak());
        let [first, last] = [0.03, 0.97].map(|p| envelope.proposal.quantile(p));
        let (low, high) = match envelope.proposal {
            Proposal::Normal { .. } | Proposal::Cauchy { .. } => {
                let width = self.window.1 - self.window.0;
                (
                    self.window.0.min(first).max(self.window.0 - width / 2.0),
                    self.window.1.max(last).min(self.window.1 + width / 2.0),
                )
            }
            Proposal::Uniform { .. } | Proposal::Exponential { .. } => self.window,
        };
        let roof =
            (0..=100).map(|i| envelope.height(low + (high - low) * f64::from(i) / 100.0)).fold(0.0, f64::max);
        let (x, y) =
            (Axis::new("proposal Y", low, high), Axis::new("height U·a·g(Y)", 0.0, 1.09 * roof.max(peak)));
        let mut figure = Figure::plot("darts", "Darts under the envelope", x, y).note(&kept.trials.note());
        if theory.is_too_low {
            let section = |i: i32| {
                let x = low + (high - low) * f64::from(i) / 300.0;
                (x, envelope.covered(x), envelope.target.pdf(x))
            };
            figure.add(
                Layer::band("out of reach", Role::Third, (0..=300).map(section).collect())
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
        figure.add(
            Layer::function("target f", Role::Exact, (low, high), &|x| envelope.target.pdf(x))
                .labelled(peak_at),
        );
        if let Some(trial) = kept.trials.latest() {
            mark_dart(&mut figure, trial);
        }
        figure
    }

    pub(super) fn accepted_figure(&self, tally: &Tally, kept: &Kept<Self>, theory: &Theory) -> Figure {
        let (envelope, range) = (&self.envelope, tally.histogram.range());
        let folded = |density: &dyn Fn(f64) -> f64, x: f64| {
            if self.random_sign { density(x.abs()) / 2.0 } else { density(x) }
        };
        let top = 1.3 * self.peak().1 * if self.random_sign { 0.5 } else { 1.0 };
        let (x, y) = (Axis::over("accepted X", range), Axis::new("density", 0.0, top));
        let mut figure = Figure::plot("accepted", "Accepted values", x, y);
        figure.add(charts::density_bars("accepted", Role::Sample, &tally.histogram));
        let target =
            Layer::function("target", Role::Exact, range, &|x| folded(&|x| envelope.target.pdf(x), x));
        if theory.is_too_low && theory.covered > 0.0 {
            let wrong = Layer::function("law sampled", Role::Contrast, range, &|x| {
                folded(&|x| envelope.covered(x) / theory.covered, x)
            });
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
        let ln_miss = (-(theory.covered / self.envelope.a).min(1.0 - f64::EPSILON)).ln_1p();
        let longer_than = |edge: f64| (edge.floor() * ln_miss).exp();
        let geometric = |bin: usize| {
            let (from, to) = (waits.edge(bin), waits.edge(bin + 1));
            ((from + to) / 2.0, longer_than(from) - longer_than(to))
        };
        let law: Vec<Point> = (0..waits.counts().len()).map(geometric).collect();
        let x = Axis::new("throws N", waits.range().0, waits.range().1).whole();
        let y = Axis::new("share", 0.0, (1.25 * law[0].1).min(1.05)).percent();
        let mut figure = Figure::plot("throws", "Throws for one sample", x, y);
        figure.add(charts::share_bars("samples", Role::Sample, &waits));
        figure.add(Layer::points("geometric law", Role::Exact, law).size(3.0).opacity(1.0).keyed());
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
