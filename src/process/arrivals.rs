//! The Poisson process, and thinning, which gives it an intensity that varies in time.
//!
//! Lewis and Shedler, "Simulation of nonhomogeneous Poisson processes by thinning", 1979.

use serde::{Deserialize, Serialize};

use crate::math::formula::Formula;
use crate::random::stream::Stream;

/// The most arrivals that one path may expect: rate × horizon.
pub const MAX_EXPECTED_ARRIVALS: f64 = 1e6;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Arrival {
    pub uniform: f64,
    pub gap: f64,
    pub time: f64,
}

/// Arrivals at a constant rate, from time 0 to the horizon.
#[derive(Clone, Copy, Debug)]
pub struct PoissonProcess {
    pub rate: f64,
    pub horizon: f64,
}

impl PoissonProcess {
    pub fn new(rate: f64, horizon: f64) -> Result<Self, String> {
        if !(rate > 0.0 && horizon > 0.0) {
            return Err("The rate and the horizon must be above zero.".into());
        }
        if rate * horizon > MAX_EXPECTED_ARRIVALS {
            return Err(format!(
                "One path would take about {:.0} draws. The rate times the horizon can be at most {} million.",
                rate * horizon,
                MAX_EXPECTED_ARRIVALS / 1e6
            ));
        }
        Ok(Self { rate, horizon })
    }

    pub fn mean_count(&self) -> f64 {
        self.rate * self.horizon
    }

    /// Calls `arrive` for each arrival up to the horizon, and returns the first one after it.
    /// Gaps are added, since the product of uniforms that textbooks compare with exp(-mean) underflows.
    #[inline]
    pub fn path(&self, stream: &mut Stream, mut arrive: impl FnMut(Arrival)) -> Arrival {
        let mut time = 0.0;
        loop {
            let uniform = stream.uniform();
            let gap = -libm::log(uniform) / self.rate;
            time += gap;
            if time > self.horizon {
                return Arrival { uniform, gap, time };
            }
            arrive(Arrival { uniform, gap, time });
        }
    }

    /// The mean length of the gap in which the horizon falls. A long gap is likelier to hold it.
    pub fn mean_spanning_gap(&self) -> f64 {
        (2.0 - (-self.mean_count()).exp()) / self.rate
    }
}

/// A point under the bound, which is kept if it is under the intensity too.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Candidate {
    pub time: f64,
    /// A uniform times the bound.
    pub height: f64,
    pub intensity: f64,
}

impl Candidate {
    pub fn is_kept(&self) -> bool {
        self.height <= self.intensity
    }
}

/// Lewis and Shedler's method. Where the intensity is above the bound, the result has the bound's rate.
#[derive(Clone, Debug)]
pub struct Thinning {
    pub candidates: PoissonProcess,
    /// A formula in the time.
    pub intensity: Formula,
}

impl Thinning {
    /// Overwrites `path` with a new one.
    pub fn draw(&self, stream: &mut Stream, path: &mut ThinnedPath) {
        let ThinnedPath { times, intensities, candidates } = path;
        times.clear();
        self.candidates.path(stream, |arrival| times.push(arrival.time));
        intensities.resize(times.len(), 0.0);
        self.intensity.over(&[times], intensities);
        let bound = self.candidates.rate;
        let candidate = |(&time, &intensity)| Candidate { time, height: stream.uniform() * bound, intensity };
        candidates.clear();
        candidates.extend(times.iter().zip(&*intensities).map(candidate));
    }
}

/// One path, whose memory serves the next.
#[derive(Default)]
pub struct ThinnedPath {
    times: Vec<f64>,
    intensities: Vec<f64>,
    /// In order of time.
    pub candidates: Vec<Candidate>,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::special::poisson_pmf;
    use crate::stats::goodness::{assert_counts_follow, assert_follows};
    use crate::stats::{comoments::CoMoments, moments::Moments};
    use crate::testing::assert_within_error;

    /// Each path's arrival times, and the arrival after the horizon.
    fn paths(rate: f64, horizon: f64, count: usize) -> Vec<(Vec<f64>, Arrival)> {
        let (process, mut stream) = (PoissonProcess::new(rate, horizon).unwrap(), Stream::new(1, 0));
        let path = |_| {
            let mut times = Vec::new();
            let beyond = process.path(&mut stream, |arrival| times.push(arrival.time));
            (times, beyond)
        };
        (0..count).map(path).collect()
    }

