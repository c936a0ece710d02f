//! A mixture sampled by composition, and the mistake of averaging its components.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use super::comparison::{self, Truth};
use super::notation;
use crate::labs::prelude::*;
use crate::random::samplers::composition::{MOST_COMPONENTS, Mixture};

pub const LAB: Entry = Entry::of::<Composition>(&SPEC);

struct Composition {
    mixture: Mixture,
    method: Mixing,
    log_axis: bool,
    empty: Histogram,
    second_reading: Option<Notice>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Trial {
    /// The uniform and the component that it chose; none when averaging.
    pick: Option<(f64, usize)>,
    /// When averaging, one from each component.
    draws: [f64; MOST_COMPONENTS],
    value: f64,
}

tally! {
    struct Tally {
        values: Moments,
        all: Histogram,
        by_component: Vec<Histogram>,
    }
}

impl Lab for Composition {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let mixture = Mixture::read(&settings.components).map_err(param::components.blame())?;
        let mut range = (f64::INFINITY, f64::NEG_INFINITY);
        for &(weight, law) in mixture.components().iter().filter(|(weight, _)| *weight > 0.001) {
            // A one-sided law has the longer tail, so more of it is left out.
            let left_out = if law.support().0 == 0.0 { 0.01 } else { 0.001 };
            let (low, high) = law.visible_range((left_out / weight).min(0.05));
            range = (range.0.min(low), range.1.max(high));
        }

        let empty = comparison::bins(range, 60);
        let second_reading = notation::second_reading(param::components, &settings.components);
        Ok(Self { mixture, method: settings.method, log_axis: settings.log, empty, second_reading })
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost(16.0)
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let mut by_component = vec![self.empty.clone(); self.mixture.components().len()];
        let (mut values, mut draws) = (Vec::with_capacity(chunk.count), [0.0; MOST_COMPONENTS]);
        for _ in 0..chunk.count {
            let (pick, value) = match self.method {
                Mixing::Pick => {
                    let (u, picked, value) = self.mixture.sample(&mut chunk.stream);
                    by_component[picked].add(as_binned(value));
                    (Some((u, picked)), value)
                }
                Mixing::Average => (None, self.mixture.average(&mut chunk.stream, &mut draws)),
            };
            values.push(value);
            chunk.trials.offer(|| Trial { pick, draws, value });
        }
        let moments = Moments::of(&values);
        values.iter_mut().for_each(|value| *value = as_binned(*value));
        Tally { values: moments, all: self.empty.with(&values), by_component }
    }

    fn row(&self, trial: &Trial) -> Row {
        let (u, component) = trial.pick.map_or((f64::NAN, f64::NAN), |(u, picked)| (u, picked as f64 + 1.0));
        Row::of([("U", u), ("component", component), ("X", trial.value)])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let mixture = &self.mixture;
        let mut report = Report::new(Layout::MainAndSide);
        report.figure(self.mixture_figure(tally, kept));
        report.figure(self.pick_figure(kept));
        report.figure(self.draw_figure(kept.trials.latest()));

        let truth = |variance, fourth| Truth::known(mixture.mean(), variance, fourth, mixture.tail_index());
        let (own_variance, fourth) = match self.method {
            Mixing::Pick => (mixture.variance(), mixture.fourth_moment()),
            Mixing::Average => (mixture.variance_of_average(), None),
        };
        report.readout(truth(own_variance, None).mean_readout(&tally.values));
        let variance = truth(mixture.variance(), fourth).variance_readout(&tally.values);
        report.readout(variance.biased(self.is_averaging()));
        if self.is_averaging() {
            self.add_mistake(&mut report);
        } else {
            for (k, (&(weight, _), drawn)) in mixture.components().iter().zip(&tally.by_component).enumerate()
            {
                let (id, label) = (format!("share_{}", k + 1), format!("From component {}", k + 1));
                let share =
                    Readout::estimate(&id, &label, Estimate::proportion(drawn.total(), tally.all.total()));
                let share = share.percent().exact(weight).role(Role::series(k));
                report.readout(if k == 0 { share } else { share.minor() });
            }
        }
        report.readout(comparison::fit(&tally.all, &|x| mixture.cdf(x)));

        report.notices.extend(self.second_reading.clone());
        if let Some(trial) = kept.trials.latest() {
            let value = format::number(trial.value, 4);
            if let Some((u, picked)) = trial.pick {
                report.step("uniform", format::fixed(u, 3));
                report.step("pick", format!("{}: {}", picked + 1, mixture.components()[picked].1));
                report.outcome("draw", value, Role::series(picked));
            } else {
                report.step("draw-all", notation::listed(&trial.draws[..mixture.components().len()], 3));
                report.outcome("average", value, Role::Third);
            }
        }
        Ok(report)
    }
}

impl Composition {
    fn is_averaging(&self) -> bool {
        self.method == Mixing::Average
    }

    fn add_mistake(&self, report: &mut Report) {
        if self.mixture.components().iter().any(|&(weight, _)| weight == 1.0) {
            return;
        }
        let mut text =
            "A mixture averages densities, not draws. These averages follow another law.".to_owned();
        if let Some((wrong, right)) = self.mixture.variance_of_average().zip(self.mixture.variance()) {
            text += &format!(
                " Their mean is right, but their variance is {}, not {}.",
                format::number(wrong, 4),
                format::number(right, 4)
            );
        }
        report.notice(
            Notice::warning("averaging", text).offer("Pick one instead", [param::method.to(Mixing::Pick)]),
        );
    }
}

/// A beta with a small b often rounds up to 1, but still belongs to the bin that ends there.
fn as_binned(value: f64) -> f64 {
    const BELOW_ONE: f64 = 1.0 - 1e-13;
    if (BELOW_ONE..=1.0).contains(&value) { BELOW_ONE } else { value }
}
