//! A congruential generator with editable constants, beside the app's own.

mod cube;
mod evidence;
mod figures;
mod spec;
mod tables;

use self::spec::*;
use crate::labs::prelude::*;
use crate::random::congruential::Congruential;
use evidence::{Evidence, TUPLES, verdict};

pub const LAB: Entry = Entry::of::<Generators>(&SPEC);

const NAMES: [&str; 2] = ["Congruential", "Xoshiro256++"];
const ROLES: [Role; 2] = [Role::Contrast, Role::Sample];
/// A multiple of 2 and 3, so that no pair or triple straddles two chunks.
const CHUNK: usize = 6 * 4096;

pub struct Generators {
    generator: Congruential,
    seed: u64,
    trials: u64,
    period: u64,
    /// The normal of the planes that hold its triples.
    normal: [f64; 3],
    view: View,
    camera: cube::Camera,
    zoom: f64,
}

tally! {
    pub struct Tally {
        count: u64,
        /// The congruential generator's, and then the app's.
        evidence: [Evidence; 2],
        /// Milliseconds for a million numbers.
        timings: [Moments; 2],
    }
}

impl Lab for Generators {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = [f64; 2];
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let Settings { view, seed, trials, modulus, turn, tilt, zoom, .. } = *settings;
        let below_modulus = |id: ParamId<u64>, value: u64| {
            if value < modulus {
                return Ok(value);
            }
            let message = format!("It must be below the modulus, {}.", format::count(modulus));
            Err(id.refuse(message).offer("Use its remainder", [id.to(value % modulus)]))
        };
        let generator = Congruential {
            multiplier: below_modulus(param::multiplier, settings.multiplier)?,
            increment: below_modulus(param::increment, settings.increment)?,
            modulus,
        };
        let (normal, camera) = (generator.plane_normal(), cube::Camera { turn, tilt });
        Ok(Self { generator, seed, trials, period: 0, normal, view, camera, zoom })
    }

    fn chunk_trials(&self) -> u64 {
        CHUNK as u64
    }

    fn fit(&self, _progress: &mut dyn FnMut(f64)) -> Packed {
        Packed::new(&self.generator.period(self.state(0)))
    }

    fn adopt(&mut self, fitted: &Packed) {
        self.period = fitted.unpack();
    }

    fn trials_shown(&self) -> usize {
        2000
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let mut state = self.state(chunk.first);
        let step = |_| {
            state = self.generator.next(state);
            self.unit(state)
        };
        let congruential: Vec<f64> = (0..chunk.count).map(step).collect();
        let own: Vec<f64> = (0..chunk.count).map(|_| chunk.stream.uniform()).collect();
        chunk.trials.offer_each(chunk.count, |i| [congruential[i], own[i]]);
        let before: Vec<f64> =
            (chunk.first.max(2) - 1..=chunk.first).map(|n| self.unit(self.state(n))).collect();
        let is_timed = self.view == View::Duties && chunk.count == CHUNK && chunk.first < 8 * CHUNK as u64;
        Tally {
            count: chunk.count as u64,
            evidence: [
                Evidence::of(&congruential, &before, chunk.first, self.zoom),
                Evidence::of(&own, &[], chunk.first, self.zoom),
            ],
            timings: if is_timed { self.time(chunk) } else { Default::default() },
        }
    }

    fn row(&self, &[congruential, own]: &[f64; 2]) -> Row {
        Row::of([("congruential", congruential), ("xoshiro", own)])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let tests = tally.evidence.each_ref().map(Evidence::tests);
        let p_values = tests.map(|all| all.map(|test| Some(test?.p_value)));
        let (layout, figures) = match self.view {
            View::Triples => {
                (Layout::Row, vec![cube::figure(self, tally, kept, 0), cube::figure(self, tally, kept, 1)])
            }
            View::Pairs => (
                Layout::PairOverStrip,
                vec![
                    figures::pairs(self, tally, 0),
                    figures::pairs(self, tally, 1),
                    figures::histogram(tally),
                ],
            ),
            View::Sequence => (
                Layout::Stack,
                vec![figures::sequence(self, tally, kept), tables::same_seed(self, tally, kept)],
            ),
            View::Duties => (
                Layout::Stack,
                vec![tables::duties(self, tally, kept, p_values), figures::unevenness(&tests)],
            ),
        };
        let mut report = Report { figures, ..Report::new(layout) };
        self.readouts(p_values, &mut report);
        self.notices(&mut report);
        if tally.count > 0 {
            let (old, new) = (self.state(tally.count - 1), self.state(tally.count));
            report.step("state", format::count(old));
            report.step("advance", format::count(new));
            report.outcome("scale", format::fixed(self.unit(new), 6), Role::Contrast);
        }
        Ok(report)
    }
}

/// The first numbers of one of the two generators.
fn first_numbers(kept: &Kept<Generators>, which: usize) -> Vec<f64> {
    kept.trials.first().iter().map(|numbers| numbers[which]).collect()
}

