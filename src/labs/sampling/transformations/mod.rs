//! X = g(Y₁, …, Yₙ): a new law from a typed function of known ones.

mod figures;
mod spec;
mod tails;
#[cfg(test)]
mod tests;

use self::spec::*;
use super::comparison::{self, Truth};
use super::notation;
use crate::labs::prelude::*;
use crate::random::samplers::copula::Copula;
use crate::random::samplers::known;
use crate::random::samplers::law::{self, Law};

pub const LAB: Entry = Entry::of::<Transformations>(&SPEC);

const NAMES: [&str; 8] = ["Y1", "Y2", "Y3", "Y4", "Y5", "Y6", "Y7", "Y8"];
const BINS: usize = 48;
/// Beyond this the fourth powers in a tally would overflow.
const LARGEST: f64 = 1e60;

struct Transformations {
    inputs: Copula,
    g: Formula,
    /// The law of X, where theory knows it.
    exact: Option<Law>,
    truth: OnceCell<Truth>,
    empty: Histogram,
    second_reading: Option<Notice>,
    top: f64,
    /// The bins at which the middle and the highest third of X begin.
    thirds: [usize; 2],
}

#[derive(Clone, Serialize, Deserialize)]
struct Trial {
    inputs: Vec<f64>,
    value: f64,
}

tally! {
    struct Tally {
        values: Moments,
        histogram: Histogram,
        /// The first trial at which g is undefined or too large.
        fault: First<Trial>,
    }
}

impl Lab for Transformations {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (laws, g) = (read_inputs(&settings.inputs).map_err(param::inputs.blame())?, settings.g.clone());
        let n = laws.len();
        if let Some(missing) = (n..NAMES.len()).find(|&k| g.uses(k)) {
            return Err(param::g.refuse(format!(
                "It uses {}, but the inputs end at {}.",
                NAMES[missing],
                NAMES[n - 1]
            )));
        }
        let inputs = Copula::new(laws, settings.rho).ok_or_else(|| {
            let least = format::number(-1.0 / (n as f64 - 1.0), 4);
            param::rho.refuse(format!(
                "{n} inputs cannot all be so opposed to each other. It must be from {least} to 1."
            ))
        })?;
        let exact = known::law(&g, &inputs);
        let (truth, empty) = (OnceCell::new(), Histogram::new(0.0, 1.0, BINS));
        let second_reading = notation::second_reading(param::inputs, &settings.inputs);
        let mut lab = Self { inputs, g, exact, truth, empty, second_reading, top: 1.0, thirds: [0; 2] };
        lab.set_axes()?;
        Ok(lab)
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost(
            self.inputs.laws.len() as f64 * if self.inputs.correlation == 0.0 { 6.0 } else { 60.0 },
        )
    }

    fn trials_shown(&self) -> usize {
        1500
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (columns, values) = self.draw(&mut chunk.stream, chunk.count);
        let trial = |i| Trial::at(&columns, &values, i);
        chunk.trials.offer_each(chunk.count, trial);
        let mut fault = First::new(1, 0);
        if let Some(i) = values.iter().position(|&value| is_faulty(value)) {
            fault.offer(|| trial(i));
        }
        Tally { values: Moments::of(&values), histogram: self.empty.with(&values), fault }
    }

    fn row(&self, trial: &Trial) -> Row {
        Row::default().numbered("Y", &trial.inputs).and([("X", trial.value)])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        if let Some(trial) = tally.fault.items().first() {
            return Err(trial.refusal());
        }
        let mut report = Report::new(Layout::Row);
        report.figure(if self.inputs.laws.len() == 1 {
            self.graph_figure(kept)
        } else {
            self.plane_figure(kept)
        });
        report.figure(self.histogram_figure(tally, kept));

        let truth = self.truth.get_or_init(|| self.work_out_truth());
        if self.exact.is_none() && truth.has_wild_tail() {
            let text = "A few huge draws make up most of the variance. X may have no variance, or no mean, so no error bars are given.";
            report.notice(Notice::warning("heavy-tail", text));
        }
        report.readout(truth.mean_readout(&tally.values));
        report.readout(truth.variance_readout(&tally.values));
        if let Some(law) = self.exact {
            report.readout(comparison::fit(&tally.histogram, &|x| law.cdf(x)));
        }
        report.notices.extend(self.second_reading.clone());
        if let Some(trial) = kept.trials.latest() {
            report.step(
                if self.inputs.correlation == 0.0 { "independent" } else { "dependent" },
                notation::listed(&trial.inputs, 3),
            );
            report.outcome(
                "apply",
                format::number(trial.value, 4),
                figures::THIRDS[self.third(trial.value)].1,
            );
        }
        Ok(report)
    }
}

