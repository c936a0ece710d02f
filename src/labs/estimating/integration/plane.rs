//! An area, or E g(X, Y) under a density on a region, from points that are uniform in a box.

use std::cell::Cell;

use super::spec::{Goal, Settings, param};
use super::{Integration, Theory, Trial};
use crate::labs::prelude::*;
use crate::math::formula::analysis::Expression;
use crate::math::number::brief;
use crate::math::quadrature::{Fault, Integral, rectangle};
use crate::math::roots;
use crate::math::typed_law::check_range;

/// Quadrature within quadrature gives up after this many values, so that a wild formula cannot hang it.
const MOST_EVALUATIONS: u32 = 1_000_000;

pub struct Plane {
    region: Formula,
    /// The function g and the density f. An area has neither.
    weighting: Option<[Formula; 2]>,
    across: (f64, f64),
    up: (f64, f64),
}

#[derive(Clone, Copy)]
struct Area {
    value: f64,
    is_proved: bool,
}

impl Area {
    fn proved(self) -> Option<f64> {
        self.is_proved.then_some(self.value)
    }
}

impl Plane {
    pub(super) fn new(settings: &Settings) -> Result<Self, Refusal> {
        let side = |(low_id, low): (ParamId<f64>, f64), (high_id, high): (ParamId<f64>, f64)| {
            if low.is_infinite() || high.is_infinite() {
                let end = if low.is_infinite() { low_id } else { high_id };
                return Err(end.refuse("The box around a region needs finite sides."));
            }
            check_range(low, high).map(|()| (low, high)).map_err(high_id.blame())
        };
        let is_area = settings.problem == Goal::Area;
        let plane = Self {
            region: settings.region.clone(),
            weighting: (!is_area).then(|| [settings.g_xy.clone(), settings.density.clone()]),
            across: side((param::lower, settings.lower), (param::upper, settings.upper))?,
            up: side((param::y_lower, settings.y_lower), (param::y_upper, settings.y_upper))?,
        };
        let mut stream = Stream::aside(0, 0);
        (0..2000).try_for_each(|_| plane.check(plane.place(stream.uniform(), stream.uniform())))?;
        Ok(plane)
    }

    /// Blames the formula that fails at a point, if one does.
    fn check(&self, point: [f64; 2]) -> Result<(), Refusal> {
        let refuse = |field: ParamId<Formula>, fault| {
            Err(field.refuse(format!("{fault} at x = {}, y = {}.", brief(point[0]), brief(point[1]))))
        };
        let inside = self.region.at(&point);
        if inside != 0.0 && inside != 1.0 {
            return refuse(
                param::region,
                "A region is a condition, such as y < x, but this is neither true nor false",
            );
        }
        match self
            .weighting
            .as_ref()
            .filter(|_| inside == 1.0)
            .map(|both| both.each_ref().map(|part| part.at(&point)))
        {
            Some([g, _]) if !g.is_finite() => refuse(param::g_xy, "The function is undefined"),
            Some([_, f]) if !f.is_finite() => refuse(param::density, "The density is undefined"),
            Some([_, f]) if f < 0.0 => refuse(param::density, "The density is negative"),
            _ => Ok(()),
        }
    }

    pub(super) fn has_density(&self) -> bool {
        self.weighting.is_some()
    }

    pub(super) fn field(&self) -> ParamId<Formula> {
        if self.has_density() { param::density } else { param::region }
    }

    fn place(&self, u: f64, v: f64) -> [f64; 2] {
        [self.across.0 + (self.across.1 - self.across.0) * u, self.up.0 + (self.up.1 - self.up.0) * v]
    }

    fn box_area(&self) -> f64 {
        (self.across.1 - self.across.0) * (self.up.1 - self.up.0)
    }

    fn holds(&self, x: f64, y: f64) -> bool {
        self.region.at(&[x, y]) != 0.0
    }

