//! Sell an option, hedge its delta along simulated paths, and tally what is left.

mod axes;
mod frequency;
mod gamma;
mod one_path;
mod outcomes;
mod overlay;
mod readouts;
mod spec;
#[cfg(test)]
mod tests;

use self::axes::PnlAxes;
use self::frequency::{FrequencyLadder, Rungs};
use self::gamma::Extremes;
use self::outcomes::Outcomes;
use self::spec::*;
use crate::finance::hedging::{BlockHedge, Hedge, Ledger};
use crate::labs::{prelude::*, step_bias::StepBias};
use crate::process::model::Model;
use crate::process::path::{PathBlock, PathModel, even_times};

pub const LAB: Entry = Entry::of::<DeltaHedge>(&SPEC);

const PRICE: Role = Role::Second;
const OPTION: Role = Role::Guide;
const PORTFOLIO: Role = Role::Sample;
const SHARES: Role = Role::Third;
const GAMMA: Role = Role::Fourth;

struct DeltaHedge {
    view: View,
    trials: u64,
    model: Model,
    drift: f64,
    /// The volatility of the log return to expiry.
    true_vol: f64,
    paths: Box<dyn PathModel>,
    /// The hedge that the controls set, then those that the overlay compares with it.
    hedges: Vec<Hedge>,
    kernels: Vec<BlockHedge>,
    ladder: Option<FrequencyLadder>,
    step_bias: Option<StepBias>,
    /// The date that the view of one path narrates.
    date: usize,
    axes: PnlAxes,
    fair_value: OnceCell<f64>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Trial {
    final_price: f64,
    pnl: f64,
}

tally! {
    struct Tally(lab: &DeltaHedge, first: u64) {
        /// One for each hedge.
        outcomes: Vec<Outcomes> = vec![Outcomes::new(&lab.axes); lab.hedges.len()],
        /// In the view of gamma: for each of the first trials, what gamma explains, and the P&L.
        explained: First<Point> = First::new(lab.trials_explained(), first),
        extremes: Option<Extremes> = (lab.view == View::Final).then(Extremes::default),
        rungs: Option<Rungs>,
    }
}

/// A price that has underflowed is kept just above zero, where its return is still a number.
fn prices_of(paths: &PathBlock, i: usize) -> Vec<f64> {
    paths.path(i).into_iter().map(|price| price.max(1e-100)).collect()
}

impl Lab for DeltaHedge {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    /// The prices on every date.
    type Detail = Vec<f64>;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (option, view) = (market::contract!(settings), settings.view);
        let (steps, drift) = (settings.steps, settings.drift);
        let times = even_times(option.maturity, steps);
        let model = settings.models.on_dates(settings.model, settings.vol, &times, settings.substeps)?;
        let true_vol = match model {
            Model::Gbm { vol } => vol,
            Model::Merton { .. } | Model::Heston(_) | Model::VarianceGamma(_) => {
                model.log_return(drift, option.maturity).1 / option.maturity.sqrt()
            }
        };

        let mut implied_vols = vec![settings.implied_vol];
        for &vol in settings.compare.iter().filter(|_| view == View::Overlay) {
            if !implied_vols.contains(&vol) {
                implied_vols.push(vol);
            }
        }
        let sold_at = |implied_vol: f64| Hedge {
            hedge_vol: match settings.hedge_at {
                HedgeAt::Implied => implied_vol,
                HedgeAt::True => true_vol,
            },
            cost: settings.cost,
            ..Hedge::new(option, implied_vol)
        };
        let hedges: Vec<Hedge> = implied_vols.into_iter().map(sold_at).collect();

