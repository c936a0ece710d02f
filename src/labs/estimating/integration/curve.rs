//! The integral of g(x): X = x(U) for a uniform U, and the sample is g(X) times the stretch dx/du.

use std::f64::consts::PI;

use super::spec::{Settings, param};
use super::{Integration, Tally, Theory, Trial};
use crate::labs::prelude::*;
use crate::math::formula::analysis::Expression;
use crate::math::outline::outline;
use crate::math::quadrature::{Fault, Integral};
use crate::math::typed_law::check_range;

pub struct Curve {
    g: Formula,
    range: Substitution,
    /// None if it could not be proved.
    integral: Option<Integral>,
    pub(super) theory: Theory,
    graph: OnceCell<Vec<Point>>,
}

/// A range, and the substitution that lays (0, 1) onto it.
#[derive(Clone, Copy)]
enum Substitution {
    Finite {
        lower: f64,
        upper: f64,
    },
    /// From an end, in the direction of `sign`.
    Half {
        end: f64,
        sign: f64,
    },
    Whole,
}

impl Substitution {
    fn new(lower: f64, upper: f64) -> Self {
        match (lower.is_finite(), upper.is_finite()) {
            (true, true) => Self::Finite { lower, upper },
            (true, false) => Self::Half { end: lower, sign: 1.0 },
            (false, true) => Self::Half { end: upper, sign: -1.0 },
            (false, false) => Self::Whole,
        }
    }

    fn place(self, u: f64) -> f64 {
        match self {
            Self::Finite { lower, upper } => lower + (upper - lower) * u,
            Self::Half { end, sign } => end + sign * u / (1.0 - u),
            Self::Whole => (PI * (u - 0.5)).tan(),
        }
    }

    /// The inverse of `place`.
    fn uniform(self, x: f64) -> f64 {
        match self {
            Self::Finite { lower, upper } => (x - lower) / (upper - lower),
            Self::Half { end, .. } => 1.0 - 1.0 / (1.0 + (x - end).abs()),
            Self::Whole => 0.5 + x.atan() / PI,
        }
    }

    fn stretch_expression(self) -> Expression {
        match self {
            Self::Finite { lower, upper } => (upper - lower).into(),
            Self::Half { end, sign } => ((Expression::X - end) * sign + 1.0).squared(),
            Self::Whole => (Expression::X.squared() + 1.0) * PI,
        }
    }

    fn stretch(self, x: f64) -> f64 {
        match self {
            Self::Finite { lower, upper } => upper - lower,
            Self::Half { end, .. } => (1.0 + (x - end).abs()).powi(2),
            Self::Whole => PI * (1.0 + x * x),
        }
    }
}

