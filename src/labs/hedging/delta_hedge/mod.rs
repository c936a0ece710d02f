//! Sell an option, hedge its delta along simulated paths, and tally what is left.

mod frame;
mod frequency;
mod gamma;
mod one_path;
mod outcomes;
mod overlay;
mod readouts;
mod spec;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use self::frame::Frame;
use self::frequency::{Ladder, Rungs};
use self::gamma::Records;
use self::outcomes::Outcomes;
use crate::finance::hedging::{BlockHedge, Hedge, Ledger};
use crate::labs::models;
use crate::labs::prelude::*;
use crate::math::lanes::{LANES, Lanes};
use crate::process::model::Model;
use crate::process::path::{PathBlock, PathModel, even_times};
use crate::random::block_stream::BlockStream;

pub const LAB: Entry = Entry::of::<DeltaHedge>();

const PRICE: Role = Role::Second;
const OPTION: Role = Role::Guide;
const PORTFOLIO: Role = Role::Sample;
const SHARES: Role = Role::Third;
const GAMMA: Role = Role::Fourth;

const PATHS_SHOWN: usize = 18;

struct DeltaHedge {
    view: &'static str,
    trials: u64,
    model: Model,
    drift: f64,
    /// The volatility of the log return to expiry.
    true_vol: f64,
    paths: Box<dyn PathModel>,
    /// The hedge that the controls set, then those that the overlay compares with it.
    hedges: Vec<Hedge>,
    kernels: Vec<BlockHedge>,
    ladder: Option<Ladder>,
    /// The date that the view of one path narrates.
    date: usize,
    frame: Frame,
    fair_value: OnceCell<f64>,
}

tally! {
    struct Tally {
        /// One for each hedge.
        outcomes: Vec<Outcomes>,
        latest: Latest<Vec<f64>>,
        first_paths: First<Vec<Point>>,
        /// The P&L of the first trials, against what the view explains it by.
        scatter: First<Point>,
        records: Option<Records>,
        rungs: Option<Rungs>,
    }
}

/// One block of paths and the P&L on each, of which the first `count` are trials.
struct Block<'a> {
    paths: &'a PathBlock,
    pnl: Lanes,
    count: usize,
}

impl Block<'_> {
    /// A price that has underflowed is kept just above zero, where its return is still a number.
    fn prices(&self, lane: usize) -> Vec<f64> {
        self.paths.path(lane).into_iter().map(|price| price.max(1e-100)).collect()
    }
}

impl Lab for DeltaHedge {
    const SPEC: Spec = spec::SPEC;

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (option, view) = (market::contract(settings), settings.view());
        let (steps, drift) = (settings.count("steps"), settings.number("drift"));
        let model = models::read(settings, option.maturity / steps as f64)?;
        let true_vol = match model {
            Model::Gbm { vol } => vol,
            _ => model.log_return(drift, option.maturity).1 / option.maturity.sqrt(),
        };

        let mut implied_vols = vec![settings.number("implied_vol")];
        for &vol in settings.list("compare").iter().filter(|_| view == "overlay") {
            if !implied_vols.contains(&vol) {
                implied_vols.push(vol);
            }
        }
        let sold_at = |implied_vol: f64| Hedge {
            hedge_vol: if settings.choice("hedge_at") == "true" { true_vol } else { implied_vol },
            cost: settings.number("cost"),
            ..Hedge::new(option, implied_vol)
        };
        let hedges: Vec<Hedge> = implied_vols.into_iter().map(sold_at).collect();

