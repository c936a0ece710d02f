//! A round cloud of independent normals, sheared by a factor of the covariance.

mod factoring;
mod figures;
mod spec;
mod tables;
#[cfg(test)]
mod tests;

use self::spec::*;
use factoring::Factoring;

use super::comparison;
use super::notation::{self, named};
use crate::labs::prelude::*;
use crate::random::samplers::multivariate_normal::{MultivariateNormal, Pair};
use crate::stats::estimate::FEWEST_SAMPLES;

pub const LAB: Entry = Entry::of::<Multivariate>(&SPEC);

const MOST_VARIABLES: usize = 10;
/// How far the axes reach, and half the slice's width, in deviations.
const REACH: f64 = 3.8;
const HALF_SLICE: f64 = 0.1;

struct Multivariate {
    factoring: Factoring,
    notice: OnceCell<Option<Notice>>,
    law: MultivariateNormal,
    transposed: bool,
    /// The two variables that are drawn, and their target law.
    shown: [usize; 2],
    pair: Pair,
    /// The slice's edges, in deviations of the first.
    slice: (f64, f64),
    view: View,
    shear: f64,
    built: f64,
}

#[derive(Clone, Serialize, Deserialize)]
struct Trial {
    z: Vec<f64>,
    x: Vec<f64>,
}

tally! {
    struct Tally {
        means: Vec<Moments>,
        /// The lower triangle, row by row.
        products: Vec<CoMoments>,
        marginals: [Histogram; 2],
        sliced: Histogram,
        sliced_values: Moments,
    }
}

/// The cells of a lower triangle, row by row.
fn triangle(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(|i| (0..=i).map(move |j| (i, j)))
}

impl Lab for Multivariate {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let factoring = Factoring::new(settings)?;
        let (target, n) = (&factoring.target, factoring.target.rows());
        let mean = if settings.mean.is_empty() { vec![0.0; n] } else { settings.mean.to_vec() };
        if mean.len() != n {
            let refusal = param::mean
                .refuse(format!("There are {n} variables, so it needs {n} numbers, not {}.", mean.len()));
            return Err(refusal.offer("Use zeros", [param::mean.to(Vec::new())]));
        }
        if let Some(i) = (0..n).find(|&i| target[(i, i)] > 0.0 && mean[i].abs() > 1e9 * target[(i, i)].sqrt())
        {
            let message = format!(
                "Number {} is over 10⁹ standard deviations, so rounding would hide the randomness.",
                i + 1
            );
            return Err(param::mean.refuse(message));
        }
        let shown = [settings.across - 1, settings.up - 1];
        if let Some((id, _)) =
            [param::across, param::up].into_iter().zip(shown).find(|&(_, index)| index >= n)
        {
            let refusal = id.refuse(format!("There are {n} variables, so it must be from 1 to {n}."));
            return Err(refusal.offer("Show the first two", [param::across.to(1), param::up.to(2)]));
        }
        let (transposed, slice) = (settings.transposed, settings.slice);
        let factor = if transposed { factoring.factor.transpose() } else { factoring.factor.clone() };
        Ok(Self {
            pair: Pair::of(&mean, target, shown[0], shown[1]),
            law: MultivariateNormal { mean, factor },
            factoring,
            notice: OnceCell::new(),
            transposed,
            shown,
            slice: (slice - HALF_SLICE, slice + HALF_SLICE),
            view: settings.view,
            shear: settings.shear,
            built: settings.built,
        })
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost(4.0 + self.size().pow(2) as f64)
    }

    fn trials_shown(&self) -> usize {
        1200
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let n = self.size();
        let (mut z, mut x, mut columns) = (vec![0.0; n], vec![0.0; n], vec![vec![0.0; chunk.count]; n]);
        for trial in 0..chunk.count {
            self.law.sample(&mut chunk.stream, &mut z, &mut x);
            columns.iter_mut().zip(&x).for_each(|(column, &x)| column[trial] = x);
            chunk.trials.offer(|| Trial { z: z.clone(), x: x.clone() });
        }
        self.tally_of(&columns)
    }

    fn row(&self, trial: &Trial) -> Row {
        Row::default().numbered("Z", &trial.z).numbered("X", &trial.x)
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let (layout, figures) = match self.view {
            View::Cloud => (
                Layout::MainAndSide,
                vec![self.sheared_cloud(kept), self.round_cloud(kept), self.covariance_grid(tally)],
            ),
            View::Factor => (Layout::Row, vec![self.workings(), self.factor_grid()]),
            View::Marginals => (
                Layout::Margin,
                vec![self.sheared_cloud(kept), self.marginal(tally, 1), self.marginal(tally, 0)],
            ),
            View::Slice => (Layout::Margin, vec![self.sheared_cloud(kept), self.conditional(tally)]),
        };
        let mut report = Report { figures, ..Report::new(layout) };
        self.add_readouts(&mut report, tally);
        report.notices.extend(self.notice.get_or_init(|| self.factoring.notice()).clone());
        if self.transposed {
            let text = "With the factor transposed the covariance is AᵀA, where the target is AAᵀ.";
            report.notice(
                Notice::warning("transposed", text).offer("Put it right", [param::transposed.to(false)]),
            );
        }
        if let Some(trial) = kept.trials.latest() {
            self.narrate(&mut report, trial);
        }
        Ok(report)
    }
}

