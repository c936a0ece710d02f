//! Geometric Brownian motion: its paths, its lognormal law, and what approximate steps get wrong.

mod figures;
mod readouts;
mod schemes;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use crate::labs::prelude::*;
use crate::process::model::discretisation::{Diffusion, ExactPaths};
use crate::process::trail::Trail;

pub const LAB: Entry = Entry::of::<GbmLab>(&SPEC);

struct GbmLab {
    view: View,
    spot: f64,
    steps: usize,
    trials: u64,
    /// What the settings describe.
    meant: Diffusion,
    /// What is simulated: it grows faster when σ²/2 is not subtracted.
    stock: Diffusion,
    log_scale: bool,
    /// The lengths, in steps, of the periods whose returns are compared.
    periods: Vec<usize>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Trial {
    price: f64,
    log_return: f64,
    /// The same return drawn afresh, in one step.
    in_one_step: f64,
}

#[derive(Clone, Serialize, Deserialize)]
struct Path {
    line: Vec<Point>,
    /// The Brownian increments, in the view that steps them by other schemes.
    noise: Vec<f64>,
    /// The last step's normal, and the log return before it.
    z: f64,
    before: f64,
}

tally! {
    struct Tally(lab: &GbmLab) {
        prices: Moments,
        log_returns: Moments,
        in_one_step: Moments,
        price_bins: Histogram = Histogram::over(lab.price_range(), 48),
        /// Fine enough to read the median from.
        log_bins: Histogram = Histogram::over(lab.log_range(), 48 * figures::FINER),
        one_step_bins: Histogram = Histogram::over(lab.log_range(), 48),
        below_mean: u64,
        /// For each period, the returns over it from the start, and up to the end.
        periods: Vec<[Moments; 2]> = vec![Default::default(); lab.periods.len()],
        schemes: Option<schemes::Tally> = (lab.view == View::Schemes).then(Default::default),
    }
}

impl Lab for GbmLab {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = Path;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let Settings { view, spot, steps, trials, log_scale, drift, vol, maturity: horizon, .. } = *settings;
        let meant = Diffusion { drift, vol, horizon };
        let excess = if view == View::Paths && !settings.ito { vol * vol / 2.0 } else { 0.0 };
        if excess * horizon > 50.0 {
            let message = "Without σ²/2 these prices grow too large to average: keep σ²T at 100 or below.";
            return Err(param::ito.refuse(message));
        }
        let mut periods: Vec<usize> = [1, 4, 9, 16, 25, 36].map(|share| (steps * share).div_ceil(48)).into();
        periods.dedup();
        periods.retain(|_| view == View::Periods);
        let stock = Diffusion { drift: drift + excess, ..meant };
        Ok(Self { view, spot, steps, trials, meant, stock, log_scale, periods })
    }

    fn chunk_trials(&self) -> u64 {
        blocks_for_cost(self.steps as f64 + 128.0)
    }

    fn lines_shown(&self) -> usize {
        30
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (stock, mut tally) = (self.stock, Tally::empty(self));
        let [mut draws, mut others] = [(); 2].map(|()| BlockStream::new(&mut chunk.stream));
        let (mut paths, mut z) = (ExactPaths::new(stock, self.steps), lanes::ZEROS);
        for count in chunk.blocks() {
            paths.redraw(&mut draws);
            let log_returns = &paths.log_returns[self.steps];
            let prices = lanes::exp(log_returns).map(|growth| self.spot * growth);
            others.normals(&mut z);
            let in_one_step = z.map(|z| log_return_at(stock, stock.horizon, z));
            self.add(&mut tally, &paths.log_returns, &prices[..count], &in_one_step[..count]);
            if let Some(schemes) = &mut tally.schemes {
                schemes.add(self, &paths.noise, &mut others, count);
            }
            let trial = |i: usize| Trial {
                price: prices[i],
                log_return: log_returns[i],
                in_one_step: in_one_step[i],
            };
            chunk.trials.offer_each(count, trial);
            chunk.details.offer_each(count, |i| self.path(&paths, i));
            chunk.lines.offer_each(count, |i| self.line(&paths, i));
        }
        tally
    }

    fn row(&self, &Trial { price, log_return, in_one_step }: &Trial) -> Row {
        Row::of([("final price", price), ("log return", log_return), ("log return in one step", in_one_step)])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let mut report = Report::new(Layout::MainAndSide);
        if let Some((trial, path)) = kept.latest() {
            self.narrate(&mut report, trial, path);
        }
        match self.view {
            View::Paths => {
                (report.layout, report.figures) = (Layout::Margin, self.paths_figures(tally, kept).into())
            }
            View::Periods => {
                (report.layout, report.figures) =
                    (Layout::Row, vec![self.one_step_figure(tally, kept), self.periods_figure(tally)])
            }
            View::Schemes => {
                let noise = kept.details.latest().map(|path| &path.noise[..]);
                tally.schemes.iter().for_each(|schemes| schemes.report(self, noise, &mut report));
            }
        }
        self.add_readouts(&mut report, tally);
        Ok(report)
    }
}

/// The log return that is `z` deviations above its mean at `time`.
fn log_return_at(stock: Diffusion, time: f64, z: f64) -> f64 {
    stock.log_factor(time, z * time.sqrt())
}

impl GbmLab {
    fn dt(&self) -> f64 {
        self.stock.horizon / self.steps as f64
    }

    fn mean_price(&self, time: f64) -> f64 {
        self.spot * (self.meant.drift * time).exp()
    }

    fn line(&self, paths: &ExactPaths, i: usize) -> Vec<Point> {
        let dates = Trail::dates(self.stock.horizon, self.steps, 200);
        dates.map(|(date, time)| (time, self.spot * paths.log_returns[date][i].exp())).collect()
    }

    fn path(&self, paths: &ExactPaths, i: usize) -> Path {
        Path {
            line: self.line(paths, i),
            noise: if self.view == View::Schemes { lanes::column(&paths.noise, i) } else { Vec::new() },
            z: paths.noise[self.steps - 1][i] / self.dt().sqrt(),
            before: paths.log_returns[self.steps - 1][i],
        }
    }

    fn add(&self, tally: &mut Tally, logs: &[Lanes], prices: &[f64], in_one_step: &[f64]) {
        let (count, ends, mean) = (prices.len(), &logs[self.steps], self.mean_price(self.stock.horizon));
        tally.prices.extend(prices);
        tally.price_bins.extend(prices);
        tally.below_mean += prices.iter().filter(|&&price| price < mean * (1.0 - 1e-11)).count() as u64;
        tally.log_returns.extend(&ends[..count]);
        tally.log_bins.extend(&ends[..count]);
        tally.in_one_step.extend(in_one_step);
        tally.one_step_bins.extend(in_one_step);
        for ([early, late], &length) in tally.periods.iter_mut().zip(&self.periods) {
            let until_the_end = lanes::combine(ends, &logs[self.steps - length], |end, start| end - start);
            early.extend(&logs[length][..count]);
            late.extend(&until_the_end[..count]);
        }
    }
}