/// A whole number before a law repeats it.
fn read_inputs(text: &str) -> Result<Vec<Law>, String> {
    let mut laws = Vec::new();
    for (copies, law) in law::entries(text, NAMES.len())? {
        let copies = copies.unwrap_or(1.0);
        if copies < 1.0 || copies.fract() != 0.0 {
            return Err(format!(
                "The number before {law} counts its copies, so it must be whole and at least 1."
            ));
        }
        if laws.len() as f64 + copies > NAMES.len() as f64 {
            return Err(format!("There can be at most {} inputs.", NAMES.len()));
        }
        laws.resize(laws.len() + copies as usize, law);
    }
    Ok(laws)
}

fn is_faulty(value: f64) -> bool {
    value.is_nan() || value.abs() > LARGEST
}

impl Trial {
    fn at(columns: &[Vec<f64>], values: &[f64], k: usize) -> Self {
        Self { inputs: columns.iter().map(|column| column[k]).collect(), value: values[k] }
    }

    fn refusal(&self) -> Refusal {
        let place: Vec<_> = NAMES
            .iter()
            .zip(&self.inputs)
            .map(|(name, &y)| format!("{name} = {}", format::number(y, 4)))
            .collect();
        let fault = if self.value.is_nan() { "undefined" } else { "beyond ±10⁶⁰" };
        param::g.refuse(format!("It is {fault} at {}, which the inputs can give.", place.join(", ")))
    }
}

impl Transformations {
    /// A column of draws for each input, and g of each row.
    fn draw(&self, stream: &mut Stream, count: usize) -> (Vec<Vec<f64>>, Vec<f64>) {
        let n = self.inputs.laws.len();
        let (mut columns, mut spare, mut row) = (vec![vec![0.0; count]; n], vec![0.0; n], vec![0.0; n]);
        for k in 0..count {
            self.inputs.sample(stream, &mut spare, &mut row);
            columns.iter_mut().zip(&row).for_each(|(column, &y)| column[k] = y);
        }
        let slices: [&[f64]; NAMES.len()] =
            std::array::from_fn(|k| columns.get(k).map_or(&[][..], Vec::as_slice));
        let mut values = vec![0.0; count];
        self.g.over(&slices, &mut values);
        (columns, values)
    }

    /// From theory, or else from a pilot run that is the same for every seed.
    fn set_axes(&mut self) -> Result<(), Refusal> {
        const PILOT: usize = 1000;
        let mut pilot = Vec::new();
        if self.exact.is_none() {
            let columns;
            (columns, pilot) = self.draw(&mut Stream::aside(0, 0), PILOT);
            if let Some(k) = pilot.iter().position(|&value| is_faulty(value)) {
                return Err(Trial::at(&columns, &pilot, k).refusal());
            }
            pilot.sort_unstable_by(f64::total_cmp);
        }
        let quantile =
            |u: f64| self.exact.map_or_else(|| pilot[(u * PILOT as f64) as usize], |law| law.quantile(u));
        if let Some(law) = self.exact {
            self.empty = comparison::bins(law.visible_range(0.001), BINS);
            self.top = 1.2 * comparison::tallest_bar(&self.empty, &|x| law.cdf(x));
        } else {
            let ends = (pilot[0], pilot[PILOT - 1]);
            // Like a payoff that is often zero, X may take one value so often that there is no body to frame.
            let has_atom = pilot.windows(PILOT / 20).any(|run| run.first() == run.last());
            let (low, high) = if has_atom { ends } else { law::visible_range(&quantile, ends, 0.002) };
            let margin = 0.03 * (high - low);
            self.empty = comparison::bins((low - margin, high + margin), BINS);
            let mut heights = self.empty.with(&pilot).densities();
            heights.sort_unstable_by(f64::total_cmp);
            let (tallest, next) = (heights[BINS - 1], heights[BINS - 2]);
            // A lone spike runs off the top, so that the rest can be seen.
            self.top = 1.25 * if next > 0.0 { tallest.min(3.0 * next) } else { tallest };
        }
        let bin = |u| ((quantile(u) - self.empty.edge(0)) / self.empty.width()) as usize + 1;
        self.thirds = [bin(1.0 / 3.0).min(BINS), bin(2.0 / 3.0).min(BINS)];
        Ok(())
    }

    fn third(&self, value: f64) -> usize {
        self.thirds.iter().filter(|&&bin| value >= self.empty.edge(bin)).count()
    }
}
