//! A price with and without jumps on the same noise, and what jumps do to its returns.

mod figures;
mod readouts;
mod source;
mod spec;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use self::source::{Source, add};
use super::pieces::{self, Trail};
use crate::finance::exact_european::law::ReturnLaw;
use crate::labs::prelude::*;
use crate::math::lanes::{self, LANES, Lanes};
use crate::random::{block_stream::BlockStream, draws::Draws};

pub const LAB: Entry = Entry::of::<JumpsLab>();

const PATHS_SHOWN: usize = 25;
const JUMPS_MARKED: usize = 300;

struct JumpsLab {
    view: &'static str,
    source: Source,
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

/// One step of the narrated path.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Move {
    step: usize,
    z: f64,
    /// The number of jumps, or the time on the gamma clock.
    count: f64,
    /// The part of the step's log return that is due to them.
    jump: f64,
    from: f64,
    to: f64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Trial {
    jumpy: Vec<Point>,
    calm: Vec<Point>,
    /// The first steps in which the price jumped.
    jumps: Vec<Move>,
    largest: Move,
    log_return: f64,
}

tally! {
    struct Tally {
        prices: Moments,
        final_bins: Histogram,
        returns: Moments,
        return_bins: Histogram,
        /// What each return adds to the kurtosis, to first order: its mean has the kurtosis's error.
        influence: Moments,
        /// With jumps and without.
        falls: [u64; 2],
        jumps: Moments,
        shown: First<Vec<Point>>,
        latest: Latest<Trial>,
    }
}

impl Lab for JumpsLab {
    const SPEC: Spec = spec::SPEC;

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (horizon, steps, drift) =
            (settings.number("maturity"), settings.count("steps"), settings.number("drift"));
        let dt = horizon / steps as f64;
        let source = Source::read(settings, dt)?;
        let vol = settings.number(if matches!(source, Source::Poisson(_)) { "vol" } else { "vg_sigma" });
        let growth = drift + if settings.switch("compensate") { 0.0 } else { source.compensator() };
        if growth * horizon > 100.0 {
            let message =
                "Uncompensated, these jumps multiply the mean price by over 10⁴³, which is the limit.";
            return Err(Refusal::new("compensate", message));
        }
        let (mut cumulants, variance) = (source.yearly_cumulants(), source.diffusion(vol).powi(2));
        cumulants[0] += growth - source.compensator() - variance / 2.0;
        cumulants[1] += variance;
        let (step_law, fall) = (source.law(vol, growth, dt), settings.number("fall"));
        Ok(Self {
            view: settings.view(),
            return_range: figures::return_range(&step_law),
            source,
            spot: settings.number("spot"),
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
        pieces::blocks_for_cost(6.0 * self.steps as f64)
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let ((low, high), (final_low, final_high)) = (self.return_range, self.final_range());
        let mut tally = Tally {
            prices: Moments::default(),
            final_bins: Histogram::new(final_low, final_high, 36),
            returns: Moments::default(),
            return_bins: Histogram::new(low, high, figures::BINS),
            influence: Moments::default(),
            falls: [0; 2],
            jumps: Moments::default(),
            shown: First::new(PATHS_SHOWN, chunk.first),
            latest: Latest::default(),
        };
        // The diffusion has draws of its own, so it stays the same whatever the jumps are.
        let mut draws = [(); 2].map(|()| BlockStream::new(&mut chunk.stream));
        for count in chunk.blocks(LANES) {
            let [jumpy, calm, counts] = self.run_block(&mut draws, count, &mut tally);
            let [prices, calm] = [jumpy, calm].map(|logs| lanes::exp(&logs).map(|growth| self.spot * growth));
            tally.prices.extend(&prices[..count]);
            tally.final_bins.extend(&jumpy[..count]);
            tally.jumps.extend(&counts[..count]);
            let counted = if matches!(self.source, Source::Poisson(_)) { "jumps" } else { "clock" };
            for lane in 0..count {
                chunk.record(&[
                    ("final price", prices[lane]),
                    ("without jumps", calm[lane]),
                    (counted, counts[lane]),
                ]);
            }
        }
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let mut report = self.figures(tally);
        self.add_readouts(&mut report, tally);
        if let Some(trial) = tally.latest.get() {
            self.narrate(&mut report, trial);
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

    /// Tallies the steps of `count` paths, and gives their log returns with and without jumps, and their counts.
    fn run_block(
        &self,
        [noise, jump_draws]: &mut [BlockStream; 2],
        count: usize,
        tally: &mut Tally,
    ) -> [Lanes; 3] {
        let (dt, diffusion, last) = (self.dt(), self.source.diffusion(self.vol), count - 1);
        let log_drift = (self.growth - self.source.compensator() - diffusion * diffusion / 2.0) * dt;
        let calm_drift = (self.drift - self.vol * self.vol / 2.0) * dt;
        let (root_dt, fall, shape) = (dt.sqrt(), (-self.fall).ln_1p(), self.shape());
        let (centre, per_deviation) = (self.cumulants[0] * dt, 1.0 / (self.cumulants[1] * dt).sqrt());

        let [mut jumpy, mut calm, mut totals, mut z] = [[0.0; LANES]; 4];
        let mut trails = [200, 900, 900].map(|dates| Trail::new(self.horizon, self.steps, dates));
        let mut trial = Trial::default();
        for date in 0..=self.steps {
            trails.iter_mut().zip([&jumpy, &jumpy, &calm]).for_each(|(trail, row)| trail.note(date, row));
            if date == self.steps {
                break;
            }
            noise.normals(&mut z);
            let (sizes, counts) = self.source.draw(jump_draws, &z);
            let returns: Lanes =
                std::array::from_fn(|lane| log_drift + diffusion * root_dt * z[lane] + sizes[lane]);
            let calm_returns = z.map(|z| calm_drift + self.vol * root_dt * z);

            let (from, to) = (jumpy[last], jumpy[last] + returns[last]);
            let step = Move { step: date + 1, z: z[last], count: counts[last], jump: sizes[last], from, to };
            if date == 0 || step.jump.abs() > trial.largest.jump.abs() {
                trial.largest = step;
            }
            if matches!(self.source, Source::Poisson(_))
                && step.count > 0.0
                && trial.jumps.len() < JUMPS_MARKED
            {
                trial.jumps.push(step);
            }
            add(&mut jumpy, &returns);
            add(&mut calm, &calm_returns);
            add(&mut totals, &counts);

            tally.returns.extend(&returns[..count]);
            tally.return_bins.extend(&returns[..count]);
            for (falls, returns) in tally.falls.iter_mut().zip([&returns, &calm_returns]) {
                *falls += returns[..count].iter().filter(|&&x| x <= fall).count() as u64;
            }
            if let Some((skewness, kurtosis)) = shape {
                let influence =
                    |score: f64| score * (score * (score * score - 2.0 * kurtosis) - 4.0 * skewness);
                tally.influence.extend(&returns.map(|x| influence((x - centre) * per_deviation))[..count]);
            }
        }
        let path = |trail: usize, lane: usize| trails[trail].path(lane, &|x| self.price(x));
        (0..count).for_each(|lane| tally.shown.offer(|| path(0, lane)));
        tally.latest.set(Trial {
            jumpy: path(1, last),
            calm: path(2, last),
            log_return: jumpy[last],
            ..trial
        });
        [jumpy, calm, totals]
    }
}
