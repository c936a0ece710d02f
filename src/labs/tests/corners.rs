//! Any settings within a lab's ranges give finite results or a named refusal.

use std::panic::catch_unwind;

use super::*;
use crate::engine::param::Param;
use crate::figure::format;
use crate::labs::testing::try_finish;
use crate::random::stream::Stream;

const RANDOM_LINKS_PER_LAB: usize = 40;

/// Every option, and both ends of a slider.
pub fn ordinary_values(param: &Param) -> Vec<String> {
    match param.control {
        Control::Number(range) => {
            range.slider.iter().flat_map(|&(low, high)| [low, high]).map(format::exact).collect()
        }
        Control::Choice { options } | Control::View { options } => {
            options.iter().map(|(id, _)| (*id).into()).collect()
        }
        Control::Switch => vec!["0".into(), "1".into()],
        _ => Vec::new(),
    }
}

fn extreme_values(param: &Param) -> Vec<String> {
    match param.control {
        Control::Number(range) => {
            let infinite = [f64::NEG_INFINITY, f64::INFINITY].into_iter().filter(|_| range.infinite);
            let zero = (range.min < 0.0 && range.max > 0.0).then_some(0.0);
            [range.min, range.max].into_iter().chain(zero).chain(infinite).map(format::exact).collect()
        }
        Control::Formula { variables } => ["0", "1", "-1", "1/X", "ln(-X)", "exp(1000X)", "1e300X"]
            .map(|text| text.replace('X', &format!("({})", variables[0])))
            .into(),
        Control::List { min, max, longest, .. } => {
            let (min, max) = (format::exact(min), format::exact(max));
            vec![String::new(), format!("{min},{max}"), vec![max.as_str(); longest].join(","), min]
        }
        Control::Matrix { .. } => {
            ["0", "1", "1,2,3", "0,0;0,0", "1e300,0;0,1e-300", "-1,0;0,1"].map(String::from).into()
        }
        Control::Text { .. } | Control::File { .. } => ["", "0", "?"].map(String::from).into(),
        _ => Vec::new(),
    }
}

fn corner_links(lab: &Entry) -> Vec<String> {
    let pairs = |param: &Param, values: Vec<String>| {
        values.iter().map(|value| format!("&{}={value}", param.id)).collect::<Vec<_>>()
    };
    let mut stream = Stream::new(1, 0);
    let mut links = Vec::new();
    // Each extreme alone, with its parameter in use.
    for param in lab.params.iter() {
        let shown: String =
            param.when.iter().flatten().map(|(id, values)| format!("&{id}={}", values[0])).collect();
        links.extend(
            pairs(param, extreme_values(param))
                .iter()
                .map(|pair| format!("{}?trials=3{shown}{pair}", lab.spec.id)),
        );
    }
    for _ in 0..RANDOM_LINKS_PER_LAB {
        let mut pick = |count: usize| (stream.uniform() * count as f64) as usize;
        let mut link =
            format!("{}?preset={}&trials=3", lab.spec.id, lab.spec.presets[pick(lab.spec.presets.len())].id);
        for param in lab.params.iter() {
            let is_number = matches!(param.control, Control::Number(_));
            let choices = match pick(4) {
                0 if is_number => pairs(param, extreme_values(param)),
                0 | 1 => pairs(param, ordinary_values(param)),
                _ => Vec::new(),
            };
            link.extend(choices.get(pick(choices.len())).cloned());
        }
        links.push(link);
    }
    links
}

#[test]
fn corners_give_finite_results_or_a_named_refusal() {
    let survives = |lab: &Entry, link: &str| match try_finish(link) {
        Ok(report) => assert_presentable(link, &report),
        Err(refusals) => {
            for refusal in refusals {
                let named = ["trials", "seed"].contains(&refusal.field)
                    || lab.params.iter().any(|param| param.id == refusal.field);
                assert!(named && !refusal.message.contains("NaN"), "{refusal:?}");
            }
        }
    };
    let failed = |lab: &'static Entry| {
        corner_links(lab).into_iter().filter(move |link| catch_unwind(|| survives(lab, link)).is_err())
    };
    let failures: Vec<_> = labs().flat_map(failed).collect();
    assert!(failures.is_empty(), "{failures:#?}");
}
