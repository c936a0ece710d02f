//! Early exercise by regression. A trial is a fresh path that follows the fitted rule or, when the backward pass
//! itself is on show, one of its dates.

mod backward;
mod figures;
mod fresh;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use crate::finance::black_scholes;
use crate::finance::early_exercise::lattice::Bermudan;
use crate::finance::early_exercise::longstaff_schwartz::paths::{self, BackwardPaths, BridgedPaths};
use crate::finance::early_exercise::longstaff_schwartz::{LongstaffSchwartz, Rule};
use crate::labs::prelude::*;

pub const LAB: Entry = Entry::of::<LongstaffSchwartzLab>(&SPEC);

/// Paths times dates: a few seconds for the fit, which one core does alone, and a minute or two for the trials.
const MOST_FITTED_PRICES: f64 = 1e8;
const MOST_FRESH_PRICES: f64 = 1e10;

struct LongstaffSchwartzLab {
    method: LongstaffSchwartz,
    vol: f64,
    paths: usize,
    /// The fitting paths, when they are typed and not simulated.
    table: Option<paths::PriceTable>,
    view: View,
    shown_date: usize,
    seed: u64,
    trials: u64,
    fitted: Option<Fitted>,
    theory: OnceCell<Theory>,
    american: OnceCell<Option<f64>>,
}

#[derive(Serialize, Deserialize)]
struct Fitted {
    rule: Rule,
    sample: paths::PriceTable,
    /// For the backward view: the in-sample value after each date, from the last date down.
    values: Vec<Moments>,
}

struct Theory {
    lattice: Bermudan,
    european: f64,
    /// The rule's own boundary on each date from the first.
    boundary: Vec<Option<f64>>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
enum Trial {
    /// A date of the backward pass, as the number of dates done before it.
    Date(usize),
    /// A fresh path: its date of exercise, 0 for never, and what it pays, discounted.
    Path { date: f64, by_rule: f64, at_maturity: f64, with_hindsight: f64 },
}

tally! {
    struct Tally {
        dates_done: u64,
        fresh: Option<fresh::Tally>,
    }
}

impl Lab for LongstaffSchwartzLab {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = fresh::Path;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let Settings { basis, degree, vol, seed, trials, .. } = *settings;
        let table = match settings.source {
            FittingPaths::Simulated => None,
            FittingPaths::Table => Some(read_table(&settings.table)?),
        };
        let (paths, dates, view) = match &table {
            Some(table) => (table.count(), table.0.len(), View::Backward),
            None => (settings.paths as usize, settings.steps, settings.view),
        };
        within_limit(param::paths, "fitting paths", paths as f64, dates, MOST_FITTED_PRICES)?;
        if view != View::Backward {
            within_limit(param::trials, "fresh paths", settings.trials as f64, dates, MOST_FRESH_PRICES)?;
        }
        Ok(Self {
            method: LongstaffSchwartz { option: market::contract!(settings), dates, basis, degree },
            vol,
            paths,
            table,
            view,
            shown_date: ((settings.shown * dates as f64).round() as usize).min(dates - 1).max(1),
            seed,
            trials,
            fitted: None,
            theory: OnceCell::new(),
            american: OnceCell::new(),
        })
    }

    fn chunk_trials(&self) -> u64 {
        blocks_for_cost(self.method.dates as f64)
    }

    fn trial_limit(&self) -> Option<u64> {
        (self.view == View::Backward).then_some(self.method.dates as u64)
    }

    fn fit(&self, progress: &mut dyn FnMut(f64)) -> Packed {
        let mut values = Vec::new();
        let mut after_date = |date: usize, cash: &[f64]| {
            if self.view == View::Backward {
                values.push(Moments::of(cash));
            }
            progress(1.0 - (date - 1) as f64 / self.method.dates as f64);
        };
        let (rule, sample) = match self.table.clone() {
            Some(mut table) => (self.method.fit(&mut table, &mut after_date), table),
            None => {
                let mut paths =
                    BridgedPaths::new(self.method, self.vol, self.paths, &mut Stream::aside(self.seed, 0));
                (self.method.fit(&mut paths, &mut after_date), paths.sample)
            }
        };
        Packed::new(&Fitted { rule, sample, values })
    }

