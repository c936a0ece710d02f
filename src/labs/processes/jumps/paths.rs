//! A block of paths with jumps and without, on the same diffusion.

use super::{JUMPS_MARKED, JumpProcess, JumpsLab, Tally};
use crate::labs::prelude::*;
use crate::process::trail::Trail;

pub struct Paths {
    /// The log returns to the horizon.
    pub jumpy: Lanes,
    pub calm: Lanes,
    pub counts: Lanes,
    /// A coarse one with jumps, a fine one with jumps, and a fine one without.
    trails: [Trail; 3],
    /// Only the last trial of a block can be narrated, so only its steps are followed.
    last: usize,
    close_up: CloseUp,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Path {
    pub line: Vec<Point>,
    /// Empty but for the last trial of a block.
    pub close_up: CloseUp,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct CloseUp {
    pub jumpy: Vec<Point>,
    pub calm: Vec<Point>,
    /// The first steps in which the price jumped.
    pub jumps: Vec<Move>,
    pub largest: Move,
}

/// One step of a path.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Move {
    pub step: usize,
    pub z: f64,
    /// The number of jumps, or the time on the gamma clock.
    pub count: f64,
    /// The part of the step's log return that is due to them.
    pub jump: f64,
    pub from: f64,
    pub to: f64,
}

impl JumpsLab {
    /// Steps `count` paths to the horizon, and tallies the return of every step.
    pub(super) fn draw_paths(
        &self,
        [noise, jump_draws]: &mut [BlockStream; 2],
        count: usize,
        tally: &mut Tally,
    ) -> Paths {
        let (dt, diffusion, last) = (self.dt(), self.process.diffusion(self.vol), count - 1);
        let log_drift = (self.growth - self.process.compensator() - diffusion * diffusion / 2.0) * dt;
        let (calm_drift, root_dt) = ((self.drift - self.vol * self.vol / 2.0) * dt, dt.sqrt());
        let ([mut jumpy, mut calm, mut totals, mut z], mut close_up) =
            ([[0.0; LANES]; 4], CloseUp::default());
        let mut trails = [200, 900, 900].map(|dates| Trail::new(self.horizon, self.steps, dates));
        let add_returns = self.returns_tallier(count);
        trails.iter_mut().for_each(|trail| trail.note(0, &jumpy));
        for step in 1..=self.steps {
            noise.normals(&mut z);
            let (sizes, counts) = self.process.draw(jump_draws, &z);
            let returns = lanes::combine(&z, &sizes, |z, size| log_drift + diffusion * root_dt * z + size);
            let calm_returns = z.map(|z| calm_drift + self.vol * root_dt * z);
            add_returns(tally, &returns, &calm_returns);

            let (from, to) = (jumpy[last], jumpy[last] + returns[last]);
            self.follow(
                &mut close_up,
                Move { step, z: z[last], count: counts[last], jump: sizes[last], from, to },
            );
            lanes::add_to(&mut jumpy, &returns);
            lanes::add_to(&mut calm, &calm_returns);
            lanes::add_to(&mut totals, &counts);
            trails.iter_mut().zip([&jumpy, &jumpy, &calm]).for_each(|(trail, row)| trail.note(step, row));
        }
        Paths { jumpy, calm, counts: totals, trails, last, close_up }
    }

    /// Tallies one step's returns, with jumps and without.
    fn returns_tallier(&self, count: usize) -> impl Fn(&mut Tally, &Lanes, &Lanes) {
        let (fall, shape) = ((-self.fall).ln_1p(), self.shape());
        let (centre, per_deviation) =
            (self.cumulants[0] * self.dt(), 1.0 / (self.cumulants[1] * self.dt()).sqrt());
        move |tally, returns, calm_returns| {
            tally.returns.extend(&returns[..count]);
            tally.return_bins.extend(&returns[..count]);
            for (falls, returns) in tally.falls.iter_mut().zip([returns, calm_returns]) {
                *falls += returns[..count].iter().filter(|&&x| x <= fall).count() as u64;
            }
            if let Some((skewness, kurtosis)) = shape {
                let influence =
                    |score: f64| score * (score * (score * score - 2.0 * kurtosis) - 4.0 * skewness);
                tally.influence.extend(&returns.map(|x| influence((x - centre) * per_deviation))[..count]);
            }
        }
    }

    fn follow(&self, CloseUp { jumps, largest, .. }: &mut CloseUp, step: Move) {
        if step.step == 1 || step.jump.abs() > largest.jump.abs() {
            *largest = step;
        }
        if matches!(self.process, JumpProcess::Poisson(_)) && step.count > 0.0 && jumps.len() < JUMPS_MARKED {
            jumps.push(step);
        }
    }

    pub(super) fn path(&self, paths: &Paths, i: usize) -> Path {
        let line = |trail: usize| paths.trails[trail].path(i, &|x| self.price(x));
        let close_up =
            (i == paths.last).then(|| CloseUp { jumpy: line(1), calm: line(2), ..paths.close_up.clone() });
        Path { line: line(0), close_up: close_up.unwrap_or_default() }
    }
}
