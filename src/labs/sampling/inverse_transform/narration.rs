//! The latest draw, in the lines of its own method.

use super::law::Distribution;
use super::{InverseTransform, work};
use crate::labs::prelude::*;
use crate::random::inversion::Inversion;

pub(super) fn narrate(lab: &InverseTransform, (u, x): Point, report: &mut Report) {
    let height = lab.height(u);
    let text = |value: f64| format::number(value, 4);
    let between = |below: f64| {
        format!("{} < U ≤ {}", format::fixed(below, 4), format::fixed(lab.law.sampler().cdf(x), 4))
    };
    let (line, mirrored_line) = match lab.law {
        Distribution::Exponential(_) => ("exponential", Some("exponential-mirror")),
        Distribution::Geometric(_) => ("geometric", Some("geometric-mirror")),
        Distribution::Uniform(_) => ("uniform", None),
        Distribution::Normal(_) => ("normal", None),
        Distribution::Lognormal(_) => ("lognormal", None),
        Distribution::Table(_) | Distribution::Poisson(_) | Distribution::Mixture(_) => ("least", None),
        Distribution::Cdf(_) => ("bisect", None),
        Distribution::Density(_) => ("newton", None),
        Distribution::Fourier { .. } => ("interpolate", None),
    };
    report.step("draw", format::fixed(u, 4));
    if lab.mirror && mirrored_line.is_none() {
        report.step("mirror", format::fixed(height, 4));
    }
    match &lab.law {
        Distribution::Table(law) => {
            let [linear, binary] = work::SEARCHES.map(|search| search(law.cumulative(), height).comparisons);
            report.step("bracket", between(law.cdf(x.next_down())));
            report.step("comparisons", format!("{linear} and {binary}"));
        }
        Distribution::Poisson(law) => report.step("bracket", between(law.cdf(x - 1.0))),
        Distribution::Normal(_) | Distribution::Lognormal(_) => {
            report.step("standard", text(normal::quantile(height)))
        }
        Distribution::Mixture(law) => {
            report.step("jump", if law.cdf(x) - law.cdf(x.next_down()) > 1e-12 { "yes" } else { "no" }.into())
        }
        Distribution::Exponential(_)
        | Distribution::Uniform(_)
        | Distribution::Geometric(_)
        | Distribution::Cdf(_)
        | Distribution::Density(_)
        | Distribution::Fourier { .. } => {}
    }
    report.outcome(mirrored_line.filter(|_| lab.mirror).unwrap_or(line), text(x), Role::Sample);
}
