//! Words on a plot: labels at given places, and the names of curves, which look for a free place.

use plotters::style::text_anchor::HPos;

use super::frame::PlotFrame;
use super::scene::{Item, Rect, Scene, Text, text_width};
use super::{clip, marks};
use crate::figure::layer::Mark;
use crate::figure::{Layer, Point, Role, Side};

const LINE_HEIGHT: f64 = 1.25;

pub(super) fn draw(scene: &mut Scene, frame: &PlotFrame, layers: &[&Layer]) {
    let mut taken = Vec::new();
    if let Some(note) = frame.plot.outside_note() {
        let size = 0.88 * scene.look.font_size;
        let (width, height) = extent(&note, size);
        let place =
            Rect::around((frame.area.right - width / 2.0, frame.area.top - 0.7 * size), width, height);
        write(scene, &note, place.centre(), size, Role::Muted, false);
        taken.push(place);
    }
    for layer in layers {
        match &layer.mark {
            Mark::Labels { labels, side } => draw_fixed(scene, frame, labels, *side, layer.role, &mut taken),
            Mark::Cells(cells) => {
                for cell in cells.iter().filter(|cell| !cell.text.is_empty()) {
                    let place = Rect::between(frame.place(cell.from), frame.place(cell.to));
                    let (width, height) = extent(&cell.text, 1.0);
                    let size =
                        scene.look.font_size.min((place.width() - 4.0) / width).min(place.height() / height);
                    if size >= 7.0 {
                        write(scene, &cell.text, place.centre(), size, Role::Exact, false);
                    }
                }
            }
            _ => {}
        }
    }
    let strokes: Vec<_> = layers.iter().filter_map(|layer| lone_stroke(frame, layer)).collect();
    for layer in layers.iter().filter(|layer| !layer.name.is_empty()) {
        if let Some(anchor) = layer.label_at.and_then(|near| anchor(frame, layer, near)) {
            let place =
                free_place(frame, anchor, extent(&layer.name, 1.05 * scene.look.font_size), &strokes, &taken);
            scene.add(Item::Box(place), scene.background(0.78));
            write(scene, &layer.name, place.centre(), scene.look.font_size, layer.role, true);
            taken.push(place);
        }
    }
}

fn draw_fixed(
    scene: &mut Scene,
    frame: &PlotFrame,
    labels: &[(Point, String)],
    side: Side,
    role: Role,
    taken: &mut Vec<Rect>,
) {
    let size = scene.look.font_size * if side == Side::Boxed { 0.92 } else { 1.0 };
    for (at, text) in labels {
        let ((x, y), (width, height)) = (frame.place(*at), extent(text, size));
        if !frame.space.holds((x, y)) {
            continue;
        }
        let (dx, dy) = match side {
            Side::Centre | Side::Boxed => (0.0, 0.0),
            Side::Above => (0.0, -height / 2.0 - 5.0),
            Side::Below => (0.0, height / 2.0 + 5.0),
            Side::Left => (-width / 2.0 - 7.0, 0.0),
            Side::Right => (width / 2.0 + 7.0, 0.0),
        };
        let padding = if side == Side::Boxed { 3.0 } else { 0.0 };
        let place = within(frame, (x + dx, y + dy), (width + 2.0 * padding, height + padding));
        if side == Side::Boxed {
            scene.add(Item::Box(place), scene.background(1.0));
            scene.line(place.outline(), scene.look.weight, scene.colour(role, 0.8));
        } else if side != Side::Centre {
            scene.add(Item::Box(place), scene.background(0.7));
        }
        write(scene, text, place.centre(), size, role, false);
        taken.push(place);
    }
}

fn extent(text: &str, size: f64) -> (f64, f64) {
    let width = text.lines().map(|line| text_width(line, size)).fold(0.0, f64::max);
    (width + 0.3 * size, LINE_HEIGHT * size * text.lines().count() as f64)
}

fn write(scene: &mut Scene, text: &str, (x, y): Point, size: f64, role: Role, bold: bool) {
    let middle = (text.lines().count() as f64 - 1.0) / 2.0;
    for (index, line) in text.lines().enumerate() {
        let at = (x, y + (index as f64 - middle) * LINE_HEIGHT * size);
        scene.write(Text { size, bold, ..scene.text(line, at, HPos::Center) }, role);
    }
}

