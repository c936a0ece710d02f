use crate::labs::testing::{finish, open, refusal};
use crate::testing::{assert_close, assert_within_error, reference};

#[test]
fn dates_and_the_bridge_meet_the_reference() {
    for (family, keys) in
        [("barrier_up_and_out_discrete", ""), ("barrier_up_and_out", "monitoring=continuous&steps=4&")]
    {
        for case in reference(family) {
            let report = finish(&format!("barrier?trials=20000&{keys}{}", case.query()));
            assert_close(report.get("price").exact.unwrap(), case.value(), 1e-8);
            assert_within_error(report.estimate("price"), case.value());
        }
    }
}

#[test]
fn in_plus_out_is_the_vanilla_to_the_last_digits() {
    for keys in
        ["", "style=down-out&barrier=30&watch_expiry=0", "preset=bridge", "model=merton", "method=importance"]
    {
        let link = format!("barrier?trials=2000&{keys}");
        let twin = if keys.contains("down") {
            link.replace("down-out", "down-in")
        } else {
            link.clone() + "&style=up-in"
        };
        let (out, knock_in) = (finish(&link), finish(&twin));
        let [price, other, vanilla] =
            ["price", "twin_price", "vanilla_price"].map(|id| out.get(id).value.unwrap());
        assert_close(price + other, vanilla, 1e-12);
        // Importance sampling aims at the payoff, so the twin's own run has other paths.
        if !keys.contains("importance") {
            assert_close(knock_in.get("price").value.unwrap(), other, 1e-12);
        }
    }
}

#[test]
fn a_dead_path_stops_in_the_narration_and_the_count_of_steps() {
    let mut run = open("barrier?barrier=42&steps=10").unwrap();
    let dates = run
        .raw_trials(20)
        .rows
        .iter()
        .map(|row| row[2].value.map_or(10.0, |time| (10.0 * time).round()))
        .collect::<Vec<_>>();
    for (trial, date) in (1..).zip(&dates) {
        run.advance_to(trial);
        assert_eq!(run.report().unwrap().steps[0].value, format!("{date} of 10"));
    }
    let needed = run.report().unwrap().get("steps_needed").value.unwrap();
    assert!(needed < 10.0);
    assert_close(needed, dates.iter().sum::<f64>() / 20.0, 1e-12);
}

#[test]
fn typed_dates_are_an_even_schedule_if_they_are_even() {
    let price = |keys: &str| finish(&format!("barrier?trials=2000&{keys}")).estimate("price");
    assert_eq!(price("monitoring=typed&dates=0.25,0.5,0.75,1"), price("steps=4"));
    assert_eq!(price("monitoring=typed&dates=0.25,0.5,0.75"), price("steps=4&watch_expiry=0"));
}

#[test]
fn odd_contracts_are_explained_and_unsound_ones_refused() {
    for (keys, notice) in [
        ("style=down-out", "already-crossed"),
        ("strike=65", "barrier-inside-strike"),
        ("steps=1&watch_expiry=0", "never-checked"),
        ("steps=5000", "no-exact"),
    ] {
        assert!(finish(&format!("barrier?trials=9&{keys}")).notice_text(notice).is_some(), "{keys}");
    }
    for (keys, field) in [
        ("monitoring=continuous&model=merton", "monitoring"),
        ("monitoring=typed&dates=0.5,0.25", "dates"),
        ("monitoring=typed&dates=0.5,2", "dates"),
        ("monitoring=typed&dates=", "dates"),
    ] {
        assert_eq!(refusal(&format!("barrier?{keys}")).field, field, "{keys}");
    }
}