    fn thinned(intensity: &str, bound: f64, horizon: f64) -> Vec<Vec<f64>> {
        let intensity = Formula::parse(intensity, &["t"]).unwrap();
        let process = Thinning { candidates: PoissonProcess::new(bound, horizon).unwrap(), intensity };
        let (mut stream, mut path) = (Stream::new(1, 0), ThinnedPath::default());
        let kept = |_| {
            process.draw(&mut stream, &mut path);
            path.candidates.iter().filter(|one| one.is_kept()).map(|one| one.time).collect()
        };
        (0..10_000).map(kept).collect()
    }

    fn count(times: &[f64], (from, to): (f64, f64)) -> usize {
        times.iter().filter(|&&time| from < time && time <= to).count()
    }

    /// The counts on two intervals have the joint law of independent Poisson variables.
    #[track_caller]
    fn assert_independent_poisson(paths: &[Vec<f64>], intervals: [(f64, f64); 2], means: [f64; 2]) {
        const SIDE: usize = 50;
        let mut counts = vec![0; SIDE * SIDE];
        let mut pairs = CoMoments::default();
        for times in paths {
            let [one, other] = intervals.map(|interval| count(times, interval));
            counts[SIDE * one + other] += 1;
            pairs.add(one as f64, other as f64);
        }
        let chance =
            |cell| poisson_pmf((cell / SIDE) as u64, means[0]) * poisson_pmf((cell % SIDE) as u64, means[1]);
        assert_counts_follow(&counts, &(0..SIDE * SIDE).map(chance).collect::<Vec<_>>());
        assert_within_error(pairs.correlation_estimate(), 0.0);
    }

    #[test]
    fn counts_are_poisson() {
        for (rate, horizon) in [(3.0, 4.0), (0.02, 10.0), (1e6, 5e-5)] {
            let mut counts = [0; 120];
            paths(rate, horizon, 20_000).iter().for_each(|(times, _)| counts[times.len()] += 1);
            assert_counts_follow(
                &counts,
                &(0..120).map(|k| poisson_pmf(k, rate * horizon)).collect::<Vec<_>>(),
            );
        }
    }

    #[test]
    fn increments_are_independent() {
        let paths: Vec<_> = paths(3.0, 4.0, 20_000).into_iter().map(|(times, _)| times).collect();
        assert_independent_poisson(&paths, [(0.5, 1.5), (1.5, 4.0)], [3.0, 7.5]);
    }

    #[test]
    fn gaps_are_exponential_once_the_one_across_the_horizon_is_counted() {
        let paths = paths(3.0, 1.0, 10_000);
        let mut gaps = Vec::new();
        for (times, beyond) in &paths {
            let ends = [&[0.0], &times[..], &[beyond.time]].concat();
            gaps.extend(ends.windows(2).map(|pair| pair[1] - pair[0]));
        }
        assert_follows(&gaps, |gap| 1.0 - (-3.0 * gap).exp());
        let spanning = Moments::of(&paths.iter().map(|(_, beyond)| beyond.gap).collect::<Vec<_>>());
        assert_within_error(
            spanning.mean_estimate(),
            PoissonProcess::new(3.0, 1.0).unwrap().mean_spanning_gap(),
        );
    }

    #[test]
    fn a_week_of_arrivals_each_second_has_the_right_mean() {
        let counts: Vec<f64> =
            paths(1.0, 604_800.0, 10).iter().map(|(times, _)| times.len() as f64).collect();
        let mean = Moments::of(&counts).mean().unwrap();
        crate::testing::assert_close(mean, 604_800.0, 4.0 * 60_480f64.sqrt());
    }

    #[test]
    fn thinned_counts_are_independent_poisson_with_the_integrated_intensity() {
        let integral = |t: f64| 3.0 * t - 2.0 * t.cos() + 2.0;
        for bound in [5.0, 12.0] {
            let paths = thinned("3 + 2sin(t)", bound, 6.0);
            for intervals in [[(0.0, 2.0), (2.0, 6.0)], [(1.0, 1.5), (4.0, 5.5)]] {
                assert_independent_poisson(
                    &paths,
                    intervals,
                    intervals.map(|(from, to)| integral(to) - integral(from)),
                );
            }
            assert_follows(&paths[..2000].concat(), |t| integral(t) / integral(6.0));
        }
    }

    #[test]
    fn a_bound_that_is_too_low_cuts_off_the_intensity() {
        assert_independent_poisson(&thinned("2t", 4.0, 4.0), [(0.0, 2.0), (2.0, 4.0)], [4.0, 8.0]);
    }

    #[test]
    fn a_costly_or_senseless_process_is_refused() {
        assert!(PoissonProcess::new(1e4, 101.0).unwrap_err().contains("at most 1 million"));
        assert!(PoissonProcess::new(f64::NAN, 1.0).is_err() && PoissonProcess::new(0.0, 1.0).is_err());
    }
}
