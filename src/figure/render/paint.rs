//! Painting a scene through a plotters backend.

use plotters::prelude::{
    Color, DrawingBackend, FontDesc, FontFamily, FontStyle, FontTransform, RGBAColor, SVGBackend,
};
use plotters::style::text_anchor::{Pos, VPos};
use plotters_backend::{BackendCoord, DrawingErrorKind};

use super::scene::{Item, Scene};
use crate::figure::Point;

/// plotters works in whole units. Several to a pixel keep curves smooth at any device pixel ratio.
pub const UNITS_PER_PIXEL: f64 = 8.0;

const FONTS: &str = "Inter, system-ui, sans-serif";

type Painted<B> = Result<(), DrawingErrorKind<<B as DrawingBackend>::ErrorType>>;

/// A plotters backend, which may have a faster way to paint many shapes of one colour.
pub trait Surface {
    type Backend: DrawingBackend;

    /// Makes up for a backend that scales its fonts.
    const FONT_SCALE: f64 = 1.0;

    fn backend(&mut self) -> &mut Self::Backend;

    fn discs(&mut self, centres: &[Point], radius: f64, colour: RGBAColor) -> Painted<Self::Backend> {
        centres
            .iter()
            .try_for_each(|&centre| self.backend().draw_circle(units(centre), length(radius), &colour, true))
    }

    fn lines(&mut self, lines: &[Vec<Point>], width: f64, colour: RGBAColor) -> Painted<Self::Backend> {
        let style = colour.stroke_width(length(width));
        lines.iter().try_for_each(|line| self.backend().draw_path(line.iter().copied().map(units), &style))
    }
}

fn units((x, y): Point) -> BackendCoord {
    ((x * UNITS_PER_PIXEL).round() as i32, (y * UNITS_PER_PIXEL).round() as i32)
}

fn length(pixels: f64) -> u32 {
    (pixels * UNITS_PER_PIXEL).round() as u32
}

pub fn paint<S: Surface>(scene: &Scene, surface: &mut S) -> Painted<S::Backend> {
    for &(ref item, colour) in &scene.items {
        match item {
            Item::Lines { lines, width } => surface.lines(lines, *width, colour)?,
            Item::Discs { centres, radius } => surface.discs(centres, *radius, colour)?,
            Item::Polygon(outline) => {
                surface.backend().fill_polygon(outline.iter().copied().map(units), &colour)?
            }
            Item::Box(shape) => {
                let (from, to) = (units((shape.left, shape.top)), units((shape.right, shape.bottom)));
                surface.backend().draw_rect(from, to, &colour, true)?;
            }
            Item::Text(text) if text.text.is_empty() => {}
            Item::Text(text) => {
                let weight = if text.bold { FontStyle::Bold } else { FontStyle::Normal };
                let turn = if text.upright { FontTransform::Rotate270 } else { FontTransform::None };
                let font = FontDesc::new(
                    FontFamily::Name(FONTS),
                    text.size * UNITS_PER_PIXEL * S::FONT_SCALE,
                    weight,
                );
                let style = font.transform(turn).color(&colour).pos(Pos::new(text.align, VPos::Center));
                surface.backend().draw_text(&text.text, &style, units(text.at))?;
            }
        }
    }
    surface.backend().present()
}

impl Surface for SVGBackend<'_> {
    type Backend = Self;

    const FONT_SCALE: f64 = 1.24;

    fn backend(&mut self) -> &mut Self {
        self
    }
}

pub fn svg(scene: &Scene) -> String {
    let (width, height) = (scene.look.width, scene.look.height);
    let size = (length(width), length(height));
    let mut text = String::new();
    paint(scene, &mut SVGBackend::with_string(&mut text, size)).expect("writing to a string");
    // The view box stays in units, and the size goes back to pixels.
    let in_pixels = format!("width=\"{width}\" height=\"{height}\" stroke-linejoin=\"round\"");
    text.replacen(&format!("width=\"{}\" height=\"{}\"", size.0, size.1), &in_pixels, 1)
}
