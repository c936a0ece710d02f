//! What must hold for every lab, present and future.

#![allow(clippy::wildcard_enum_match_arm)]

mod corners;
mod coverage;
mod hard_cases;
mod lessons;
mod presets;
mod readers;
mod standstill;

use super::registry;
use crate::engine::lab::Entry;
use crate::engine::param::Control;
use crate::engine::report::Report;
use crate::figure::render::{self, Look};

/// Every lab, or those that `LABS=gbm,heston` names.
fn labs() -> impl Iterator<Item = &'static Entry> {
    chosen(&std::env::var("LABS").unwrap_or_default()).unwrap_or_else(|fault| panic!("{fault}")).into_iter()
}

fn chosen(ids: &str) -> Result<Vec<&'static Entry>, String> {
    if ids.is_empty() {
        return Ok(registry::all().collect());
    }
    let known = || registry::all().map(|lab| lab.spec.id).collect::<Vec<_>>().join(", ");
    let find = |id| {
        registry::find(id).ok_or_else(|| format!("LABS names “{id}”, which is not one of: {}.", known()))
    };
    ids.split(',').map(str::trim).map(find).collect()
}

#[test]
fn labs_are_chosen_by_id_and_an_unknown_id_is_an_error() {
    let ids = |list| chosen(list).map(|labs| labs.iter().map(|lab| lab.spec.id).collect::<Vec<_>>());
    assert_eq!(ids("gbm, box-muller"), Ok(vec!["gbm", "box-muller"]));
    assert_eq!(ids("").unwrap().len(), registry::all().count());
    assert!(ids("gbm,box_muller").unwrap_err().starts_with("LABS names “box_muller”, which is not one of"));
}

/// Links to every preset, and to every other view of the first.
fn links(lab: &Entry) -> Vec<String> {
    let presets = lab.spec.presets.iter().map(|preset| format!("{}?preset={}", lab.spec.id, preset.id));
    let views = lab.params.iter().flat_map(|param| match param.control {
        Control::View { options } => options.iter().filter(|(id, _)| *id != param.default).collect(),
        _ => Vec::new(),
    });
    presets.chain(views.map(|(view, _)| format!("{}?view={view}", lab.spec.id))).collect()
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
