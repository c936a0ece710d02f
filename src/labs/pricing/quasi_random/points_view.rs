//! Two dimensions of a sequence beside random points, and the discrepancy of each.

use super::spec::{SequenceName, Settings};
use crate::labs::prelude::*;
use crate::random::quasi::Sequence;
use crate::random::quasi::discrepancy::{WorstBox, worst_box};

const POINTS_SHOWN: u32 = 1024;

const STYLES: [(&str, &str, Role); 4] = [
    ("random", "Random", Role::Contrast),
    ("halton", "Halton", Role::Second),
    ("sobol", "Sobol", Role::Guide),
    ("scrambled", "Scrambled Sobol", Role::Sample),
];

pub struct Square {
    pub dimensions: [usize; 2],
    /// In the order of `STYLES`.
    sequences: [Sequence; 4],
    chosen: usize,
    /// For each sequence, the worst box of its first 1, 2, 4, ... points. Each costs their number squared.
    worst: [[OnceCell<WorstBox>; POINTS_SHOWN.ilog2() as usize + 1]; 4],
}

impl Square {
    pub fn new(settings: &Settings, random: Sequence, scrambled: Sequence) -> Self {
        Self {
            dimensions: [settings.across - 1, settings.up - 1],
            sequences: [random, Sequence::Halton, Sequence::Sobol, scrambled],
            chosen: match settings.sequence {
                SequenceName::Halton => 1,
                SequenceName::Sobol => 2,
                SequenceName::Scrambled => 3,
            },
            worst: Default::default(),
        }
    }

    pub fn chosen(&self) -> Sequence {
        self.sequences[self.chosen]
    }

    /// The chosen sequence's point, for an export.
    pub fn row(&self, point: u32) -> Row {
        let (across, up) = self.point(self.chosen, point);
        Row::of([("across", across), ("up", up)])
    }

    fn point(&self, which: usize, point: u32) -> Point {
        self.dimensions.map(|dimension| self.sequences[which].coordinate(point, dimension)).into()
    }

    fn points(&self, which: usize, count: u32) -> Vec<Point> {
        (0..count).map(|point| self.point(which, point)).collect()
    }

    fn worst(&self, which: usize, count: u32) -> WorstBox {
        let find = || worst_box(&self.points(which, count));
        if count.is_power_of_two() {
            *self.worst[which][count.ilog2() as usize].get_or_init(find)
        } else {
            find()
        }
    }

    pub fn show(&self, report: &mut Report, drawn: u64) {
        let count = POINTS_SHOWN.min(drawn as u32);
        for (which, id, readout) in
            [(0, "random", "discrepancy_random"), (self.chosen, "quasi", "discrepancy")]
        {
            let (_, name, role) = STYLES[which];
            let worst = (count > 0).then(|| self.worst(which, count));
            report.figure(self.square_figure(id, which, drawn as u32, worst));
            let found = Readout::maybe(
                readout,
                &format!("Discrepancy, {name}"),
                worst.map(|worst| worst.discrepancy),
            );
            report.readout(found.role(role).note(&format!("of {} points", format::count(count.into()))));
        }
        report.figure(self.discrepancy_figure(count));
        if self.dimensions[0] == self.dimensions[1] {
            report.notice(Notice::info(
                "same-dimension",
                "Both axes show the same dimension, so every point lies on the diagonal.",
            ));
        }
    }

    fn square_figure(&self, id: &str, which: usize, drawn: u32, worst: Option<WorstBox>) -> Figure {
        let (_, name, role) = STYLES[which];
        let quarters = || (0..=4).map(|quarter| f64::from(quarter) / 4.0);
        let [x, y] = self.dimensions.map(|dimension| {
            let ticks = quarters().map(|u| (u, format::number(u, 2))).collect();
            Axis::new(&format!("dimension {}", dimension + 1), 0.0, 1.0).named(ticks)
        });
        let mut figure = Figure::plot(id, name, x, y).equal_scales();
        if drawn > POINTS_SHOWN {
            figure = figure.note(&format!("first {}", format::count(POINTS_SHOWN.into())));
        }
        let lines = quarters().flat_map(|u| [vec![(u, 0.0), (u, 1.0)], vec![(0.0, u), (1.0, u)]]);
        figure.add(Layer::paths("", Role::Muted, lines.collect()).opacity(0.25));
        figure.add(Layer::points("points", role, self.points(which, drawn.min(POINTS_SHOWN))));
        if let Some(WorstBox { corner: (x, y), .. }) = worst {
            figure.add(
                Layer::curve("worst box", Role::Exact, vec![(0.0, y), (x, y), (x, 0.0)])
                    .size(1.25)
                    .dashed()
                    .keyed(),
            );
            figure.add(Layer::spot(role, self.point(which, drawn - 1)));
        }
        figure
    }

    fn discrepancy_figure(&self, count: u32) -> Figure {
        let (x, y) = (Axis::log("points n", 1.0, POINTS_SHOWN.into()), Axis::log("discrepancy", 0.002, 1.0));
        let mut figure = Figure::plot("discrepancy", "Discrepancy", x, y);
        let counts = || (0..=POINTS_SHOWN.ilog2()).map(|power| 1 << power).filter(|&n| n <= count);
        for (which, (_, name, role)) in STYLES.into_iter().enumerate() {
            let line = Layer::curve(
                name,
                role,
                counts().map(|n| (n.into(), self.worst(which, n).discrepancy)).collect(),
            );
            let is_shown = which == 0 || which == self.chosen;
            figure.add(if is_shown { line.labelled(300.0) } else { line.size(1.0).dashed().keyed() });
        }
        figure
    }
}
