//! Each kind of mark as shapes.

use plotters::style::RGBAColor;

use super::clip;
use super::frame::PlotFrame;
use super::scene::{Item, Rect, Scene};
use crate::figure::layer::Mark;
use crate::figure::{Bar, Layer, Point, Role, Shape};

/// How much of a layer has arrived at `phase` of the animation; none before it starts.
pub(super) fn progress(layer: &Layer, phase: f64) -> Option<f64> {
    match layer.motion {
        Some((from, to)) if phase < to.min(1.0) => (phase >= from).then(|| (phase - from) / (to - from)),
        _ => Some(1.0),
    }
}

pub(super) fn draw(scene: &mut Scene, frame: &PlotFrame, layer: &Layer, progress: f64) {
    let colour = scene.colour(layer.role, layer.opacity);
    let area = frame.area;
    let placed = |points: &[Point]| points.iter().map(|&point| frame.place(point)).collect::<Vec<_>>();
    match &layer.mark {
        Mark::Bars { bars, sideways } => {
            bars.iter().for_each(|bar| draw_bar(scene, frame, bar, *sideways, colour))
        }
        Mark::Points { points, shape, origins } => {
            let eased = progress * progress * (3.0 - 2.0 * progress);
            let mut centres = placed(points);
            for (centre, &origin) in centres.iter_mut().zip(origins) {
                *centre = clip::between(frame.place(origin), *centre, eased);
            }
            centres.retain(|&centre| area.grown(0.01).holds(centre));
            draw_points(scene, centres, *shape, layer.size * scene.look.weight, colour);
        }
        Mark::Lines(lines) => {
            let grown: Vec<_> = lines.iter().map(|line| grown(placed(line), progress)).collect();
            stroke(scene, frame, &grown, layer, colour);
            if progress < 1.0 && grown.len() == 1 {
                let head = grown[0].last().copied().filter(|&head| area.holds(head)).into_iter().collect();
                draw_points(scene, head, Shape::Dot, 4.0 * scene.look.weight, scene.colour(layer.role, 1.0));
            }
        }
        Mark::Band(sections) => {
            let whole = || sections.iter().filter(|(x, low, high)| !(x + low + high).is_nan());
            let edge: Vec<_> = whole().map(|s| (s.0, s.1)).chain(whole().rev().map(|s| (s.0, s.2))).collect();
            scene.add(Item::Polygon(clip::polygon(&area, placed(&edge))), colour);
        }
        Mark::Area(outline) => scene.add(Item::Polygon(clip::polygon(&area, placed(outline))), colour),
        Mark::Rule { at, vertical } => stroke(scene, frame, &[rule(frame, *at, *vertical)], layer, colour),
        Mark::Cells(cells) => {
            for cell in cells {
                let place = Rect::between(frame.place(cell.from), frame.place(cell.to)).grown(-0.5);
                if let Some(shown) = place.overlap(&area).filter(|_| cell.shade > 0.0) {
                    scene
                        .add(Item::Box(shown), scene.colour(layer.role, layer.opacity * cell.shade.min(1.0)));
                }
            }
        }
        Mark::Labels { .. } => {}
    }
}

/// A pinned run shows as grey outlines. Its single trials and its decoration would only be clutter.
pub(super) fn draw_ghost(scene: &mut Scene, frame: &PlotFrame, layer: &Layer) {
    if layer.name.is_empty() || layer.motion.is_some() {
        return;
    }
    let ghost = |mark: Mark, size: f64, opacity: f64| Layer {
        mark,
        size,
        opacity,
        role: Role::Muted,
        ..layer.clone()
    };
    let ghost = match &layer.mark {
        Mark::Bars { bars, sideways } => {
            let corners = |bar: &Bar| [(bar.from, bar.top), (bar.to, bar.top)];
            let outline = ghost(Mark::Lines(vec![bars.iter().flat_map(corners).collect()]), 1.75, 0.9);
            if *sideways { outline.sideways() } else { outline }
        }
        Mark::Points { shape: Shape::Spot, .. } | Mark::Cells(_) | Mark::Area(_) => return,
        Mark::Points { points, .. } if points.len() > 100 => ghost(layer.mark.clone(), 1.2, 0.25),
        Mark::Points { .. } => ghost(layer.mark.clone(), layer.size, 0.7).shape(Shape::Ring),
        Mark::Lines(lines) if lines.len() > 1 => ghost(layer.mark.clone(), 0.75, 0.18),
        Mark::Band(_) => ghost(layer.mark.clone(), 0.0, 0.12),
        mark => ghost(mark.clone(), 1.25, 0.7).dashed(),
    };
    draw(scene, frame, &ghost, 1.0);
}

