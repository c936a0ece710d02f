use super::spec::View;
use super::{Arrivals, GRID, KEPT_PATHS, Path, Tally, counts};
use crate::labs::prelude::*;
use crate::labs::processes::path_figures;

impl Arrivals {
    pub(super) fn figures(&self, tally: &Tally, kept: &Kept<Self>) -> Vec<Figure> {
        let latest = kept.details.latest().map(|path| path.count);
        let counts =
            || counts::figure("Counts", "arrivals N(T)", &tally.counts, self.process.mean_count(), latest);
        match self.view {
            View::Increments => {
                vec![self.increments(tally, kept), self.paths(kept), self.later_counts(tally)]
            }
            View::Survival => vec![self.survival(tally, kept), self.paths(kept), counts()],
            View::Counts => vec![self.paths(kept), counts(), self.gaps(tally, kept)],
        }
    }

    fn time_axis(&self, name: &str, end: f64) -> Axis {
        Axis::new(&format!("{name} ({})", self.unit.id()), 0.0, end)
    }

    fn staircase(&self, path: &Path) -> Vec<Point> {
        let mut points = vec![(0.0, 0.0)];
        for &(time, count) in path.corners.iter().chain(&[(self.process.horizon, path.count as f64)]) {
            points.extend([(time, points[points.len() - 1].1), (time, count)]);
        }
        points
    }

    fn paths(&self, kept: &Kept<Self>) -> Figure {
        let (horizon, mean) = (self.process.horizon, self.process.mean_count());
        if mean < 1.0 {
            return self.histories(kept);
        }
        let top = (mean + 3.0 * mean.sqrt()).ceil() + 1.3;
        let y = Axis::new("arrivals so far N(t)", -0.04 * top, top).whole();
        let mut figure = Figure::plot("paths", "Counting paths", self.time_axis("time t", horizon), y);
        let earlier = kept.details.first().iter().take(20).map(|path| self.staircase(path)).collect();
        figure.add(Layer::paths("first paths", Role::Muted, earlier).opacity(0.35));
        figure.add(
            Layer::curve("mean λt", Role::Exact, vec![(0.0, 0.0), (horizon, mean)])
                .dashed()
                .labelled(0.85 * horizon),
        );
        if self.view != View::Counts || mean < 3.0 {
            figure.add(Layer::vertical("s", Role::Guide, self.split).dashed());
        }
        if let Some(path) = kept.details.latest() {
            figure.add(
                Layer::curve("this path", Role::Sample, self.staircase(path))
                    .size(2.5)
                    .during(0.0, 0.8)
                    .keyed(),
            );
            if path.count <= 60 {
                for &(time, count) in &path.corners {
                    let moment = 0.8 * time / horizon;
                    let marks = vec![(time, count), (time, -0.02 * top)];
                    figure.add(Layer::points("", Role::Sample, marks).opacity(1.0).during(moment, moment));
                }
            }
            figure.add(Layer::spot(Role::Sample, (horizon, path.count as f64)).during(0.8, 0.8));
        }
        figure
    }

    /// Where arrivals are rare, counting paths would lie on top of each other, so each gets a row.
    fn histories(&self, kept: &Kept<Self>) -> Figure {
        const LATEST_ROW: f64 = -3.0;
        let horizon = self.process.horizon;
        let y = Axis::new("path", LATEST_ROW - 2.0, KEPT_PATHS as f64 + 1.0);
        let names =
            vec![(LATEST_ROW, "now".into()), (1.0, "1".into()), (KEPT_PATHS as f64, KEPT_PATHS.to_string())];
        let mut figure =
            Figure::plot("paths", "One path to a row", self.time_axis("time t", horizon), y.named(names));
        let line = |row: f64| vec![(0.0, row), (horizon, row)];
        let marks =
            |row: f64, path: &Path| path.corners.iter().map(|corner| (corner.0, row)).collect::<Vec<_>>();
        let rows = || (1..).map(f64::from).zip(kept.details.first());
        figure.add(Layer::paths("", Role::Muted, rows().map(|(row, _)| line(row)).collect()));
        figure.add(Layer::vertical("s", Role::Guide, self.split).dashed());
        let arrivals = rows().flat_map(|(row, path)| marks(row, path)).collect();
        figure.add(Layer::points("arrival", Role::Sample, arrivals).size(4.0).opacity(1.0).keyed());
        if let Some(path) = kept.details.latest() {
            figure.add(
                Layer::curve("this path", Role::Sample, line(LATEST_ROW)).size(2.5).during(0.0, 0.8).keyed(),
            );
            for mark in marks(LATEST_ROW, path) {
                let moment = 0.8 * mark.0 / horizon;
                figure.add(Layer::spot(Role::Sample, mark).during(moment, moment));
            }
        }
        figure
    }

