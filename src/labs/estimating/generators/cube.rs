//! Successive triples as points in a cube that turns.

use super::spec::param;
use super::{Generators, NAMES, ROLES, Tally, first_numbers};
use crate::labs::prelude::*;
use crate::math::matrix::dot;

/// How far the cube turns during a run, in degrees, before it comes to rest at the chosen angle.
const SWEEP: f64 = 70.0;

/// In degrees: about the vertical, and then down towards the top face.
#[derive(Clone, Copy)]
pub struct Camera {
    pub turn: f64,
    pub tilt: f64,
}

impl Camera {
    /// The directions to the right, upwards, and into the screen.
    fn frame(self) -> [[f64; 3]; 3] {
        let ((sin, cos), (rise, run)) = (self.turn.to_radians().sin_cos(), self.tilt.to_radians().sin_cos());
        [[cos, sin, 0.0], [-sin * rise, cos * rise, run], [-sin * run, cos * run, -rise]]
    }

    /// Whether the planes with this normal are seen as lines that are clearly apart.
    pub fn sees_edge_on(self, normal: [f64; 3]) -> bool {
        dot(&self.frame()[2], &normal).abs() < 0.3
    }

    /// A camera whose line of sight lies in those planes.
    pub fn edge_on([x, y, z]: [f64; 3]) -> Self {
        let slope = z * 20f64.to_radians().tan() / x.hypot(y);
        let (tilt, offset) = if slope.abs() <= 1.0 { (20.0, slope.asin()) } else { (0.0, 0.0) };
        Self { turn: (y.atan2(x) - offset).to_degrees(), tilt }
    }
}

pub(super) fn figure(lab: &Generators, tally: &Tally, kept: &Kept<Generators>, which: usize) -> Figure {
    let progress = (tally.count.max(1) as f64).ln() / (lab.trials.max(2) as f64).ln();
    let [right, up, _] = Camera { turn: lab.camera.turn - SWEEP * (1.0 - progress), ..lab.camera }.frame();
    let project = |point: &[f64]| {
        let centred = [point[0] - 0.5, point[1] - 0.5, point[2] - 0.5];
        (dot(&centred, &right), dot(&centred, &up))
    };
    let axis = |reach: f64| Axis::new("", -reach, reach).hidden();
    let mut figure = Figure::plot(["triples", "own-triples"][which], NAMES[which], axis(0.86), axis(0.88));

    let corner = |bits: u32| project(&[0, 1, 2].map(|axis| f64::from(bits >> axis & 1)));
    let edges =
        (0..8).flat_map(|from| [1, 2, 4].map(|bit| (from, from | bit))).filter(|(from, to)| from != to);
    figure.add(
        Layer::paths("cube", Role::Muted, edges.map(|(from, to)| vec![corner(from), corner(to)]).collect())
            .opacity(0.8),
    );
    // Each axis is named beside its lowest edge, or the vertical one beside its leftmost, clear of the points.
    let name = |(axis, text): (usize, &str)| {
        let middles = (0..8)
            .map(|bits| (corner(bits), corner(bits ^ 1 << axis)))
            .map(|(a, b)| (a.0.midpoint(b.0), a.1.midpoint(b.1)));
        let (x, y) = middles
            .fold((0.0, 0.0), |a, b| if axis == 2 && b.0 < a.0 || axis < 2 && b.1 < a.1 { b } else { a });
        (if axis == 2 { (x - 0.09, y) } else { (1.15 * x, y - 0.08) }, text.into())
    };
    let names = ["Uₙ", "Uₙ₊₁", "Uₙ₊₂"].into_iter().enumerate().map(name).collect();
    figure.add(Layer::labels(Role::Exact, names, Side::Centre));

    let evidence = &tally.evidence[which];
    figure.add(
        Layer::points("triples", ROLES[which], first_numbers(kept, which).windows(3).map(project).collect())
            .opacity(0.65),
    );
    if let Some(triple) = evidence.latest.get().filter(|latest| latest.len() == 3) {
        figure.add(Layer::spot(ROLES[which], project(triple)));
    }
    figure.note("successive triples · drag to turn").equal_scales().drag_turns(param::turn, 180.0)
}
