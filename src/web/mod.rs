//! The wasm-bindgen boundary: the only Rust that knows of a browser.

mod canvas;
mod catalog;
mod formula;
mod picture;
mod worker;

use serde::{Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;

/// Every type that crosses is declared to TypeScript by `Tsify`, so a mismatch is a bug in the shell.
fn from_js<T: DeserializeOwned>(value: JsValue) -> T {
    serde_wasm_bindgen::from_value(value).unwrap_or_else(|error| wasm_bindgen::throw_val(error.into()))
}

fn to_js<T: Serialize>(value: &T) -> JsValue {
    serde_wasm_bindgen::to_value(value).unwrap_or_else(|error| wasm_bindgen::throw_val(error.into()))
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = console, js_name = error)]
    fn log_error(message: &str);

    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

/// A panic would otherwise reach the console as the bare word "unreachable".
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| log_error(&panic.to_string())));
}
