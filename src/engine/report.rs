//! What a lab has to say about its trials so far.

use serde::Serialize;
use tsify::Tsify;

use super::param_id::{Change, ParamId};
use super::readout::Readout;
use crate::figure::{Cell, Figure, Role, Table};

#[derive(Default)]
pub struct Report {
    pub layout: Layout,
    /// At most three.
    pub figures: Vec<Figure>,
    pub readouts: Vec<Readout>,
    pub notices: Vec<Notice>,
    /// The latest trial, line by line.
    pub steps: Vec<Step>,
    pub menus: Vec<Menu>,
}

#[derive(Clone, Copy, Default, Serialize, Tsify)]
#[serde(rename_all = "kebab-case")]
pub enum Layout {
    /// The first figure large, the others stacked on its right.
    #[default]
    MainAndSide,
    /// Side by side, equally wide.
    Row,
    /// One above the other, equally tall.
    Stack,
    /// Two side by side above a lower, wide third.
    PairOverStrip,
    /// The second figure is a narrow margin of the first and shares its y axis; a third lies below both.
    Margin,
}

/// A line of the lesson's algorithm, with this trial's numbers.
#[derive(Clone, Serialize, Tsify)]
pub struct Step {
    /// The line's name in the lesson's `steps` block.
    pub line: &'static str,
    pub value: String,
    /// Marks the outcome.
    pub role: Option<Role>,
}

#[derive(Clone, Debug, Serialize, Tsify)]
pub struct Notice {
    pub id: &'static str,
    pub text: String,
    pub warning: bool,
    pub actions: Vec<Action>,
}

/// Why the settings cannot be run, shown beside the field that is the cause.
#[derive(Clone, Debug, Serialize, Tsify)]
pub struct Refusal {
    pub field: &'static str,
    pub message: String,
    pub actions: Vec<Action>,
}

/// A button that changes settings.
#[derive(Clone, Debug, Serialize, Tsify)]
pub struct Action {
    pub label: String,
    pub set: Vec<(&'static str, String)>,
}

/// Options for a text parameter that only the data can tell, such as the columns of a file.
#[derive(Clone, Serialize, Tsify)]
pub struct Menu {
    param: &'static str,
    /// Each is a value and its label.
    pub options: Vec<(String, String)>,
}

impl Report {
    pub fn new(layout: Layout) -> Self {
        Self { layout, ..Self::default() }
    }

    #[inline(never)]
    pub fn figure(&mut self, figure: Figure) {
        self.figures.push(figure);
    }

    #[inline(never)]
    pub fn readout(&mut self, readout: Readout) {
        self.readouts.push(readout);
    }

    #[inline(never)]
    pub fn notice(&mut self, notice: Notice) {
        self.notices.push(notice);
    }

    #[inline(never)]
    pub fn step(&mut self, line: &'static str, value: String) {
        self.steps.push(Step { line, value, role: None });
    }

    /// The line that says how the trial came out.
    #[inline(never)]
    pub fn outcome(&mut self, line: &'static str, value: String, role: Role) {
        self.steps.push(Step { line, value, role: Some(role) });
    }

    pub fn readout_table(&self) -> Table {
        let mut table = Table::new(&["readout", "label", "value", "standard_error", "exact"]);
        for readout in &self.readouts {
            let [value, se, exact] = [readout.value, readout.se, readout.exact]
                .map(|number| Cell::number(number.unwrap_or(f64::NAN), 6));
            table.rows.push(vec![Cell::text(&readout.id), Cell::text(&readout.label), value, se, exact]);
        }
        table
    }
}

impl Action {
    fn new(label: &str, changes: impl IntoIterator<Item = Change>) -> Self {
        let set = changes.into_iter().map(|Change { param, text }| (param, text)).collect();
        Self { label: label.into(), set }
    }
}

impl Menu {
    pub fn new(param: ParamId<String>, options: Vec<(String, String)>) -> Self {
        Self { param: param.as_str(), options }
    }
}

impl Notice {
    /// Something is wrong with the result: a bias, an envelope that is too low.
    pub fn warning(id: &'static str, text: impl Into<String>) -> Self {
        Self { id, text: text.into(), warning: true, actions: Vec::new() }
    }

    pub fn info(id: &'static str, text: impl Into<String>) -> Self {
        Self { warning: false, ..Self::warning(id, text) }
    }

    pub fn offer(mut self, label: &str, changes: impl IntoIterator<Item = Change>) -> Self {
        self.actions.push(Action::new(label, changes));
        self
    }
}

impl Refusal {
    /// The same, but of `field` if it was of `instead_of`.
    pub fn moved(self, instead_of: ParamId<impl Sized>, field: ParamId<impl Sized>) -> Self {
        if self.field == instead_of.as_str() { Self { field: field.as_str(), ..self } } else { self }
    }

    pub fn offer(mut self, label: &str, changes: impl IntoIterator<Item = Change>) -> Self {
        self.actions.push(Action::new(label, changes));
        self
    }
}
