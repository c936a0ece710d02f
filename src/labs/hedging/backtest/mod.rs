//! The delta hedge on real prices. A trial is one rolling window, with some GBM paths hedged the same way.

mod account;
mod figures;
mod prices;
mod readouts;
mod spec;
#[cfg(test)]
mod tests;
mod timeline;
mod windows;

use self::spec::*;
use prices::LoadedPrices;
use timeline::Timeline;
use windows::{Implied, START, Windows};

use crate::finance::hedging::BlockHedge;
use crate::labs::prelude::*;
use crate::process::gbm::Gbm;
use crate::process::path::{PathBlock, PathModel, even_times};

pub const LAB: Entry = Entry::of::<Backtest>(&SPEC);

/// The most rebalances, over all windows.
const MAX_REBALANCES: f64 = 3e7;
const MAX_YEARS: f64 = 50.0;
/// Beyond this deviation of the log price at expiry, no sample of GBM paths shows its law.
const MAX_LOG_DEVIATION: f64 = 5.0;
/// About how many blocks of GBM paths a whole run has.
const GBM_BLOCKS: usize = 800;
const BINS: usize = 80;

struct Backtest {
    source: LoadedPrices,
    windows: Windows,
    timeline: Timeline,
    realised_vol: f64,
    gbm: Option<Gbm>,
    shortened: Option<String>,
    history: History,
    view: View,
    shown: WindowShown,
    position: f64,
}

/// What is worked out before the first trial, so that the axes can hold still.
#[derive(Default, Serialize, Deserialize)]
struct History {
    pnls: Vec<f64>,
    worst: usize,
    best: usize,
    range: (f64, f64),
    /// The largest share of windows, or of GBM paths, in one bin.
    tallest: f64,
    /// The mean and deviation of a pilot run under GBM.
    model: Option<(f64, f64)>,
}

tally! {
    struct Tally(lab: &Backtest, count: usize) {
        windows: u64 = count as u64,
        gbm: Moments,
        gbm_histogram: Histogram = lab.histogram(lab.history.range, &[]),
    }
}

impl Lab for Backtest {
    type Settings = Settings;
    type Tally = Tally;
    /// The number of the window.
    type Trial = usize;
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let source = LoadedPrices::new(settings)?;
        let realised_vol = source.series.realised_vol();
        let (windows, shortened) = fit_windows(settings, &source, realised_vol)?;
        let is_tame = realised_vol * windows.option.maturity.sqrt() <= MAX_LOG_DEVIATION;
        Ok(Self {
            gbm: is_tame
                .then(|| Gbm::new(START, windows.option.carry(), realised_vol, windows.times.clone())),
            timeline: Timeline::new(&source.series),
            history: History::default(),
            view: settings.view,
            shown: settings.window,
            position: settings.position,
            source,
            windows,
            realised_vol,
            shortened,
        })
    }

    fn chunk_trials(&self) -> u64 {
        let blocks_a_window = GBM_BLOCKS as f64 / self.windows.count() as f64;
        trials_for_cost(128.0 * self.windows.steps() as f64 * blocks_a_window)
    }

    fn trial_limit(&self) -> Option<u64> {
        Some(self.windows.count() as u64)
    }

    fn fit(&self, progress: &mut dyn FnMut(f64)) -> Packed {
        let count = self.windows.count();
        let pnl = |window: usize| {
            if window.is_multiple_of(1 + 50_000 / self.windows.steps()) {
                progress(window as f64 / count as f64);
            }
            self.windows.ledger(window).pnl()
        };
        let pnls: Vec<f64> = (0..count).map(pnl).collect();
        let extreme = |sign: f64| {
            (0..count).fold(0, |best, at| if sign * pnls[at] > sign * pnls[best] { at } else { best })
        };
        let (worst, best) = (extreme(-1.0), extreme(1.0));

        // The pilot only sets axes, so it has one seed for every run.
        let mut draws = BlockStream::new(&mut Stream::aside(0, 0));
        let pilot: Vec<f64> =
            (0..32).filter_map(|block| self.gbm_pnls(block * count / 32, &mut draws)).flatten().collect();
        let moments = Moments::of(&pilot);
        let model = moments.mean().zip(moments.deviation());
        let (centre, reach) = model.map_or((0.0, 0.0), |(mean, deviation)| (mean, 3.5 * deviation));
        let (low, high) = (pnls[worst].min(centre - reach).min(0.0), pnls[best].max(centre + reach).max(0.0));
        let margin = 0.04 * (high - low).max(1e-6);
        let range = (low - margin, high + margin);
        let tallest = |values: &[f64]| self.histogram(range, values).shares().into_iter().fold(0.0, f64::max);
        Packed::new(&History {
            tallest: tallest(&pnls).max(tallest(&pilot)),
            pnls,
            worst,
            best,
            range,
            model,
        })
    }

    fn adopt(&mut self, fitted: &Packed) {
        self.history = fitted.unpack();
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let mut tally = Tally::empty(self, chunk.count);
        let mut draws = BlockStream::new(&mut chunk.stream);
        let blocks_before = |window: usize| (window * GBM_BLOCKS).div_ceil(self.windows.count());
        for window in (chunk.first as usize..).take(chunk.count) {
            for _ in blocks_before(window)..blocks_before(window + 1) {
                if let Some(pnls) = self.gbm_pnls(window, &mut draws) {
                    tally.gbm.extend(&pnls);
                    tally.gbm_histogram.extend(&pnls);
                }
            }
            chunk.trials.offer(|| window);
        }
        tally
    }

    fn row(&self, &window: &usize) -> Row {
        let (sale, expiry) = self.windows.rows(window);
        let date = self.source.series.dates.get(sale).map(|date| date.parts());
        Row::of([
            (
                "sold_yyyymmdd",
                date.map_or(f64::NAN, |(year, month, day)| f64::from(10_000 * year + 100 * month + day)),
            ),
            ("first_price", self.windows.prices[sale]),
            ("last_price", self.windows.prices[expiry]),
            ("implied_vol", self.windows.hedge(window).implied_vol),
            ("pnl", self.history.pnls[window]),
        ])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let mut report = Report::new(Layout::PairOverStrip);
        let latest = kept.trials.latest().copied();
        let shown = match self.shown {
            WindowShown::Worst => self.history.worst,
            WindowShown::Best => self.history.best,
            WindowShown::Latest => latest.unwrap_or(0),
            WindowShown::Chosen => (self.position * (self.windows.count() - 1) as f64).round() as usize,
        };
        self.draw(tally, shown, &mut report);
        report.readouts = self.readouts(tally, shown);
        self.source.tell(&mut report);
        if let Some(text) = &self.shortened {
            report.notice(Notice::warning("shortened", text));
        }
        if self.gbm.is_none() {
            report.notice(Notice::warning(
                "no-gbm",
                "The realised volatility is too high to simulate, so there is no GBM to compare with.",
            ));
        }
        if self.view == View::Detail && self.shown != WindowShown::Latest {
            self.narrate_fixed(shown, tally, &mut report);
        } else if let Some(window) = latest {
            self.narrate(window, &mut report);
        }
        Ok(report)
    }
}

