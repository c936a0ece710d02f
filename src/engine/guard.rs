//! Holds every estimate against its exact value, and says when an error bar is not to be believed.

use super::param_id::ParamId;
use super::readout::Readout;
use super::report::{Notice, Report};
use crate::stats::estimate::{Basis, Doubt, Estimate};

pub const FAR_FROM_EXACT: &str = "far-from-exact";
pub const UNSEEN_OUTCOMES: &str = "unseen-outcomes";

/// The first trials of a right method can be strange in every way, so the guard waits for this many.
const FIRST_LOOK: u64 = 100;
/// Exact values that come from quadrature or a lattice are good to this share, and kernels round at this size.
const EXACT_TO: f64 = 1e-5;
const ROUNDING: f64 = 1e-10;

/// How far a run has come.
#[derive(Clone, Copy)]
pub struct Progress {
    pub done: u64,
    pub planned: u64,
    /// The most trials that could be asked for.
    pub limit: u64,
}

#[derive(Clone, Copy)]
enum Cause {
    AllAgree,
    FewHits,
    FewDominate,
    Unexplained,
}

/// Adds at most one notice. Its text holds no running number, so that it stands still to be read and clicked.
pub fn inspect(report: &mut Report, progress: Progress) {
    if progress.done < progress.planned.min(FIRST_LOOK) {
        return;
    }
    // A lab's own warning says more than the guard could of trials that agree or of outcomes not yet drawn.
    let is_warned = report.notices.iter().any(|notice| notice.warning);
    let is_settled = !is_warned && progress.done >= progress.planned.clamp(FIRST_LOOK, 10 * FIRST_LOOK);
    let main_size = report.readouts.first().and_then(|main| main.exact).map_or(0.0, f64::abs);
    let miss = report.readouts.iter().find_map(|readout| {
        let cause = cause_of_miss(readout, progress.done, main_size)?;
        (is_settled || !matches!(cause, Cause::AllAgree)).then(|| far_from_exact(&readout.label, cause))
    });
    let unseen = || report.readouts.iter().filter(|_| is_settled).find_map(unseen_outcomes);
    let notice = miss.or_else(unseen).map(|notice| with_more_trials(notice, progress));
    report.notices.extend(notice);
}

/// A running page looks hundreds of times at a dozen readouts, so the bounds are far beyond 1.96 standard errors,
/// and the farther the less normal the estimate is.
fn cause_of_miss(readout: &Readout, trials: u64, main_size: f64) -> Option<Cause> {
    let (estimate, exact) = readout.as_estimate().zip(readout.exact).filter(|_| !readout.biased)?;
    let Estimate { value, basis, .. } = estimate;
    let (gap, size) = ((value - exact).abs(), value.abs().max(exact.abs()));
    if gap <= ROUNDING + EXACT_TO * size {
        return None;
    }
    let (errors, cause) = match basis {
        Basis::Normal => (5.0, Cause::Unexplained),
        Basis::Widened | Basis::Theory => (7.0, Cause::Unexplained),
        Basis::Between(..) => (7.0, if readout.percent { Cause::FewHits } else { Cause::FewDominate }),
        Basis::Dominated => (100.0, Cause::FewDominate),
        // No hit where twelve are expected has a probability of 6 in a million.
        Basis::Agreed if readout.percent => return (gap * trials as f64 > 12.0).then_some(Cause::AllAgree),
        // A side readout, such as a knock-in that is worth almost nothing, is judged on the scale of the main one.
        Basis::Agreed => return (gap > 1e-3 * size.max(main_size)).then_some(Cause::AllAgree),
        Basis::Withheld(_) => return None,
    };
    (gap > errors * estimate.error_towards(exact)?).then_some(cause)
}

fn far_from_exact(label: &str, cause: Cause) -> Notice {
    let far = "is far outside its error bar from the exact value.";
    let text = match cause {
        Cause::AllAgree => format!(
            "“{label}” differs from the exact value, yet all the trials agree. \
             A rare outcome that makes the difference has probably not been drawn yet."
        ),
        Cause::FewHits => format!(
            "“{label}” {far} There are far fewer hits or misses than expected: the method may not reach them."
        ),
        Cause::FewDominate => format!(
            "“{label}” {far} A few trials make up most of the variance, \
             so the tail is probably heavy and its largest outcomes have not been drawn yet."
        ),
        Cause::Unexplained => format!(
            "“{label}” {far} A rare, large outcome has probably not been drawn yet. \
             If more trials do not close the gap, the method is biased at these settings."
        ),
    };
    Notice::warning(FAR_FROM_EXACT, text)
}

