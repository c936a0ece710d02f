//! Shapes in pixels, with no idea of data or of where they will be painted.

use plotters::style::{RGBAColor, text_anchor::HPos};

use super::Look;
use crate::figure::{Point, Role};

pub struct Scene {
    pub(super) look: Look,
    pub(super) items: Vec<(Item, RGBAColor)>,
}

pub(super) enum Item {
    Lines { lines: Vec<Vec<Point>>, width: f64 },
    Discs { centres: Vec<Point>, radius: f64 },
    Polygon(Vec<Point>),
    Box(Rect),
    Text(Text),
}

/// One line of text, centred vertically on `at`.
pub(super) struct Text {
    pub text: String,
    pub at: Point,
    pub align: HPos,
    pub size: f64,
    pub bold: bool,
    pub upright: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn whole(look: &Look) -> Self {
        Self { left: 0.0, top: 0.0, right: look.width, bottom: look.height }
    }

    pub fn between(a: Point, b: Point) -> Self {
        Self { left: a.0.min(b.0), top: a.1.min(b.1), right: a.0.max(b.0), bottom: a.1.max(b.1) }
    }

    pub fn around((x, y): Point, width: f64, height: f64) -> Self {
        Self::between((x - width / 2.0, y - height / 2.0), (x + width / 2.0, y + height / 2.0))
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(&self) -> Point {
        ((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    pub fn grown(&self, by: f64) -> Self {
        Self { left: self.left - by, top: self.top - by, right: self.right + by, bottom: self.bottom + by }
    }

    pub fn holds(&self, (x, y): Point) -> bool {
        x >= self.left && x <= self.right && y >= self.top && y <= self.bottom
    }

    pub fn overlap(&self, other: &Self) -> Option<Self> {
        let (left, right) = (self.left.max(other.left), self.right.min(other.right));
        let (top, bottom) = (self.top.max(other.top), self.bottom.min(other.bottom));
        (left < right && top < bottom).then_some(Self { left, top, right, bottom })
    }

    pub fn outline(&self) -> Vec<Point> {
        let Self { left, top, right, bottom } = *self;
        vec![(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
    }
}

impl Scene {
    pub(super) fn new(look: &Look) -> Self {
        Self { look: look.clone(), items: Vec::new() }
    }

    fn token(&self, index: usize, opacity: f64) -> RGBAColor {
        let [_, red, green, blue] = self.look.colours.get(index).copied().unwrap_or(0).to_be_bytes();
        RGBAColor(red, green, blue, opacity)
    }

    pub(super) fn colour(&self, role: Role, opacity: f64) -> RGBAColor {
        self.token(role as usize, opacity)
    }

    pub(super) fn grid_colour(&self) -> RGBAColor {
        self.token(Role::Muted as usize + 1, 1.0)
    }

    pub(super) fn background(&self, opacity: f64) -> RGBAColor {
        self.token(Role::Muted as usize + 2, opacity)
    }

    pub(super) fn add(&mut self, item: Item, colour: RGBAColor) {
        self.items.push((item, colour));
    }

    pub(super) fn line(&mut self, points: Vec<Point>, width: f64, colour: RGBAColor) {
        self.add(Item::Lines { lines: vec![points], width }, colour);
    }

    pub(super) fn write(&mut self, text: Text, role: Role) {
        self.add(Item::Text(text), self.colour(role, 1.0));
    }

    pub(super) fn text(&self, text: &str, at: Point, align: HPos) -> Text {
        // XML has no way to hold most control characters.
        let text = text
            .replace(|symbol: char| symbol.is_control() || matches!(symbol, '\u{fffe}' | '\u{ffff}'), " ");
        Text { text, at, align, size: self.look.font_size, bold: false, upright: false }
    }
}

/// Close to the width of `text` in the page's font. Measuring through the page would be slow, and
/// would lay out a file differently from the screen.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let advance = |symbol: char| match symbol {
        'i' | 'j' | 'l' | 'I' | '.' | ',' | ' ' | ':' | '|' | '·' | '\'' => 0.28,
        'f' | 'r' | 't' | '(' | ')' | '/' | '1' | '²' | '³' | '¹' | '⁰'..='₉' => 0.4,
        'm' | 'w' | 'M' | 'W' | '%' => 0.9,
        'A'..='Z' => 0.68,
        'a'..='z' => 0.58,
        _ => 0.63,
    };
    size * text.chars().map(advance).sum::<f64>()
}
