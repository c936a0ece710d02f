//! The exact law of g(Y), for the classical constructions. A formula is recognised by its values, so
//! `Y1/(Y1+Y2)` and `1/(1+Y2/Y1)` are the same, and an edit that changes the law takes the exact curve away.

use crate::math::{formula::Formula, normal};
use crate::random::samplers::{copula::Copula, law::Law};
use crate::random::stream::Stream;

const STANDARD: Law = Law::Normal { mean: 0.0, deviation: 1.0 };

/// Values of the inputs at which two functions are compared.
struct Probes {
    points: Vec<Vec<f64>>,
    medians: Vec<f64>,
    upper_quartiles: Vec<f64>,
}

type FunctionOfInputs<'a> = &'a dyn Fn(&[f64]) -> f64;

impl Probes {
    /// They are spread wider than the inputs, so that a cap far out in a tail is noticed.
    fn new(laws: &[Law]) -> Self {
        let mut stream = Stream::aside(0, 1);
        let mut point = |_| laws.iter().map(|law| law.quantile(normal::cdf(3.5 * stream.normal()))).collect();
        let at = |u| laws.iter().map(|law| law.quantile(u)).collect();
        Self { points: (0..100).map(&mut point).collect(), medians: at(0.5), upper_quartiles: at(0.75) }
    }

    fn agree(&self, f: FunctionOfInputs, model: FunctionOfInputs) -> bool {
        self.points.iter().all(|y| (f(y) - model(y)).abs() <= 1e-9 * model(y).abs())
    }

    /// The a and b for which f(y) = a + b·y, if there are any.
    fn affine(&self, f: FunctionOfInputs) -> Option<(f64, Vec<f64>)> {
        let (centre, n) = (f(&self.medians), self.medians.len());
        let step = |k: usize| self.upper_quartiles[k] - self.medians[k];
        let slope = |k: usize| {
            let mut moved = self.medians.clone();
            moved[k] = self.upper_quartiles[k];
            (f(&moved) - centre) / step(k)
        };
        let slopes: Vec<f64> = (0..n).map(slope).collect();
        let sum = |term: &dyn Fn(usize) -> f64| (0..n).map(term).sum::<f64>();
        let unit = sum(&|k| (slopes[k] * step(k)).abs());
        let fits = |y: &Vec<f64>| {
            let change = |k: usize| slopes[k] * (y[k] - self.medians[k]);
            (f(y) - centre - sum(&change)).abs() <= 1e-9 * (unit + sum(&|k| change(k).abs()))
        };
        let intercept = centre - sum(&|k| slopes[k] * self.medians[k]);
        let intercept = if intercept.abs() < 1e-9 * unit { 0.0 } else { intercept };
        self.points.iter().all(fits).then_some((intercept, slopes))
    }
}

pub fn law(g: &Formula, inputs: &Copula) -> Option<Law> {
    // Probes would miss a narrow pulse or bump.
    if !g.expression().is_plain(inputs.laws.len()) {
        return None;
    }
    let probes = Probes::new(&inputs.laws);
    let g = |y: &[f64]| g.at(y);
    if let Some(k) = (0..inputs.laws.len()).find(|&k| probes.agree(&g, &|y| y[k])) {
        return Some(inputs.laws[k]);
    }
    let found = if let Some((intercept, slopes)) = probes.affine(&g) {
        let normal =
            normal_sum(inputs, intercept, &slopes).map(|(mean, deviation)| Law::Normal { mean, deviation });
        normal.or_else(|| gamma_sum(inputs, &slopes).filter(|_| intercept == 0.0))
    } else if let Some((intercept, slopes)) = probes.affine(&|y| g(y).ln()) {
        normal_sum(inputs, intercept, &slopes).map(|(mu, sigma)| Law::Lognormal { mu, sigma })
    } else {
        classical(inputs, &|model| probes.agree(&g, model))
    };
    // Reading a law back checks that its parameters are ones that the densities can handle.
    found.filter(|law| Law::read(&law.to_string()).is_ok())
}

/// The mean and deviation of a + b·Y, if every input in it is normal.
fn normal_sum(inputs: &Copula, intercept: f64, slopes: &[f64]) -> Option<(f64, f64)> {
    let (mut centre, mut sum, mut squares) = (intercept, 0.0, 0.0);
    for (&law, &slope) in inputs.laws.iter().zip(slopes).filter(|(_, slope)| **slope != 0.0) {
        let Law::Normal { mean, deviation } = law else { return None };
        centre += slope * mean;
        sum += slope * deviation;
        squares += (slope * deviation).powi(2);
    }
    Some((centre, (squares + inputs.correlation * (sum * sum - squares)).max(0.0).sqrt()))
}

fn shape_and_scale(law: Law) -> Option<(f64, f64)> {
    match law {
        Law::Exponential { rate } => Some((1.0, 1.0 / rate)),
        Law::Gamma { shape, scale } => Some((shape, scale)),
        _ => None,
    }
}

/// Independent gammas of one scale add their shapes.
fn gamma_sum(inputs: &Copula, slopes: &[f64]) -> Option<Law> {
    let (mut total, mut common) = (0.0, None);
    for (&law, &slope) in inputs.laws.iter().zip(slopes).filter(|(_, slope)| **slope != 0.0) {
        let (shape, scale) = shape_and_scale(law)?;
        let common = *common.get_or_insert(slope * scale);
        if (slope * scale / common - 1.0).abs() > 1e-9 || (total > 0.0 && inputs.correlation != 0.0) {
            return None;
        }
        total += shape;
    }
    Some(Law::Gamma { shape: total, scale: common? })
}

/// Chi-square, Cauchy, t, beta, and the least of exponentials. `is` compares g with a function.
fn classical(inputs: &Copula, is: &dyn Fn(FunctionOfInputs) -> bool) -> Option<Law> {
    let (laws, rho) = (&inputs.laws[..], inputs.correlation);
    if laws == [STANDARD; 2] && is(&|y| y[0] / y[1]) {
        return Some(Law::Cauchy { centre: rho, scale: (1.0 - rho * rho).sqrt() });
    }
    if rho != 0.0 {
        return None;
    }
    if laws.iter().all(|&law| law == STANDARD) && is(&|y| y.iter().map(|y| y * y).sum()) {
        return Some(Law::chi_square(laws.len() as f64));
    }
    let rates = laws.iter().map(|law| if let Law::Exponential { rate } = law { Some(rate) } else { None });
    if let Some(rate) = rates.sum::<Option<f64>>()
        && is(&|y| y.iter().copied().fold(f64::INFINITY, f64::min))
    {
        return Some(Law::Exponential { rate });
    }
    let &[first, second] = laws else { return None };
    let (b, scale) = shape_and_scale(second)?;
    if first == STANDARD && is(&|y| y[0] / (y[1] / (b * scale)).sqrt()) {
        return Some(Law::Student { degrees: 2.0 * b });
    }
    let (a, first_scale) = shape_and_scale(first)?;
    (first_scale == scale && is(&|y| y[0] / (y[0] + y[1]))).then_some(Law::Beta { a, b })
}
