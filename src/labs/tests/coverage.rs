//! How often the printed intervals cover, and how often the guard speaks, over many seeds.

use std::collections::BTreeMap;

use super::*;
use crate::engine::guard::{FAR_FROM_EXACT, UNSEEN_OUTCOMES};
use crate::labs::testing::{finish, open};

/// One readout at one count of trials.
#[derive(Clone, Copy, Default)]
struct Score {
    shown: u64,
    covering: u64,
}

#[derive(Default)]
struct Survey {
    scores: BTreeMap<(String, u64), Score>,
    /// For each notice of the guard, the runs in which any look raised it.
    alarms: BTreeMap<&'static str, u64>,
    looks: u64,
}

/// Runs `link` under each seed, and looks at it at these counts of trials, of which the last is the run's end.
/// A readout with no exact value is held against `truths`.
fn survey(link: &str, seeds: u64, counts: &[u64], truths: &[(String, f64)]) -> Survey {
    // These draw on the seed when they are opened.
    let is_fitted = ["quasi-random", "variance-reduction", "method="].iter().any(|part| link.contains(part));
    let (mut run, mut survey) = (open(link).unwrap(), Survey::default());
    for seed in 0..seeds {
        match is_fitted {
            true => run = open(&format!("{link}&seed={seed}")).unwrap(),
            false => run.reseed(seed),
        }
        let mut raised = Vec::new();
        for &count in counts {
            run.advance_to(count);
            let report = run.report().unwrap();
            survey.looks += 1;
            raised.extend(report.notices.iter().map(|notice| notice.id));
            if let Some(text) = report.notice_text(FAR_FROM_EXACT) {
                println!("notice\t{link}&seed={seed}\t{count}\t{text}");
            }
            for readout in report.readouts.iter().filter(|readout| !readout.biased || readout.exact.is_none())
            {
                let given = truths.iter().find(|(id, _)| *id == readout.id).map(|&(_, truth)| truth);
                let Some(truth) = readout.exact.or(given) else { continue };
                let score = survey.scores.entry((readout.id.clone(), count)).or_default();
                if let Some((low, high)) = readout.interval {
                    let rounding = 1e-9 * truth.abs() + 1e-13;
                    score.shown += 1;
                    score.covering += u64::from(low - rounding <= truth && truth <= high + rounding);
                }
            }
        }
        for id in [FAR_FROM_EXACT, UNSEEN_OUTCOMES] {
            *survey.alarms.entry(id).or_default() += u64::from(raised.contains(&id));
        }
    }
    survey
}

/// Every interval of these links covers at least 95% less 3.5 standard errors, and the guard is silent.
#[test]
fn each_estimator_covers_from_its_first_interval_on() {
    const SEEDS: u64 = 200;
    for (link, counts) in [
        ("european?method=antithetic", [30, 500]),
        ("european?method=control&strike=22", [100, 1000]),
        ("european?method=stratified", [256, 1024]),
        ("european?method=sobol", [512, 2048]),
        ("european?method=importance&strike=80", [30, 300]),
        ("european?strike=60", [300, 2000]),
        ("quasi-random?view=integral&dimension=1&scrambles=4", [4, 16]),
        ("portfolio?", [200, 1000]),
        ("acceptance-rejection?", [10, 100]),
    ] {
        let link = format!("{link}&trials={}", counts[1]);
        let Survey { scores, alarms, .. } = survey(&link, SEEDS, &counts, &[]);
        assert!(scores.values().any(|score| score.shown > SEEDS / 2), "{link}");
        for (place, Score { shown, covering }) in scores {
            let least = 0.95 * shown as f64 - 3.5 * (0.95 * 0.05 * shown as f64).sqrt();
            assert!(covering as f64 >= least, "{link} {place:?}: {covering} of {shown}");
        }
        assert_eq!(alarms[FAR_FROM_EXACT], 0, "{link}");
    }
}

/// Prints the measurements of docs/methods/intervals.md. `LINKS` are separated by `|`, and default to every preset
/// and view. `LOOKS` are counts of trials, where 0 is the end. With `LONG`, a run of that many trials stands in for
/// missing exact values.
#[test]
#[ignore = "takes minutes"]
fn measure() {
    let variable = |name, default: &str| std::env::var(name).unwrap_or(default.into());
    let seeds: u64 = variable("SEEDS", "400").parse().unwrap();
    let chosen = std::env::var("LINKS").map(|all| all.split('|').map(String::from).collect::<Vec<_>>());
    for link in chosen.unwrap_or_else(|_| labs().flat_map(links).collect()) {
        let end = open(&link).unwrap().trials;
        let looks = variable("LOOKS", "2,10,30,100,1000,0");
        let counts = looks.split(',').map(|count| count.parse().unwrap());
        let mut counts: Vec<u64> =
            counts.map(|count| if count == 0 { end } else { end.min(count) }).collect();
        counts.dedup();
        let long = std::env::var("LONG").map(|trials| finish(&format!("{link}&seed=999999&trials={trials}")));
        let readouts = long.map_or(Vec::new(), |report| report.readouts);
        let truths: Vec<_> = readouts.into_iter().filter_map(|one| Some((one.id, one.value?))).collect();
        let Survey { scores, alarms, looks } = survey(&link, seeds, &counts, &truths);
        let [far, unseen] = [FAR_FROM_EXACT, UNSEEN_OUTCOMES].map(|id| alarms.get(id).copied().unwrap_or(0));
        println!("alarms\t{link}\t{seeds}\t{looks}\t{far}\t{unseen}");
        for ((id, count), Score { shown, covering }) in scores {
            println!("coverage\t{link}\t{id}\t{count}\t{seeds}\t{shown}\t{covering}");
        }
    }
}
