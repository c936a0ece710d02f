use std::panic::catch_unwind;

use super::*;
use crate::engine::choice::choice;
use crate::engine::consistency::check;
use crate::engine::param::Preset;
use crate::engine::setting::Setting;
use crate::engine::{link::Link, values};
use crate::labs::registry;

choice!(Die { Fair: ("fair", "Fair"), Loaded: ("loaded", "Loaded") });

const DIE: Param = Setting::<Die>::choice("Die").param("die");
const SIDES: Setting<usize> = Setting::whole("Sides", "6", 2.0, 100.0);

mod table {
    use super::*;

    settings!(group TableSettings {
        has_felt: bool = Setting::switch("Felt", true),
        tilt: f64 = Setting::number("Tilt", "0", 0.0, 1.0).when("die", &["loaded"]),
    });
}

/// What the compiler would say of a lab with these declarations.
fn complaint(declare: fn()) -> String {
    *catch_unwind(declare).unwrap_err().downcast().unwrap()
}

#[test]
fn a_mistyped_id_or_option_is_named() {
    check(&[DIE, SIDES.when("die", &["loaded"]).param("sides")], &[Preset::new("", "", "trials=9")]);
    let cases: [(fn(), &str); 9] = [
        (|| check(&[DIE], &[Preset::new("", "", "die=fair&dice=fair")]), "there is no parameter `dice`"),
        (|| check(&[DIE], &[Preset::new("", "", "die=Fair")]), "`die` has no option `Fair`"),
        (|| check(&[DIE, SIDES.when("dye", &["fair"]).param("sides")], &[]), "there is no parameter `dye`"),
        (|| check(&[DIE, SIDES.when("die", &["fai"]).param("sides")], &[]), "`die` has no option `fai`"),
        (|| check(&[Param { default: "faire", ..DIE }], &[]), "`die` has no option `faire`"),
        (|| check(&[Setting::file("", "die=").param("file")], &[]), "there is no parameter `die`"),
        (|| check(&[DIE, DIE], &[]), "the id `die` is taken"),
        (|| check(&[SIDES.param("seed")], &[]), "the id `seed` is taken"),
        (
            || _ = SIDES.shared_as("sides").param("faces"),
            "the shared parameter `sides` is declared as `faces`",
        ),
    ];
    for (declare, message) in cases {
        assert_eq!(complaint(declare), message);
    }
}

#[test]
fn each_field_gets_the_value_of_its_own_key() {
    settings! {
        die: Die = Setting::choice("Die"),
        table: table::TableSettings,
        sides: u64 = Setting::whole("Sides", "6", 2.0, 1e12),
        weights: Vec<f64> = Setting::list("Weights", "1,2", 0.0, 9.0, 3),
    }
    let mut entry = *registry::find("gbm").unwrap();
    entry.params = Settings::PARAMS;
    let link = Link::read("gbm?sides=5000000000&tilt=0.5&die=loaded&seed=7&trials=9");
    let settings = Settings::take(&mut values::Values::read(&entry, &link).unwrap());
    assert_eq!((settings.seed, settings.trials, settings.die), (7, 9, Die::Loaded));
    assert_eq!((settings.table.has_felt, settings.table.tilt), (true, 0.5));
    assert_eq!((settings.sides, settings.weights), (5_000_000_000, vec![1.0, 2.0]));
}
