//! The vocabulary of a plot: each layer is one kind of mark in one role.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::Role;

pub type Point = (f64, f64);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Layer {
    /// Shown in the key, in place, on hover and in the data. A layer without a name is decoration.
    pub name: String,
    pub mark: Mark,
    pub role: Role,
    /// The stroke's width or the point's radius, in pixels.
    pub size: f64,
    pub opacity: f64,
    pub dashed: bool,
    pub keyed: bool,
    /// The x near which the name is written beside the mark (the y, for a vertical rule).
    pub label_at: Option<f64>,
    /// The part of a trial's animation, from 0 to 1, during which this layer arrives.
    pub motion: Option<(f64, f64)>,
    /// Values that belong to this layer but fell outside it.
    pub outside: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Mark {
    Bars {
        bars: Vec<Bar>,
        sideways: bool,
    },
    Points {
        points: Vec<Point>,
        shape: Shape,
        origins: Vec<Point>,
    },
    /// A value that is not a number breaks a line.
    Lines(Vec<Vec<Point>>),
    /// The x, low and high of each section.
    Band(Vec<(f64, f64, f64)>),
    Area(Vec<Point>),
    Rule {
        at: f64,
        vertical: bool,
    },
    Labels {
        labels: Vec<(Point, String)>,
        side: Side,
    },
    Cells(Vec<Patch>),
}

/// Spans `from..to` along its axis, and rises from `base` to `top`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Bar {
    pub from: f64,
    pub to: f64,
    pub base: f64,
    pub top: f64,
}

/// One cell of a grid, tinted by `shade` from 0 to 1.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Patch {
    pub from: Point,
    pub to: Point,
    pub shade: f64,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    Dot,
    Cross,
    Ring,
    Diamond,
    /// The outlined disc that marks the narrated trial.
    Spot,
}

/// Where a label stands from its point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Side {
    Centre,
    Above,
    Below,
    Left,
    Right,
    /// On the point, in a box: a node of a tree.
    Boxed,
}

impl Bar {
    pub fn centred(at: f64, width: f64, top: f64) -> Self {
        Self { from: at - width / 2.0, to: at + width / 2.0, base: 0.0, top }
    }
}

impl Layer {
    #[inline(never)]
    fn new(name: &str, role: Role, mark: Mark, size: f64, opacity: f64) -> Self {
        let name = name.into();
        Self {
            name,
            mark,
            role,
            size,
            opacity,
            dashed: false,
            keyed: false,
            label_at: None,
            motion: None,
            outside: 0,
        }
    }

    pub fn bars(name: &str, role: Role, bars: Vec<Bar>) -> Self {
        Self::new(name, role, Mark::Bars { bars, sideways: false }, 0.0, 0.6)
    }

    /// Dots, which are drawn smaller the more there are.
    pub fn points(name: &str, role: Role, points: Vec<Point>) -> Self {
        let radius = (3.4 - 0.22 * (points.len().max(1) as f64).ln()).clamp(1.5, 3.0);
        Self::new(name, role, Mark::Points { points, shape: Shape::Dot, origins: Vec::new() }, radius, 0.8)
    }

    /// Marks the narrated trial.
    pub fn spot(role: Role, at: Point) -> Self {
        Self::points("this trial", role, vec![at]).shape(Shape::Spot).size(5.5).opacity(1.0)
    }

    pub fn curve(name: &str, role: Role, points: Vec<Point>) -> Self {
        Self::new(name, role, Mark::Lines(vec![points]), 2.0, 1.0)
    }

    /// The curve of `f` from `low` to `high`.
    pub fn function(name: &str, role: Role, (low, high): (f64, f64), f: &dyn Fn(f64) -> f64) -> Self {
        const SEGMENTS: u32 = 300;
        let at = |i: u32| {
            if i == SEGMENTS { high } else { low + (high - low) * f64::from(i) / f64::from(SEGMENTS) }
        };
        Self::curve(name, role, (0..=SEGMENTS).map(at).map(|x| (x, f(x))).collect())
    }

