//! Geometric Brownian motion: its paths, its lognormal law, and what approximate steps get wrong.

mod figures;
mod schemes;
#[cfg(test)]
mod tests;

use super::pieces::{self, Trail};
use crate::labs::{models, prelude::*};
use crate::math::lanes::{self, LANES, Lanes};
use crate::math::normal;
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
    const SPEC: Spec = Spec {
        id: "gbm",
        title: "Geometric Brownian motion",
        blurb: "Compound many small random returns, and the price becomes lognormal.",
        trial_name: "paths",
        trials: 50_000,
        params: &[&[
            Param::views(&[
                ("paths", "Paths"),
                ("periods", "Steps and periods"),
                ("schemes", "Euler and Milstein"),
            ]),
            market::DRIFT.default("0.1").role(Role::Guide),
            market::VOL,
            market::MATURITY.default("2").label("Horizon").slider(0.1, 10.0),
            market::STEPS.default("100").label("Steps"),
            market::SPOT.default("100").more(),
            Param::switch("log_scale", "Log scale", false).when("view", &["paths"]).display_only().more(),
            Param::switch("ito", "Subtract σ²/2", true)
                .help("Without it, μ is the drift of the log price, and the price grows faster than μ")
                .when("view", &["paths"])
                .more(),
        ]],
        presets: &[
            Preset::new("lognormal", "Lognormal", &[]),
            Preset::new(
                "median",
                "Mean up, median down",
                &[("vol", "0.6"), ("maturity", "5"), ("log_scale", "1")],
            ),
            Preset::new("log-drift", "The other drift", &[("vol", "0.5"), ("ito", "0")]),
            Preset::new("one-step", "One step or many", &[("view", "periods")]),
            Preset::new("schemes", "Euler, Milstein", &[("view", "schemes"), ("vol", "0.5"), ("steps", "8")]),
            Preset::new(
                "negative",
                "Below zero",
                &[("view", "schemes"), ("vol", "1"), ("maturity", "1"), ("steps", "3")],
            ),
        ],
    };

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

    fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let Diffusion { drift, vol, horizon } = self.meant;
        let (deviation, centre) = (vol * horizon.sqrt(), log_return_at(self.meant, horizon, 0.0));
        let wrong = self.stock.drift != drift;
        if wrong {
            let [meant, found, excess] =
                [drift, self.stock.drift, ((self.stock.drift - drift) * horizon).exp_m1()]
                    .map(|rate| format::percent(rate, 3));
            let text = format!(
                "The log price now drifts at {meant}, so the price grows at μ + σ²/2 = {found} and ends {excess} too high."
            );
            report
                .notice(Notice::warning("log-drift", text).offer("Subtract σ²/2", vec![("ito", "1".into())]));
        }
        let heavy = models::heavy_tail((deviation * deviation).exp_m1(), self.trials);
        let price = |log: Estimate| {
            Estimate::new(1.0, log.se.unwrap_or(0.0)).affine(0.0, self.spot * log.value.exp())
        };
        let below_mean = if vol > 0.0 { normal::cdf(deviation / 2.0) } else { 0.0 };
        let (paths, periods) = (self.view == "paths", self.view == "periods");
        let mut add =
            |main: bool, readout: Readout| report.readout(if main { readout } else { readout.minor() });
        add(
            paths,
            Readout::estimate("mean", "Mean final price", tally.prices.mean_estimate())
                .exact(self.mean_price(horizon))
                .role(Role::Guide)
                .biased(wrong || heavy.is_some()),
        );
        add(
            paths,
            Readout::estimate("median", "Median final price", tally.log_bins.quantile(0.5).map(price))
                .exact(self.spot * centre.exp())
                .role(Role::Second)
                .biased(wrong),
        );
        let below = Estimate::proportion(tally.below_mean, tally.prices.count());
        add(
            paths,
            Readout::estimate("below_mean", "End below the mean", below)
                .percent()
                .exact(below_mean)
                .biased(wrong),
        );
        let rate =
            |id, label, estimate, exact: f64| Readout::estimate(id, label, estimate).percent().exact(exact);
        let (many, one) = (&tally.log_returns, &tally.in_one_step);
        add(
            paths || periods,
            rate("mean_log", "Mean log return", many.mean_estimate(), centre).biased(wrong),
        );
        add(
            periods,
            rate("mean_log_one_step", "Mean, in one step", one.mean_estimate(), centre).biased(wrong),
        );
        add(
            periods,
            rate("sd_log", "Deviation, in m steps", many.deviation_estimate(), deviation).role(Role::Sample),
        );
        add(
            periods,
            rate("sd_log_one_step", "Deviation, in one step", one.deviation_estimate(), deviation)
                .role(Role::Third),
        );
        report.notices.extend(heavy.filter(|_| paths));
    }

    fn narrate(&self, report: &mut Report, trial: &Trial) {
        let step = format::count(self.steps as u64);
        report.step("normal", format!("step {step}: {}", format::fixed(trial.z, 3)));
        if self.view == "schemes" {
            return;
        }
        let line = if self.stock.drift == self.meant.drift { "return" } else { "uncorrected" };
        report.step(line, format::percent(trial.log_return - trial.before, 3));
        report
            .step("grow", pieces::moved(self.spot * trial.before.exp(), self.spot * trial.log_return.exp()));
        if self.view == "periods" {
            report.outcome("sum", format::percent(trial.log_return, 3), Role::Sample);
            report.outcome("once", format::percent(trial.in_one_step, 3), Role::Third);
        } else {
            report.outcome("end", format::number(self.spot * trial.log_return.exp(), 4), Role::Sample);
        }
    }
}
