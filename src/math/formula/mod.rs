//! Formulas as a student writes them: `60x^3(1-x)^2`, `sin(2pi x)`, `|x|`, `if(0 < x < 1, x, 0)`.
//!
//! From loosest to tightest: `or`, `and`, `not`, comparisons, sums, products, signs, powers.
//! Writing side by side is multiplication like any other, so `1/2x` is half of x. A comparison is 1 or 0.
//!
//! The text becomes a `Source`, tokens, and then a `Syntax` tree of what was written. That is lowered to the
//! `Node` tree that is evaluated, typeset, and searched for spellings with a second reading.

mod advice;
pub mod analysis;
mod date;
mod definitions;
mod doubts;
mod elementary;
mod head;
mod latex;
mod lexer;
mod lower;
mod mathml;
mod names;
mod node;
mod parser;
mod source;
mod syntax;
mod terms;
#[cfg(test)]
mod tests;
mod typeset;

use std::fmt;

pub use date::Date;
pub use doubts::Doubt;
pub use mathml::MathElement;
use node::Node;
use source::Source;
use syntax::Syntax;
pub use terms::Substitute;

/// The most characters in a formula.
pub const MAX_LENGTH: usize = 500;
/// How deep brackets, powers and signs may nest.
pub const MAX_NESTING: usize = 32;

/// Values evaluated together: enough to hide the walk over the tree, few enough to stay in the nearest cache.
const BLOCK: usize = 256;

#[derive(Clone, Debug)]
pub struct Formula {
    text: String,
    root: Node,
    spare_blocks: usize,
    dates: Vec<Date>,
}

/// How a formula was read, for the person who typed it.
pub struct Reading {
    pub typeset: MathElement,
    pub doubts: Vec<Doubt>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FormulaError {
    /// In characters, from 0.
    pub position: usize,
    /// What was expected there, as a clause.
    pub message: String,
}

impl FormulaError {
    fn new(position: usize, message: impl Into<String>) -> Self {
        Self { position, message: message.into() }
    }
}

impl fmt::Display for FormulaError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "At character {}, {}.", self.position + 1, self.message)
    }
}

impl Formula {
    /// Values are later given in the order of `variables`, and then of `dates`.
    pub fn parse(text: &str, variables: &[&str]) -> Result<Self, FormulaError> {
        let (source, syntax) = read(text, variables)?;
        let (root, dates) = lower::lower(&source, &syntax)?;
        Ok(Self::of(text.into(), root, dates))
    }

    fn of(text: String, root: Node, dates: Vec<Date>) -> Self {
        Self { text, spare_blocks: root.spare_blocks(), root, dates }
    }

    /// As it was typed.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The dates on which it reads the price, other than `S(0)` and `S(T)`. Each is one more variable.
    pub fn dates(&self) -> &[Date] {
        &self.dates
    }

    /// Those dates in years, or why one is outside a contract that ends at `maturity`.
    pub fn dates_within(&self, maturity: f64) -> Result<Vec<f64>, String> {
        self.dates.iter().map(|date| date.within(maturity)).collect()
    }

    /// The value at one point; NaN where the formula is undefined.
    pub fn at(&self, values: &[f64]) -> f64 {
        self.root.at(values)
    }

    /// The values at many points, equal to those of `at` to the last bit. There is a column for each
    /// variable, at least as long as `out`; that of an unused variable may be empty.
    pub fn over(&self, columns: &[&[f64]], out: &mut [f64]) {
        let mut spare = vec![0.0; self.spare_blocks * out.len().min(BLOCK)];
        for (index, block) in out.chunks_mut(BLOCK).enumerate() {
            self.root.over(columns, index * BLOCK, block, &mut spare);
        }
    }

    pub fn uses(&self, variable: usize) -> bool {
        self.root.uses(variable)
    }
}

impl Reading {
    /// It fails where `Formula::parse` does.
    pub fn of(text: &str, variables: &[&str]) -> Result<Self, FormulaError> {
        let (source, syntax) = read(text, variables)?;
        lower::lower(&source, &syntax)?;
        let mut doubts = doubts::find(&source, &syntax);
        // What is no formula is no plausible reading.
        doubts.retain(|doubt| Formula::parse(&doubt.rewritten, variables).is_ok());
        Ok(Self { typeset: typeset::typeset(&syntax, &source.variables), doubts })
    }
}

fn read<'a>(text: &str, variables: &[&'a str]) -> Result<(Source<'a>, Syntax), FormulaError> {
    if text.chars().nth(MAX_LENGTH).is_some() {
        let message = format!("expected the end: a formula can have at most {MAX_LENGTH} characters");
        return Err(FormulaError::new(MAX_LENGTH, message));
    }
    let mut source = Source::new(text, variables);
    let syntax = match parser::parse(&source) {
        Err(first) if doubts::reinterpret(&mut source) => parser::parse(&source)
            .map_err(|second| if second.position > first.position { second } else { first }),
        parsed => parsed,
    }?;
    Ok((source, syntax))
}
