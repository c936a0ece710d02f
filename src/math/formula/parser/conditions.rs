//! The levels looser than a sum: choices between values, logic, and comparisons.

use super::{Parsed, Parser};
use crate::math::formula::FormulaError;
use crate::math::formula::latex::{END_CASES, NEXT_COLUMN, NEXT_ROW};
use crate::math::formula::lexer::{ELSE, RELATIONS, THEN, TokenKind};
use crate::math::formula::syntax::{Kind, Operator, Syntax};

impl Parser<'_> {
    /// `yes if condition else no`, or `condition ? yes : no`.
    pub(super) fn conditional(&mut self) -> Parsed {
        let start = self.start();
        let first = self.either()?;
        let (condition, yes) = if self.take_if() {
            let condition = self.either()?;
            self.require(ELSE, "“else”, as in x if x < 1 else 0,")?;
            (condition, first)
        } else if self.take_one('?') {
            let yes = self.nested(Self::conditional)?;
            self.require(':', "“:”, as in x < 1 ? x : 0,")?;
            (first, yes)
        } else {
            return Ok(first);
        };
        let no = self.nested(Self::conditional)?;
        Ok(self.made(start, Kind::Cases, vec![condition, yes, no]))
    }

    fn take_if(&mut self) -> bool {
        let found = matches!(self.peek(), TokenKind::Function(function) if function.name == "if");
        self.next += usize::from(found);
        found
    }

    /// Which of `then` and `else` comes first from here on.
    pub(super) fn next_branch(&self) -> Option<char> {
        self.tokens[self.next..].iter().find_map(|token| match token.kind {
            TokenKind::Symbol(word @ (THEN | ELSE)) => Some(word),
            _ => None,
        })
    }

    /// `if condition then yes else no`, or R's `if (condition) yes else no`.
    pub(super) fn if_statement(&mut self) -> Parsed {
        let start = self.start();
        self.next += 1;
        let is_bracketed = self.sees("(") && self.next_branch() == Some(ELSE);
        let condition = if is_bracketed { self.value()? } else { self.either()? };
        if !is_bracketed {
            self.require(THEN, "“then”, as in if x < 1 then x else 0,")?;
        }
        let yes = self.either()?;
        self.require(ELSE, "“else”, as in if (x < 1) x else 0,")?;
        let no = self.conditional()?;
        Ok(self.made(start, Kind::Cases, vec![condition, yes, no]))
    }

    /// `\begin{cases} x & x < 1 \\ 0 & \text{otherwise} \end{cases}`.
    pub(super) fn latex_cases(&mut self) -> Parsed {
        let (start, mut parts) = (self.start(), Vec::new());
        self.next += 1;
        loop {
            let value = self.either()?;
            self.take(",");
            self.require(NEXT_COLUMN, "“&” and a condition")?;
            let is_last = self.take_one(ELSE);
            if !is_last {
                self.take_if();
                parts.push(self.either()?);
            }
            parts.push(value);
            self.take(",");
            let has_more = self.take_one(NEXT_ROW);
            if self.take_one(END_CASES) {
                return Ok(self.made(start, Kind::Cases, parts));
            } else if is_last || !has_more {
                return Err(self.expected("“\\end{cases}”"));
            }
        }
    }

    fn either(&mut self) -> Parsed {
        self.chain(Self::both, |parser| parser.take("∨").map(|_| Operator::Or))
    }

    fn both(&mut self) -> Parsed {
        self.chain(Self::comparison, |parser| parser.take("&").map(|_| Operator::And))
    }

    fn comparison(&mut self) -> Parsed {
        let start = self.start();
        if self.take("¬!").is_some() {
            let part = self.nested(Self::comparison)?;
            return Ok(self.made(start, Kind::Not, vec![part]));
        }
        let chain = self.chain(Self::sum, |parser| {
            Some(match parser.take(RELATIONS)? {
                '<' => Operator::Less,
                '>' => Operator::Greater,
                '≤' => Operator::AtMost,
                '≥' => Operator::AtLeast,
                '=' => Operator::Equal,
                _ => Operator::Unequal,
            })
        })?;
        if !self.take_one('∈') {
            return Ok(chain);
        }
        let (operators, [lower, upper]) = self.interval()?;
        Ok(self.made(start, Kind::Chain(operators), vec![lower, chain, upper]))
    }

    /// `[0, 1)`: how a value within it compares with its ends, and those ends.
    pub(super) fn interval(&mut self) -> Result<(Vec<Operator>, [Syntax; 2]), FormulaError> {
        const WHAT: &str = "an interval such as [0, 1]";
        let open = self.take("([").ok_or_else(|| self.expected(WHAT))?;
        let lower = self.inside(open)?;
        self.require(',', WHAT)?;
        let upper = self.inside(open)?;
        let close = self.take(")]").ok_or_else(|| self.expected(WHAT))?;
        let relation = |is_closed| if is_closed { Operator::AtMost } else { Operator::Less };
        Ok((vec![relation(open == '['), relation(close == ']')], [lower, upper]))
    }
}