        let paths = model.paths(option.spot, drift, times);
        let kernels: Vec<_> = hedges.iter().map(|&hedge| BlockHedge::new(hedge, paths.times(), 1)).collect();
        let pilot = axes::pilot(&*paths, model.cost_per_step(), &kernels)?;
        let axes = PnlAxes::new(&option, true_vol, &pilot);
        let ladder = (view == View::Frequency)
            .then(|| FrequencyLadder::new(hedges[0], &model, steps, drift, true_vol))
            .transpose()?;
        // The ladder's steps are no longer than those of a path with this many dates.
        let coarsest = if ladder.is_some() { steps.min(frequency::FINEST) } else { steps };
        let most_steps = market::MAX_STEPS as usize / steps * coarsest;
        let step_bias = StepBias::of_path(&model, &even_times(option.maturity, coarsest), most_steps);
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
            step_bias,
            date: ((settings.moment * steps as f64).round() as usize).min(steps - 1),
            axes,
            fair_value: OnceCell::new(),
        })
    }

    /// The same in every view, so that all of them count the same paths. It allows for the finer paths of
    /// the frequency view, however few the steps.
    fn chunk_trials(&self) -> u64 {
        let fewest = 256.0 / self.model.substeps() as f64;
        blocks_for_cost((self.steps() as f64).max(fewest) * self.model.cost_per_step())
    }

    fn trials_shown(&self) -> usize {
        if self.view == View::Final { 2000 } else { 0 }
    }

    fn lines_shown(&self) -> usize {
        if self.view == View::Pnl { 18 } else { 0 }
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let mut tally = Tally::empty(self, chunk.first);
        let (mut draws, mut paths) = (BlockStream::new(&mut chunk.stream), PathBlock::default());
        for count in chunk.blocks() {
            self.paths.fill(&mut draws, &mut paths);
            let pnl = self.kernels[0].pnl(&paths);
            self.add(&mut tally, &paths, &pnl[..count]);
            let finals = LazyCell::new(|| paths.final_prices());
            chunk.trials.offer_each(count, |i| Trial { final_price: finals[i], pnl: pnl[i] });
            chunk.details.offer_each(count, |i| prices_of(&paths, i));
            chunk.lines.offer_each(count, |i| charts::path(self.paths.times(), &prices_of(&paths, i)));
        }
        tally.rungs = self.ladder.as_ref().map(|ladder| ladder.simulate(chunk));
        tally
    }

    fn row(&self, &Trial { final_price, pnl }: &Trial) -> Row {
        let payoff = self.hedge().option.payoff(final_price);
        Row::of([("final_price", final_price), ("payoff", payoff), ("portfolio", pnl + payoff), ("pnl", pnl)])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        axes::check_finite(&tally.outcomes[0].moments)?;
        let ledger = kept.details.latest().map(|prices| self.ledger(prices));
        let (ledger, mut report) = (ledger.as_ref(), Report::new(Layout::MainAndSide));
        let histogram = || self.histogram_figure(&tally.outcomes[0], ledger);
        report.figures = Vec::from(match self.view {
            View::Pnl => [histogram(), self.price_figure(kept, ledger), self.tracking_figure(ledger)],
            View::Overlay => self.overlay_figures(tally, kept),
            View::Path => {
                [self.books_figure(ledger), self.price_figure(kept, ledger), self.delta_figure(ledger)]
            }
            View::Gamma => self.gamma_figures(tally, ledger),
            View::Final => self.final_price_figures(tally, kept, ledger),
            View::Frequency => {
                let (ladder, rungs) =
                    self.ladder.as_ref().zip(tally.rungs.as_ref()).expect("this view has both");
                [self.deviation_figure(ladder, rungs), ladder.mean_figure(rungs), histogram()]
            }
        });
        self.add_readouts(&mut report, tally);
        report.notices.extend(self.step_notice());
        self.add_notices(&mut report);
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

    /// The hedge takes away most of the payoff's noise and none of its bias, which so shows about twice as soon.
    fn step_notice(&self) -> Option<Notice> {
        self.step_bias.as_ref()?.notice(0.5 / (self.trials as f64).sqrt())
    }

    /// Each takes a whole ledger.
    fn trials_explained(&self) -> usize {
        if self.view == View::Gamma { (38_000 / self.steps() / 10 * 10).clamp(20, 1000) } else { 0 }
    }

    /// `pnl` is that of the first hedge, on each path that is a trial.
    fn add(&self, tally: &mut Tally, paths: &PathBlock, pnl: &[f64]) {
        tally.outcomes[0].extend(pnl, self.spot());
        for (outcomes, kernel) in tally.outcomes.iter_mut().zip(&self.kernels).skip(1) {
            outcomes.extend(&kernel.pnl(paths)[..pnl.len()], self.spot());
        }
        if tally.explained.has_room() {
            let explained = |i| self.ledger(&prices_of(paths, i)).at_expiry().explained;
            (0..pnl.len()).for_each(|i| tally.explained.offer(|| (explained(i), pnl[i])));
        }
        if let Some(extremes) = &mut tally.extremes {
            (0..pnl.len()).for_each(|i| extremes.offer(pnl[i], &|| prices_of(paths, i)));
        }
    }

    fn ledger(&self, prices: &[f64]) -> Ledger {
        self.hedge().ledger(self.paths.times(), prices)
    }
}
