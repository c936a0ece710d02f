//! The same seed twice, and how both generators meet each duty.

use super::evidence::verdict;
use super::{Generators, NAMES, ROLES, Tally};
use crate::labs::prelude::*;
use crate::random::congruential::predict;

const ROWS: usize = 5;

/// The first numbers of both generators, started afresh.
fn replay(lab: &Generators, seed: u64) -> [[f64; ROWS]; 2] {
    let mut stream = Stream::new(seed, 0);
    let start = seed % lab.generator.modulus;
    [
        std::array::from_fn(|n| lab.unit(lab.generator.jump(start, n as u128 + 1))),
        [(); ROWS].map(|()| stream.uniform()),
    ]
}

pub(super) fn same_seed(lab: &Generators, tally: &Tally, kept: &Kept<Generators>) -> Figure {
    let (again, next) = (replay(lab, lab.seed), replay(lab, lab.seed.wrapping_add(1)));
    let mut table = Table::new(&["n", NAMES[0], "same seed", "seed + 1", NAMES[1], "same seed", "seed + 1"]);
    for n in 0..ROWS {
        let mut row = vec![Cell::fixed(n as f64 + 1.0, 0)];
        for which in 0..2 {
            let this_run = kept.trials.first().get(n).map_or(f64::NAN, |numbers| numbers[which]);
            row.extend([this_run, again[which][n]].map(|u| Cell::fixed(u, 6).role(ROLES[which])));
            row.push(Cell::fixed(next[which][n], 6));
        }
        table.rows.push(row);
    }
    table.marked = (1..=ROWS as u64).contains(&tally.count).then(|| tally.count as usize - 1);
    Figure::table("same-seed", "The same seed twice", table)
}

pub(super) fn duties(
    lab: &Generators,
    tally: &Tally,
    kept: &Kept<Generators>,
    p_values: [[Option<f64>; 3]; 2],
) -> Figure {
    let speed = |which: usize| match tally.timings[which].mean().filter(|&elapsed| elapsed > 0.0) {
        Some(elapsed) => format!("{} million a second here", format::number(1000.0 / elapsed, 2)),
        None => "timed in runs of 25,000 or more".into(),
    };
    let again = replay(lab, lab.seed);
    let repeats = |which: usize| {
        let same = kept.trials.first().iter().zip(again[which]).all(|(first, second)| first[which] == second);
        if same { "the same seed, the same numbers" } else { "fails" }.into()
    };
    let guess = predict(lab.generator.modulus, [1, 2, 3].map(|steps| lab.state(steps)));
    let foretold = format!(
        "fails: x₁, x₂, x₃ foretell {}, and x₄ is {}",
        format::count(guess),
        format::count(lab.state(4))
    );
    let tested = |size: usize| {
        p_values.map(|all| {
            verdict(all[size]).to_owned()
                + &all[size].map_or(String::new(), |p| format!(" (p = {})", format::fixed(p, 3)))
        })
    };
    let cell =
        |text: &str| Cell { role: text.starts_with("fails").then_some(Role::Contrast), ..Cell::text(text) };
    let mut table = Table::new(&["Duty", NAMES[0], NAMES[1]]);
    for (duty, [theirs, ours]) in [
        ("Fast", [0, 1].map(speed)),
        ("Reproducible", [0, 1].map(repeats)),
        ("Portable", ["exact integer arithmetic"; 2].map(String::from)),
        ("Unpredictable", [foretold, "to the eye only: not for secrets".into()]),
        ("Uniform", tested(0)),
        ("Independent, in pairs", tested(1)),
        ("Independent, in triples", tested(2)),
    ] {
        table.rows.push(vec![Cell::text(duty), cell(&theirs), cell(&ours)]);
    }
    Figure::table("duties", "What a generator owes us", table)
}
