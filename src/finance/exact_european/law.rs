//! The exact law of a log return, which the labs draw over their histograms.

use super::fourier::Transform;
use crate::math::{normal, roots};
use crate::process::model::{Model, merton::Jumps};

/// The law of `ln(S(horizon) / S(0))`. Building one costs about a millisecond, and each question far less.
#[derive(Clone, Debug)]
pub struct ReturnLaw {
    /// The logarithm of the expected growth of the price.
    growth: f64,
    mean: f64,
    deviation: f64,
    /// The law of the log return less `growth`.
    form: Form,
}

#[derive(Clone, Debug)]
enum Form {
    Mixture(Vec<NormalComponent>),
    Fourier(Transform),
}

/// One part of a mixture; an atom if it has no deviation.
#[derive(Clone, Copy, Debug)]
struct NormalComponent {
    weight: f64,
    mean: f64,
    deviation: f64,
}

impl NormalComponent {
    fn score(&self, x: f64) -> f64 {
        if x == self.mean && self.deviation == 0.0 { f64::INFINITY } else { (x - self.mean) / self.deviation }
    }

    /// `E[min(exp(X - k), 1)]`.
    fn capped(&self, k: f64) -> f64 {
        let score = self.score(k);
        let below = normal::cdf(score - self.deviation);
        let log_mean = self.mean - k + self.deviation * self.deviation / 2.0;
        (log_mean + below.ln()).exp() + normal::cdf(-score)
    }
}

impl ReturnLaw {
    pub fn new(model: &Model, drift: f64, horizon: f64) -> Self {
        let (mean, deviation) = model.log_return(drift, horizon);
        match *model {
            Model::Gbm { vol } => Self::with_jumps(vol, &[], drift, horizon),
            Model::Merton { vol, jumps } => Self::with_jumps(vol, &[jumps], drift, horizon),
            _ if deviation == 0.0 => Self::with_jumps(0.0, &[], drift, horizon),
            _ => {
                let form = Form::Fourier(Transform::new(model, horizon, deviation));
                Self { growth: drift * horizon, mean, deviation, form }
            }
        }
    }

    /// A diffusion with independent, compensated sources of jumps: normal, given how often each has jumped.
    pub fn with_jumps(vol: f64, sources: &[Jumps], drift: f64, horizon: f64) -> Self {
        let log_drift = -vol * vol / 2.0 - sources.iter().map(Jumps::compensator).sum::<f64>();
        let calm =
            NormalComponent { weight: 1.0, mean: log_drift * horizon, deviation: vol * horizon.sqrt() };
        let (mut parts, mut mean, mut variance) = (vec![calm], calm.mean, vol * vol * horizon);
        for jumps in sources {
            let after = |part: &NormalComponent, (count, weight): (f64, f64)| NormalComponent {
                weight: part.weight * weight,
                mean: part.mean + count * jumps.log_mean(),
                deviation: part.deviation.hypot(jumps.vol * count.sqrt()),
            };
            let counts = jumps.counts(horizon);
            parts =
                parts.iter().flat_map(|part| counts.iter().map(move |&count| after(part, count))).collect();
            parts.retain(|part| part.weight > 1e-20);
            let [shift, spread, ..] = jumps.yearly_cumulants();
            mean += shift * horizon;
            variance += spread * horizon;
        }
        let growth = drift * horizon;
        Self { growth, mean: growth + mean, deviation: variance.sqrt(), form: Form::Mixture(parts) }
    }

    pub fn mean(&self) -> f64 {
        self.mean
    }

    pub fn deviation(&self) -> f64 {
        self.deviation
    }

    /// The chance of a log return of at most `x`. By Fourier inversion it is good to about 1e-10, so
    /// smaller chances are noise; a mixture's are accurate however small.
    pub fn cdf(&self, x: f64) -> f64 {
        let k = x - self.growth;
        let chance = match &self.form {
            Form::Mixture(parts) => parts.iter().map(|part| part.weight * normal::cdf(part.score(k))).sum(),
            Form::Fourier(_) if k.is_infinite() => k.signum(),
            Form::Fourier(transform) => 1.0 - transform.tail(k),
        };
        chance.clamp(0.0, 1.0)
    }

    /// The log return at which `cdf` reaches `p`, for `p` inside (0, 1).
    pub fn quantile(&self, p: f64) -> f64 {
        // Cantelli's inequality brackets it for any law.
        let odds = (p / (1.0 - p)).sqrt();
        let (low, high) = (self.mean - self.deviation / odds, self.mean + self.deviation * odds);
        roots::root(|x| self.cdf(x) - p, low, high).unwrap_or(low)
    }

    /// The density of the log return, as a curve of `cells` points. Each is the mean over a cell, so the
    /// curve is finite at a spike or an atom.
    pub fn density(&self, low: f64, high: f64, cells: usize) -> Vec<(f64, f64)> {
        cell_means(low, high, cells, &|x| self.cdf(x))
    }

    /// The same for the final price, from `spot`.
    pub fn price_density(&self, spot: f64, low: f64, high: f64, cells: usize) -> Vec<(f64, f64)> {
        cell_means(low, high, cells, &|price| self.cdf((price.max(0.0) / spot).ln()))
    }

    /// `E[min(S(horizon) / S(0), cap)]`.
    pub(super) fn capped_mean(&self, cap: f64) -> f64 {
        if cap == 0.0 {
            return 0.0;
        }
        let k = cap.ln() - self.growth;
        let share = match &self.form {
            Form::Mixture(parts) => parts.iter().map(|part| part.weight * part.capped(k)).sum(),
            Form::Fourier(transform) => transform.capped(k),
        };
        (cap * share).clamp(0.0, cap.min(self.growth.exp()))
    }
}

/// The mean density in each of `cells` cells, of any law.
pub fn cell_means(low: f64, high: f64, cells: usize, cdf: &dyn Fn(f64) -> f64) -> Vec<(f64, f64)> {
    let width = (high - low) / cells as f64;
    let below: Vec<f64> = (0..=cells).map(|edge| cdf(low + width * edge as f64)).collect();
    let point =
        |cell: usize| (low + width * (cell as f64 + 0.5), (below[cell + 1] - below[cell]).max(0.0) / width);
    (0..cells).map(point).collect()
}
