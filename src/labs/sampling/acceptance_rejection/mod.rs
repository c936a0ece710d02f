//! Darts under an envelope: those that land under the target have its density.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use crate::labs::prelude::*;
use crate::math::lanes::{LANES, set_bits};
use crate::math::typed_law::check_range;
use crate::random::block_stream::BlockStream;
use crate::random::envelope::{Dart, Darts, Envelope, Proposal, VOLLEY};
use crate::stats::waits::Waits;

pub const LAB: Entry = Entry::of::<AcceptanceRejection>();

const DARTS_SHOWN: usize = 2000;

struct AcceptanceRejection {
    envelope: Envelope,
    random_sign: bool,
    /// The stretch of x that holds nearly all of the target.
    window: (f64, f64),
    theory: OnceCell<Theory>,
}

/// By quadrature and search, with no dart thrown.
struct Theory {
    least_a: Option<f64>,
    /// The share of the target that is under the envelope: 1 unless the envelope is too low.
    covered: f64,
    is_too_low: bool,
    target_mean: Option<f64>,
    accepted_mean: Option<f64>,
    has_variance: bool,
}

tally! {
    struct Tally {
        thrown: u64,
        accepted: Moments,
        histogram: Histogram,
        waits: Waits,
        shown: First<Dart>,
        /// The dart, and the sample that it gives if it is accepted.
        latest: Latest<(Dart, f64)>,
    }
}

impl Lab for AcceptanceRejection {
    const SPEC: Spec = spec::SPEC;

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (lower, upper) = (settings.number("lower"), settings.number("upper"));
        check_range(lower, upper).map_err(Refusal::of("upper"))?;
        let envelope = Envelope::new(
            settings.formula("target"),
            (lower, upper),
            proposal(settings)?,
            settings.number("a"),
        );
        let envelope = envelope.map_err(Refusal::of("target"))?;
        let random_sign = settings.switch("random_sign");
        if random_sign && lower < 0.0 {
            return Err(Refusal::new(
                "random_sign",
                "A random sign needs a target for |X|, so the lower end must be 0 or more.",
            ));
        }
        let window = figures::window(&envelope, (lower, upper));
        if window.1 - window.0 <= 1e-9 * window.0.abs() {
            return Err(Refusal::new(
                "target",
                "The target is too narrow to draw, for its distance from zero.",
            ));
        }
        Ok(Self { envelope, random_sign, window, theory: OnceCell::new() })
    }

    fn chunk_trials(&self) -> u64 {
        1 << 18
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let mut tally = Tally {
            thrown: chunk.count as u64,
            accepted: Moments::default(),
            histogram: self.empty_histogram(),
            waits: Waits::new(Histogram::of_integers(1.0, (4.0 * self.envelope.a).round().max(8.0), 24)),
            shown: First::new(DARTS_SHOWN, chunk.first),
            latest: Latest::default(),
        };
        let (mut draws, mut coins) = (BlockStream::new(&mut chunk.stream), chunk.stream.fork());
        let (mut darts, mut places, mut samples) = (Darts::UNTHROWN, [0; VOLLEY], [0.0; VOLLEY]);
        for count in chunk.blocks(VOLLEY) {
            self.envelope.throw(&mut draws, &mut darts);
            let tosses = [(); VOLLEY / 64].map(|()| if self.random_sign { coins.bits() } else { 0 });
            let sample = |place: usize| {
                darts.get(place).y * [1.0, -1.0][(tosses[place / 64] >> (place % 64)) as usize & 1]
            };

            let mut kept = 0;
            for block in 0..count.div_ceil(LANES) {
                let thrown = u64::MAX >> (LANES - (count - block * LANES).min(LANES));
                for lane in set_bits(darts.accepted_in(block) & thrown) {
                    let place = (block * LANES + lane) % VOLLEY;
                    (places[kept % VOLLEY], samples[kept % VOLLEY]) = (place, darts.get(place).y);
                    kept += 1;
                }
            }
            if self.random_sign {
                samples.iter_mut().zip(&places[..kept]).for_each(|(x, &place)| *x = sample(place));
            }
            tally.accepted.extend(&samples[..kept]);
            tally.histogram.extend(&samples[..kept]);
            tally.waits.extend(count, &places[..kept]);
            tally.latest.set((darts.get(count - 1), sample(count - 1)));

            if tally.shown.has_room() || chunk.recording() {
                for (place, dart) in (0..count).map(|place| (place, darts.get(place))) {
                    tally.shown.offer(|| dart);
                    let x = if dart.is_accepted() { sample(place) } else { f64::NAN };
                    chunk.record(&[
                        ("Y", dart.y),
                        ("U", dart.u),
                        ("f(Y)", dart.target),
                        ("a g(Y)", dart.envelope),
                        ("X", x),
                    ]);
                }
            }
        }
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let theory = self.theory.get_or_init(|| self.work_out_theory());
        let mut report = Report::new(Layout::MainAndSide);
        report.figure(self.darts_figure(tally, theory));
        report.figure(self.accepted_figure(tally, theory));
        report.figure(self.throws_figure(tally, theory));
        self.add_readouts(&mut report, tally, theory);
        self.add_notices(&mut report, theory);
        if let Some(&(dart, sample)) = tally.latest.get() {
            self.narrate(&mut report, dart, sample);
        }
        Ok(report)
    }
}

