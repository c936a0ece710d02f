//! Reading values off a plot.

use serde::Serialize;
use tsify::Tsify;

use super::frame::PlotFrame;
use super::scene::Rect;
use super::{Look, clip, marks};
use crate::figure::layer::Mark;
use crate::figure::{Body, Figure, Layer, Point, Role};

/// The mark nearest to the pointer: where it is, in pixels, and what it says.
#[derive(Debug, Serialize, Tsify)]
pub struct Reading {
    pub x: f64,
    pub y: f64,
    pub name: String,
    pub role: Role,
    pub lines: Vec<String>,
}

/// Marks further than this from the pointer, in pixels, are not read.
const REACH: f64 = 36.0;

pub fn read(figure: &Figure, look: &Look, pointer: Point) -> Option<Reading> {
    let Body::Plot(plot) = &figure.body else { return None };
    let frame = PlotFrame::new(plot, Rect::whole(look), look.font_size);
    let found =
        plot.named_layers().filter_map(|layer| nearest(&frame, layer, pointer).map(|found| (layer, found)));
    let (layer, found) = found.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance))?;
    let named =
        [&plot.x.label, &plot.y.label].into_iter().zip(found.values).filter(|(_, value)| !value.is_empty());
    let lines =
        named.map(|(name, value)| if name.is_empty() { value } else { format!("{name}: {value}") }).collect();
    Some(Reading { x: found.at.0, y: found.at.1, name: layer.name.clone(), role: layer.role, lines })
}

struct NearestMark {
    distance: f64,
    at: Point,
    values: [String; 2],
}

fn nearest(frame: &PlotFrame, layer: &Layer, pointer: Point) -> Option<NearestMark> {
    let (x, y, area) = (&frame.plot.x, &frame.plot.y, frame.area);
    let mut best: Option<NearestMark> = None;
    let mut offer = |distance: f64, at: Point, values: &dyn Fn() -> [String; 2]| {
        if distance < best.as_ref().map_or(REACH, |best| best.distance) && area.grown(1.0).holds(at) {
            best = Some(NearestMark { distance, at, values: values() });
        }
    };
    let away = |at: Point| (at.0 - pointer.0).hypot(at.1 - pointer.1);
    // Inside a filled shape counts as near, but a line or point under the pointer wins.
    let away_from = |shape: Rect| {
        8.0 + away((pointer.0.max(shape.left).min(shape.right), pointer.1.max(shape.top).min(shape.bottom)))
    };
    let both = |(across, up): Point| [x.text(across), y.text(up)];
    match &layer.mark {
        Mark::Points { points, .. } => {
            points
                .iter()
                .for_each(|&point| offer(away(frame.place(point)), frame.place(point), &|| both(point)));
        }
        Mark::Lines(lines) => {
            for pair in lines.iter().flat_map(|line| line.windows(2)) {
                let (a, b) = (frame.place(pair[0]), frame.place(pair[1]));
                let along = (pointer.0 - a.0) * (b.0 - a.0) + (pointer.1 - a.1) * (b.1 - a.1);
                let share = (along / ((b.0 - a.0).powi(2) + (b.1 - a.1).powi(2))).clamp(0.0, 1.0);
                // Only a vertex is a computed value.
                let vertex = pair[usize::from(share > 0.5)];
                offer(away(clip::between(a, b, share)), frame.place(vertex), &|| both(vertex));
            }
        }
        Mark::Bars { bars, sideways } => {
            for bar in bars {
                let shape = marks::bar_rect(frame, bar, *sideways);
                let (along, height) = if *sideways { (y, x) } else { (x, y) };
                let tip = if *sideways {
                    (shape.right.min(area.right), shape.centre().1)
                } else {
                    (shape.centre().0, shape.top.max(area.top))
                };
                offer(away_from(shape), tip, &|| {
                    let span = along.span_text(bar.from, bar.to);
                    let size = height.text(bar.top - bar.base);
                    if *sideways { [size, span] } else { [span, size] }
                });
            }
        }
        Mark::Band(sections) => {
            for &(at, low, high) in sections {
                let shape = Rect::between(frame.place((at, low)), frame.place((at, high)));
                offer(away_from(shape), shape.centre(), &|| {
                    [x.text(at), format!("{} to {}", y.text(low), y.text(high))]
                });
            }
        }
        Mark::Rule { at, vertical } => {
            let place = if *vertical { (frame.x(*at), pointer.1) } else { (pointer.0, frame.y(*at)) };
            offer(away(place), place, &|| {
                if *vertical { [x.text(*at), String::new()] } else { [String::new(), y.text(*at)] }
            });
        }
        Mark::Cells(cells) => {
            for cell in cells {
                let shape = Rect::between(frame.place(cell.from), frame.place(cell.to));
                offer(away_from(shape), shape.centre(), &|| {
                    [
                        x.span_text(cell.from.0, cell.to.0),
                        format!("{} {}", y.span_text(cell.from.1, cell.to.1), cell.text),
                    ]
                });
            }
        }
        Mark::Area(_) | Mark::Labels { .. } => {}
    }
    best
}
