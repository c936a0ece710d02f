//! An option on the average price, arithmetic and geometric from the same paths.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use std::cell::{Cell as Slot, OnceCell};

use super::pieces::{Batched, Priced, Pricer};
use crate::finance::contract::{Contract, Kind};
use crate::finance::estimator::Control;
use crate::finance::exact_european::{self, law::ReturnLaw};
use crate::finance::exact_path::{self, AverageLaw};
use crate::finance::payoff::Average;
use crate::labs::{models, prelude::*};
use crate::math::lanes::LANES;
use crate::process::model::Model;
use crate::process::path::{PathBlock, even_times};

pub const LAB: Entry = Entry::of::<AsianLab>();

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
    with_table: bool,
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

tally! {
    struct Tally {
        priced: Priced,
        /// The payoffs on the other average and on the final price, and arithmetic less geometric.
        beside: [Batched; 3],
        table: Vec<[Batched; 2]>,
        finals: Histogram,
        averages: Histogram,
        shown: First<Vec<Point>>,
        /// The prices on the dates, from time 0.
        latest: Latest<Vec<f64>>,
    }
}

impl Lab for AsianLab {
    const SPEC: Spec = spec::SPEC;

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (option, with_table) = (market::contract(settings), settings.view() == "dates");
        let dates = if with_table { TABLE_DATES[TABLE_DATES.len() - 1] } else { settings.count("steps") };
        let steps = if with_table { TABLE_STEPS } else { dates };
        let model = models::read(settings, option.maturity / steps as f64)?;
        let (average, stride) =
            (AVERAGES[usize::from(settings.choice("average") == "geometric")], steps / dates);
        let payoff = |paths: &PathBlock| average.of_every(stride, paths).map(|mean| option.payoff(mean));
        let control = || control(option, &model, average, (dates, stride));
        let pricer =
            Pricer::new(settings, (option, model), even_times(option.maturity, steps), &payoff, &control)?;
        Ok(Self { pricer, average, stride, with_table, theory: OnceCell::new() })
    }

    fn chunk_trials(&self) -> u64 {
        self.pricer.chunk_trials()
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let (pricer, option, chosen) = (&self.pricer, self.pricer.option, self.average as usize);
        let (low, high) = pricer.window(&[option.strike]);
        let [mut finals, mut averages] = [(); 2].map(|()| Histogram::new(low, high, BINS));
        let mut beside = [(); 3].map(|()| pricer.batched());
        let rows = if self.with_table { TABLE_DATES.len() } else { 0 };
        let mut table = vec![[pricer.batched(), pricer.batched()]; rows];
        let (mut shown, mut latest) = (pricer.shown(chunk), Latest::default());

        // The averages are most of the work, so the payoff leaves them here for the other tallies.
        let kept = Slot::new([[0.0; LANES]; 2]);
        let payoff = |paths: &PathBlock| {
            kept.set(AVERAGES.map(|average| average.of_every(self.stride, paths)));
            kept.get()[chosen].map(|mean| option.payoff(mean))
        };
        let priced = pricer.simulate(chunk, &payoff, &mut |chunk, block| {
            let (means, last) = (kept.get(), block.paths.final_prices());
            let pay = |prices: [f64; LANES]| prices.map(|price| option.payoff(price));
            let paid = means.map(pay);
            beside[0].add(block, &paid[1 - chosen]);
            beside[1].add(block, &pay(last));
            beside[2].add(block, &std::array::from_fn(|lane| paid[0][lane] - paid[1][lane]));
            for (row, dates) in table.iter_mut().zip(TABLE_DATES) {
                for (cell, average) in row.iter_mut().zip(AVERAGES) {
                    cell.add(block, &pay(average.of_every(TABLE_STEPS / dates, block.paths)));
                }
            }
            finals.extend(&last[..block.count]);
            averages.extend(&means[chosen][..block.count]);
            if shown.has_room() || chunk.recording() {
                for lane in 0..block.count {
                    shown.offer(|| charts::path(pricer.times(), &block.paths.path(lane)));
                    let own =
                        [("S", last[lane]), ("arithmetic", means[0][lane]), ("geometric", means[1][lane])];
                    pricer.record(chunk, block, lane, &own);
                }
            }
            if block.is_last {
                latest.set(block.paths.path(block.count - 1).into_iter().step_by(self.stride).collect());
            }
        });
        Tally { priced, beside, table, finals, averages, shown, latest }
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let (pricer, theory) = (&self.pricer, self.theory.get_or_init(|| self.work_out_theory()));
        let exact = theory.prices.map(|prices| prices[self.average as usize]);
        let mut report = Report::new(if self.with_table { Layout::Stack } else { Layout::MainAndSide });
        report.figures = if self.with_table {
            vec![self.dates_figure(tally, theory), self.dates_table(tally, theory)]
        } else {
            let convergence = pricer.convergence_figure(&tally.priced, exact);
            vec![self.path_figure(tally), self.spread_figure(tally, theory), convergence]
        };
        let label = ["Arithmetic price", "Geometric price"];
        let (chosen, discount) = (self.average as usize, pricer.option.discount());
        pricer.add_price(&mut report, &tally.priced, label[chosen], exact, pricer.option.kind == Kind::Call);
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
        if let Some(prices) = tally.latest.get() {
            let mean = self.average.running(&prices[1..])[self.dates() - 1];
            report.step("walk", format!("ends at {}", format::number(prices[self.dates()], 4)));
            report.step(["arithmetic", "geometric"][chosen], format::number(mean, 4));
            pricer.narrate(&mut report, &tally.priced);
        }
        Ok(report)
    }
}

/// The geometric option where its closed form holds, and otherwise the arithmetic average itself.
fn control(option: Contract, model: &Model, average: Average, (dates, stride): (usize, usize)) -> Control {
    match *model {
        Model::Gbm { vol } if average == Average::Arithmetic => Control::new(
            move |paths: &PathBlock| {
                Average::Geometric.of_every(stride, paths).map(|mean| option.payoff(mean))
            },
            exact_path::asian(&option, vol, dates, Average::Geometric) / option.discount(),
        ),
        _ => Control::new(
            move |paths: &PathBlock| Average::Arithmetic.of_every(stride, paths),
            exact_path::expected_average(&option, dates),
        ),
    }
}

impl AsianLab {
    fn dates(&self) -> usize {
        self.pricer.steps() / self.stride
    }

    fn work_out_theory(&self) -> Theory {
        let Pricer { option, model, .. } = &self.pricer;
        let (low, high) = self.pricer.window(&[option.strike]);
        let vol = self.pricer.vol();
        let laws = vol.map(|vol| AVERAGES.map(|average| AverageLaw::new(option, vol, self.dates(), average)));
        let row = |vol, dates| AVERAGES.map(|average| exact_path::asian(option, vol, dates, average));
        let law = ReturnLaw::new(model, option.carry(), option.maturity);
        let final_density = law.price_density(option.spot, low, high, 2 * BINS);
        let average_density = laws.as_ref().filter(|_| !self.with_table).map_or(Vec::new(), |laws| {
            final_density.iter().map(|&(x, _)| (x, laws[self.average as usize].density(x))).collect()
        });
        Theory {
            prices: laws.map(|laws| laws.map(|law| law.price(option))),
            table: vol.filter(|_| self.with_table).map(|vol| TABLE_DATES.map(|dates| row(vol, dates)).into()),
            european: exact_european::price(option, model),
            final_density,
            average_density,
        }
    }
}
