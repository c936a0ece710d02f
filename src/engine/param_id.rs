//! How a report names a parameter: to blame it, to offer another value for it, or to let a figure move it.

use std::marker::PhantomData;

use super::choice::Choice;
use super::field::Value;
use super::report::Refusal;
use super::setting::Numeric;
use crate::figure::{Drag, Figure, format};

/// A lab takes these from the module `param` that `settings!` declares, so a mistyped one does not compile.
/// `T` is the type of the parameter's value.
pub struct ParamId<T = ()>(&'static str, PhantomData<T>);

impl<T> Clone for ParamId<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for ParamId<T> {}

/// A new value for a parameter, as a link spells it.
pub struct Change {
    pub(super) param: &'static str,
    pub(super) text: String,
}

impl<T> ParamId<T> {
    pub const fn new(id: &'static str) -> Self {
        Self(id, PhantomData)
    }

    pub(super) fn as_str(self) -> &'static str {
        self.0
    }

    /// Why the settings cannot be run, to be shown beside this parameter's field.
    pub fn refuse(self, message: impl Into<String>) -> Refusal {
        Refusal { field: self.0, message: message.into(), actions: Vec::new() }
    }

    /// For `map_err`: blames this parameter for whatever message comes.
    pub fn blame(self) -> impl Fn(String) -> Refusal {
        move |message| self.refuse(message)
    }

    /// To stand beside the ids of other types. It can be blamed, but not set.
    pub const fn untyped(self) -> ParamId {
        ParamId::new(self.0)
    }

    pub fn to(self, value: T) -> Change
    where
        T: LinkText,
    {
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

impl LinkText for u64 {
    fn link_text(self) -> String {
        self.to_string()
    }
}

impl LinkText for usize {
    fn link_text(self) -> String {
        self.to_string()
    }
}

impl LinkText for String {
    fn link_text(self) -> String {
        self
    }
}

impl LinkText for bool {
    fn link_text(self) -> String {
        u8::from(self).to_string()
    }
}

impl LinkText for Vec<Vec<f64>> {
    fn link_text(self) -> String {
        Value::Matrix(self).link_text("")
    }
}

impl LinkText for Vec<f64> {
    fn link_text(self) -> String {
        Value::List(self).link_text("")
    }
}

impl<T: Choice> LinkText for T {
    fn link_text(self) -> String {
        self.id().into()
    }
}

impl Figure {
    /// A drag sets the parameter to the x under the pointer.
    pub fn drag_sets(self, param: ParamId<impl Numeric>) -> Self {
        Self { drag: Some(Drag { param: param.0.into(), per_width: None }), ..self }
    }

    /// A drag across the whole figure adds `per_width` to the parameter.
    pub fn drag_turns(self, param: ParamId<impl Numeric>, per_width: f64) -> Self {
        Self { drag: Some(Drag { param: param.0.into(), per_width: Some(per_width) }), ..self }
    }
}
