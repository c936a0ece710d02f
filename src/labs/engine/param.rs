//! A lab's parameters and presets, declared once. Controls, links and the catalog are derived from them.

use serde::Serialize;
use tsify::Tsify;

use crate::figure::Role;

pub const MAX_TRIALS: f64 = 1e12;

/// Everything about a lab that does not depend on a run.
#[derive(Clone, Copy)]
pub struct Spec {
    pub id: &'static str,
    pub title: &'static str,
    /// One line for the contents page.
    pub blurb: &'static str,
    /// What one trial is, in the plural: "darts", "paths".
    pub trial_name: &'static str,
    pub trials: u64,
    /// In groups, so that labs can share them.
    pub params: &'static [&'static [Param]],
    /// The first sets nothing: it names the defaults.
    pub presets: &'static [Preset],
}

#[derive(Clone, Copy, Serialize, Tsify)]
pub struct Preset {
    pub id: &'static str,
    pub title: &'static str,
    /// Link keys and values that differ from the defaults.
    pub set: &'static [(&'static str, &'static str)],
}

#[derive(Clone, Copy, Serialize, Tsify)]
pub struct Param {
    pub id: &'static str,
    pub label: &'static str,
    /// Its letter in the lesson's formulas.
    pub symbol: &'static str,
    pub help: &'static str,
    /// As a link spells it.
    pub default: &'static str,
    pub control: Control,
    pub role: Option<Role>,
    /// Folded away behind "More".
    pub more: bool,
    /// Shown only while each of these parameters has one of these values.
    pub when: [Option<(&'static str, &'static [&'static str])>; 2],
    /// Changes the report but not the trials, so the run goes on.
    pub display_only: bool,
}

#[derive(Clone, Copy, Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Control {
    Number(Range),
    /// Each option is a link value and its label.
    Choice {
        options: &'static [(&'static str, &'static str)],
    },
    /// A choice shown as tabs above the figures.
    View {
        options: &'static [(&'static str, &'static str)],
    },
    Switch,
    Formula {
        variables: &'static [&'static str],
    },
    List {
        min: f64,
        max: f64,
        longest: usize,
    },
    /// With `grid`, it is edited cell by cell.
    Matrix {
        grid: bool,
    },
    /// Read by the lab itself. It becomes a menu when the report offers options for it.
    Text {
        lines: u8,
    },
    /// The text of the user's own file, which stays out of the link. Loading one also sets these keys.
    File {
        sets: &'static [(&'static str, &'static str)],
    },
}

#[derive(Clone, Copy, Serialize, Tsify)]
pub struct Range {
    /// Where the method is sound: what the field and the link accept.
    pub min: f64,
    pub max: f64,
    /// The useful part, if the number has a slider.
    pub slider: Option<(f64, f64)>,
    pub log: bool,
    pub whole: bool,
    pub percent: bool,
    /// Also accepts `inf` and `-inf`.
    pub infinite: bool,
    pub unit: &'static str,
}

impl Preset {
    pub const fn new(
        id: &'static str,
        title: &'static str,
        set: &'static [(&'static str, &'static str)],
    ) -> Self {
        Self { id, title, set }
    }
}

type Word = &'static str;

impl Param {
    const fn new(id: Word, label: Word, default: Word, control: Control) -> Self {
        Self {
            id,
            label,
            symbol: "",
            help: "",
            default,
            control,
            role: None,
            more: false,
            when: [None; 2],
            display_only: false,
        }
    }

    pub const fn number(id: Word, label: Word, default: Word, min: f64, max: f64) -> Self {
        let range = Range {
            min,
            max,
            slider: None,
            log: false,
            whole: false,
            percent: false,
            infinite: false,
            unit: "",
        };
        Self::new(id, label, default, Control::Number(range))
    }

    pub const fn whole(id: Word, label: Word, default: Word, min: f64, max: f64) -> Self {
        let mut param = Self::number(id, label, default, min, max);
        param.range().whole = true;
        param
    }

    /// A rate: a decimal in the link and in the kernel, a percentage on the page.
    pub const fn percent(id: Word, label: Word, default: Word, min: f64, max: f64) -> Self {
        let mut param = Self::number(id, label, default, min, max);
        param.range().percent = true;
        param
    }

    /// The first option is the default.
    pub const fn choice(id: Word, label: Word, options: &'static [(Word, Word)]) -> Self {
        Self::new(id, label, options[0].0, Control::Choice { options })
    }

    pub const fn views(options: &'static [(Word, Word)]) -> Self {
        Self::new("view", "View", options[0].0, Control::View { options })
    }

    pub const fn switch(id: Word, label: Word, on: bool) -> Self {
        Self::new(id, label, if on { "1" } else { "0" }, Control::Switch)
    }

    pub const fn formula(id: Word, label: Word, default: Word, variables: &'static [Word]) -> Self {
        Self::new(id, label, default, Control::Formula { variables })
    }

    /// Up to `longest` numbers from `min` to `max`; it may be empty.
    pub const fn list(id: Word, label: Word, default: Word, min: f64, max: f64, longest: usize) -> Self {
        Self::new(id, label, default, Control::List { min, max, longest })
    }

    pub const fn matrix(id: Word, label: Word, default: Word) -> Self {
        Self::new(id, label, default, Control::Matrix { grid: false })
    }

    pub const fn grid(id: Word, label: Word, default: Word) -> Self {
        Self::new(id, label, default, Control::Matrix { grid: true })
    }

    pub const fn text(id: Word, label: Word, default: Word, lines: u8) -> Self {
        Self::new(id, label, default, Control::Text { lines })
    }

    pub const fn file(id: Word, label: Word, sets: &'static [(Word, Word)]) -> Self {
        Self::new(id, label, "", Control::File { sets })
    }

    const fn range(&mut self) -> &mut Range {
        match &mut self.control {
            Control::Number(range) => range,
            _ => panic!("only a number has a range"),
        }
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

    pub const fn or_infinite(mut self) -> Self {
        self.range().infinite = true;
        self
    }

    pub const fn unit(mut self, unit: Word) -> Self {
        self.range().unit = unit;
        self
    }

    pub const fn default(self, default: Word) -> Self {
        Self { default, ..self }
    }

    pub const fn label(self, label: Word) -> Self {
        Self { label, ..self }
    }

    pub const fn symbol(self, symbol: Word) -> Self {
        Self { symbol, ..self }
    }

    pub const fn help(self, help: Word) -> Self {
        Self { help, ..self }
    }

    pub const fn role(self, role: Role) -> Self {
        Self { role: Some(role), ..self }
    }

    pub const fn more(self) -> Self {
        Self { more: true, ..self }
    }

    pub const fn main(self) -> Self {
        Self { more: false, ..self }
    }

    /// May be given twice; both must hold.
    pub const fn when(mut self, id: Word, values: &'static [Word]) -> Self {
        assert!(self.when[1].is_none(), "at most two conditions");
        self.when[self.when[0].is_some() as usize] = Some((id, values));
        self
    }

    pub const fn display_only(self) -> Self {
        Self { display_only: true, ..self }
    }
}

/// Every lab has it, beside its own parameters.
pub const TRIALS: Param = Param::whole("trials", "Trials", "", 1.0, MAX_TRIALS).log_slider(1.0, 1e7).more();

impl Spec {
    pub fn params(&self) -> impl Iterator<Item = &'static Param> + use<> {
        self.params.iter().copied().flatten()
    }
}
