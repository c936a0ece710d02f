//! Brownian motion with drift, X(t) = μt + σW(t), on any grid and by any of three constructions.

mod construction_view;
mod narration;
mod paths_view;
mod plane_view;
mod spec;
#[cfg(test)]
mod tests;
mod variation_view;

use self::spec::*;
use super::path_figures;
use crate::labs::prelude::*;
use crate::process::bridge::construction::{Construction, Motions};
use crate::process::path::even_times;

pub const LAB: Entry = Entry::of::<Brownian>(&SPEC);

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
    view: View,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Trial {
    /// X on the chosen date.
    position: f64,
    /// The quadratic variation or Y at the horizon, in the views of those.
    of_view: f64,
}

/// One path of the standard motion W, and the normals that made it.
#[derive(Clone, Serialize, Deserialize)]
struct Path {
    normals: Vec<f64>,
    motion: Vec<f64>,
    /// In the plane, the second standard motion.
    second: Option<Vec<f64>>,
}

tally! {
    struct Tally(lab: &Brownian) {
        /// X on the chosen date.
        positions: Moments,
        paths: Option<paths_view::Tally> = (lab.view == View::Paths).then(|| paths_view::Tally::empty(lab)),
        variation: Option<variation_view::Tally> =
            (lab.view == View::Variation).then(|| variation_view::Tally::empty(lab)),
        /// X and Y at the horizon.
        plane: Option<CoMoments> = (lab.view == View::Plane).then(CoMoments::default),
    }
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
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = Path;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (times, field) = match settings.grid {
            Spacing::Typed => {
                (typed_times(&settings.dates).map_err(param::dates.blame())?, param::dates.untyped())
            }
            Spacing::Even => (even_times(settings.maturity, settings.steps), param::steps.untyped()),
        };
        let last = times.len() - 1;
        let construction = match settings.construction {
            ConstructionName::Bridge => Construction::bridge(&times),
            ConstructionName::Cholesky if last > MAX_CHOLESKY_DATES => {
                let text = format!(
                    "Cholesky's cost grows as the cube of the dates, so its limit is {MAX_CHOLESKY_DATES}."
                );
                return Err(field
                    .refuse(text)
                    .offer("Use increments", [param::construction.to(ConstructionName::Increments)]));
            }
            ConstructionName::Cholesky => Construction::cholesky(&times).map_err(field.blame())?,
            ConstructionName::Increments => Construction::increments(&times),
        };
        let Settings { view, drift, vol, rho, .. } = *settings;
        let time = if view == View::Paths { settings.time } else { times[last] };
        let date = 1 + times[1..].windows(2).take_while(|pair| time - pair[0] > pair[1] - time).count();

        Ok(Self { times, construction, drift, vol, rho, time, date, used: settings.used.min(last), view })
    }

    /// The same for every construction, so that they all get the same normals.
    fn chunk_trials(&self) -> u64 {
        blocks_for_cost(2.0 * (self.dates() + 4) as f64)
    }

    fn trials_shown(&self) -> usize {
        if self.view == View::Plane { plane_view::ENDS_SHOWN } else { 0 }
    }

    fn lines_shown(&self) -> usize {
        if matches!(self.view, View::Paths | View::Variation) {
            path_figures::paths_shown(self.dates())
        } else {
            0
        }
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let mut tally = Tally::empty(self);
        let mut first = Motions::new(self.dates(), &mut chunk.stream);
        let mut second = tally.plane.is_some().then(|| Motions::new(self.dates(), &mut chunk.stream));
        for count in chunk.blocks() {
            first.redraw(&self.construction);
            if let Some(second) = &mut second {
                second.redraw(&self.construction);
                self.correlate(&first.motion, &mut second.motion);
            }
            let positions = self.positions(&first.motion, self.date);
            let of_view = self.add(&mut tally, &positions, (&first, second.as_ref()), count);
            chunk.trials.offer_each(count, |i| Trial {
                position: positions[i],
                of_view: of_view.map_or(f64::NAN, |values| values[i]),
            });
            chunk.details.offer_each(count, |i| Path {
                normals: lanes::column(&first.normals, i),
                motion: lanes::column(&first.motion, i),
                second: second.as_ref().map(|second| lanes::column(&second.motion, i)),
            });
            chunk.lines.offer_each(count, |i| self.line_in_view(&lanes::column(&first.motion, i)));
        }
        tally
    }

    fn row(&self, trial: &Trial) -> Row {
        let of_view = match self.view {
            View::Paths | View::Construction => None,
            View::Variation => Some(("quadratic_variation", trial.of_view)),
            View::Plane => Some(("Y", trial.of_view)),
        };
        Row::of([("time", self.times[self.date]), ("X", trial.position)]).and(of_view)
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let (trial, time) = (kept.details.latest(), self.times[self.date]);
        let mut report =
            Report::new(if self.view == View::Paths { Layout::Margin } else { Layout::MainAndSide });
        let of = |what| format!("{what} of X({})", format::number(time, 4));
        report.readout(
            Readout::estimate("mean", &of("Mean"), tally.positions.mean_estimate()).exact(self.drift * time),
        );
        let variance = Readout::estimate("variance", &of("Variance"), tally.positions.variance_estimate());
        report.readout(variance.exact(self.vol * self.vol * time));
        match self.view {
            View::Paths => tally.paths.iter().for_each(|paths| self.show_paths(&mut report, paths, kept)),
            View::Construction => self.show_construction(&mut report, trial),
            View::Variation => {
                tally.variation.iter().for_each(|sums| self.show_variation(&mut report, sums, kept))
            }
            View::Plane => tally.plane.iter().for_each(|ends| self.show_plane(&mut report, ends, kept)),
        }
        if let Some(trial) = trial {
            self.narrate(&mut report, trial);
        }
        Ok(report)
    }
}

impl Brownian {
    /// Gives what the view measures beside the positions, if it measures anything.
    fn add(
        &self,
        tally: &mut Tally,
        positions: &Lanes,
        (first, second): (&Motions, Option<&Motions>),
        count: usize,
    ) -> Option<Lanes> {
        tally.positions.extend(&positions[..count]);
        if let Some(paths) = &mut tally.paths {
            self.count_paths(paths, &first.motion, count);
        }
        if let Some((ends, second)) = tally.plane.as_mut().zip(second) {
            let others = self.positions(&second.motion, self.date);
            ends.extend(&positions[..count], &others[..count]);
            return Some(others);
        }
        tally.variation.as_mut().map(|variation| self.count_variation(variation, &first.motion, count))
    }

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

    fn line_in_view(&self, motion: &[f64]) -> Vec<Point> {
        if self.view == View::Variation { self.running_squares(motion) } else { self.line(motion) }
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
