//! How a report names a parameter: to blame it, to offer another value for it, or to let a figure move it.

use super::choice::Choice;
use crate::figure::{Drag, Figure, format};

/// A lab takes these from the module `param` that `settings!` declares, so a mistyped one does not compile.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ParamId(&'static str);

/// A new value for a parameter, as a link spells it.
pub struct Change {
    pub(super) param: &'static str,
    pub(super) text: String,
}

impl ParamId {
    pub const fn new(id: &'static str) -> Self {
        Self(id)
    }

    pub(super) fn as_str(self) -> &'static str {
        self.0
    }

    pub fn to(self, value: impl LinkText) -> Change {
        Change { param: self.0, text: value.link_text() }
    }
}

pub trait LinkText {
    fn link_text(self) -> String;
}

impl LinkText for f64 {
    fn link_text(self) -> String {
        format::exact(self)
    }
}

impl LinkText for usize {
    fn link_text(self) -> String {
        self.to_string()
    }
}

impl LinkText for bool {
    fn link_text(self) -> String {
        u8::from(self).to_string()
    }
}

impl LinkText for Vec<Vec<f64>> {
    fn link_text(self) -> String {
        super::field::Value::Matrix(self).link_text("")
    }
}

impl LinkText for String {
    fn link_text(self) -> String {
        self
    }
}

impl<T: Choice> LinkText for T {
    fn link_text(self) -> String {
        self.id().into()
    }
}

impl Figure {
    /// A drag sets the parameter to the x under the pointer.
    pub fn drag_sets(self, param: ParamId) -> Self {
        Self { drag: Some(Drag { param: param.0.into(), per_width: None }), ..self }
    }

    /// A drag across the whole figure adds `per_width` to the parameter.
    pub fn drag_turns(self, param: ParamId, per_width: f64) -> Self {
        Self { drag: Some(Drag { param: param.0.into(), per_width: Some(per_width) }), ..self }
    }
}