fn proposal(settings: &Settings) -> Result<Proposal, Refusal> {
    let (lower, upper) = (settings.number("lower"), settings.number("upper"));
    let (centre, scale) = (settings.number("centre"), settings.number("scale"));
    let refused = |reason| Err(Refusal::new("proposal", reason));
    match settings.choice("proposal") {
        "uniform" if (upper - lower).is_infinite() => {
            refused("No uniform law covers an infinite range. Choose another proposal, or finite ends.")
        }
        "uniform" => Ok(Proposal::Uniform { lower, upper }),
        "exponential" if lower.is_infinite() => {
            refused("An exponential proposal starts at the lower end, which must be finite.")
        }
        "exponential" => Ok(Proposal::Exponential { start: lower, scale }),
        "normal" => Ok(Proposal::Normal { centre, scale }),
        _ => Ok(Proposal::Cauchy { centre, scale }),
    }
}

impl AcceptanceRejection {
    fn work_out_theory(&self) -> Theory {
        let envelope = &self.envelope;
        let least_a = envelope.least_a();
        let is_too_low = least_a.is_none_or(|least| envelope.a < least * (1.0 - 1e-9));
        let of_covered =
            |weight| envelope.integral(weight, &|x| envelope.covered(x)).map(|integral| integral.total());
        let covered = if is_too_low { of_covered(|_| 1.0).unwrap_or(1.0).min(1.0) } else { 1.0 };
        let signed = |mean: Option<f64>| {
            mean.filter(|mean| mean.is_finite()).map(|mean| if self.random_sign { 0.0 } else { mean })
        };
        Theory {
            least_a,
            covered,
            is_too_low,
            target_mean: signed(envelope.target.mean()),
            accepted_mean: signed(of_covered(|x| x).map(|moment| moment / covered)),
            has_variance: of_covered(|x| x * x).is_some(),
        }
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally, theory: &Theory) {
        let chance = theory.covered / self.envelope.a;
        let rate = Estimate::proportion(tally.accepted.count(), tally.thrown);
        report.readout(Readout::estimate("acceptance", "Acceptance rate", rate).percent().exact(chance));

        let inverse = |rate: Estimate| Estimate {
            value: 1.0 / rate.value,
            se: rate.se.map(|se| se / rate.value.powi(2)),
        };
        let throws = rate.filter(|rate| rate.value > 0.0).map(inverse);
        let exact_throws = Some(1.0 / chance).filter(|throws| throws.is_finite());
        report.readout(Readout::estimate("throws", "Throws for one sample", throws).exact(exact_throws));

        let mean = tally
            .accepted
            .mean_estimate()
            .map(|mean| Estimate { se: mean.se.filter(|_| theory.has_variance), ..mean });
        let note = match (theory.target_mean, theory.accepted_mean) {
            (None, _) => "the target has no mean".into(),
            _ if !theory.has_variance => "infinite variance".into(),
            (Some(target), Some(accepted)) if theory.is_too_low && (accepted - target).abs() > 1e-9 => {
                format!("bias {}", format::number(accepted - target, 2))
            }
            _ => String::new(),
        };
        report.readout(
            Readout::estimate("mean", "Mean of accepted", mean)
                .exact(theory.target_mean)
                .biased(theory.is_too_low)
                .note(&note),
        );

        let note = theory.least_a.map_or("none is enough".into(), |least| {
            format!("would accept {}", format::percent(1.0 / least, 3))
        });
        report.readout(
            Readout::maybe("best_a", "Smallest valid constant", theory.least_a).role(Role::Guide).note(&note),
        );
    }

    fn add_notices(&self, report: &mut Report, theory: &Theory) {
        let mass = self.envelope.target.mass();
        if (mass - 1.0).abs() > 1e-7 {
            let text = format!(
                "The formula integrates to {}, so it is divided by that to make a density.",
                format::number(mass, 8)
            );
            report.notice(Notice::info("normalised", text));
        }
        let lost = match 1.0 - theory.covered {
            share if share < 1e-8 => "a sliver".into(),
            share => format::percent(share, 3),
        };
        match theory.least_a {
            None => report.notice(Notice::warning(
                "no-constant",
                format!(
                    "The envelope is too low for any a: f/g has no bound, because the proposal's tails are too light \
                     or the target has a pole. Here {lost} of the target is cut off, so the sample has the wrong law."
                ),
            )),
            Some(least) if theory.is_too_low => {
                let text = format!(
                    "The envelope is too low: f/g peaks at {}. It cuts off {lost} of the target, so the sample has the wrong law.",
                    format::number(least, 4)
                );
                let notice = Notice::warning("envelope-too-low", text);
                let enough = format::exact((least * 1e4 * (1.0 - 1e-10)).ceil() / 1e4);
                report.notice(if least < spec::MAX_A { notice.offer("Raise it", vec![("a", enough)]) } else { notice });
            }
            Some(_) => {}
        }
    }

    fn narrate(&self, report: &mut Report, dart: Dart, sample: f64) {
        report.step("propose", format::number(dart.y, 3));
        report.step("uniform", format::fixed(dart.u, 3));
        let relation = if dart.is_accepted() { "≤" } else { ">" };
        report.step(
            "test",
            format!(
                "{} {relation} {}",
                format::fixed(dart.u, 3),
                format::fixed(dart.target / dart.envelope, 3)
            ),
        );
        match (dart.is_accepted(), self.random_sign) {
            (false, _) => report.outcome("reject", String::new(), Role::Contrast),
            (true, false) => report.outcome("accept", format::number(sample, 3), Role::Sample),
            (true, true) => report.outcome("signed", format::number(sample, 3), Role::Sample),
        }
    }
}
