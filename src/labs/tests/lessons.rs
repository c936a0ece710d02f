//! Lessons agree with the labs that they stand beside.

use super::*;
use crate::engine::{link::Link, values};
use crate::labs::testing::{finish, open};
use crate::math::formula::Reading;

fn lesson(lab: &Entry) -> String {
    let path = format!("{}/www/lessons/{}.md", env!("CARGO_MANIFEST_DIR"), lab.spec.id);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

fn attribute<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    line.split_once(&format!(" {name}=\""))?.1.split('"').next()
}

#[test]
fn every_narrated_line_is_in_the_lesson() {
    for lab in labs() {
        let lesson = lesson(lab);
        let options = |param: &crate::engine::param::Param| match param.control {
            Control::Choice { options } => {
                options.iter().map(|(id, _)| format!("{}?{}={id}", lab.spec.id, param.id)).collect()
            }
            _ => Vec::new(),
        };
        for link in links(lab).into_iter().chain(lab.params.iter().flat_map(options)) {
            let Ok(mut run) = open(&link) else { continue };
            for trials in 1..=6 {
                run.advance_to(trials);
                for step in run.report().unwrap().steps {
                    assert!(lesson.contains(&format!("\n{}: ", step.line)), "{link}: no line {}", step.line);
                }
            }
        }
    }
}

#[test]
fn every_exercise_runs_and_its_answer_is_what_the_kernel_gives() {
    for lab in labs() {
        let lesson = lesson(lab);
        let exercises: Vec<_> = lesson.lines().filter(|line| line.starts_with("::: exercise")).collect();
        assert!(exercises.len() >= 2, "{}: too few exercises", lab.spec.id);
        for exercise in exercises {
            let link = format!("{}?{}", lab.spec.id, attribute(exercise, "set").expect(exercise));
            assert!(values::complete(lab, &Link::read(&link)).notices.is_empty(), "{link}");
            let report = finish(&link);
            let Some(answer) = attribute(exercise, "answer") else { continue };
            let [answer, within] = [answer, attribute(exercise, "within").expect(exercise)]
                .map(|text| crate::math::number::read(text).unwrap());
            let id = attribute(exercise, "readout").expect(exercise);
            let (id, part) = id.split_once('.').unwrap_or((id, ""));
            let readout = report.get(id);
            let truth = match part {
                "se" => readout.se,
                "value" => readout.value,
                _ => readout.exact.or(readout.value),
            };
            let truth = truth.expect(exercise);
            assert!(
                (truth - answer).abs() <= within,
                "{link}: {id} is {truth}, and the lesson says {answer} ± {within}"
            );
        }
    }
}

#[test]
fn no_preset_or_exercise_has_a_formula_with_two_readings() {
    for lab in labs() {
        let lesson = lesson(lab);
        let exercises = lesson.lines().filter_map(|line| attribute(line, "set"));
        for link in links(lab).into_iter().chain(exercises.map(|keys| format!("{}?{keys}", lab.spec.id))) {
            let keys = values::complete(lab, &Link::read(&link)).keys;
            for param in lab.params {
                let Control::Formula { variables, .. } = param.control else { continue };
                let (_, text) = keys.iter().find(|(key, _)| key == param.id).unwrap();
                let doubts = Reading::of(text, variables).unwrap().doubts;
                assert!(doubts.is_empty(), "{link}: {doubts:?}");
            }
        }
    }
}