pub(super) fn rule(frame: &PlotFrame, at: f64, vertical: bool) -> Vec<Point> {
    let area = frame.area;
    if vertical {
        vec![(frame.x(at), area.bottom), (frame.x(at), area.top)]
    } else {
        vec![(area.left, frame.y(at)), (area.right, frame.y(at))]
    }
}

pub(super) fn bar_rect(frame: &PlotFrame, bar: &Bar, sideways: bool) -> Rect {
    let corner =
        |along: f64, height: f64| frame.place(if sideways { (height, along) } else { (along, height) });
    Rect::between(corner(bar.from, bar.base), corner(bar.to, bar.top))
}

fn draw_bar(scene: &mut Scene, frame: &PlotFrame, bar: &Bar, sideways: bool, colour: RGBAColor) {
    let mut whole = bar_rect(frame, bar, sideways);
    let (near, far) =
        if sideways { (&mut whole.top, &mut whole.bottom) } else { (&mut whole.left, &mut whole.right) };
    // Whole pixels keep the gaps even. Very thin bars touch instead.
    let gap = if *far - *near >= 5.0 { 1.0 } else { 0.0 };
    if *far - *near >= 1.0 {
        (*near, *far) = (near.round(), far.round() - gap);
    }
    let Some(shown) = whole.overlap(&frame.area).filter(|_| !bar.top.is_nan()) else { return };
    scene.add(Item::Box(shown), colour);
    // An arrowhead says that the bar goes on beyond the axis.
    let ((x, y), edge) = (shown.centre(), frame.area);
    let half = (if sideways { shown.height() } else { shown.width() } / 2.0).min(5.0);
    if sideways && whole.right > edge.right + 0.5 {
        scene.add(
            Item::Polygon(vec![
                (edge.right + 1.0, y - half),
                (edge.right + 6.0, y),
                (edge.right + 1.0, y + half),
            ]),
            colour,
        );
    } else if !sideways && whole.top < edge.top - 0.5 {
        scene.add(
            Item::Polygon(vec![(x - half, edge.top - 1.0), (x, edge.top - 6.0), (x + half, edge.top - 1.0)]),
            colour,
        );
    }
}

fn draw_points(scene: &mut Scene, centres: Vec<Point>, shape: Shape, radius: f64, colour: RGBAColor) {
    let width = 1.1 * scene.look.weight;
    let traced = |corners: &[Point]| -> Vec<Vec<Point>> {
        let around =
            |&(x, y): &Point| corners.iter().map(|(dx, dy)| (x + dx * radius, y + dy * radius)).collect();
        centres.iter().map(around).collect()
    };
    match shape {
        Shape::Dot => scene.add(Item::Discs { centres, radius }, colour),
        Shape::Cross => {
            let lines = traced(&[(-1.0, -1.0), (1.0, 1.0), (0.0, 0.0), (1.0, -1.0), (-1.0, 1.0)]);
            scene.add(Item::Lines { lines, width }, colour);
        }
        Shape::Ring => {
            let corner = |i: u8| (f64::from(i) * std::f64::consts::TAU / 12.0).sin_cos();
            let lines = traced(&(0..=12).map(corner).collect::<Vec<_>>());
            scene.add(Item::Lines { lines, width: 1.2 * width }, colour);
        }
        Shape::Diamond => {
            for outline in traced(&[(0.0, -1.4), (1.4, 0.0), (0.0, 1.4), (-1.4, 0.0)]) {
                scene.add(Item::Polygon(outline), colour);
            }
        }
        Shape::Spot => {
            let rim = 1.6 * scene.look.weight;
            for (extra, colour) in
                [(2.0 * rim, scene.background(0.9)), (rim, scene.colour(Role::Exact, 1.0)), (0.0, colour)]
            {
                scene.add(Item::Discs { centres: centres.clone(), radius: radius + extra }, colour);
            }
        }
    }
}

fn stroke(scene: &mut Scene, frame: &PlotFrame, lines: &[Vec<Point>], layer: &Layer, colour: RGBAColor) {
    let width = layer.size * scene.look.weight;
    let inside = lines.iter().flat_map(|line| clip::line(&frame.area.grown(0.01), line));
    let lines = if layer.dashed {
        inside.flat_map(|line| clip::dashes(&line, 2.0 + 1.6 * width)).collect()
    } else {
        inside.collect()
    };
    scene.add(Item::Lines { lines, width }, colour);
}

/// The first part of a line, with equal time for each segment, so that a path grows evenly in its own time.
fn grown(mut line: Vec<Point>, progress: f64) -> Vec<Point> {
    let reach = progress * line.len().saturating_sub(1) as f64;
    let whole = reach as usize;
    if whole + 1 < line.len() {
        line[whole + 1] = clip::between(line[whole], line[whole + 1], reach.fract());
        line.truncate(whole + 2);
    }
    line
}
