//! For the page: the labs' declarations, links, and what is typed into fields.

use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::{from_js, to_js};
use crate::engine::lab::Entry;
use crate::engine::link::{self, Link};
use crate::engine::param::{Param, Preset};
use crate::engine::report::{Notice, Refusal};
use crate::engine::run::MAX_EXPORTED_TRIALS;
use crate::engine::values::{self, TRIALS};
use crate::labs::registry;
use crate::math::number;

#[derive(Serialize, Tsify)]
struct Catalog {
    link_format: u64,
    max_exported_trials: u64,
    chapters: Vec<ChapterInfo>,
}

#[derive(Serialize, Tsify)]
struct ChapterInfo {
    id: &'static str,
    title: &'static str,
    blurb: &'static str,
    labs: Vec<LabInfo>,
}

#[derive(Serialize, Tsify)]
struct LabInfo {
    id: &'static str,
    title: &'static str,
    blurb: &'static str,
    trial_name: &'static str,
    trials: u64,
    /// The lab's own, then `trials`.
    params: Vec<Param>,
    presets: &'static [Preset],
}

#[derive(Serialize, Tsify)]
struct CompletedLink {
    keys: Vec<(String, String)>,
    notices: Vec<Notice>,
    refusals: Vec<Refusal>,
}

#[wasm_bindgen(unchecked_return_type = "Catalog")]
pub fn catalog() -> JsValue {
    let lab = |&Entry { spec, params, .. }: &Entry| LabInfo {
        id: spec.id,
        title: spec.title,
        blurb: spec.blurb,
        trial_name: spec.trial_name,
        trials: spec.trials,
        params: params.iter().copied().chain([TRIALS]).collect(),
        presets: spec.presets,
    };
    let chapters = registry::CHAPTERS.iter().map(|chapter| ChapterInfo {
        id: chapter.id,
        title: chapter.title,
        blurb: chapter.blurb,
        labs: chapter.labs.iter().map(lab).collect(),
    });
    to_js(&Catalog {
        link_format: link::FORMAT,
        max_exported_trials: MAX_EXPORTED_TRIALS,
        chapters: chapters.collect(),
    })
}

#[wasm_bindgen(js_name = readLink, unchecked_return_type = "Link")]
pub fn read_link(address: &str) -> JsValue {
    to_js(&Link::read(address))
}

#[wasm_bindgen(js_name = writeLink)]
pub fn write_link(#[wasm_bindgen(unchecked_param_type = "Link")] link: JsValue) -> String {
    from_js::<Link>(link).fragment()
}

/// Spells out every key of a link to a known lab.
#[wasm_bindgen(js_name = completeLink, unchecked_return_type = "CompletedLink")]
pub fn complete_link(
    #[wasm_bindgen(unchecked_param_type = "Link")] link: JsValue,
) -> Result<JsValue, JsError> {
    let link: Link = from_js(link);
    let entry = registry::find(&link.lab).ok_or_else(|| JsError::new("There is no such lab."))?;
    let values::Completed { keys, notices, refusals } = values::complete(entry, &link);
    Ok(to_js(&CompletedLink { keys, notices, refusals }))
}

pub(super) fn param(lab: &str, id: &str) -> Result<&'static Param, JsError> {
    let found = registry::find(lab)
        .and_then(|entry| entry.params.iter().chain([&TRIALS]).find(|param| param.id == id));
    found.ok_or_else(|| JsError::new("There is no such parameter."))
}

/// A link's spelling of what was typed. Throws the message to show beside the field.
#[wasm_bindgen(js_name = readField)]
pub fn read_field(lab: &str, id: &str, typed: &str) -> Result<String, JsError> {
    let read = if id == "seed" {
        values::read_seed(typed).map(|seed| seed.to_string())
    } else {
        param(lab, id)?.read_typed(typed)
    };
    read.map_err(|cause| JsError::new(&cause))
}

#[wasm_bindgen(js_name = showField)]
pub fn show_field(lab: &str, id: &str, text: &str) -> Result<String, JsError> {
    Ok(param(lab, id)?.shown(text))
}

/// A number in any usual spelling. Throws the reason if it is none.
#[wasm_bindgen(js_name = readNumber)]
pub fn read_number(typed: &str) -> Result<f64, JsError> {
    number::read(typed).map_err(|cause| JsError::new(&cause))
}

/// Nine digits from the system's entropy: short enough to read out to a room.
#[wasm_bindgen(js_name = newSeed)]
pub fn new_seed() -> Result<String, JsError> {
    let bits = getrandom::u64().map_err(|_| JsError::new("This browser offers no random numbers."))?;
    Ok((bits % 1_000_000_000).to_string())
}
