//! Any link, and any text in any field, gives a value or a message.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::engine::link::Link;
use crate::engine::values::Values;

const FIELD_TEXT: &str = r"([-−+0-9.,;%/e ∞\t\n\[\]()x^]|inf|1e308|1e-320|\PC){0,14}";

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_link_is_read_and_written_back_unchanged(text in r"([#/?&=%+a-f0-9]|seed=|trials=|v=|preset=|vol=|\PC){0,30}") {
        let link = Link::read(&format!("#/lab?{text}"));
        prop_assert_eq!(&Link::read(&link.fragment()), &link);
        for lab in labs() {
            prop_assert!(Values::read(lab, &link).err().iter().flatten().all(|refusal| !refusal.message.is_empty()));
        }
    }

    #[test]
    fn what_a_field_accepts_a_link_accepts_and_the_field_shows_again(typed in FIELD_TEXT) {
        for param in labs().flat_map(|lab| lab.params) {
            match param.read_typed(&typed) {
                Ok(text) => {
                    let again = param.read_typed(&param.shown(&text));
                    prop_assert!(param.read(&text).is_ok() && again.is_ok(), "{}: {text} then {again:?}", param.id);
                }
                Err(message) => prop_assert!(!message.is_empty()),
            }
        }
    }
}

#[test]
fn every_default_and_preset_survives_being_shown_and_typed_again() {
    for lab in labs() {
        for param in lab.params.iter() {
            let of_presets = lab
                .spec
                .presets
                .iter()
                .flat_map(|preset| preset.set.pairs())
                .filter(|(key, _)| *key == param.id);
            for text in of_presets.map(|(_, text)| text).chain([param.default]) {
                let spelled = param.read(text).unwrap().link_text(text);
                assert_eq!(param.read_typed(&param.shown(text)), Ok(spelled), "{} {}", lab.spec.id, param.id);
            }
        }
    }
}
