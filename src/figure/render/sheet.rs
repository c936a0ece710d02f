//! What the page shows as HTML, drawn for a file that stands alone: the heading, and tables.

use plotters::style::text_anchor::HPos;

use super::scene::{Item, Rect, Scene, Text, text_width};
use crate::figure::{Figure, Role, Table};

/// Draws the background, title and key, and gives the room that is left.
pub(super) fn heading(scene: &mut Scene, figure: &Figure) -> Rect {
    let (whole, font) = (Rect::whole(&scene.look), scene.look.font_size);
    scene.add(Item::Box(whole), scene.background(1.0));
    let space = whole.grown(-font);
    let (mut x, mut y) = (space.left, space.top + 0.6 * font);
    let keys = figure.keys().into_iter().map(|key| (format!("{} {}", key.symbol, key.name), key.role));
    let words =
        [(figure.title.clone(), Role::Exact), (figure.note.clone(), Role::Muted)].into_iter().chain(keys);
    for (index, (text, role)) in words.filter(|(text, _)| !text.is_empty()).enumerate() {
        let size = if index == 0 { 1.15 * font } else { font };
        let width = 1.06 * text_width(&text, size);
        if index > 0 && x + width > space.right {
            (x, y) = (space.left, y + 1.5 * font);
        }
        scene.write(Text { size, bold: index == 0, ..scene.text(&text, (x, y), HPos::Left) }, role);
        x += width + font;
    }
    Rect { top: y + font, ..space }
}

pub(super) fn table(scene: &mut Scene, table: &Table, space: Rect) {
    let width_of = |(column, name): (usize, &String)| {
        let cells = table.rows.iter().filter_map(|row| row.get(column)).map(|cell| &cell.text);
        cells.chain([name]).map(|text| 1.06 * text_width(text, 1.0) + 1.0).fold(0.0, f64::max)
    };
    let widths: Vec<f64> = table.columns.iter().enumerate().map(width_of).collect();
    let stretch = space.width() / widths.iter().sum::<f64>();
    let row_height = (space.height() / (table.rows.len() + 1) as f64).min(2.2 * scene.look.font_size);
    let size = scene.look.font_size.min(stretch).min(row_height / 1.3);
    let header: Vec<_> = table.columns.iter().map(|name| (name, Role::Muted)).collect();
    let body = table
        .rows
        .iter()
        .map(|row| row.iter().map(|cell| (&cell.text, cell.role.unwrap_or(Role::Exact))).collect());
    for (index, row) in [header].into_iter().chain(body).enumerate() {
        let bottom = space.top + (index + 1) as f64 * row_height;
        scene.line(vec![(space.left, bottom), (space.right, bottom)], 1.0, scene.grid_colour());
        let mut right = space.left;
        for ((text, role), width) in row.into_iter().zip(&widths) {
            right += width * stretch;
            let text = scene.text(text, (right - size / 2.0, bottom - row_height / 2.0), HPos::Right);
            scene.write(Text { size, bold: index == 0, ..text }, role);
        }
    }
}