    pub(super) fn throw(&self, stream: &mut Stream, count: usize, mass: f64) -> Vec<Trial> {
        let (xs, ys): (Vec<f64>, Vec<f64>) =
            (0..count).map(|_| self.place(stream.uniform(), stream.uniform())).map(|[x, y]| (x, y)).unzip();
        let (mut inside, mut values) = (vec![0.0; count], [vec![1.0; count], vec![1.0; count]]);
        self.region.over(&[&xs, &ys], &mut inside);
        self.weighting
            .iter()
            .flatten()
            .zip(&mut values)
            .for_each(|(formula, out)| formula.over(&[&xs, &ys], out));
        let (scale, [g, f]) = (self.box_area() / mass, values);
        let sample = |i: usize| if inside[i] == 0.0 { 0.0 } else { scale * inside[i] * g[i] * f[i] };
        (0..count).map(|i| Trial { u: 0.0, x: xs[i], y: ys[i], sample: sample(i) }).collect()
    }

    pub(super) fn theory(&self) -> Result<Theory, String> {
        let Some([g, f]) = &self.weighting else {
            let exact = self.integral(1.0.into(), &|_| 1.0).ok().and_then(|area| area.proved());
            let deviation = exact.map(|area| deviation(area, area * self.box_area()));
            return Ok(Theory { exact, deviation, infinite_variance: false, mass: 1.0 });
        };
        let total = self
            .integral(f.expression(), &|point| f.at(point))
            .map_err(|(fault, variable)| fault.describe("The density", variable))?;
        let mass = total.value;
        if mass < f64::MIN_POSITIVE {
            return Err("The density is zero on all of the region that lies inside the box.".into());
        }
        let unproved = Theory { exact: None, deviation: None, infinite_variance: false, mass };
        if !total.is_proved {
            return Ok(unproved);
        }
        let (product, product_at) =
            (g.expression() * f.expression() / mass, |point: &[f64]| g.at(point) * f.at(point) / mass);
        let exact = match self.integral(product.clone(), &product_at) {
            Ok(Area { value, is_proved: true }) => value,
            Err((fault, variable)) if !fault.is_doubt() => {
                return Err(fault.describe("The product g f", variable));
            }
            Ok(_) | Err(_) => return Ok(unproved),
        };
        let square = self.integral(product.squared(), &|point| product_at(point).powi(2));
        Ok(Theory {
            exact: Some(exact),
            deviation: square
                .ok()
                .and_then(Area::proved)
                .map(|square| deviation(exact, self.box_area() * square)),
            infinite_variance: matches!(square, Err((Fault::Divergent(_), _))),
            mass,
        })
    }

    /// Boxes prove the integral to a few digits. Slices give more digits, which stand if the boxes confirm them.
    /// `at` gives the values of `f`, in the rounding that links replay by.
    fn integral(&self, f: Expression, at: &dyn Fn(&[f64]) -> f64) -> Result<Area, (Fault, &'static str)> {
        let sliced = self.by_slices(at);
        let bounds = rectangle::bounds(&f.within(self.region.expression()), [self.across, self.up]);
        match bounds.and_then(|bounds| bounds.settle(sliced.ok())) {
            Some(value) => Ok(Area { value, is_proved: true }),
            None => sliced.map(|value| Area { value, is_proved: false }),
        }
    }

