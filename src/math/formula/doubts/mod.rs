//! Spellings with two plausible readings. The parser always takes the same one, and these offer the other.

mod marks;
mod reach;
mod terms;

pub use marks::reinterpret;

use super::source::Source;
use super::syntax::Syntax;

/// What was read in one way, and the formula that says the other.
#[derive(Debug)]
pub struct Doubt {
    /// How the first such place was read, as a clause.
    pub reading: String,
    /// That place, rewritten.
    pub other: String,
    /// How many places of this kind there are.
    pub places: usize,
    /// The whole formula, with all of them rewritten.
    pub rewritten: String,
    /// The other reading is possible, but seldom meant.
    pub is_remote: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Topic {
    Exponent,
    Tower,
    Denominator,
    Argument,
    FunctionName,
    PositivePart,
    LostCaret,
    Comma,
    Bars,
    Remainder,
    Date,
    Factor,
    Negation,
    Extreme,
    Head,
}

/// A doubtful place, which covers `start..end`.
struct Place {
    topic: Topic,
    start: usize,
    end: usize,
    reading: String,
    edits: Vec<Edit>,
}

/// The characters `start..end`, and what replaces them.
type Edit = (usize, usize, &'static str);

struct Search<'a> {
    source: &'a Source<'a>,
    places: Vec<Place>,
}

/// One for each kind of doubt.
pub fn find(source: &Source, syntax: &Syntax) -> Vec<Doubt> {
    let mut search = Search { source, places: Vec::new() };
    search.marks();
    search.head(syntax);
    search.visit(syntax);
    let (mut doubts, mut places) = (Vec::new(), search.places);
    while let Some(&Place { topic, start, end, .. }) = places.first() {
        let alike: Vec<_> = places.extract_if(.., |place| place.topic == topic).collect();
        let edits: Vec<_> = alike.iter().flat_map(|place| &place.edits).copied().collect();
        doubts.push(Doubt {
            reading: format!("in “{}”, {}", source.quote(start, end), alike[0].reading),
            other: edited(source, start, end, &alike[0].edits).trim().into(),
            places: alike.len(),
            is_remote: topic == Topic::Factor,
            rewritten: edited(source, 0, source.plain.len(), &edits).trim().into(),
        });
    }
    doubts
}

fn edited(source: &Source, start: usize, end: usize, edits: &[Edit]) -> String {
    let (mut text, mut kept_from) = (String::new(), start);
    for at in start..=end {
        // A bracket closes before the next one opens.
        for closes in [true, false] {
            for &(_, to, new) in edits.iter().filter(|edit| edit.0 == at && edit.2.starts_with(')') == closes)
            {
                text += &source.quote(kept_from, at);
                text += new;
                kept_from = kept_from.max(to);
            }
        }
    }
    text + &source.quote(kept_from, end)
}

/// Puts `start..end` in brackets.
fn bracketed(start: usize, end: usize) -> Vec<Edit> {
    vec![(start, start, "("), (end, end, ")")]
}

impl Search<'_> {
    fn visit(&mut self, syntax: &Syntax) {
        self.reaches(syntax);
        self.term(syntax);
        syntax.parts.iter().for_each(|part| self.visit(part));
    }

    fn add(
        &mut self,
        topic: Topic,
        (start, end): (usize, usize),
        reading: impl Into<String>,
        edits: Vec<Edit>,
    ) {
        self.places.push(Place { topic, start, end, reading: reading.into(), edits });
    }

    fn quote(&self, part: &Syntax) -> String {
        self.source.quote(part.start, part.end)
    }

    /// With no space between them, whatever operator there is.
    fn touch(&self, left: &Syntax, right: &Syntax) -> bool {
        !self.source.has_space(left.end, right.start)
    }
}
