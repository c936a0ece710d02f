//! The latest draw, in the lines of its own method.

use super::law::Law;
use super::{InverseTransform, work};
use crate::labs::prelude::*;
use crate::math::normal;
use crate::random::inversion::Inversion;

pub(super) fn narrate(lab: &InverseTransform, (u, x): Point, report: &mut Report) {
    let height = lab.height(u);
    let text = |value: f64| format::number(value, 4);
    let between = |below: f64| {
        format!("{} < U ≤ {}", format::fixed(below, 4), format::fixed(lab.law.sampler().cdf(x), 4))
    };
    let (line, mirrored_line) = match lab.law {
        Law::Exponential(_) => ("exponential", Some("exponential-mirror")),
        Law::Geometric(_) => ("geometric", Some("geometric-mirror")),
        Law::Uniform(_) => ("uniform", None),
        Law::Normal(_) => ("normal", None),
        Law::Lognormal(_) => ("lognormal", None),
        Law::Table(_) | Law::Poisson(_) | Law::Mixture(_) => ("least", None),
        Law::Cdf(_) => ("bisect", None),
        Law::Density(_) => ("newton", None),
        Law::Fourier { .. } => ("interpolate", None),
    };
    report.step("draw", format::fixed(u, 4));
    if lab.mirror && mirrored_line.is_none() {
        report.step("mirror", format::fixed(height, 4));
    }
    match &lab.law {
        Law::Table(law) => {
            let [linear, binary] = work::SEARCHES.map(|search| search(law.cumulative(), height).comparisons);
            report.step("bracket", between(law.cdf(x.next_down())));
            report.step("comparisons", format!("{linear} and {binary}"));
        }
        Law::Poisson(law) => report.step("bracket", between(law.cdf(x - 1.0))),
        Law::Normal(_) | Law::Lognormal(_) => report.step("standard", text(normal::quantile(height))),
        Law::Mixture(law) => {
            report.step("jump", if law.cdf(x) - law.cdf(x.next_down()) > 1e-12 { "yes" } else { "no" }.into())
        }
        _ => {}
    }
    report.outcome(mirrored_line.filter(|_| lab.mirror).unwrap_or(line), text(x), Role::Sample);
}