/// The windows that the settings ask for, or the longest that the series allows with a word to say so.
fn fit_windows(
    settings: &Settings,
    source: &LoadedPrices,
    realised_vol: f64,
) -> Result<(Windows, Option<String>), Refusal> {
    let series = &source.series;
    let (returns, periods_a_year) = (series.prices.len() - 1, series.frequency.periods_a_year());
    let (wanted, wanted_back) = (settings.steps, settings.lookback);
    let implied = match settings.implied {
        SoldAt::Fixed => Implied::Fixed(settings.implied_vol),
        SoldAt::Trailing if returns < 3 => {
            return Err(param::implied.refuse("A trailing volatility needs at least 4 prices."));
        }
        SoldAt::Trailing if wanted + wanted_back > returns => {
            Implied::Trailing(wanted_back.min((returns / 2).max(2)))
        }
        SoldAt::Trailing => Implied::Trailing(wanted_back),
        SoldAt::Realised => Implied::Fixed(realised_vol),
    };
    let back = implied.first_row();
    let steps = wanted.min(returns - back);
    let shortened = (steps < wanted || (1..wanted_back).contains(&back)).then(|| {
        let looking = if back > 0 { format!(", and looks back {back}") } else { String::new() };
        format!("There are only {} prices, so the window has {steps} steps{looking}.", returns + 1)
    });

    let maturity = steps as f64 / periods_a_year;
    if maturity > MAX_YEARS {
        let message = format!(
            "The window would last {} years, and the limit is {MAX_YEARS}.",
            format::number(maturity, 3)
        );
        return Err(param::steps.refuse(message));
    }
    let count = returns + 1 - steps - back;
    if count as f64 * steps as f64 > MAX_REBALANCES {
        let limit = MAX_REBALANCES / 1e6;
        let message = format!(
            "{} windows of {steps} steps are too many: the limit is {limit} million steps in all.",
            format::count(count as u64)
        );
        return Err(param::steps.refuse(message));
    }
    let option = Contract {
        kind: settings.kind,
        spot: START,
        strike: settings.strike,
        rate: settings.rate,
        dividend: settings.dividend,
        maturity,
    };
    let (prices, log_returns, times) =
        (series.prices.clone(), series.log_returns(), even_times(maturity, steps));
    Ok((Windows { prices, log_returns, periods_a_year, times, option, implied }, shortened))
}

impl Backtest {
    fn histogram(&self, (low, high): (f64, f64), values: &[f64]) -> Histogram {
        let bins = if self.windows.count() < 200 { BINS / 2 } else { BINS };
        let mut histogram = Histogram::new(low, high, bins);
        histogram.extend(values);
        histogram
    }

    /// One window's hedge on a block of GBM paths.
    fn gbm_pnls(&self, window: usize, draws: &mut BlockStream) -> Option<Lanes> {
        let mut paths = PathBlock::default();
        self.gbm.as_ref()?.fill(draws, &mut paths);
        Some(BlockHedge::new(self.windows.hedge(window), &self.windows.times, 1).pnl(&paths))
    }
}
