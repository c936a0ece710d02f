//! The one renderer: a figure becomes a scene of shapes in pixels, which plotters paints on canvas or SVG.

mod clip;
mod frame;
mod hover;
mod labels;
mod marks;
mod paint;
mod scene;
mod sheet;
#[cfg(test)]
mod tests;

use serde::Deserialize;
use tsify::Tsify;

pub use hover::read;
pub use paint::{Surface, UNITS_PER_PIXEL, paint, svg};
pub use scene::Scene;

use super::{Body, Figure};
use frame::PlotFrame;
use scene::Rect;

/// Where and how a figure is drawn. Lengths are in CSS pixels.
#[derive(Clone, Debug, Deserialize, Tsify)]
pub struct Look {
    pub width: f64,
    pub height: f64,
    pub font_size: f64,
    /// Multiplies strokes and points, for a projector.
    pub weight: f64,
    /// Draws the title, key and background too, for a file that stands alone.
    pub standalone: bool,
    /// As 0xRRGGBB: each role in order, then the grid lines and the background.
    pub colours: Vec<u32>,
}

/// Lays out `figure` at `phase` of its animation, from 0 to 1, over the `ghost` of a pinned run.
pub fn scene(figure: &Figure, ghost: Option<&Figure>, look: &Look, phase: f64) -> Scene {
    let mut scene = Scene::new(look);
    let space = if look.standalone { sheet::heading(&mut scene, figure) } else { Rect::whole(look) };
    match &figure.body {
        Body::Table(table) => sheet::table(&mut scene, table, space),
        Body::Plot(plot) => {
            let frame = PlotFrame::new(plot, space, look.font_size);
            frame.draw_axes(&mut scene);
            let arrived =
                || plot.layers.iter().filter_map(|layer| Some((layer, marks::progress(layer, phase)?)));
            arrived().for_each(|(layer, progress)| marks::draw(&mut scene, &frame, layer, progress));
            for layer in ghost.map_or(&[][..], Figure::layers) {
                marks::draw_ghost(&mut scene, &frame, layer);
            }
            labels::draw(&mut scene, &frame, &arrived().map(|(layer, _)| layer).collect::<Vec<_>>());
        }
    }
    scene
}

/// The value on the x axis under a pointer.
pub fn x_under(figure: &Figure, look: &Look, across: f64) -> Option<f64> {
    let Body::Plot(plot) = &figure.body else { return None };
    let area = PlotFrame::new(plot, Rect::whole(look), look.font_size).area;
    Some(plot.x.value_at(((across - area.left) / area.width()).clamp(0.0, 1.0)))
}
