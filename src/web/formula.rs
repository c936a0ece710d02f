//! For the page: how a formula was read, and a notice for each other plausible reading.

use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::{catalog, to_js};
use crate::engine::field::excerpt;
use crate::engine::param::{Control, Param};
use crate::engine::report::{Action, Notice};
use crate::math::formula::{Doubt, MathElement, Reading};

#[derive(Serialize, Tsify)]
struct FormulaReading {
    typeset: MathElement,
    notices: Vec<Notice>,
}

/// Undefined if the text is no formula, or the parameter takes none.
#[wasm_bindgen(js_name = readFormula, unchecked_return_type = "FormulaReading | undefined")]
pub fn read_formula(lab: &str, id: &str, text: &str) -> Result<JsValue, JsError> {
    let param = catalog::param(lab, id)?;
    let Control::Formula { variables, .. } = param.control else { return Ok(JsValue::UNDEFINED) };
    let Ok(Reading { typeset, doubts }) = Reading::of(text, variables) else { return Ok(JsValue::UNDEFINED) };
    Ok(to_js(&FormulaReading {
        typeset,
        notices: doubts.into_iter().map(|doubt| notice(param, doubt)).collect(),
    }))
}

fn notice(param: &Param, Doubt { reading, other, places, rewritten, is_remote }: Doubt) -> Notice {
    let elsewhere = if places > 1 { ", and likewise elsewhere" } else { "" };
    let offer = Action {
        label: format!("Change it to {}{elsewhere}", excerpt(&other)),
        set: vec![(param.id, rewritten)],
    };
    let text = format!("{}: {reading}.", param.label);
    Notice { warning: !is_remote, actions: vec![offer], ..Notice::info("ambiguous-formula", text) }
}
