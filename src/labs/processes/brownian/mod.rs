//! Brownian motion with drift, X(t) = μt + σW(t), on any grid and by any of three constructions.

mod construction_view;
mod narration;
mod paths_view;
mod plane_view;
mod spec;
#[cfg(test)]
mod tests;
mod variation_view;

use crate::labs::prelude::*;
use crate::math::lanes::{LANES, Lanes};
use crate::process::bridge::construction::Construction;
use crate::process::path::even_times;
use crate::random::{block_stream::BlockStream, draws::Draws};

pub const LAB: Entry = Entry::of::<Brownian>();

const MAX_DATES: usize = 4096;
const MAX_CHOLESKY_DATES: usize = 512;

/// How far the axes reach, in deviations.
const REACH: f64 = 3.5;

struct Brownian {
    times: Vec<f64>,
    construction: Construction,
    drift: f64,
    vol: f64,
    rho: f64,
    /// The time asked for, and the nearest date.
    time: f64,
    date: usize,
    used: usize,
    view: &'static str,
}

/// One path of the standard motion W, and the normals that made it.
#[derive(Clone, Serialize, Deserialize)]
struct Trial {
    normals: Vec<f64>,
    motion: Vec<f64>,
}

tally! {
    struct Tally {
        /// X on the chosen date.
        positions: Moments,
        latest: Latest<Trial>,
        paths: Option<paths_view::Tally>,
        variation: Option<variation_view::Tally>,
        plane: Option<plane_view::Tally>,
    }
}

/// A block of standard motions.
struct Motions {
    draws: BlockStream,
    normals: Vec<Lanes>,
    motion: Vec<Lanes>,
}

impl Motions {
    fn new(dates: usize, chunk: &mut Chunk) -> Self {
        let draws = BlockStream::new(&mut chunk.stream);
        Self { draws, normals: vec![[0.0; LANES]; dates], motion: vec![[0.0; LANES]; dates + 1] }
    }

    fn redraw(&mut self, construction: &Construction) {
        self.normals.iter_mut().for_each(|row| self.draws.normals(row));
        construction.build(&self.normals, &mut self.motion);
    }
}

fn column(rows: &[Lanes], lane: usize) -> Vec<f64> {
    rows.iter().map(|row| row[lane]).collect()
}

fn typed_times(dates: &[f64]) -> Result<Vec<f64>, String> {
    if dates.is_empty() {
        return Err("Type at least one date.".into());
    }
    match dates.windows(2).position(|pair| pair[1] <= pair[0]) {
        Some(before) => Err(format!("Date {} must come after date {}.", before + 2, before + 1)),
        None => Ok([&[0.0], dates].concat()),
    }
}

