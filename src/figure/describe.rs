//! A figure in words and numbers: its key, its summary and its data.

use serde::Serialize;
use tsify::Tsify;

use super::layer::Mark;
use super::{Axis, Body, Cell, Figure, Layer, Plot, Point, Role, Shape, Table, format};

/// One entry of the key beside a title.
#[derive(Clone, Debug, Serialize, Tsify)]
pub struct Key {
    pub name: String,
    pub role: Role,
    /// A character that looks like the mark, so that colour is not the only clue.
    pub symbol: char,
}

impl Figure {
    pub fn keys(&self) -> Vec<Key> {
        let key = |layer: &Layer| Key { name: layer.name.clone(), role: layer.role, symbol: layer.symbol() };
        self.layers().iter().filter(|layer| layer.keyed).map(key).collect()
    }

    /// What a reader who cannot see the figure hears.
    pub fn summary(&self) -> String {
        let plot = match &self.body {
            Body::Table(table) => return format!("{}: a table of {} rows.", self.title, table.rows.len()),
            Body::Plot(plot) => plot,
        };
        let mut text = format!("{}.", self.title);
        for (direction, axis) in [("Across", &plot.x), ("Up", &plot.y)] {
            if !axis.is_hidden() {
                let (low, high) = axis.range();
                text +=
                    &format!(" {direction}: {} from {} to {}.", axis.label, axis.text(low), axis.text(high));
            }
        }
        for layer in plot.named_layers() {
            text += &format!(" {}: {}.", layer.name, layer.gist(&plot.x, &plot.y));
        }
        if let Some(outside) = plot.outside_note() {
            text += &format!(" {outside}.");
        }
        text
    }

    /// Every number that is drawn, one row for each bar, point or vertex.
    pub fn data(&self) -> Table {
        let plot = match &self.body {
            Body::Table(table) => return table.clone(),
            Body::Plot(plot) => plot,
        };
        let name = |axis: &'_ Axis, fallback: &str| {
            if axis.label.is_empty() { fallback.into() } else { axis.label.clone() }
        };
        let (x, y): (String, String) = (name(&plot.x, "x"), name(&plot.y, "y"));
        let mut table = Table::new(&["series", &x, &y, &format!("{x} (to)"), &format!("{y} (to)"), "text"]);
        for layer in &plot.layers {
            layer.rows(&mut |series, values, text| {
                let numbers = values.iter().map(|&value| Cell::number(value, 6));
                table.rows.push(
                    [Cell::text(series)].into_iter().chain(numbers).chain([Cell::text(text)]).collect(),
                );
            });
        }
        for column in (3..table.columns.len()).rev() {
            if table.rows.iter().all(|row| matches!(row[column].text.as_str(), "" | format::BLANK)) {
                table.columns.remove(column);
                table.rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        table
    }
}

impl Plot {
    pub(super) fn named_layers(&self) -> impl Iterator<Item = &Layer> {
        self.layers.iter().filter(|layer| !layer.name.is_empty())
    }

    /// What fell outside the axes is counted, not dropped.
    pub(super) fn outside_note(&self) -> Option<String> {
        let off_axes = |layer: &Layer| match &layer.mark {
            Mark::Points { points, shape, .. } if *shape != Shape::Spot => {
                let missed =
                    |&&(x, y): &&Point| !(self.x.holds(x) && self.y.holds(y) || x.is_nan() || y.is_nan());
                points.iter().filter(missed).count() as u64
            }
            _ => 0,
        };
        let count: u64 = self.named_layers().map(|layer| layer.outside + off_axes(layer)).sum();
        (count > 0).then(|| format!("{} outside", format::count(count)))
    }
}

impl Layer {
    fn symbol(&self) -> char {
        match &self.mark {
            Mark::Points { shape: Shape::Cross, .. } => '×',
            Mark::Points { shape: Shape::Ring, .. } => '○',
            Mark::Points { shape: Shape::Diamond, .. } => '◆',
            Mark::Points { .. } => '●',
            Mark::Lines(_) | Mark::Rule { .. } if self.dashed => '┅',
            Mark::Lines(_) | Mark::Rule { .. } => '━',
            _ => '■',
        }
    }

