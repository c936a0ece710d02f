use super::spec::View;
use super::spec::param;
use super::{BarrierLab, Tally, Theory, WatchedPath};
use crate::finance::payoff::BarrierStyle;
use crate::labs::prelude::*;

impl BarrierLab {
    pub(super) fn add_readouts(&self, report: &mut Report, tally: &Tally, theory: &Theory) {
        let (pricer, style, exact) = (&self.pricer, self.barrier.style, self.exact(theory));
        let (discount, out) = (pricer.option.discount(), style.knocks_out());
        let [own, other] =
            if out { ["Knock-out price", "Knock-in price"] } else { ["Knock-in price", "Knock-out price"] };
        let is_capped = style == BarrierStyle::UpOut
            && (self.continuous || self.barrier.schedule.checks() == pricer.steps());
        pricer.add_price(report, &tally.priced, own, exact, pricer.option.kind == Kind::Call && !is_capped);

        let twin = pricer.beside("twin_price", other, tally.twin.estimate(discount));
        report.readout(twin.exact(exact.map(|exact| (theory.vanilla - exact).max(0.0))));
        let vanilla = pricer.beside("vanilla_price", "In + out = vanilla", tally.vanilla.estimate(discount));
        report.readout(vanilla.exact(theory.vanilla));

        let survival = theory.discrete.as_ref().map(|discrete| &discrete.survival[..]);
        let clear = match self.continuous {
            true => theory.continuous_survival.last().map(|end| end.1),
            false => survival.map(|survival| survival[pricer.steps()]),
        };
        let is_stepped = !pricer.model.steps_exactly();
        let hits = Readout::estimate("hit_chance", "Reach the barrier", tally.hits.estimate(1.0)).percent();
        report.readout(hits.exact(clear.map(|clear| 1.0 - clear)).role(Role::Contrast).biased(is_stepped));

        // A path needs one more step for every date on which it is still alive.
        let needed = survival.map(|survival| survival[..pricer.steps()].iter().sum::<f64>());
        let label = format!("Steps needed, of {}", format::count(pricer.steps() as u64));
        let steps = match out {
            true => Readout::estimate("steps_needed", &label, tally.steps.estimate(1.0))
                .exact(needed)
                .biased(is_stepped),
            false => Readout::value("steps_needed", &label, pricer.steps() as f64),
        };

        report.readout(if self.view == View::Monitoring || !out { steps.minor() } else { steps });

        if self.view == View::Monitoring {
            let (id, label, exact) = match self.continuous {
                true => (
                    "discrete_price",
                    "On the dates alone",
                    theory.discrete.as_ref().map(|exact| exact.price),
                ),
                false => ("continuous_price", "If checked always", theory.continuous),
            };
            let estimate =
                tally.compared[usize::from(!self.continuous)][usize::from(!out)].estimate(discount);
            report.readout(pricer.beside(id, label, estimate).exact(exact));
        }
    }

    pub(super) fn add_notices(&self, report: &mut Report, theory: &Theory) {
        let (barrier, option) = (&self.barrier, &self.pricer.option);
        let every_payoff_is_past_it = barrier.style.side() == option.kind.sign()
            && barrier.style.side() * (option.strike - barrier.level) >= 0.0
            && (self.continuous || barrier.schedule.checks() == barrier.schedule.steps());
        if barrier.headroom() <= 0.0 {
            let effect = match self.continuous {
                true => "so every path has reached it at once",
                false => "but today is no check, so a path can escape before the first date",
            };
            let notice = Notice::info(
                "already-crossed",
                format!("The price starts at or past the barrier, {effect}."),
            );
            let level = option.spot * if barrier.style.side() > 0.0 { 1.5 } else { 0.75 };

            report.notice(notice.offer("Move the barrier", [param::barrier.to(level.clamp(1e-6, 1e9))]));
        } else if every_payoff_is_past_it {
            let text = "A path must pass the barrier to pay, so the knock-out is worthless and the knock-in is the vanilla.";
            report.notice(Notice::info("barrier-inside-strike", text));
        } else if !self.continuous && barrier.schedule.checks() == 0 {
            report.notice(Notice::info(
                "never-checked",
                "The only date is expiry, so the barrier is never checked.",
            ));
        }
        if self.pricer.vol().is_some() && !self.continuous && theory.discrete.is_none() {
            let text = "The dates are too many, or too close together, to work out the exact price.";
            report.notice(Notice::info("no-exact", text));
        }
    }

    pub(super) fn narrate(&self, report: &mut Report, walk: &WatchedPath) {
        let (up, out) = (self.barrier.style.side() > 0.0, self.barrier.style.knocks_out());
        let number = |value| format::number(value, 4);
        report.step("walk", format!("{} of {}", walk.steps, self.pricer.steps()));
        match (walk.hit, walk.nearest) {
            (Some((time, price)), _) => {
                let place = format!("{} at t = {}", number(price), format::number(time, 2));
                report.outcome(if out { "out" } else { "in" }, place, Role::Contrast);
            }
            (None, _) if self.continuous => report.step("bridge", format::percent(walk.clear, 3)),
            (None, Some(nearest)) => {
                report
                    .step("clear", format!("{} {}", if up { "highest" } else { "lowest" }, number(nearest)));
            }
            (None, None) => report.step("clear", "no check".into()),
        }
        if !(out && walk.hit.is_some()) {
            report.step("final", number(walk.points[walk.points.len() - 1].1));
        }
    }
}
