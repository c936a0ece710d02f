//! Figures as data, and the one renderer that draws them.

mod axis;
mod describe;
pub mod format;
mod layer;
pub mod render;
mod role;
mod table;

use serde::{Deserialize, Serialize};
use tsify::Tsify;

pub use axis::Axis;
pub use describe::Key;
pub use layer::{Bar, Layer, Patch, Point, Shape, Side};
pub use role::Role;
pub use table::{Cell, Table};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Figure {
    /// Names the figure in tests and in exported files.
    pub id: String,
    pub title: String,
    /// A few quiet words after the title.
    pub note: String,
    pub body: Body,
    pub drag: Option<Drag>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Body {
    Plot(Plot),
    Table(Table),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plot {
    pub x: Axis,
    pub y: Axis,
    /// One unit is as long on both axes, so a circle is round.
    pub equal_scales: bool,
    /// Drawn in order, later ones on top.
    pub layers: Vec<Layer>,
}

/// Dragging sideways on the figure moves a parameter.
#[derive(Clone, Debug, Serialize, Deserialize, Tsify)]
pub struct Drag {
    pub param: String,
    /// The change for a drag across the whole figure. Without it, the parameter takes the x under the pointer.
    pub per_width: Option<f64>,
}

impl Figure {
    pub fn plot(id: &str, title: &str, x: Axis, y: Axis) -> Self {
        Self::new(id, title, Body::Plot(Plot { x, y, equal_scales: false, layers: Vec::new() }))
    }

    pub fn table(id: &str, title: &str, table: Table) -> Self {
        Self::new(id, title, Body::Table(table))
    }

    fn new(id: &str, title: &str, body: Body) -> Self {
        Self { id: id.into(), title: title.into(), note: String::new(), body, drag: None }
    }

    pub fn note(mut self, note: &str) -> Self {
        self.note = note.into();
        self
    }

    pub fn equal_scales(mut self) -> Self {
        if let Body::Plot(plot) = &mut self.body {
            plot.equal_scales = true;
        }
        self
    }

    #[inline(never)]
    pub fn add(&mut self, layer: Layer) {
        if let Body::Plot(plot) = &mut self.body {
            plot.layers.push(layer);
        }
    }

    pub fn layers(&self) -> &[Layer] {
        match &self.body {
            Body::Plot(plot) => &plot.layers,
            Body::Table(_) => &[],
        }
    }

    /// Widens the axes to hold a pinned run too. False if that run's axes measure something else.
    pub fn make_room_for(&mut self, ghost: &Self) -> bool {
        let (Body::Plot(mine), Body::Plot(theirs)) = (&mut self.body, &ghost.body) else { return false };
        let Some((x, y)) = mine.x.spanning(&theirs.x).zip(mine.y.spanning(&theirs.y)) else { return false };
        (mine.x, mine.y) = (x, y);
        true
    }

    /// Leaves the marks alone, without axes or words, for a thumbnail.
    pub fn strip(&mut self) {
        let Body::Plot(plot) = &mut self.body else { return };
        for axis in [&mut plot.x, &mut plot.y] {
            *axis = axis.clone().hidden();
            axis.label.clear();
        }
        plot.layers.retain(|layer| !matches!(layer.mark, layer::Mark::Labels { .. }));
        plot.layers.iter_mut().for_each(|layer| layer.name.clear());
    }

    pub fn moves(&self) -> bool {
        self.layers().iter().any(|layer| layer.motion.is_some())
    }
}