    /// Over the region: along y for each x, and then along x. A fault comes with the variable that it is in.
    fn by_slices(&self, f: &dyn Fn(&[f64]) -> f64) -> Result<f64, (Fault, &'static str)> {
        let landmarks = |variable, point: &[f64], (low, high)| {
            let mut all = Vec::new();
            for formula in self.weighting.iter().flatten().chain([&self.region]) {
                formula
                    .landmarks_along(variable, point, low, high)
                    .into_iter()
                    .for_each(|at| roots::insert(&mut all, at));
            }
            all
        };
        let (spent, mut inner_fault) = (Cell::new(0), None);
        let mut slice = |x: f64| {
            let mut inside = |y: f64| {
                spent.set(spent.get() + 1);
                if self.holds(x, y) { f(&[x, y]) } else { 0.0 }
            };
            let area = match spent.get() {
                MOST_EVALUATIONS.. => Err(Fault::Unsettled(self.up.0)),
                _ => Integral::rough(&mut inside, self.up.0, self.up.1, &landmarks(1, &[x, 0.0], self.up)),
            };
            area.map(|area| area.total())
                .inspect_err(|&fault| inner_fault = Some((fault, "y")))
                .unwrap_or(f64::NAN)
        };
        let whole = Integral::rough(
            &mut slice,
            self.across.0,
            self.across.1,
            &landmarks(0, &self.place(0.5, 0.5), self.across),
        );
        whole.map(|area| area.total()).map_err(|fault| inner_fault.unwrap_or((fault, "x")))
    }

    pub(super) fn narrate(&self, dart: &Trial, report: &mut Report) {
        report.step("throw", format!("({}, {})", format::number(dart.x, 3), format::number(dart.y, 3)));
        report.step("inside", if self.holds(dart.x, dart.y) { "yes" } else { "no" }.into());
        report.step(if self.weighting.is_some() { "weigh" } else { "count" }, format::number(dart.sample, 4));
    }

    pub(super) fn figure(&self, kept: &Kept<Integration>) -> Figure {
        let (x, y) = (Axis::over("x", self.across), Axis::over("y", self.up));
        let mut figure = Figure::plot("points", "Darts in the box", x, y);
        figure.add(Layer::paths("edge of the region", Role::Guide, self.outline()).size(2.0).opacity(1.0));
        let (hits, misses): (Vec<Point>, Vec<Point>) =
            kept.trials.first().iter().map(|dart| (dart.x, dart.y)).partition(|&(x, y)| self.holds(x, y));
        figure.add(Layer::points("inside", Role::Sample, hits).keyed());
        figure.add(Layer::points("outside", Role::Contrast, misses).shape(Shape::Cross).keyed());
        if let Some(dart) = kept.trials.latest() {
            figure.add(Layer::spot(
                if self.holds(dart.x, dart.y) { Role::Sample } else { Role::Contrast },
                (dart.x, dart.y),
            ));
        }
        let aspect = (self.across.1 - self.across.0) / (self.up.1 - self.up.0);
        if (0.5..=2.0).contains(&aspect) { figure.equal_scales() } else { figure }
    }

    /// Marching squares: where the condition changes along two sides of a cell, a segment joins them.
    fn outline(&self) -> Vec<Vec<Point>> {
        const CELLS: u32 = 40;
        let corner = |i: u32, j: u32| {
            Point::from(self.place(f64::from(i) / f64::from(CELLS), f64::from(j) / f64::from(CELLS)))
        };
        let crossing = |(mut a, mut b): (Point, Point)| {
            let side = self.holds(a.0, a.1);
            (side != self.holds(b.0, b.1)).then(|| {
                for _ in 0..7 {
                    let middle = (a.0.midpoint(b.0), a.1.midpoint(b.1));
                    if self.holds(middle.0, middle.1) == side { a = middle } else { b = middle }
                }
                a
            })
        };
        let segment = |(i, j): (u32, u32)| {
            let [a, b, c, d] = [corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)];
            [(a, b), (b, c), (d, c), (a, d)].into_iter().filter_map(crossing).collect::<Vec<_>>()
        };
        (0..CELLS * CELLS)
            .map(|cell| segment((cell / CELLS, cell % CELLS)))
            .filter(|ends| !ends.is_empty())
            .collect()
    }
}

/// From the first two moments. A variance within their error is that of samples that are all the same.
fn deviation(mean: f64, mean_square: f64) -> f64 {
    let variance = mean_square - mean * mean;
    if variance > 1e-9 * mean_square { variance.sqrt() } else { 0.0 }
}