impl Tally {
    fn product(&self, i: usize, j: usize) -> &CoMoments {
        let (row, column) = (i.max(j), i.min(j));
        &self.products[row * (row + 1) / 2 + column]
    }

    /// The error is Wishart's, which holds because the draws are normal.
    fn covariance(&self, i: usize, j: usize) -> Option<Estimate> {
        let of = |i, j| self.product(i, j).covariance();
        let value = of(i, j)?;
        let count = self.means[0].count();
        let se = ((of(i, i)? * of(j, j)? + value * value) / (count - 1) as f64).sqrt();
        // A product of two normals has a squared skewness of up to 8.
        let estimate = Estimate::new(value, se).allowing_for(count as f64, 8.0);
        Some(estimate.withheld_if(count < FEWEST_SAMPLES, Doubt::FewSamples))
    }
}

impl Multivariate {
    fn size(&self) -> usize {
        self.law.mean.len()
    }

    /// From a column of draws for each variable.
    fn tally_of(&self, columns: &[Vec<f64>]) -> Tally {
        let product = |(i, j): (usize, usize)| {
            let mut product = CoMoments::default();
            product.extend(&columns[i], &columns[j]);
            product
        };
        let histogram = |axis: usize, values: &[f64]| comparison::bins(self.range(axis), 60).with(values);
        let [across, up] = self.shown.map(|variable| &columns[variable]);
        let sliced: Vec<f64> =
            across.iter().zip(up).filter(|&(&x, _)| self.is_in_slice(x)).map(|(_, &y)| y).collect();
        Tally {
            means: columns.iter().map(|column| Moments::of(column)).collect(),
            products: triangle(self.size()).map(product).collect(),
            marginals: [histogram(0, across), histogram(1, up)],
            sliced: histogram(1, &sliced),
            sliced_values: Moments::of(&sliced),
        }
    }

    /// Whether the draws are known not to have the target's covariance.
    fn misses(&self) -> bool {
        self.transposed || self.factoring.impossible.is_some()
    }

    fn is_in_slice(&self, x: f64) -> bool {
        (self.slice.0..self.slice.1).contains(&((x - self.pair.mean[0]) / self.pair.deviation[0]))
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let ([across, up], slicing) = (self.shown, self.view == View::Slice);
        let mut add =
            |readout: Readout, main: bool| report.readout(if main { readout } else { readout.minor() });
        for (j, i) in triangle(self.size()) {
            let label = if i == j {
                format!("Variance of {}", named("X", i))
            } else {
                format!("Covariance of {}, {}", named("X", i), named("X", j))
            };
            let readout =
                Readout::estimate(&format!("cov_{}_{}", i + 1, j + 1), &label, tally.covariance(i, j));
            let main = !slicing && self.shown.contains(&i) && self.shown.contains(&j);
            add(readout.exact(self.factoring.target[(i, j)]).biased(self.misses()), main);
        }
        let varies = self.pair.deviation.map(|deviation| deviation > 0.0);
        // Two copies of one variable correlate to rounding, which is no sampling error.
        let correlation = tally
            .product(across, up)
            .correlation_estimate()
            .map(|r| Estimate { se: r.se.filter(|_| r.value.abs() < 1.0 - 1e-12), ..r });
        let correlation = Readout::estimate("correlation", "Correlation", correlation);
        add(
            correlation.exact((varies == [true; 2]).then_some(self.pair.correlation)).biased(self.misses()),
            true,
        );

        if slicing {
            let (mean, variance) =
                varies[0].then(|| self.pair.given_between(self.slice.0, self.slice.1)).unzip();
            let sliced = |id, label, estimate, exact: Option<f64>| {
                Readout::estimate(id, label, estimate).exact(exact).biased(self.misses())
            };
            add(sliced("slice_mean", "Mean in the slice", tally.sliced_values.mean_estimate(), mean), true);
            add(
                sliced(
                    "slice_variance",
                    "Variance in the slice",
                    tally.sliced_values.variance_estimate(),
                    variance,
                ),
                true,
            );
        }
        for (i, (moments, &mean)) in tally.means.iter().zip(&self.law.mean).enumerate() {
            let label = format!("Mean of {}", named("X", i));
            add(
                Readout::estimate(&format!("mean_{}", i + 1), &label, moments.mean_estimate()).exact(mean),
                false,
            );
        }
    }

    fn narrate(&self, report: &mut Report, trial: &Trial) {
        report.step("normals", notation::listed(&trial.z, 3));
        let factor = &self.law.factor;
        let is_textbook = self.size() == 2 && factor[(0, 1)] == 0.0 && !self.transposed;
        if is_textbook && self.law.mean == [0.0; 2] && (0..2).all(|i| self.factoring.target[(i, i)] == 1.0) {
            report.step("first", format::number(trial.x[0], 3));
            let part = |j: usize| factor[(1, j)] * trial.z[j];
            let sign = if part(1) < 0.0 { "−" } else { "+" };
            report.step(
                "second",
                format!("{} {sign} {}", format::number(part(0), 3), format::number(part(1).abs(), 3)),
            );
        } else {
            let mixed: Vec<f64> = trial.x.iter().zip(&self.law.mean).map(|(x, mean)| x - mean).collect();
            report.step(if self.transposed { "transposed" } else { "mix" }, notation::listed(&mixed, 3));
            report.step("shift", notation::listed(&self.law.mean, 3));
        }
        report.outcome("vector", notation::listed(&trial.x, 3), Role::Sample);
    }
}
