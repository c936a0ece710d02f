//! Where a plot's axes stand, and how data maps to pixels.

use plotters::style::text_anchor::HPos;

use super::scene::{Item, Rect, Scene, Text, text_width};
use crate::figure::layer::Mark;
use crate::figure::{Plot, Point, Role};

pub(super) struct PlotFrame<'a> {
    pub plot: &'a Plot,
    /// All the room there is, and the part inside the axes.
    pub space: Rect,
    pub area: Rect,
    y_ticks: Vec<(f64, String)>,
    /// From the y axis to the outer edge of its name.
    y_margin: f64,
}

impl<'a> PlotFrame<'a> {
    pub fn new(plot: &'a Plot, space: Rect, font: f64) -> Self {
        let line = |shown: bool| if shown { 1.45 * font } else { 0.0 };
        let top = space.top + 1.2 * font;
        let bottom = space.bottom - 3.0 - line(!plot.x.is_hidden()) - line(!plot.x.label.is_empty());
        let y_ticks = plot.y.ticks(((bottom - top) / (2.0 * font)).min(8.0) as usize);
        let widest =
            y_ticks.iter().map(|(_, text)| text_width(text, font).max(1.7 * font) + 8.0).fold(4.0, f64::max);
        let y_margin = widest + line(!plot.y.label.is_empty());
        let (left, right) = (space.left + y_margin, space.right - 0.7 * font);
        let mut area = Rect { left, top, right: right.max(left + 1.0), bottom: bottom.max(top + 1.0) };
        if plot.equal_scales {
            let span = |(low, high): (f64, f64)| high - low;
            let (across, up) = (span(plot.x.range()), span(plot.y.range()));
            let scale = (area.width() / across).min(area.height() / up);
            area = Rect::around(area.centre(), (across * scale).max(1.0), (up * scale).max(1.0));
        }
        Self { plot, space, area, y_ticks, y_margin }
    }

    pub fn x(&self, value: f64) -> f64 {
        self.area.left + self.plot.x.fraction(value) * self.area.width()
    }

    pub fn y(&self, value: f64) -> f64 {
        self.area.bottom - self.plot.y.fraction(value) * self.area.height()
    }

    pub fn place(&self, (x, y): Point) -> Point {
        (self.x(x), self.y(y))
    }

    pub fn draw_axes(&self, scene: &mut Scene) {
        let (area, font) = (self.area, scene.look.font_size);
        // A line one pixel wide is sharp only through the middle of a row of pixels.
        let across = |y: f64| vec![(area.left, y.floor() + 0.5), (area.right, y.floor() + 0.5)];
        let grid = self.y_ticks.iter().map(|(at, _)| across(self.y(*at))).collect();
        // Grid lines would strike through categories and the text of cells.
        if !self.plot.y.is_named()
            && !self.plot.layers.iter().any(|layer| matches!(layer.mark, Mark::Cells(_)))
        {
            scene.add(Item::Lines { lines: grid, width: 1.0 }, scene.grid_colour());
        }
        let mut last = f64::INFINITY;
        for (at, text) in &self.y_ticks {
            if (self.y(*at) - last).abs() >= font {
                last = self.y(*at);
                scene.write(scene.text(text, (area.left - 7.0, last), HPos::Right), Role::Muted);
            }
        }
        if !self.plot.x.is_hidden() {
            scene.line(across(area.bottom), 1.0, scene.colour(Role::Muted, 0.6));
            self.draw_x_ticks(scene);
        }
        let name_row = area.bottom + if self.plot.x.is_hidden() { 0.9 } else { 2.4 } * font;
        let mut x_name = axis_name(scene, &self.plot.x.label, (0.0, name_row), self.space.width());
        x_name.at.0 = self.kept_inside(area.centre().0, text_width(&x_name.text, x_name.size));
        scene.write(x_name, Role::Muted);
        let y_place = (area.left - self.y_margin + 0.65 * font, area.centre().1);
        let y_room = 2.0 * (y_place.1 - self.space.top);
        scene.write(
            Text { upright: true, ..axis_name(scene, &self.plot.y.label, y_place, y_room) },
            Role::Muted,
        );
    }

    fn draw_x_ticks(&self, scene: &mut Scene) {
        let (area, font) = (self.area, scene.look.font_size);
        let roomy = self.plot.x.ticks((area.width() / (3.4 * font)).min(11.0) as usize);
        let widest = roomy.iter().map(|(_, text)| text_width(text, font)).fold(0.0, f64::max);
        let ticks =
            self.plot.x.ticks((area.width() / (widest + 1.4 * font).max(3.4 * font)).min(11.0) as usize);
        let mut taken_to = f64::NEG_INFINITY;
        for (at, text) in ticks {
            let (x, width) = (self.x(at).floor() + 0.5, text_width(&text, font));
            scene.line(vec![(x, area.bottom), (x, area.bottom + 4.0)], 1.0, scene.colour(Role::Muted, 0.6));
            let centre = self.kept_inside(x, width);
            if centre - width / 2.0 >= taken_to + 3.0 {
                taken_to = centre + width / 2.0;
                scene
                    .write(scene.text(&text, (centre, area.bottom + 1.05 * font), HPos::Center), Role::Muted);
            }
        }
    }

    /// The nearest centre at which something of this width is not cut off.
    pub fn kept_inside(&self, centre: f64, width: f64) -> f64 {
        centre.min(self.space.right - width / 2.0).max(self.space.left + width / 2.0)
    }
}

/// A name that would not fit in `room` is set smaller.
fn axis_name(scene: &Scene, name: &str, at: Point, room: f64) -> Text {
    let font = scene.look.font_size;
    Text {
        size: font * (room / text_width(name, font).max(1.0)).clamp(0.7, 1.0),
        ..scene.text(name, at, HPos::Center)
    }
}
