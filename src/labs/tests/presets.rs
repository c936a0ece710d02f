use super::*;
use crate::engine::guard::FAR_FROM_EXACT;
use crate::engine::link::Link;
use crate::engine::values;
use crate::figure::Body;
use crate::labs::testing::{finish, open};

#[test]
fn declarations_are_sound() {
    for lab in labs() {
        assert!(lab.spec.presets[0].set.0.is_empty(), "{}: the first preset is the defaults", lab.spec.id);
        for param in lab.params.iter() {
            if let Control::Number(range) = param.control {
                let (low, high) = range.slider.unwrap_or((range.min, range.max));
                assert!(
                    range.min <= low && low < high && high <= range.max,
                    "{}: the slider of {}",
                    lab.spec.id,
                    param.id
                );
            }
        }
        for preset in lab.spec.presets {
            let keys = preset
                .set
                .pairs()
                .chain([("v", "1")])
                .map(|(key, value)| (key.into(), value.into()))
                .collect();
            let notices = values::complete(lab, &Link { lab: lab.spec.id.into(), keys }).notices;
            assert!(notices.is_empty(), "{} {}: {notices:?}", lab.spec.id, preset.id);
        }
    }
}

/// Some 500 readouts are compared, so the bound is 4.5 standard errors: one false alarm in 300 catalogs.
#[test]
fn every_estimate_meets_its_exact_value() {
    let mut faults = Vec::new();
    for link in labs().flat_map(links) {
        let report = finish(&link);
        assert_presentable(&link, &report);
        for figure in &report.figures {
            assert!(!figure.data().rows.is_empty(), "{link}: figure {} is empty", figure.id);
        }
        assert_eq!(report.notice_text(FAR_FROM_EXACT), None, "{link}");
        for readout in report.readouts.iter().filter(|readout| !readout.biased) {
            if let (Some(value), Some(exact)) = (readout.value, readout.exact)
                && let Some(se) = readout.as_estimate().and_then(|estimate| estimate.error_towards(exact))
                && (value - exact).abs() > 4.5 * se + 1e-9 * exact.abs()
            {
                faults.push(format!("{link}: {} is {value} ± {se}, exactly {exact}", readout.id));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn stepping_gives_the_digits_of_finishing_at_once_on_axes_that_hold_still() {
    for link in labs().flat_map(links) {
        let (mut stepped, mut at_once) = (open(&link).unwrap(), open(&link).unwrap());
        let (chunk, end) = (stepped.chunk_trials, (stepped.chunk_trials + 3).min(stepped.trials));
        let axes = |report: &Report| -> Vec<_> {
            let of = |figure: &crate::figure::Figure| match &figure.body {
                Body::Plot(plot) if figure.note != "this trial" => {
                    Some((figure.id.clone(), plot.x.range(), plot.y.range()))
                }
                _ => None,
            };
            report.figures.iter().map(of).collect()
        };
        let first_axes = axes(&stepped.report().unwrap());
        for trials in [0, 1, 2, chunk / 2, chunk, end] {
            stepped.advance_to(trials.min(end));
            let report = stepped.report().unwrap();
            assert_presentable(&link, &report);
            assert!(!report.steps.is_empty(), "{link}: trial {trials} is not narrated");
            assert_eq!(axes(&report), first_axes, "{link}: the axes moved by trial {trials}");
        }
        at_once.advance_to(end);
        assert_eq!(digits(&stepped.report().unwrap()), digits(&at_once.report().unwrap()), "{link}");
    }
}

#[test]
fn a_part_of_a_chunk_is_a_prefix_of_the_whole() {
    for link in labs().flat_map(links) {
        let run = open(&link).unwrap();
        let (few, many) = (run.raw_trials(3), run.raw_trials(300));
        assert_eq!(many.rows.len() as u64, run.trials.min(300), "{link}: one row for each trial");
        assert!(
            many.columns.len() > 1 && many.rows.iter().all(|row| row.len() == many.columns.len()),
            "{link}"
        );
        assert!(many.csv("").starts_with(&few.csv("")), "{link}");
    }
}

#[test]
fn a_display_only_parameter_leaves_the_trials_alone() {
    for lab in labs() {
        for param in lab.params.iter().filter(|param| param.display_only) {
            for value in super::corners::ordinary_values(param) {
                let link = format!("{}?trials=200&{}={value}", lab.spec.id, param.id);
                let mut run = open(&format!("{}?trials=200", lab.spec.id)).unwrap();
                run.advance_to(200);
                if run.redisplay(&Link::read(&link)).is_ok() {
                    assert_eq!(digits(&run.report().unwrap()), digits(&finish(&link)), "{link}");
                }
            }
        }
    }
}
