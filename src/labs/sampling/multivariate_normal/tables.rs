//! The factor worked out in numbers, and the sample covariance against the target.

use super::{Multivariate, Tally, named, triangle};
use crate::labs::prelude::*;
use crate::math::matrix::{Matrix, cholesky, dot};

fn brief(value: f64) -> String {
    format::number(value, 3)
}

/// An n × n grid, in which `cell` gives a value's size from 0 to 1, with its sign, and its text.
fn grid(
    id: &str,
    title: &str,
    (n, letter): (usize, &str),
    cell: &dyn Fn(usize, usize) -> (f64, String),
) -> Figure {
    let names = |letter, sign: f64| (0..n).map(|k| (sign * (k + 1) as f64, named(letter, k))).collect();
    let end = n as f64 + 0.5;
    let (x, y) = (
        Axis::new("", 0.5, end).named(names(letter, 1.0)),
        Axis::new("", -end, -0.5).named(names("X", -1.0)),
    );
    let (mut figure, mut patches) = (Figure::plot(id, title, x, y), [Vec::new(), Vec::new()]);
    for (i, j) in (0..n * n).map(|k| (k / n, k % n)) {
        let ((size, text), (x, y)) = (cell(i, j), ((j + 1) as f64, -((i + 1) as f64)));
        // A constant variable has no scale to measure by.
        let shade = if size.is_finite() { size.abs().min(1.0) } else { 0.0 };
        patches[usize::from(size < 0.0)].push(Patch {
            from: (x - 0.48, y - 0.48),
            to: (x + 0.48, y + 0.48),
            shade,
            text,
        });
    }
    let [positive, negative] = patches;
    figure.add(Layer::cells("positive", Role::Sample, positive));
    figure.add(Layer::cells("negative", Role::Contrast, negative));
    figure
}

impl Multivariate {
    fn deviation(&self, i: usize) -> f64 {
        self.factoring.target[(i, i)].sqrt()
    }

    /// How many entries of Cholesky's triangle are shown.
    fn entries_found(&self) -> usize {
        (self.built * triangle(self.size()).count() as f64).round() as usize
    }

    pub(super) fn factor_grid(&self) -> Figure {
        let (n, factor) = (self.size(), &self.factoring.factor);
        let is_triangle = matches!(self.factoring.cholesky, Some(Ok(_)));
        let cell = |i: usize, j: usize| match factor[(i, j)] / self.deviation(i) {
            _ if is_triangle && j <= i && i * (i + 1) / 2 + j >= self.entries_found() => (0.0, "?".into()),
            size if size.abs() < 1e-7 => (0.0, "0".into()),
            size => (size, brief(factor[(i, j)])),
        };
        let stopped = matches!(self.factoring.cholesky, Some(Err(_)));
        let title = if stopped { "The eigen factor A, instead" } else { "The factor A" };
        grid("factor", title, (n, "Z"), &cell).note("each X from the Zs")
    }

    pub(super) fn covariance_grid(&self, tally: &Tally) -> Figure {
        let cell = |i, j| {
            let (target, sample) =
                (self.factoring.target[(i, j)], tally.covariance(i, j).map_or(f64::NAN, |found| found.value));
            (
                target / (self.deviation(i) * self.deviation(j)),
                if self.size() > 5 {
                    brief(sample)
                } else {
                    format!("{}\n({})", format::number(sample, 4), brief(target))
                },
            )
        };
        grid("covariance", "Sample covariance", (self.size(), "X"), &cell).note(if self.size() > 5 {
            "targets are under More results"
        } else {
            "target in brackets"
        })
    }

    pub(super) fn workings(&self) -> Figure {
        match &self.factoring.cholesky {
            Some(Ok(lower)) => self.cholesky_table(lower, None),
            Some(Err(stop)) => self.cholesky_table(&stop.partial, Some(stop)),
            None => self.spectrum_table(),
        }
    }

    fn cholesky_table(&self, lower: &Matrix, stop: Option<&cholesky::Breakdown>) -> Figure {
        let mut table = Table::new(&["Entry", "What is left of Σ", "A", "In UᵀDU"]);
        let (upper, diagonal) = cholesky::unit_form(lower);
        let found = self.entries_found();
        for (i, j) in triangle(self.size()).take(found.max(1)) {
            let entry = |letter: &str, i: usize, j: usize| {
                named(&(named(letter, i) + if i.max(j) > 8 { "," } else { "" }), j)
            };
            let (target, explained) =
                (brief(self.factoring.target[(i, j)]), dot(&lower.row(i)[..j], &lower.row(j)[..j]));
            let rest =
                format!("({target} {} {})", if explained < 0.0 { "+" } else { "−" }, brief(explained.abs()));
            let working =
                if i == j { format!("√{rest}") } else { format!("{rest} / {}", brief(lower[(j, j)])) };
            let mut row = vec![Cell::text(&entry("A", i, j)), Cell::text(&working)];
            if stop.is_some_and(|stop| (stop.row, stop.row) == (i, j)) {
                let negative = stop.is_some_and(|stop| stop.pivot < -1e-9 * self.factoring.target[(i, i)]);
                row.extend(
                    [if negative { "no root" } else { "0" }, "stops here"]
                        .map(|text| Cell::text(text).role(Role::Contrast)),
                );
                table.rows.push(row);
                break;
            }
            let (name, value) =
                if i == j { (named("D", i), diagonal[i]) } else { (entry("U", j, i), upper[(j, i)]) };
            row.extend([
                Cell::number(lower[(i, j)], 4),
                Cell::shown(value, format!("{name} = {}", format::number(value, 4))),
            ]);
            table.rows.push(row);
        }
        table.marked =
            found.checked_sub(1).filter(|_| self.built < 1.0).map(|last| last.min(table.rows.len() - 1));
        Figure::table("workings", "Cholesky, entry by entry", table)
    }

    fn spectrum_table(&self) -> Figure {
        let mut table = Table::new(&["Axis", "Variance along it", "Share", "Deviation"]);
        let values =
            (self.factoring.decompose)(&self.factoring.target).map_or(Vec::new(), |spectrum| spectrum.values);
        let total: f64 = values.iter().sum();
        for (k, &value) in values.iter().enumerate() {
            let value = if value.abs() < 1e-14 * total { 0.0 } else { value };
            let variance = if value < 0.0 {
                Cell::number(value, 4).role(Role::Contrast)
            } else {
                Cell::number(value, 4)
            };
            let share = if total > 0.0 { value / total } else { 0.0 };
            let share = Cell::shown(share, format::percent(share, 3));
            table.rows.push(vec![
                Cell::text(&named("Z", k)),
                variance,
                share,
                Cell::number(value.max(0.0).sqrt(), 4),
            ]);
        }
        Figure::table("workings", "Principal axes", table)
    }
}
