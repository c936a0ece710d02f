//! Cutting lines and polygons to the plot. plotters would clamp them to its edge, which bends them.

use super::scene::Rect;
use crate::figure::Point;

pub fn between(a: Point, b: Point, share: f64) -> Point {
    (a.0 + (b.0 - a.0) * share, a.1 + (b.1 - a.1) * share)
}

/// How far inside each of the four edges a point is.
fn depths(area: &Rect, (x, y): Point) -> [f64; 4] {
    [x - area.left, area.right - x, y - area.top, area.bottom - y]
}

/// The pieces of a line that lie inside `area` (Liang and Barsky).
pub fn line(area: &Rect, points: &[Point]) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    let mut joined = false;
    for pair in points.windows(2) {
        let (mut enter, mut leave) = (0f64, 1f64);
        for (from, to) in depths(area, pair[0]).into_iter().zip(depths(area, pair[1])) {
            if (from + to).is_nan() || (from < 0.0 && to < 0.0) {
                leave = -1.0;
            } else if from < 0.0 {
                enter = enter.max(from / (from - to));
            } else if to < 0.0 {
                leave = leave.min(from / (from - to));
            }
        }
        if enter <= leave {
            let end = between(pair[0], pair[1], leave);
            match pieces.last_mut() {
                Some(piece) if joined => piece.push(end),
                _ => pieces.push(vec![between(pair[0], pair[1], enter), end]),
            }
        }
        joined = enter <= leave && leave == 1.0;
    }
    pieces
}

/// The part of a polygon that lies inside `area` (Sutherland and Hodgman).
pub fn polygon(area: &Rect, mut outline: Vec<Point>) -> Vec<Point> {
    outline.retain(|point| !(point.0 + point.1).is_nan());
    for edge in 0..4 {
        let mut kept = Vec::new();
        for (index, &a) in outline.iter().enumerate() {
            let b = outline[(index + 1) % outline.len()];
            let (from, to) = (depths(area, a)[edge], depths(area, b)[edge]);
            if from >= 0.0 {
                kept.push(a);
            }
            if (from < 0.0) != (to < 0.0) {
                kept.push(between(a, b, from / (from - to)));
            }
        }
        outline = kept;
    }
    outline
}

/// Cuts a line into dashes and gaps of about `length`.
pub fn dashes(points: &[Point], length: f64) -> Vec<Vec<Point>> {
    let mut dashes: Vec<Vec<Point>> = points.first().map(|&start| vec![start]).into_iter().collect();
    let (mut drawing, mut left) = (true, length);
    for pair in points.windows(2) {
        let span = (pair[1].0 - pair[0].0).hypot(pair[1].1 - pair[0].1);
        let mut done = 0.0;
        while span - done > left {
            done += left;
            let turn = between(pair[0], pair[1], done / span);
            match dashes.last_mut() {
                Some(dash) if drawing => dash.push(turn),
                _ => dashes.push(vec![turn]),
            }
            (drawing, left) = (!drawing, length);
        }
        left -= span - done;
        if let Some(dash) = dashes.last_mut().filter(|_| drawing) {
            dash.push(pair[1]);
        }
    }
    dashes
}
