//! A canvas as a surface for the renderer.

use std::f64::consts::TAU;

use plotters::style::RGBAColor;
use plotters_backend::{DrawingBackend, DrawingErrorKind};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::figure::Point;
use crate::figure::render::{self, Look, Scene, Surface, UNITS_PER_PIXEL};

struct Canvas {
    backend: CanvasBackend,
    context: CanvasRenderingContext2d,
}

type Painted = Result<(), DrawingErrorKind<<CanvasBackend as DrawingBackend>::ErrorType>>;

pub fn paint(canvas: HtmlCanvasElement, scene: &Scene, look: &Look) -> Result<(), JsValue> {
    let no_context = || JsValue::from("This browser cannot draw on a canvas.");
    let context: CanvasRenderingContext2d = canvas.get_context("2d")?.ok_or_else(no_context)?.dyn_into()?;
    let (width, height) = (look.width * UNITS_PER_PIXEL, look.height * UNITS_PER_PIXEL);
    context.set_transform(
        f64::from(canvas.width()) / width,
        0.0,
        0.0,
        f64::from(canvas.height()) / height,
        0.0,
        0.0,
    )?;
    context.clear_rect(0.0, 0.0, width, height);
    context.set_line_join("round");
    let backend = CanvasBackend::with_canvas_object(canvas).ok_or_else(no_context)?;
    render::paint(scene, &mut Canvas { backend, context }).map_err(|error| error.to_string().into())
}

fn css(RGBAColor(red, green, blue, opacity): RGBAColor) -> String {
    format!("rgba({red},{green},{blue},{opacity})")
}

/// plotters-canvas builds a colour string for every element, so thousands of one colour are painted here.
impl Surface for Canvas {
    type Backend = CanvasBackend;

    fn backend(&mut self) -> &mut CanvasBackend {
        &mut self.backend
    }

    fn discs(&mut self, centres: &[Point], radius: f64, colour: RGBAColor) -> Painted {
        self.context.set_fill_style_str(&css(colour));
        for (x, y) in centres {
            self.context.begin_path();
            // It fails only for a negative radius.
            let _ = self.context.arc(
                x * UNITS_PER_PIXEL,
                y * UNITS_PER_PIXEL,
                radius * UNITS_PER_PIXEL,
                0.0,
                TAU,
            );
            self.context.fill();
        }
        Ok(())
    }

    fn lines(&mut self, lines: &[Vec<Point>], width: f64, colour: RGBAColor) -> Painted {
        self.context.set_stroke_style_str(&css(colour));
        self.context.set_line_width(width * UNITS_PER_PIXEL);
        for line in lines {
            self.context.begin_path();
            line.iter().for_each(|(x, y)| self.context.line_to(x * UNITS_PER_PIXEL, y * UNITS_PER_PIXEL));
            self.context.stroke();
        }
        Ok(())
    }
}
