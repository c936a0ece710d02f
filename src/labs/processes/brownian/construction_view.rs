//! How the narrated path grows out of its normals. A path is linear in them, so setting the later ones to
//! zero gives its expected shape given the earlier ones.

use super::{Brownian, Path};
use crate::labs::prelude::*;
use crate::math::matrix::Matrix;
use crate::process::bridge::construction::Construction;

const SHAPES_SHOWN: usize = 4;
const ROWS_SHOWN: usize = 5;

impl Brownian {
    /// The date that a normal settles.
    pub(super) fn date_of(&self, draw: usize) -> usize {
        match &self.construction {
            Construction::Bridge(bridge) => bridge.infills()[draw].date,
            Construction::Increments(_) | Construction::Cholesky(_) => draw + 1,
        }
    }

    /// The motions built from `normal(draw, lane)`.
    fn built(&self, construction: &Construction, normal: &dyn Fn(usize, usize) -> f64) -> Vec<Lanes> {
        let normals: Vec<Lanes> =
            (0..self.dates()).map(|draw| std::array::from_fn(|lane| normal(draw, lane))).collect();
        let mut motion = vec![[0.0; LANES]; self.times.len()];
        construction.build(&normals, &mut motion);
        motion
    }

    /// Lane j is the path that normal j makes on its own, when it is 1.
    fn shapes(&self, construction: &Construction) -> Vec<Lanes> {
        self.built(construction, &|draw, lane| f64::from(u8::from(draw == lane)))
    }

    /// The share of the variance, summed over the dates, that the first 1, 2, 3, ... normals decide.
    fn explained(&self, shapes: &[Lanes]) -> Vec<Point> {
        let (total, mut sum) = (self.times.iter().sum::<f64>(), 0.0);
        let next = |lane: usize| {
            sum += shapes.iter().map(|row| row[lane] * row[lane]).sum::<f64>();
            ((lane + 1) as f64, (sum / total).min(1.0))
        };
        (0..self.dates().min(LANES)).map(next).collect()
    }

    pub(super) fn show_construction(&self, report: &mut Report, trial: Option<&Path>) {
        let shapes = self.shapes(&self.construction);
        report.figure(self.growth_figure(trial));
        report.figure(match &self.construction {
            Construction::Cholesky(lower) => self.factor_table(lower),
            Construction::Increments(_) | Construction::Bridge(_) => self.shapes_figure(&shapes),
        });
        report.figure(self.explained_figure());
        report.readout(
            Readout::value("first_share", "Variance decided by Z₁", self.explained(&shapes)[0].1).percent(),
        );
        if matches!(self.construction, Construction::Cholesky(_)) {
            let text = "The Cholesky factor of min(s, t) just adds up increments, so these are the same paths as by increments.";
            report.notice(Notice::info("same-paths", text));
        }
    }

    fn growth_figure(&self, trial: Option<&Path>) -> Figure {
        let figure = Figure::plot(
            "growth",
            "One path, normal by normal",
            self.time_axis(),
            self.position_axis("X", 3.0),
        );
        let mut figure = figure.note(&format!("{} of {}", self.used, self.dates()));
        let Some(trial) = trial else { return figure };
        figure.add(
            Layer::curve("finished", Role::Muted, self.line(&trial.motion))
                .size(1.25)
                .during(0.9, 0.9)
                .keyed(),
        );

        // Stages of 1, 2, 4, ... normals, and last the number asked for.
        let stages: Vec<usize> =
            (0..).map(|power| 1 << power).take_while(|&stage| stage < self.used).chain([self.used]).collect();
        let normal = |draw, lane: usize| {
            if stages.get(lane).is_some_and(|&stage| draw < stage) { trial.normals[draw] } else { 0.0 }
        };
        let partial = self.built(&self.construction, &normal);
        let arrival = |stage: usize| 0.8 * stage as f64 / stages.len() as f64;
        let last = stages.len() - 1;
        for stage in 0..last {
            let line = Layer::curve("", Role::Sample, self.line(&lanes::column(&partial, stage)));
            figure.add(line.size(1.0).opacity(0.4).dashed().during(arrival(stage), arrival(stage + 1)));
        }
        let line = Layer::curve("expected so far", Role::Sample, self.line(&lanes::column(&partial, last)));
        figure.add(line.during(arrival(last), 0.8).keyed());

        let date = |draw| self.date_of(draw);
        let at = |draw| (self.times[date(draw)], self.position(date(draw), trial.motion[date(draw)]));
        figure.add(
            Layer::points("dates drawn", Role::Sample, (0..self.used).map(at).collect())
                .opacity(1.0)
                .during(0.8, 0.8),
        );
        if self.used <= 16 && (self.used == 1 || matches!(self.construction, Construction::Bridge(_))) {
            let order = (0..self.used).map(|draw| (at(draw), (draw + 1).to_string())).collect();
            figure.add(Layer::labels(Role::Sample, order, Side::Above).during(0.8, 0.8));
        }
        figure
    }

    fn factor_table(&self, lower: &Matrix) -> Figure {
        let shown = self.dates().min(ROWS_SHOWN);
        let mut table = Table::new(&["date", "Z₁", "Z₂", "Z₃", "Z₄", "Z₅"][..=shown]);
        for row in 0..shown {
            let entries = lower.row(row)[..shown].iter().map(|&entry| Cell::number(entry, 2));
            table.rows.push([Cell::number(self.times[row + 1], 3)].into_iter().chain(entries).collect());
        }
        table.marked = (self.used <= shown).then_some(self.used - 1);
        Figure::table("factor", "The factor L", table).note(if shown < self.dates() {
            "its first rows"
        } else {
            ""
        })
    }

    fn shapes_figure(&self, shapes: &[Lanes]) -> Figure {
        let shown = self.dates().min(SHAPES_SHOWN);
        let top = shapes.iter().flat_map(|row| &row[..shown]).fold(0.0, |top: f64, &height| top.max(height));
        let y = Axis::new("W, for Z = 1", 0.0, 1.15 * top);
        let mut figure = Figure::plot("shapes", "What each normal adds", self.time_axis(), y);
        let styles = [("Z₁", Role::Guide), ("Z₂", Role::Second), ("Z₃", Role::Third), ("Z₄", Role::Fourth)];
        for (lane, (name, role)) in styles.into_iter().enumerate().take(shown) {
            let line =
                Layer::curve(name, role, charts::path(&self.times, &lanes::column(shapes, lane))).size(1.5);
            figure.add(line.labelled(self.times[self.date_of(lane)]));
        }
        figure
    }

    fn explained_figure(&self) -> Figure {
        let x = Axis::log("first normals", 1.0, self.dates().clamp(2, LANES) as f64);
        let mut figure =
            Figure::plot("explained", "Variance decided", x, Axis::new("share", 0.0, 1.0).percent());
        let curve = |name, construction| {
            Layer::curve(name, Role::Exact, self.explained(&self.shapes(&construction))).size(1.5)
        };
        figure.add(curve("bridge", Construction::bridge(&self.times)).labelled(2.0));
        figure.add(
            curve("increments", Construction::increments(&self.times))
                .dashed()
                .labelled((self.dates().min(LANES) as f64).sqrt()),
        );
        figure
    }
}