impl Lab for Brownian {
    const SPEC: Spec = spec::SPEC;

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (times, field) = match settings.choice("grid") {
            "typed" => (typed_times(settings.list("dates")).map_err(Refusal::of("dates"))?, "dates"),
            _ => (even_times(settings.number("maturity"), settings.count("steps")), "steps"),
        };
        let last = times.len() - 1;
        let construction = match settings.choice("construction") {
            "bridge" => Construction::bridge(&times),
            "cholesky" if last > MAX_CHOLESKY_DATES => {
                let text = format!(
                    "Cholesky's cost grows as the cube of the dates, so its limit is {MAX_CHOLESKY_DATES}."
                );
                return Err(Refusal::new(field, text)
                    .offer("Use increments", vec![("construction", "increments".into())]));
            }
            "cholesky" => Construction::cholesky(&times).map_err(Refusal::of(field))?,
            _ => Construction::increments(&times),
        };
        let view = settings.view();
        let time = if view == "paths" { settings.number("time") } else { times[last] };
        let date = 1 + times[1..].windows(2).take_while(|pair| time - pair[0] > pair[1] - time).count();
        let [drift, vol, rho] = ["drift", "vol", "rho"].map(|id| settings.number(id));
        Ok(Self {
            times,
            construction,
            drift,
            vol,
            rho,
            time,
            date,
            used: settings.count("used").min(last),
            view,
        })
    }

    /// The same for every construction, so that they all get the same normals.
    fn chunk_trials(&self) -> u64 {
        trials_for_cost(2.0 * (self.dates() + 4) as f64).max(LANES as u64)
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let mut tally = Tally {
            positions: Moments::default(),
            latest: Latest::default(),
            paths: (self.view == "paths").then(|| self.paths_tally(chunk.first)),
            variation: (self.view == "variation").then(|| self.variation_tally(chunk.first)),
            plane: (self.view == "plane").then(|| plane_view::Tally::new(chunk.first)),
        };
        let mut block = Motions::new(self.dates(), chunk);
        let mut independent = tally.plane.is_some().then(|| Motions::new(self.dates(), chunk));
        for count in chunk.blocks(LANES) {
            block.redraw(&self.construction);
            let positions = self.positions(&block.motion, self.date);
            tally.positions.extend(&positions[..count]);
            let mut extra = None;
            if let Some(paths) = &mut tally.paths {
                self.count_paths(paths, &block.motion, count);
            }
            if let Some(variation) = &mut tally.variation {
                extra = Some(("quadratic_variation", self.count_variation(variation, &block.motion, count)));
            }
            if let Some((plane, other)) = tally.plane.as_mut().zip(independent.as_mut()) {
                other.redraw(&self.construction);
                extra = Some(("Y", self.count_plane(plane, &block.motion, &mut other.motion, count)));
            }
            for lane in (0..count).take(if chunk.recording() { LANES } else { 0 }) {
                let row = [("time", self.times[self.date]), ("X", positions[lane])].into_iter();
                chunk
                    .record(&row.chain(extra.map(|(name, values)| (name, values[lane]))).collect::<Vec<_>>());
            }
        }
        if let Some(lane) = chunk.count.checked_sub(1).map(|last| last % LANES) {
            tally
                .latest
                .set(Trial { normals: column(&block.normals, lane), motion: column(&block.motion, lane) });
        }
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let (trial, time) = (tally.latest.get(), self.times[self.date]);
        let mut report =
            Report::new(if tally.paths.is_some() { Layout::Margin } else { Layout::MainAndSide });
        let of = |what| format!("{what} of X({})", format::number(time, 4));
        report.readout(
            Readout::estimate("mean", &of("Mean"), tally.positions.mean_estimate()).exact(self.drift * time),
        );
        let variance = Readout::estimate("variance", &of("Variance"), tally.positions.variance_estimate());
        report.readout(variance.exact(self.vol * self.vol * time));
        match (&tally.paths, &tally.variation, &tally.plane) {
            (Some(paths), ..) => self.show_paths(&mut report, paths, trial),
            (_, Some(variation), _) => self.show_variation(&mut report, variation, trial),
            (.., Some(plane)) => self.show_plane(&mut report, plane, trial),
            _ => self.show_construction(&mut report, trial),
        }
        if let Some(trial) = trial {
            self.narrate(&mut report, trial, tally.plane.as_ref());
        }
        Ok(report)
    }
}

impl Brownian {
    fn dates(&self) -> usize {
        self.times.len() - 1
    }

    fn horizon(&self) -> f64 {
        self.times[self.dates()]
    }

    /// X on a date, given W on it.
    fn position(&self, date: usize, standard: f64) -> f64 {
        self.drift * self.times[date] + self.vol * standard
    }

    fn positions(&self, motion: &[Lanes], date: usize) -> Lanes {
        motion[date].map(|standard| self.position(date, standard))
    }

    /// X on every date, given W.
    fn scaled(&self, motion: &[f64]) -> Vec<f64> {
        motion.iter().enumerate().map(|(date, &standard)| self.position(date, standard)).collect()
    }

    fn line(&self, motion: &[f64]) -> Vec<Point> {
        charts::path(&self.times, &self.scaled(motion))
    }

    /// The deviation of X at a time, kept above zero so that it can scale an axis.
    fn spread(&self, time: f64) -> f64 {
        let deviation = self.vol * time.sqrt();
        if deviation > 1e-9 * (self.drift * time).abs().max(1e-90) {
            deviation
        } else {
            0.01 * (self.drift * time).abs().max(1.0)
        }
    }

    fn time_axis(&self) -> Axis {
        charts::time_axis(self.horizon())
    }

    /// Holds the mean and `reach` deviations on either side of it at all times.
    fn position_axis(&self, name: &str, reach: f64) -> Axis {
        let (end, margin) = (self.drift * self.horizon(), reach * self.spread(self.horizon()));
        Axis::new(name, (end - margin).min(-margin / 2.0), (end + margin).max(margin / 2.0))
    }
}
