//! One parameter as a lab declares it. `T` is the type of its value.

use std::marker::PhantomData;

use super::choice::Choice;
use super::consistency::{is_same, reject};
use super::param::{Control, Keys, Param, Range};
use super::param_id::ParamId;
use crate::figure::Role;
use crate::math::formula::Formula;

type Word = &'static str;

pub struct Setting<T> {
    param: Param,
    value: PhantomData<T>,
}

/// The types that a number can be read into.
pub trait Numeric {}
impl Numeric for f64 {}
impl Numeric for u64 {}
impl Numeric for usize {}

impl Setting<f64> {
    pub const fn number(label: Word, default: Word, min: f64, max: f64) -> Self {
        Self::new(label, default, Control::Number(Range::between(min, max)))
    }

    /// A rate: a decimal in the link and in the kernel, a percentage on the page.
    pub const fn percent(label: Word, default: Word, min: f64, max: f64) -> Self {
        Self::new(label, default, Control::Number(Range { percent: true, ..Range::between(min, max) }))
    }

    pub const fn or_infinite(mut self) -> Self {
        self.range().infinite = true;
        self
    }
}

impl<T: Numeric> Setting<T> {
    /// A `usize` has 32 bits in the browser, so a larger number needs a `u64`.
    pub const fn whole(label: Word, default: Word, min: f64, max: f64) -> Self {
        Self::new(label, default, Control::Number(Range { whole: true, ..Range::between(min, max) }))
    }

    const fn range(&mut self) -> &mut Range {
        let Control::Number(range) = &mut self.param.control else { unreachable!() };
        range
    }

    pub const fn limits(mut self, min: f64, max: f64) -> Self {
        (self.range().min, self.range().max) = (min, max);
        self
    }

    pub const fn slider(mut self, low: f64, high: f64) -> Self {
        (self.range().slider, self.range().log) = (Some((low, high)), false);
        self
    }

    pub const fn log_slider(mut self, low: f64, high: f64) -> Self {
        (self.range().slider, self.range().log) = (Some((low, high)), true);
        self
    }

    pub const fn unit(mut self, unit: Word) -> Self {
        self.range().unit = unit;
        self
    }
}

impl<T: Choice> Setting<T> {
    /// The first option is the default.
    pub const fn choice(label: Word) -> Self {
        Self::new(label, T::OPTIONS[0].0, Control::Choice { options: T::OPTIONS })
    }

    /// A choice shown as tabs above the figures.
    pub const fn views() -> Self {
        Self::new("View", T::OPTIONS[0].0, Control::View { options: T::OPTIONS }).shared_as("view")
    }
}

impl Setting<bool> {
    pub const fn switch(label: Word, on: bool) -> Self {
        Self::new(label, if on { "1" } else { "0" }, Control::Switch)
    }
}

impl Setting<Formula> {
    pub const fn formula(label: Word, default: Word, variables: &'static [Word]) -> Self {
        Self::new(label, default, Control::Formula { variables })
    }
}

impl Setting<Vec<f64>> {
    /// Up to `longest` numbers from `min` to `max`; it may be empty.
    pub const fn list(label: Word, default: Word, min: f64, max: f64, longest: usize) -> Self {
        Self::new(label, default, Control::List { min, max, longest, unit: "" })
    }

    /// The items are times, so they may be typed in months, weeks or days too.
    pub const fn in_years(mut self) -> Self {
        if let Control::List { unit, .. } = &mut self.param.control {
            *unit = "years";
        }
        self
    }
}

impl Setting<Vec<Vec<f64>>> {
    pub const fn matrix(label: Word, default: Word) -> Self {
        Self::new(label, default, Control::Matrix { grid: false })
    }

    /// A matrix that is edited cell by cell.
    pub const fn grid(label: Word, default: Word) -> Self {
        Self::new(label, default, Control::Matrix { grid: true })
    }
}

impl Setting<String> {
    pub const fn text(label: Word, default: Word, lines: u8) -> Self {
        Self::new(label, default, Control::Text { lines })
    }

    /// Loading one also `sets` these keys.
    pub const fn file(label: Word, sets: Word) -> Self {
        Self::new(label, "", Control::File { sets: Keys(sets) })
    }
}

impl<T> Setting<T> {
    const fn new(label: Word, default: Word, control: Control) -> Self {
        let (id, symbol, help) = ("", "", "");
        let (role, more, when, display_only) = (None, false, [None; 2], false);
        let param = Param { id, label, symbol, help, default, control, role, more, when, display_only };
        Self { param, value: PhantomData }
    }

    /// For one that several labs declare: it must have this id in all of them.
    pub const fn shared_as(mut self, id: Word) -> Self {
        self.param.id = id;
        self
    }

    /// One like a shared one, under another id.
    pub const fn unshared(self) -> Self {
        self.shared_as("")
    }

    /// The id of a shared one.
    pub const fn id(&self) -> ParamId<T> {
        assert!(!self.param.id.is_empty(), "only a shared setting knows its id");
        ParamId::new(self.param.id)
    }

    pub const fn default(mut self, default: Word) -> Self {
        self.param.default = default;
        self
    }

    pub const fn label(mut self, label: Word) -> Self {
        self.param.label = label;
        self
    }

    pub const fn symbol(mut self, symbol: Word) -> Self {
        self.param.symbol = symbol;
        self
    }

    pub const fn help(mut self, help: Word) -> Self {
        self.param.help = help;
        self
    }

    pub const fn role(mut self, role: Role) -> Self {
        self.param.role = Some(role);
        self
    }

    pub const fn more(mut self) -> Self {
        self.param.more = true;
        self
    }

    pub const fn main(mut self) -> Self {
        self.param.more = false;
        self
    }

    /// Shown only while the choice `id` is one of `options`. It may be given twice; both must hold.
    pub const fn when(mut self, id: Word, options: &'static [Word]) -> Self {
        assert!(self.param.when[1].is_none(), "at most two conditions");
        self.param.when[self.param.when[0].is_some() as usize] = Some((id, options));
        self
    }

    pub const fn display_only(mut self) -> Self {
        self.param.display_only = true;
        self
    }

    /// As plain data, under the name of its field.
    pub const fn param(self, id: Word) -> Param {
        if !self.param.id.is_empty() && !is_same(self.param.id, id) {
            reject(&["the shared parameter `", self.param.id, "` is declared as `", id, "`"]);
        }
        Param { id, ..self.param }
    }
}
