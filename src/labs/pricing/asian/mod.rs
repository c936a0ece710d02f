//! An option on the average price, arithmetic and geometric from the same paths.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use super::pricer::{Batched, Contribution, Priced, Pricer, ValuedBlock};
use crate::finance::estimator::ControlVariate;
use crate::finance::exact_european::{self, law::ReturnLaw};
use crate::finance::exact_path::{self, AverageLaw};
use crate::finance::payoff::Average;
use crate::labs::prelude::*;
use crate::process::model::Model;
use crate::process::path::{PathBlock, even_times};

pub const LAB: Entry = Entry::of::<AsianLab>(&SPEC);

const AVERAGES: [Average; 2] = [Average::Arithmetic, Average::Geometric];
const BINS: usize = 48;

/// The table's schedules all lie on one path of `TABLE_STEPS` steps.
const TABLE_DATES: [usize; 6] = [1, 3, 5, 10, 20, 40];
const TABLE_STEPS: usize = 120;

struct AsianLab {
    pricer: Pricer,
    average: Average,
    /// The price is for an average over every `stride`-th step of the path.
    stride: usize,
    view: View,
    theory: OnceCell<Theory>,
}

/// Pairs are in the order of `AVERAGES`. Only GBM has exact values for them.
struct Theory {
    prices: Option<[f64; 2]>,
    table: Option<Vec<[f64; 2]>>,
    european: f64,
    final_density: Vec<Point>,
    average_density: Vec<Point>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Trial {
    final_price: f64,
    averages: [f64; 2],
    contribution: Contribution,
}

tally! {
    struct Tally(lab: &AsianLab, first: u64) {
        priced: Priced = Priced::empty(&lab.pricer, first),
        /// The payoffs on the other average and on the final price, and arithmetic less geometric.
        beside: [Batched; 3] = [(); 3].map(|()| lab.pricer.batched()),
        table: Vec<[Batched; 2]> = vec![[(); 2].map(|()| lab.pricer.batched()); lab.table_rows()],
        finals: Histogram = Histogram::over(lab.pricer.window(&[lab.pricer.option.strike]), BINS),
        averages: Histogram = Histogram::over(lab.pricer.window(&[lab.pricer.option.strike]), BINS),
    }
}

impl Lab for AsianLab {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    /// The prices on the dates, from time 0.
    type Detail = Vec<f64>;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (option, view) = (market::contract!(settings), settings.view);
        let (dates, steps) = match view {
            View::Paths => (settings.steps, settings.steps),
            View::Dates => (TABLE_DATES[TABLE_DATES.len() - 1], TABLE_STEPS),
        };
        let times = even_times(option.maturity, steps);
        let model = settings.models.on_dates(settings.model, settings.vol, &times, settings.substeps)?;
        let (average, stride) = (settings.average, steps / dates);
        let payoff = |paths: &PathBlock| option.payoffs(&average.of_every(stride, paths));
        let control = || control(option, &model, average, (dates, stride));
        let pricer = Pricer::new(
            (settings.method, settings.seed, settings.trials),
            (option, model),
            times,
            &payoff,
            &control,
        )?;
        Ok(Self { pricer, average, stride, view, theory: OnceCell::new() })
    }

    fn chunk_trials(&self) -> u64 {
        self.pricer.chunk_trials()
    }

    fn lines_shown(&self) -> usize {
        self.pricer.paths_shown()
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (mut tally, mut pricing) =
            (Tally::empty(self, chunk.first), self.pricer.start(&mut chunk.stream));
        for count in chunk.blocks() {
            let paths = pricing.draw();
            let (finals, averages) =
                (paths.final_prices(), AVERAGES.map(|average| average.of_every(self.stride, paths)));
            let block = pricing.value(self.pricer.option.payoffs(&averages[self.average as usize]), count);
            self.add(&mut tally, &block, &finals, &averages);
            chunk.trials.offer_each(count, |i| Trial {
                final_price: finals[i],
                averages: [averages[0][i], averages[1][i]],
                contribution: block.contribution(i),
            });
            chunk
                .details
                .offer_each(count, |i| block.paths.path(i).into_iter().step_by(self.stride).collect());
            chunk.lines.offer_each(count, |i| charts::path(self.pricer.times(), &block.paths.path(i)));
        }
        tally
    }