fn unseen_outcomes(readout: &Readout) -> Option<Notice> {
    let effect = match readout.as_estimate()?.basis {
        Basis::Theory => "its error bar comes from the true variance, not from the sample",
        Basis::Withheld(Doubt::UnseenOutcomes) => "it has no error bar",
        _ => return None,
    };
    let text = format!(
        "Rare, large outcomes have not been drawn often enough yet. “{}” may be far off, and {effect}.",
        readout.label
    );
    Some(Notice::warning(UNSEEN_OUTCOMES, text))
}

fn with_more_trials(notice: Notice, Progress { planned, limit, .. }: Progress) -> Notice {
    let factor = if planned <= 1_000_000 { 100 } else { 10 };
    if planned * factor > limit {
        return notice;
    }
    notice.offer(&format!("Run {factor} times as many"), [ParamId::new("trials").to(planned * factor)])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::{interval::Spread, moments::Moments};

    const END: Progress = Progress { done: 1000, planned: 1000, limit: u64::MAX };

    fn notices(readout: Readout, progress: Progress) -> Vec<Notice> {
        let mut report = Report { readouts: vec![readout], ..Report::default() };
        inspect(&mut report, progress);
        report.notices
    }

    fn price(estimate: Option<Estimate>, exact: f64) -> Readout {
        Readout::estimate("price", "Price", estimate).exact(exact)
    }

    fn says(readout: Readout, words: &str) -> bool {
        notices(readout, END).iter().any(|notice| notice.text.contains(words))
    }

    #[test]
    fn a_side_readout_that_is_negligible_raises_no_alarm() {
        let (main, zeros) =
            (price(Some(Estimate::new(1.0, 0.01)), 1.0), Moments::of(&[0.0; 1000]).mean_estimate());
        for (exact, alarms) in [(2e-8, 0), (0.1, 1)] {
            let mut report =
                Report { readouts: vec![main.clone(), price(zeros, exact)], ..Report::default() };
            inspect(&mut report, END);
            assert_eq!(report.notices.len(), alarms);
        }
    }

    #[test]
    fn a_miss_is_named_with_its_likely_cause_and_an_offer() {
        let miss = notices(price(Some(Estimate::new(1.0, 0.01)), 1.06), END).remove(0);
        assert!(miss.id == FAR_FROM_EXACT && miss.text.starts_with("“Price” is far outside"));
        assert_eq!(miss.actions[0].set, [("trials", "100000".to_owned())]);

        let mut values = [0.0; 1000];
        assert!(says(price(Moments::of(&values).mean_estimate(), 0.5), "all the trials agree"));
        values[0] = 1e-4;
        assert!(says(price(Moments::of(&values).mean_estimate(), 0.5), "tail is probably heavy"));
        assert!(says(price(Moments::of(&values).mean_given(Spread::AtLeast(50.0)), 0.5), "true variance"));
        assert!(says(price(Estimate::proportion(0, 1000), 0.02).percent(), "fewer hits"));
    }

    #[test]
    fn luck_known_bias_rounding_and_the_first_trials_raise_nothing() {
        let off = |exact| price(Some(Estimate::new(1.0, 0.01)), exact);
        let zeros = Moments::of(&[0.0; 1000]).mean_estimate();
        for quiet in [
            off(1.04),
            off(2.0).biased(true),
            price(Some(Estimate::new(1.0, 1e-12)), 1.0 + 1e-7),
            price(Estimate::proportion(0, 1000), 0.005).percent(),
            price(zeros, 0.005).percent(),
            price(zeros, 1e-15),
            Readout::value("grid", "Grid", 2.0).exact(1.0),
        ] {
            assert!(notices(quiet.clone(), END).is_empty(), "{quiet:?}");
        }
        assert!(notices(off(2.0), Progress { done: 99, ..END }).is_empty());
        assert!(notices(off(2.0), Progress { limit: 65_536, ..END })[0].actions.is_empty());
    }
}