        let paths = model.paths(option.spot, drift, even_times(option.maturity, steps));
        let kernels: Vec<_> = hedges.iter().map(|&hedge| BlockHedge::new(hedge, paths.times(), 1)).collect();
        let pilot = frame::pilot(&*paths, model.cost_per_step(), &kernels)?;
        let frame = Frame::new(&option, true_vol, &pilot);
        let ladder =
            (view == "frequency").then(|| Ladder::new(hedges[0], &model, drift, true_vol)).transpose()?;
        Ok(Self {
            view,
            trials: settings.trials,
            model,
            drift,
            true_vol,
            paths,
            hedges,
            kernels,
            ladder,
            date: ((settings.number("moment") * steps as f64).round() as usize).min(steps - 1),
            frame,
            fair_value: OnceCell::new(),
        })
    }

    /// The same in every view, so that all of them count the same paths. It allows for the finer paths of
    /// the frequency view, however few the steps.
    fn chunk_trials(&self) -> u64 {
        trials_for_cost(self.steps().max(256) as f64 * self.model.cost_per_step()).max(LANES as u64)
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let mut tally = Tally {
            outcomes: vec![Outcomes::new(&self.frame); self.hedges.len()],
            latest: Latest::default(),
            first_paths: First::new(if self.view == "pnl" { PATHS_SHOWN } else { 0 }, chunk.first),
            scatter: First::new(self.points_shown(), chunk.first),
            records: (self.view == "final").then(Records::default),
            rungs: None,
        };
        let (mut draws, mut paths) = (BlockStream::new(&mut chunk.stream), PathBlock::default());
        let mut done = 0;
        for count in chunk.blocks(LANES) {
            self.paths.fill(&mut draws, &mut paths);
            let block = Block { paths: &paths, pnl: self.kernels[0].pnl(&paths), count };
            tally.outcomes[0].extend(&block.pnl[..count], self.spot());
            for (outcomes, kernel) in tally.outcomes.iter_mut().zip(&self.kernels).skip(1) {
                outcomes.extend(&kernel.pnl(&paths)[..count], self.spot());
            }
            self.keep_for_display(&mut tally, &block);

            done += count;
            if done == chunk.count {
                tally.latest.set(block.prices(count - 1));
            }
            if chunk.recording() {
                for (&price, &pnl) in paths.final_prices().iter().zip(&block.pnl[..count]) {
                    let payoff = self.hedge().option.payoff(price);
                    chunk.record(&[
                        ("final_price", price),
                        ("payoff", payoff),
                        ("portfolio", pnl + payoff),
                        ("pnl", pnl),
                    ]);
                }
            }
        }
        tally.rungs = self.ladder.as_ref().map(|ladder| ladder.simulate(chunk));
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        frame::check_finite(&tally.outcomes[0].moments)?;
        let ledger = tally.latest.get().map(|prices| self.ledger(prices));
        let (ledger, mut report) = (ledger.as_ref(), Report::new(Layout::MainAndSide));
        let histogram = || self.histogram_figure(&tally.outcomes[0], ledger);
        report.figures = Vec::from(match (self.view, self.ladder.as_ref().zip(tally.rungs.as_ref())) {
            (_, Some((ladder, rungs))) => {
                [self.deviation_figure(ladder, rungs), ladder.mean_figure(rungs), histogram()]
            }
            ("overlay", _) => self.overlay_figures(tally),
            ("path", _) => {
                [self.books_figure(ledger), self.price_figure(tally, ledger), self.delta_figure(ledger)]
            }
            ("gamma", _) => self.gamma_figures(tally, ledger),
            ("final", _) => self.final_price_figures(tally, ledger),
            _ => [histogram(), self.price_figure(tally, ledger), self.tracking_figure(ledger)],
        });
        self.add_readouts(&mut report, tally);
        self.add_notices(&mut report, &tally.outcomes[0].moments);
        if let Some(ledger) = ledger {
            self.narrate(&mut report, ledger);
        }
        Ok(report)
    }
}

impl DeltaHedge {
    fn hedge(&self) -> &Hedge {
        &self.hedges[0]
    }

    fn spot(&self) -> f64 {
        self.hedge().option.spot
    }

    fn steps(&self) -> usize {
        self.paths.times().len() - 1
    }

    fn points_shown(&self) -> usize {
        match self.view {
            // Each of these points takes a whole ledger.
            "gamma" => (38_000 / self.steps() / 10 * 10).clamp(20, 1000),
            "final" => 2000,
            _ => 0,
        }
    }

    fn keep_for_display(&self, tally: &mut Tally, block: &Block) {
        if tally.scatter.has_room() {
            let final_prices = block.paths.final_prices();
            let cause = |lane: usize| match self.view {
                "gamma" => self.ledger(&block.prices(lane)).at_expiry().explained,
                _ => final_prices[lane],
            };
            (0..block.count).for_each(|lane| tally.scatter.offer(|| (cause(lane), block.pnl[lane])));
        }
        if tally.first_paths.has_room() {
            for lane in 0..block.count {
                tally.first_paths.offer(|| charts::path(self.paths.times(), &block.prices(lane)));
            }
        }
        if let Some(records) = &mut tally.records {
            (0..block.count).for_each(|lane| records.offer(block.pnl[lane], &|| block.prices(lane)));
        }
    }

    fn ledger(&self, prices: &[f64]) -> Ledger {
        self.hedge().ledger(self.paths.times(), prices)
    }
}
