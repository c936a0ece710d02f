//! What must hold for every lab, present and future.

mod corners;
mod lessons;
mod presets;
mod readers;

use super::engine::param::{Control, Spec};
use super::engine::report::Report;
use super::registry;
use crate::figure::render::{self, Look};

fn specs() -> impl Iterator<Item = &'static Spec> {
    registry::all().filter(|entry| entry.is_built()).map(|entry| entry.spec)
}

/// Links to every preset, and to every other view of the first.
fn links(spec: &Spec) -> Vec<String> {
    let presets = spec.presets.iter().map(|preset| format!("{}?preset={}", spec.id, preset.id));
    let views = spec.params().flat_map(|param| match param.control {
        Control::View { options } => options.iter().filter(|(id, _)| *id != param.default).collect(),
        _ => Vec::new(),
    });
    presets.chain(views.map(|(view, _)| format!("{}?view={view}", spec.id))).collect()
}

/// Every number of a report that a seed decides, to the last bit.
fn digits(report: &Report) -> Vec<(String, Option<u64>, Option<u64>)> {
    let replayed = report.readouts.iter().filter(|readout| !readout.measured);
    replayed
        .map(|readout| (readout.id.clone(), readout.value.map(f64::to_bits), readout.se.map(f64::to_bits)))
        .collect()
}

/// The figures draw, and nowhere does a raw NaN or infinity reach the reader.
fn assert_presentable(link: &str, report: &Report) {
    assert!((1..=3).contains(&report.figures.len()), "{link}: {} figures", report.figures.len());
    let shown = report.readouts.iter().filter(|readout| !readout.minor).count();
    assert!((1..=5).contains(&shown), "{link}: {shown} readouts under the figures");
    let mut texts: Vec<String> = report.steps.iter().map(|step| step.value.clone()).collect();
    texts.extend(report.notices.iter().map(|notice| notice.text.clone()));
    texts.extend(report.readouts.iter().map(|readout| readout.printed().footnote));
    for figure in &report.figures {
        render::scene(figure, None, &Look::for_tests(400.0, 300.0), 0.5);
        texts.push(figure.summary());
    }
    for text in texts {
        assert!(
            !text.split(|symbol: char| !symbol.is_alphabetic()).any(|word| ["NaN", "inf"].contains(&word)),
            "{link}: {text}"
        );
    }
}
