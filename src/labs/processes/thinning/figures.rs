use super::{Tally, Thinned, counts};
use crate::labs::prelude::*;
use crate::process::arrivals::Candidate;

impl Thinned {
    pub(super) fn figures(&self, tally: &Tally, kept: &Kept<Self>) -> Vec<Figure> {
        let (title, latest) = (format!("Counts {}", self.interval_words()), kept.trials.latest());
        let (histogram, mean, latest) =
            (&tally.interval_counts, self.means.1, latest.map(|path| path.in_interval));
        let counts = match self.integral {
            Some(_) => counts::figure(&title, "arrivals", histogram, mean, latest),
            None => counts::bars(&title, "arrivals", histogram, mean, latest),
        };
        vec![self.candidates(kept), self.rate(tally), counts]
    }

    /// The height up to which the intensity is shown.
    fn ceiling(&self) -> f64 {
        let bound = self.process.candidates.rate;
        if self.has_bound() && self.peak.1 > 0.0 { self.peak.1 } else { 2.0 * bound }
    }

    fn intensity(&self) -> Layer {
        charts::graph("intensity λ(t)", self.graph().to_vec())
    }

    fn candidates(&self, kept: &Kept<Self>) -> Figure {
        let (bound, horizon) = (self.process.candidates.rate, self.process.candidates.horizon);
        let top = 1.1 * self.ceiling().max(bound);
        let y = Axis::new("rate, and each candidate's U·λ*", -0.06 * top, top);
        let mut figure = Figure::plot("candidates", "One path", Axis::new("time t", 0.0, horizon), y);
        let (from, to) = self.interval;
        figure.add(
            Layer::band("counted", Role::Second, vec![(from, -top, top), (to, -top, top)])
                .opacity(0.1)
                .keyed(),
        );
        figure.add(Layer::zero_line());
        figure.add(Layer::horizontal("bound λ*", Role::Guide, bound).size(2.0));
        figure.add(self.intensity().labelled(0.65 * horizon));

        let drawn = kept.details.latest().map_or(&[][..], Vec::as_slice);
        if let Some(path) = kept.trials.latest().filter(|path| path.candidates > drawn.len() as u64) {
            figure = figure.note(&format!(
                "{} of {} candidates drawn",
                format::count(drawn.len() as u64),
                format::count(path.candidates)
            ));
        }
        let points = |is_kept: bool| {
            drawn.iter().filter(|one| one.is_kept() == is_kept).map(|one| (one.time, one.height)).collect()
        };
        let arrive = |layer: Layer, is_kept: bool| {
            let on_axis =
                drawn.iter().filter(|one| one.is_kept() == is_kept).map(|one| (one.time, 0.0)).collect();
            layer.opacity(0.9).keyed().gliding_from(on_axis).during(0.0, 0.4)
        };
        figure.add(arrive(Layer::points("kept", Role::Sample, points(true)), true));
        figure
            .add(arrive(Layer::points("dropped", Role::Contrast, points(false)).shape(Shape::Cross), false));
        let tick = |one: &Candidate| vec![(one.time, -0.05 * top), (one.time, -0.01 * top)];
        let ticks = drawn.iter().filter(|one| one.is_kept()).map(tick).collect();
        figure.add(Layer::paths("arrivals", Role::Sample, ticks).size(1.5).opacity(0.9).during(0.5, 0.8));
        if let Some(first) = drawn.first() {
            let role = if first.is_kept() { Role::Sample } else { Role::Contrast };
            figure.add(Layer::flight(vec![(first.time, 0.0), (first.time, first.height)], 0.0, 0.4));
            figure.add(Layer::spot(role, (first.time, first.height)).during(0.4, 0.4));
        }
        figure
    }

    fn rate(&self, tally: &Tally) -> Figure {
        let (times, paths) = (&tally.times, tally.count.count().max(1) as f64);
        let (x, y) = (
            Axis::new("time t", 0.0, times.range().1),
            Axis::new("arrivals per unit time", 0.0, 1.2 * self.ceiling()),
        );
        let mut figure = Figure::plot("rate", "Arrival times", x, y);
        let bar = |(bin, &count): (usize, &u64)| Bar {
            from: times.edge(bin),
            to: times.edge(bin + 1),
            base: 0.0,
            top: count as f64 / (paths * times.width()),
        };
        figure.add(
            Layer::bars("all paths", Role::Sample, times.counts().iter().enumerate().map(bar).collect())
                .keyed(),
        );
        figure.add(self.intensity().keyed());
        figure
    }
}
