//! For the page: one figure, ready to draw, read and export.

use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::{canvas, from_js, to_js};
use crate::engine::lab::Packed;
use crate::figure::{Figure, render};

#[wasm_bindgen]
pub struct Picture {
    figure: Figure,
    ghost: Option<Figure>,
}

#[wasm_bindgen]
impl Picture {
    /// `ghost` is the same figure from a pinned run.
    #[wasm_bindgen(constructor)]
    pub fn new(packed: Vec<u8>, ghost: Option<Vec<u8>>) -> Self {
        let mut figure: Figure = Packed(packed).unpack();
        let ghost = ghost.map(|packed| Packed(packed).unpack()).filter(|ghost| figure.make_room_for(ghost));
        Self { figure, ghost }
    }

    /// Drops axes and words, for a thumbnail.
    pub fn strip(&mut self) {
        self.figure.strip();
    }

    /// Fills the canvas, whatever its size in device pixels. `phase` runs from 0 to 1 as a trial is animated.
    pub fn draw(
        &self,
        canvas: HtmlCanvasElement,
        #[wasm_bindgen(unchecked_param_type = "Look")] look: JsValue,
        phase: f64,
    ) -> Result<(), JsValue> {
        let look = from_js(look);
        canvas::paint(canvas, &render::scene(&self.figure, self.ghost.as_ref(), &look, phase), &look)
    }

    pub fn svg(&self, #[wasm_bindgen(unchecked_param_type = "Look")] look: JsValue) -> String {
        render::svg(&render::scene(&self.figure, self.ghost.as_ref(), &from_js(look), 1.0))
    }

    #[wasm_bindgen(unchecked_return_type = "Reading | undefined")]
    pub fn read(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Look")] look: JsValue,
        x: f64,
        y: f64,
    ) -> JsValue {
        to_js(&render::read(&self.figure, &from_js(look), (x, y)))
    }

    #[wasm_bindgen(js_name = xUnder)]
    pub fn x_under(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Look")] look: JsValue,
        across: f64,
    ) -> Option<f64> {
        render::x_under(&self.figure, &from_js(look), across)
    }

    #[wasm_bindgen(unchecked_return_type = "Table")]
    pub fn data(&self) -> JsValue {
        to_js(&self.figure.data())
    }

    pub fn csv(&self, address: &str) -> String {
        self.figure.data().csv(address)
    }
}