    fn gaps(&self, tally: &Tally, kept: &Kept<Self>) -> Figure {
        let rate = self.process.rate;
        let (range, top) = (tally.gaps.range(), 1.15 * rate);
        let mut figure =
            Figure::plot("gaps", "Gaps", self.time_axis("gap", range.1), Axis::new("density", 0.0, top));
        figure.add(charts::density_bars("simulated", Role::Sample, &tally.gaps));
        figure.add(
            Layer::function("exponential law", Role::Exact, range, &|gap| rate * (-rate * gap).exp())
                .labelled(1.5 / rate),
        );
        if let Some(path) = kept.details.latest() {
            charts::drop_into(&mut figure, &tally.gaps, path.first.gap, top, (0.0, 0.3));
        }
        figure
    }

    fn survival(&self, tally: &Tally, kept: &Kept<Self>) -> Figure {
        let (times, rate) = (&tally.first_times, self.process.rate);
        let end = times.range().1;
        let y = Axis::new("share with no arrival yet", 0.0, 1.04).percent();
        let mut figure =
            Figure::plot("survival", "Surviving the first arrival", self.time_axis("time t", end), y);
        let mut alive = 1.0;
        let mut steps = vec![(0.0, 1.0)];
        for (bin, share) in times.shares().into_iter().enumerate() {
            steps.extend([(times.edge(bin + 1), alive), (times.edge(bin + 1), alive - share)]);
            alive -= share;
        }
        if times.total() > 0 {
            figure.add(Layer::area("", Role::Sample, [&steps[..], &[(end, 0.0), (0.0, 0.0)]].concat()));
            figure.add(Layer::curve("simulated", Role::Sample, steps).size(3.0).keyed());
        }
        figure.add(
            Layer::function("exp(−λt)", Role::Exact, (0.0, end), &|time| (-rate * time).exp())
                .dashed()
                .labelled(0.5 * end),
        );
        figure.add(Layer::vertical("s", Role::Guide, self.split).dashed());
        if let Some(Path { first, .. }) = kept.details.latest() {
            // The first gap is where the survival curve has fallen to the uniform.
            let time = first.time.min(end);
            let mut way = vec![(0.0, first.uniform), (time, first.uniform)];
            way.extend((first.time <= end).then_some((time, 0.0)));
            figure.add(Layer::spot(Role::Sample, way[way.len() - 1]).during(0.8, 0.8));
            figure.add(Layer::flight(way, 0.0, 0.8));
        }
        figure
    }

    fn increment_axes(&self) -> [Axis; 2] {
        let axis =
            |side: usize, name| Axis::new(name, self.grid[side].range().0, self.grid[side].range().1).whole();
        [axis(0, "arrivals before s"), axis(1, "arrivals after s")]
    }

    fn late_mean(&self) -> f64 {
        self.process.rate * (self.process.horizon - self.split)
    }

    fn increments(&self, tally: &Tally, kept: &Kept<Self>) -> Figure {
        let [x, y] = self.increment_axes();
        let mut figure =
            Figure::plot("increments", "Before and after s", x, y).note("stronger colour, more paths");
        let [early, late] = &self.grid;
        let most = tally.joint.iter().copied().max().unwrap_or(0) as f64;
        let patch = |(cell, &count): (usize, &u64)| {
            let corner = |step| (early.edge(cell % GRID + step), late.edge(cell / GRID + step));
            (count > 0).then(|| Patch {
                from: corner(0),
                to: corner(1),
                shade: count as f64 / most,
                text: String::new(),
            })
        };
        let outside = tally.count.count() - tally.joint.iter().sum::<u64>();
        let cells = tally.joint.iter().enumerate().filter_map(patch).collect();
        figure.add(Layer::cells("paths", Role::Sample, cells).opacity(0.85).outside(outside));
        figure.add(Layer::horizontal("mean λ(T − s)", Role::Exact, self.late_mean()).dashed());
        if let Some(path) = kept.details.latest() {
            figure.add(
                Layer::spot(Role::Sample, (path.early as f64, (path.count - path.early) as f64))
                    .during(0.8, 0.8),
            );
        }
        figure
    }

    /// If the past mattered, the later count would have another law after a quiet start than after a busy one.
    fn later_counts(&self, tally: &Tally) -> Figure {
        let [early, late] = &self.grid;
        let law = counts::law(late, self.late_mean());
        let top = 1.4 * path_figures::peak(&law);
        let [_, x] = self.increment_axes();
        let mut figure =
            Figure::plot("later", "What follows", x, Axis::new("share", 0.0, top.min(1.05)).percent());
        let early_mean = self.process.rate * self.split;
        for (name, role, side) in [("a quiet start", Role::Sample, -1.0), ("a busy one", Role::Contrast, 1.0)]
        {
            let is_in =
                |&column: &usize| (early.edge(column) + early.width() / 2.0 > early_mean) == (side > 0.0);
            let in_row = |row: usize| {
                (0..GRID).filter(is_in).map(|column| tally.joint[GRID * row + column]).sum::<u64>() as f64
            };
            let total = (0..GRID).map(in_row).sum::<f64>().max(1.0);
            let bar = |(row, point): (usize, &Point)| {
                Bar::centred(point.0 + side * 0.22 * late.width(), 0.44 * late.width(), in_row(row) / total)
            };
            figure.add(Layer::bars(name, role, law.iter().enumerate().map(bar).collect()).keyed());
        }
        figure.add(Layer::points("Poisson law", Role::Exact, law).opacity(1.0));
        figure
    }
}
