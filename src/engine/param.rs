//! A lab's parameters and presets as plain data. Controls, links and the catalog are derived from them.

use serde::{Serialize, Serializer};
use tsify::Tsify;

use crate::figure::Role;

/// What the catalog says of a lab, beside its parameters.
#[derive(Clone, Copy)]
pub struct Spec {
    pub id: &'static str,
    pub title: &'static str,
    /// One line for the contents page.
    pub blurb: &'static str,
    /// What one trial is, in the plural: "darts", "paths".
    pub trial_name: &'static str,
    pub trials: u64,
    /// The first sets nothing: it names the defaults.
    pub presets: &'static [Preset],
}

#[derive(Clone, Copy, Serialize, Tsify)]
pub struct Preset {
    pub id: &'static str,
    pub title: &'static str,
    /// The values that differ from the defaults.
    #[tsify(type = "[string, string][]")]
    pub set: Keys,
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
        unit: &'static str,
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
        #[tsify(type = "[string, string][]")]
        sets: Keys,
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

/// Keys as a link spells them but with nothing escaped, such as `view=smile&rho=0`.
#[derive(Clone, Copy)]
pub struct Keys(pub &'static str);

impl Keys {
    /// The first key, its value, and the other keys.
    pub const fn split_first(self) -> Option<(&'static str, &'static str, Self)> {
        let (first, others) = split_once(self.0, b'&');
        let (key, value) = split_once(first, b'=');
        if self.0.is_empty() { None } else { Some((key, value, Self(others))) }
    }

    pub fn pairs(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let splits = std::iter::successors(self.split_first(), |(.., others)| others.split_first());
        splits.map(|(key, value, _)| (key, value))
    }
}

impl Serialize for Keys {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.pairs())
    }
}

/// What comes before and after the first `mark`, in a form that a constant can use.
const fn split_once(text: &str, mark: u8) -> (&str, &str) {
    let mut place = 0;
    while place < text.len() {
        if text.as_bytes()[place] == mark {
            return (text.split_at(place).0, text.split_at(place + 1).1);
        }
        place += 1;
    }
    (text, "")
}

impl Preset {
    pub const fn new(id: &'static str, title: &'static str, set: &'static str) -> Self {
        Self { id, title, set: Keys(set) }
    }
}

impl Range {
    /// Any number from `min` to `max`, with no slider.
    pub const fn between(min: f64, max: f64) -> Self {
        Self { min, max, slider: None, log: false, whole: false, percent: false, infinite: false, unit: "" }
    }
}