impl Generators {
    /// The congruential state after `steps`, from the seed.
    fn state(&self, steps: u64) -> u64 {
        self.generator.jump(self.seed % self.generator.modulus, steps.into())
    }

    fn unit(&self, state: u64) -> f64 {
        state as f64 / self.generator.modulus as f64
    }

    fn plane_gap(&self) -> f64 {
        1.0 / self.normal.iter().map(|entry| entry * entry).sum::<f64>().sqrt()
    }

    /// How many of the planes can cut the cube. Without an increment, the outermost only touch a corner.
    fn planes(&self) -> f64 {
        (self.normal.iter().map(|entry| entry.abs()).sum::<f64>() - f64::from(self.generator.increment == 0))
            .max(1.0)
    }

    /// A million numbers take long enough for a browser's coarse clock.
    fn time(&self, chunk: &mut Chunk<Self>) -> [Moments; 2] {
        let start = (chunk.clock)();
        std::hint::black_box((0..1_000_000).fold(self.state(0), |x, _| self.generator.next(x)));
        let middle = (chunk.clock)();
        std::hint::black_box((0..1_000_000).fold(0, |all, _| all ^ chunk.stream.bits()));
        [middle - start, (chunk.clock)() - middle].map(|elapsed| Moments::of(&[elapsed]))
    }

    fn readouts(&self, [theirs, ours]: [[Option<f64>; 3]; 2], report: &mut Report) {
        let share = format::percent(self.period as f64 / self.generator.modulus as f64, 3);
        report.readout(
            Readout::value("period", "Period", self.period as f64).note(&format!("{share} of the states")),
        );
        let gap = format!("{} apart", format::number(self.plane_gap(), 2));
        report.readout(Readout::value("planes", "Planes, at most", self.planes()).note(&gap));
        for ((tuples, theirs), ours) in TUPLES.into_iter().zip(theirs).zip(ours) {
            report.readout(
                Readout::maybe(&format!("p_{tuples}"), &format!("p-value of {tuples}"), theirs)
                    .digits(2)
                    .note(verdict(theirs)),
            );
            let label = format!("Xoshiro: p-value of {tuples}");
            report.readout(
                Readout::maybe(&format!("own_p_{tuples}"), &label, ours).note(verdict(ours)).minor(),
            );
        }
    }

    fn notices(&self, report: &mut Report) {
        if self.period == 1 {
            let text = format!(
                "From this seed the generator sticks at {}. Change the seed or the constants.",
                format::count(self.state(64))
            );
            report.notice(Notice::warning("stuck", text));
        } else if self.period < self.trials {
            let text = format!(
                "The generator repeats itself every {} numbers, so the rest of the run adds nothing new.",
                format::count(self.period)
            );
            report.notice(Notice::warning("repeats", text));
        }
        if self.view == View::Triples && self.plane_gap() > 0.02 && !self.camera.sees_edge_on(self.normal) {
            let camera = cube::Camera::edge_on(self.normal);
            let set = [param::turn.to((10.0 * camera.turn).round() / 10.0), param::tilt.to(camera.tilt)];
            let text = format!(
                "The congruential triples lie on at most {} planes, which this angle hides.",
                self.planes()
            );
            report.notice(Notice::info("planes", text).offer("See them edge on", set));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::labs::testing::{finish, refusal};

    #[test]
    fn randu_passes_in_one_and_two_dimensions_and_fails_in_three() {
        let report = finish("generators");
        let passes = |id: &str| (1e-4..1.0 - 1e-4).contains(&report.get(id).value.unwrap());
        assert!(
            ["p_singles", "p_pairs", "own_p_singles", "own_p_pairs", "own_p_triples"].into_iter().all(passes)
        );
        assert!(report.get("p_triples").value.unwrap() < 1e-12);
        assert_eq!(report.get("planes").value, Some(15.0));
    }

    #[test]
    fn the_offered_angle_shows_the_planes() {
        for link in [
            "generators?trials=9",
            "generators?trials=9&preset=lattice&view=triples",
            "generators?trials=9&multiplier=0",
        ] {
            let hidden = finish(&format!("{link}&turn=0&tilt=10"));
            let offer = &hidden.notices.iter().find(|notice| notice.id == "planes").unwrap().actions[0];
            let keys: String = offer.set.iter().map(|(key, value)| format!("&{key}={value}")).collect();
            assert_eq!(finish(&format!("{link}{keys}")).notice_text("planes"), None);
        }
        assert_eq!(finish("generators?trials=9").notice_text("planes"), None);
    }

    #[test]
    fn bad_constants_and_seeds_are_named() {
        assert_eq!(refusal("generators?modulus=100").field, "multiplier");
        assert!(finish("generators?seed=0&trials=9").notice_text("stuck").is_some());
    }
}
