//! A price with and without jumps on the same noise, and what jumps do to its returns.

mod figures;
mod paths;
mod process;
mod readouts;
mod spec;
#[cfg(test)]
mod tests;

use self::paths::{CloseUp, Move};
use self::process::JumpProcess;
use self::spec::*;
use crate::finance::exact_european::law::ReturnLaw;
use crate::labs::prelude::*;

pub const LAB: Entry = Entry::of::<JumpsLab>(&SPEC);

const JUMPS_MARKED: usize = 300;

struct JumpsLab {
    view: View,
    process: JumpProcess,
    spot: f64,
    /// The volatility of the price without jumps.
    vol: f64,
    drift: f64,
    /// The price's true growth rate, which is `drift` only if the jumps are compensated.
    growth: f64,
    horizon: f64,
    steps: usize,
    trials: u64,
    fall: f64,
    /// The first four cumulants of a year's log return.
    cumulants: [f64; 4],
    step_law: ReturnLaw,
    return_range: (f64, f64),
    theory: OnceCell<figures::Theory>,
}

/// A path at the horizon.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Trial {
    price: f64,
    without_jumps: f64,
    /// The number of jumps, or the time on the gamma clock.
    count: f64,
    log_return: f64,
}

tally! {
    struct Tally(lab: &JumpsLab) {
        prices: Moments,
        final_bins: Histogram = Histogram::over(lab.final_range(), 36),
        returns: Moments,
        return_bins: Histogram = Histogram::over(lab.return_range, figures::BINS),
        /// What each return adds to the kurtosis, to first order: its mean has the kurtosis's error.
        influence: Moments,
        /// With jumps and without.
        falls: [u64; 2],
        jumps: Moments,
    }
}

impl Lab for JumpsLab {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = CloseUp;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (horizon, steps, drift) = (settings.maturity, settings.steps, settings.drift);
        let dt = horizon / steps as f64;
        let process = JumpProcess::read(settings, dt)?;
        let vol = if process.counts_jumps() { settings.vol } else { settings.vg_sigma };
        let growth = drift + if settings.compensate { 0.0 } else { process.compensator() };
        if growth * horizon > 100.0 {
            let message =
                "Uncompensated, these jumps multiply the mean price by over 10⁴³, which is the limit.";
            return Err(param::compensate.refuse(message));
        }
        let (mut cumulants, variance) = (process.yearly_cumulants(), process.diffusion(vol).powi(2));
        cumulants[0] += growth - process.compensator() - variance / 2.0;
        cumulants[1] += variance;
        let (step_law, fall) = (process.law(vol, growth, dt), settings.fall);
        Ok(Self {
            view: settings.view,
            return_range: figures::return_range(&step_law),
            process,
            spot: settings.spot,
            vol,
            drift,
            growth,
            horizon,
            steps,
            trials: settings.trials,
            fall,
            cumulants,
            step_law,
            theory: OnceCell::new(),
        })
    }

    fn chunk_trials(&self) -> u64 {
        blocks_for_cost(6.0 * self.steps as f64)
    }

    fn lines_shown(&self) -> usize {
        25
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let mut tally = Tally::empty(self);
        // The diffusion has draws of its own, so it stays the same whatever the jumps are.
        let mut draws = [(); 2].map(|()| BlockStream::new(&mut chunk.stream));
        for count in chunk.blocks() {
            let are_noted = chunk.details.wants_any_of(count) || chunk.lines.wants_any_of(count);
            let paths = self.draw_paths(&mut draws, count, &mut tally, are_noted);
            let [prices, without_jumps] = [&paths.with_jumps, &paths.without_jumps]
                .map(|logs| lanes::exp(logs).map(|growth| self.spot * growth));
            tally.prices.extend(&prices[..count]);
            tally.final_bins.extend(&paths.with_jumps[..count]);
            tally.jumps.extend(&paths.counts[..count]);
            chunk.trials.offer_each(count, |i| Trial {
                price: prices[i],
                without_jumps: without_jumps[i],
                count: paths.counts[i],
                log_return: paths.with_jumps[i],
            });
            chunk.details.offer_each(count, |i| self.close_up(&paths, i));
            chunk.lines.offer_each(count, |i| self.line(&paths, i));
        }
        tally
    }

    fn row(&self, trial: &Trial) -> Row {
        let counted = if self.process.counts_jumps() { "jumps" } else { "clock" };
        Row::of([
            ("final price", trial.price),
            ("without jumps", trial.without_jumps),
            (counted, trial.count),
        ])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let mut report = self.figures(tally, kept);
        self.add_readouts(&mut report, tally);
        if let Some(path) = kept.details.latest() {
            self.narrate(&mut report, path.largest);
        }
        Ok(report)
    }
}

impl JumpsLab {
    fn dt(&self) -> f64 {
        self.horizon / self.steps as f64
    }

    fn price(&self, log_return: f64) -> f64 {
        self.spot * log_return.exp()
    }

    /// The skewness and kurtosis of one step's log return, unless it hardly varies.
    fn shape(&self) -> Option<(f64, f64)> {
        let [_, second, third, fourth] = self.cumulants.map(|yearly| yearly * self.dt());
        (second > 1e-24).then(|| (third / second.powf(1.5), 3.0 + fourth / (second * second)))
    }
}