    /// Many thin lines: price paths, intervals, the edges of a tree.
    pub fn paths(name: &str, role: Role, paths: Vec<Vec<Point>>) -> Self {
        Self::new(name, role, Mark::Lines(paths), 1.0, 0.45)
    }

    /// The dashed way that the narrated trial travels during `from..to` of its animation.
    pub fn flight(way: Vec<Point>, from: f64, to: f64) -> Self {
        Self::curve("", Role::Exact, way).size(1.25).dashed().during(from, to)
    }

    pub fn band(name: &str, role: Role, sections: Vec<(f64, f64, f64)>) -> Self {
        Self::new(name, role, Mark::Band(sections), 0.0, 0.16)
    }

    /// A filled polygon.
    pub fn area(name: &str, role: Role, outline: Vec<Point>) -> Self {
        Self::new(name, role, Mark::Area(outline), 0.0, 0.16)
    }

    /// A line across the whole plot, with its name beside it.
    pub fn horizontal(name: &str, role: Role, y: f64) -> Self {
        Self::new(name, role, Mark::Rule { at: y, vertical: false }, 1.5, 1.0).labelled(f64::INFINITY)
    }

    /// A line up the whole plot, with its name beside it.
    /// A thin line where y is 0.
    pub fn zero_line() -> Self {
        Self::horizontal("", Role::Muted, 0.0).size(1.0)
    }

    pub fn vertical(name: &str, role: Role, x: f64) -> Self {
        Self::new(name, role, Mark::Rule { at: x, vertical: true }, 1.5, 1.0).labelled(f64::INFINITY)
    }

    pub fn label(text: &str, role: Role, at: Point, side: Side) -> Self {
        Self::labels(role, vec![(at, text.into())], side)
    }

    /// A label may have several lines.
    pub fn labels(role: Role, labels: Vec<(Point, String)>, side: Side) -> Self {
        Self::new("", role, Mark::Labels { labels, side }, 1.0, 1.0)
    }

    pub fn cells(name: &str, role: Role, cells: Vec<Patch>) -> Self {
        Self::new(name, role, Mark::Cells(cells), 0.0, 0.5)
    }

    /// Swaps x and y of bars, lines or points: a histogram and its density beside a plot of paths.
    pub fn sideways(mut self) -> Self {
        let swap = |points: &mut Vec<Point>| points.iter_mut().for_each(|point| *point = (point.1, point.0));
        match &mut self.mark {
            Mark::Bars { sideways, .. } => *sideways = true,
            Mark::Lines(lines) => lines.iter_mut().for_each(swap),
            Mark::Points { points, .. } | Mark::Area(points) => swap(points),
            _ => {}
        }
        self
    }

    pub fn shape(mut self, new: Shape) -> Self {
        if let Mark::Points { shape, .. } = &mut self.mark {
            *shape = new;
        }
        self
    }

    /// Each point glides from its origin while the layer arrives.
    pub fn gliding_from(mut self, starts: Vec<Point>) -> Self {
        if let Mark::Points { origins, .. } = &mut self.mark {
            *origins = starts;
        }
        self.motion.get_or_insert((0.0, 1.0));
        self
    }

    pub fn size(mut self, pixels: f64) -> Self {
        self.size = pixels;
        self
    }

    pub fn opacity(mut self, opacity: f64) -> Self {
        self.opacity = opacity;
        self
    }

    pub fn dashed(mut self) -> Self {
        self.dashed = true;
        self
    }

    /// Lists the layer in the key beside the title.
    pub fn keyed(mut self) -> Self {
        self.keyed = true;
        self
    }

    /// Writes the name beside the mark, near this x.
    pub fn labelled(mut self, near: f64) -> Self {
        self.label_at = Some(near);
        self
    }

    /// Lines grow from `from` to `to` of a trial's animation; other marks appear at `from`.
    pub fn during(mut self, from: f64, to: f64) -> Self {
        self.motion = Some((from, to));
        self
    }

    pub fn outside(mut self, count: u64) -> Self {
        self.outside = count;
        self
    }
}
