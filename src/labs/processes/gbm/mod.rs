//! Geometric Brownian motion: its paths, its lognormal law, and what approximate steps get wrong.

mod figures;
mod readouts;
mod schemes;
mod spec;
#[cfg(test)]
mod tests;

use super::pieces::{self, Trail};
use crate::labs::prelude::*;
use crate::math::lanes::{self, LANES, Lanes};
use crate::process::model::discretisation::Diffusion;
use crate::random::{block_stream::BlockStream, draws::Draws};

pub const LAB: Entry = Entry::of::<GbmLab>();

const PATHS_SHOWN: usize = 30;

struct GbmLab {
    view: &'static str,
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

#[derive(Clone, Serialize, Deserialize)]
struct Trial {
    path: Vec<Point>,
    /// The last step's normal, and the log return before and after it.
    z: f64,
    before: f64,
    log_return: f64,
    in_one_step: f64,
}

tally! {
    struct Tally {
        prices: Moments,
        log_returns: Moments,
        in_one_step: Moments,
        price_bins: Histogram,
        /// Fine enough to read the median from.
        log_bins: Histogram,
        one_step_bins: Histogram,
        below_mean: u64,
        /// For each period, the returns over it from the start, and up to the end.
        periods: Vec<[Moments; 2]>,
        schemes: Option<schemes::Tally>,
        shown: First<Vec<Point>>,
        latest: Latest<Trial>,
    }
}

impl Lab for GbmLab {
    const SPEC: Spec = spec::SPEC;

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (view, steps) = (settings.view(), settings.count("steps"));
        let [drift, vol, horizon] = ["drift", "vol", "maturity"].map(|id| settings.number(id));
        let meant = Diffusion { drift, vol, horizon };
        let excess = if view == "paths" && !settings.switch("ito") { vol * vol / 2.0 } else { 0.0 };
        if excess * horizon > 50.0 {
            let message = "Without σ²/2 these prices grow too large to average: keep σ²T at 100 or below.";
            return Err(Refusal::new("ito", message));
        }
        let mut periods: Vec<usize> = [1, 4, 9, 16, 25, 36].map(|share| (steps * share).div_ceil(48)).into();
        periods.dedup();
        periods.retain(|_| view == "periods");
        Ok(Self {
            view,
            spot: settings.number("spot"),
            steps,
            trials: settings.trials,
            meant,
            stock: Diffusion { drift: drift + excess, ..meant },
            log_scale: settings.switch("log_scale"),
            periods,
        })
    }

    fn chunk_trials(&self) -> u64 {
        pieces::blocks_for_cost(self.steps as f64 + 128.0)
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let mut tally = self.empty_tally(chunk.first);
        let [mut draws, mut others] = [(); 2].map(|()| BlockStream::new(&mut chunk.stream));
        let (stock, dt) = (self.stock, self.dt());
        let (mut noise, mut logs) = (vec![[0.0; LANES]; self.steps], vec![[0.0; LANES]; self.steps + 1]);
        for count in chunk.blocks(LANES) {
            for (step, dw) in noise.iter_mut().enumerate() {
                draws.normals(dw);
                *dw = dw.map(|z| z * dt.sqrt());
                logs[step + 1] =
                    std::array::from_fn(|lane| logs[step][lane] + stock.log_factor(dt, dw[lane]));
            }
            let mut in_one_step = [0.0; LANES];
            others.normals(&mut in_one_step);
            let in_one_step = in_one_step.map(|z| stock.log_factor(stock.horizon, z * stock.horizon.sqrt()));
            let prices = lanes::exp(&logs[self.steps]).map(|growth| self.spot * growth);
            self.count(&mut tally, &logs, &prices[..count], &in_one_step[..count]);
            if let Some(schemes) = &mut tally.schemes {
                schemes.add(self, &noise, &mut others, count);
            }
            if tally.shown.has_room() || tally.prices.count() == chunk.count as u64 {
                let mut trail = Trail::new(stock.horizon, self.steps, 200);
                logs.iter().enumerate().for_each(|(date, row)| trail.note(date, row));
                let (path, last) = (|lane| trail.path(lane, &|x| self.spot * x.exp()), count - 1);
                (0..count).for_each(|lane| tally.shown.offer(|| path(lane)));
                tally.latest.set(Trial {
                    path: path(last),
                    z: noise[self.steps - 1][last] / dt.sqrt(),
                    before: logs[self.steps - 1][last],
                    log_return: logs[self.steps][last],
                    in_one_step: in_one_step[last],
                });
            }
            for lane in 0..if chunk.recording() { count } else { 0 } {
                chunk.record(&[
                    ("final price", prices[lane]),
                    ("log return", logs[self.steps][lane]),
                    ("log return in one step", in_one_step[lane]),
                ]);
            }
        }
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let mut report = Report::new(if self.view == "paths" { Layout::Margin } else { Layout::MainAndSide });
        if let Some(trial) = tally.latest.get() {
            self.narrate(&mut report, trial);
        }
        if let Some(schemes) = &tally.schemes {
            schemes.report(self, &mut report);
        } else if self.view == "periods" {
            report.layout = Layout::Row;
            report.figure(self.one_step_figure(tally));
            report.figure(self.periods_figure(tally));
        } else {
            report.figures.extend(self.paths_figures(tally));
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

    fn empty_tally(&self, first: u64) -> Tally {
        let ((low, high), (log_low, log_high)) = (self.price_range(), self.log_range());
        Tally {
            prices: Moments::default(),
            log_returns: Moments::default(),
            in_one_step: Moments::default(),
            price_bins: Histogram::new(low, high, 48),
            log_bins: Histogram::new(log_low, log_high, 48 * figures::FINER),
            one_step_bins: Histogram::new(log_low, log_high, 48),
            below_mean: 0,
            periods: vec![Default::default(); self.periods.len()],
            schemes: (self.view == "schemes").then(schemes::Tally::default),
            shown: First::new(PATHS_SHOWN, first),
            latest: Latest::default(),
        }
    }

    fn count(&self, tally: &mut Tally, logs: &[Lanes], prices: &[f64], in_one_step: &[f64]) {
        let (count, ends, mean) = (prices.len(), &logs[self.steps], self.mean_price(self.stock.horizon));
        tally.prices.extend(prices);
        tally.price_bins.extend(prices);
        tally.below_mean += prices.iter().filter(|&&price| price < mean * (1.0 - 1e-11)).count() as u64;
        tally.log_returns.extend(&ends[..count]);
        tally.log_bins.extend(&ends[..count]);
        tally.in_one_step.extend(in_one_step);
        tally.one_step_bins.extend(in_one_step);
        for ([early, late], &length) in tally.periods.iter_mut().zip(&self.periods) {
            let until_the_end: Lanes =
                std::array::from_fn(|lane| ends[lane] - logs[self.steps - length][lane]);
            early.extend(&logs[length][..count]);
            late.extend(&until_the_end[..count]);
        }
    }
}