    fn row(&self, &Trial { final_price, averages, contribution }: &Trial) -> Row {
        Row::of([("S", final_price), ("arithmetic", averages[0]), ("geometric", averages[1])])
            .and(contribution.cells())
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let (pricer, theory) = (&self.pricer, self.theory.get_or_init(|| self.work_out_theory()));
        let exact = theory.prices.map(|prices| prices[self.average as usize]);
        let (layout, figures) = match self.view {
            View::Paths => {
                let convergence = pricer.convergence_figure(&tally.priced, exact);
                (
                    Layout::MainAndSide,
                    vec![self.path_figure(kept), self.spread_figure(tally, kept, theory), convergence],
                )
            }
            View::Dates => {
                (Layout::Stack, vec![self.dates_figure(tally, theory), self.dates_table(tally, theory)])
            }
        };
        let mut report = Report { figures, ..Report::new(layout) };
        let label = ["Arithmetic price", "Geometric price"];
        let (chosen, discount) = (self.average as usize, pricer.option.discount());
        pricer.add_price(&mut report, &tally.priced, label[chosen], exact, pricer.option.kind == Kind::Call);
        report.notices.extend(pricer.step_notice(&tally.priced));
        let gap = theory
            .prices
            .map(|[arithmetic, geometric]| if self.dates() == 1 { 0.0 } else { arithmetic - geometric });
        let beside = [
            ("other_price", label[1 - chosen], theory.prices.map(|prices| prices[1 - chosen])),
            ("european_price", "European price", Some(theory.european)),
            ("gap", "Arithmetic − geometric", gap),
        ];
        for ((id, label, exact), mean) in beside.into_iter().zip(&tally.beside) {
            report.readout(pricer.beside(id, label, mean.estimate(discount)).exact(exact));
        }
        if let Some((trial, prices)) = kept.latest() {
            let mean = self.average.running(&prices[1..])[self.dates() - 1];
            report.step("walk", format!("ends at {}", format::number(prices[self.dates()], 4)));
            report.step(["arithmetic", "geometric"][chosen], format::number(mean, 4));
            pricer.narrate(&mut report, &tally.priced, &trial.contribution);
        }
        Ok(report)
    }
}

/// The geometric option where its closed form holds, and otherwise the arithmetic average itself.
fn control(
    option: Contract,
    model: &Model,
    average: Average,
    (dates, stride): (usize, usize),
) -> ControlVariate {
    match *model {
        Model::Gbm { vol } if average == Average::Arithmetic => ControlVariate::new(
            move |paths: &PathBlock| option.payoffs(&Average::Geometric.of_every(stride, paths)),
            exact_path::asian(&option, vol, dates, Average::Geometric) / option.discount(),
        ),
        Model::Gbm { .. } | Model::Merton { .. } | Model::Heston(_) | Model::VarianceGamma(_) => {
            ControlVariate::new(
                move |paths: &PathBlock| Average::Arithmetic.of_every(stride, paths),
                exact_path::expected_average(&option, dates),
            )
        }
    }
}

impl AsianLab {
    fn table_rows(&self) -> usize {
        if self.view == View::Dates { TABLE_DATES.len() } else { 0 }
    }

    fn dates(&self) -> usize {
        self.pricer.steps() / self.stride
    }

    fn add(&self, tally: &mut Tally, block: &ValuedBlock, finals: &Lanes, averages: &[Lanes; 2]) {
        let (option, chosen) = (self.pricer.option, self.average as usize);
        let paid = averages.each_ref().map(|averages| option.payoffs(averages));
        tally.priced.add(block);
        tally.beside[0].add(block, &paid[1 - chosen]);
        tally.beside[1].add(block, &option.payoffs(finals));
        tally.beside[2]
            .add(block, &lanes::combine(&paid[0], &paid[1], |arithmetic, geometric| arithmetic - geometric));
        for (row, dates) in tally.table.iter_mut().zip(TABLE_DATES) {
            for (cell, average) in row.iter_mut().zip(AVERAGES) {
                cell.add(block, &option.payoffs(&average.of_every(TABLE_STEPS / dates, block.paths)));
            }
        }
        tally.finals.extend(&finals[..block.count]);
        tally.averages.extend(&averages[chosen][..block.count]);
    }

    fn work_out_theory(&self) -> Theory {
        let Pricer { option, model, .. } = &self.pricer;
        let (low, high) = self.pricer.window(&[option.strike]);
        let vol = self.pricer.vol();
        let laws = vol.map(|vol| AVERAGES.map(|average| AverageLaw::new(option, vol, self.dates(), average)));
        let row = |vol, dates| AVERAGES.map(|average| exact_path::asian(option, vol, dates, average));
        let law = ReturnLaw::new(model, option.carry(), option.maturity);
        let final_density = law.price_density(option.spot, low, high, 2 * BINS);
        let average_density = laws.as_ref().filter(|_| self.view == View::Paths).map_or(Vec::new(), |laws| {
            final_density.iter().map(|&(x, _)| (x, laws[self.average as usize].density(x))).collect()
        });
        Theory {
            prices: laws.map(|laws| laws.map(|law| law.price(option))),
            table: vol
                .filter(|_| self.view == View::Dates)
                .map(|vol| TABLE_DATES.map(|dates| row(vol, dates)).into()),
            european: exact_european::price(option, model),
            final_density,
            average_density,
        }
    }
}
