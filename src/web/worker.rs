//! For the workers: simulating chunks, merging them, and reporting.

use js_sys::Function;
use serde::{Serialize, Serializer};
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::{from_js, now, to_js};
use crate::engine::lab::Packed;
use crate::engine::printed::Printed;
use crate::engine::readout::Readout;
use crate::engine::report::{Layout, Menu, Notice, Refusal, Step};
use crate::engine::run::Run;
use crate::figure::{Body, Drag, Figure, Key, Table};
use crate::labs::registry;

/// A report as the page receives it.
#[derive(Serialize, Tsify)]
struct Frame {
    trials: u64,
    layout: Layout,
    figures: Vec<FigureInfo>,
    readouts: Vec<(Readout, Printed)>,
    notices: Vec<Notice>,
    steps: Vec<Step>,
    menus: Vec<Menu>,
}

#[derive(Serialize, Tsify)]
struct FigureInfo {
    id: String,
    title: String,
    note: String,
    keys: Vec<Key>,
    summary: String,
    drag: Option<Drag>,
    moves: bool,
    table: Option<Table>,
    /// What a `Picture` is made from.
    #[serde(serialize_with = "as_bytes")]
    #[tsify(type = "Uint8Array")]
    packed: Vec<u8>,
}

fn as_bytes<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytes)
}

impl From<Figure> for FigureInfo {
    fn from(figure: Figure) -> Self {
        let (keys, summary, moves, packed) =
            (figure.keys(), figure.summary(), figure.moves(), Packed::new(&figure).0);
        let Figure { id, title, note, body, drag } = figure;
        let table = if let Body::Table(table) = body { Some(table) } else { None };
        Self { id, title, note, keys, summary, drag, moves, table, packed }
    }
}

fn thrown(refusals: Vec<Refusal>) -> JsValue {
    to_js(&refusals)
}

/// A run. Counts are JavaScript numbers, which hold every allowed one exactly.
/// A method that refuses throws an array of `Refusal`.
#[wasm_bindgen]
pub struct Simulation(Run);

#[wasm_bindgen]
impl Simulation {
    #[wasm_bindgen(constructor)]
    pub fn new(#[wasm_bindgen(unchecked_param_type = "Link")] link: JsValue) -> Result<Simulation, JsValue> {
        registry::open(&from_js(link), now).map(Self).map_err(thrown)
    }

    #[wasm_bindgen(getter)]
    pub fn trials(&self) -> f64 {
        self.0.trials as f64
    }

    #[wasm_bindgen(getter, js_name = chunkTrials)]
    pub fn chunk_trials(&self) -> f64 {
        self.0.chunk_trials as f64
    }

    pub fn fit(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "(share: number) => void")] progress: &Function,
    ) -> Vec<u8> {
        self.0.fit(&mut |share| drop(progress.call1(&JsValue::NULL, &share.into()))).0
    }

    pub fn adopt(&mut self, fitted: Vec<u8>) {
        self.0.adopt(Packed(fitted));
    }

    pub fn redisplay(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Link")] link: JsValue,
    ) -> Result<(), JsValue> {
        self.0.redisplay(&from_js(link)).map_err(thrown)
    }

    pub fn simulate(&self, index: f64, count: f64) -> Vec<u8> {
        self.0.simulate(index as u64, count as u64).0
    }

    pub fn absorb(&mut self, tally: Vec<u8>, count: f64) {
        self.0.absorb(&Packed(tally), count as u64);
    }

    #[wasm_bindgen(unchecked_return_type = "Frame")]
    pub fn report(&self) -> Result<JsValue, JsValue> {
        let report = self.0.report().map_err(|refusal| thrown(vec![refusal]))?;
        let with_print = |readout: Readout| {
            let printed = readout.printed();
            (readout, printed)
        };
        Ok(to_js(&Frame {
            trials: self.0.counted(),
            layout: report.layout,
            figures: report.figures.into_iter().map(FigureInfo::from).collect(),
            readouts: report.readouts.into_iter().map(with_print).collect(),
            notices: report.notices,
            steps: report.steps,
            menus: report.menus,
        }))
    }

    #[wasm_bindgen(js_name = readoutsCsv)]
    pub fn readouts_csv(&self, address: &str) -> Result<String, JsValue> {
        Ok(self.0.report().map_err(|refusal| thrown(vec![refusal]))?.readout_table().csv(address))
    }

    #[wasm_bindgen(js_name = trialsCsv)]
    pub fn trials_csv(&self, trials: f64, address: &str) -> String {
        self.0.raw_trials(trials as u64).csv(address)
    }
}
