//! Darts under an envelope: those that land under the target have its density.

mod figures;
mod spec;
#[cfg(test)]
mod tests;

use self::spec::*;
use crate::labs::prelude::*;
use crate::math::formula::analysis::Expression;
use crate::math::{outline::outline, quadrature::Fault, typed_law::check_range};
use crate::random::envelope::{Dart, Darts, Envelope, Proposal};
use crate::stats::waits::Waits;

pub const LAB: Entry = Entry::of::<AcceptanceRejection>(&SPEC);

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
    /// The share of the target that is under the envelope: 1 unless the envelope is too low. None if unproved.
    covered: Option<f64>,
    is_too_low: bool,
    target_mean: Result<f64, Fault>,
    accepted_mean: Option<f64>,
    has_variance: bool,
    /// The graph of the target, over the darts' figure and over the window.
    graphs: [Vec<Point>; 2],
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Trial {
    dart: Dart,
    /// None if the dart is rejected.
    sample: Option<f64>,
}

tally! {
    struct Tally(lab: &AcceptanceRejection) {
        thrown: u64,
        accepted: Moments,
        histogram: Histogram = lab.empty_histogram(),
        waits: Waits = Waits::new(Histogram::of_integers(1.0, (4.0 * lab.envelope.a).round().max(8.0), 24)),
    }
}

impl Lab for AcceptanceRejection {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (lower, upper) = (settings.lower, settings.upper);
        check_range(lower, upper).map_err(param::upper.blame())?;
        let envelope =
            Envelope::new(settings.target.clone(), (lower, upper), proposal(settings)?, settings.a);
        let envelope = envelope.map_err(param::target.blame())?;
        let random_sign = settings.random_sign;
        if random_sign && lower < 0.0 {
            return Err(param::random_sign
                .refuse("A random sign needs a target for |X|, so the lower end must be 0 or more."));
        }
        let window = figures::window(&envelope, (lower, upper));
        if window.1 - window.0 <= 1e-9 * window.0.abs() {
            return Err(param::target.refuse("The target is too narrow to draw, for its distance from zero."));
        }
        Ok(Self { envelope, random_sign, window, theory: OnceCell::new() })
    }

    fn chunk_trials(&self) -> u64 {
        1 << 18
    }

    fn trials_shown(&self) -> usize {
        2000
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let (mut draws, mut coins) = (BlockStream::new(&mut chunk.stream), chunk.stream.fork());
        let (mut tally, mut darts) = (Tally::empty(self), Darts::default());
        for count in chunk.blocks_of(Darts::AT_ONCE) {
            // Draw Y from the proposal g and a uniform U. Accept Y if U ≤ f(Y) / (a g(Y)), here without
            // the division, and strictly, so that no Y is accepted where f is 0.
            darts.throw(&self.envelope, &mut draws);
            darts.accept_if(count, |dart| dart.u * dart.envelope < dart.target);
            if self.random_sign {
                darts.toss_for_signs(&mut coins);
            }
            let accepted = darts.accepted();
            tally.thrown += count as u64;
            tally.accepted.extend(accepted.samples());
            tally.histogram.extend(accepted.samples());
            tally.waits.extend(count, accepted.places());
            chunk.trials.offer_each(count, |i| Trial { dart: darts.get(i), sample: accepted.sample_of(i) });
        }
        tally
    }

    fn row(&self, trial: &Trial) -> Row {
        let Dart { y, u, envelope, target } = trial.dart;
        Row::of([
            ("Y", y),
            ("U", u),
            ("f(Y)", target),
            ("a g(Y)", envelope),
            ("X", trial.sample.unwrap_or(f64::NAN)),
        ])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let theory = self.theory.get_or_init(|| self.work_out_theory());
        let mut report = Report::new(Layout::MainAndSide);
        report.figure(self.darts_figure(kept, theory));
        report.figure(self.accepted_figure(tally, kept, theory));
        report.figure(self.throws_figure(tally, theory));
        self.add_readouts(&mut report, tally, theory);
        self.add_notices(&mut report, theory);
        if let Some(&trial) = kept.trials.latest() {
            self.narrate(&mut report, trial);
        }
        Ok(report)
    }
}

fn proposal(settings: &Settings) -> Result<Proposal, Refusal> {
    let Settings { lower, upper, centre, scale, .. } = *settings;
    let refused = |reason| Err(param::proposal.refuse(reason));
    match settings.proposal {
        ProposalFamily::Uniform if (upper - lower).is_infinite() => refused(
            "No uniform distribution covers an infinite range. Choose another proposal, or finite ends.",
        ),
        ProposalFamily::Uniform => Ok(Proposal::Uniform { lower, upper }),
        ProposalFamily::Exponential if lower.is_infinite() => {
            refused("An exponential proposal starts at the lower end, which must be finite.")
        }
        ProposalFamily::Exponential => Ok(Proposal::Exponential { start: lower, scale }),
        ProposalFamily::Normal => Ok(Proposal::Normal { centre, scale }),
        ProposalFamily::Cauchy => Ok(Proposal::Cauchy { centre, scale }),
    }
}