impl Curve {
    pub(super) fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (g, lower, upper) = (settings.g.clone(), settings.lower, settings.upper);
        check_range(lower, upper).map_err(param::upper.blame())?;
        let range = Substitution::new(lower, upper);
        let integral = match Integral::proved(&g.expression(), lower, upper) {
            Ok(integral) => Some(integral),
            Err(fault) if fault.is_doubt() => None,
            Err(fault) => return Err(param::g.refuse(fault.describe("The integrand", "x"))),
        };
        let exact = integral.as_ref().map(Integral::value);
        let variance = exact.map(|exact| {
            let spread =
                (g.expression() * range.stretch_expression() - exact).squared() / range.stretch_expression();
            // Where every sample is the same, all that is left is rounding.
            let variance = Integral::proved_within(1e-18 * exact * exact, &spread, lower, upper)?.value();
            Ok(if variance.sqrt() < 1e-11 * exact.abs() { 0.0 } else { variance })
        });
        let theory = Theory {
            exact,
            deviation: variance.and_then(Result::ok).map(f64::sqrt),
            infinite_variance: matches!(variance, Some(Err(Fault::Divergent(_)))),
            mass: 1.0,
        };
        Ok(Self { g, range, integral, theory, graph: OnceCell::new() })
    }

    pub(super) fn throw(&self, stream: &mut Stream, count: usize) -> Vec<Trial> {
        let uniforms: Vec<f64> = (0..count).map(|_| stream.uniform()).collect();
        let places: Vec<f64> = uniforms.iter().map(|&u| self.range.place(u)).collect();
        let mut heights = vec![0.0; count];
        self.g.over(&[&places], &mut heights);
        let dart = |((u, x), y): ((f64, f64), f64)| Trial { u, x, y, sample: y * self.range.stretch(x) };
        uniforms.into_iter().zip(places).zip(heights).map(dart).collect()
    }

    pub(super) fn narrate(&self, dart: &Trial, report: &mut Report) {
        let [place, sample] = match self.range {
            Substitution::Finite { .. } => ["place", "sample"],
            Substitution::Half { sign: 1.0, .. } => ["place-up", "sample-half"],
            Substitution::Half { .. } => ["place-down", "sample-half"],
            Substitution::Whole => ["place-line", "sample-line"],
        };
        let [stretch, height, value] =
            [self.range.stretch(dart.x), dart.y, dart.sample].map(|x| format::number(x, 4));
        report.step("draw", format::fixed(dart.u, 3));
        report.step(place, format::number(dart.x, 4));
        report.step(sample, format!("{stretch} × {height} = {value}"));
    }

    /// An infinite range is drawn after the substitution, as a function of u.
    pub(super) fn figure(&self, tally: &Tally, kept: &Kept<Integration>) -> Figure {
        let (is_finite, (left, right), names) = match self.range {
            Substitution::Finite { lower, upper } => (true, (lower, upper), ["x", "g(x)", "g"]),
            Substitution::Half { .. } | Substitution::Whole => {
                (false, (0.0, 1.0), ["u, the uniform behind x", "g(x) dx/du", "g after substitution"])
            }
        };
        let height = |t: f64| {
            let x = if is_finite { t } else { self.range.place(t) };
            self.g.at(&[x]) * if is_finite { 1.0 } else { self.range.stretch(x) }
        };
        let point = |dart: &Trial| if is_finite { (dart.x, dart.y) } else { (dart.u, dart.sample) };
        let graph = self.graph.get_or_init(|| {
            let places = self.integral.iter().flat_map(|integral| integral.places(8));
            let mut places: Vec<f64> =
                places.map(|x| if is_finite { x } else { self.range.uniform(x) }).collect();
            places.sort_unstable_by(f64::total_cmp);
            outline(&height, (left, right), &mut places.into_iter())
        });
        // Leaving out what is near a singularity keeps it from flattening the rest of the picture.
        let has_no_pole = self.integral.as_ref().is_some_and(Integral::is_bounded);
        let margin = if is_finite { 0.0 } else { 1e-6 };
        let peaks = graph.iter().filter(|(t, _)| {
            has_no_pole && !self.theory.infinite_variance && (left + margin..=right - margin).contains(t)
        });
        let heights = (1..100).map(|i| height(left + (right - left) * f64::from(i) / 100.0));
        let heights = heights.chain(peaks.map(|point| point.1)).filter(|y| y.is_finite());
        let (bottom, top) = heights.fold((0.0, 0.0), |(low, high): Point, y| (low.min(y), high.max(y)));
        let y = Axis::new(names[1], 1.1 * bottom, 1.1 * top - 0.1 * bottom);
        let mut figure = Figure::plot("points", "Points on the curve", Axis::new(names[0], left, right), y);
        if let Some(mean) = tally.trace.moments().mean() {
            let level = mean / (right - left);
            figure.add(Layer::area(
                "",
                Role::Sample,
                vec![(left, 0.0), (left, level), (right, level), (right, 0.0)],
            ));
            figure.add(Layer::horizontal("mean height", Role::Sample, level).labelled(left));
        }
        let points: Vec<Point> = kept.trials.first().iter().take(120).map(point).collect();
        let stems = points.iter().map(|&(x, y)| vec![(x, 0.0), (x, y)]).collect();
        figure.add(Layer::paths("", Role::Sample, stems).opacity(0.22));
        figure.add(charts::graph(names[2], graph.clone()).labelled(left + 0.7 * (right - left)));
        figure.add(Layer::points("sample points", Role::Sample, points));
        if let Some((x, y)) = kept.trials.latest().map(point) {
            figure.add(Layer::flight(vec![(x, 0.0), (x, y)], 0.0, 0.6));
            figure.add(Layer::spot(Role::Sample, (x, y)).during(0.6, 0.6));
        }
        figure.note("the rectangle's area is the estimate")
    }
}
