//! What may stand before a formula: `f(x) =`, `y =`, `=`, `lambda x:`, `@(x)`, `f <- function(x)`, `x ↦`.

use super::latex::{AFTER, BEFORE};
use super::lexer;
use super::source::Source;

#[derive(Default)]
pub struct Head {
    /// Where the formula itself starts.
    pub end: usize,
    /// The head's own names for the field's variables, in their order, as `u` in `f(u) = u^2`.
    pub parameters: Vec<String>,
    /// It is the `=` of a spreadsheet's cell.
    pub is_cell: bool,
    /// Where the formula would start, if what looks like a head were not a comparison, as `y =` is where y is a variable.
    pub doubtful_end: Option<usize>,
}

pub fn read(source: &Source) -> Head {
    let start = Cursor { text: &source.plain, at: 0, parameters: Vec::new() };
    let mut cursor = start.clone();
    if cursor.take("=") {
        return Head { end: cursor.at, is_cell: true, ..Head::default() };
    }
    let mut doubtful_end = None;
    match cursor.assignment() {
        Some((left_end, sign)) if sign != ":=" && lexer::has_only_core_names(source, left_end) => {
            doubtful_end = (sign == "=").then_some(cursor.at);
            cursor = start;
        }
        Some(_) => {}
        None => cursor = start,
    }
    let mut anonymous = cursor.clone();
    if anonymous.anonymous_function().is_some() {
        cursor = anonymous;
    }
    let Cursor { at: end, mut parameters, .. } = cursor;
    // The order of a payoff's variables means nothing to a reader, beyond the first.
    let most = if source.prices.is_some() { 1 } else { source.given };
    let is_known = |name: &String| source.variables.iter().any(|known| known.eq_ignore_ascii_case(name));
    if parameters.len() > most || parameters.iter().any(is_known) {
        parameters.clear();
    }
    Head { end, parameters, is_cell: false, doubtful_end }
}

#[derive(Clone)]
struct Cursor<'a> {
    text: &'a [char],
    at: usize,
    parameters: Vec<String>,
}

impl Cursor<'_> {
    /// `f(x) =`, `f <-` or `def f(x):`. Returns where its left side ends, and its sign.
    fn assignment(&mut self) -> Option<(usize, &'static str)> {
        let is_python = self.take("def ");
        self.name()?;
        if self.take("{") {
            self.at += 1 + self.text[self.at..].iter().position(|&c| c == '}')?;
        }
        if self.take("(") {
            self.parameters_until(")")?;
        }
        let left_end = self.at;
        let signs: &[&str] = if is_python { &[":"] } else { &[":=", "<-", "="] };
        let sign = signs.iter().find(|sign| self.take(sign))?;
        (!matches!(self.text.get(self.at), Some('=' | '>'))).then_some((left_end, sign))
    }

    fn anonymous_function(&mut self) -> Option<()> {
        if self.take("lambda ") {
            return self.parameters_until(":");
        }
        let is_announced = self.take("function") || self.take("@") || self.take("\\");
        if self.take("(") {
            self.parameters_until(")")?;
        } else {
            self.parameters = vec![self.name().filter(|_| !is_announced)?];
        }
        // `x => 1` is more likely a slip for `x >= 1` than a function.
        let mut after = self.clone();
        let is_slip = after.take("=>") && !self.text[after.at..].iter().any(|c| c.is_alphabetic());
        (is_announced || !is_slip && ["->", "=>", "↦", "→"].iter().any(|arrow| self.take(arrow)))
            .then_some(())
    }

    fn parameters_until(&mut self, close: &str) -> Option<()> {
        self.parameters = vec![self.name()?];
        while self.take(",") {
            let name = self.name()?;
            self.parameters.push(name);
        }
        self.take(close).then_some(())
    }

    fn name(&mut self) -> Option<String> {
        self.skip_blanks();
        self.text.get(self.at).filter(|c| c.is_alphabetic())?;
        let start = self.at;
        self.at += self.text[start..].iter().take_while(|&&c| c.is_alphanumeric() || c == '_').count();
        Some(self.text[start..self.at].iter().collect())
    }

    fn take(&mut self, wanted: &str) -> bool {
        self.skip_blanks();
        let length = wanted.chars().count();
        let found = self.text[self.at..].iter().copied().take(length).eq(wanted.chars());
        self.at += if found { length } else { 0 };
        found
    }

    fn skip_blanks(&mut self) {
        self.at += self.text[self.at..].iter().take_while(|&&c| matches!(c, ' ' | BEFORE | AFTER)).count();
    }
}