    fn gist(&self, x: &Axis, y: &Axis) -> String {
        let place = |&(across, up): &Point| format!("({}, {})", x.text(across), y.text(up));
        match &self.mark {
            Mark::Bars { bars, sideways } => {
                let (along, height) = if *sideways { (y, x) } else { (x, y) };
                let tallest =
                    bars.iter().filter(|bar| bar.top > bar.base).max_by(|a, b| a.top.total_cmp(&b.top));
                tallest.map_or("no bars yet".into(), |bar| {
                    let middle = along.text((bar.from + bar.to) / 2.0);
                    format!("{} bars, the tallest {} at {middle}", bars.len(), height.text(bar.top))
                })
            }
            Mark::Points { points, .. } if points.len() == 1 => format!("at {}", place(&points[0])),
            Mark::Points { points, .. } => format!("{} points", format::count(points.len() as u64)),
            Mark::Lines(lines) if lines.len() == 1 => {
                let drawn = || lines[0].iter().filter(|point| point.0.is_finite() && point.1.is_finite());
                match (drawn().next(), drawn().next_back(), drawn().max_by(|a, b| a.1.total_cmp(&b.1))) {
                    (Some(first), Some(last), Some(peak)) => {
                        format!("a line from {} to {}, highest at {}", place(first), place(last), place(peak))
                    }
                    _ => "no line yet".into(),
                }
            }
            Mark::Lines(lines) => format!("{} lines", lines.len()),
            Mark::Band(sections) => sections.last().map_or("no band yet".into(), |&(_, low, high)| {
                format!("a band that ends between {} and {}", y.text(low), y.text(high))
            }),
            Mark::Rule { at, vertical } => format!("a line at {}", if *vertical { x } else { y }.text(*at)),
            Mark::Area(_) => "a shaded area".into(),
            Mark::Labels { labels, .. } => format!("{} labels", labels.len()),
            Mark::Cells(cells) => format!("{} cells", cells.len()),
        }
    }

    /// Calls `row` with the series, then x, y and where they extend to, then any text.
    fn rows(&self, row: &mut dyn FnMut(&str, [f64; 4], &str)) {
        const NONE: f64 = f64::NAN;
        let name = self.name.as_str();
        match &self.mark {
            Mark::Labels { labels, .. } => {
                labels.iter().for_each(|((x, y), text)| row("label", [*x, *y, NONE, NONE], text));
            }
            _ if name.is_empty() => {}
            Mark::Bars { bars, sideways } => {
                for bar in bars {
                    let base = if bar.base == 0.0 { NONE } else { bar.base };
                    row(
                        name,
                        if *sideways {
                            [bar.top, bar.from, base, bar.to]
                        } else {
                            [bar.from, bar.top, bar.to, base]
                        },
                        "",
                    );
                }
            }
            Mark::Points { points, .. } | Mark::Area(points) => {
                points.iter().for_each(|&(x, y)| row(name, [x, y, NONE, NONE], ""));
            }
            Mark::Lines(lines) => {
                for (index, line) in lines.iter().enumerate() {
                    let series = if lines.len() == 1 { name.into() } else { format!("{name} {}", index + 1) };
                    line.iter().for_each(|&(x, y)| row(&series, [x, y, NONE, NONE], ""));
                }
            }
            Mark::Band(sections) => {
                sections.iter().for_each(|&(x, low, high)| row(name, [x, low, NONE, high], ""))
            }
            Mark::Rule { at, vertical: true } => row(name, [*at, NONE, NONE, NONE], ""),
            Mark::Rule { at, vertical: false } => row(name, [NONE, *at, NONE, NONE], ""),
            Mark::Cells(cells) => {
                cells
                    .iter()
                    .for_each(|cell| row(name, [cell.from.0, cell.from.1, cell.to.0, cell.to.1], &cell.text));
            }
        }
    }
}