impl AcceptanceRejection {
    fn work_out_theory(&self) -> Theory {
        let envelope = &self.envelope;
        let least_a = envelope.least_a();
        let is_too_low = least_a.is_none_or(|least| envelope.a < least * (1.0 - 1e-9));
        let of_covered = |weight| envelope.integral(weight, is_too_low);
        let covered =
            if is_too_low { of_covered(1.0.into()).ok().map(|share| share.min(1.0)) } else { Some(1.0) };
        let signed = |mean: f64| if self.random_sign { 0.0 } else { mean };
        let accepted_mean =
            covered.filter(|_| is_too_low).and_then(|share| Some(of_covered(Expression::X).ok()? / share));
        let graph =
            |range| outline(&|x| envelope.target.pdf(x), range, &mut envelope.target.integral().places(8));
        Theory {
            least_a,
            covered,
            is_too_low,
            target_mean: envelope.target.mean().map(signed),
            accepted_mean: accepted_mean.filter(|mean| mean.is_finite()).map(signed),
            has_variance: matches!(of_covered(Expression::X.squared()), Ok(_) | Err(Fault::Unproved(_))),
            graphs: [graph(self.darts_range()), graph(self.window)],
        }
    }

    fn add_readouts(&self, report: &mut Report, tally: &Tally, theory: &Theory) {
        let probability = theory.covered.map(|covered| covered / self.envelope.a);
        let rate = Estimate::proportion(tally.accepted.count(), tally.thrown);
        report.readout(Readout::estimate("acceptance", "Acceptance rate", rate).percent().exact(probability));

        let throws = rate.filter(|rate| rate.value > 0.0).map(Estimate::reciprocal);
        let exact_throws =
            probability.map(|probability| 1.0 / probability).filter(|throws| throws.is_finite());
        report.readout(Readout::estimate("throws", "Throws for one sample", throws).exact(exact_throws));

        let mean = tally
            .accepted
            .mean_estimate()
            .map(|mean| mean.withheld_if(!theory.has_variance, Doubt::InfiniteVariance));
        let note = match (theory.target_mean, theory.accepted_mean) {
            (Err(Fault::Divergent(_)), _) => "the target has no mean".into(),
            (Err(Fault::Unsettled(_)), _) => "the target may have no mean".into(),
            (Ok(target), Some(accepted)) if (accepted - target).abs() > 1e-9 => {
                format!("bias {}", format::number(accepted - target, 2))
            }
            _ => String::new(),
        };
        report.readout(
            Readout::estimate("mean", "Mean of accepted", mean)
                .exact(theory.target_mean.ok())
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
        if let Some(mass) = self.envelope.target.mass_in_words() {
            let text =
                format!("The formula integrates to {mass}, so it is divided by that to make a density.");
            report.notice(Notice::info("normalised", text));
        }
        let lost = match theory.covered.map(|covered| 1.0 - covered) {
            None => "a part".into(),
            Some(share) if share < 1e-8 => "a sliver".into(),
            Some(share) => format::percent(share, 3),
        };
        match theory.least_a {
            None => report.notice(Notice::warning(
                "no-constant",
                format!(
                    "The envelope is too low for any a: f/g has no bound, because the proposal's tails are too light \
                     or the target has a pole. Here {lost} of the target is cut off, so the sample has the wrong distribution."
                ),
            )),
            Some(least) if theory.is_too_low => {
                let text = format!(
                    "The envelope is too low: f/g peaks at {}. It cuts off {lost} of the target, so the sample has the wrong distribution.",
                    format::number(least, 4)
                );
                let notice = Notice::warning("envelope-too-low", text);
                let enough = (least * 1e4 * (1.0 - 1e-10)).ceil() / 1e4;
                report.notice(if least < MAX_A { notice.offer("Raise it", [param::a.to(enough)]) } else { notice });
            }
            Some(_) => {}
        }
    }

    fn narrate(&self, report: &mut Report, Trial { dart, sample }: Trial) {
        report.step("propose", format::number(dart.y, 3));
        report.step("uniform", format::fixed(dart.u, 3));
        let relation = if sample.is_some() { "≤" } else { ">" };
        report.step(
            "test",
            format!(
                "{} {relation} {}",
                format::fixed(dart.u, 3),
                format::fixed(dart.target / dart.envelope, 3)
            ),
        );
        match (sample, self.random_sign) {
            (None, _) => report.outcome("reject", String::new(), Role::Contrast),
            (Some(sample), false) => report.outcome("accept", format::number(sample, 3), Role::Sample),
            (Some(sample), true) => report.outcome("signed", format::number(sample, 3), Role::Sample),
        }
    }
}
