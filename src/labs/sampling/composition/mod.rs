//! A mixture sampled by composition, and the mistake of averaging its components.

mod figures;
#[cfg(test)]
mod tests;

use super::pieces;
use crate::labs::prelude::*;
use crate::random::samplers::composition::{MOST_COMPONENTS, Mixture};

pub const LAB: Entry = Entry::of::<Composition>();

const TWO_HUMPS: &str = "0.4 normal(-2, 0.7)\n0.6 normal(2, 1)";

struct Composition {
    mixture: Mixture,
    averaging: bool,
    log_axis: bool,
    empty: Histogram,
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
        latest: Latest<Trial>,
    }
}

impl Lab for Composition {
    const SPEC: Spec = Spec {
        id: "composition",
        title: "Composition",
        blurb: "Pick a component by its weight, then draw from it alone.",
        trial_name: "draws",
        trials: 100_000,
        params: &[&[
            Param::text(
                "components",
                "Weights and components",
                "0.7 exponential(2)\n0.3 exponential(0.5)",
                3,
            )
            .help(pieces::LAW_HELP),
            Param::choice("method", "Method", &[("pick", "Pick one"), ("average", "Average them")]),
            Param::switch("log", "Log scale", false).help("Shows the tails").display_only(),
        ]],
        presets: &[
            Preset::new("hyperexponential", "Hyperexponential", &[]),
            Preset::new("normal-mixture", "Normal mixture", &[("components", TWO_HUMPS)]),
            Preset::new(
                "averaging",
                "The averaging mistake",
                &[("components", TWO_HUMPS), ("method", "average")],
            ),
            Preset::new(
                "crisis",
                "Calm and crisis",
                &[("components", "0.9 normal(0, 1)\n0.1 normal(-1, 3)"), ("log", "1")],
            ),
        ],
    };

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let mixture = Mixture::read(settings.text("components")).map_err(Refusal::of("components"))?;
        let mut range = (f64::INFINITY, f64::NEG_INFINITY);
        for &(weight, law) in mixture.components().iter().filter(|(weight, _)| *weight > 0.001) {
            // A one-sided law has the longer tail, so more of it is left out.
            let left_out = if law.support().0 == 0.0 { 0.01 } else { 0.001 };
            let (low, high) = law.visible_range((left_out / weight).min(0.05));
            range = (range.0.min(low), range.1.max(high));
        }
        let averaging = settings.choice("method") == "average";
        Ok(Self { mixture, averaging, log_axis: settings.switch("log"), empty: pieces::bins(range, 60) })
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost(16.0)
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let mut tally = Tally {
            values: Moments::default(),
            all: self.empty.clone(),
            by_component: vec![self.empty.clone(); self.mixture.components().len()],
            latest: Latest::default(),
        };
        let (mut values, mut draws) = (Vec::with_capacity(chunk.count), [0.0; MOST_COMPONENTS]);
        for _ in 0..chunk.count {
            let (pick, value) = if self.averaging {
                (None, self.mixture.average(&mut chunk.stream, &mut draws))
            } else {
                let (u, picked, value) = self.mixture.sample(&mut chunk.stream);
                tally.by_component[picked].add(value);
                (Some((u, picked)), value)
            };
            values.push(value);
            tally.latest.set(Trial { pick, draws, value });
            if chunk.recording() {
                let (u, component) =
                    pick.map_or((f64::NAN, f64::NAN), |(u, picked)| (u, picked as f64 + 1.0));
                chunk.record(&[("U", u), ("component", component), ("X", value)]);
            }
        }
        tally.values.extend(&values);
        tally.all.extend(&values);
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let mixture = &self.mixture;
        let mut report = Report::new(Layout::MainAndSide);
        report.figure(self.mixture_figure(tally));
        report.figure(self.pick_figure(tally));
        report.figure(self.draw_figure(tally.latest.get()));

        report.readout(pieces::moment(1, &tally.values, mixture.mean(), mixture.tail_index()));
        report.readout(
            pieces::moment(2, &tally.values, mixture.variance(), mixture.tail_index()).biased(self.averaging),
        );
        if self.averaging {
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
        report.readout(pieces::fit(&tally.all, &|x| mixture.cdf(x)));

        if let Some(trial) = tally.latest.get() {
            let value = format::number(trial.value, 4);
            if let Some((u, picked)) = trial.pick {
                report.step("uniform", format::fixed(u, 3));
                report.step("pick", format!("{}: {}", picked + 1, mixture.components()[picked].1));
                report.outcome("draw", value, Role::series(picked));
            } else {
                report.step("draw-all", pieces::listed(&trial.draws[..mixture.components().len()], 3));
                report.outcome("average", value, Role::Third);
            }
        }
        Ok(report)
    }
}

impl Composition {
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
            Notice::warning("averaging", text).offer("Pick one instead", vec![("method", "pick".into())]),
        );
    }
}