    fn adopt(&mut self, fitted: &Packed) {
        self.fitted = Some(fitted.unpack());
    }

    fn details_shown(&self) -> usize {
        fresh::paths_shown(self.method.dates)
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        match self.view {
            View::Fresh | View::Compare => {
                Tally { dates_done: 0, fresh: Some(self.follow_fresh_paths(chunk)) }
            }
            View::Backward => {
                chunk.trials.offer_each(chunk.count, |i| Trial::Date(chunk.first as usize + i));
                Tally { dates_done: chunk.count as u64, fresh: None }
            }
        }
    }

    fn row(&self, trial: &Trial) -> Row {
        match *trial {
            Trial::Date(done) => self.date_row(done),
            Trial::Path { date, by_rule, at_maturity, with_hindsight } => Row::of([
                ("exercise date", if date > 0.0 { date } else { f64::NAN }),
                ("discounted payoff", by_rule),
                ("if held to maturity", at_maturity),
                ("with hindsight", with_hindsight),
            ]),
        }
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let mut report = match &tally.fresh {
            Some(fresh) => self.fresh_report(fresh, kept),
            None => self.backward_report(tally.dates_done as usize),
        };
        self.add_thin_data_notice(&mut report);
        Ok(report)
    }
}

impl LongstaffSchwartzLab {
    fn fitted(&self) -> &Fitted {
        self.fitted.as_ref().expect("the engine fits before it simulates")
    }

    fn theory(&self) -> &Theory {
        self.theory.get_or_init(|| {
            let LongstaffSchwartz { option, dates, .. } = self.method;
            Theory {
                lattice: Bermudan::new(&option, self.vol, dates),
                european: black_scholes::price(&option, self.vol),
                boundary: (1..=dates).map(|date| self.method.boundary(&self.fitted().rule, date)).collect(),
            }
        })
    }

    fn add_thin_data_notice(&self, report: &mut Report) {
        let curves = || (1..self.method.dates).map(|date| self.fitted().rule.on(date).continuation.as_ref());
        let empty = curves().filter(Option::is_none).count();
        let lowered = curves().flatten().filter(|curve| curve.degree() < self.method.degree).count();
        let dates = |count: usize| if count == 1 { "1 date".into() } else { format!("{count} dates") };
        let mut text = String::new();
        if empty > 0 {
            text += &format!(
                "On {} no fitting path is in the money: there is no regression, and no exercise. ",
                dates(empty)
            );
        }
        if lowered > 0 {
            text += &format!(
                "On {} too few different prices are in the money, so the degree is lower.",
                dates(lowered)
            );
        }
        if !text.is_empty() {
            report.notice(Notice::info("few-in-the-money", text.trim_end()));
        }
    }
}

fn read_table(rows: &[Vec<f64>]) -> Result<paths::PriceTable, Refusal> {
    for (row, prices) in rows.iter().enumerate() {
        if let Some(column) = prices.iter().position(|price| !(1e-9..=1e12).contains(price)) {
            let place = format!("Row {}, column {}", row + 1, column + 1);
            return Err(param::table.refuse(format!("{place}: a price must be positive, from 10⁻⁹ to 10¹².")));
        }
    }
    Ok(paths::PriceTable((0..rows[0].len()).map(|date| rows.iter().map(|row| row[date]).collect()).collect()))
}

fn within_limit(
    field: ParamId<u64>,
    name: &str,
    paths: f64,
    dates: usize,
    limit: f64,
) -> Result<(), Refusal> {
    let most = (limit / dates as f64).floor();
    if paths <= most {
        return Ok(());
    }
    let [asked, limit, allowed] = [paths, limit, most].map(|count| format::fixed(count, 0));
    let message = format!(
        "{asked} {name} of {dates} dates would take too long. The limit is {limit} prices, which is {allowed} paths."
    );
    Err(field.refuse(message).offer(&format!("Use {allowed}"), [field.to(most as u64)]))
}
