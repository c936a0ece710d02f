//! A block of paths with jumps and without, on the same diffusion.

use super::{JUMPS_MARKED, JumpsLab, Tally};
use crate::labs::prelude::*;
use crate::process::trail::Trail;

pub struct JumpBlock {
    /// The log returns to the horizon.
    pub with_jumps: Lanes,
    pub without_jumps: Lanes,
    pub counts: Lanes,
    /// A coarse one with jumps, a fine one with jumps, and a fine one without.
    trails: [Trail; 3],
    /// Of the last path alone, since no other can be the latest trial.
    close_up: CloseUp,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct CloseUp {
    pub with_jumps: Vec<Point>,
    pub without_jumps: Vec<Point>,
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
    /// Steps `count` paths to the horizon, and tallies the return of every step. Only paths that `are_noted` can
    /// be read singly afterwards.
    pub(super) fn draw_paths(
        &self,
        [noise, jump_draws]: &mut [BlockStream; 2],
        count: usize,
        tally: &mut Tally,
        are_noted: bool,
    ) -> JumpBlock {
        let (dt, diffusion, last) = (self.dt(), self.process.diffusion(self.vol), count - 1);
        let log_drift = (self.growth - self.process.compensator() - diffusion * diffusion / 2.0) * dt;
        let (calm_drift, root_dt) = ((self.drift - self.vol * self.vol / 2.0) * dt, dt.sqrt());
        let ([mut with_jumps, mut without_jumps, mut totals, mut z], mut close_up) =
            ([[0.0; LANES]; 4], CloseUp::default());
        let mut trails = [200, 900, 900].map(|dates| Trail::new(self.horizon, self.steps, dates));
        let add_returns = self.returns_tallier(count);
        trails.iter_mut().for_each(|trail| trail.note(0, &with_jumps));
        for step in 1..=self.steps {
            noise.normals(&mut z);
            let (sizes, counts) = self.process.draw(jump_draws, &z);
            let returns = lanes::combine(&z, &sizes, |z, size| log_drift + diffusion * root_dt * z + size);
            let calm_returns = z.map(|z| calm_drift + self.vol * root_dt * z);
            add_returns(tally, &returns, &calm_returns);

            let from = with_jumps[last];
            lanes::add_to(&mut with_jumps, &returns);
            lanes::add_to(&mut without_jumps, &calm_returns);
            lanes::add_to(&mut totals, &counts);
            if are_noted {
                let (z, count, jump, to) = (z[last], counts[last], sizes[last], with_jumps[last]);
                self.follow(&mut close_up, Move { step, z, count, jump, from, to });
                trails
                    .iter_mut()
                    .zip([&with_jumps, &with_jumps, &without_jumps])
                    .for_each(|(trail, row)| trail.note(step, row));
            }
        }
        JumpBlock { with_jumps, without_jumps, counts: totals, trails, close_up }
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

    pub(super) fn line(&self, paths: &JumpBlock, i: usize) -> Vec<Point> {
        paths.trails[0].path(i, &|x| self.price(x))
    }

    pub(super) fn close_up(&self, paths: &JumpBlock, last: usize) -> CloseUp {
        let [with_jumps, without_jumps] =
            [1, 2].map(|trail| paths.trails[trail].path(last, &|x| self.price(x)));
        CloseUp { with_jumps, without_jumps, ..paths.close_up.clone() }
    }

    fn follow(&self, CloseUp { jumps, largest, .. }: &mut CloseUp, step: Move) {
        if step.step == 1 || step.jump.abs() > largest.jump.abs() {
            *largest = step;
        }
        if self.process.counts_jumps() && step.count > 0.0 && jumps.len() < JUMPS_MARKED {
            jumps.push(step);
        }
    }
}
