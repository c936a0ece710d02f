//! MathML as data, from which the page builds elements.

use serde::Serialize;
use tsify::Tsify;

#[derive(Clone, Serialize, Tsify)]
pub struct MathElement {
    pub tag: &'static str,
    pub attributes: &'static [(&'static str, &'static str)],
    pub text: String,
    pub children: Vec<MathElement>,
}

pub type Row = Vec<MathElement>;

const INFIX: &[(&str, &str)] = &[("form", "infix")];

pub fn element(tag: &'static str, children: Row) -> MathElement {
    MathElement { tag, attributes: &[], text: String::new(), children }
}

pub fn token(tag: &'static str, text: &str) -> MathElement {
    MathElement { text: text.into(), ..element(tag, Vec::new()) }
}

/// A line may break before it.
pub fn infix(symbol: &str) -> MathElement {
    token("mo", symbol).with(INFIX)
}

/// An operator with no space around it.
pub fn close_up(symbol: &str) -> MathElement {
    token("mo", symbol).with(&[("lspace", "0"), ("rspace", "0"), ("stretchy", "false")])
}

pub fn upright(name: &str) -> MathElement {
    token("mi", name).with(&[("mathvariant", "normal")])
}

/// A row as one element.
pub fn one(mut row: Row) -> MathElement {
    if row.len() == 1 { row.remove(0) } else { element("mrow", row) }
}

/// A fraction, a power or the like.
pub fn pair(tag: &'static str, first: Row, second: Row) -> MathElement {
    element(tag, vec![one(first), one(second)])
}

/// The brackets grow only around what is taller than a line.
pub fn fenced(open: &str, mut row: Row, close: &str) -> MathElement {
    let is_tall = row.iter().any(MathElement::is_tall);
    let fence = |symbol| {
        if is_tall {
            close_up(symbol).with(&[
                ("lspace", "0"),
                ("rspace", "0"),
                ("stretchy", "true"),
                ("symmetric", "true"),
            ])
        } else {
            close_up(symbol)
        }
    };
    row.insert(0, fence(open));
    row.extend((!close.is_empty()).then(|| fence(close)));
    element("mrow", row)
}

/// The whole formula, in pieces between which a line may break.
pub fn math(row: Row) -> MathElement {
    let pieces =
        row.chunk_by(|_, next| next.attributes != INFIX).map(|piece| element("mrow", piece.to_vec()));
    element("math", pieces.collect()).with(&[("displaystyle", "true")])
}

impl MathElement {
    pub fn with(self, attributes: &'static [(&'static str, &'static str)]) -> Self {
        Self { attributes, ..self }
    }

    /// In characters.
    pub fn length(&self) -> usize {
        self.text.chars().count() + self.children.iter().map(Self::length).sum::<usize>()
    }

    fn is_tall(&self) -> bool {
        matches!(self.tag, "mfrac" | "mtable") || self.children.iter().any(Self::is_tall)
    }
}