fn within(frame: &PlotFrame, (x, y): Point, (width, height): (f64, f64)) -> Rect {
    let y = y.min(frame.space.bottom - height / 2.0).max(frame.space.top + height / 2.0);
    Rect::around((frame.kept_inside(x, width), y), width, height)
}

/// A curve or rule, in pixels, that a name should not cover.
fn lone_stroke(frame: &PlotFrame, layer: &Layer) -> Option<Vec<Point>> {
    match &layer.mark {
        // Names would jump about if they dodged the narrated trial.
        _ if layer.motion.is_some() => None,
        Mark::Lines(lines) if lines.len() == 1 => {
            Some(lines[0].iter().map(|&point| frame.place(point)).collect())
        }
        Mark::Rule { at, vertical } => Some(marks::rule(frame, *at, *vertical)),
        _ => None,
    }
}

/// The visible point of the mark that is nearest to `near`.
fn anchor(frame: &PlotFrame, layer: &Layer, near: f64) -> Option<Point> {
    let area = frame.area;
    let wanted = frame.x(near).clamp(area.left, area.right);
    let candidates: Vec<Point> = match &layer.mark {
        Mark::Rule { at, vertical: true } => vec![(frame.x(*at), frame.y(near).clamp(area.top, area.bottom))],
        Mark::Rule { at, vertical: false } => vec![(wanted, frame.y(*at))],
        Mark::Lines(lines) => {
            let placed: Vec<_> = lines.first()?.iter().map(|&point| frame.place(point)).collect();
            let crossing = |pair: &[Point]| {
                let share = (wanted - pair[0].0) / (pair[1].0 - pair[0].0);
                clip::between(pair[0], pair[1], if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) })
            };
            clip::line(&area.grown(0.01), &placed)
                .iter()
                .flat_map(|piece| piece.windows(2).map(crossing))
                .collect()
        }
        Mark::Points { points, .. } | Mark::Area(points) => {
            points.iter().map(|&point| frame.place(point)).collect()
        }
        Mark::Band(sections) => sections.iter().map(|&(x, _, high)| frame.place((x, high))).collect(),
        Mark::Bars { bars, sideways } => bars
            .iter()
            .map(|bar| marks::bar_rect(frame, bar, *sideways))
            .map(|bar| (bar.centre().0, bar.top))
            .collect(),
        Mark::Labels { .. } | Mark::Cells(_) => Vec::new(),
    };
    let visible = candidates.into_iter().filter(|&point| area.grown(0.1).holds(point));
    visible.min_by(|a, b| (a.0 - wanted).abs().total_cmp(&(b.0 - wanted).abs()))
}

/// The first place around `anchor` that covers least: other words matter most, then the edge, then lines.
fn free_place(
    frame: &PlotFrame,
    (x, y): Point,
    size: (f64, f64),
    strokes: &[Vec<Point>],
    taken: &[Rect],
) -> Rect {
    const AROUND: [Point; 14] = [
        (0.0, -1.0),
        (1.0, -1.0),
        (-1.0, -1.0),
        (1.0, 1.0),
        (-1.0, 1.0),
        (0.0, 1.0),
        (1.0, 0.0),
        (-1.0, 0.0),
        (1.0, 2.8),
        (-1.0, 2.8),
        (1.0, -2.8),
        (-1.0, -2.8),
        (1.0, 4.6),
        (-1.0, 4.6),
    ];
    let area = frame.area;
    let cost = |place: &Rect| {
        let words = taken.iter().filter(|other| other.overlap(place).is_some()).count();
        let lines = strokes.iter().filter(|stroke| !clip::line(place, stroke).is_empty()).count();
        let strays = place.left < area.left || place.right > area.right + 2.0 || place.bottom > area.bottom;
        8 * words + 3 * usize::from(strays) + lines
    };
    let place =
        |(dx, dy): Point| within(frame, (x + dx * (size.0 / 2.0 + 3.0), y + dy * (size.1 / 2.0 + 3.0)), size);
    AROUND.map(place).into_iter().min_by_key(cost).unwrap_or(place(AROUND[0]))
}
